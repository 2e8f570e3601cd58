//! What a protocol's scanner tells the splitter above it.

use super::FrameKind;
use crate::ErrorKind;

/// What the next bytes of the stream are. Each number is a count of those bytes, unless it says otherwise.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    /// The bytes lie between frames.
    Pass(usize),
    /// The bytes are part of a header, and the payload starts after them at the earliest.
    Header(usize),
    /// The bytes are part of a payload.
    Keep(usize),
    /// The bytes end a header that declares `length` bytes.
    Sized { used: usize, length: usize },
    /// The bytes end a frame, whose last `trim` bytes are not payload.
    Done { used: usize, trim: usize, kind: FrameKind },
    /// The byte at this index is impossible.
    Bad(usize, ErrorKind),
}

/// What the end of input means to a scanner.
pub(crate) enum Ending {
    Clean,
    /// It ends a frame whose last bytes are not payload.
    Completes {
        trim: usize,
        kind: FrameKind,
    },
    Fails(ErrorKind),
}

/// One protocol's framing rule. It is never given an empty slice.
pub(crate) trait Scan {
    fn step(&mut self, bytes: &[u8], limit: usize) -> Step;

    /// The least number of bytes that could complete a frame.
    fn needed(&self) -> usize {
        1
    }

    fn end(&mut self) -> Ending;
}
