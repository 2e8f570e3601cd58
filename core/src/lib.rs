//! The protocols of slimwire: no `std`, no allocation, no copying, no I/O.
//!
//! A [`Framer`] cuts arriving bytes into frames, and each protocol's module reads and writes them.
//! Storage is the caller's: anything that is a [`Buffer`]. No input makes this crate panic.
//!
//! | To | Start with |
//! |---|---|
//! | Read or write Slim, the protocol between FitNesse and a test server | `slim::List`, `slim::Tape` and `slim::Writer` |
//! | Write a Slim server for another language | `slim::Engine` |
//! | Send instructions to a server, as FitNesse does | `slim::Client` |
//! | Read saved traffic of any protocol | `capture::Decoder` |
//!
//! This reads a list that arrives in two pieces:
//!
//! ```
//! use slimwire_core::slim::List;
//! use slimwire_core::{Dialect, Framer, Framing};
//!
//! let mut framer = Framer::new(Framing::SlimFromClient, [0; 64]);
//! assert!(framer.feed(&mut &b"000019:[000001:00"[..])?.is_none());
//! let frame = framer.feed(&mut &b"0002:hi:]"[..])?.expect("the frame is whole now");
//! let list = List::parse(frame.payload, Dialect::Utf16)?;
//! assert!(list.iter().map(|item| item.text()).eq(["hi"]));
//! # Ok::<(), slimwire_core::Error>(())
//! ```
//!
//! | Feature | Gives |
//! |---|---|
//! | `slim`, `swank`, `skillbridge`, `prococol` | That protocol |
//! | `alloc` | Buffers that grow, `Inbox` and, with all four protocols, the `capture` module |
//! | `std` | The choice of vector kernels at run time |
//! | `arbitrary` | Generators for fuzzing (not a default) |
#![no_std]
#![cfg_attr(
    not(test),
    deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)
)]
// Each protocol uses its own share of the common code.
#![cfg_attr(
    not(all(feature = "slim", feature = "swank", feature = "skillbridge", feature = "prococol")),
    allow(dead_code, unused_imports)
)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod buffer;
#[cfg(all(
    feature = "alloc",
    feature = "slim",
    feature = "swank",
    feature = "skillbridge",
    feature = "prococol"
))]
pub mod capture;
mod error;
mod frame;
mod invariant;
mod limits;
mod parse;
#[cfg(feature = "prococol")]
pub mod prococol;
#[cfg(feature = "skillbridge")]
pub mod skillbridge;
#[cfg(feature = "slim")]
pub mod slim;
mod stream;
#[cfg(feature = "swank")]
pub mod swank;
mod text;

/// Firmware takes the short code in place of the fast paths and Unicode's tables. The tests set
/// `short_code` to run it on a host too.
const FIRMWARE: bool = cfg!(any(target_os = "none", short_code));

pub use buffer::Buffer;
pub use error::{Error, ErrorKind, Result};
pub use frame::{Frame, FrameKind};
pub use limits::Limits;
#[cfg(feature = "alloc")]
pub use stream::Inbox;
pub use stream::{Framer, Framing};
pub use text::Dialect;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub use text::kernel;
