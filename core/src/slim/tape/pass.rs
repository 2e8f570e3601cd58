//! The pass that fills a tape.

use super::{TEXT, Token, flat, set};
use crate::buffer::after;
use crate::slim::length::{self, FIELD};
use crate::slim::{Item, List};
use crate::text::{Checked, slice};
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
    if in_bytes && !cfg!(target_os = "none") {
        Pass::<true>::run(checked, dialect, depth, tokens)
    } else {
        Pass::<false>::run(checked, dialect, depth, tokens)
    }
}

/// Why a pass ended early.
pub(super) enum Stop {
    Malformed,
    Full,
    TooDeep(usize),
}

impl Stop {
    /// The grammar is asked for the details.
    #[cold]
    pub(super) fn explain(self, checked: Checked<'_>, dialect: Dialect, depth: usize) -> Error {
        match (List::from_text(checked.text, dialect), self) {
            (Err(error), _) => error,
            (Ok(_), Self::TooDeep(at)) => Error::new(ErrorKind::TooDeep, at).with_amount(depth),
            (Ok(_), _) => Error::from(ErrorKind::TapeFull).with_amount(checked.text.len() / 8),
        }
    }
}

/// The place of a pass. With `IN_BYTES`, lengths are byte counts and nothing needs counting.
///
/// An item that starts like a list is entered at once. If it turns out to be text, its tokens are
/// dropped and the pass goes on from where it stands to the item's end, so no byte is read twice.
/// Open lists are chained through their own tokens: until a list closes, `end` holds where its
/// bracket must be (in units), `count` how many items its parent still lacks, `next` its parent.
pub(super) struct Pass<'a, const IN_BYTES: bool> {
    pub(super) bytes: &'a [u8],
    pub(super) dialect: Dialect,
    pub(super) at: usize,
    /// Bytes minus units before `at`.
    pub(super) surplus: usize,
    /// All between `at` and here is ASCII, whichever comes first.
    pub(super) ascii_end: usize,
}

