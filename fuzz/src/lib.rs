//! What the fuzz targets assert. The core's properties are the ones that its own tests run.

pub mod c_abi;
pub mod cli;
#[path = "../../core/tests/properties/codec.rs"]
pub mod codec;
#[path = "../../core/tests/properties/conversation.rs"]
pub mod conversation;
#[path = "../../core/tests/properties/engine.rs"]
pub mod engine;
#[path = "../../core/tests/properties/framing.rs"]
pub mod framing;
#[path = "../../core/tests/properties/launch.rs"]
pub mod launch;
#[path = "../../core/tests/properties/link.rs"]
pub mod link;
#[path = "../../core/tests/properties/others.rs"]
pub mod others;
pub mod relay;
pub mod sifter;
pub mod stepper;
#[path = "../../core/tests/properties/steps.rs"]
pub mod steps;
pub mod tap;
#[path = "../../core/tests/properties/times.rs"]
pub mod times;
