//! Lines that end in LF or CRLF.

use super::FrameKind;
use super::scan::{Ending, Scan, Step};
use crate::text::find_byte;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LineScanner {
    /// The last byte so far of a line that has begun.
    last: Option<u8>,
}

impl LineScanner {
    pub(crate) fn step_as(&mut self, kind: FrameKind, bytes: &[u8]) -> Step {
        let Some(end) = find_byte(b'\n', bytes) else {
            self.last = bytes.last().copied();
            return Step::Keep(bytes.len());
        };
        let before = bytes.get(end.wrapping_sub(1)).copied().or(self.last);
        self.last = None;
        Step::Done { used: end + 1, trim: 1 + usize::from(before == Some(b'\r')), kind }
    }

    pub(crate) fn end_as(&mut self, kind: FrameKind) -> Ending {
        match self.last.take() {
            Some(last) => Ending::Completes { trim: usize::from(last == b'\r'), kind },
            None => Ending::Clean,
        }
    }
}

impl Scan for LineScanner {
    fn step(&mut self, bytes: &[u8], _limit: usize) -> Step {
        self.step_as(FrameKind::Message, bytes)
    }

    fn end(&mut self) -> Ending {
        self.end_as(FrameKind::Message)
    }
}
