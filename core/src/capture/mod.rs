//! Reading traffic as people save it, in any of the protocols, and saying what is wrong with it.
//!
//! ```
//! use slimwire_core::capture::Decoder;
//!
//! let mut decoder = Decoder::default();
//! decoder.push(b"Slim -- V0.5\r\n\r\n[000001:000002:hi:]\r\n");
//! decoder.end();
//! let mut json = Vec::new();
//! while let Some(record) = decoder.next_record()? {
//!     record.write_json(&mut json);
//! }
//! assert_eq!(json, b"{\"greeting\":\"0.5\"}\n[\"hi\"]\n");
//! # Ok::<(), slimwire_core::Error>(())
//! ```

mod call;
mod conversation;
mod decoder;
mod fault;
mod json;
mod mistakes;
mod protocol;
mod times;

pub use call::{Call, Placed, Status, Symbol};
pub use conversation::{Conversation, Table};
pub use decoder::{Content, Decoder, Record};
pub use fault::{Fault, Visible};
pub use protocol::Protocol;
pub use times::Times;
