//! Between Slim's text and typed values, as FitNesse's Java server converts.

use crate::edge::*;
use crate::result::*;
use crate::spell::*;
use crate::text::*;
use core::ffi::c_void;
use slimwire_core::slim::convert::{self, Date, HashRows, HashTable};

/// A day of the Gregorian calendar.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_date {
    /// From 1 to 9999.
    pub year: u16,
    /// From 1.
    pub month: u8,
    /// From 1.
    pub day: u8,
}

impl From<Date> for slimwire_date {
    fn from(date: Date) -> Self {
        Self { year: date.year(), month: date.month(), day: date.day() }
    }
}

impl slimwire_date {
    pub(crate) fn checked(self) -> Answer<Date> {
        Date::new(self.year, self.month, self.day).ok_or(Stop::code(SLIMWIRE_BAD_VALUE))
    }
}

/// A cursor over the rows of a hash.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_hash {
    /// Private.
    pub opaque: [u64; 6],
}

opaque!(slimwire_hash, HashRows<'static>, b"hash");

/// Whether the text is empty or all white space, which is 0 for a number, and null where that is
/// allowed for every type but text.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_is_blank(text: slimwire_text) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe { text.str() }.is_ok_and(convert::is_blank)
}

/// `true` and `yes` in any letter case are true; all other text is false.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_parse_bool(text: slimwire_text) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe { text.str() }.is_ok_and(convert::parse_bool)
}

/// Reads decimal digits with an optional sign. Blank text is 0.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_parse_integer(
    text: slimwire_text,
    value: *mut i64,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { give(value, convert::parse_integer(text.str()?)?) })
}

/// Reads a number as Java does, whatever the locale. Hosted builds only.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[cfg(feature = "hosted")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_parse_float(
    text: slimwire_text,
    value: *mut f64,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { give(value, convert::parse_float(text.str()?)?) })
}

/// Reads a date such as `28-Feb-2024`, and skips a time after it.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_parse_date(
    text: slimwire_text,
    value: *mut slimwire_date,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { give(value, Date::parse(text.str()?)?.into()) })
}

/// Writes an integer. 20 bytes are enough.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_format_integer(
    value: i64,
    buffer: *mut c_void,
    size: usize,
    text: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            give_spelled(buffer, size, text, |put| convert::spell_integer(value, put))
        })
    }
}

/// Writes a number as Java does: `2.0`, `1.0E7`. 32 bytes are enough. Hosted builds only.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[cfg(feature = "hosted")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_format_float(
    value: f64,
    buffer: *mut c_void,
    size: usize,
    text: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            give_spelled(buffer, size, text, |put| spell_display(convert::Float(value), put))
        })
    }
}

/// `slimwire_format_float` with the fewer digits that tell one `float` from the next. Hosted builds
/// only.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[cfg(feature = "hosted")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_format_single(
    value: f32,
    buffer: *mut c_void,
    size: usize,
    text: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            give_spelled(buffer, size, text, |put| spell_display(convert::Float(value), put))
        })
    }
}

/// Writes a date in 11 bytes. `SLIMWIRE_BAD_VALUE` if there is no such day.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_format_date(
    value: slimwire_date,
    buffer: *mut c_void,
    size: usize,
    text: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let date = value.checked()?;
            give_spelled(buffer, size, text, |put| date.spell(put))
        })
    }
}

/// Writes pairs as the HTML table that FitNesse takes for a hash. A cell is trimmed and escaped,
/// unless it is one whole HTML element or a list in brackets, so a hash may be a value in another.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_format_hash(
    pairs: *const slimwire_pair,
    count: usize,
    buffer: *mut c_void,
    size: usize,
    text: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let table = HashTable(slimwire_pair::checked(pairs, count)?);
            give_spelled(buffer, size, text, |put| table.spell(put))
        })
    }
}

/// Writes named fields as one row of a query's result, to be an item of text in its list.
/// A field also answers to a column that spells it otherwise, as `first name` does `first_name`.
/// Hosted builds only.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[cfg(feature = "hosted")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_format_query_row(
    fields: *const slimwire_pair,
    count: usize,
    buffer: *mut c_void,
    size: usize,
    text: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let record = convert::QueryRow(slimwire_pair::checked(fields, count)?);
            give_spelled(buffer, size, text, |put| record.spell(put))
        })
    }
}

/// Starts on the rows of the one HTML table in `text`. Text without exactly one table has none.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_hash_open(
    hash: *mut slimwire_hash,
    text: slimwire_text,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { Opaque::init(hash, convert::parse_hash(text.str()?)) })
}

/// Gives the next row in `buffer`, with entities decoded, or `SLIMWIRE_END`. The size of the
/// table's text is enough.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_hash_next(
    hash: *mut slimwire_hash,
    buffer: *mut c_void,
    size: usize,
    row: *mut slimwire_pair,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let rows = Opaque::state(hash)?;
            let mut key_size = 0;
            let mut ahead = *rows;
            let (key, value) = ahead.next().ok_or(Stop::END)?;
            key.spell(&mut |piece| key_size += piece.len());
            let both = gather(room(buffer.cast(), size)?, |put| {
                [key, value].iter().for_each(|cell| cell.spell(put))
            })?;
            let (key, value) = both.split_at_checked(key_size).unwrap_or_default();
            give(row, slimwire_pair { key: key.into(), value: value.into() })
                .map(|()| *rows = ahead)
        })
    }
}
