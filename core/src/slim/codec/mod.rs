//! Lists on the wire: finding frames, reading, writing, and why a message failed.

mod bare;
pub(super) mod diagnosis;
pub(crate) mod length;
pub(super) mod list;
pub(crate) mod scan;
#[cfg(feature = "alloc")]
pub(super) mod shape;
pub(super) mod tape;
pub(super) mod writer;
