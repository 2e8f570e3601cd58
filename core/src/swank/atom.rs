//! Strings and symbols, with their escapes undone on demand.

use crate::text::{find_byte, slice, tail};
use core::fmt::{self, Write};

/// A string. `Display` gives its text. Make one for writing with `From<&str>`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Str<'a> {
    text: &'a str,
    form: Form,
}

/// A whole word wide: copying the padding after a `bool` stalls the reader's loop.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(usize)]
enum Form {
    #[default]
    Plain,
    Escaped,
}

impl<'a> From<&'a str> for Str<'a> {
    fn from(text: &'a str) -> Self {
        Self { text, form: Form::Plain }
    }
}

impl<'a> Str<'a> {
    #[inline(always)]
    pub(super) fn quoted(text: &'a str) -> Self {
        Self::escaped(slice(text, 1, text.len().wrapping_sub(1)))
    }

    #[inline(always)]
    pub(super) fn escaped(text: &'a str) -> Self {
        Self { text, form: Form::Escaped }
    }

    /// The text, in the borrowed runs between its escapes.
    pub fn pieces(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let mut rest = Some(self.text);
        let escaped = self.form == Form::Escaped;
        let mut protected = 0;
        core::iter::from_fn(move || {
            let text = rest?;
            let found = text
                .as_bytes()
                .get(protected..)
                .filter(|_| escaped)
                .and_then(|bytes| find_byte(b'\\', bytes));
            let end = found.map(|at| at + protected);
            rest = end.map(|end| tail(text, end + 1));
            protected = 1;
            Some(slice(text, 0, end.unwrap_or(text.len())))
        })
    }

    /// The characters of the text.
    pub fn chars(&self) -> impl Iterator<Item = char> + use<'a> {
        self.pieces().flat_map(str::chars)
    }
}

impl PartialEq<&str> for Str<'_> {
    fn eq(&self, other: &&str) -> bool {
        self.chars().eq(other.chars())
    }
}

impl fmt::Display for Str<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces().try_for_each(|piece| f.write_str(piece))
    }
}

/// A symbol. `Display` gives its [name](Self::name).
#[derive(Clone, Copy, Debug)]
pub struct Symbol<'a> {
    pub(super) text: &'a str,
}

impl<'a> Symbol<'a> {
    /// The symbol as it stands on the wire.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Whether it is a keyword, such as `:ok`.
    pub fn is_keyword(&self) -> bool {
        self.text.starts_with(':')
    }

    /// The name as Lisp holds it: without package or escapes, unescaped letters in upper case.
    pub fn name(&self) -> impl Iterator<Item = char> + use<'a> {
        let (_, name) = self.split();
        folded(name)
    }

    /// The package's name, if one is written. `#:name` has none.
    pub fn package(&self) -> Option<impl Iterator<Item = char> + use<'a>> {
        let (package, _) = self.split();
        Some(package).filter(|package| !matches!(*package, "" | "#")).map(folded)
    }

    /// Whether its name is this one, written in either case.
    pub fn is(&self, name: &str) -> bool {
        self.name().eq(name.chars().map(upper))
    }

    /// The package and the name, as they are written.
    fn split(&self) -> (&'a str, &'a str) {
        match unescaped(self.text).find(|&(_, c, escaped)| c == ':' && !escaped) {
            Some((at, ..)) => {
                (slice(self.text, 0, at), tail(self.text, at).trim_start_matches(':'))
            }
            None => ("", self.text),
        }
    }
}

/// Each character with its place, and whether a backslash or bars protect it.
fn unescaped(text: &str) -> impl Iterator<Item = (usize, char, bool)> {
    let mut chars = text.char_indices();
    let mut barred = false;
    core::iter::from_fn(move || {
        loop {
            match chars.next()? {
                (_, '|') => barred = !barred,
                (_, '\\') => return chars.next().map(|(at, c)| (at, c, true)),
                (at, c) => return Some((at, c, barred)),
            }
        }
    })
}

fn folded(text: &str) -> impl Iterator<Item = char> {
    unescaped(text).map(|(_, c, escaped)| if escaped { c } else { upper(c) })
}

/// Lisp changes the case only of a letter that has exactly one upper-case form, which converts back
/// to it.
fn upper(c: char) -> char {
    if c.is_ascii() {
        return c.to_ascii_uppercase();
    }
    let mut all = c.to_uppercase();
    all.next().filter(|other| all.next().is_none() && other.to_lowercase().eq([c])).unwrap_or(c)
}

impl fmt::Display for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().try_for_each(|c| f.write_char(c))
    }
}
