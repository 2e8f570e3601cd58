//! The fast path for what nearly all traffic is: runs of short lists that hold only short texts,
//! and the rows of a query, which are lists of such pairs.
//!
//! Finding an item waits for the length before it, and that chain sets the general pass's pace.
//! Here the next list is found from this list's own length, so the processor works on several at
//! once.
//! Whatever does not fit is left to the general pass.

use super::pass::{Pass, pass_mixed};
use super::{TEXT, Token};
use crate::slim::length::{self, FIELD, SHORT, word_at};

/// A length with the colon before it. Here an item's place is that colon.
const LENGTH: usize = FIELD + 1;
/// From a list's place to its first item's.
const OPENING: usize = LENGTH + FIELD;
const PAIR: u64 = u64::from_le_bytes(*b"[000002:");
/// A pair's opening, two texts as long as a short length can declare them, and a word more.
const PAIR_WINDOW: usize = OPENING + 2 * (LENGTH + SHORT) + 8;

/// The next item's place, the tokens used, and the items that the open list still lacks.
type Place = (usize, usize, usize);

/// Takes items until one does not fit, and gives `used` and `lacking` anew. The next item starts
/// with a bracket. All must end before `bracket`, and nest no more than `depth`.
#[inline(always)]
pub(super) fn lists<const IN_BYTES: bool>(
    pass: &mut Pass<'_, IN_BYTES>,
    tokens: &mut [Token],
    (used, lacking): (usize, usize),
    (bracket, depth): (usize, usize),
) -> (usize, usize) {
    let (bytes, mut place) = (pass.bytes, (pass.at - 1, used, lacking));
    let end = if IN_BYTES { bracket } else { pass.ascii_end.min(bracket + pass.surplus) };
    let opens_pair = |at| bytes.len() >= PAIR_WINDOW && word_at(bytes, at + LENGTH) == Some(PAIR);
    if opens_pair(place.0 + OPENING) {
        if depth > 1 {
            place = ascii_rows(bytes, end, tokens, place);
        }
    } else {
        if opens_pair(place.0) {
            place = ascii_pairs(bytes, end, tokens, place);
        }
        if place.2 > 0 {
            place = short_lists(pass, bracket, tokens, place);
        }
    }
    pass.at = place.0 + 1;
    (place.1, place.2)
}

#[inline(always)]
fn token(start: usize, end: usize, count: u32, next: usize) -> Token {
    Token { start: start as u32, end: end as u32, count, next: next as u32 }
}

/// The length of the short text at `place`, if it does not start with a bracket.
#[inline(always)]
fn text_length(bytes: &[u8], place: usize) -> Option<usize> {
    let [word @ .., first] =
        *bytes.get(place..place + LENGTH + 1)?.first_chunk::<{ LENGTH + 1 }>()?;
    length::short(u64::from_le_bytes(word), b':').filter(|_| first != b'[')
}

/// Takes short lists of short texts.
#[inline(never)]
fn short_lists<const IN_BYTES: bool>(
    pass: &mut Pass<'_, IN_BYTES>,
    bracket: usize,
    tokens: &mut [Token],
    (mut at, mut used, mut lacking): Place,
) -> Place {
    let (bytes, mut room) = (pass.bytes, tokens.get_mut(used..).unwrap_or_default());
    while lacking > 0 {
        let ascii_end = if IN_BYTES { bracket } else { pass.ascii_end.min(bracket + pass.surplus) };
        let Some((end, count)) = header(bytes, at) else { break };
        let Some((own, items)) = room.get_mut(..=count).and_then(<[_]>::split_first_mut) else {
            break;
        };
        let end = if end < ascii_end {
            texts(bytes, at, items, used, Some).filter(|&last| last + 2 == end).map(|_| end)
        } else if !IN_BYTES && end < bracket + pass.surplus {
            mixed_texts(pass, at, end, items, used)
        } else {
            None
        };
        let Some(end) = end else { break };
        *own = token(at + LENGTH, end, count as u32, used + 1 + count);
        (at, used, lacking) = (end, used + 1 + count, lacking - 1);
        room = room.get_mut(1 + count..).unwrap_or_default();
    }
    (at, used, lacking)
}

/// Where the short list at `at` ends if it is ASCII, and its count.
#[inline(always)]
fn header(bytes: &[u8], at: usize) -> Option<(usize, usize)> {
    let header = bytes.get(at..at + 2 * LENGTH)?;
    let units = length::short(word_at(header, 0)?, b':')?;
    let count = length::short(word_at(header, LENGTH)?, b'[')?;
    (count * LENGTH < units).then_some((at + LENGTH + units, count))
}

