//! Swank's s-expressions.

use crate::edge::*;
use crate::framer::limits;
use crate::result::*;
use crate::spell::*;
use crate::storage::Storage;
use crate::text::*;
use core::ffi::c_void;
use slimwire_core::swank::{Token, Tokens, Value, Writer};

/// What a token is: one of the `SLIMWIRE_SWANK_` constants.
pub type slimwire_swank_kind = u32;
/// A list starts.
pub const SLIMWIRE_SWANK_OPEN: slimwire_swank_kind = 0;
/// A list ends.
pub const SLIMWIRE_SWANK_CLOSE: slimwire_swank_kind = 1;
/// The dot of a dotted list.
pub const SLIMWIRE_SWANK_DOT: slimwire_swank_kind = 2;
/// A string; `text` is its content, without escapes.
pub const SLIMWIRE_SWANK_STRING: slimwire_swank_kind = 3;
/// A keyword; `text` is its name. It is read in upper case, and written in either.
pub const SLIMWIRE_SWANK_KEYWORD: slimwire_swank_kind = 4;
/// Any other symbol, `nil` too; `text` is as on the wire.
pub const SLIMWIRE_SWANK_SYMBOL: slimwire_swank_kind = 5;
/// An integer that fits `integer`.
pub const SLIMWIRE_SWANK_INTEGER: slimwire_swank_kind = 6;
/// Any other number or object; `text` is as on the wire, and must be one whole expression.
pub const SLIMWIRE_SWANK_RAW: slimwire_swank_kind = 7;
/// Read only: such as a quote or `#S`, which belongs to the expression that follows.
pub const SLIMWIRE_SWANK_PREFIX: slimwire_swank_kind = 8;

/// A piece of an s-expression.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_swank_token {
    /// The value of an integer.
    pub integer: i64,
    /// Its text.
    pub text: slimwire_text,
    /// What it is.
    pub kind: slimwire_swank_kind,
}

/// A cursor over the tokens of a payload's first expression.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_swank_reader {
    /// Private.
    pub opaque: [u64; 12],
}

opaque!(slimwire_swank_reader, Tokens<'static>, b"swrd");

/// Writes frames of s-expressions. A frame that is refused leaves nothing behind.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_swank_writer {
    /// Private.
    pub opaque: [u64; 16],
}

opaque!(slimwire_swank_writer, Strict<Writer<Storage>>, b"swwr");

/// Starts on a payload. A `max_depth` of 0 means 512.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_open(
    reader: *mut slimwire_swank_reader,
    payload: slimwire_text,
    max_depth: usize,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            Opaque::init(reader, Tokens::new(payload.bytes()?, limits(0, max_depth))?)
        })
    }
}

/// Gives the next token, or `SLIMWIRE_END`. Strings and keywords go to `buffer`; twice the
/// payload's size is enough.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_next(
    reader: *mut slimwire_swank_reader,
    buffer: *mut c_void,
    size: usize,
    token: *mut slimwire_swank_token,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let tokens = Opaque::state(reader)?;
            let space = room(buffer.cast(), size)?;
            let mut integer = 0;
            let mut ahead = tokens.clone();
            let (kind, text) = match ahead.next().ok_or(Stop::END)?? {
                Token::Open => (SLIMWIRE_SWANK_OPEN, &[][..]),
                Token::Close => (SLIMWIRE_SWANK_CLOSE, &[][..]),
                Token::Prefix(text) => (SLIMWIRE_SWANK_PREFIX, text.as_bytes()),
                Token::String(string) => {
                    (SLIMWIRE_SWANK_STRING, gather(space, |put| string.pieces().for_each(put))?)
                }
                Token::Atom(atom) => match atom.value() {
                    Value::Symbol(symbol) if symbol.is_keyword() => {
                        (SLIMWIRE_SWANK_KEYWORD, gather(space, |put| spell_display(symbol, put))?)
                    }
                    Value::Symbol(_) | Value::List(_) => {
                        (SLIMWIRE_SWANK_SYMBOL, atom.text().as_bytes())
                    }
                    Value::Integer(value) => {
                        integer = value;
                        (SLIMWIRE_SWANK_INTEGER, atom.text().as_bytes())
                    }
                    _ => (SLIMWIRE_SWANK_RAW, atom.text().as_bytes()),
                },
                _ => (SLIMWIRE_SWANK_DOT, &[][..]),
            };
            give(token, slimwire_swank_token { integer, text: text.into(), kind })
                .map(|()| *tokens = ahead)
        })
    }
}

/// Starts a writer.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_writer_init(
    writer: *mut slimwire_swank_writer,
    buffer: *mut c_void,
    size: usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { Opaque::init(writer, Strict::new(Writer::new(Storage::new(buffer, size)?))) })
}

/// Writes a token. Strings and keywords are escaped, so their text stays text.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_writer_token(
    writer: *mut slimwire_swank_writer,
    token: *const slimwire_swank_token,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { Opaque::state(writer)?.write(|writer| write_token(writer, input(token)?)) })
}

/// # Safety
/// The [shared rules](crate#safety) hold.
unsafe fn write_token(writer: &mut Writer<Storage>, token: &slimwire_swank_token) -> Answer {
    // SAFETY: the caller keeps the header's rules.
    let text = unsafe { token.text.str()? };
    match token.kind {
        SLIMWIRE_SWANK_OPEN => writer.open(),
        SLIMWIRE_SWANK_CLOSE => writer.close(),
        SLIMWIRE_SWANK_DOT => writer.dot(),
        SLIMWIRE_SWANK_STRING => writer.string(text),
        SLIMWIRE_SWANK_KEYWORD => writer.keyword(text),
        SLIMWIRE_SWANK_INTEGER => writer.integer(token.integer),
        SLIMWIRE_SWANK_SYMBOL | SLIMWIRE_SWANK_RAW => writer.verbatim(text)?,
        _ => return Err(Stop::BAD_ARGUMENT),
    }
    Ok(())
}

/// Puts a frame around the expression that was written, and gives it. Then the writer is empty
/// again.
/// If a token was refused, it fails with that code and drops the expression.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_writer_finish(
    writer: *mut slimwire_swank_writer,
    frame: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let strict = Opaque::state(writer)?;
            let frame = output(frame)?;
            strict.take_refusal().inspect_err(|_| strict.writer.clear())?;
            let writer = &mut strict.writer;
            writer.end_frame()?;
            frame.write(writer.bytes().into());
            writer.clear();
            Ok(())
        })
    }
}

/// Ends a writer.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_writer_free(
    writer: *mut slimwire_swank_writer,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe { Opaque::free(writer) }
}

/// Writes a frame around exactly `payload`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_frame(
    payload: slimwire_text,
    buffer: *mut c_void,
    size: usize,
    frame: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let mut writer = Writer::new(initialised_room(buffer.cast::<u8>(), size)?);
            writer.payload(payload.bytes()?)?;
            give(frame, writer.bytes().into())
        })
    }
}
