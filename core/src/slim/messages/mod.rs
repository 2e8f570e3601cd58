//! What the lists mean: the greeting and `bye`, instructions, and replies.

pub(crate) mod instruction;
pub(crate) mod message;
pub(crate) mod reply;
pub(crate) mod words;

use super::Mark;
