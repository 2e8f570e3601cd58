//! Slim on a serial line, between `slimwire bridge` and a board.
//!
//! A line has no start and no end, loses bytes, and carries the board's own prints. So each message
//! is a [`Packet`] with a checksum, between two bytes that UTF-8 never holds:
//!
//! ```text
//! FE  kind  number  text…  CRC-32 as 8 hex digits  FD
//! ```
//!
//! | Bridge | Board |
//! |---|---|
//! | | `Booted`, once |
//! | The byte [`ENQUIRY`] | `Present` |
//! | `Hello`, with any text | Starts afresh. `Welcome`, with its capacity, a space and that text |
//! | `Batch`, with a list | `Received` at once, and then `Reply`, with a frame |
//! | The same `Batch` again | `Received` and the same `Reply`. Nothing runs twice |
//! | `Bye` | Releases its objects |
//!
//! A damaged packet is dropped, and the bridge asks again.

mod board;
mod packet;

pub use board::{Fixtures, serve};
pub use packet::{Arrival, ENQUIRY, Kind, Packet, Unpacker};
