//! Replacing `$name` in arguments and class names.

use super::Handle;
use super::args::{TAG_LIST, TAG_NULL, TAG_OBJECT, TAG_TEXT, TAG_WIRE, split_entry};
use super::store::wide_number;
use super::tables::{Stored, Tables};
use crate::buffer::{Output, after};
use crate::slim::{Event, Item, Items};
use crate::text::{find_byte, slice, tail, utf8};
use crate::{Buffer, Dialect, Limits};

const HANDLE: usize = size_of::<usize>();

/// The size of the symbol name that `text` starts with, looking at `most` bytes or so.
fn name_size(text: &str, most: usize) -> usize {
    // Firmware has no room for Unicode's tables, so there all that is not ASCII counts as a letter.
    let is_letter = |c: char| {
        if cfg!(target_os = "none") {
            c.is_ascii_alphabetic() || !c.is_ascii()
        } else {
            c.is_alphabetic()
        }
    };
    let belongs = |at: usize, c: char| is_letter(c) || (at > 0 && (c.is_ascii_digit() || c == '_'));
    text.char_indices()
        .find(|&(at, c)| at >= most || !belongs(at, c))
        .map_or(text.len(), |(at, _)| at)
}

/// Whether the text is only `$name=`, the cell in which FitNesse assigns a symbol.
fn is_assignment(text: &str) -> bool {
    let name = text.trim_ascii().strip_prefix('$').and_then(|rest| rest.strip_suffix('='));
    name.map(str::trim_ascii_end)
        .is_some_and(|name| !name.is_empty() && name_size(name, usize::MAX) == name.len())
}

impl<B: Buffer> Tables<B> {
    /// The value of the symbol that is the whole of `text`.
    pub(super) fn whole_symbol(&self, text: &str) -> Option<Stored<'_>> {
        self.symbol(text.strip_prefix('$')?)
    }

    /// The first reference in `text` to a symbol that is not null: its start, its end and the value.
    fn next_reference(&self, text: &str) -> Option<(usize, usize, Stored<'_>)> {
        let mut at = 0;
        loop {
            let dollar = at + find_byte(b'$', after(text.as_bytes(), at))?;
            at = dollar + 1;
            let rest = tail(text, at);
            for size in (1..=name_size(rest, self.longest_symbol)).rev() {
                match rest.get(..size).and_then(|name| self.symbol(name)) {
                    None | Some(Stored::Null) => {}
                    Some(value) => return Some((dollar, at + size, value)),
                }
            }
        }
    }
}

/// Finds the objects that an instruction refers to, whose text the host must give first.
#[derive(Clone, Debug)]
pub(super) struct ObjectFinder<'a> {
    text: &'a str,
    walk: crate::slim::Walk<'a>,
    args: Items<'a>,
}

impl<'a> ObjectFinder<'a> {
    pub(super) fn new(class: &'a str, args: Items<'a>) -> Self {
        Self { text: class, walk: Item::default().walk(0), args }
    }

    pub(super) fn next(&mut self, tables: &Tables<impl Buffer>) -> Option<Handle> {
        loop {
            while let Some((_, end, value)) = tables.next_reference(self.text) {
                self.text = tail(self.text, end);
                if let Stored::Object(handle) = value {
                    return Some(handle);
                }
            }
            self.text = "";
            match self.walk.next() {
                Some(Event::Text(text)) => match tables.whole_symbol(text) {
                    Some(Stored::Object(handle)) => return Some(handle),
                    None if !is_assignment(text) => self.text = text,
                    _ => {}
                },
                Some(_) => {}
                None => self.walk = self.args.next()?.walk(Limits::DEFAULT.depth),
            }
        }
    }
}

/// The engine's scratch space: the text of objects, then built arguments, then names.
impl<B: Buffer> Output<B> {
    fn open_entry(&mut self, tag: u8, link: usize) -> usize {
        self.put(&[tag]);
        self.put_number(link);
        self.len
    }

    fn close_entry(&mut self, start: usize) {
        self.patch_number(start.wrapping_sub(4), self.len.wrapping_sub(start));
    }

    pub(super) fn put_description(&mut self, handle: Handle, text: &str) {
        let start = self.open_entry(TAG_OBJECT, 0);
        self.put(&handle.0.to_le_bytes());
        self.put(text.as_bytes());
        self.close_entry(start);
    }

