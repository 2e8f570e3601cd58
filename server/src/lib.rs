//! A Slim server that FitNesse can start. Supply [`Fixtures`], or a [`Host`] for another language.
//!
//! ```no_run
//! use slimwire_server::Fixtures;
//!
//! #[derive(Default)]
//! struct Wallet(i64);
//!
//! fn main() -> std::process::ExitCode {
//!     let mut fixtures = Fixtures::new();
//!     fixtures
//!         .class("shop.Wallet")
//!         .constructor(Wallet::default)
//!         .method("set_cash", |wallet: &mut Wallet, cash: i64| wallet.0 = cash)
//!         .method("go_to_store", |wallet: &Wallet| wallet.0 > 0);
//!     slimwire_server::run(fixtures)
//! }
//! ```

mod conversation;
mod debugger;
mod direct;
mod error;
mod fixtures;
mod host;
mod listen;
mod panics;
mod progress;
mod scope;
mod slot;
mod stdio;
mod timed;
mod waiting;

pub use conversation::converse;
pub use error::ServeError;
pub use fixtures::{
    Class, Constructor, Failure, Fixture, Fixtures, FromArg, FromInput, Function, Habits, Input,
    Invocation, Method, Object, Output, Parsed, Returnable, Symbols, ToOutput, Value,
};
pub use host::Host;
pub use listen::{run, run_with_args, serve};
pub use scope::Scope;
pub use slimwire_core::slim::convert::Date;
pub use slimwire_core::slim::launch::Options;
pub use slimwire_core::slim::{Control, HANDLES_SYMBOLS};
pub use slimwire_macros::{FromInput, ToOutput, fixture};
pub use slot::OutcomeSlot;
pub use waiting::block_on;

#[doc(hidden)]
pub use fixtures::generated as __private;
