//! Between Slim's text and typed values, as FitNesse's Java server converts.
//!
//! [Blank](is_blank) text is 0 for a plain number. Where null is allowed it is null for every type
//! but text, so check for it first.

mod date;
mod float;
mod hash;
pub(crate) mod table;

pub use crate::text::spell_integer;
pub use date::Date;
#[cfg(not(feature = "internals"))]
pub(crate) use float::float_literal;
pub use float::{Float, parse_float};
#[cfg(feature = "internals")]
#[doc(hidden)]
pub use float::{float_literal, lay_out_float};
pub use hash::{Cell, HashRows, is_hash, parse_hash};
pub(crate) use table::HASH_START;
pub use table::{HashTable, QueryRow};

use crate::text::{find_byte, slice, tail};
use crate::{ErrorKind, Result};

/// Whether the text is empty or all white space.
pub fn is_blank(text: &str) -> bool {
    if crate::FIRMWARE {
        text.bytes().all(|byte| byte.is_ascii_whitespace())
    } else {
        text.chars().all(char::is_whitespace)
    }
}

/// Decimal digits with an optional sign. Blank text is 0.
#[inline]
pub fn parse_integer(text: &str) -> Result<i64> {
    text.parse().or_else(|_| if is_blank(text) { Ok(0) } else { Err(ErrorKind::BadValue.into()) })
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
    ListItems { rest: (!is_blank(text) && !kept.is_empty()).then_some(kept), nests: false }
}

/// [`parse_list`] for a list of lists: a comma inside inner brackets does not end an item.
///
/// ```
/// let items: Vec<_> = slimwire_core::slim::convert::parse_nested_list("[[1, 2], [3]]").collect();
/// assert_eq!(items, ["[1, 2]", "[3]"]);
/// ```
pub fn parse_nested_list(text: &str) -> ListItems<'_> {
    // In `[1, 2], [3]`, the first and the last bracket do not belong together.
    let is_bare = find_byte(b'[', text.as_bytes()).is_some() && outer_comma(text).is_some();
    let items =
        if is_bare { ListItems { rest: Some(text), nests: true } } else { parse_list(text) };
    ListItems { nests: true, ..items }
}

/// The first comma that is inside no brackets.
fn outer_comma(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    text.bytes().position(|byte| {
        match byte {
            b'[' => depth += 1,
            b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        byte == b',' && depth == 0
    })
}

/// See [`parse_list`].
#[derive(Clone, Copy, Debug)]
pub struct ListItems<'a> {
    rest: Option<&'a str>,
    nests: bool,
}

impl<'a> Iterator for ListItems<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let rest = self.rest?;
        let comma = if self.nests { outer_comma(rest) } else { find_byte(b',', rest.as_bytes()) };
        self.rest = comma.map(|at| tail(rest, at + 1));
        Some(slice(rest, 0, comma.unwrap_or(rest.len())).trim_ascii())
    }
}
