//! The rules of a Slim server, with no I/O and no callbacks.
//!
//! The files form layers, from the lowest:
//!
//! | Layer | Files |
//! |---|---|
//! | What a host sees | `request`, `args` |
//! | Storage | `store`, `tables`, `misses`, `scratch` |
//! | Names | `syntax`, `symbols`, `finder`, `columns` |
//! | The state of a batch | `batch`, `scope` |
//! | Writing replies | `answer`, `results`, `rows` |
//! | The stages of an instruction | `replace`, `lookup`, `call`, `class`, `built_in` |
//! | The loop over the stages | `machine` |
//!
//! The stages are methods of [`Engine`], which `machine` defines.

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
mod syntax;
mod tables;

#[cfg(feature = "alloc")]
pub use args::ArgsBuf;
pub use args::{Arg, Args};
pub use batch::Batch;
pub use machine::Engine;
pub use replace::HANDLES_SYMBOLS;
pub use request::{Habits, Handle, Offers, Outcome, Purpose, Request};
pub use scope::Scope;

use crate::FIRMWARE;
