//! Swank, the protocol between SLIME and a Lisp process: s-expressions in frames.
//!
//! Framing and parsing are apart, so a payload that does not parse never costs the stream.
//!
//! ```
//! use slimwire_core::swank::{Expr, Message, Value};
//! use slimwire_core::{Framer, Framing, Limits};
//!
//! let mut framer = Framer::new(Framing::Swank, [0; 64]);
//! let frame = framer.feed(&mut &b"000014(:return (:ok 14) 5)"[..])?.unwrap();
//! let message = Message::from(Expr::parse(frame.payload, Limits::DEFAULT)?);
//! assert!(matches!(message, Message::Return { result: Ok(Value::Integer(14)), .. }));
//! # Ok::<(), slimwire_core::Error>(())
//! ```

mod atom;
mod client;
mod expr;
pub mod grammar;
mod message;
mod parts;
mod tokens;
mod writer;

pub use atom::{Str, Symbol};
pub use client::{Client, ClientEvent, Debugger, Received};
pub use expr::{Expr, Exprs, Value};
pub use message::{Message, Thread};
pub use parts::{Indentation, Restart, StackFrame};
pub use tokens::{Token, Tokens};
pub use writer::Writer;

/// The most bytes that a frame can hold.
pub const MAX_PAYLOAD: usize = 0xFF_FFFF;

pub(crate) type Header = crate::frame::padded::Padded<6, 16>;
