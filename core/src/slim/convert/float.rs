//! Floating-point numbers in Java's spelling.
//!
//! The spelling is kept apart from the arithmetic, which a JavaScript host brings itself.

use crate::{ErrorKind, Result};
use core::fmt::{self, Write};

/// A decimal number, `NaN` or `Infinity`, with an optional sign and Java's optional `d` or `f`.
/// Blank text is 0.
pub fn parse_float(text: &str) -> Result<f64> {
    float_literal(text).and_then(|literal| literal.parse().ok()).ok_or(ErrorKind::BadValue.into())
}

/// The part of `text` to pass to a language's own float parser. It is refused if that parser might
/// accept something that Java does not.
pub fn float_literal(text: &str) -> Option<&str> {
    if super::is_blank(text) {
        return Some("0");
    }
    let text = text.trim_ascii();
    let is_sign = |byte: Option<&u8>| matches!(byte, Some(b'+' | b'-'));
    let bytes = text.as_bytes();
    match crate::buffer::after(bytes, is_sign(bytes.first()).into()) {
        b"NaN" | b"Infinity" => Some(text),
        [b'0'..=b'9' | b'.', ..] => {
            let suffixed = matches!(bytes.last(), Some(b'd' | b'D' | b'f' | b'F'));
            text.get(..text.len() - usize::from(suffixed))
                .filter(|number| number.bytes().all(|byte| b"0123456789.eE+-".contains(&byte)))
        }
        _ => None,
    }
}

/// Displays an `f64` or `f32` as Java does: `2.0`, `0.001`, `1.0E7`, `Infinity`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Float<T = f64>(pub T);

impl<T: Copy + Into<f64> + fmt::LowerExp> fmt::Display for Float<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shortest = heapless::String::<32>::new();
        write!(shortest, "{:e}", self.0)?;
        lay_out_float(&shortest, f)
    }
}

/// Writes a number that is given with its fewest digits and an exponent, such as `-1.5e3`, as Java
/// does.
pub fn lay_out_float(shortest: &str, out: &mut dyn Write) -> fmt::Result {
    out.write_str(if shortest.starts_with('-') { "-" } else { "" })?;
    let Some(mark) = shortest.bytes().position(|byte| byte == b'e') else {
        return out.write_str(if shortest == "NaN" { shortest } else { "Infinity" });
    };
    let exponent =
        super::parse_integer(crate::text::tail(shortest, mark + 1)).map_err(|_| fmt::Error)?;
    let mut digits = shortest.bytes().take(mark).filter(u8::is_ascii_digit).peekable();
    let point = if (-3..7).contains(&exponent) { exponent } else { 0 };
    let mut place = point.max(0);
    while place >= -1 || digits.peek().is_some() {
        out.write_str(if place == -1 { "." } else { "" })?;
        out.write_char(digits.next_if(|_| place <= point).unwrap_or(b'0').into())?;
        place -= 1;
    }
    if point == exponent { Ok(()) } else { write!(out, "E{exponent}") }
}
