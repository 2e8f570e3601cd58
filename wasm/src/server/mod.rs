//! The engine, the flags and the output tunnel, for the server in Node.

mod conversation;
mod launch;
mod names;
mod sink;

/// A third the size of the standard library's allocator.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
