//! The pass that fills a tape, for any payload.
//!
//! The wire does not say whether an item is a list, and finding out first would read each byte
//! once for every level around it. So an item that starts like a list is entered at once. If it
//! turns out to be text, its tokens are dropped and the pass goes on from where it stands:
//!
//! ```text
//! 000022:[000002:000001:a:oops]:
//!        ^ entered         ^    ^ the item's own length says where it ends
//!                          ' no length here: it was text after all
//! ```
//!
//! There is no stack. Until a list closes, its own token holds what its parent needs to go on.

use super::cursor::{Cursor, ItemHeader};
use super::flat;
use super::token::{TEXT, Token, set};
use crate::buffer::after;
use crate::slim::codec::length::{self, FIELD};
use crate::slim::codec::list::{Item, List};
use crate::text::Checked;
use crate::{Dialect, Error, ErrorKind};

/// The shortest list, `[000000:]`.
const EMPTY_LIST: usize = FIELD + 2;

/// Fills `tokens`, and gives the number used.
pub(super) fn fill(
    checked: Checked<'_>,
    dialect: Dialect,
    depth: usize,
    tokens: &mut [Token],
) -> Result<usize, Stop> {
    let in_bytes = dialect == Dialect::Bytes || checked.ascii == checked.text.len();
    if in_bytes && !crate::FIRMWARE {
        run::<true>(checked, dialect, depth, tokens)
    } else {
        run::<false>(checked, dialect, depth, tokens)
    }
}

/// Why a pass ended early.
pub(super) enum Stop {
    Malformed,
    Full,
    TooDeep { offset: usize },
}

impl Stop {
    /// Turns the stop into an error. The plain grammar finds the offset and the kind.
    #[cold]
    pub(super) fn explain(self, checked: Checked<'_>, dialect: Dialect, depth: usize) -> Error {
        if let Err(error) = List::from_text(checked.text, dialect) {
            return error;
        }
        match self {
            Self::TooDeep { offset } => Error::new(ErrorKind::TooDeep, offset).with_amount(depth),
            _ => Error::from(ErrorKind::TapeFull).with_amount(checked.text.len() / 8),
        }
    }
}

/// The first list past the depth limit. It is no error if a list around it proves to be text.
#[derive(Clone, Copy)]
struct TooDeep {
    token: usize,
    offset: usize,
}

struct Pass<'a> {
    text: &'a str,
    tokens: &'a mut [Token],
    used: usize,
    /// The token of the innermost open list.
    open: usize,
    /// How many items that list still lacks.
    lacking: usize,
    /// Where its closing bracket must be, in units.
    bracket: usize,
    depth_left: usize,
    too_deep: Option<TooDeep>,
}

#[inline(never)]
fn run<const IN_BYTES: bool>(
    checked: Checked<'_>,
    dialect: Dialect,
    max_depth: usize,
    tokens: &mut [Token],
) -> Result<usize, Stop> {
    let bytes = checked.text.as_bytes();
    let opening = length::read(bytes, 1).filter(|_| bytes.first() == Some(&b'['));
    let (count, at) = opening.ok_or(Stop::Malformed)?;
    let depth_left = max_depth.checked_sub(1).ok_or(Stop::TooDeep { offset: 0 })?;
    if count > bytes.len() {
        return Err(Stop::Malformed);
    }
    *tokens.first_mut().ok_or(Stop::Full)? = Token::new(0, bytes.len(), 0, 0);
    let cursor =
        &mut Cursor::<IN_BYTES> { bytes, dialect, at, surplus: 0, ascii_end: checked.ascii };
    let mut pass = Pass {
        text: checked.text,
        tokens,
        used: 1,
        open: 0,
        lacking: count,
        bracket: bytes.len(),
        depth_left,
        too_deep: None,
    };
    loop {
        let mut is_whole = pass.take_items(cursor)?;
        loop {
            if pass.open == 0 {
                return pass.finish(is_whole && cursor.at + 1 == bytes.len(), count);
            }
            if pass.close(cursor, is_whole)? {
                break;
            }
            // If an item lacks its colon, the list around it is not a list either.
            is_whole = false;
        }
    }
}

