//! Numbers as text, without `core::fmt`, which is too large for firmware.

use crate::buffer::after;
use crate::invariant::Certain;

/// `value / 10`. The smallest processors cannot divide, and the routine for it is larger than this.
fn tenth(value: usize) -> usize {
    if crate::FIRMWARE { tenth_by_bits(value) } else { value / 10 }
}

fn tenth_by_bits(value: usize) -> usize {
    let step = |(quotient, rest): (usize, usize), bit| match rest << 1 | value >> bit & 1 {
        rest @ 10.. => (quotient << 1 | 1, rest - 10),
        rest => (quotient << 1, rest),
    };
    (0..usize::BITS).rev().fold((0, 0), step).0
}

/// The digits of a number.
pub(crate) struct Digits {
    space: [u8; 20],
    start: usize,
}

impl Digits {
    /// Decimal digits, padded with zeros to `width`.
    pub(crate) fn new(mut value: usize, width: usize) -> Self {
        let mut digits = Self { space: [b'0'; 20], start: 20 };
        for (place, slot) in digits.space.iter_mut().rev().enumerate() {
            if value == 0 && place >= width {
                break;
            }
            let tens = tenth(value);
            *slot = b'0' + (value - tens * 10) as u8;
            value = tens;
            digits.start -= 1;
        }
        digits
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        after(&self.space, self.start)
    }
}

/// Hands the decimal digits of `value` to `put`, piece by piece.
pub fn spell_integer(value: i64, put: &mut dyn FnMut(&str)) {
    put(if value < 0 { "-" } else { "" });
    // In three parts, since each must fit a 32-bit `usize`.
    const BILLION: u64 = 1_000_000_000;
    let size = value.unsigned_abs();
    let mut width = 0;
    for (part, least) in [(size / BILLION / BILLION, 0), (size / BILLION, 0), (size, 1)] {
        let part = (part % BILLION) as usize;
        put(super::utf8(Digits::new(part, width.max(least)).as_bytes()).certain("digits are ASCII"));
        width = if part > 0 { 9 } else { width };
    }
}

#[cfg(test)]
#[test]
fn numbers_are_spelled_as_rust_spells_them() {
    let around_powers = (0..19).flat_map(|power| [-1, 0, 1].map(|step| 10_i64.pow(power) + step));
    for value in around_powers.flat_map(|value| [value, -value]).chain([i64::MIN, i64::MAX]) {
        let mut text = std::string::String::new();
        spell_integer(value, &mut |piece| text.push_str(piece));
        assert_eq!(text, std::format!("{value}"));
        assert_eq!(tenth_by_bits(value as usize), value as usize / 10);
    }
}
