//! Between Slim's text and typed values, as FitNesse's Java server converts.
//!
//! [Blank](is_blank) text is null for every type but text: check for it first where null is allowed.

mod date;
mod float;
mod hash;

pub use crate::text::spell_integer;
pub use date::Date;
pub use float::{Float, parse_float};
#[cfg(feature = "internals")]
#[doc(hidden)]
pub use float::{float_literal, lay_out_float};
pub use hash::{Cell, HashRows, HashTable, parse_hash};

use crate::text::{find_byte, slice, tail};
use crate::{ErrorKind, Result};

/// Whether the text is empty or all white space.
pub fn is_blank(text: &str) -> bool {
    if cfg!(target_os = "none") {
        text.bytes().all(|byte| byte.is_ascii_whitespace())
    } else {
        text.chars().all(char::is_whitespace)
    }
}

/// Decimal digits with an optional sign.
#[inline]
pub fn parse_integer(text: &str) -> Result<i64> {
    text.parse().map_err(|_| ErrorKind::BadValue.into())
}

/// `true` and `yes` in any letter case are true; all other text is false.
pub fn parse_bool(text: &str) -> bool {
    text.eq_ignore_ascii_case("true") || text.eq_ignore_ascii_case("yes")
}

/// The items of a list written as `[a, b]`. The brackets may be left out.
///
/// ```
/// let items: Vec<_> = slimwire_core::slim::convert::parse_list("[a, b c]").collect();
/// assert_eq!(items, ["a", "b c"]);
/// ```
pub fn parse_list(text: &str) -> ListItems<'_> {
    let text = text.strip_prefix('[').unwrap_or(text);
    let text = text.strip_suffix(']').unwrap_or(text);
    // As in Java, commas at the very end add no items.
    let kept =
        slice(text, 0, text.len() - text.bytes().rev().take_while(|&byte| byte == b',').count());
    ListItems { rest: (!is_blank(text) && !kept.is_empty()).then_some(kept) }
}

/// See [`parse_list`].
#[derive(Clone, Copy, Debug)]
pub struct ListItems<'a> {
    rest: Option<&'a str>,
}

impl<'a> Iterator for ListItems<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let rest = self.rest?;
        let comma = find_byte(b',', rest.as_bytes());
        self.rest = comma.map(|at| tail(rest, at + 1));
        Some(slice(rest, 0, comma.unwrap_or(rest.len())).trim_ascii())
    }
}
