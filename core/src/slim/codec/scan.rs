//! Slim's framing rule, resumable at any byte.

use super::bare::BareList;
use super::length::{self, FIELD};
use crate::frame::line::LineScanner;
use crate::frame::scan::{Ending, Scan, Step};
use crate::parse::push_digit;
use crate::slim::grammar::{GREETING_PREFIX, MIN_DIGITS};
use crate::{Dialect, ErrorKind, FrameKind};

/// Saved files are read by hosts only, so firmware carries no code for them.
const READS_SAVED: bool = cfg!(feature = "alloc");

#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    state: State,
    awaits_greeting: bool,
    /// Set for a saved file: blanks, greetings and bare lists may stand between its frames.
    saved: Option<Dialect>,
}

#[derive(Clone, Debug)]
enum State {
    Between,
    Length {
        digits: usize,
        value: usize,
    },
    /// The header is read; the payload's first byte shows whether this is Slim at all.
    Opening {
        length: usize,
    },
    /// This much of the greeting's prefix has matched.
    Prefix(usize),
    Line(FrameKind, LineScanner),
    Bare(BareList),
}

impl Scanner {
    pub(crate) const fn frames() -> Self {
        Self { state: State::Between, awaits_greeting: false, saved: None }
    }

    pub(crate) const fn greeting_first() -> Self {
        Self { awaits_greeting: true, ..Self::frames() }
    }

    #[cfg(feature = "alloc")]
    pub(crate) const fn saved(dialect: Dialect) -> Self {
        Self { saved: Some(dialect), ..Self::frames() }
    }

    /// The length of the next frame, if `bytes` start in the usual way: with six digits, a colon
    /// and `[`.
    #[inline(always)]
    pub(crate) fn usual_length(&self, bytes: &[u8]) -> Option<usize> {
        let word = length::word_at(bytes, 0)?;
        let is_due = matches!(self.state, State::Between) && !self.awaits_greeting;
        length::six_digits(word)
            .filter(|&length| is_due && length > 0 && word >> 56 == u64::from(b'['))
    }

    fn enter(&mut self, state: State, step: Step) -> Step {
        self.state = state;
        step
    }
}

impl Scan for Scanner {
    #[inline]
    fn step(&mut self, bytes: &[u8], limit: usize) -> Step {
        let byte = bytes.first().copied().unwrap_or_default();
        match self.state {
            State::Between if self.awaits_greeting => self.enter(State::Prefix(0), Step::Keep(0)),
            State::Between => {
                if let Some(length) = self.usual_length(bytes) {
                    return Step::Sized { used: FIELD, length };
                }
                match (self.saved.filter(|_| READS_SAVED), byte) {
                    (Some(_), b' ' | b'\t') => Step::Pass(1),
                    (Some(_), b'S') => self.enter(State::Prefix(0), Step::Keep(0)),
                    (Some(dialect), b'[') => {
                        self.enter(State::Bare(BareList::new(dialect)), Step::Keep(1))
                    }
                    _ => self.enter(State::Length { digits: 0, value: 0 }, Step::Keep(0)),
                }
            }
            State::Length { digits, value } => match byte {
                b'0'..=b'9' => match push_digit(value, 10, usize::from(byte & 15)) {
                    value if value > limit && digits + 1 >= MIN_DIGITS => {
                        Step::Bad(0, ErrorKind::MessageTooLarge)
                    }
                    value => {
                        self.enter(State::Length { digits: digits + 1, value }, Step::Header(1))
                    }
                },
                b':' if digits >= MIN_DIGITS && value == 0 => Step::Bad(1, ErrorKind::NotAList),
                b':' if digits >= MIN_DIGITS => {
                    self.enter(State::Opening { length: value }, Step::Header(1))
                }
                _ => Step::Bad(0, ErrorKind::BadLength),
            },
            State::Opening { length } => match (byte, length) {
                (b'[', _) | (b'b' | b'B', 3) => {
                    self.enter(State::Between, Step::Sized { used: 0, length })
                }
                _ => Step::Bad(0, ErrorKind::NotAList),
            },
            State::Prefix(matched) => match GREETING_PREFIX.as_bytes().get(matched..) {
                Some([last]) if *last == byte => self.enter(
                    State::Line(FrameKind::Greeting, LineScanner::default()),
                    Step::Header(1),
                ),
                Some([next, ..]) if *next == byte => {
                    self.enter(State::Prefix(matched + 1), Step::Keep(1))
                }
                _ if self.awaits_greeting => {
                    self.enter(State::Line(FrameKind::Noise, LineScanner::default()), Step::Keep(0))
                }
                _ => Step::Bad(0, ErrorKind::BadLength),
            },
            State::Line(kind, ref mut line) => match line.step_as(kind, bytes) {
                done @ Step::Done { .. } => {
                    self.awaits_greeting &= kind != FrameKind::Greeting;
                    self.enter(State::Between, done)
                }
                step => step,
            },
            State::Bare(_) if !READS_SAVED => Step::Bad(0, ErrorKind::BadLength),
            State::Bare(ref mut list) => match list.step(bytes) {
                done @ Step::Done { .. } => self.enter(State::Between, done),
                step => step,
            },
        }
    }

    fn needed(&self) -> usize {
        match self.state {
            State::Between if !self.awaits_greeting => FIELD,
            State::Length { digits, .. } => MIN_DIGITS.saturating_sub(digits) + 1,
            State::Opening { length } => length,
            _ => 1,
        }
    }

    fn end(&mut self) -> Ending {
        match core::mem::replace(&mut self.state, State::Between) {
            State::Between if self.awaits_greeting => Ending::Fails(ErrorKind::NoMessage),
            State::Between => Ending::Clean,
            // On the wire a greeting is not whole without its line end; in a file it is.
            State::Line(kind, mut line) if kind == FrameKind::Noise || self.saved.is_some() => {
                match line.end_as(kind) {
                    Ending::Clean => Ending::Fails(ErrorKind::CutOff),
                    ending => ending,
                }
            }
            _ => Ending::Fails(ErrorKind::CutOff),
        }
    }
}
