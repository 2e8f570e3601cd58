//! Reading hashes, which travel as HTML tables of two-cell rows.

use crate::buffer::after;
use crate::text::display_pieces;
use crate::text::{find_byte, slice, tail};
use core::fmt;

/// The entities that FitNesse writes and reads in a hash.
pub(super) const ENTITIES: [(&str, &str); 3] = [("&amp;", "&"), ("&lt;", "<"), ("&gt;", ">")];

/// The rows of the one table in `text`. Text without exactly one table has none.
/// If a key comes twice, the later row counts.
///
/// ```
/// let html = "<table><tr><td>size</td><td>a &lt; b</td></tr></table>";
/// let (key, value) = slimwire_core::slim::convert::parse_hash(html).next().unwrap();
/// assert_eq!((key.to_string(), value.to_string()), ("size".into(), "a < b".into()));
/// ```
pub fn parse_hash(text: &str) -> HashRows<'_> {
    let only = element("table", text).filter(|(_, rest)| element("table", rest).is_none());
    HashRows { rest: only.map_or("", |(rows, _)| rows) }
}

/// Whether the whole of `text` is one table, as a hash is.
pub fn is_hash(text: &str) -> bool {
    let text = text.trim_ascii();
    let starts_so =
        text.get(.."<table".len()).is_some_and(|tag| tag.eq_ignore_ascii_case("<table"));
    starts_so && element("table", text).is_some_and(|(_, rest)| rest.is_empty())
}

/// See [`parse_hash`].
#[derive(Clone, Copy, Debug)]
pub struct HashRows<'a> {
    rest: &'a str,
}

impl<'a> Iterator for HashRows<'a> {
    type Item = (Cell<'a>, Cell<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let row;
            (row, self.rest) = element("tr", self.rest)?;
            if let Some((key, rest)) = element("td", row)
                && let Some((value, rest)) = element("td", rest)
                && element("td", rest).is_none()
            {
                return Some((Cell(key), Cell(value)));
            }
        }
    }
}

/// The content of the first element called `name`, and what follows it. Nested tables stay whole.
fn element<'a>(name: &str, html: &'a str) -> Option<(&'a str, &'a str)> {
    let bytes = html.as_bytes();
    let mut at = 0;
    let mut start = None;
    let mut tables = 0_usize;
    while let Some(open) = find_byte(b'<', after(bytes, at)).map(|open| at + open) {
        let closing = bytes.get(open + 1) == Some(&b'/');
        let tag = after(bytes, open + 1 + usize::from(closing));
        let tag = tag
            .get(..tag.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count())
            .unwrap_or_default();
        let wanted = tag.eq_ignore_ascii_case(name.as_bytes());
        let table = tag.eq_ignore_ascii_case(b"table");
        at = open + 1;
        if !wanted && !table {
            continue;
        }
        at = tag_end(bytes, at);
        match start {
            None if wanted && !closing => start = Some(at),
            // HTML lets the next row or cell end the one before it.
            Some(start) if wanted && tables == 0 && (closing || !table) => {
                return Some((
                    slice(html, start, open),
                    tail(html, if closing { at } else { open }),
                ));
            }
            Some(_) if table => {
                tables = if closing { tables.saturating_sub(1) } else { tables + 1 }
            }
            _ => {}
        }
    }
    start.map(|start| (tail(html, start), ""))
}

/// The offset after the `>` that ends a tag. A `>` inside quotes does not count.
fn tag_end(bytes: &[u8], from: usize) -> usize {
    let mut quote = None;
    let end = after(bytes, from).iter().position(|&byte| {
        match quote {
            Some(open) if open == byte => quote = None,
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            _ => {}
        }
        quote.is_none() && byte == b'>'
    });
    end.map_or(bytes.len(), |end| from + end + 1)
}

/// A key or value of a hash. `Display` gives its text, with entities decoded.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a>(pub(crate) &'a str);

impl Cell<'_> {
    /// Hands the text to `put`, piece by piece.
    pub fn spell(&self, put: &mut dyn FnMut(&str)) {
        replace(self.0, ENTITIES, put);
    }
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display_pieces(f, |put| self.spell(put))
    }
}

pub(super) fn replace(text: &str, pairs: [(&str, &str); 3], put: &mut dyn FnMut(&str)) {
    let mut start = 0;
    let mut at = 0;
    while at < text.len() {
        match pairs.iter().find(|(from, _)| after(text.as_bytes(), at).starts_with(from.as_bytes()))
        {
            Some((from, to)) => {
                put(slice(text, start, at));
                put(to);
                at += from.len();
                start = at;
            }
            None => at += 1,
        }
    }
    put(tail(text, start));
}
