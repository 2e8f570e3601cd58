//! Cutting a stream into frames.

use crate::edge::*;
use crate::result::*;
use crate::spell::*;
use crate::storage::Storage;
use crate::text::*;
use core::ffi::c_void;
use slimwire_core::{Frame, FrameKind, Framer, Framing, Limits};

/// How a stream is cut: one of the `SLIMWIRE_FRAMING_` constants.
pub type slimwire_framing = u32;
/// What FitNesse sends: frames only.
pub const SLIMWIRE_FRAMING_SLIM_FROM_CLIENT: slimwire_framing = 0;
/// What a Slim server sends: any lines, the greeting, then frames.
pub const SLIMWIRE_FRAMING_SLIM_FROM_SERVER: slimwire_framing = 1;
/// Six hex digits and that many bytes.
pub const SLIMWIRE_FRAMING_SWANK: slimwire_framing = 2;
/// Ten padded decimal digits and that many bytes.
pub const SLIMWIRE_FRAMING_SKILLBRIDGE: slimwire_framing = 3;
/// The lines from `%MSG` to `%ENDMSG`; any line between messages is noise.
pub const SLIMWIRE_FRAMING_PROCOCOL: slimwire_framing = 4;
/// Lines that end in LF or CRLF, as on SkillBridge's pipe.
pub const SLIMWIRE_FRAMING_LINES: slimwire_framing = 5;

/// What a frame is: one of the `SLIMWIRE_FRAME_` constants.
pub type slimwire_frame_kind = u32;
/// A message of the protocol.
pub const SLIMWIRE_FRAME_MESSAGE: slimwire_frame_kind = 0;
/// Slim's greeting; the payload is the version.
pub const SLIMWIRE_FRAME_GREETING: slimwire_frame_kind = 1;
/// A line that is not protocol.
pub const SLIMWIRE_FRAME_NOISE: slimwire_frame_kind = 2;

/// One whole frame. Its payload has not been checked yet.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_frame {
    /// Where the frame starts in the stream.
    pub start: u64,
    /// Where the payload starts in the stream.
    pub offset: u64,
    /// The bytes, without the length in front or the line end after.
    pub payload: slimwire_text,
    /// What it is.
    pub kind: slimwire_frame_kind,
}

impl From<Frame<'_>> for slimwire_frame {
    fn from(frame: Frame<'_>) -> Self {
        let kind = match frame.kind {
            FrameKind::Greeting => SLIMWIRE_FRAME_GREETING,
            FrameKind::Noise => SLIMWIRE_FRAME_NOISE,
            _ => SLIMWIRE_FRAME_MESSAGE,
        };
        Self { start: frame.start, offset: frame.offset, payload: frame.payload.into(), kind }
    }
}

/// Cuts a stream into frames, wherever its chunks are split.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_framer {
    /// Private.
    pub opaque: [u64; 32],
}

opaque!(slimwire_framer, Framer<Storage>, b"frmr");

/// The default limits, but for those given as more than 0.
pub(crate) fn limits(max_message: usize, max_depth: usize) -> Limits {
    let mut limits = Limits::DEFAULT;
    if max_message > 0 {
        limits.message = max_message;
    }
    if max_depth > 0 {
        limits.depth = max_depth;
        limits.expression_depth = max_depth;
    }
    limits
}

/// Starts a framer that gathers split frames in `buffer`. A `max_message` of 0 means 256 MiB.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_framer_init(
    framer: *mut slimwire_framer,
    framing: slimwire_framing,
    buffer: *mut c_void,
    size: usize,
    max_message: usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let framing = match framing {
            SLIMWIRE_FRAMING_SLIM_FROM_CLIENT => Framing::SlimFromClient,
            SLIMWIRE_FRAMING_SLIM_FROM_SERVER => Framing::SlimFromServer,
            #[cfg(feature = "swank")]
            SLIMWIRE_FRAMING_SWANK => Framing::Swank,
            #[cfg(feature = "skillbridge")]
            SLIMWIRE_FRAMING_SKILLBRIDGE => Framing::SkillBridge,
            #[cfg(feature = "prococol")]
            SLIMWIRE_FRAMING_PROCOCOL => Framing::Prococol,
            SLIMWIRE_FRAMING_LINES => Framing::Lines,
            _ => return Err(Stop::BAD_ARGUMENT),
        };
        Opaque::init(
            framer,
            Framer::new(framing, Storage::new(buffer, size)?).with_limits(limits(max_message, 0)),
        )
    })
}

/// Takes bytes off the front of `chunk` up to the end of the next frame.
/// `SLIMWIRE_NEED_MORE` means that all were taken. After a failure, every call fails in the same
/// way.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_framer_feed(
    framer: *mut slimwire_framer,
    chunk: *mut slimwire_text,
    frame: *mut slimwire_frame,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let framer = Opaque::state(framer)?;
            let frame = output(frame)?;
            frame.write(consume(chunk, |rest| framer.feed(rest))??.ok_or(Stop::NEED_MORE)?.into());
            Ok(())
        })
    }
}

/// Gives the least number of bytes that could complete the next frame; once its length is known,
/// the exact number.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_framer_needed(
    framer: *const slimwire_framer,
    needed: *mut usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { give(needed, Opaque::peek(framer)?.needed()) })
}

/// The end of input. Call it until `SLIMWIRE_END`: it gives a last line that has no line end, and
/// fails inside a message.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_framer_finish(
    framer: *mut slimwire_framer,
    frame: *mut slimwire_frame,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let framer = Opaque::state(framer)?;
            let frame = output(frame)?;
            frame.write(framer.finish()?.ok_or(Stop::END)?.into());
            Ok(())
        })
    }
}

/// Ends a framer.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_framer_free(framer: *mut slimwire_framer) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe { Opaque::free(framer) }
}
