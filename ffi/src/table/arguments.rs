//! A fixture's arguments, by index and type. Each helper gives false if it has failed the call.

use super::call::{Call, copy_string, help, string};
use super::entry::slimwire_call;
use super::objects::Object;
use super::returned::Shape;
use crate::convert::slimwire_date;
use crate::edge::*;
use crate::messages::SLIMWIRE_CONTROL_NONE;
use crate::reader::{slimwire_item, slimwire_item_list, slimwire_list};
use crate::result::*;
use crate::text::slimwire_text;
use core::ffi::{c_char, c_void};
use slimwire_core::slim::Arg;
use slimwire_core::slim::convert::{self, Date};

impl<'a> Call<'a, '_> {
    fn arg(&mut self, index: usize) -> Answer<Arg<'a>> {
        let mut args = self.args;
        args.nth(index).ok_or_else(|| {
            self.returned.fail(&["The fixture reads more arguments than it was given"]);
            Stop::BAD_ARGUMENT
        })
    }

    /// Fails the call, and quotes the argument.
    #[cold]
    fn cannot_convert(&mut self, arg: Arg<'_>, wanted: &str) -> Stop {
        self.returned.spell(Shape::Message(SLIMWIRE_CONTROL_NONE), &|put| {
            put("Can't convert \"");
            arg.spell(put);
            put("\" to ");
            put(wanted);
        });
        Stop::code(SLIMWIRE_BAD_VALUE)
    }

    #[inline]
    fn parsed<T>(
        &mut self,
        index: usize,
        wanted: &str,
        parse: impl FnOnce(&str) -> slimwire_core::Result<T>,
    ) -> Answer<T> {
        let arg = self.arg(index)?;
        let value = match arg {
            Arg::Text(text) | Arg::Object { text, .. } => parse(text).ok(),
            _ => None,
        };
        value.ok_or_else(|| self.cannot_convert(arg, wanted))
    }

    fn text(&mut self, index: usize) -> Answer<slimwire_text> {
        match self.arg(index)? {
            Arg::Text(text) | Arg::Object { text, .. } => Ok(text.into()),
            Arg::Null => Ok(slimwire_text { data: core::ptr::null(), size: 0 }),
            #[cfg(feature = "hosted")]
            list => {
                self.spelled.push(std::string::ToString::to_string(&list));
                Ok(self.spelled.last().map_or("", |text| text).into())
            }
            #[cfg(not(feature = "hosted"))]
            list => Err(self.cannot_convert(list, "text without a buffer")),
        }
    }
}

/// The number of arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_count(call: *mut slimwire_call) -> usize {
    let mut count = 0;
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            count = call.args.len();
            Ok(())
        });
    }
    count
}

/// Lends an argument as it came, for a method that takes more than one kind.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_item(
    call: *mut slimwire_call,
    index: usize,
    value: *mut slimwire_item,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe { help(call, |call| give(value, call.arg(index)?.into())) }
}

/// Lends an argument as text, for the call. Null has no data. Only a hosted build lends a list so.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_text(
    call: *mut slimwire_call,
    index: usize,
    value: *mut slimwire_text,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe { help(call, |call| give(value, call.text(index)?)) }
}

/// Copies an argument as text, with a zero byte behind it. One that does not fit fails the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_string(
    call: *mut slimwire_call,
    index: usize,
    buffer: *mut c_char,
    size: usize,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            let arg = call.arg(index)?;
            copy_string(arg, buffer, size)
                .map_err(|_| call.cannot_convert(arg, "a string that fits the fixture's buffer"))
        })
    }
}

/// Reads an argument as a whole number. A blank cell is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_integer(
    call: *mut slimwire_call,
    index: usize,
    value: *mut i64,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| give(value, call.parsed(index, "an integer", convert::parse_integer)?))
    }
}

/// Reads an argument as a number. A blank cell is 0. Hosted builds only.
#[cfg(feature = "hosted")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_float(
    call: *mut slimwire_call,
    index: usize,
    value: *mut f64,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe { help(call, |call| give(value, call.parsed(index, "a number", convert::parse_float)?)) }
}

/// Reads an argument as true or false.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_bool(
    call: *mut slimwire_call,
    index: usize,
    value: *mut bool,
) -> bool {
    let parse = |text: &str| Ok(convert::parse_bool(text));
    // SAFETY: the caller keeps the header's rules.
    unsafe { help(call, |call| give(value, call.parsed(index, "true or false", parse)?)) }
}

/// Reads an argument as a date.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_date(
    call: *mut slimwire_call,
    index: usize,
    value: *mut slimwire_date,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            give(value, call.parsed(index, "a date such as 05-May-2009", Date::parse)?.into())
        })
    }
}

/// Opens an argument as a list. Text is read as `[a, b]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_list(
    call: *mut slimwire_call,
    index: usize,
    value: *mut slimwire_list,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            output(value)?;
            let arg = call.arg(index)?;
            match slimwire_item_list(&slimwire_item::from(arg), value) {
                SLIMWIRE_OK => Ok(()),
                _ => Err(call.cannot_convert(arg, "a list")),
            }
        })
    }
}

/// Lends, for the call, the object of this class that a symbol passes. Null if the call has failed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_object(
    call: *mut slimwire_call,
    index: usize,
    class_name: *const c_char,
) -> *mut c_void {
    let mut data = core::ptr::null_mut();
    // SAFETY: the caller keeps the header's rules, and the engine holds an argument's object.
    unsafe {
        help(call, |call| {
            let wanted = string(class_name)?;
            match call.arg(index)? {
                Arg::Object { handle, .. } if Object::of(handle).class.name() == wanted => {
                    data = Object::of(handle).data;
                    Ok(())
                }
                other => Err(call.cannot_convert(other, wanted)),
            }
        });
    }
    data
}
