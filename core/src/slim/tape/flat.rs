//! The fast path for what nearly all traffic is: runs of short lists that hold only short texts.
//!
//! Finding an item waits for the length before it, and that chain sets the general pass's pace.
//! Here the next list is found from this list's own length, so the processor works on several at once.
//! Whatever does not fit is left to the general pass.

use super::pass::{Pass, pass_mixed};
use super::{TEXT, Token};
use crate::slim::length::{FIELD, word_at};

/// From a list's length to the colon of its count.
const OPENING: usize = 2 * FIELD;
/// A 1 in each byte of a word that holds a digit: of a length under 100 that ends the word, and
/// of a list's length.
const TWO_DIGITS: u64 = 0x0101 << 40;
const THREE_DIGITS: u64 = 0x01_0101 << 24;

const PAIR: u64 = u64::from_le_bytes(*b"[000002:");
/// A pair's opening, two lengths, two texts as long as garbage can declare them, and a word more.
const PAIR_WINDOW: usize = OPENING + 2 * (8 + 255) + 8;

/// Whether the item at `start` is short, and its own first item is text. Firmware does without.
#[inline(always)]
pub(super) fn is_worth_trying(bytes: &[u8], start: usize, units: usize) -> bool {
    !cfg!(target_os = "none") && units < 1000 && bytes.get(start + OPENING + 1) != Some(&b'[')
}

/// A word less the zeros and punctuation that it should hold, which leaves the digits' values.
#[inline(always)]
fn digits_at(bytes: &[u8], at: usize, pattern: &[u8; 8]) -> Option<u64> {
    word_at(bytes, at).map(|word| word ^ u64::from_le_bytes(*pattern))
}

/// Bits that [`is_clean`] looks at. Those of many words can be joined with `|`.
#[inline(always)]
fn evidence(digits: u64, places: u64) -> u64 {
    digits | digits.wrapping_add(6 * places)
}

#[inline(always)]
fn is_clean(evidence: u64, places: u64) -> bool {
    evidence & !(15 * places) == 0
}

/// One product gathers the digits in the top byte.
#[inline(always)]
fn under_100(digits: u64) -> usize {
    (digits.wrapping_mul(10 << 16 | 1 << 8) >> 56) as usize
}

/// The length and count of the short list whose length is at `at`.
#[inline(always)]
fn header(bytes: &[u8], at: usize) -> Option<(usize, usize)> {
    let header = bytes.get(at..)?.first_chunk::<{ OPENING + 1 }>()?;
    let (length, count) =
        (digits_at(header, 0, b"000000:[")?, digits_at(header, FIELD, b"[000000:")?);
    let clean = is_clean(evidence(length, THREE_DIGITS), THREE_DIGITS)
        && is_clean(evidence(count, TWO_DIGITS), TWO_DIGITS);
    clean.then(|| {
        (
            usize::from((length >> 24) as u8) * 100 + under_100((length >> 32) << 40),
            under_100(count),
        )
    })
}

/// Fills `items` with the short texts behind `colon`, and gives the colon after the last.
/// `text_end` turns a text's start and length into its end.
#[inline(always)]
fn texts(
    bytes: &[u8],
    mut colon: usize,
    items: &mut [Token],
    mut next: u32,
    mut text_end: impl FnMut(usize, usize) -> Option<usize>,
) -> Option<usize> {
    let (last, mut seen) = (bytes.len().checked_sub(9)?, 0);
    for slot in items {
        if colon > last || bytes.get(colon + 8) == Some(&b'[') {
            return None;
        }
        let (digits, start) = (digits_at(bytes, colon, b":000000:")?, colon + 8);
        seen |= evidence(digits, TWO_DIGITS);
        (colon, next) = (text_end(start, under_100(digits))?, next + 1);
        *slot = Token { start: start as u32, end: colon as u32, count: TEXT, next };
    }
    is_clean(seen, TWO_DIGITS).then_some(colon)
}

/// Fills the tokens of the list at `at`, and gives where the next item starts and how many tokens were taken.
#[inline(always)]
fn ascii_list(bytes: &[u8], at: usize, tokens: &mut [Token], used: u32) -> Option<(usize, usize)> {
    let (units, count) = header(bytes, at)?;
    let (start, end) = (at + FIELD, at + FIELD + units);
    let (own, items) = tokens.get_mut(..=count)?.split_first_mut()?;
    let whole = bytes.get(..=end).filter(|whole| whole.ends_with(b":]:"))?;
    *own = Token {
        start: start as u32,
        end: end as u32,
        count: count as u32,
        next: used + 1 + count as u32,
    };
    let colon = texts(whole, at + OPENING, items, used + 1, |start, units| Some(start + units))?;
    (colon + 2 == end).then_some((end + 1, count + 1))
}

