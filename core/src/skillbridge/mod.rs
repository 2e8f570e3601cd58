//! SkillBridge, between a Python client and Cadence Virtuoso: frames on a socket, lines on a pipe.
//!
//! Cut the socket with [`Framing::SkillBridge`](crate::Framing) and the pipe with
//! [`Framing::Lines`](crate::Framing).
//!
//! ```
//! use slimwire_core::skillbridge::{Answer, Writer};
//!
//! let mut writer = Writer::new([0; 64]);
//! writer.request("plus(1 2)")?;
//! assert_eq!(writer.bytes(), b"         9plus(1 2)");
//! assert_eq!(Answer::parse(b"success 3\n")?, Answer::Success("3"));
//! # Ok::<(), slimwire_core::Error>(())
//! ```

pub mod grammar;
mod message;
mod relay;
mod writer;

pub use message::{Answer, Question, Request};
pub use relay::{Action, Relay};
pub use writer::Writer;

pub(crate) type Header = crate::frame::padded::Padded<10, 10>;
