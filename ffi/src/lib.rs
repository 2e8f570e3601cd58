//! The C ABI. It converts types and nothing else.
//!
//! # Safety
//!
//! These shared rules are the contract of every `unsafe` function here. The top of
//! `include/slimwire.h` states them for C.
//!
//! - A pointer is null or misaligned, which gets an error code, or else it is valid for its size.
//!   What is written to overlaps no other argument, and need not be initialised.
//! - An object has been through its `_init` or `_open`, or holds zeros. One thread uses it at a time.
//! - A buffer that was given to an object is left alone while that object is in use.
//! - Text and lists are used only for as long as the input that they borrow lasts.
#![no_std]
#![allow(unsafe_code, non_camel_case_types)]
#![deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

#[cfg(any(feature = "hosted", not(target_os = "none")))]
extern crate std;

pub mod about;
#[cfg(feature = "hosted")]
pub mod call;
pub mod client;
pub mod convert;
pub mod diagnosis;
mod edge;
pub mod engine;
pub mod framer;
pub mod messages;
#[cfg(feature = "prococol")]
pub mod prococol;
pub mod reader;
pub mod request;
pub mod result;
#[cfg(feature = "hosted")]
pub mod serve;
#[cfg(feature = "skillbridge")]
pub mod skillbridge;
mod spell;
mod storage;
#[cfg(feature = "swank")]
pub mod swank;
#[cfg(feature = "swank")]
pub mod swank_client;
pub mod table;
pub mod text;
pub mod writer;

/// The build checks that nothing in a firmware image can reach this.
#[cfg(all(target_os = "none", not(feature = "hosted")))]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
