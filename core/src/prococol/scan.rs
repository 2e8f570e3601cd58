//! Prococol's framing rule, resumable at any byte.

use super::grammar::{END_MSG, MSG};
use super::search;
use crate::frame::scan::{Ending, Scan, Step};
use crate::text::find_either;
use crate::{ErrorKind, FrameKind, buffer::after};

#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    in_message: bool,
    /// How many bytes of the awaited directive the line has matched. It is `None` after a mismatch.
    matched: Option<usize>,
    /// The last frame ended in CR, so a LF now is the other half of that line end.
    after_return: bool,
}

impl Default for Scanner {
    fn default() -> Self {
        Self { in_message: false, matched: Some(0), after_return: false }
    }
}

impl Scan for Scanner {
    fn step(&mut self, bytes: &[u8], _limit: usize) -> Step {
        if core::mem::take(&mut self.after_return) && bytes.first() == Some(&b'\n') {
            return Step::Pass(1);
        }
        let mut at = 0;
        loop {
            let rest = after(bytes, at);
            let end = find_either(b'\n', b'\r', rest);
            let piece = end.and_then(|end| rest.get(..end)).unwrap_or(rest);
            if let Some(matched) = self.matched {
                let awaited =
                    after(if self.in_message { END_MSG } else { MSG }.as_bytes(), matched);
                let opens = !self.in_message && piece.starts_with(awaited);
                self.matched =
                    (!opens && awaited.starts_with(piece)).then_some(matched + piece.len());
                self.in_message |= opens;
            }
            let Some(end) = end else { return Step::Keep(bytes.len()) };
            at += end + 1;
            if !self.in_message || self.matched == Some(END_MSG.len()) {
                let kind = if self.in_message { FrameKind::Message } else { FrameKind::Noise };
                *self = Self { after_return: rest.get(end) == Some(&b'\r'), ..Self::default() };
                return Step::Done { used: at, trim: 1, kind };
            }
            self.matched = Some(0);
            // The search can miss a directive only if `bytes` end inside it, which is on the last
            // line.
            let last_line =
                || bytes.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).map(|end| end + 1);
            at = search::next_end(bytes, at - 1).or_else(last_line).unwrap_or(at);
        }
    }

    fn end(&mut self) -> Ending {
        match core::mem::take(self) {
            Self { in_message: false, matched: Some(0), .. } => Ending::Clean,
            Self { in_message: false, .. } => Ending::Completes { trim: 0, kind: FrameKind::Noise },
            Self { matched, .. } if matched == Some(END_MSG.len()) => {
                Ending::Completes { trim: 0, kind: FrameKind::Message }
            }
            _ => Ending::Fails(ErrorKind::CutOff),
        }
    }
}
