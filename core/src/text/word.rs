//! The portable kernel: eight bytes at a time in an ordinary register.

use super::Dialect;
use super::scans::{Kernel, Tally, plain_ascii_len, plain_tally};
use crate::buffer::after;

pub(super) const KERNEL: Kernel =
    Kernel { name: "word", ascii_len, tally, is_utf8: super::scans::is_utf8, pass_short: None };

const ONES: u64 = 0x0101_0101_0101_0101;
const HIGH: u64 = ONES << 7;

/// 1 in each byte that does not continue a character.
#[inline(always)]
fn starts(word: u64) -> u64 {
    (!word >> 7 | word >> 6) & ONES
}

/// 1 in each byte of the form `1111xxxx`.
#[inline(always)]
fn astral(word: u64) -> u64 {
    let pairs = word & word << 1;
    (pairs & pairs << 2) >> 7 & ONES
}

/// Each byte becomes the sum of itself and the bytes before it.
#[inline(always)]
fn running_sums(word: u64) -> u64 {
    word.wrapping_mul(ONES)
}

#[inline]
pub(super) fn ascii_len(bytes: &[u8]) -> usize {
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let high = u64::from_le_bytes(*word) & HIGH;
        if high != 0 {
            return index * 8 + high.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + plain_ascii_len(rest)
}

#[inline]
pub(super) fn tally(bytes: &[u8]) -> Tally {
    let sum = |flags| (running_sums(flags) >> 56) as usize;
    let of = |word, skip: usize| Tally {
        characters: sum(starts(word) >> (skip * 8)),
        astral: sum(astral(word) >> (skip * 8)),
    };
    let (words, rest) = bytes.as_chunks::<8>();
    let whole = words.iter().fold(Tally::default(), |all, w| all + of(u64::from_le_bytes(*w), 0));
    match bytes.last_chunk() {
        Some(last) if !rest.is_empty() => whole + of(u64::from_le_bytes(*last), 8 - rest.len()),
        _ => whole + plain_tally(rest),
    }
}

/// See [`Dialect::advance`]. Not for [`Dialect::Bytes`].
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(super) fn advance(bytes: &[u8], mut units: usize, dialect: Dialect) -> Option<usize> {
    let words = if crate::FIRMWARE { &[] } else { bytes.as_chunks::<8>().0 };
    let astral_counts = if dialect == Dialect::Utf16 { ONES } else { 0 };
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        let sums = running_sums(starts(word) + (astral(word) & astral_counts));
        let total = (sums >> 56) as usize;
        if total > units {
            // The first byte whose sum passes `units` starts the character after them.
            let passed = ((sums | HIGH) - ONES * (units as u64 + 1)) & HIGH;
            let bit = passed.trailing_zeros() & 56;
            let before = (sums << 8 >> bit) as u8;
            return (usize::from(before) == units).then_some(index * 8 + bit as usize / 8);
        }
        units -= total;
    }
    let at = words.len() * 8;
    Some(at + dialect.advance_plainly(after(bytes, at), units)?)
}

/// The position of the first of two bytes, if it is in one of the first four words.
#[inline(always)]
#[cfg_attr(target_feature = "sse2", allow(dead_code))]
pub(super) fn find_near(one: u8, other: u8, bytes: &[u8]) -> Option<usize> {
    // A borrow can flag a byte wrongly only above one that is flagged rightly.
    let zeros = |word: u64| word.wrapping_sub(ONES) & !word & HIGH;
    bytes.as_chunks::<8>().0.iter().take(4).enumerate().find_map(|(index, word)| {
        let word = u64::from_le_bytes(*word);
        let found = zeros(word ^ (ONES * u64::from(one))) | zeros(word ^ (ONES * u64::from(other)));
        (found != 0).then(|| index * 8 + found.trailing_zeros() as usize / 8)
    })
}

#[cfg(test)]
#[test]
fn near_bytes_are_found_at_their_first_place() {
    for (first, second, filler) in (0..40)
        .flat_map(|a| (a..40).flat_map(move |b| [0, b'!', b'#', 0xA2].map(|filler| (a, b, filler))))
    {
        let mut bytes = [filler; 40];
        bytes[second] = b'\\';
        bytes[first] = b'"';
        assert_eq!(find_near(b'\\', b'"', &bytes), (first < 32).then_some(first));
        assert_eq!(super::find_either(b'"', b'\\', &bytes), Some(first));
    }
}
