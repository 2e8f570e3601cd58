//! Converting an argument to the type of its parameter.

use crate::convert::{slimwire_date, slimwire_hash};
use crate::edge::*;
use crate::reader::{Cursor, slimwire_item, slimwire_list};
use crate::result::*;
use crate::spell::give_spelled;
use crate::text::slimwire_text;
use core::ffi::c_void;
use slimwire_core::slim::Arg;
use slimwire_core::slim::call::{Kind, Refusal, Type, Value, convert};

/// What a type is: one of the `SLIMWIRE_TYPE_` constants.
pub type slimwire_type_kind = u32;
/// Any text. The value is what `slimwire_item_text` gives.
pub const SLIMWIRE_TYPE_TEXT: slimwire_type_kind = 0;
/// True or false, as 1 or 0 in `integer`.
pub const SLIMWIRE_TYPE_BOOL: slimwire_type_kind = 1;
/// A whole number of `bits` bits with a sign, in `integer`.
pub const SLIMWIRE_TYPE_INTEGER: slimwire_type_kind = 2;
/// The same without a sign. Cast `integer` to `uint64_t`.
pub const SLIMWIRE_TYPE_UNSIGNED: slimwire_type_kind = 3;
/// A number of 32 or 64 `bits`, in `number`.
pub const SLIMWIRE_TYPE_FLOAT: slimwire_type_kind = 4;
/// A code point, in `integer`. With 8 `bits` it is ASCII, and with 16 one UTF-16 unit.
pub const SLIMWIRE_TYPE_CHAR: slimwire_type_kind = 5;
/// A day, in `date`.
pub const SLIMWIRE_TYPE_DATE: slimwire_type_kind = 6;
/// One of the members that `name` lists, in any letter case. Its index is in `integer`.
pub const SLIMWIRE_TYPE_ENUM: slimwire_type_kind = 7;
/// The same, but spaces, `_` and `-` do not count either.
pub const SLIMWIRE_TYPE_LOOSE_ENUM: slimwire_type_kind = 8;
/// A list whose items are no lists. Convert each of `items` in turn.
pub const SLIMWIRE_TYPE_LIST: slimwire_type_kind = 9;
/// A list of lists. Convert each of `items` in turn.
pub const SLIMWIRE_TYPE_NESTED_LIST: slimwire_type_kind = 10;
/// A hash table. Convert the cells of each of `rows` in turn.
pub const SLIMWIRE_TYPE_HASH: slimwire_type_kind = 11;
/// The class `name`, which no text converts to. Refuse the item's object if it has another class.
pub const SLIMWIRE_TYPE_OBJECT: slimwire_type_kind = 12;
/// The type `name`, which the team has given a converter. Hand that the item's text.
pub const SLIMWIRE_TYPE_CONVERTED: slimwire_type_kind = 13;
/// The type `name`, for which the host has found a way from text by itself. Objects and undefined
/// symbols are refused, so pass a kept number or date as text.
pub const SLIMWIRE_TYPE_INFERRED: slimwire_type_kind = 14;

/// The type of a parameter.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_type {
    /// What it is.
    pub kind: slimwire_type_kind,
    /// The width of a number or a character.
    pub bits: u8,
    /// Whether it has a value for null.
    pub is_optional: bool,
    /// What a refusal calls a class. For an enum, its members, with a comma and a space between them.
    pub name: slimwire_text,
}

impl slimwire_type {
    /// # Safety
    /// The header's rules hold for `this`.
    #[inline]
    pub(crate) unsafe fn read<'a>(this: *const Self) -> Answer<Type<'a>> {
        // SAFETY: the caller's promise.
        let (given, name) = unsafe { (input(this)?, input(this)?.name.str()?) };
        let kind = Kind::from_code(given.kind).ok_or(Stop::BAD_ARGUMENT)?;
        let mut wanted = Type::named(kind, name).with_bits(given.bits);
        wanted.is_optional = given.is_optional;
        Ok(wanted)
    }
}

/// A converted argument. Its type says which member holds it.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_value {
    /// The items of a list.
    pub items: slimwire_list,
    /// The rows of a hash.
    pub rows: slimwire_hash,
    /// A whole number, a truth value, a character or an index.
    pub integer: i64,
    /// A floating-point number.
    pub number: f64,
    /// A day.
    pub date: slimwire_date,
    /// Whether an optional parameter gets null. No other member is set then.
    pub is_null: bool,
}

impl slimwire_value {
    /// None if the argument is refused.
    #[inline]
    pub(crate) fn of(arg: Arg<'static>, wanted: Type<'_>) -> Option<Self> {
        let mut value = Self {
            items: slimwire_list { opaque: [0; 8] },
            rows: slimwire_hash { opaque: [0; 6] },
            integer: 0,
            number: 0.0,
            date: slimwire_date { year: 0, month: 0, day: 0 },
            is_null: false,
        };
        match convert(arg, wanted)? {
            Value::Null => value.is_null = true,
            Value::Bool(flag) => value.integer = flag.into(),
            Value::Integer(number) => value.integer = number,
            Value::Unsigned(number) => value.integer = number.cast_signed(),
            Value::Char(character) => value.integer = u32::from(character).into(),
            Value::Member(index) => value.integer = index as i64,
            Value::Float(number) => value.number = number,
            Value::Date(date) => value.date = date.into(),
            Value::List(items) => value.items = Cursor::Elements(items).into(),
            // SAFETY: the pointer is to a whole, aligned object.
            Value::Hash(rows) => unsafe { Opaque::init(&raw mut value.rows, rows).ok()? },
            _ => {}
        }
        Some(value)
    }
}

/// Converts an argument as FitNesse's Java server does. `SLIMWIRE_BAD_VALUE` is a refusal.
///
/// An object that a symbol keeps is converted by way of its text, so first see whether the object
/// itself fits. To convert text of your own, set an item to zeros and give it that text.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_convert(
    item: *const slimwire_item,
    wanted: *const slimwire_type,
    value: *mut slimwire_value,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let converted = slimwire_value::of(slimwire_item::arg(item)?, slimwire_type::read(wanted)?);
        give(value, converted.ok_or(Stop::code(SLIMWIRE_BAD_VALUE))?)
    })
}

/// Writes the message for an argument that was refused. `position` counts from 1, and 0 names none.
/// `reason` is what a converter had to say, and may be empty.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[allow(clippy::too_many_arguments, reason = "every function that writes text ends in four")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_format_refusal(
    item: *const slimwire_item,
    wanted: *const slimwire_type,
    position: usize,
    reason: slimwire_text,
    buffer: *mut c_void,
    size: usize,
    text: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let refusal = Refusal::new(slimwire_item::arg(item)?, slimwire_type::read(wanted)?);
            let refusal = refusal.because(reason.str()?).in_argument(position);
            give_spelled(buffer, size, text, |put| refusal.spell(put))
        })
    }
}
