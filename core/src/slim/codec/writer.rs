//! Writing frames in one pass.

use super::length::{self, FIELD, SHORT, WIDE};
use crate::buffer::{Output, after, copy};
use crate::invariant::Certain;
use crate::slim::grammar::{GREETING_PREFIX, MIN_DIGITS};
use crate::slim::{Event, Item, List, Version};
use crate::text::{self, Digits};
use crate::{Buffer, Dialect, Error, ErrorKind, Limits, Result};
use core::fmt;

/// An open list or text, to be handed back to the writer that opened it.
#[derive(Debug)]
#[must_use = "a list is not finished until it is closed"]
pub struct Mark {
    start: usize,
    surplus: usize,
    count: usize,
    depth: usize,
}

/// Writes frames into a buffer. The outermost list is a frame; lists in it are items.
///
/// No call fails. When the buffer is full the writer goes on counting, and
/// [`finish`](Self::finish) says how much was needed.
///
/// ```
/// use slimwire_core::slim::Writer;
///
/// let mut writer = Writer::new([0; 64]);
/// writer.list(|list| list.text("😀"));
/// assert_eq!(writer.finish()?, "000021:[000001:000002:😀:]".as_bytes());
///
/// let mut counter = Writer::counting();
/// counter.list(|list| list.text("😀"));
/// assert_eq!(counter.len(), 28);
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Writer<B> {
    pub(crate) out: Output<B>,
    dialect: Dialect,
    /// Bytes minus units of all that was written.
    surplus: usize,
    /// Items so far in the innermost open list.
    count: usize,
    depth: usize,
    misused: bool,
}

impl Writer<[u8; 0]> {
    /// A writer that only [counts](Self::len).
    pub const fn counting() -> Self {
        Self::new([])
    }
}

impl<B: Buffer> Writer<B> {
    /// A writer of FitNesse's dialect.
    pub const fn new(buffer: B) -> Self {
        Self {
            out: Output::new(buffer),
            dialect: Dialect::Utf16,
            surplus: 0,
            count: 0,
            depth: 0,
            misused: false,
        }
    }

