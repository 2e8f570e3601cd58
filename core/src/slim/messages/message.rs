//! What a frame of a Slim stream means.

use crate::parse::Mismatch;
use crate::slim::{List, grammar};
use crate::{Dialect, Error, ErrorKind, Frame, FrameKind, Result};
use core::fmt;

/// A protocol version, as the greeting gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version {
    /// The number before the point.
    pub major: u8,
    /// The number after it.
    pub minor: u8,
}

impl Version {
    /// The version that this crate speaks.
    pub const CURRENT: Self = Self::new(0, 5);
    /// The oldest version that FitNesse accepts by default.
    pub const OLDEST_ACCEPTED: Self = Self::new(0, 3);

    /// The version `major.minor`.
    pub const fn new(major: u8, minor: u8) -> Self {
        Self { major, minor }
    }

    /// Reads a version such as `0.5`. Blanks around it are skipped.
    pub fn parse(text: &[u8]) -> Result<Self> {
        let text = text.trim_ascii();
        match grammar::version(text) {
            Ok(([], version)) => Ok(version),
            Ok((rest, _)) => Err(Error::new(ErrorKind::BadGreeting, text.len() - rest.len())),
            Err(failure) => Err(Mismatch::locate(failure, text)),
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}

/// One message of a Slim conversation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Message<'a> {
    /// A line before the greeting.
    Noise(&'a [u8]),
    /// The server's greeting.
    Greeting(Version),
    /// A batch of instructions, or of replies.
    List(List<'a>),
    /// The end of the conversation.
    Bye,
}

impl<'a> Message<'a> {
    /// Reads a frame. An error's offset counts from the start of the stream.
    pub fn parse(frame: Frame<'a>, dialect: Dialect) -> Result<Self> {
        match frame.kind {
            FrameKind::Noise => Ok(Self::Noise(frame.payload)),
            FrameKind::Greeting => Version::parse(frame.payload).map(Self::Greeting),
            FrameKind::Message if is_bye(frame.payload) => Ok(Self::Bye),
            FrameKind::Message => List::parse(frame.payload, dialect).map(Self::List),
        }
        .map_err(|error| error.offset_by(frame.offset))
    }
}

/// Whether a payload is `bye`, in any letter case.
pub fn is_bye(payload: &[u8]) -> bool {
    matches!(payload, [b'b' | b'B', b'y' | b'Y', b'e' | b'E'])
}
