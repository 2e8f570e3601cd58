//! Frames from chunks that the caller owns.

use super::Framing;
use super::splitter::Splitter;
use crate::buffer::{Output, after};
use crate::frame::Frame;
use crate::invariant::Certain;
use crate::{Buffer, Error, ErrorKind, Limits, Result};

/// Cuts a stream into frames, wherever its chunks are split.
///
/// A frame that is whole in a chunk is borrowed from it. Only a split one is gathered in the
/// buffer. After an error every call returns that error.
///
/// ```
/// use slimwire_core::{Framer, Framing};
///
/// let mut framer = Framer::new(Framing::SlimFromClient, [0; 64]);
/// assert!(framer.feed(&mut &b"000009:[000"[..])?.is_none());
/// assert_eq!(framer.needed(), 5);
///
/// let mut chunk = &b"000:]000003:bye"[..];
/// assert_eq!(framer.feed(&mut chunk)?.unwrap().payload, b"[000000:]");
/// assert_eq!(framer.feed(&mut chunk)?.unwrap().payload, b"bye");
/// assert!(framer.finish()?.is_none());
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Framer<B> {
    splitter: Splitter,
    gathered: Output<B>,
}

impl<B: Buffer> Framer<B> {
    /// A framer that gathers split frames in `buffer`.
    pub fn new(framing: Framing, buffer: B) -> Self {
        Self { splitter: Splitter::new(framing), gathered: Output::new(buffer) }
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.splitter.limit = limits.message;
        self
    }

    /// Starts on a new stream, with the same buffer and limits.
    #[cfg(feature = "skillbridge")]
    pub(crate) fn restart(&mut self, framing: Framing) {
        let limit = self.splitter.limit;
        self.splitter = Splitter::new(framing);
        self.splitter.limit = limit;
    }

    /// Takes bytes off the front of `input` up to the end of the next frame.
    ///
    /// `None` means that all of `input` was taken and [more is needed](Self::needed).
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub fn feed<'a, 'i: 'a>(&'a mut self, input: &mut &'i [u8]) -> Result<Option<Frame<'a>>> {
        #[cfg(all(feature = "slim", not(target_os = "none")))]
        if let Some(frame) = self.splitter.take_whole(input) {
            return Ok(Some(frame));
        }
        self.feed_by_steps(input)
    }

    #[inline]
    fn feed_by_steps<'a, 'i: 'a>(&'a mut self, input: &mut &'i [u8]) -> Result<Option<Frame<'a>>> {
        let chunk = *input;
        let chunk_start = self.splitter.position;
        let found = self.splitter.scan(input)?;
        let payload_start = found.map_or(self.splitter.offset, |found| found.offset);
        let mut fresh = chunk;
        // A payload that starts in this chunk needs nothing that was gathered before.
        if let Some(skipped) = payload_start.checked_sub(chunk_start) {
            fresh = after(chunk, skipped as usize);
            self.gathered.len = 0;
            if let Some(found) = found {
                return Ok(Some(found.frame(fresh)));
            }
        }
        // The frame is split. Gather its part of this chunk: all of it, unless the frame ends here.
        let wanted =
            found.map_or(fresh.len(), |found| found.length.saturating_sub(self.gathered.len));
        self.gathered.put(fresh.get(..wanted).certain("no more is wanted than has come"));
        let Ok(gathered) = self.gathered.written() else {
            let to_come = if found.is_some() { 0 } else { self.splitter.needed() };
            let size = self.gathered.len.saturating_add(to_come);
            let full =
                Error::from(ErrorKind::BufferFull).offset_by(payload_start).with_amount(size);
            return Err(self.splitter.fail(full));
        };
        Ok(found.map(|found| found.frame(gathered)))
    }

    /// The least number of bytes that could complete the next frame.
    /// Once its length has been read, the exact number.
    pub fn needed(&self) -> usize {
        self.splitter.needed()
    }

    /// The end of input. Call it until it answers `None`: it yields a last line that has no line
    /// end, and fails if the input ends inside a message.
    pub fn finish(&mut self) -> Result<Option<Frame<'_>>> {
        Ok(self.splitter.finish()?.map(|found| found.frame(self.gathered.buffer.room())))
    }
}
