//! The rules of a call, for a host in another language: choose a member, convert its arguments,
//! and report its result. Hosted builds only.

mod choose;
mod convert;
mod report;

pub use choose::*;
pub use convert::*;
pub use report::*;
