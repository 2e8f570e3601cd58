//! The space in which one instruction builds its arguments and the names that it tries.
//!
//! ```text
//! | notes on objects and expressions | arguments | class | the name being tried |
//! ```
//!
//! Notes and arguments are entries: a tag, a 32-bit size, and that many bytes.

use super::args::{Entry, Tag};
use super::store::wide_number;
use super::symbols::swap_first_letter;
use super::{Handle, Outcome};
use crate::Buffer;
use crate::buffer::{Output, after, shift};
use crate::slim::{Item, NULL};
use crate::text::{encode_char, utf8};

/// The size of the number that a note starts with, and is found by.
const KEY: usize = size_of::<usize>();
/// The size of an entry's size.
const SIZE: usize = 4;

/// A range of the scratch space.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    pub(super) start: usize,
    pub(super) end: usize,
}

/// The result of an expression.
#[derive(Clone, Copy)]
pub(super) enum Evaluated {
    Null,
    Text(Span),
    Object(Handle),
}

#[derive(Clone, Debug)]
pub(super) struct Scratch<B> {
    bytes: Output<B>,
}

impl<B: Buffer> Scratch<B> {
    pub(super) const fn new(buffer: B) -> Self {
        Self { bytes: Output::new(buffer) }
    }

    pub(super) fn capacity(&self) -> usize {
        self.bytes.buffer.capacity()
    }

    pub(super) fn len(&self) -> usize {
        self.bytes.len
    }

    #[inline(always)]
    pub(super) fn truncate(&mut self, len: usize) {
        self.bytes.len = len;
    }

    /// Whether more was put in than it holds, or than an entry's size can count.
    pub(super) fn has_overflowed(&self) -> bool {
        self.bytes.len > self.bytes.buffer.room().len().min(i32::MAX as usize)
    }

    /// All that was put in from `start` on.
    pub(super) fn since(&self, start: usize) -> Span {
        Span { start, end: self.bytes.len }
    }

    pub(super) fn get(&self, span: Span) -> &[u8] {
        self.bytes.buffer.room().get(span.start..span.end).unwrap_or_default()
    }

    pub(super) fn text(&self, span: Span) -> &str {
        utf8(self.get(span)).unwrap_or_default()
    }

    pub(super) fn put(&mut self, bytes: &[u8]) {
        self.bytes.put(bytes);
    }

    pub(super) fn put_text(&mut self, text: &str) -> Span {
        let start = self.len();
        self.put(text.as_bytes());
        self.since(start)
    }

    pub(super) fn put_handle(&mut self, handle: Handle) {
        self.put(&handle.0.to_le_bytes());
    }

    /// Appends a list as `[a, b]`.
    pub(super) fn put_spelled(&mut self, list: Item<'_>) {
        list.spell(&mut |piece| self.put(piece.as_bytes()));
    }

    /// Appends a name with its first letter in the other case.
    pub(super) fn put_swapped(&mut self, name: &str) {
        if let Some((first, rest)) = swap_first_letter(name) {
            self.put(encode_char(first, &mut [0; 4]));
            self.put(rest.as_bytes());
        }
    }

    /// Appends a copy of bytes that are already here.
    pub(super) fn repeat(&mut self, span: Span) {
        let to = self.len();
        let size = span.end.saturating_sub(span.start);
        if self.bytes.claim(size).is_some() {
            shift(self.bytes.buffer.room_mut(), span.start, to, size);
        }
    }

    /// [`put_swapped`](Self::put_swapped) for a name that is already here.
    pub(super) fn repeat_swapped(&mut self, name: Span) {
        if let Some((first, rest)) = swap_first_letter(self.text(name)) {
            let rest = Span { start: name.end - rest.len(), end: name.end };
            self.put(encode_char(first, &mut [0; 4]));
            self.repeat(rest);
        }
    }

    /// Starts an entry, and gives where its bytes start.
    pub(super) fn open_entry(&mut self, tag: Tag) -> usize {
        self.put(&[tag.0, 0, 0, 0, 0]);
        self.len()
    }

