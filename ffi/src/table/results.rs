//! The `slimwire_return_…` functions. A fixture that calls none returns void, and if it calls
//! several, the last one counts.

use super::call::{help, string};
use super::entry::slimwire_call;
use super::objects::Object;
use super::returned::{Shape, Spell};
use crate::convert::slimwire_date;
use crate::edge::*;
use crate::messages::slimwire_control;
#[cfg(feature = "hosted")]
use crate::spell::*;
use crate::text::{slimwire_pair, slimwire_text};
use crate::writer::slimwire_writer;
use core::ffi::{c_char, c_void};
use slimwire_core::slim::convert::{self, HashTable};
use slimwire_core::slim::{NULL, Outcome};

/// Returns the text that `spell` hands out.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
unsafe fn return_spelled(call: *mut slimwire_call, spell: Spell<'_>) {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            call.returned.spell(Shape::Text, spell);
            Ok(())
        });
    }
}

/// Fails the call with what went wrong, if anything did.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
unsafe fn unless_refused<T>(call: *mut slimwire_call, value: Answer<T>) -> Option<T> {
    // SAFETY: the caller keeps the header's rules.
    value.map_err(|stop| unsafe { help(call, |_| Err(stop)) }).ok()
}

/// # Safety
/// The [shared rules](crate#safety) hold.
unsafe fn return_null(call: *mut slimwire_call) {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            call.returned.set(Outcome::Null);
            Ok(())
        });
    }
}

/// # Safety
/// The [shared rules](crate#safety) hold.
unsafe fn cell<'a>(start: *const c_char) -> Answer<&'a str> {
    // SAFETY: the caller keeps the header's rules.
    if start.is_null() { Ok(NULL) } else { unsafe { string(start) } }
}

/// Returns a copy of `text`, or null if it has no data.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_return_text(call: *mut slimwire_call, text: slimwire_text) {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        if text.data.is_null() {
            return_null(call);
        } else if let Some(text) = unless_refused(call, text.str()) {
            return_spelled(call, &|put| put(text));
        }
    }
}

/// Returns a copy of text that ends in a zero byte, or null.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_return_string(call: *mut slimwire_call, text: *const c_char) {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        if text.is_null() {
            return_null(call);
        } else if let Some(text) = unless_refused(call, string(text)) {
            return_spelled(call, &|put| put(text));
        }
    }
}

/// Returns a whole number.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_return_integer(call: *mut slimwire_call, value: i64) {
    // SAFETY: the caller keeps the header's rules.
    unsafe { return_spelled(call, &|put| convert::spell_integer(value, put)) }
}

/// Returns a number, as Java writes it. Hosted builds only.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[cfg(feature = "hosted")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_return_float(call: *mut slimwire_call, value: f64) {
    // SAFETY: the caller keeps the header's rules.
    unsafe { return_spelled(call, &|put| spell_display(convert::Float(value), put)) }
}

/// Returns true or false.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_return_bool(call: *mut slimwire_call, value: bool) {
    // SAFETY: the caller keeps the header's rules.
    unsafe { return_spelled(call, &|put| put(if value { "true" } else { "false" })) }
}

/// Returns a date.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_return_date(call: *mut slimwire_call, value: slimwire_date) {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        if let Some(date) = unless_refused(call, value.checked()) {
            return_spelled(call, &|put| date.spell(put));
        }
    }
}

/// Returns a hash table.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_return_hash(
    call: *mut slimwire_call,
    pairs: *const slimwire_pair,
    count: usize,
) {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        if let Some(rows) = unless_refused(call, slimwire_pair::checked(pairs, count)) {
            return_spelled(call, &|put| HashTable(rows.clone()).spell(put));
        }
    }
}

/// Returns a list of texts that each end in a zero byte.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_return_strings(
    call: *mut slimwire_call,
    texts: *const *const c_char,
    count: usize,
) {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            call.returned.write_list(|writer| {
                for &text in items(texts, count)? {
                    writer.text(cell(text)?);
                }
                Ok(())
            })
        });
    }
}

/// Returns the rows of a query. Of the `count` cells, the first `columns` name the columns, and
/// the rows follow.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_return_rows(
    call: *mut slimwire_call,
    cells: *const *const c_char,
    count: usize,
    columns: usize,
) {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            let cells = items(cells, count)?.split_at_checked(columns).filter(|_| columns > 0);
            let (names, mut rest) = cells.ok_or(Stop::BAD_ARGUMENT)?;
            call.returned.write_list(|writer| {
                while !rest.is_empty() {
                    let (row, later) = rest.split_at_checked(columns).ok_or(Stop::BAD_ARGUMENT)?;
                    rest = later;
                    let mark = writer.open();
                    for (&name, &value) in names.iter().zip(row) {
                        let pair = [cell(name)?, cell(value)?];
                        writer.list(|writer| pair.iter().for_each(|text| writer.text(text)));
                    }
                    writer.close(mark);
                }
                Ok(())
            })
        });
    }
}

/// Returns a copy of the one list that `writer` holds.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_return_list(
    call: *mut slimwire_call,
    writer: *const slimwire_writer,
) {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            let list = Opaque::peek(writer)?.whole()?.finish_list()?;
            call.returned.write_list(|copy| {
                list.iter().for_each(|item| copy.translate(item));
                Ok(())
            })
        });
    }
}

/// Returns a new object of this class, whose data is zeros for you to fill in. No constructor
/// runs. A call can make one. Null if the call has failed.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_return_new(
    call: *mut slimwire_call,
    class_name: *const c_char,
) -> *mut c_void {
    let mut data = core::ptr::null_mut();
    // SAFETY: the caller keeps the header's rules, and the handle is new.
    unsafe {
        help(call, |call| {
            let name = string(class_name)?;
            match call.fixtures.entries.class(name) {
                _ if call.returned.has_failed() => {}
                None => call.returned.fail(&["The table has no class ", name]),
                Some(_) if call.made.is_some() => call.returned.fail(&["A call makes one object"]),
                Some(class) => match call.fixtures.pool.create(class) {
                    None => call.say_pool_is_full(),
                    Some(handle) => {
                        call.made = Some(handle);
                        call.returned.set(Outcome::Object(handle));
                        data = Object::of(handle).data;
                    }
                },
            }
            Ok(())
        });
    }
    data
}

/// Returns the object that was called, one of the arguments, or null.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_return_object(call: *mut slimwire_call, object: *mut c_void) {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            let known = call.objects().find(|(_, known)| known.data == object);
            match known {
                Some((handle, _)) => call.returned.set(Outcome::Object(handle)),
                None if object.is_null() => call.returned.set(Outcome::Null),
                None => {
                    call.returned.fail(&["The fixture returns an object that it was not given"])
                }
            }
            Ok(())
        });
    }
}

/// Fails the call with a short message, and stops or skips the test by `control`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_fail(
    call: *mut slimwire_call,
    control: slimwire_control,
    message: *const c_char,
) {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            match if message.is_null() { Ok("") } else { string(message) } {
                Ok(message) => call.returned.spell(Shape::Message(control), &|put| put(message)),
                Err(stop) => call.returned.refuse(control, &stop),
            }
            Ok(())
        });
    }
}

/// Fails the call as an unexpected exception does: the page lets `trace` unfold.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_fail_with_trace(call: *mut slimwire_call, trace: *const c_char) {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            let trace = string(trace)?;
            call.returned.spell(Shape::Trace, &|put| put(trace));
            Ok(())
        });
    }
}
