//! Why a Slim message failed.

use crate::edge::*;
use crate::result::*;
#[cfg(feature = "hosted")]
use crate::spell::*;
use crate::text::*;
#[cfg(feature = "hosted")]
use core::ffi::c_void;
use slimwire_core::Dialect;
use slimwire_core::slim::diagnose;

/// A likely cause: one of the `SLIMWIRE_CAUSE_` constants, or one that a later version adds.
pub type slimwire_cause = u32;
/// The message can be read.
pub const SLIMWIRE_CAUSE_NONE: slimwire_cause = 0;
/// The message is whole if its inner lengths count in `dialect`.
pub const SLIMWIRE_CAUSE_DIALECT: slimwire_cause = 1;
/// The frame's length counts in `dialect` instead of bytes.
pub const SLIMWIRE_CAUSE_FRAME_IN_CHARACTERS: slimwire_cause = 2;
/// The frame declares one number of bytes, and its list has another.
pub const SLIMWIRE_CAUSE_FRAME_LENGTH: slimwire_cause = 3;
/// The lengths fit if each CRLF was a LF.
pub const SLIMWIRE_CAUSE_LINE_ENDS_CONVERTED: slimwire_cause = 4;
/// The frame declares more bytes than arrived.
pub const SLIMWIRE_CAUSE_CUT_OFF: slimwire_cause = 5;
/// Other text stands where a frame should start.
pub const SLIMWIRE_CAUSE_STRAY_TEXT: slimwire_cause = 6;
/// The peer opened with a TLS handshake.
pub const SLIMWIRE_CAUSE_TLS: slimwire_cause = 7;
/// The peer speaks HTTP.
pub const SLIMWIRE_CAUSE_HTTP: slimwire_cause = 8;
/// The text is in some encoding other than UTF-8.
pub const SLIMWIRE_CAUSE_INVALID_UTF8: slimwire_cause = 9;
/// A length or count inside the message is wrong in every dialect.
pub const SLIMWIRE_CAUSE_WRONG_LENGTH: slimwire_cause = 10;

/// What a diagnosis found.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_diagnosis {
    /// The likely cause.
    pub cause: slimwire_cause,
    /// The dialect that the cause speaks of, else the one that was given.
    pub dialect: slimwire_dialect,
}

/// Finds why the message at the start of `bytes`, with its length in front, cannot be read in
/// `dialect`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_diagnose(
    bytes: slimwire_text,
    dialect: slimwire_dialect,
    diagnosis: *mut slimwire_diagnosis,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let cause = diagnose(bytes.bytes()?, dialect_of(dialect)?);
        let found = slimwire_diagnosis {
            cause: cause.map_or(SLIMWIRE_CAUSE_NONE, |cause| cause.code().into()),
            dialect: cause.and_then(|cause| cause.dialect()).map_or(dialect, number_of),
        };
        give(diagnosis, found)
    })
}

/// Gives the same cause in plain words, or no text. 256 bytes are enough. Hosted builds only.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[cfg(feature = "hosted")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_diagnose_text(
    bytes: slimwire_text,
    dialect: slimwire_dialect,
    buffer: *mut c_void,
    size: usize,
    text: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let cause = diagnose(bytes.bytes()?, dialect_of(dialect)?);
            give_spelled(buffer, size, text, |put| {
                cause.into_iter().for_each(|cause| spell_display(cause, put))
            })
        })
    }
}

/// Gives the dialect that the cause speaks of, or `SLIMWIRE_END` if it speaks of none.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_diagnose_dialect(
    bytes: slimwire_text,
    dialect: slimwire_dialect,
    named: *mut slimwire_dialect,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let cause = diagnose(bytes.bytes()?, dialect_of(dialect)?);
        give(named, number_of(cause.and_then(|cause| cause.dialect()).ok_or(Stop::END)?))
    })
}

fn number_of(dialect: Dialect) -> slimwire_dialect {
    Dialect::ALL.iter().take_while(|&&known| known != dialect).count() as slimwire_dialect
}
