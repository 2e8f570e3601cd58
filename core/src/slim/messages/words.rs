//! Keeping a fixture's own words from being read as protocol.
//!
//! The wire has no escapes, and FitNesse searches a reply for its tags and codes. So where the
//! words would be mistaken, a character that cannot be seen goes between them:
//!
//! ```text
//! the fixture says   no NO_INSTANCE
//! FitNesse gets      __EXCEPTION__:message:<<no NO_·INSTANCE>>⏎no NO_INSTANCE
//!                                                  ^ U+2060     ^ the exact text
//! ```

use super::reply::{EXCEPTION, MESSAGE_END, MESSAGE_START, readable_message};
use crate::Buffer;
use crate::buffer::after;
use crate::invariant::Certain;
use crate::slim::{Control, Exception, Writer};

/// The word joiner, which has no width.
pub(crate) const JOINER: &str = "\u{2060}";

/// FitNesse rewords a message whose first word is one of these codes, and crashes if no second word
/// follows.
const CODES: [&str; 8] = [
    "COULD_NOT_INVOKE_CONSTRUCTOR",
    "MALFORMED_INSTRUCTION",
    "NO_CLASS",
    "NO_CONSTRUCTOR",
    "NO_CONVERTER_FOR_ARGUMENT_NUMBER",
    "NO_INSTANCE",
    "NO_METHOD_IN_CLASS",
    "TIMED_OUT",
];

/// Decides what must be inserted between two parts of a text, if anything. It is called only at the
/// start of the text, and where the first half of a tag, a code or `>>` has ended.
pub(crate) type Guard = fn(before: &[u8], rest: &[u8]) -> Option<&'static str>;

/// Who wrote the text of an exception.
#[derive(Clone, Copy)]
pub(crate) enum Author {
    /// The server, whose text may hold error codes on purpose.
    Server,
    /// A fixture, whose text must never be read as an error code.
    Fixture,
}

/// FitNesse cuts a message at the first `>>` that no further `>` follows.
fn guard_message_end(before: &[u8], rest: &[u8]) -> Option<&'static str> {
    let splits_pair = before.ends_with(b">") && rest.starts_with(b">");
    (splits_pair && rest.iter().any(|&byte| byte != b'>')).then_some(" ")
}

/// FitNesse obeys a control tag anywhere in a value.
pub(crate) fn guard_tags(before: &[u8], rest: &[u8]) -> Option<&'static str> {
    (before.ends_with(EXCEPTION.as_bytes()) && starts_with_tag(rest)).then_some(JOINER)
}

/// A trace stands right after `__EXCEPTION__:`, so its start could complete a tag too.
fn guard_trace(before: &[u8], rest: &[u8]) -> Option<&'static str> {
    if before.is_empty() && starts_with_tag(rest) {
        return Some(JOINER);
    }
    guard_tags(before, rest)
}

/// For a name inside one of the server's own messages.
pub(crate) fn guard_name(before: &[u8], rest: &[u8]) -> Option<&'static str> {
    // On an optional method, FitNesse drops any message that contains either code.
    let completes_code = rest.starts_with(b"INSTANCE") || rest.starts_with(b"METHOD_IN_CLASS");
    if before.ends_with(b"NO_") && completes_code {
        return Some(JOINER);
    }
    guard_message_end(before, rest).or_else(|| guard_tags(before, rest))
}

fn guard_message(before: &[u8], rest: &[u8]) -> Option<&'static str> {
    if before.is_empty() && (starts_with_code(rest) || has_no_word(rest)) {
        return Some(JOINER);
    }
    guard_name(before, rest)
}

fn starts_with_tag(text: &[u8]) -> bool {
    Control::ALL.iter().any(|control| text.starts_with(control.tag().as_bytes()))
}

/// Whether the first word is a code.
pub(crate) fn starts_with_code(message: &[u8]) -> bool {
    let first_word = message.split(|&byte| byte == b' ').next();
    CODES.iter().any(|code| first_word == Some(code.as_bytes()))
}

/// FitNesse splits a message at spaces, and crashes if that leaves no word.
pub(crate) fn has_no_word(text: &[u8]) -> bool {
    text.iter().all(|&byte| byte == b' ')
}

/// The first place from `from` on where `guard` puts something, and what it puts.
fn next_break(text: &[u8], from: usize, guard: Guard) -> Option<(usize, &'static str)> {
    (from..text.len()).find_map(|at| {
        let (before, rest) = text.split_at_checked(at)?;
        if !matches!(before.last(), None | Some(b':' | b'_' | b'>')) {
            return None;
        }
        guard(before, rest).map(|inserted| (at, inserted))
    })
}

impl<B: Buffer> Writer<B> {
    /// Adds `text` to an open item, with what `guard` puts between its parts.
    pub(crate) fn push_guarded(&mut self, text: &str, guard: Guard) {
        let text = text.as_bytes();
        let mut pushed = 0;
        let mut from = 0;
        while let Some((at, inserted)) = next_break(text, from, guard) {
            self.push(text.get(pushed..at).certain("the range lies in the text"));
            self.push(inserted.as_bytes());
            pushed = at;
            from = at + 1;
        }
        self.push(after(text, pushed));
    }

    /// Adds the start of an exception to an open item.
    pub(crate) fn push_tags(&mut self, control: Option<Control>) {
        self.push_ascii(EXCEPTION.as_bytes());
        self.push_ascii(control.map_or("", Control::tag).as_bytes());
    }

    /// Adds an exception to an open item.
    pub(crate) fn push_exception(&mut self, exception: Exception<'_>, author: Author) {
        self.push_tags(exception.control);
        if exception.control.is_some_and(Control::ignores) {
            // With any text after the tag, FitNesse would count this as a failure.
            return;
        }
        let (message_guard, trace_guard): (Guard, Guard) = match author {
            Author::Server => (guard_message_end, |_, _| None),
            Author::Fixture => (guard_message, guard_trace),
        };
        let words = exception.message.unwrap_or(exception.detail);
        let own_message = readable_message(words);
        let shown = own_message.or(exception.message);
        let is_altered =
            shown.is_some_and(|shown| next_break(shown.as_bytes(), 0, message_guard).is_some());
        let is_wrapped = shown.is_some() && (own_message.is_none() || is_altered);
        if is_wrapped {
            self.push(MESSAGE_START.as_bytes());
            self.push_guarded(shown.unwrap_or_default(), message_guard);
            self.push(MESSAGE_END.as_bytes());
        }
        let exact = exception.message.filter(|_| is_altered || !is_wrapped).unwrap_or_default();
        let mut follows = is_wrapped;
        for part in [exact, exception.detail] {
            if !part.is_empty() {
                self.push(if follows { b"\n" } else { b"" });
                self.push_guarded(part, trace_guard);
                follows = true;
            }
        }
    }
}