    pub(super) fn close_entry(&mut self, start: usize) {
        // After an overflow the instruction fails, and a list's start may not have been kept.
        if self.bytes.written().is_ok() {
            self.bytes.patch_number(start.wrapping_sub(SIZE), self.len().wrapping_sub(start));
        }
    }

    /// Starts the entry of a list. Until it closes, its size holds where its parent starts.
    pub(super) fn open_list(&mut self, parent: usize, count: usize) -> usize {
        let start = self.open_entry(Tag::LIST);
        self.bytes.patch_number(start.wrapping_sub(SIZE), parent);
        self.bytes.put_number(count);
        start
    }

    /// Ends the entry of a list, and gives where its parent starts.
    pub(super) fn close_list(&mut self, start: usize) -> usize {
        let parent = self.bytes.number_at(start.wrapping_sub(SIZE));
        self.close_entry(start);
        parent
    }

    /// Notes how the host described an object.
    pub(super) fn put_description(&mut self, object: Handle, description: Outcome<'_>) {
        let note = self.open_entry(Tag::DESCRIPTION);
        self.put_handle(object);
        self.put_text_of(description);
        self.close_entry(note);
    }

    /// Notes what an expression came to. Each place in the batch is evaluated once, so the address
    /// of its source is its key.
    pub(super) fn put_evaluation(&mut self, source: &str, value: Outcome<'_>) {
        let note = self.open_entry(match value {
            Outcome::Object(_) => Tag::OBJECT,
            Outcome::Text(_) | Outcome::List(_) | Outcome::Exception(_) => Tag::TEXT,
            _ => Tag::NULL,
        });
        self.put(&source.as_ptr().addr().to_le_bytes());
        match value {
            Outcome::Object(handle) => self.put_handle(handle),
            Outcome::Exception(exception) => {
                let reason = exception.message.unwrap_or(exception.detail);
                for piece in ["Unable to evaluate: ", source, "; ", reason] {
                    self.put_text(piece);
                }
            }
            _ => self.put_text_of(value),
        }
        self.close_entry(note);
    }

    /// The same for a text that `spell` hands out.
    pub(super) fn put_evaluated_text(
        &mut self,
        source: &str,
        spell: impl FnOnce(&mut dyn FnMut(&str)),
    ) {
        let note = self.open_entry(Tag::TEXT);
        self.put(&source.as_ptr().addr().to_le_bytes());
        spell(&mut |piece| self.put(piece.as_bytes()));
        self.close_entry(note);
    }

    fn put_text_of(&mut self, outcome: Outcome<'_>) {
        match outcome {
            Outcome::Text(text) => self.put(text.as_bytes()),
            Outcome::List(list) => self.put_spelled(list.as_item()),
            _ => self.put(NULL.as_bytes()),
        }
    }

    /// The text of an object, among the notes that end at `notes`.
    pub(super) fn description(&self, object: Handle, notes: usize) -> Option<Span> {
        self.note(Tag::DESCRIPTION, object.0, notes)
    }

    /// The value of an expression, among the notes that end at `notes`.
    pub(super) fn evaluation(&self, source: &str, notes: usize) -> Evaluated {
        let key = source.as_ptr().addr();
        match self.note(Tag::OBJECT, key, notes) {
            Some(handle) => Evaluated::Object(Handle(wide_number(self.get(handle)))),
            None => self.note(Tag::TEXT, key, notes).map_or(Evaluated::Null, Evaluated::Text),
        }
    }

    /// What follows the key in the note with this tag and key.
    fn note(&self, tag: Tag, key: usize, notes: usize) -> Option<Span> {
        let mut entries = self.bytes.buffer.room().get(..notes)?;
        loop {
            let entry = Entry::split_off(&mut entries)?;
            if entry.tag == tag && wide_number(entry.bytes) == key {
                let end = notes - entries.len();
                return Some(Span { start: end - after(entry.bytes, KEY).len(), end });
            }
        }
    }
}
