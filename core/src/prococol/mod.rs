//! Prococol, between a tool and its helper process: named messages of keys and values, in lines.
//!
//! ```
//! use slimwire_core::prococol::{Message, Writer};
//! use slimwire_core::{Framer, Framing};
//!
//! let mut writer = Writer::new([0; 128]);
//! writer.message("compile", [("source", "one\n%two")])?;
//!
//! let mut framer = Framer::new(Framing::Prococol, [0; 128]);
//! let message = Message::parse(framer.feed(&mut writer.bytes())?.unwrap().payload)?;
//! assert_eq!(message.name(), "compile");
//! assert_eq!(message.get("source").unwrap().to_string(), "one\n%two");
//! # Ok::<(), slimwire_core::Error>(())
//! ```

pub mod grammar;
mod message;
pub(crate) mod scan;
mod search;
mod writer;

pub use message::{Event, Events, Message, Problem, Value};
pub use writer::Writer;
