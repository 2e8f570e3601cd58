//! Numbers as text, without `core::fmt`, which is too large for firmware.

use crate::buffer::after;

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
            *slot = b'0' + (value % 10) as u8;
            value /= 10;
            digits.start -= 1;
        }
        digits
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        after(&self.space, self.start)
    }
}
