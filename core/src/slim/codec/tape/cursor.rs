//! A place in a payload, counted in bytes and in the units of its lengths at once.

use crate::Dialect;
use crate::buffer::after;
use crate::slim::codec::length::{self, FIELD};

/// With `IN_BYTES`, lengths are byte counts and nothing needs counting.
pub(super) struct Cursor<'a, const IN_BYTES: bool> {
    pub(super) bytes: &'a [u8],
    pub(super) dialect: Dialect,
    pub(super) at: usize,
    /// Bytes minus units before `at`.
    pub(super) surplus: usize,
    /// All from `at` up to here is ASCII, where a length in units is one in bytes too.
    pub(super) ascii_end: usize,
}

/// What stands in front of an item's text.
pub(super) struct ItemHeader {
    pub(super) units: usize,
    /// Where the text starts.
    pub(super) start: usize,
    pub(super) starts_with_bracket: bool,
}

/// A text that is not all ASCII, passed.
pub(super) struct Passed {
    /// Where it really ends.
    pub(super) end: usize,
    /// Where the ASCII after it ends.
    pub(super) ascii_end: usize,
}

impl<const IN_BYTES: bool> Cursor<'_, IN_BYTES> {
    #[inline(always)]
    pub(super) fn surplus(&self) -> usize {
        if IN_BYTES { 0 } else { self.surplus }
    }

    /// Where the ASCII ends, or else the open list, whose `bracket` is given in units.
    #[inline(always)]
    pub(super) fn ascii_limit(&self, bracket: usize) -> usize {
        if IN_BYTES { bracket } else { self.ascii_end.min(bracket + self.surplus) }
    }

    /// The next item's header. One load gives its length and the first byte of its text.
    #[inline(always)]
    pub(super) fn item_header(&self) -> Option<ItemHeader> {
        if let Some(word) = length::word_at(self.bytes, self.at) {
            let start = self.at + FIELD;
            let starts_with_bracket = word >> 56 == u64::from(b'[');
            if !starts_with_bracket && let Some(units) = length::short_in_front(word) {
                return Some(ItemHeader { units, start, starts_with_bracket: false });
            }
            if let Some(units) = length::six_digits(word) {
                return Some(ItemHeader { units, start, starts_with_bracket });
            }
        }
        let (units, start) = length::read_any(self.bytes, self.at)?;
        Some(ItemHeader { units, start, starts_with_bracket: self.bytes.get(start) == Some(&b'[') })
    }

    /// Moves past `units` from `start` and the colon after them, and gives the colon's place.
    #[inline(always)]
    pub(super) fn pass_text(&mut self, start: usize, units: usize) -> Option<usize> {
        let mut end = start + units;
        if !IN_BYTES && end > self.ascii_end {
            let passed = self.pass_mixed(self.ascii_end, end)?;
            self.surplus += passed.end - end;
            self.ascii_end = passed.ascii_end;
            self.at = passed.end;
            end = passed.end;
        }
        self.pass_colon(end)
    }

    #[inline(always)]
    pub(super) fn pass_colon(&mut self, at: usize) -> Option<usize> {
        if self.bytes.get(at) != Some(&b':') {
            return None;
        }
        self.at = at + 1;
        Some(at)
    }

    /// Finds the end of a text that would end at `if_ascii`, but runs past `ascii_end`.
    /// Counting starts there, which is known long before the text's own length is.
    #[inline(always)]
    pub(super) fn pass_mixed(&self, ascii_end: usize, if_ascii: usize) -> Option<Passed> {
        let rest = after(self.bytes, ascii_end);
        let (end, next) = self.dialect.advance_to_ascii_end(rest, if_ascii - ascii_end)?;
        Some(Passed { end: ascii_end + end, ascii_end: ascii_end + next })
    }
}
