//! The rules of names: what refers to a symbol, and the swap of a first letter's case.

use super::syntax::Lookup;
pub(crate) use super::syntax::name_size;
use super::tables::{Stored, Tables};
use super::{FIRMWARE, Habits, Offers};
use crate::Buffer;
use crate::buffer::after;
use crate::text::{find_byte, slice, tail};

/// A `$name` or `` $`…` `` inside longer text.
pub(super) struct Reference<'text, 'table> {
    pub(super) before: &'text str,
    pub(super) referent: Referent<'text, 'table>,
    pub(super) following: &'text str,
}

/// What a reference stands for.
#[derive(Clone, Copy)]
pub(super) enum Referent<'text, 'table> {
    Symbol(Stored<'table>),
    Expression(&'text str),
}

/// Whether the text is only `$name=`, the cell in which FitNesse assigns a symbol.
pub(crate) fn is_assignment(text: &str) -> bool {
    let name = text.trim_ascii().strip_prefix('$').and_then(|rest| rest.strip_suffix('='));
    name.map(str::trim_ascii_end)
        .is_some_and(|name| !name.is_empty() && name_size(name, usize::MAX) == name.len())
}

/// What stands between the backticks that `text` starts with.
fn expression(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('`')?;
    let end = find_byte(b'`', rest.as_bytes()).filter(|&end| end > 0)?;
    rest.get(..end)
}

/// The symbols, as an instruction's text refers to them.
pub(super) struct Symbols<'table, B> {
    pub(super) tables: &'table Tables<B>,
    pub(super) expressions: Expressions,
    pub(super) habits: Habits,
}

/// Which of the expressions in `` $`…` `` are evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expressions {
    None,
    /// The engine evaluates each [`Lookup`].
    Lookups,
    /// The host evaluates them all.
    All,
}

impl Expressions {
    #[inline(always)]
    pub(super) fn of(offers: Offers, habits: Habits) -> Self {
        if FIRMWARE {
            Self::None
        } else if offers.expressions {
            Self::All
        } else if offers.lookups && habits == Habits::Java {
            Self::Lookups
        } else {
            Self::None
        }
    }
}

impl<B: Buffer> Tables<B> {
    /// The value of the symbol that is the whole of `text`.
    pub(super) fn whole_symbol(&self, text: &str) -> Option<Stored<'_>> {
        self.symbol(text.strip_prefix('$')?)
    }
}

impl<'table, B: Buffer> Symbols<'table, B> {
    /// What the whole of `text` refers to.
    pub(super) fn whole<'text>(&self, text: &'text str) -> Option<Referent<'text, 'table>> {
        match self.expression(text.strip_prefix('$')?) {
            Some(source) if source.len() + "$``".len() == text.len() => {
                Some(Referent::Expression(source))
            }
            _ => self.tables.whole_symbol(text).map(Referent::Symbol),
        }
    }

    /// Whether `text` is passed as empty text. Java does so with a cell that assigns a symbol.
    pub(super) fn is_blanked(&self, text: &str) -> bool {
        !self.needs_whole_names() && is_assignment(text)
    }

    fn needs_whole_names(&self) -> bool {
        !FIRMWARE && matches!(self.habits, Habits::FitSharp | Habits::CSlim)
    }

    /// The symbol whose name `text` starts with, and the size of that name.
    fn symbol_at(&self, text: &str) -> Option<(Stored<'table>, usize)> {
        let defined = |size| match self.tables.symbol(text.get(..size)?)? {
            Stored::Null if FIRMWARE || self.habits != Habits::FitSharp => None,
            value => Some((value, size)),
        };
        if !self.needs_whole_names() {
            // In Java, the longest prefix of the name that is defined counts.
            return (1..=name_size(text, self.tables.longest_symbol)).rev().find_map(defined);
        }
        // For CSlim, a name also ends at an underscore or a letter that is not ASCII.
        let ascii_size = text.bytes().take_while(u8::is_ascii_alphanumeric).count();
        defined(name_size(text, usize::MAX))
            .or_else(|| defined(ascii_size).filter(|_| self.habits == Habits::CSlim))
    }

    /// The first reference in `text` to an expression or to a symbol.
    pub(super) fn first_in<'text>(&self, text: &'text str) -> Option<Reference<'text, 'table>> {
        let mut from = 0;
        loop {
            let dollar = from + find_byte(b'$', after(text.as_bytes(), from))?;
            from = dollar + 1;
            let before = slice(text, 0, dollar);
            let rest = tail(text, from);
            if let Some(source) = self.expression(rest) {
                let following = tail(rest, source.len() + "``".len());
                return Some(Reference {
                    before,
                    referent: Referent::Expression(source),
                    following,
                });
            }
            if let Some((value, size)) = self.symbol_at(rest) {
                let referent = Referent::Symbol(value);
                return Some(Reference { before, referent, following: tail(rest, size) });
            }
        }
    }

    fn expression<'text>(&self, text: &'text str) -> Option<&'text str> {
        match self.expressions {
            Expressions::All if !FIRMWARE => expression(text),
            Expressions::Lookups if !FIRMWARE => {
                expression(text).filter(|source| Lookup::parse(source).is_some())
            }
            _ => None,
        }
    }

    /// The first expression in `text` that stays text because it is no lookup.
    pub(super) fn first_unsupported<'text>(&self, text: &'text str) -> Option<&'text str> {
        if FIRMWARE || self.expressions != Expressions::Lookups {
            return None;
        }
        let dollars = text.bytes().enumerate().filter(|&(_, byte)| byte == b'$');
        let mut sources = dollars.filter_map(|(at, _)| expression(tail(text, at + 1)));
        sources.find(|source| Lookup::parse(source).is_none())
    }
}

/// A name's first letter in the other case, and the rest of the name.
pub(super) fn swap_first_letter(name: &str) -> Option<(char, &str)> {
    let mut rest = name.chars();
    let first = rest.next()?;
    let swapped = if first.is_ascii_alphabetic() {
        char::from(first as u8 ^ 0x20)
    } else if FIRMWARE {
        // Unicode's case tables would be a third of the firmware.
        return None;
    } else if first.is_lowercase() {
        only_letter(first.to_uppercase())?
    } else {
        only_letter(first.to_lowercase())?
    };
    (swapped != first).then_some((swapped, rest.as_str()))
}

/// `ß` has no single letter in upper case.
fn only_letter(mut letters: impl Iterator<Item = char>) -> Option<char> {
    letters.next().filter(|_| letters.next().is_none())
}
