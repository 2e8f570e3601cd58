//! Turning arriving bytes into whole messages, for every protocol. Nothing here does I/O.

mod framer;
#[cfg(feature = "alloc")]
mod inbox;
pub(crate) mod line;
pub(crate) mod padded;
pub(crate) mod splitter;

pub use framer::Framer;
#[cfg(feature = "alloc")]
pub use inbox::Inbox;

/// How a stream is cut into frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Framing {
    /// What FitNesse sends: frames only.
    #[cfg(feature = "slim")]
    SlimFromClient,
    /// What a Slim server sends: any lines, the greeting, then frames.
    #[cfg(feature = "slim")]
    SlimFromServer,
    /// Six hex digits and that many bytes.
    #[cfg(feature = "swank")]
    Swank,
    /// Ten padded decimal digits and that many bytes.
    #[cfg(feature = "skillbridge")]
    SkillBridge,
    /// The lines from `%MSG` to `%ENDMSG`; any line between messages is noise.
    #[cfg(feature = "prococol")]
    Prococol,
    /// Lines that end in LF or CRLF, as on SkillBridge's pipe.
    Lines,
}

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
    /// The bytes, without the length in front or the line end behind.
    pub payload: &'a [u8],
    /// Where the frame starts in the stream.
    pub start: u64,
    /// Where the payload starts in the stream.
    pub offset: u64,
}
