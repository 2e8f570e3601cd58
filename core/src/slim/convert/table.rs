//! Writes hashes exactly as FitNesse does, since it compares them as text.

use super::hash::{ENTITIES, replace};
use crate::Result;
use crate::buffer::after;
use crate::text::{display_pieces, slice, tail};
use core::fmt;

/// How a hash starts. The engine recognises a hash by this, and converts its line ends to the
/// wiki's.
pub(crate) const HASH_START: &str = "<table class=\"hash_table\">";

/// The HTML elements that FitNesse leaves unescaped in a cell.
const ELEMENTS: &str = "a abbr address audio b blockquote br canvas cite code command datalist \
                        del dfn div dl em embed fieldset figure h1 h2 h3 h4 h5 h6 hgroup hr i img \
                        ins kbd label map mark meter object ol output p pre progress q s samp \
                        small span strong sub sup table time u ul var video";

/// Whether the text is `<name …>…</name>` or `<name…/>`, for a name that FitNesse knows.
fn is_whole_element(text: &[u8]) -> bool {
    let Some(inside) = text.strip_prefix(b"<").and_then(|rest| rest.strip_suffix(b">")) else {
        return false;
    };
    ELEMENTS.as_bytes().split(|&byte| byte == b' ').any(|name| {
        let is_name =
            |part: Option<&[u8]>| part.is_some_and(|part| part.eq_ignore_ascii_case(name));
        if !is_name(inside.get(..name.len())) {
            return false;
        }
        let rest = after(inside, name.len());
        let is_empty_element = rest.ends_with(b"/") && !rest.contains(&b'>');
        let content = rest.len().checked_sub(name.len()).and_then(|end| rest.split_at_checked(end));
        let is_closed = content.is_some_and(|(content, closing_name)| {
            matches!(content, [b' ' | b'>', .., b'<', b'/']) && is_name(Some(closing_name))
        });
        is_empty_element || is_closed
    })
}

/// Whether the text is `[…]`, or a symbol as a page shows one that holds it: `$name->[[…]]`.
fn is_list(text: &[u8]) -> bool {
    let shown_symbol = text.strip_prefix(b"$").and_then(|rest| {
        let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        let rest = after(rest, rest.iter().take_while(is_in_name).count());
        rest.strip_prefix(b"->[").or(rest.strip_prefix(b"<-["))?.strip_suffix(b"]")
    });
    matches!(shown_symbol.unwrap_or(text), [b'[', .., b']'])
}

/// Java trims control characters too.
fn trimmed(text: &str) -> &str {
    let is_space = |byte: &u8| *byte <= b' ';
    let text = tail(text, text.bytes().take_while(is_space).count());
    slice(text, 0, text.len() - text.bytes().rev().take_while(is_space).count())
}

pub(crate) fn put_escaped(text: &str, put: &mut dyn FnMut(&str)) {
    replace(text, ENTITIES.map(|(entity, character)| (character, entity)), put);
}

pub(crate) fn put_cell(text: &str, put: &mut dyn FnMut(&str)) {
    if is_whole_element(text.as_bytes()) || is_list(text.as_bytes()) {
        put(text);
    } else {
        put_escaped(trimmed(text), put);
    }
}

/// Hands out the next cell of a table: a key and a value in turn.
type NextCell<'a> = &'a mut dyn FnMut(&mut dyn FnMut(&str)) -> Result<()>;

pub(crate) fn spell_hash(rows: usize, put: &mut dyn FnMut(&str), cell: NextCell<'_>) -> Result<()> {
    if rows == 0 {
        put("<table class=\"hash_table\"/>");
        return Ok(());
    }
    put(HASH_START);
    for _ in 0..rows {
        put("\n\t<tr class=\"hash_row\">\n\t\t<td class=\"hash_key\">");
        cell(put)?;
        put("</td>\n\t\t<td class=\"hash_value\">");
        cell(put)?;
        put("</td>\n\t</tr>");
    }
    put("\n</table>");
    Ok(())
}

pub(crate) fn spell_query_row(
    fields: usize,
    put: &mut dyn FnMut(&str),
    cell: NextCell<'_>,
) -> Result<()> {
    put("<table>");
    for _ in 0..fields {
        put("<tr><td>");
        cell(put)?;
        put("</td><td>");
        cell(put)?;
        put("</td></tr>");
    }
    put("</table>");
    Ok(())
}

type WriteCell = fn(&str, &mut dyn FnMut(&str));

/// A [`NextCell`] over pairs of text, each of which `write` hands out.
fn cells_of(
    mut rows: impl Iterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    write: WriteCell,
) -> impl FnMut(&mut dyn FnMut(&str)) -> Result<()> {
    let mut pending_value = None;
    move |put| {
        match pending_value.take() {
            None => {
                let (key, value) = rows.next().ok_or(crate::ErrorKind::BadValue)?;
                write(key.as_ref(), put);
                pending_value = Some(value);
            }
            Some(value) => write(value.as_ref(), put),
        }
        Ok(())
    }
}

/// Displays pairs of key and value as the table that FitNesse takes for a hash.
#[derive(Clone, Copy, Debug)]
pub struct HashTable<I>(pub I);

impl<I, K, V> HashTable<I>
where
    I: IntoIterator<Item = (K, V)> + Clone,
    K: AsRef<str>,
    V: AsRef<str>,
{
    /// Hands the HTML to `put`, piece by piece. A cell is trimmed and escaped, unless it is one
    /// whole HTML element or a `[…]` list. So a hash may be a value in another.
    pub fn spell(&self, put: &mut dyn FnMut(&str)) {
        let rows = || self.0.clone().into_iter();
        // The rows were just counted, so no cell is missing.
        let _ = spell_hash(rows().count(), put, &mut cells_of(rows(), put_cell));
    }
}

impl<I, K, V> fmt::Display for HashTable<I>
where
    I: IntoIterator<Item = (K, V)> + Clone,
    K: AsRef<str>,
    V: AsRef<str>,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display_pieces(f, |put| self.spell(put))
    }
}

/// Displays the fields of a map or object as one row of a query's result.
///
/// The engine turns it into pairs. Unlike in a [`HashTable`], each value stays exactly as it is.
/// A field also answers to a column that spells it otherwise, as `first name` does `firstName`.
#[derive(Clone, Copy, Debug)]
pub struct QueryRow<I>(pub I);

impl<I, K, V> QueryRow<I>
where
    I: IntoIterator<Item = (K, V)> + Clone,
    K: AsRef<str>,
    V: AsRef<str>,
{
    /// Hands the text to `put`, piece by piece.
    pub fn spell(&self, put: &mut dyn FnMut(&str)) {
        let fields = || self.0.clone().into_iter();
        // The fields were just counted, so no cell is missing.
        let _ = spell_query_row(fields().count(), put, &mut cells_of(fields(), put_escaped));
    }
}

impl<I, K, V> fmt::Display for QueryRow<I>
where
    I: IntoIterator<Item = (K, V)> + Clone,
    K: AsRef<str>,
    V: AsRef<str>,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display_pieces(f, |put| self.spell(put))
    }
}