impl Pass<'_> {
    /// Reads items and enters nested lists, until the innermost list has all its items or turns out
    /// to be text. Returns whether it is a well-formed list.
    #[inline(always)]
    fn take_items<const IN_BYTES: bool>(
        &mut self,
        cursor: &mut Cursor<'_, IN_BYTES>,
    ) -> Result<bool, Stop> {
        while self.lacking > 0 {
            let Some(header) = cursor.item_header() else {
                return Ok(false);
            };
            if header.starts_with_bracket && self.take_flat_lists(cursor) {
                continue;
            }
            self.lacking -= 1;
            let end_in_units = (header.start - cursor.surplus()).saturating_add(header.units);
            if end_in_units >= self.bracket {
                return Ok(false);
            }
            if self.used >= self.tokens.len() {
                return Err(Stop::Full);
            }
            self.used += 1;
            let may_be_list = header.starts_with_bracket && header.units >= EMPTY_LIST;
            if may_be_list && self.enter(cursor, &header, end_in_units - 1) {
                continue;
            }
            let Some(end) = cursor.pass_text(header.start, header.units) else {
                return Ok(false);
            };
            set(self.tokens, self.used - 1, Token::new(header.start, end, TEXT, self.used));
        }
        Ok(cursor.bytes.get(cursor.at) == Some(&b']'))
    }

    /// Tries the fast path, and returns whether it read any items.
    #[inline(always)]
    fn take_flat_lists<const IN_BYTES: bool>(&mut self, cursor: &mut Cursor<'_, IN_BYTES>) -> bool {
        if self.depth_left == 0 || crate::FIRMWARE {
            return false;
        }
        let from = flat::Place { colon: cursor.at - 1, used: self.used, lacking: self.lacking };
        let to = flat::lists(cursor, self.tokens, from, self.bracket, self.depth_left);
        cursor.at = to.colon + 1;
        self.used = to.used;
        self.lacking = to.lacking;
        to.lacking < from.lacking
    }

    /// Opens the item of the last token as a list, unless it cannot be one.
    #[inline(always)]
    fn enter<const IN_BYTES: bool>(
        &mut self,
        cursor: &mut Cursor<'_, IN_BYTES>,
        header: &ItemHeader,
        bracket: usize,
    ) -> bool {
        let token = self.used - 1;
        if self.depth_left == 0 {
            if self.too_deep.is_none()
                && is_list(self.text, header.start, header.units, cursor.dialect)
            {
                self.too_deep = Some(TooDeep { token, offset: header.start });
            }
            return false;
        }
        let Some((count, first_item)) = length::read(cursor.bytes, header.start + 1) else {
            return false;
        };
        if (first_item - header.start).max(count) >= header.units {
            return false;
        }
        let waiting = Token {
            start: header.start as u32,
            end: bracket as u32,
            // These two are the parent's, until this list closes.
            count: self.lacking as u32,
            next: self.open as u32,
        };
        set(self.tokens, token, waiting);
        self.open = token;
        self.lacking = count;
        self.bracket = bracket;
        self.depth_left -= 1;
        cursor.at = first_item;
        true
    }

    /// Closes the innermost list, as a list or as text. Gives whether its colon follows it.
    #[inline(always)]
    fn close<const IN_BYTES: bool>(
        &mut self,
        cursor: &mut Cursor<'_, IN_BYTES>,
        is_whole: bool,
    ) -> Result<bool, Stop> {
        let slot = self.tokens.get_mut(self.open).ok_or(Stop::Malformed)?;
        let waiting = *slot;
        let start = waiting.start as usize;
        let at_in_units = cursor.at - cursor.surplus();
        let mut count = TEXT;
        let end = if is_whole && at_in_units == self.bracket {
            count = length::read(cursor.bytes, start + 1).map_or(0, |(count, _)| count as u32);
            cursor.pass_colon(cursor.at + 1)
        } else {
            self.used = self.open + 1;
            self.too_deep = self.too_deep.filter(|list| list.token < self.open);
            let units_left = (self.bracket + 1).checked_sub(at_in_units);
            units_left.and_then(|units| cursor.pass_text(cursor.at, units))
        };
        *slot = Token::new(start, end.unwrap_or(0), count, self.used);
        self.open = waiting.next();
        self.lacking = waiting.count as usize;
        self.bracket = self.tokens.get(self.open).map_or(0, |parent| parent.end as usize);
        self.depth_left += 1;
        Ok(end.is_some())
    }

    /// Closes the outermost list, which has `count` items.
    #[inline(always)]
    fn finish(self, is_whole: bool, count: usize) -> Result<usize, Stop> {
        if !is_whole {
            return Err(Stop::Malformed);
        }
        set(self.tokens, 0, Token::new(0, self.text.len(), count as u32, self.used));
        match self.too_deep {
            Some(TooDeep { offset, .. }) => Err(Stop::TooDeep { offset }),
            None => Ok(self.used),
        }
    }
}

#[cold]
fn is_list(text: &str, start: usize, units: usize, dialect: Dialect) -> bool {
    let size = dialect.advance_plainly(after(text.as_bytes(), start), units).unwrap_or(0);
    // A length in bytes may end inside a character.
    text.get(start..start + size).is_some_and(|text| Item { text, dialect }.as_list().is_some())
}