/// Fills `items` with the short texts of the list at `at`, and gives the colon before its bracket.
/// `text_end` turns where a text would end if it were ASCII into where it ends.
#[inline(always)]
fn texts(
    bytes: &[u8],
    at: usize,
    items: &mut [Token],
    used: usize,
    mut text_end: impl FnMut(usize) -> Option<usize>,
) -> Option<usize> {
    let mut colon = at + OPENING;
    for (slot, next) in items.iter_mut().zip(used + 2..) {
        // Offsets fit 32 bits. Saying so leaves one bounds check for each text.
        let place = colon as u32 as usize;
        colon = text_end(place + LENGTH + text_length(bytes, place)?)?;
        *slot = token(place + LENGTH, colon, TEXT, next);
    }
    // The list's last three bytes, and the next item's first or the bracket around it.
    let closing = u32::from_le_bytes(*bytes.get(colon..colon + 4)?.first_chunk()?);
    (closing << 8 == u32::from_le_bytes(*b"\0:]:")).then_some(colon)
}

/// [`texts`] for a list that is not all ASCII. Gives where it really ends.
#[inline(never)]
fn mixed_texts<const IN_BYTES: bool>(
    pass: &mut Pass<'_, IN_BYTES>,
    at: usize,
    if_ascii: usize,
    items: &mut [Token],
    used: usize,
) -> Option<usize> {
    let (bytes, mut end, mut ascii_end) = (pass.bytes, if_ascii, pass.ascii_end);
    let last = texts(bytes, at, items, used, |mut text_end| {
        if text_end > ascii_end {
            let behind = end.checked_sub(text_end)?;
            (text_end, ascii_end) = pass_mixed(bytes, ascii_end, text_end, pass.dialect)?;
            end = text_end + behind;
        }
        Some(text_end)
    })?;
    (last + 2 == end).then(|| {
        (pass.surplus, pass.ascii_end) = (pass.surplus + (end - if_ascii), ascii_end);
        end
    })
}

/// Fills the tokens of the pair at `at`, which must be ASCII, and gives the next item's place.
/// Every reply is a pair, and so is every cell of a query. No length can leave the window, which
/// saves the bounds checks.
#[inline(always)]
fn ascii_pair(bytes: &[u8], at: usize, tokens: &mut [Token; 3], used: usize) -> Option<usize> {
    if at > bytes.len().checked_sub(PAIR_WINDOW)? {
        return None;
    }
    let window = bytes.get(at..)?.first_chunk::<PAIR_WINDOW>()?;
    let end = LENGTH + length::short(word_at(window, 0)?, b':')?;
    let middle = OPENING + LENGTH + text_length(window, OPENING)?;
    let last = middle + LENGTH + text_length(window, middle)?;
    // Joined into one test, or the compiler would find the next pair from `last`, which comes later
    // than `end`.
    let closing = (word_at(window, last)? ^ u64::from_le_bytes(*b":]:\0\0\0\0\0")) & 0xFF_FFFF;
    if closing | (end ^ (last + 2)) as u64 != 0 || word_at(window, LENGTH)? != PAIR {
        return None;
    }
    *tokens = [
        token(at + LENGTH, at + end, 2, used + 3),
        token(at + OPENING + LENGTH, at + middle, TEXT, used + 2),
        token(at + middle + LENGTH, at + last, TEXT, used + 3),
    ];
    Some(at + end)
}

/// Takes pairs that end before `end`, up to which all is ASCII.
#[inline(never)]
fn ascii_pairs(bytes: &[u8], end: usize, tokens: &mut [Token], place: Place) -> Place {
    let (mut at, mut used, mut lacking) = place;
    let room = tokens.get_mut(used..).unwrap_or_default().as_chunks_mut().0;
    for tokens in room.iter_mut().take(lacking) {
        match ascii_pair(bytes, at, tokens, used) {
            Some(next) if next < end => (at, used, lacking) = (next, used + 3, lacking - 1),
            _ => break,
        }
    }
    (at, used, lacking)
}

/// Takes lists of pairs that end before `end`, up to which all is ASCII.
#[inline(never)]
fn ascii_rows(bytes: &[u8], end: usize, tokens: &mut [Token], mut place: Place) -> Place {
    let mut row = |(at, used, lacking): Place| {
        let start = at + LENGTH;
        let row_end = start + word_at(bytes, at + 1).and_then(length::six_digits)?;
        let count = length::short(word_at(bytes, start)?, b'[')?;
        if row_end >= end || bytes.get(row_end - 1..)?.first_chunk() != Some(b"]:") {
            return None;
        }
        let (own, cells) = tokens.get_mut(used..)?.get_mut(..=3 * count)?.split_first_mut()?;
        let (mut colon, mut next) = (at + OPENING, used + 1);
        for cell in cells.as_chunks_mut().0 {
            (colon, next) = (ascii_pair(bytes, colon, cell, next)?, next + 3);
        }
        *own = token(start, row_end, count as u32, next);
        (colon + 2 == row_end).then_some((row_end, next, lacking - 1))
    };
    while place.2 > 0
        && let Some(next) = row(place)
    {
        place = next;
    }
    place
}
