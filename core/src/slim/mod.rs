//! FitNesse's Slim protocol, versions 0.0 to 0.5.
//!
//! Read with a [`List`] or a [`Tape`], write with a [`Writer`], serve with an [`Engine`] and
//! the rules of a [`call`], and drive a server with a [`Client`].

pub mod call;
mod client;
pub(crate) mod codec;
pub mod convert;
pub(crate) mod engine;
#[cfg(feature = "arbitrary")]
pub mod generate;
pub mod grammar;
pub mod launch;
pub mod link;
pub(crate) mod messages;
#[cfg(feature = "alloc")]
mod steps;

pub use client::{Client, ClientEvent, Replies};
pub use codec::diagnosis::{Cause, diagnose};
pub use codec::list::{Event, Item, Items, List, Walk};
#[cfg(feature = "alloc")]
pub use codec::shape::SHAPE_LIST;
pub use codec::tape::{Tape, Token};
pub use codec::writer::{Mark, Writer};
#[cfg(feature = "alloc")]
pub use engine::ArgsBuf;
pub use engine::{
    Arg, Args, Batch, Engine, HANDLES_SYMBOLS, Habits, Handle, Offers, Outcome, Purpose, Request,
    Scope,
};
pub use messages::instruction::{Instruction, Operation};
pub use messages::message::{Message, Version, is_bye};
pub use messages::reply::{Answer, Control, Exception, NULL, Reply, VOID};
#[cfg(feature = "alloc")]
pub use steps::Steps;
