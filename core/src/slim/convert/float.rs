//! Floating-point numbers in Java's spelling.

use crate::{ErrorKind, Result};
use core::fmt::{self, Write};

/// A decimal number, `NaN` or `Infinity`, with an optional sign and Java's optional `d` or `f`.
pub fn parse_float(text: &str) -> Result<f64> {
    let text = text.trim_ascii();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let number = match unsigned.as_bytes() {
        b"NaN" | b"Infinity" => text,
        [b'0'..=b'9' | b'.', ..] => text.strip_suffix(['d', 'D', 'f', 'F']).unwrap_or(text),
        _ => "",
    };
    number.parse().map_err(|_| ErrorKind::BadValue.into())
}

/// Displays an `f64` or `f32` as Java does: `2.0`, `0.001`, `1.0E7`, `Infinity`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Float<T = f64>(pub T);

impl<T: Copy + Into<f64> + fmt::LowerExp> fmt::Display for Float<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value: f64 = self.0.into();
        if value.is_nan() {
            return f.write_str("NaN");
        }
        f.write_str(if value.is_sign_negative() { "-" } else { "" })?;
        let mut shortest = heapless::String::<32>::new();
        write!(shortest, "{:e}", self.0)?;
        let Some((digits, exponent)) = shortest.split_once('e') else {
            return f.write_str("Infinity");
        };
        let exponent: i32 = exponent.parse().map_err(|_| fmt::Error)?;
        let mut digits = digits.chars().filter(char::is_ascii_digit).peekable();
        let point = if (-3..7).contains(&exponent) { exponent } else { 0 };
        let mut place = point.max(0);
        while place >= -1 || digits.peek().is_some() {
            f.write_str(if place == -1 { "." } else { "" })?;
            f.write_char(digits.next_if(|_| place <= point).unwrap_or('0'))?;
            place -= 1;
        }
        if point == exponent { Ok(()) } else { write!(f, "E{exponent}") }
    }
}
