//! What the TypeScript in `wasm/package` calls. It converts types and nothing else, and is no
//! public API.
#![allow(missing_docs, reason = "the package's TypeScript is the documented surface")]
#![cfg_attr(not(all(feature = "codec", feature = "engine")), allow(dead_code))]

#[cfg(feature = "inspector")]
mod conversation;
#[cfg(feature = "codec")]
mod convert;
#[cfg(feature = "codec")]
mod decoder;
#[cfg(feature = "codec")]
mod encoder;
mod failure;
mod imports;
#[cfg(feature = "codec")]
mod messages;
mod nodes;
#[cfg(feature = "engine")]
mod server;
#[cfg(feature = "swank")]
mod swank_client;
#[cfg(feature = "codec")]
mod values;

/// A third the size of the standard library's allocator.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
