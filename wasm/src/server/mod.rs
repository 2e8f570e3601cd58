//! The engine, the flags and the output tunnel, for the server in Node.

mod conversation;
mod launch;
mod members;
mod names;
mod sink;
