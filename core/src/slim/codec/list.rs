//! The lazy view of a list: it borrows the payload and needs no storage.

use super::length::{self, Fast};
use crate::buffer::after;
use crate::invariant::Certain;
use crate::parse::Mismatch;
use crate::slim::grammar::{self, Lexer};
use crate::text::{Checked, display_pieces, tail};
use crate::{Dialect, Error, ErrorKind, Result};
use core::fmt;

/// A list whose own lengths have been checked. Its items are looked into only when asked.
///
/// ```
/// use slimwire_core::{Dialect, slim::List};
///
/// let list = List::parse("[000002:000002:😀:000009:[000000:]:]".as_bytes(), Dialect::Utf16)?;
/// assert_eq!(list.get(0).unwrap().text(), "😀");
/// assert!(list.get(1).unwrap().as_list().is_some());
/// assert_eq!(list.to_string(), "[😀, []]");
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct List<'a> {
    text: &'a str,
    count: usize,
    /// [`Dialect::Bytes`] whenever the text is known to be ASCII, where all dialects agree.
    dialect: Dialect,
}

impl<'a> List<'a> {
    /// Checks that `payload` is UTF-8 and, as a whole, one list.
    pub fn parse(payload: &'a [u8], dialect: Dialect) -> Result<Self> {
        let checked = Checked::new(payload)?;
        let ascii = checked.ascii == payload.len();
        Self::from_text(checked.text, if ascii { Dialect::Bytes } else { dialect })
    }

    pub(crate) fn from_text(text: &'a str, dialect: Dialect) -> Result<Self> {
        let bytes = text.as_bytes();
        match grammar::list_with(Fast(dialect), bytes, |_| {}) {
            Ok(([], count)) => Ok(Self { text, count, dialect }),
            Ok((rest, _)) => Err(Error::new(ErrorKind::TrailingText, bytes.len() - rest.len())),
            Err(failure) => Err(Mismatch::locate(failure, bytes)),
        }
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether it has no items.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The list as it stands on the wire.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The items in order.
    #[inline]
    pub fn iter(&self) -> Items<'a> {
        Items::unchecked(self.as_item()).certain("a list was checked when it was made")
    }

    /// One item, found by passing over those before it.
    pub fn get(&self, index: usize) -> Option<Item<'a>> {
        self.iter().nth(index)
    }

    /// The list as an item.
    pub fn as_item(&self) -> Item<'a> {
        Item { text: self.text, dialect: self.dialect }
    }
}

impl<'a> IntoIterator for List<'a> {
    type Item = Item<'a>;
    type IntoIter = Items<'a>;

    fn into_iter(self) -> Items<'a> {
        self.iter()
    }
}

/// The form that people and text arguments get: `[a, [b, c]]`.
impl fmt::Display for List<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_item().fmt(f)
    }
}

/// One item of a list. It is always text, and may be a list too.
#[derive(Clone, Copy, Debug, Default)]
pub struct Item<'a> {
    pub(crate) text: &'a str,
    pub(crate) dialect: Dialect,
}

impl<'a> Item<'a> {
    /// The item as it stands on the wire.
    #[inline(always)]
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The item as a list, if the whole of it is a well-formed one.
    #[inline]
    pub fn as_list(&self) -> Option<List<'a>> {
        if self.text.as_bytes().first() != Some(&b'[') {
            return None;
        }
        List::from_text(self.text, self.dialect).ok()
    }

    /// Goes through the item and all that is nested in it, without a stack or recursion.
    /// Lists more than `depth` deep are given as text.
    pub fn walk(&self, depth: usize) -> Walk<'a> {
        Walk { first: Some(*self), rest: "", dialect: self.dialect, open: 0, depth }
    }

    /// Hands the `[a, b]` form to `put`, piece by piece.
    pub(crate) fn spell(&self, put: &mut dyn FnMut(&str)) {
        spell(self.walk(crate::Limits::DEFAULT.depth), put);
    }
}

