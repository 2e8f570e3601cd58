//! What the TypeScript in `wasm/package` calls. It converts types and nothing else, and is no public API.
#![allow(missing_docs, reason = "the package's TypeScript is the documented surface")]

mod convert;
mod decoder;
mod encoder;
mod failure;
mod messages;
mod server;
