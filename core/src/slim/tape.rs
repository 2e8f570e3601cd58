//! The tape: one pass over a payload that writes a flat token for each item.

use super::length::{self, FIELD};
use super::list::{Item, List};
use crate::buffer::after;
use crate::text::{Checked, kernel, slice};
use crate::{Dialect, Error, ErrorKind, Limits, Result};

/// The `count` of a token that is not a list.
const TEXT: u32 = u32::MAX;
/// The shortest list, `[000000:]`.
const EMPTY_LIST: usize = FIELD + 2;

/// One item on a tape. Tokens are in document order: a list's comes before its items'.
///
/// Bindings read it as four `u32`: start, end, count (all ones for text) and next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Token {
    start: u32,
    end: u32,
    count: u32,
    next: u32,
}

impl Token {
    /// Where the item's text lies in the payload.
    #[inline(always)]
    pub fn range(&self) -> core::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The number of items if it is a list.
    #[inline(always)]
    pub fn count(&self) -> Option<usize> {
        (self.count != TEXT).then_some(self.count as usize)
    }

    /// The index of the first token after this item and all that is nested in it.
    #[inline(always)]
    pub fn next(&self) -> usize {
        self.next as usize
    }
}

/// A payload with every nested item located. The first token is the whole list.
///
/// ```
/// use slimwire_core::{Dialect, Limits, slim::{Tape, Token}};
///
/// let mut tokens = [Token::default(); 8];
/// let payload = b"[000002:000002:hi:000009:[000000:]:]";
/// let tape = Tape::read(payload, Dialect::Utf16, Limits::DEFAULT, &mut tokens)?;
/// let [whole, first, second] = tape.tokens() else { panic!() };
/// assert_eq!((whole.count(), tape.text(first), second.count()), (Some(2), "hi", Some(0)));
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Tape<'a> {
    text: &'a str,
    tokens: &'a mut [Token],
    ascii: bool,
}

impl<'a> Tape<'a> {
    /// Checks `payload` and fills `tokens`. One token for each eight bytes is always enough.
    pub fn read(
        payload: &'a [u8],
        dialect: Dialect,
        limits: Limits,
        tokens: &'a mut [Token],
    ) -> Result<Self> {
        let checked = check(payload, limits)?;
        let used = locate(checked, dialect, limits.depth, tokens)?;
        Ok(Self::new(checked, tokens, used))
    }

    /// [`read`](Self::read) into a vector, which grows as needed. Reuse it from message to message.
    #[cfg(feature = "alloc")]
    pub fn read_growing(
        payload: &'a [u8],
        dialect: Dialect,
        limits: Limits,
        tokens: &'a mut alloc::vec::Vec<Token>,
    ) -> Result<Self> {
        let checked = check(payload, limits)?;
        loop {
            match locate(checked, dialect, limits.depth, tokens) {
                Err(full) if full.kind() == ErrorKind::TapeFull => {
                    let size = (tokens.len() * 4).max(256).min(full.amount());
                    tokens
                        .try_reserve_exact(size.saturating_sub(tokens.len()))
                        .map_err(|_| full)?;
                    tokens.resize(size, Token::default());
                }
                used => return Ok(Self::new(checked, tokens, used?)),
            }
        }
    }

    fn new(checked: Checked<'a>, tokens: &'a mut [Token], used: usize) -> Self {
        let tokens = tokens.get_mut(..used).unwrap_or_default();
        Self { text: checked.text, tokens, ascii: checked.ascii == checked.text.len() }
    }

    /// The payload.
    pub fn payload(&self) -> &'a str {
        self.text
    }

    /// The tokens, with offsets in bytes.
    #[inline(always)]
    pub fn tokens(&self) -> &[Token] {
        self.tokens
    }

    /// An item as it stands on the wire.
    #[inline(always)]
    pub fn text(&self, token: &Token) -> &'a str {
        slice(self.text, token.start as usize, token.end as usize)
    }

    /// The tokens with offsets in UTF-16 units, for hosts that decode the payload once and slice it.
    pub fn into_utf16(self) -> &'a [Token] {
        if self.ascii {
            return self.tokens;
        }
        // Only leaves hold anything but ASCII, so a list ends a fixed gap behind its last leaf.
        let last_end = |tokens: &[Token], list: Token| {
            tokens.get(list.next().wrapping_sub(1)).map_or(0, |last| last.end)
        };
        let is_leaf = |token: Token| token.count == TEXT || token.count == 0;
        let (bytes, mut surplus, mut ascii_end) = (self.text.as_bytes(), 0, 0);
        for index in 0..self.tokens.len() {
            let Some(mut token) = self.tokens.get(index).copied() else { break };
            let range = token.range();
            token.start -= surplus;
            if is_leaf(token) {
                if range.end > ascii_end {
                    let text = bytes.get(range.clone()).unwrap_or_default();
                    surplus += (text.len() - Dialect::Utf16.count(text)) as u32;
                    ascii_end = range.end + kernel::ascii_len(after(bytes, range.end));
                }
                token.end -= surplus;
            } else {
                token.end -= last_end(self.tokens, token);
            }
            set(self.tokens, index, token);
        }
        for index in 0..self.tokens.len() {
            if let Some(list) = self.tokens.get(index).copied().filter(|token| !is_leaf(*token)) {
                set(
                    self.tokens,
                    index,
                    Token { end: list.end + last_end(self.tokens, list), ..list },
                );
            }
        }
        self.tokens
    }
}

