//! Writing Slim frames.

use crate::edge::*;
use crate::messages::{exception, slimwire_control, slimwire_instruction};
use crate::reader::slimwire_item;
use crate::result::*;
use crate::storage::Storage;
use crate::text::*;
use core::ffi::c_void;
use slimwire_core::slim::{Mark, Version, Writer};

/// Writes frames in one pass. The outermost list is a frame; lists in it are items.
/// When the buffer is full it goes on counting, and finishing says how much was needed.
/// After any write that was refused, finishing fails with its code until the writer is cleared.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_writer {
    /// Private.
    pub opaque: [u64; 16],
}

opaque!(slimwire_writer, Strict<Writer<Storage>>, b"wrtr");

/// Runs one write.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[inline(always)]
unsafe fn write(
    writer: *mut slimwire_writer,
    step: impl FnOnce(&mut Writer<Storage>) -> Answer,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { Opaque::state(writer)?.write(step) })
}

/// An open list, to be handed back to the writer that opened it.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_mark {
    /// Private.
    pub opaque: [u64; 6],
}

opaque!(slimwire_mark, Mark, b"mark");

/// Starts a writer. With no buffer it only counts.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_init(
    writer: *mut slimwire_writer,
    dialect: slimwire_dialect,
    buffer: *mut c_void,
    size: usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let fresh = Writer::new(Storage::new(buffer, size)?).with_dialect(dialect_of(dialect)?);
        Opaque::init(writer, Strict::new(fresh))
    })
}

/// Starts a list.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_open(
    writer: *mut slimwire_writer,
    mark: *mut slimwire_mark,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        write(writer, |writer| {
            output(mark)?;
            Opaque::init(mark, writer.open())
        })
    }
}

/// Starts an instruction. Write its arguments, then close it.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_open_instruction(
    writer: *mut slimwire_writer,
    instruction: *const slimwire_instruction,
    mark: *mut slimwire_mark,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        write(writer, |writer| {
            let (id, operation) = output(mark).and(slimwire_instruction::read(instruction))?;
            Opaque::init(mark, writer.open_instruction(id, operation))
        })
    }
}

/// Ends the innermost list.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_close(
    writer: *mut slimwire_writer,
    mark: *mut slimwire_mark,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        write(writer, |writer| {
            writer.close(Opaque::take(mark)?);
            Ok(())
        })
    }
}

/// Writes an item of text.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_text(
    writer: *mut slimwire_writer,
    text: slimwire_text,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        write(writer, |writer| {
            writer.text(text.str()?);
            Ok(())
        })
    }
}

/// Writes an item of UTF-16 text. A lone surrogate becomes U+FFFD.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_text_utf16(
    writer: *mut slimwire_writer,
    units: *const u16,
    count: usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        write(writer, |writer| {
            writer.text_utf16(items(units, count)?);
            Ok(())
        })
    }
}

/// Writes an item that was read, or an argument, as it is.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_item(
    writer: *mut slimwire_writer,
    item: *const slimwire_item,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        write(writer, |writer| {
            slimwire_item::arg(item)?.write(writer);
            Ok(())
        })
    }
}

/// Writes an item that was read, with its lengths at every depth recounted in the writer's dialect.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_translate(
    writer: *mut slimwire_writer,
    item: *const slimwire_item,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        write(writer, |writer| {
            writer.translate(slimwire_item::wire(item)?.ok_or(Stop::BAD_ARGUMENT)?);
            Ok(())
        })
    }
}

/// Marks an entry of a shape as a list.
pub const SLIMWIRE_SHAPE_LIST: u32 = 0x8000_0000;

/// Writes a whole tree in one call, from its shape and all its texts joined. The shape has an entry
/// for each item in document order: a text's number of units, or `SLIMWIRE_SHAPE_LIST` plus a
/// list's number of items.
/// Hosted builds only.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[cfg(feature = "hosted")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_shaped(
    writer: *mut slimwire_writer,
    shape: *const u32,
    entries: usize,
    units: *const u16,
    count: usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        write(writer, |writer| Ok(writer.shaped(items(shape, entries)?, items(units, count)?)?))
    }
}

/// Writes the value of a method that returns nothing.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_void(writer: *mut slimwire_writer) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        write(writer, |writer| {
            writer.void();
            Ok(())
        })
    }
}

/// Writes the value of a failed instruction. FitNesse shows `message` in the cell.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_exception(
    writer: *mut slimwire_writer,
    control: slimwire_control,
    message: slimwire_text,
    detail: slimwire_text,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        write(writer, |writer| {
            writer.exception(exception(control, message.str()?, detail.str()?)?);
            Ok(())
        })
    }
}

/// Writes the greeting line. Today's version is 0.5.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_greeting(
    writer: *mut slimwire_writer,
    major: u8,
    minor: u8,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        write(writer, |writer| {
            writer.greeting(Version::new(major, minor));
            Ok(())
        })
    }
}

/// Writes the frame that ends a conversation.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_bye(writer: *mut slimwire_writer) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        write(writer, |writer| {
            writer.bye();
            Ok(())
        })
    }
}

/// Gives all that was written. After `SLIMWIRE_BUFFER_FULL`, the error's amount is the size that is
/// needed.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_finish(
    writer: *const slimwire_writer,
    bytes: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe { guard_with(error, || give(bytes, Opaque::peek(writer)?.whole()?.finish()?.into())) }
}

/// Gives the one list that was written, without its frame: the text of `SLIMWIRE_OUTCOME_LIST`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_finish_list(
    writer: *const slimwire_writer,
    list: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            give(list, Opaque::peek(writer)?.whole()?.finish_list()?.text().into())
        })
    }
}

/// Forgets what was written, and keeps the buffer.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_clear(writer: *mut slimwire_writer) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let strict = Opaque::state(writer)?;
        strict.writer.clear();
        let _ = strict.take_refusal();
        Ok(())
    })
}

/// Ends a writer.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_writer_free(writer: *mut slimwire_writer) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe { Opaque::free(writer) }
}
