//! Reading a message. What is out of place is reported, and reading goes on.

use super::grammar::{self, Directive, is_escapable};
use super::search;
use crate::text::{slice, tail, utf8};
use crate::{ErrorKind, Result};
use core::fmt;

/// Something that is out of place in a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u8)]
pub enum Problem {
    /// Text outside `%TXT`. It is skipped.
    StrayLine = 1,
    /// `%MSG` inside a message. All before it is dropped.
    NestedMessage = 2,
    /// `%KEY` while a key waits for its value. The new key counts.
    RepeatedKey = 3,
    /// `%STR` or `%TXT` without a key. It is skipped.
    MissingKey = 4,
    /// `%STR` (skipped) or `%TXT` (the text starts again) inside `%TXT`.
    ValueInText = 5,
    /// `%ENDTXT` without `%TXT`. It is skipped.
    UnopenedText = 6,
    /// `%ENDMSG` while a pair is not finished. That pair is dropped.
    UnfinishedPair = 7,
}

impl Problem {
    /// What it is and what was done about it, in words.
    pub const fn text(self) -> &'static str {
        match self {
            Self::StrayLine => "text outside %TXT was skipped",
            Self::NestedMessage => "%MSG inside a message: the unfinished one was dropped",
            Self::RepeatedKey => "%KEY while another waits for its value: the new key counts",
            Self::MissingKey => "a value without %KEY was skipped",
            Self::ValueInText => "%STR or %TXT inside %TXT: escape such a line with a backslash",
            Self::UnopenedText => "%ENDTXT without %TXT was skipped",
            Self::UnfinishedPair => "%ENDMSG before a pair was finished: the pair was dropped",
        }
    }
}

/// A value. `Display` gives its text, with lines joined by LF.
#[derive(Clone, Copy, Debug)]
pub struct Value<'a> {
    /// A `%STR` value, or the lines of a `%TXT` with their ends.
    raw: &'a str,
    is_text: bool,
}

impl<'a> Value<'a> {
    /// Its lines, with escapes undone.
    pub fn lines(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let mut whole = (!self.is_text).then_some(self.raw);
        let mut text = Lines { text: if self.is_text { self.raw } else { "" }, at: 0 };
        let unescape = |line: &'a str| {
            line.strip_prefix('\\').filter(|rest| is_escapable(rest.as_bytes())).unwrap_or(line)
        };
        core::iter::from_fn(move || {
            whole
                .take()
                .or_else(|| Some(unescape(text.find(|line| line.directive.is_none())?.text)))
        })
    }

    /// Hands its text to `put`, piece by piece.
    pub fn spell(&self, put: &mut dyn FnMut(&str)) {
        for (index, line) in self.lines().enumerate() {
            put(if index == 0 { "" } else { "\n" });
            put(line);
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::text::display_pieces(f, |put| self.spell(put))
    }
}

/// One message: the payload of a frame, from `%MSG` to `%ENDMSG`.
///
/// ```
/// use slimwire_core::prococol::Message;
///
/// let message = Message::parse(b"%MSG note\n%KEY to\n%STR me\n%ENDMSG")?;
/// assert_eq!(message.get("to").unwrap().to_string(), "me");
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Message<'a> {
    text: &'a str,
    name: &'a str,
    /// Where the last `%MSG` line starts.
    start: usize,
}

impl<'a> Message<'a> {
    /// Checks that `payload` is UTF-8 and has a `%MSG` line.
    pub fn parse(payload: &'a [u8]) -> Result<Self> {
        let text = utf8(payload)?;
        let start = search::last_start(payload);
        let line = start.and_then(|at| Lines { text, at }.next()).ok_or(ErrorKind::NoMessage)?;
        Ok(Self { text, name: line.argument, start: line.start })
    }

