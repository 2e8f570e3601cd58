//! Prococol's messages.

use crate::edge::*;
use crate::result::*;
use crate::spell::*;
use crate::text::*;
use core::ffi::c_void;
use slimwire_core::prococol::{Event, Events, Message, Writer};

/// A cursor over the pairs and problems of a message.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_prococol_reader {
    /// Private.
    pub opaque: [u64; 14],
}

opaque!(slimwire_prococol_reader, Events<'static>, b"pcrd");

/// A pair, or a line that is out of place. Where a key comes twice, the last counts.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_prococol_event {
    /// The pair; for a problem, the line as its value.
    pub field: slimwire_pair,
    /// What is wrong, in words; empty for a pair.
    pub problem: slimwire_text,
}

/// Starts on the payload of a frame, and gives the message's name.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_prococol_open(
    reader: *mut slimwire_prococol_reader,
    payload: slimwire_text,
    name: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let message = Message::parse(payload.bytes()?)?;
            let name = output(name)?;
            Opaque::init(reader, message.events()).map(|()| _ = name.write(message.name().into()))
        })
    }
}

/// Gives the next event, or `SLIMWIRE_END`. A value goes to `buffer`; the payload's size is enough.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_prococol_next(
    reader: *mut slimwire_prococol_reader,
    buffer: *mut c_void,
    size: usize,
    event: *mut slimwire_prococol_event,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let events = Opaque::state(reader)?;
            let mut ahead = events.clone();
            let (key, value, problem) = match ahead.next() {
                Some(Event::Field { key, value }) => {
                    (key, gather(room(buffer.cast(), size)?, |put| value.spell(put))?, "")
                }
                Some(Event::Problem { problem, line, .. }) => ("", line.as_bytes(), problem.text()),
                _ => return Err(Stop::END),
            };
            let field = slimwire_pair { key: key.into(), value: value.into() };
            give(event, slimwire_prococol_event { field, problem: problem.into() })
                .map(|()| *events = ahead)
        })
    }
}

/// Writes a message. A line break in its name or in a key is refused.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_prococol_write(
    name: slimwire_text,
    fields: *const slimwire_pair,
    count: usize,
    buffer: *mut c_void,
    size: usize,
    bytes: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let mut writer = Writer::new(initialised_room(buffer.cast::<u8>(), size)?);
            writer.message(name.str()?, slimwire_pair::checked(fields, count)?)?;
            give(bytes, writer.bytes().into())
        })
    }
}
