//! The rules of a Slim server, with no I/O and no callbacks.

mod answer;
mod args;
mod batch;
mod built_in;
mod call;
mod class;
mod columns;
mod finder;
mod lookup;
mod machine;
mod misses;
mod replace;
mod request;
mod results;
mod rows;
mod scope;
mod scratch;
mod store;
pub(crate) mod symbols;
mod tables;

#[cfg(feature = "alloc")]
pub use args::ArgsBuf;
pub use args::{Arg, Args};
pub use batch::Batch;
pub use machine::Engine;
pub use replace::HANDLES_SYMBOLS;
pub use request::{Habits, Handle, Offers, Outcome, Purpose, Request};
pub use scope::Scope;

/// Firmware leaves out what only saves time, and what needs an HTML reader.
const FIRMWARE: bool = cfg!(target_os = "none");
