//! Frames from a growing buffer that is read into directly.

use super::Framing;
use super::splitter::{Found, Splitter};
use crate::buffer::{Output, after, shift};
use crate::frame::Frame;
use crate::invariant::Certain;
use crate::{Buffer, Error, ErrorKind, Limits, Result};
use alloc::vec::Vec;

/// Cuts a stream into frames, like a [`Framer`](super::Framer), but owns the bytes.
///
/// Nothing is copied on the way from a read to a frame, and the current frame stays available
/// with its header and what follows it, which is what a diagnosis needs.
///
/// ```
/// use slimwire_core::{Framing, Inbox};
///
/// let mut inbox = Inbox::new(Framing::SlimFromClient);
/// inbox.push(b"000003:bye");
/// assert!(inbox.advance()?);
/// assert_eq!(inbox.frame().unwrap().payload, b"bye");
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Inbox {
    pub(crate) splitter: Splitter,
    bytes: Output<Vec<u8>>,
    /// The stream offset of the buffer's first byte.
    base: u64,
    found: Option<Found>,
    ended: bool,
}

impl Inbox {
    /// An empty inbox.
    pub fn new(framing: Framing) -> Self {
        let bytes = Output::new(Vec::new());
        Self { splitter: Splitter::new(framing), bytes, base: 0, found: None, ended: false }
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.splitter.limit = limits.message;
        self
    }

    /// Adds bytes that arrived.
    pub fn push(&mut self, bytes: &[u8]) {
        if self.make_room(bytes.len()) {
            self.bytes.put(bytes);
        }
    }

    /// Adds what one read of `source` gives, and returns its size. At 0 the input has ended.
    #[cfg(feature = "std")]
    pub fn read_from(
        &mut self,
        source: &mut (impl std::io::Read + ?Sized),
    ) -> std::io::Result<usize> {
        use std::io::ErrorKind::{Interrupted, OutOfMemory};
        // Reads grow with what has arrived, never with what was declared.
        let size = self.splitter.needed().min(self.window().len()).max(1 << 16);
        if !self.make_room(size) {
            return Err(OutOfMemory.into());
        }
        let start = self.bytes.len;
        let space =
            self.bytes.buffer.get_mut(start..start + size).certain("this room was just claimed");
        loop {
            match source.read(space) {
                Err(error) if error.kind() == Interrupted => {}
                Err(error) => return Err(error),
                Ok(count) => {
                    self.bytes.len += count.min(size);
                    self.ended |= count == 0;
                    return Ok(count);
                }
            }
        }
    }

    /// Says that the input has ended.
    pub fn end(&mut self) {
        self.ended = true;
    }

    /// Whether the input has ended.
    pub fn has_ended(&self) -> bool {
        self.ended
    }

    /// Moves to the next frame. `false` means that more input is needed, or that it ended cleanly.
    pub fn advance(&mut self) -> Result<bool> {
        self.found = None;
        let unread = self.index_of(self.splitter.position);
        let mut rest = self
            .bytes
            .buffer
            .get(unread..self.bytes.len)
            .certain("the unread bytes are in the buffer");
        self.found = match self.splitter.scan(&mut rest)? {
            None if self.ended => self.splitter.finish()?,
            found => found,
        };
        Ok(self.found.is_some())
    }

    /// The frame that the last [`advance`](Self::advance) found.
    pub fn frame(&self) -> Option<Frame<'_>> {
        self.found.map(|found| found.frame(self.held_from(found.offset)))
    }

    /// The current frame as it arrived, with its header or line end.
    pub fn raw_frame(&self) -> &[u8] {
        let size = self.found.map_or(0, |found| self.splitter.position - found.start);
        self.window().get(..size as usize).certain("the frame is whole")
    }

    /// Where the current frame starts in the stream, whole or not.
    pub fn window_start(&self) -> u64 {
        self.found.map_or(self.splitter.start, |found| found.start)
    }

    /// All that has arrived from [`window_start`](Self::window_start) on.
    pub fn window(&self) -> &[u8] {
        self.held_from(self.window_start())
    }

    /// The least number of bytes that could complete the next frame.
    pub fn needed(&self) -> usize {
        self.splitter.needed()
    }

    /// Lets go of the current frame, and skips the line ends that follow it.
    pub(crate) fn skip_line_ends(&mut self) {
        self.found = None;
        let count = self.window().iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        self.skip(count);
    }

    /// Between frames, skips lines that hold only blanks. Gives `false` while it cannot tell
    /// whether the next is one.
    pub(crate) fn skip_blank_lines(&mut self) -> bool {
        const LONGEST: usize = 4096;
        self.found = None;
        while self.splitter.start == self.splitter.position {
            let window = self.window();
            let blanks =
                window.iter().take(LONGEST).take_while(|byte| matches!(byte, b' ' | b'\t')).count();
            match window.get(blanks) {
                Some(b'\r' | b'\n') => self.skip(blanks + 1),
                Some(_) => break,
                None if self.ended => {
                    self.skip(blanks);
                    break;
                }
                None => return false,
            }
        }
        true
    }

    fn skip(&mut self, count: usize) {
        let splitter = &mut self.splitter;
        splitter.position += count as u64;
        splitter.start = splitter.position;
        splitter.offset = splitter.position;
    }

    fn held_from(&self, offset: u64) -> &[u8] {
        after(self.bytes.written().unwrap_or_default(), self.index_of(offset))
    }

    fn index_of(&self, offset: u64) -> usize {
        offset.saturating_sub(self.base) as usize
    }

    fn make_room(&mut self, size: usize) -> bool {
        let spent = self.index_of(self.window_start());
        let kept = self.bytes.len.saturating_sub(spent);
        // Moving no more than is dropped keeps the total cost linear.
        if spent >= kept {
            shift(self.bytes.buffer.room_mut(), spent, 0, kept);
            self.bytes.len = kept;
            self.base += spent as u64;
        }
        let fits = self.bytes.has_room(size);
        if !fits {
            let full = Error::from(ErrorKind::BufferFull).offset_by(self.window_start());
            self.splitter.fail(full.with_amount(kept.saturating_add(size)));
        }
        fits
    }
}