#[inline(always)]
fn set(tokens: &mut [Token], index: usize, token: Token) {
    if let Some(slot) = tokens.get_mut(index) {
        *slot = token;
    }
}

fn check(payload: &[u8], limits: Limits) -> Result<Checked<'_>> {
    // Offsets are 32 bits wide, and the sum of two must fit on any target.
    let limit = limits.message.min(i32::MAX as usize);
    if payload.len() > limit {
        return Err(Error::from(ErrorKind::MessageTooLarge).with_amount(limit));
    }
    Checked::new(payload)
}

fn locate(
    checked: Checked<'_>,
    dialect: Dialect,
    depth: usize,
    tokens: &mut [Token],
) -> Result<usize> {
    let bytes = checked.text.as_bytes();
    let in_bytes = dialect == Dialect::Bytes || checked.ascii == bytes.len();
    let stop = if in_bytes && !cfg!(target_os = "none") {
        Pass::<true>::run(checked, dialect, depth, tokens)
    } else {
        Pass::<false>::run(checked, dialect, depth, tokens)
    };
    stop.map_err(|stop| match (List::from_text(checked.text, dialect), stop) {
        (Err(error), _) => error,
        (Ok(_), Stop::TooDeep(at)) => Error::new(ErrorKind::TooDeep, at).with_amount(depth),
        (Ok(_), _) => Error::from(ErrorKind::TapeFull).with_amount(bytes.len() / 8),
    })
}

/// Why a pass ended early. The grammar is asked for the details.
enum Stop {
    Malformed,
    Full,
    TooDeep(usize),
}

/// The place of a pass. With `IN_BYTES`, lengths are byte counts and nothing needs counting.
///
/// An item that starts like a list is entered at once. If it turns out to be text, its tokens are
/// dropped and the pass goes on from where it stands to the item's end, so no byte is read twice.
/// Open lists are chained through their own tokens: until a list closes, `end` holds where its
/// bracket must be (in units), `count` how many items its parent still lacks, `next` its parent.
struct Pass<'a, const IN_BYTES: bool> {
    bytes: &'a [u8],
    dialect: Dialect,
    at: usize,
    /// Bytes minus units before `at`.
    surplus: usize,
    /// All from `at` to here is ASCII.
    ascii_end: usize,
}

impl<const IN_BYTES: bool> Pass<'_, IN_BYTES> {
    #[inline(never)]
    fn run(
        checked: Checked<'_>,
        dialect: Dialect,
        max_depth: usize,
        tokens: &mut [Token],
    ) -> core::result::Result<usize, Stop> {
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
        // The first list past the depth limit: its token and its offset. It may yet prove to be text.
        let mut too_deep: Option<(usize, usize)> = None;
        loop {
            let mut whole = loop {
                if lacking == 0 {
                    break bytes.get(pass.at) == Some(&b']');
                }
                lacking -= 1;
                let Some((units, start, bracketed)) = pass.item_header() else { break false };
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
            // Close the innermost list, as a list or as text. A missing colon spoils its parent too.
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

    /// The next item's length, where its text starts, and whether with a bracket: all from one load.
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
            (end, self.ascii_end) = pass_mixed(self.bytes, start, units, self.dialect)?;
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

/// Where text that is not all ASCII ends, and where the ASCII after it ends.
#[inline(never)]
fn pass_mixed(
    bytes: &[u8],
    start: usize,
    units: usize,
    dialect: Dialect,
) -> Option<(usize, usize)> {
    use super::grammar::Lexer;
    let end = start + length::Fast(dialect).advance(after(bytes, start), units)?;
    Some((end, end + kernel::ascii_len(after(bytes, end))))
}

#[cold]
fn is_list(text: &str, start: usize, units: usize, dialect: Dialect) -> bool {
    let size = dialect.advance_plainly(after(text.as_bytes(), start), units).unwrap_or(0);
    Item { text: slice(text, start, start + size), dialect }.as_list().is_some()
}
