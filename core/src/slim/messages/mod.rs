//! What the lists mean: the greeting and `bye`, instructions, and replies.

pub(super) mod instruction;
pub(super) mod message;
pub(super) mod reply;
pub(super) mod words;

use super::Mark;
