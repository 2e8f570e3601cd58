//! The fast path for what nearly all traffic is: runs of short lists that hold only short texts,
//! and the rows of a query, which are lists of such pairs.
//!
//! In the general pass, finding an item waits for the length before it, and that chain sets the
//! pace. Here the next list is found from this list's own length, so the processor works on several
//! lists at once. Whatever does not fit is left to the general pass.
//!
//! An item's *place* is the colon in front of its length, so that both are one eight-byte word:
//!
//! ```text
//! :000028:[000002:000002:id:000001:7:]:000028:[…
//! ^ the list's   ^ its     ^ the    ^ ^ the next list's, 8 + 28 bytes on
//!   place          first     second ' the last colon, two before that
//! |<- OPENING  ->| item's
//! ```

use super::cursor::Cursor;
use super::token::{TEXT, Token};
use crate::invariant::Certain;
use crate::slim::codec::length::{self, FIELD, SHORT, word_at};

/// A length with the colon before it.
const LENGTH: usize = FIELD + 1;
/// From a list's place to its first item's.
const OPENING: usize = LENGTH + FIELD;
const PAIR: u64 = u64::from_le_bytes(*b"[000002:");
/// A pair's opening, two texts as long as a short length can declare them, and a word more.
const PAIR_WINDOW: usize = OPENING + 2 * (LENGTH + SHORT) + 8;

/// How far the open list has been taken.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The place of its next item.
    pub(super) colon: usize,
    /// How many tokens are filled.
    pub(super) used: usize,
    /// How many items it still lacks.
    pub(super) lacking: usize,
}

impl Place {
    /// After an item that ends at `colon` and took so many tokens.
    #[inline(always)]
    fn after_item(self, colon: usize, tokens: usize) -> Self {
        Self { colon, used: self.used + tokens, lacking: self.lacking - 1 }
    }
}

/// Takes items until one does not fit. The first starts with a bracket.
/// All must end before the open list's `bracket`, and nest no more than `depth`.
#[inline(always)]
pub(super) fn lists<const IN_BYTES: bool>(
    cursor: &mut Cursor<'_, IN_BYTES>,
    tokens: &mut [Token],
    mut place: Place,
    bracket: usize,
    depth: usize,
) -> Place {
    let bytes = cursor.bytes;
    let limit = cursor.ascii_limit(bracket);
    let opens_pair = |at| bytes.len() >= PAIR_WINDOW && word_at(bytes, at + LENGTH) == Some(PAIR);
    if opens_pair(place.colon + OPENING) {
        return if depth > 1 { ascii_rows(bytes, limit, tokens, place) } else { place };
    }
    if opens_pair(place.colon) {
        place = ascii_pairs(bytes, limit, tokens, place);
    }
    if place.lacking > 0 {
        place = short_lists(cursor, bracket, tokens, place);
    }
    place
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
    cursor: &mut Cursor<'_, IN_BYTES>,
    bracket: usize,
    tokens: &mut [Token],
    mut place: Place,
) -> Place {
    let bytes = cursor.bytes;
    let mut room = tokens.get_mut(place.used..).certain("no more tokens are used than there are");
    while place.lacking > 0 {
        let limit = cursor.ascii_limit(bracket);
        let Some(ShortList { end_if_ascii, count }) = ShortList::at(bytes, place.colon) else {
            break;
        };
        let Some((own, items)) = room.get_mut(..=count).and_then(<[_]>::split_first_mut) else {
            break;
        };
        let end = if end_if_ascii < limit {
            let last_colon = texts(bytes, place.colon, items, place.used, Some);
            last_colon.filter(|&last| last + 2 == end_if_ascii).map(|_| end_if_ascii)
        } else if !IN_BYTES && end_if_ascii < bracket + cursor.surplus {
            mixed_texts(cursor, place.colon, end_if_ascii, items, place.used)
        } else {
            None
        };
        let Some(end) = end else { break };
        *own = Token::new(place.colon + LENGTH, end, count as u32, place.used + 1 + count);
        place = place.after_item(end, 1 + count);
        room = room.get_mut(1 + count..).certain("these tokens were just filled");
    }
    place
}

/// What a list's two short lengths declare.
struct ShortList {
    end_if_ascii: usize,
    count: usize,
}

impl ShortList {
    #[inline(always)]
    fn at(bytes: &[u8], place: usize) -> Option<Self> {
        let header = bytes.get(place..place + 2 * LENGTH)?;
        let units = length::short(word_at(header, 0)?, b':')?;
        let count = length::short(word_at(header, LENGTH)?, b'[')?;
        (count * LENGTH < units).then_some(Self { end_if_ascii: place + LENGTH + units, count })
    }
}

