//! The parts of the command that do no I/O.

#[path = "../../cli/src/bridge/plain.rs"]
pub mod plain;
#[path = "../../cli/src/relay/skill.rs"]
pub mod skill;
#[path = "../../cli/src/tap/stepper.rs"]
pub mod stepper;
#[path = "../../cli/src/tap/stream.rs"]
pub mod stream;