    /// Where the text of an object lies among the first `end` bytes.
    pub(super) fn description(&self, handle: Handle, end: usize) -> Option<(usize, usize)> {
        let mut entries = self.buffer.room().get(..end)?;
        loop {
            let (_, bytes, rest) = split_entry(entries)?;
            if wide_number(bytes) == handle.0 {
                let size = bytes.len().saturating_sub(HANDLE);
                return Some((end - rest.len() - size, size));
            }
            entries = rest;
        }
    }

    /// Appends a copy of bytes that are already here.
    pub(super) fn repeat(&mut self, (start, size): (usize, usize)) {
        let to = self.len;
        if self.claim(size).is_some() {
            crate::buffer::shift(self.buffer.room_mut(), start, to, size);
        }
    }

    /// Appends `text` with its symbols replaced. Objects were described in the first `described` bytes.
    pub(super) fn put_replaced(
        &mut self,
        mut text: &str,
        tables: &Tables<impl Buffer>,
        described: usize,
    ) {
        if is_assignment(text) {
            return;
        }
        while let Some((start, end, value)) = tables.next_reference(text) {
            self.put(slice(text, 0, start).as_bytes());
            match value {
                Stored::Text(value) => self.put(value),
                Stored::List(wire) => {
                    let list =
                        Item { text: utf8(wire).unwrap_or_default(), dialect: Dialect::Utf16 };
                    list.spell(&mut |piece| self.put(piece.as_bytes()));
                }
                Stored::Object(handle) => {
                    self.repeat(self.description(handle, described).unwrap_or_default())
                }
                Stored::Null => {}
            }
            text = tail(text, end);
        }
        self.put(text.as_bytes());
    }

    /// Appends an entry for each argument, with symbols replaced at every depth.
    pub(super) fn put_args(
        &mut self,
        args: Items<'_>,
        tables: &Tables<impl Buffer>,
        described: usize,
    ) {
        // Until a list closes, its size holds where its parent starts.
        let mut open = 0;
        for arg in args {
            for event in arg.walk(Limits::DEFAULT.depth) {
                match event {
                    Event::Open(count) => {
                        open = self.open_entry(TAG_LIST, open);
                        self.put_number(count);
                    }
                    Event::Text(text) => self.put_leaf(text, tables, described),
                    Event::Close => {
                        let parent = self.number_at(open.wrapping_sub(4));
                        self.close_entry(open);
                        open = parent;
                    }
                }
            }
        }
    }

    fn put_leaf(&mut self, text: &str, tables: &Tables<impl Buffer>, described: usize) {
        let value = tables.whole_symbol(text);
        let tag = match value {
            Some(Stored::Null) => TAG_NULL,
            Some(Stored::List(_)) => TAG_WIRE,
            Some(Stored::Object(_)) => TAG_OBJECT,
            Some(Stored::Text(_)) | None => TAG_TEXT,
        };
        let start = self.open_entry(tag, 0);
        match value {
            Some(Stored::Null) => {}
            Some(Stored::Text(bytes) | Stored::List(bytes)) => self.put(bytes),
            Some(Stored::Object(handle)) => {
                self.put(&handle.0.to_le_bytes());
                self.repeat(self.description(handle, described).unwrap_or_default());
            }
            None => self.put_replaced(text, tables, described),
        }
        self.close_entry(start);
    }
}

/// A name's first letter in the other case, and the rest of the name.
pub(super) fn swap_first_letter(name: &str) -> Option<(char, &str)> {
    let mut rest = name.chars();
    let first = rest.next()?;
    let swapped = if first.is_ascii_alphabetic() {
        char::from(first as u8 ^ 0x20)
    } else if cfg!(target_os = "none") {
        // Unicode's case tables would be a third of the firmware.
        return None;
    } else {
        let (mut upper, mut lower) = (first.to_uppercase(), first.to_lowercase());
        let other: &mut dyn Iterator<Item = char> =
            if first.is_lowercase() { &mut upper } else { &mut lower };
        other.next().filter(|&letter| letter != first && other.next().is_none())?
    };
    Some((swapped, rest.as_str()))
}