impl<const IN_BYTES: bool> Pass<'_, IN_BYTES> {
    #[inline(never)]
    fn run(
        checked: Checked<'_>,
        dialect: Dialect,
        max_depth: usize,
        tokens: &mut [Token],
    ) -> Result<usize, Stop> {
        let bytes = checked.text.as_bytes();
        let opening = length::read(bytes, 1).filter(|_| bytes.first() == Some(&b'['));
        let (total, at) = opening.ok_or(Stop::Malformed)?;
        let mut depth_left = max_depth.checked_sub(1).ok_or(Stop::TooDeep(0))?;
        if total > bytes.len() {
            return Err(Stop::Malformed);
        }
        *tokens.first_mut().ok_or(Stop::Full)? =
            Token { end: bytes.len() as u32, ..Token::default() };
        let mut pass =
            Pass::<IN_BYTES> { bytes, dialect, at, surplus: 0, ascii_end: checked.ascii };
        let (mut used, mut open, mut lacking, mut bracket) = (1, 0, total, bytes.len());
        // The first list past the depth limit: its token and its offset. It may yet prove to be
        // text.
        let mut too_deep: Option<(usize, usize)> = None;
        loop {
            let mut whole = loop {
                if lacking == 0 {
                    break bytes.get(pass.at) == Some(&b']');
                }
                let Some((units, start, bracketed)) = pass.item_header() else { break false };
                if bracketed && depth_left > 0 && !cfg!(target_os = "none") {
                    let before = lacking;
                    (used, lacking) =
                        flat::lists(&mut pass, tokens, (used, lacking), (bracket, depth_left));
                    if lacking < before {
                        continue;
                    }
                }
                lacking -= 1;
                let unit_end = (start - pass.surplus()).saturating_add(units);
                if unit_end >= bracket {
                    break false;
                }
                let slot = tokens.get_mut(used).ok_or(Stop::Full)?;
                used += 1;
                if bracketed && units >= EMPTY_LIST {
                    if depth_left == 0 {
                        if too_deep.is_none() && is_list(checked.text, start, units, dialect) {
                            too_deep = Some((used - 1, start));
                        }
                    } else if let Some((count, first)) = length::read(bytes, start + 1)
                        && (first - start).max(count) < units
                    {
                        bracket = unit_end - 1;
                        *slot = Token {
                            start: start as u32,
                            end: bracket as u32,
                            count: lacking as u32,
                            next: open as u32,
                        };
                        (open, lacking, pass.at) = (used - 1, count, first);
                        depth_left -= 1;
                        continue;
                    }
                }
                let Some(end) = pass.pass_text(start, units) else { break false };
                *slot =
                    Token { start: start as u32, end: end as u32, count: TEXT, next: used as u32 };
            };
            // Close the innermost list, as a list or as text. A missing colon spoils its parent
            // too.
            loop {
                if open == 0 {
                    if !whole || pass.at + 1 != bytes.len() {
                        return Err(Stop::Malformed);
                    }
                    set(
                        tokens,
                        0,
                        Token {
                            start: 0,
                            end: bytes.len() as u32,
                            count: total as u32,
                            next: used as u32,
                        },
                    );
                    return too_deep.map_or(Ok(used), |(_, at)| Err(Stop::TooDeep(at)));
                }
                let slot = tokens.get_mut(open).ok_or(Stop::Malformed)?;
                let (parent, mut count) = (slot.next(), TEXT);
                lacking = slot.count as usize;
                let unit_at = pass.at - pass.surplus();
                let end = if whole && unit_at == bracket {
                    count = length::read(bytes, slot.start as usize + 1)
                        .map_or(0, |(count, _)| count as u32);
                    pass.pass_colon(pass.at + 1)
                } else {
                    used = open + 1;
                    too_deep = too_deep.filter(|&(index, _)| index < open);
                    (bracket + 1)
                        .checked_sub(unit_at)
                        .and_then(|units| pass.pass_text(pass.at, units))
                };
                *slot = Token {
                    start: slot.start,
                    end: end.unwrap_or(0) as u32,
                    count,
                    next: used as u32,
                };
                open = parent;
                bracket = tokens.get(open).map_or(0, |token| token.end as usize);
                depth_left += 1;
                if end.is_some() {
                    break;
                }
                whole = false;
            }
        }
    }

    #[inline(always)]
    fn surplus(&self) -> usize {
        if IN_BYTES { 0 } else { self.surplus }
    }

    /// The next item's length, where its text starts, and whether with a bracket: all from one
    /// load.
    #[inline(always)]
    fn item_header(&self) -> Option<(usize, usize, bool)> {
        if let Some(word) = length::word_at(self.bytes, self.at) {
            let bracketed = word >> 56 == u64::from(b'[');
            if !bracketed && let Some(units) = length::two_digits(word) {
                return Some((units, self.at + FIELD, false));
            }
            if let Some(units) = length::six_digits(word) {
                return Some((units, self.at + FIELD, bracketed));
            }
        }
        let (units, start) = length::read_any(self.bytes, self.at)?;
        Some((units, start, self.bytes.get(start) == Some(&b'[')))
    }

    /// Moves past `units` from `start` and the colon behind them, and returns the colon's place.
    #[inline(always)]
    fn pass_text(&mut self, start: usize, units: usize) -> Option<usize> {
        let mut end = start + units;
        if !IN_BYTES && end > self.ascii_end {
            (end, self.ascii_end) = pass_mixed(self.bytes, self.ascii_end, end, self.dialect)?;
            self.surplus += end - start - units;
            self.at = end;
        }
        self.pass_colon(end)
    }

    #[inline(always)]
    fn pass_colon(&mut self, at: usize) -> Option<usize> {
        (self.bytes.get(at) == Some(&b':')).then(|| {
            self.at = at + 1;
            at
        })
    }
}

/// Where a text really ends that would end at `if_ascii`, and where the ASCII after it ends.
/// Counting starts at `ascii_end`, which is known long before the text's own length is.
#[inline(always)]
pub(super) fn pass_mixed(
    bytes: &[u8],
    ascii_end: usize,
    if_ascii: usize,
    dialect: Dialect,
) -> Option<(usize, usize)> {
    let (end, next) =
        dialect.advance_to_ascii_end(after(bytes, ascii_end), if_ascii - ascii_end)?;
    Some((ascii_end + end, ascii_end + next))
}

#[cold]
fn is_list(text: &str, start: usize, units: usize, dialect: Dialect) -> bool {
    let size = dialect.advance_plainly(after(text.as_bytes(), start), units).unwrap_or(0);
    Item { text: slice(text, start, start + size), dialect }.as_list().is_some()
}
