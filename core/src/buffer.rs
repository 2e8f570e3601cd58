//! Byte storage that the caller chooses.

use crate::invariant::holds;
use crate::{Error, ErrorKind, Result};

/// Room for bytes: a slice, an array, a [`heapless::Vec`] or, with `alloc`, a growing `Vec`.
///
/// Whoever is given a buffer treats all of it as blank space and tracks its own fill level.
pub trait Buffer {
    /// All the room there is now.
    fn room(&self) -> &[u8];

    /// The same room, for writing.
    fn room_mut(&mut self) -> &mut [u8];

    /// Tries to extend the room to `size` bytes or more, keeping its content.
    fn grow(&mut self, _size: usize) {}

    /// The size that an error names when the buffer is full.
    fn capacity(&self) -> usize {
        self.room().len()
    }
}

macro_rules! room_is_the_slice {
    () => {
        #[inline(always)]
        fn room(&self) -> &[u8] {
            self
        }

        #[inline(always)]
        fn room_mut(&mut self) -> &mut [u8] {
            self
        }
    };
}

impl Buffer for &mut [u8] {
    room_is_the_slice!();
}

impl<const N: usize> Buffer for [u8; N] {
    room_is_the_slice!();
}

impl<const N: usize> Buffer for heapless::Vec<u8, N> {
    room_is_the_slice!();

    fn grow(&mut self, _size: usize) {
        // Filling a vector to its own capacity cannot fail.
        let _ = self.resize(N, 0);
    }

    fn capacity(&self) -> usize {
        N
    }
}

#[cfg(feature = "alloc")]
impl Buffer for alloc::vec::Vec<u8> {
    room_is_the_slice!();

    fn grow(&mut self, size: usize) {
        // Only pages that are about to be used get touched, however much is reserved.
        let size = size | if size < 4096 { 255 } else { 4095 };
        let more = size.saturating_sub(self.len());
        if more > 0 && (self.try_reserve(more).is_ok() || self.try_reserve_exact(more).is_ok()) {
            self.resize(size, 0);
        }
    }
}

/// Appends to a buffer, and goes on counting when it is full, so as to say how much is needed.
#[derive(Clone, Debug)]
pub(crate) struct Output<B> {
    pub(crate) buffer: B,
    pub(crate) len: usize,
}

impl<B: Buffer> Output<B> {
    pub(crate) const fn new(buffer: B) -> Self {
        Self { buffer, len: 0 }
    }

    /// Adds `size` to the length, and returns those bytes for writing if they fit the buffer.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub(crate) fn claim(&mut self, size: usize) -> Option<&mut [u8]> {
        let start = self.len;
        let end = start.saturating_add(size);
        self.len = end;
        if end > self.buffer.room().len() {
            grow_unless_overflowed(&mut self.buffer, start, end);
        }
        self.buffer.room_mut().get_mut(start..end)
    }

    #[inline]
    pub(crate) fn put(&mut self, bytes: &[u8]) {
        if let Some(space) = self.claim(bytes.len()) {
            copy(space, bytes);
        }
    }

    /// Whether `size` more bytes would fit.
    pub(crate) fn has_room(&mut self, size: usize) -> bool {
        let len = self.len;
        let fits = self.claim(size).is_some();
        self.len = len;
        fits
    }

    /// Overwrites bytes that were claimed earlier.
    #[inline(always)]
    pub(crate) fn patch(&mut self, at: usize, bytes: &[u8]) {
        holds(at.saturating_add(bytes.len()) <= self.len, "a patch covers only claimed bytes");
        // Claimed bytes that did not fit are only counted.
        if let Some(space) = self.buffer.room_mut().get_mut(at..at.wrapping_add(bytes.len())) {
            copy(space, bytes);
        }
    }

    /// Opens a gap of `size` bytes at `at`.
    pub(crate) fn open_gap(&mut self, at: usize, size: usize) {
        let end = self.len;
        holds(at <= end, "a gap opens among the claimed bytes");
        if self.claim(size).is_some() {
            shift(self.buffer.room_mut(), at, at + size, end.saturating_sub(at));
        }
    }

    /// Keeps what was appended since `start` only if `outcome` is good and all of it fit, so that
    /// no part of a refused message is ever sent.
    pub(crate) fn whole(&mut self, start: usize, outcome: Result<()>) -> Result<()> {
        outcome.and_then(|()| self.written().map(drop)).inspect_err(|_| self.len = start)
    }

    pub(crate) fn written(&self) -> Result<&[u8]> {
        let full = || Error::new(ErrorKind::BufferFull, self.buffer.capacity());
        self.buffer.room().get(..self.len).ok_or_else(|| full().with_amount(self.len))
    }
}

/// Growing after bytes were dropped would leave a hole in the output.
#[cold]
fn grow_unless_overflowed(buffer: &mut impl Buffer, filled: usize, size: usize) {
    if filled <= buffer.room().len() {
        buffer.grow(size);
    }
}

/// `copy_from_slice` that cannot panic. Firmware uses a loop, because there the compiler inlines
/// too little to remove the panic.
#[inline(always)]
pub(crate) fn copy(to: &mut [u8], from: &[u8]) {
    let is_same_size = holds(to.len() == from.len(), "a copy has the size of its source");
    if crate::FIRMWARE {
        to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
    } else if is_same_size {
        to.copy_from_slice(from);
    }
}

/// `copy_within` that cannot panic.
pub(crate) fn shift(bytes: &mut [u8], from: usize, to: usize, size: usize) {
    let end = from.max(to).checked_add(size);
    if !holds(end.is_some_and(|end| end <= bytes.len()), "a shift stays inside its buffer") {
        return;
    }
    if !crate::FIRMWARE {
        return bytes.copy_within(from..from + size, to);
    }
    for step in 0..size {
        let index = if to < from { step } else { size - 1 - step };
        if let (Some(&byte), Some(_)) = (bytes.get(from + index), bytes.get(to + index)) {
            bytes.get_mut(to + index).into_iter().for_each(|slot| *slot = byte);
        }
    }
}

/// What follows the first `count` bytes, or nothing.
#[inline(always)]
pub(crate) fn after(bytes: &[u8], count: usize) -> &[u8] {
    bytes.get(count..).unwrap_or_default()
}