    /// Its name.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// Its pairs and its problems, in order.
    pub fn events(&self) -> Events<'a> {
        Events {
            lines: Lines { text: self.text, at: 0 },
            start: self.start,
            key: None,
            text_start: None,
        }
    }

    /// Its pairs in order. Where a key comes twice, the last counts.
    pub fn fields(&self) -> impl Iterator<Item = (&'a str, Value<'a>)> + use<'a> {
        self.events().filter_map(|event| {
            if let Event::Field { key, value } = event { Some((key, value)) } else { None }
        })
    }

    /// The last value of a key.
    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.fields().filter(|(name, _)| *name == key).last().map(|(_, value)| value)
    }
}

/// What reading a message meets.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Event<'a> {
    /// A key and its value.
    Field { key: &'a str, value: Value<'a> },
    /// A line that is out of place, and its offset in the payload.
    Problem { problem: Problem, line: &'a str, offset: usize },
}

/// See [`Message::events`].
#[derive(Clone, Debug)]
pub struct Events<'a> {
    lines: Lines<'a>,
    start: usize,
    key: Option<&'a str>,
    text_start: Option<usize>,
}

impl<'a> Iterator for Events<'a> {
    type Item = Event<'a>;

    fn next(&mut self) -> Option<Event<'a>> {
        loop {
            if self.text_start.is_some() {
                self.lines.skip_text();
            }
            let line = self.lines.next()?;
            let mut field = |raw, is_text| {
                self.key.take().map(|key| Event::Field { key, value: Value { raw, is_text } })
            };
            let problem = match (line.directive, self.text_start) {
                (Some(Directive::Msg), _) => (line.start > 0).then_some(Problem::NestedMessage),
                _ if line.start < self.start => None,
                (None, text) => text.is_none().then_some(Problem::StrayLine),
                (Some(Directive::Key), _) => {
                    self.key.replace(line.argument).map(|_| Problem::RepeatedKey)
                }
                (Some(Directive::Str), None) => match field(line.argument, false) {
                    None => Some(Problem::MissingKey),
                    field => return field,
                },
                (Some(Directive::Str), Some(_)) => Some(Problem::ValueInText),
                (Some(Directive::EndTxt), None) => Some(Problem::UnopenedText),
                (Some(Directive::EndTxt), Some(start)) => {
                    self.text_start = None;
                    return field(slice(self.lines.text, start, line.start), true);
                }
                (Some(Directive::Txt), _) if self.key.is_none() => Some(Problem::MissingKey),
                (Some(Directive::Txt), _) => {
                    self.text_start.replace(self.lines.at).map(|_| Problem::ValueInText)
                }
                (Some(Directive::EndMsg), _) => {
                    self.text_start = None;
                    self.key.take().map(|_| Problem::UnfinishedPair)
                }
            };
            if let Some(problem) = problem {
                return Some(Event::Problem { problem, line: line.text, offset: line.start });
            }
        }
    }
}

struct Line<'a> {
    start: usize,
    text: &'a str,
    directive: Option<Directive>,
    argument: &'a str,
}

#[derive(Clone, Debug)]
struct Lines<'a> {
    text: &'a str,
    at: usize,
}

impl Lines<'_> {
    /// Moves on to the next line that may be a directive. A line has just ended.
    #[inline]
    fn skip_text(&mut self) {
        let next = search::next_directive(self.text.as_bytes(), self.at.saturating_sub(1));
        self.at = next.unwrap_or(self.text.len());
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    fn next(&mut self) -> Option<Line<'a>> {
        let start = self.at;
        let input = self.text.as_bytes().get(self.at..).filter(|rest| !rest.is_empty())?;
        let (rest, bytes) = grammar::line(input).ok()?;
        let (argument, directive) = grammar::directive(bytes).ok()?;
        let text = slice(self.text, start, start + bytes.len());
        self.at = self.text.len() - rest.len();
        Some(Line { start, text, directive, argument: tail(text, text.len() - argument.len()) })
    }
}
