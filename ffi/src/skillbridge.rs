//! SkillBridge's frames and lines.

use crate::edge::*;
use crate::result::*;
use crate::text::*;
use core::ffi::c_void;
use slimwire_core::skillbridge::{self, Request, Writer};

/// What a frame or line holds: one of the `SLIMWIRE_SKILLBRIDGE_` constants.
pub type slimwire_skillbridge_kind = u32;
/// SKILL code. It is not written if it is blank or holds a line break.
pub const SLIMWIRE_SKILLBRIDGE_CODE: slimwire_skillbridge_kind = 0;
/// `$close`, in a frame.
pub const SLIMWIRE_SKILLBRIDGE_CLOSE: slimwire_skillbridge_kind = 1;
/// An answer with its value.
pub const SLIMWIRE_SKILLBRIDGE_SUCCESS: slimwire_skillbridge_kind = 2;
/// An answer with its error.
pub const SLIMWIRE_SKILLBRIDGE_FAILURE: slimwire_skillbridge_kind = 3;
/// `failure <timeout>`.
pub const SLIMWIRE_SKILLBRIDGE_TIMEOUT: slimwire_skillbridge_kind = 4;
/// Written only: a frame around exactly these bytes.
pub const SLIMWIRE_SKILLBRIDGE_RAW: slimwire_skillbridge_kind = 5;

/// A request or an answer.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_skillbridge_message {
    /// The code, value or error.
    pub text: slimwire_text,
    /// What it is.
    pub kind: slimwire_skillbridge_kind,
}

/// Reads the payload of a frame from the client.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_skillbridge_parse_request(
    payload: slimwire_text,
    message: *mut slimwire_skillbridge_message,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let (kind, text) = if let Request::Code(code) = Request::parse(payload.bytes()?)? {
            (SLIMWIRE_SKILLBRIDGE_CODE, code)
        } else {
            (SLIMWIRE_SKILLBRIDGE_CLOSE, "")
        };
        give(message, slimwire_skillbridge_message { text: text.into(), kind })
    })
}

/// Reads a line from SKILL, or the payload of a frame to the client.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_skillbridge_parse_answer(
    payload: slimwire_text,
    message: *mut slimwire_skillbridge_message,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let (kind, text) = match skillbridge::Answer::parse(payload.bytes()?)? {
            skillbridge::Answer::Success(value) => (SLIMWIRE_SKILLBRIDGE_SUCCESS, value),
            skillbridge::Answer::Failure(reason) => (SLIMWIRE_SKILLBRIDGE_FAILURE, reason),
            _ => (SLIMWIRE_SKILLBRIDGE_TIMEOUT, ""),
        };
        give(message, slimwire_skillbridge_message { text: text.into(), kind })
    })
}

/// Writes a frame for the socket or, with `as_line`, a line for the pipe.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_skillbridge_write(
    message: *const slimwire_skillbridge_message,
    as_line: bool,
    buffer: *mut c_void,
    size: usize,
    bytes: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let message = input(message)?;
            let mut writer = Writer::new(initialised_room(buffer.cast::<u8>(), size)?);
            let mut answer =
                |answer| if as_line { writer.answer(answer) } else { writer.reply(answer) };
            match (message.kind, as_line) {
                (SLIMWIRE_SKILLBRIDGE_SUCCESS, _) => {
                    answer(skillbridge::Answer::Success(message.text.str()?))
                }
                (SLIMWIRE_SKILLBRIDGE_FAILURE, _) => {
                    answer(skillbridge::Answer::Failure(message.text.str()?))
                }
                (SLIMWIRE_SKILLBRIDGE_TIMEOUT, _) => answer(skillbridge::Answer::Timeout),
                (SLIMWIRE_SKILLBRIDGE_CODE, true) => writer.question(message.text.str()?),
                (SLIMWIRE_SKILLBRIDGE_CODE, false) => writer.request(message.text.str()?),
                (SLIMWIRE_SKILLBRIDGE_CLOSE, false) => writer.close(),
                (SLIMWIRE_SKILLBRIDGE_RAW, false) => writer.payload(message.text.bytes()?),
                _ => return Err(Stop::BAD_ARGUMENT),
            }?;
            give(bytes, writer.bytes().into())
        })
    }
}