    /// Counts inner lengths in another dialect.
    #[must_use]
    pub fn with_dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = dialect;
        self
    }

    /// The bytes written so far, or that would have been.
    pub fn len(&self) -> usize {
        self.out.len
    }

    /// Whether nothing was written.
    pub fn is_empty(&self) -> bool {
        self.out.len == 0
    }

    /// Forgets what was written and keeps the buffer.
    pub fn clear(&mut self) {
        self.rewind(&Mark { start: 0, surplus: 0, count: 0, depth: 0 });
        self.misused = false;
    }

    /// All that was written. Fails if it did not fit, or if lists and text were out of order.
    pub fn finish(&self) -> Result<&[u8]> {
        if self.misused || self.depth != 0 || self.count != 0 {
            return Err(Error::new(ErrorKind::OutOfOrder, self.out.len));
        }
        self.out.written()
    }

    /// The one list that was written, without its frame.
    pub fn finish_list(&self) -> Result<List<'_>> {
        let frame = self.finish()?;
        let header = length::read_any(frame, 0).map_or(0, |(_, end)| end);
        List::parse(after(frame, header), self.dialect)
    }

    /// The greeting line.
    pub fn greeting(&mut self, version: Version) {
        self.misused |= self.depth != 0;
        let [major, minor] = [version.major, version.minor].map(|part| Digits::new(part.into(), 1));
        for piece in [GREETING_PREFIX.as_bytes(), major.as_bytes(), b".", minor.as_bytes(), b"\n"] {
            self.out.put(piece);
        }
    }

    /// The frame that ends a conversation.
    pub fn bye(&mut self) {
        self.misused |= self.depth != 0;
        self.out.put(b"000003:bye");
    }

    /// A list whose items `fill` writes.
    #[inline(always)]
    pub fn list<T>(&mut self, fill: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.open();
        let result = fill(self);
        self.close(mark);
        result
    }

    /// Starts a list, for callers that cannot nest closures.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub fn open(&mut self) -> Mark {
        let mark = self.mark();
        self.out.claim(2 * FIELD + 1);
        self.count = 0;
        self.depth += 1;
        mark
    }

    /// Ends the innermost list.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub fn close(&mut self, mark: Mark) {
        let count = self.count;
        let size = self.out.len.wrapping_sub(mark.start).wrapping_sub(FIELD - 1);
        let nested = mark.depth > 0 && mark.depth + 1 == self.depth;
        self.count = mark.count + 1;
        self.depth = self.depth.wrapping_sub(1);
        // The usual list is an item of another, and its length and count fit the room that `open`
        // left. Then two overlapping words fill that in, `000028:[` and `[000002:`, and `]:` ends it.
        if !crate::FIRMWARE
            && nested
            && count < SHORT
            && size < WIDE
            && let Some(list) =
                self.out.buffer.room_mut().get_mut(mark.start..self.out.len.wrapping_add(2))
            && let Some((header, [.., bracket, colon])) =
                list.split_first_chunk_mut::<{ 2 * FIELD + 1 }>()
        {
            let units = size.saturating_sub(self.surplus.wrapping_sub(mark.surplus));
            let units = if units < SHORT {
                length::encode_short(units, b'[')
            } else {
                length::encode(units, b'[')
            };
            let count = u64::from_le_bytes(length::encode_short(count, 0)) << 8 | u64::from(b'[');
            copy(header.get_mut(..8).certain("a header has two words"), &units);
            copy(header.get_mut(FIELD..).certain("a header has two words"), &count.to_le_bytes());
            *bracket = b']';
            *colon = b':';
            self.out.len += 2;
        } else {
            self.close_any(mark.start, mark.surplus, mark.depth, count);
        }
    }

    #[inline(never)]
    fn close_any(&mut self, start: usize, surplus: usize, depth: usize, count: usize) {
        if depth != self.depth || start.saturating_add(2 * FIELD) >= self.out.len {
            self.misused = true;
            self.depth = 0;
            return;
        }
        self.out.put(b"]");
        self.out.patch(start + FIELD, b"[");
        self.fill_in(start + FIELD + 1, count);
        if depth == 0 {
            self.count -= 1;
            self.fill_in(start, self.out.len - start - FIELD);
        } else {
            self.close_item(start, surplus);
        }
    }

    /// An item of text.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub fn text(&mut self, text: &str) {
        let bytes = text.as_bytes();
        let start = self.out.len;
        // A short text is written as if it were ASCII, and recounted if it was not.
        if !crate::FIRMWARE
            && bytes.len() <= 32
            && let Some(space) = self.out.buffer.room_mut().get_mut(start..)
            && let Some(space) = space.first_chunk_mut::<{ FIELD + 33 }>()
        {
            let ascii = put_short(space, bytes);
            self.out.len = start + FIELD + 1 + bytes.len();
            self.count += 1;
            if !ascii {
                self.recount(start, bytes);
            }
        } else {
            self.any_text(bytes);
        }
    }

    #[inline(never)]
    fn recount(&mut self, start: usize, text: &[u8]) {
        let units = self.dialect.count(text);
        self.surplus += text.len() - units;
        self.out.patch(
            start,
            length::encode_short(units, 0).get(..FIELD).certain("a length fits its word"),
        );
    }

    #[inline(never)]
    fn any_text(&mut self, text: &[u8]) {
        let mark = self.open_text();
        // Measured and copied in pieces that stay in the nearest cache.
        let mut rest = text;
        while let Some((piece, following)) = rest.split_at_checked(1 << 13) {
            self.push(piece);
            rest = following;
        }
        self.push(rest);
        self.close_text(mark);
    }

    /// An item of UTF-16 text. A lone surrogate becomes U+FFFD.
    pub fn text_utf16(&mut self, units: &[u16]) {
        let mark = self.open_text();
        if units.iter().all(|&unit| unit < 0x80) {
            let space = self.out.claim(units.len()).unwrap_or_default();
            space.iter_mut().zip(units).for_each(|(byte, &unit)| *byte = unit as u8);
        } else {
            text::from_utf16(units).for_each(|c| self.push(text::encode_char(c, &mut [0; 4])));
        }
        self.close_text(mark);
    }

    /// An item of text, formatted straight into the buffer.
    pub fn display(&mut self, value: impl fmt::Display) {
        struct Pieces<'w, B>(&'w mut Writer<B>);
        impl<B: Buffer> fmt::Write for Pieces<'_, B> {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                self.0.push(piece.as_bytes());
                Ok(())
            }
        }
        let mark = self.open_text();
        self.misused |= fmt::write(&mut Pieces(self), format_args!("{value}")).is_err();
        self.close_text(mark);
    }

    /// An item that was read, with its lengths at every depth recounted in this writer's dialect.
    /// At the top, a list becomes a frame. Lists past the default depth limit are copied as text.
    pub fn translate(&mut self, item: Item<'_>) {
        let mut open = heapless::Vec::<Mark, { Limits::DEFAULT.depth }>::new();
        for event in item.walk(open.capacity()) {
            match event {
                Event::Open(_) => {
                    let mark = self.open();
                    self.misused |= open.push(mark).is_err();
                }
                Event::Text(text) => self.text(text),
                Event::Close => open.pop().into_iter().for_each(|mark| self.close(mark)),
            }
        }
    }

    #[inline(always)]
    pub(crate) fn mark(&self) -> Mark {
        Mark { start: self.out.len, surplus: self.surplus, count: self.count, depth: self.depth }
    }

    /// Takes back all that was written since `mark`.
    #[inline]
    pub(crate) fn rewind(&mut self, mark: &Mark) {
        self.out.len = mark.start;
        self.surplus = mark.surplus;
        self.count = mark.count;
        self.depth = mark.depth;
    }

    /// All that was written since `mark`, if it fit.
    pub(crate) fn since(&self, mark: &Mark) -> &[u8] {
        after(self.out.written().unwrap_or_default(), mark.start)
    }

    /// Starts an item of text that comes in [pieces](Self::push).
    pub(crate) fn open_text(&mut self) -> Mark {
        let mark = self.mark();
        self.out.claim(FIELD);
        mark
    }

    /// A piece of UTF-8, which may end inside a character.
    pub(crate) fn push(&mut self, piece: &[u8]) {
        self.surplus =
            self.surplus.wrapping_add(piece.len()).wrapping_sub(self.dialect.count(piece));
        self.out.put(piece);
    }

    /// [`push`](Self::push) for the protocol's own words, which need no counting.
    #[inline]
    pub(crate) fn push_ascii(&mut self, piece: &[u8]) {
        debug_assert!(piece.is_ascii());
        self.out.put(piece);
    }

    pub(crate) fn close_text(&mut self, mark: Mark) {
        self.close_item(mark.start, mark.surplus);
        self.count += 1;
    }

    fn close_item(&mut self, start: usize, surplus: usize) {
        let size = self.out.len.saturating_sub(start.saturating_add(FIELD));
        self.fill_in(start, size.saturating_sub(self.surplus.wrapping_sub(surplus)));
        self.out.put(b":");
    }

    /// Writes a length into its seven reserved bytes, shifting what follows if it needs more.
    fn fill_in(&mut self, at: usize, value: usize) {
        if value < WIDE && !crate::FIRMWARE {
            return self.out.patch(
                at,
                length::encode(value, 0).get(..FIELD).certain("a length fits its word"),
            );
        }
        let digits = Digits::new(value, MIN_DIGITS);
        let digits = digits.as_bytes();
        if digits.len() > MIN_DIGITS {
            self.out.open_gap(at, digits.len() - MIN_DIGITS);
        }
        self.out.patch(at, digits);
        self.out.patch(at + digits.len(), b":");
    }
}