/// Fills `items` with the short texts of the list at `place`, whose own token is number `used`.
/// Gives the list's last colon. `text_end` turns where a text would end if it were ASCII into
/// where it ends.
#[inline(always)]
fn texts(
    bytes: &[u8],
    place: usize,
    items: &mut [Token],
    used: usize,
    mut text_end: impl FnMut(usize) -> Option<usize>,
) -> Option<usize> {
    let mut colon = place + OPENING;
    for (slot, next) in items.iter_mut().zip(used + 2..) {
        // Offsets fit 32 bits. Saying so leaves one bounds check for each text.
        let place = colon as u32 as usize;
        colon = text_end(place + LENGTH + text_length(bytes, place)?)?;
        *slot = Token::new(place + LENGTH, colon, TEXT, next);
    }
    // The list ends in `:]:`. A fourth byte always follows, so all can be loaded at once.
    let closing = u32::from_le_bytes(*bytes.get(colon..colon + 4)?.first_chunk()?);
    (closing << 8 == u32::from_le_bytes(*b"\0:]:")).then_some(colon)
}

/// [`texts`] for a list that is not all ASCII. Gives where it really ends.
#[inline(never)]
fn mixed_texts<const IN_BYTES: bool>(
    cursor: &mut Cursor<'_, IN_BYTES>,
    place: usize,
    end_if_ascii: usize,
    items: &mut [Token],
    used: usize,
) -> Option<usize> {
    let mut end = end_if_ascii;
    let mut ascii_end = cursor.ascii_end;
    let last_colon = texts(cursor.bytes, place, items, used, |text_end| {
        if text_end <= ascii_end {
            return Some(text_end);
        }
        let rest_of_list = end.checked_sub(text_end)?;
        let passed = cursor.pass_mixed(ascii_end, text_end)?;
        ascii_end = passed.ascii_end;
        end = passed.end + rest_of_list;
        Some(passed.end)
    })?;
    if last_colon + 2 != end {
        return None;
    }
    cursor.surplus += end - end_if_ascii;
    cursor.ascii_end = ascii_end;
    Some(end)
}

/// Fills the tokens of the pair at `place`, which must be ASCII, and gives the next item's place.
/// Every reply is a pair, and so is every cell of a query. No length can leave the window, which
/// saves the bounds checks.
#[inline(always)]
fn ascii_pair(bytes: &[u8], place: usize, tokens: &mut [Token; 3], used: usize) -> Option<usize> {
    if place > bytes.len().checked_sub(PAIR_WINDOW)? {
        return None;
    }
    let window = bytes.get(place..)?.first_chunk::<PAIR_WINDOW>()?;
    let end = LENGTH + length::short(word_at(window, 0)?, b':')?;
    let middle = OPENING + LENGTH + text_length(window, OPENING)?;
    let last = middle + LENGTH + text_length(window, middle)?;
    // Two tests are joined into one. Else the compiler, knowing `end` to equal `last + 2`, would
    // find the next pair from `last`, which is ready later.
    let closing = (word_at(window, last)? ^ u64::from_le_bytes(*b":]:\0\0\0\0\0")) & 0xFF_FFFF;
    if closing | (end ^ (last + 2)) as u64 != 0 || word_at(window, LENGTH)? != PAIR {
        return None;
    }
    *tokens = [
        Token::new(place + LENGTH, place + end, 2, used + 3),
        Token::new(place + OPENING + LENGTH, place + middle, TEXT, used + 2),
        Token::new(place + middle + LENGTH, place + last, TEXT, used + 3),
    ];
    Some(place + end)
}

/// Takes pairs that end before `limit`, up to which all is ASCII.
#[inline(never)]
fn ascii_pairs(bytes: &[u8], limit: usize, tokens: &mut [Token], mut place: Place) -> Place {
    let (room, _) = tokens
        .get_mut(place.used..)
        .certain("no more tokens are used than there are")
        .as_chunks_mut();
    for tokens in room.iter_mut().take(place.lacking) {
        match ascii_pair(bytes, place.colon, tokens, place.used) {
            Some(end) if end < limit => place = place.after_item(end, 3),
            _ => break,
        }
    }
    place
}

/// Takes lists of pairs that end before `limit`, up to which all is ASCII.
#[inline(never)]
fn ascii_rows(bytes: &[u8], limit: usize, tokens: &mut [Token], mut place: Place) -> Place {
    while place.lacking > 0
        && let Some(next) = ascii_row(bytes, limit, tokens, place)
    {
        place = next;
    }
    place
}

#[inline(always)]
fn ascii_row(bytes: &[u8], limit: usize, tokens: &mut [Token], place: Place) -> Option<Place> {
    let start = place.colon + LENGTH;
    let end = start + word_at(bytes, place.colon + 1).and_then(length::six_digits)?;
    let count = length::short(word_at(bytes, start)?, b'[')?;
    if end >= limit || bytes.get(end - 1..)?.first_chunk() != Some(b"]:") {
        return None;
    }
    let (own, cells) = tokens.get_mut(place.used..)?.get_mut(..=3 * count)?.split_first_mut()?;
    let mut colon = place.colon + OPENING;
    let mut next = place.used + 1;
    for cell in cells.as_chunks_mut().0 {
        colon = ascii_pair(bytes, colon, cell, next)?;
        next += 3;
    }
    *own = Token::new(start, end, count as u32, next);
    (colon + 2 == end).then_some(Place { colon: end, used: next, lacking: place.lacking - 1 })
}
