//! What every protocol's framing shares. It knows no protocol; `stream` chooses among them.

pub(crate) mod line;
pub(crate) mod padded;
pub(crate) mod scan;

/// What a frame is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FrameKind {
    /// A message of the protocol.
    Message,
    /// Slim's greeting; the payload is the version.
    Greeting,
    /// A line that is not protocol.
    Noise,
}

/// One whole frame. Its payload has not been checked yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame<'a> {
    /// What it is.
    pub kind: FrameKind,
    /// The bytes, without the length in front or the line end after.
    pub payload: &'a [u8],
    /// Where the frame starts in the stream.
    pub start: u64,
    /// Where the payload starts in the stream.
    pub offset: u64,
}
