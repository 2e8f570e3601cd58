//! Turning arriving bytes into whole messages, for every protocol. Nothing here does I/O.

mod framer;
mod framing;
#[cfg(feature = "alloc")]
mod inbox;
mod splitter;

pub use framer::Framer;
pub use framing::Framing;
#[cfg(feature = "alloc")]
pub use inbox::Inbox;
