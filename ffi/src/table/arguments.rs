//! A fixture's arguments, by index and type. Each helper gives false if it has failed the call.

use super::call::{Call, copy_string, help, string};
use super::entry::slimwire_call;
use super::objects::Object;
use super::returned::Shape;
#[cfg(feature = "hosted")]
use crate::call::{slimwire_type, slimwire_value};
use crate::convert::slimwire_date;
use crate::edge::*;
use crate::messages::SLIMWIRE_CONTROL_NONE;
use crate::reader::{Cursor, slimwire_item, slimwire_list};
use crate::result::*;
use crate::text::slimwire_text;
use core::ffi::{c_char, c_void};
use slimwire_core::slim::Arg;
use slimwire_core::slim::call::{Kind, Refusal, Type, Value, convert};

impl<'a> Call<'a, '_> {
    fn arg(&mut self, index: usize) -> Answer<Arg<'a>> {
        let mut args = self.args;
        args.nth(index).ok_or_else(|| {
            self.returned.fail(&["The fixture reads more arguments than it was given"]);
            Stop::BAD_ARGUMENT
        })
    }

    /// Fails the call, since `arg`, which is argument `index` or a part of it, does not convert.
    #[cold]
    fn refuse(&mut self, index: usize, arg: Arg<'_>, wanted: Type<'_>) -> Stop {
        let refusal = Refusal::new(arg, wanted).in_argument(index + 1);
        self.returned.spell(Shape::Message(SLIMWIRE_CONTROL_NONE), &|put| refusal.spell(put));
        Stop::code(SLIMWIRE_BAD_VALUE)
    }

    /// Asks the core to convert an argument. `take` turns the result into the C value, or refuses
    /// it.
    #[inline(always)]
    fn convert<T>(
        &mut self,
        index: usize,
        wanted: Type<'_>,
        take: impl FnOnce(Value<'a>) -> Option<T>,
    ) -> Answer<T> {
        let arg = self.arg(index)?;
        match convert(arg, wanted).and_then(take) {
            Some(value) => Ok(value),
            None => Err(self.refuse(index, arg, wanted)),
        }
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
            list => {
                Err(self.refuse(index, list, Type::named(Kind::Converted, "text without a buffer")))
            }
        }
    }
}

/// An argument as the value of the kind that has this name.
macro_rules! converted {
    ($call:ident, $index:ident, $kind:ident) => {
        $call.convert($index, Type::of(Kind::$kind), |value| match value {
            Value::$kind(value) => Some(value),
            _ => None,
        })
    };
}

/// The number of arguments.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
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
///
/// # Safety
/// The [shared rules](crate#safety) hold.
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
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_text(
    call: *mut slimwire_call,
    index: usize,
    value: *mut slimwire_text,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe { help(call, |call| give(value, call.text(index)?)) }
}

/// Copies an argument as text, with a zero byte after it. One that does not fit fails the call.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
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
            let wanted = Type::named(Kind::Converted, "a string that fits the fixture's buffer");
            copy_string(arg, buffer, size).map_err(|_| call.refuse(index, arg, wanted))
        })
    }
}

/// Reads an argument as a whole number. A blank cell is 0.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_integer(
    call: *mut slimwire_call,
    index: usize,
    value: *mut i64,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe { help(call, |call| give(value, converted!(call, index, Integer)?)) }
}

/// Reads an argument as a number. A blank cell is 0. Hosted builds only.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[cfg(feature = "hosted")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_float(
    call: *mut slimwire_call,
    index: usize,
    value: *mut f64,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe { help(call, |call| give(value, converted!(call, index, Float)?)) }
}

/// Reads an argument as true or false.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_bool(
    call: *mut slimwire_call,
    index: usize,
    value: *mut bool,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe { help(call, |call| give(value, converted!(call, index, Bool)?)) }
}

/// Reads an argument as a date.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_date(
    call: *mut slimwire_call,
    index: usize,
    value: *mut slimwire_date,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe { help(call, |call| give(value, converted!(call, index, Date)?.into())) }
}

/// Opens an argument as a list. Text is read as `[a, b]`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_list(
    call: *mut slimwire_call,
    index: usize,
    value: *mut slimwire_list,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| give(value, Cursor::Elements(converted!(call, index, List)?).into()))
    }
}

/// Lends, for the call, the object of this class that a symbol passes. Null if the call has failed.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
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
            let name = string(class_name)?;
            data = call.convert(index, Type::named(Kind::Object, name), |value| match value {
                Value::Object(handle) if Object::of(handle).class.name() == name => {
                    Some(Object::of(handle).data)
                }
                _ => None,
            })?;
            Ok(())
        });
    }
    data
}

/// Reads an argument as any type, as `slimwire_convert` does. If `part` is not null, it reads that
/// instead: an item or a cell of the argument. Hosted builds only.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[cfg(feature = "hosted")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_arg_value(
    call: *mut slimwire_call,
    index: usize,
    part: *const slimwire_item,
    wanted: *const slimwire_type,
    value: *mut slimwire_value,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        help(call, |call| {
            let arg = if part.is_null() { call.arg(index)? } else { slimwire_item::arg(part)? };
            let wanted = slimwire_type::read(wanted)?;
            let converted = slimwire_value::of(arg, wanted);
            give(value, converted.ok_or_else(|| call.refuse(index, arg, wanted))?)
        })
    }
}
