//! The C ABI. It converts types and nothing else.
//!
//! The safety rules of every function are stated once, at the top of `include/slimwire.h`. Each
//! `unsafe` block here relies on the caller having kept them, after checking what can be checked.
#![no_std]
#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc)]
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
