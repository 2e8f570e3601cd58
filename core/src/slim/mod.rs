//! FitNesse's Slim protocol, versions 0.0 to 0.5.
//!
//! Read with a [`List`] or a [`Tape`], write with a [`Writer`], serve with an [`Engine`], and
//! drive a server with a [`Client`].

mod bare;
mod client;
pub mod convert;
mod diagnosis;
mod engine;
#[cfg(feature = "arbitrary")]
pub mod generate;
pub mod grammar;
mod instruction;
pub mod launch;
mod length;
mod list;
mod message;
mod reply;
pub(crate) mod scan;
#[cfg(feature = "alloc")]
mod shape;
mod tape;
mod words;
mod writer;

pub use client::{Client, ClientEvent, Replies};
pub use diagnosis::{Cause, diagnose};
#[cfg(feature = "alloc")]
pub use engine::ArgsBuf;
pub use engine::{
    Arg, Args, Batch, Engine, HANDLES_SYMBOLS, Handle, Offers, Outcome, Purpose, Request, Scope,
};
pub use instruction::{Instruction, Operation};
pub use list::{Event, Item, Items, List, Walk};
pub use message::{Message, Version, is_bye};
pub use reply::{Answer, Control, Exception, NULL, Reply, VOID};
#[cfg(feature = "alloc")]
pub use shape::SHAPE_LIST;
pub use tape::{Tape, Token};
pub use writer::{Mark, Writer};
