//! What the fuzz targets assert. The core's properties are the ones that its own tests run.

pub mod c_abi;
#[path = "../../core/tests/properties/codec.rs"]
pub mod codec;
#[path = "../../core/tests/properties/engine.rs"]
pub mod engine;
#[path = "../../core/tests/properties/framing.rs"]
pub mod framing;
#[path = "../../core/tests/properties/launch.rs"]
pub mod launch;
#[path = "../../core/tests/properties/others.rs"]
pub mod others;
#[path = "../../cli/src/tap/stream.rs"]
pub mod stream;
pub mod tap;