/// Like [`ascii_list`], for a pair under 100 long: every reply is a pair, and so is every cell of a query.
/// The window is so wide that no length can leave it, which saves the bounds checks.
#[inline(always)]
fn ascii_pair(
    window: &[u8; PAIR_WINDOW],
    at: u32,
    tokens: &mut [Token; 3],
    used: u32,
) -> Option<usize> {
    const FIRST: usize = OPENING + 8;
    // Its bracket is checked with its count.
    let length = digits_at(window, 0, b"000000:[")? << 8;
    let first = digits_at(window, OPENING, b":000000:")?;
    let middle = FIRST + under_100(first);
    let second = digits_at(window, middle, b":000000:")?;
    let last = middle + 8 + under_100(second);
    let seen =
        evidence(length, TWO_DIGITS) | evidence(first, TWO_DIGITS) | evidence(second, TWO_DIGITS);
    let end = FIELD + under_100(length);
    // Joined into one test, or the compiler would find the next pair from `last`, which comes later than `end`.
    let closing = (word_at(window, last)? ^ u64::from_le_bytes(*b":]:\0\0\0\0\0")) & 0xFF_FFFF;
    let seen = seen | closing | (end ^ (last + 2)) as u64;
    if !is_clean(seen, TWO_DIGITS)
        || word_at(window, FIELD)? != PAIR
        || *window.get(FIRST)? == b'['
        || *window.get(middle + 8)? == b'['
    {
        return None;
    }
    let token = |start: usize, end: usize, count, next| Token {
        start: at + start as u32,
        end: at + end as u32,
        count,
        next: used + next,
    };
    *tokens =
        [token(FIELD, end, 2, 3), token(FIRST, middle, TEXT, 2), token(middle + 8, last, TEXT, 3)];
    Some(end + 1)
}

/// Where the pass stands: `at`, `used` and `lacking`.
type Place = (usize, usize, usize);

/// Takes pairs that end by `end`, up to which all is ASCII.
#[inline(never)]
fn ascii_pairs(
    bytes: &[u8],
    end: usize,
    tokens: &mut [Token],
    (mut at, mut used, lacking): Place,
) -> Place {
    let (room, before) = (tokens.get_mut(used..).unwrap_or_default().as_chunks_mut().0, used);
    let Some(last) = bytes.len().checked_sub(PAIR_WINDOW) else { return (at, used, lacking) };
    for tokens in room.iter_mut().take(lacking) {
        let window = bytes.get(at..).filter(|_| at <= last).and_then(<[u8]>::first_chunk);
        match window.and_then(|window| ascii_pair(window, at as u32, tokens, used as u32)) {
            Some(size) if at + size <= end => (at, used) = (at + size, used + 3),
            _ => break,
        }
    }
    (at, used, lacking - (used - before) / 3)
}

/// Takes lists off `bytes`, which must be ASCII from `at` on.
#[inline(never)]
fn ascii_lists(
    bytes: &[u8],
    tokens: &mut [Token],
    (mut at, mut used, mut lacking): Place,
) -> Place {
    let mut room = tokens.get_mut(used..).unwrap_or_default();
    while lacking > 0
        && let Some((behind, taken)) = ascii_list(bytes, at, room, used as u32)
    {
        (at, used, lacking) = (behind, used + taken, lacking - 1);
        room = room.get_mut(taken..).unwrap_or_default();
    }
    (at, used, lacking)
}

/// Like [`ascii_list`], for one that holds other text too. It must end before `bracket`.
#[inline(always)]
fn mixed_list<const IN_BYTES: bool>(
    pass: &mut Pass<'_, IN_BYTES>,
    tokens: &mut [Token],
    used: usize,
    bracket: usize,
) -> Option<usize> {
    let (bytes, start) = (pass.bytes, pass.at + FIELD);
    let (units, count) = header(bytes, pass.at).filter(|(units, _)| {
        start + units > pass.ascii_end && start + units - pass.surplus < bracket
    })?;
    let (own, items) = tokens.get_mut(used..=used + count)?.split_first_mut()?;
    let (mut end, mut ascii_end) = (start + units, pass.ascii_end);
    let colon = texts(bytes, pass.at + OPENING, items, used as u32 + 1, |start, units| {
        let mut text_end = start + units;
        if text_end > ascii_end {
            (text_end, ascii_end) = pass_mixed(bytes, start, units, pass.dialect)?;
            end = (end + text_end).wrapping_sub(start + units);
        }
        Some(text_end)
    })?;
    if colon + 2 != end || bytes.get(colon..=end)? != b":]:" {
        return None;
    }
    *own = Token {
        start: start as u32,
        end: end as u32,
        count: count as u32,
        next: (used + 1 + count) as u32,
    };
    (pass.at, pass.surplus, pass.ascii_end) =
        (end + 1, pass.surplus + end - start - units, ascii_end);
    Some(count + 1)
}

/// Takes lists until one does not fit, and gives `used` and `lacking` anew. They must end before `bracket`.
#[inline(always)]
pub(super) fn lists<const IN_BYTES: bool>(
    pass: &mut Pass<'_, IN_BYTES>,
    tokens: &mut [Token],
    mut used: usize,
    mut lacking: usize,
    bracket: usize,
) -> (usize, usize) {
    loop {
        let end = if IN_BYTES { bracket } else { pass.ascii_end.min(bracket + pass.surplus) };
        if word_at(pass.bytes, pass.at + FIELD) == Some(PAIR) {
            (pass.at, used, lacking) =
                ascii_pairs(pass.bytes, end, tokens, (pass.at, used, lacking));
        }
        if lacking > 0 {
            (pass.at, used, lacking) = ascii_lists(
                pass.bytes.get(..end).unwrap_or_default(),
                tokens,
                (pass.at, used, lacking),
            );
        }
        match (!IN_BYTES && lacking > 0).then(|| mixed_list(pass, tokens, used, bracket)).flatten()
        {
            Some(taken) => (used, lacking) = (used + taken, lacking - 1),
            None => return (used, lacking),
        }
    }
}