impl fmt::Display for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display_pieces(f, |put| self.spell(put))
    }
}

pub(crate) fn spell<'a>(events: impl Iterator<Item = Event<'a>>, put: &mut dyn FnMut(&str)) {
    let mut follows = false;
    for event in events {
        if follows && event != Event::Close {
            put(", ");
        }
        follows = !matches!(event, Event::Open(_));
        put(match event {
            Event::Open(_) => "[",
            Event::Text(text) => text,
            Event::Close => "]",
        });
    }
}

/// Splits off the item at the start of `text`.
#[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
fn split_item(text: &str, dialect: Dialect) -> Option<(Item<'_>, &str)> {
    let bytes = text.as_bytes();
    let (units, start) = length::read(bytes, 0)?;
    let size = Fast(dialect).advance(after(bytes, start), units)?;
    let end = start + size;
    if bytes.get(end) != Some(&b':') {
        return None;
    }
    let dialect = if size == units { Dialect::Bytes } else { dialect };
    Some((Item { text: text.get(start..end)?, dialect }, text.get(end + 1..)?))
}

/// The items of a [`List`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Items<'a> {
    pub(crate) rest: &'a str,
    pub(crate) count: usize,
    pub(crate) dialect: Dialect,
}

impl<'a> Items<'a> {
    /// Starts on what may be a list. If it is none, the items stop early or [end
    /// badly](Self::ended_well).
    #[inline(always)]
    pub(crate) fn unchecked(item: Item<'a>) -> Option<Self> {
        let bytes = item.text.as_bytes();
        let (count, start) = length::read(bytes, 1).filter(|_| bytes.first() == Some(&b'['))?;
        Some(Self { rest: tail(item.text, start), count, dialect: item.dialect })
    }

    /// Whether the remaining items and the closing bracket are in order.
    #[inline(always)]
    pub(crate) fn ended_well(mut self) -> bool {
        while self.next().is_some() {}
        self.count == 0 && self.rest == "]"
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = Item<'a>;

    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    fn next(&mut self) -> Option<Item<'a>> {
        let count = self.count.checked_sub(1)?;
        let (item, rest) = split_item(self.rest, self.dialect)?;
        self.rest = rest;
        self.count = count;
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.count, Some(self.count))
    }
}

impl ExactSizeIterator for Items<'_> {}

/// A step of a [`Walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'a> {
    /// A list with this many items starts.
    Open(usize),
    /// An item that is not a list.
    Text(&'a str),
    /// The innermost open list ends.
    Close,
}

/// See [`Item::walk`].
#[derive(Clone, Debug)]
pub struct Walk<'a> {
    first: Option<Item<'a>>,
    /// From the next item or bracket to the end of the outermost list.
    rest: &'a str,
    dialect: Dialect,
    open: usize,
    depth: usize,
}

impl<'a> Iterator for Walk<'a> {
    type Item = Event<'a>;

    fn next(&mut self) -> Option<Event<'a>> {
        // A list is entered only once it is known to be whole, so a bracket here can only end it.
        let (item, from_item, following) = match self.first.take() {
            Some(item) => (item, item.text, ""),
            None if self.open == 0 => return None,
            None if self.rest.as_bytes().first() == Some(&b']') => {
                self.open -= 1;
                // The outermost list has no colon after its bracket.
                self.rest = tail(self.rest, "]:".len().min(self.rest.len()));
                return Some(Event::Close);
            }
            None => {
                let (item, following) = split_item(self.rest, self.dialect)?;
                let start = self.rest.len() - following.len() - 1 - item.text.len();
                (item, tail(self.rest, start), following)
            }
        };
        let Some(list) = (self.open < self.depth).then(|| item.as_list()).flatten() else {
            self.rest = following;
            return Some(Event::Text(item.text));
        };
        self.rest = tail(from_item, item.text.len() - list.iter().rest.len());
        self.open += 1;
        Some(Event::Open(list.len()))
    }
}
