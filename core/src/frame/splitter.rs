//! Finds where frames start and end. It looks at each byte once at most, and keeps none.

use super::line::LineScanner;
use super::{Frame, FrameKind, Framing};
use crate::buffer::after;
use crate::{Error, ErrorKind, Limits, Result};

/// Room beyond the message limit for a header or a line end.
const SLACK: usize = 32;

/// What a protocol's scanner makes of the next bytes.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    /// They lie between frames.
    Pass(usize),
    /// They are part of a header, and the payload starts after them at the earliest.
    Header(usize),
    /// They are part of a payload.
    Keep(usize),
    /// They end a header that declares `length` bytes.
    Sized { used: usize, length: usize },
    /// They end a frame, whose last `trim` bytes are not payload.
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

#[derive(Clone, Debug)]
enum Rule {
    #[cfg(feature = "slim")]
    Slim(crate::slim::scan::Scanner),
    #[cfg(feature = "swank")]
    Swank(crate::swank::Header),
    #[cfg(feature = "skillbridge")]
    SkillBridge(crate::skillbridge::Header),
    #[cfg(feature = "prococol")]
    Prococol(crate::prococol::scan::Scanner),
    Lines(LineScanner),
}

macro_rules! with_scanner {
    ($rule:expr, $scanner:ident => $call:expr) => {
        match $rule {
            #[cfg(feature = "slim")]
            Rule::Slim($scanner) => $call,
            #[cfg(feature = "swank")]
            Rule::Swank($scanner) => $call,
            #[cfg(feature = "skillbridge")]
            Rule::SkillBridge($scanner) => $call,
            #[cfg(feature = "prococol")]
            Rule::Prococol($scanner) => $call,
            Rule::Lines($scanner) => $call,
        }
    };
}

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
        let payload = bytes.get(..self.length).unwrap_or_default();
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
    /// Whether line ends between frames are passed over, as saved files have them.
    saved: bool,
    failure: Option<Error>,
}

impl Splitter {
    pub(crate) fn new(framing: Framing) -> Self {
        let rule = match framing {
            #[cfg(feature = "slim")]
            Framing::SlimFromClient => Rule::Slim(crate::slim::scan::Scanner::frames()),
            #[cfg(feature = "slim")]
            Framing::SlimFromServer => Rule::Slim(crate::slim::scan::Scanner::greeting_first()),
            #[cfg(feature = "swank")]
            Framing::Swank => Rule::Swank(Default::default()),
            #[cfg(feature = "skillbridge")]
            Framing::SkillBridge => Rule::SkillBridge(Default::default()),
            #[cfg(feature = "prococol")]
            Framing::Prococol => Rule::Prococol(Default::default()),
            Framing::Lines => Rule::Lines(LineScanner::default()),
        };
        let limit = Limits::DEFAULT.message;
        Self {
            rule,
            limit,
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
        self.rule = match Self::new(framing).rule {
            Rule::Slim(_) => Rule::Slim(crate::slim::scan::Scanner::saved(dialect)),
            other => other,
        };
        self.saved = true;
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
                Some(bytes @ [_, ..]) => {
                    with_scanner!(&mut self.rule, rule => rule.step(bytes, self.limit))
                }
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
            None => with_scanner!(&mut self.rule, rule => rule.end()),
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
        self.missing.unwrap_or_else(|| with_scanner!(&self.rule, rule => rule.needed()))
    }

    /// Makes `error` the answer to every later call: a stream that lost its place stays lost.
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
