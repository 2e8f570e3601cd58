//! Finds where frames start and end. It looks at each byte once at most, and keeps none.

use super::framing::{Framing, Rule};
use crate::buffer::after;
use crate::frame::scan::{Ending, Scan, Step};
use crate::frame::{Frame, FrameKind};
use crate::invariant::Certain;
use crate::{Error, ErrorKind, Limits, Result};

/// Room beyond the message limit for a header or a line end.
const SLACK: usize = 32;

/// Where a frame lies in the stream.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    pub(crate) kind: FrameKind,
    pub(crate) start: u64,
    pub(crate) offset: u64,
    pub(crate) length: usize,
}

impl Found {
    /// The frame, given bytes that start with its payload.
    pub(crate) fn frame(self, bytes: &[u8]) -> Frame<'_> {
        let payload = bytes.get(..self.length).certain("the frame is whole");
        Frame { kind: self.kind, payload, start: self.start, offset: self.offset }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Splitter {
    rule: Rule,
    pub(crate) limit: usize,
    /// Stream offsets: the next byte, the open frame's first byte, and its payload's.
    pub(crate) position: u64,
    pub(crate) start: u64,
    pub(crate) offset: u64,
    /// Bytes still to come of a payload of known length.
    missing: Option<usize>,
    /// Whether line ends between frames are skipped, as saved files have them.
    saved: bool,
    failure: Option<Error>,
}

impl Splitter {
    pub(crate) fn new(framing: Framing) -> Self {
        Self {
            rule: Rule::of(framing),
            limit: Limits::DEFAULT.message,
            position: 0,
            start: 0,
            offset: 0,
            missing: None,
            saved: false,
            failure: None,
        }
    }

    /// Goes on, between frames, with the forgiving form of `framing` that saved files need.
    #[cfg(all(feature = "alloc", feature = "slim"))]
    pub(crate) fn switch_to_saved(&mut self, framing: Framing, dialect: crate::Dialect) {
        self.rule = match Rule::of(framing) {
            Rule::Slim(_) => Rule::Slim(crate::slim::codec::scan::Scanner::saved(dialect)),
            other => other,
        };
        self.saved = true;
    }

    /// The fast path for a Slim frame that is whole at the front of `input`. [`scan`](Self::scan)
    /// would find the same frame.
    #[cfg(all(feature = "slim", not(target_os = "none")))]
    #[inline(always)]
    pub(crate) fn take_whole<'i>(&mut self, input: &mut &'i [u8]) -> Option<Frame<'i>> {
        use crate::slim::codec::length::FIELD;
        let Rule::Slim(scanner) = &self.rule else { return None };
        let length = scanner.usual_length(input)?;
        if self.missing.is_some() || self.failure.is_some() || length > self.limit {
            return None;
        }
        let payload = input.get(FIELD..FIELD + length)?;
        self.offset = self.position + FIELD as u64;
        self.take(input, FIELD + length);
        Some(self.close(FrameKind::Message, 0).frame(payload))
    }

    /// Takes bytes off the front of `input` until a frame ends or none is left.
    #[inline]
    pub(crate) fn scan(&mut self, input: &mut &[u8]) -> Result<Option<Found>> {
        self.failure.map_or(Ok(()), Err)?;
        loop {
            if let Some(missing) = self.missing {
                let taken = missing.min(input.len());
                self.take(input, taken);
                self.missing = (missing > taken).then_some(missing - taken);
                return Ok((missing == taken).then(|| self.close(FrameKind::Message, 0)));
            }
            let Some(first) = input.first() else { return Ok(None) };
            // A scanner sees no further than the limit, so any split meets the same error.
            let held = (self.position - self.start) as usize;
            let view = self.limit.saturating_add(SLACK).saturating_sub(held).min(input.len());
            let step = match input.get(..view) {
                _ if cfg!(feature = "alloc")
                    && self.saved
                    && self.start == self.position
                    && matches!(first, b'\r' | b'\n') =>
                {
                    Step::Pass(1)
                }
                Some(bytes @ [_, ..]) => self.rule.step(bytes, self.limit),
                _ => Step::Bad(0, ErrorKind::MessageTooLarge),
            };
            match step {
                Step::Keep(used) => self.take(input, used),
                Step::Pass(used) | Step::Header(used) | Step::Sized { used, .. } => {
                    self.take(input, used);
                    self.offset = self.position;
                    match step {
                        Step::Pass(_) => self.start = self.position,
                        Step::Sized { length, .. } if length > self.limit => {
                            return Err(self.too_large());
                        }
                        Step::Sized { length, .. } => self.missing = Some(length),
                        _ => {}
                    }
                }
                Step::Done { used, trim, kind } => {
                    self.take(input, used);
                    return self.close_within_limit(kind, trim);
                }
                Step::Bad(_, ErrorKind::MessageTooLarge) => return Err(self.too_large()),
                Step::Bad(index, kind) => {
                    return Err(self.fail(Error::new(kind, index).offset_by(self.position)));
                }
            }
        }
    }

    /// The end of input, which completes a last line that has no line end.
    pub(crate) fn finish(&mut self) -> Result<Option<Found>> {
        self.failure.map_or(Ok(()), Err)?;
        let needed = self.needed();
        let ending = match self.missing {
            Some(_) => Ending::Fails(ErrorKind::CutOff),
            None => self.rule.end(),
        };
        match ending {
            Ending::Clean => Ok(None),
            Ending::Completes { trim, kind } => self.close_within_limit(kind, trim),
            Ending::Fails(kind) => {
                let amount = if kind == ErrorKind::CutOff { needed } else { 0 };
                Err(self.fail(Error::from(kind).offset_by(self.position).with_amount(amount)))
            }
        }
    }

    pub(crate) fn needed(&self) -> usize {
        self.missing.unwrap_or_else(|| self.rule.needed())
    }

    /// Makes every later call return `error`, since no frame can be found reliably after it.
    #[cold]
    pub(crate) fn fail(&mut self, error: Error) -> Error {
        *self.failure.get_or_insert(error)
    }

    #[cold]
    fn too_large(&mut self) -> Error {
        self.fail(
            Error::from(ErrorKind::MessageTooLarge).offset_by(self.start).with_amount(self.limit),
        )
    }

    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn take(&mut self, input: &mut &[u8], count: usize) {
        *input = after(input, count);
        self.position += count as u64;
    }

    fn close_within_limit(&mut self, kind: FrameKind, trim: usize) -> Result<Option<Found>> {
        if ((self.position - self.offset) as usize).saturating_sub(trim) > self.limit {
            return Err(self.too_large());
        }
        Ok(Some(self.close(kind, trim)))
    }

    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn close(&mut self, kind: FrameKind, trim: usize) -> Found {
        let length = ((self.position - self.offset) as usize).saturating_sub(trim);
        let found = Found { kind, start: self.start, offset: self.offset, length };
        self.start = self.position;
        self.offset = self.position;
        found
    }
}