/// Writes a whole item of at most 32 bytes as if it were ASCII, and says whether it is.
/// Two overlapping moves of a fixed size beat a call to `memcpy` here.
#[inline(always)]
fn put_short(space: &mut [u8; FIELD + 33], text: &[u8]) -> bool {
    #[inline(always)]
    fn both_ends<const N: usize>(space: &mut [u8], text: &[u8]) -> Option<([u8; N], [u8; N])> {
        let first = *text.first_chunk::<N>()?;
        let last = *text.last_chunk::<N>()?;
        *space.first_chunk_mut()? = first;
        *space.last_chunk_mut()? = last;
        Some((first, last))
    }
    copy(
        space.get_mut(..8).certain("there is room for a length"),
        &length::encode_short(text.len(), 0),
    );
    let Some([body @ .., colon]) = space.get_mut(FIELD..=FIELD + text.len()) else { return false };
    *colon = b':';
    let bits = if text.len() >= 8 {
        if let Some((first, last)) = both_ends(body, text) {
            let bits = u128::from_ne_bytes(first) | u128::from_ne_bytes(last);
            bits as u64 | (bits >> 64) as u64
        } else {
            both_ends(body, text)
                .map_or(0, |(first, last)| u64::from_ne_bytes(first) | u64::from_ne_bytes(last))
        }
    } else if let Some((first, last)) = both_ends(body, text) {
        u64::from(u32::from_ne_bytes(first) | u32::from_ne_bytes(last))
    } else {
        let middle = text.len() / 2;
        let ends = both_ends(body, text).map_or(0, |([first], [last])| first | last);
        let middle = body.get_mut(middle).zip(text.get(middle)).map_or(0, |(to, from)| {
            *to = *from;
            *from
        });
        u64::from(ends | middle)
    };
    bits & 0x8080_8080_8080_8080 == 0
}
