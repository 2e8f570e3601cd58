//! Reading and writing a length as one 64-bit word.
//!
//! Six digits and a colon fit in a register, so no loop need visit them. XOR with `000000:` leaves
//! each digit's value in its byte, and zero where the colon was:
//!
//! ```text
//! bytes   0  0  0  1  2  8  :  [     the first is the word's lowest
//! XOR     0  0  0  1  2  8  0  .     anything but a digit leaves more than 9
//! pairs     00    01    28           one product: ten times each byte, plus the next
//! value           128                two more join the pairs
//! ```
//!
//! Nearly all lengths are short. Those take one product, and a table confirms the result.

use crate::Dialect;
use crate::buffer::after;
use crate::invariant::Certain;
use crate::slim::grammar::{self, Lexer, Parsed};

/// Six digits and a colon.
pub(crate) const FIELD: usize = 7;
/// The first value that needs more than six digits.
pub(crate) const WIDE: usize = 1_000_000;
/// `000000:` in the low seven bytes of a word.
const ZERO: u64 = u64::from_le_bytes(*b"000000:\0");

/// Values under this are looked up.
pub(crate) const SHORT: usize = 512;

/// For each short value, the values of its digits where they stand in `:000ddd:`.
static SHORT_DIGITS: [u64; SHORT] = {
    let mut table = [0; SHORT];
    let mut value = 0;
    while value < SHORT as u64 {
        #[allow(clippy::indexing_slicing, reason = "evaluated at compile time")]
        {
            table[value as usize] =
                (value / 100) << 32 | (value / 10 % 10) << 40 | (value % 10) << 48;
        }
        value += 1;
    }
    table
};

/// The value of `dddddd:` after the byte `before`, if it is short. One product gathers the digits
/// in the top nine bits, and spelling that value again checks all eight bytes at once.
#[inline(always)]
pub(crate) fn short(word: u64, before: u8) -> Option<usize> {
    let digits = word ^ (ZERO << 8 | u64::from(before));
    let value = (digits.wrapping_mul(100 << 23 | 10 << 15 | 1 << 7) >> 55) as usize;
    (SHORT_DIGITS.get(value) == Some(&digits)).then_some(value)
}

/// [`short`] for a word that starts with the first digit.
#[inline(always)]
pub(crate) fn short_in_front(word: u64) -> Option<usize> {
    short(word << 8, 0)
}

/// The value of `dddddd:`.
#[inline(always)]
pub(crate) fn six_digits(word: u64) -> Option<usize> {
    let digits = word ^ ZERO;
    let clean = (digits | digits.wrapping_add(0x0606_0606_0606)) & 0x00FF_F0F0_F0F0_F0F0 == 0;
    let pairs = (digits << 16).wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF_00FF_00FF;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_FFFF_0000_FFFF;
    clean.then_some((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as usize)
}

/// The eight bytes at `at`. Firmware has no use for them: its registers are narrower.
#[inline(always)]
pub(crate) fn word_at(bytes: &[u8], at: usize) -> Option<u64> {
    let word = bytes.get(at..at.wrapping_add(8))?.first_chunk()?;
    (!crate::FIRMWARE).then_some(u64::from_le_bytes(*word))
}

/// The length at `at`, and the position after its colon.
#[inline(always)]
pub(crate) fn read(bytes: &[u8], at: usize) -> Option<(usize, usize)> {
    match word_at(bytes, at).and_then(short_in_front) {
        Some(value) => Some((value, at + FIELD)),
        None => read_any(bytes, at),
    }
}

#[inline]
pub(crate) fn read_any(bytes: &[u8], at: usize) -> Option<(usize, usize)> {
    match word_at(bytes, at).and_then(six_digits) {
        Some(value) => Some((value, at + FIELD)),
        None => read_plainly(bytes, at),
    }
}

#[cold]
fn read_plainly(bytes: &[u8], at: usize) -> Option<(usize, usize)> {
    let (rest, value) = grammar::length(after(bytes, at)).ok()?;
    Some((value, bytes.len() - rest.len()))
}

/// `dddddd:` and then `next`, for a value under [`WIDE`].
#[inline(always)]
pub(crate) fn encode(value: usize, next: u8) -> [u8; 8] {
    let value = value as u32;
    let pairs = u64::from(value / 10_000)
        | u64::from(value / 100 % 100) << 16
        | u64::from(value % 100) << 32;
    // 103 / 1024 divides by ten exactly below 179, so one product serves all three pairs.
    let tens = (pairs * 103) >> 10 & 0x000F_000F_000F;
    (ZERO | tens | (pairs - tens * 10) << 8 | u64::from(next) << 56).to_le_bytes()
}

/// [`encode`] for a value under [`SHORT`].
#[inline(always)]
pub(crate) fn encode_short(value: usize, next: u8) -> [u8; 8] {
    let digits =
        SHORT_DIGITS.get(value % SHORT).copied().certain("the table has every short value");
    (ZERO | digits >> 8 | u64::from(next) << 56).to_le_bytes()
}

/// The fast parsers, to be plugged into the grammar.
#[derive(Clone, Copy)]
pub(crate) struct Fast(pub(crate) Dialect);

impl Lexer for Fast {
    #[inline(always)]
    fn length(self, input: &[u8]) -> Parsed<'_, usize> {
        match word_at(input, 0).and_then(|word| short_in_front(word).or_else(|| six_digits(word))) {
            Some(value) => Ok((after(input, FIELD), value)),
            None => grammar::length(input),
        }
    }

    #[inline(always)]
    fn advance(self, input: &[u8], units: usize) -> Option<usize> {
        if crate::FIRMWARE {
            self.0.advance_plainly(input, units)
        } else {
            self.0.advance(input, units)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::format;

    #[test]
    fn every_six_digit_value_is_written_and_read() {
        for value in 0..WIDE {
            let word = encode(value, b'x');
            assert_eq!(word, format!("{value:06}:x").as_bytes());
            assert_eq!(read(&word, 0), Some((value, FIELD)));
            assert!(value >= SHORT || encode_short(value, b'x') == word);
            let after_colon = u64::from_le_bytes(word) << 8 | u64::from(b':');
            assert_eq!(short(after_colon, b':'), (value < SHORT).then_some(value));
        }
    }

    #[test]
    fn any_byte_in_any_place_is_judged_as_the_grammar_judges_it() {
        for (place, byte) in (0..8).flat_map(|place| (0..=255).map(move |byte| (place, byte))) {
            for mut input in [*b"000042::", *b"999999:9", *b"000000:\xFF"] {
                *input.get_mut(place).unwrap() = byte;
                let plain = read_plainly(&input, 0);
                assert_eq!(read(&input, 0), plain, "{input:?}");
                let plain = plain.filter(|&(value, end)| value < SHORT && end == FIELD);
                let after_colon = u64::from_le_bytes(input) << 8 | u64::from(b':');
                assert_eq!(short(after_colon, b':'), plain.map(|(value, _)| value));
            }
        }
    }
}
