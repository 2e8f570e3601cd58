//! The library's version, and the text of each result code.

use crate::result::*;
use crate::text::slimwire_text;
use slimwire_core::ErrorKind;

/// The linked library's version: major * 1000000 + minor * 1000 + patch.
#[unsafe(no_mangle)]
pub extern "C" fn slimwire_version() -> u32 {
    const VERSION: u32 = number(env!("CARGO_PKG_VERSION_MAJOR")) * 1_000_000
        + number(env!("CARGO_PKG_VERSION_MINOR")) * 1000
        + number(env!("CARGO_PKG_VERSION_PATCH"));
    VERSION
}

const fn number(digits: &str) -> u32 {
    match u32::from_str_radix(digits, 10) {
        Ok(number) => number,
        Err(_) => unreachable!(),
    }
}

/// A code in words. The text lasts for ever.
#[unsafe(no_mangle)]
pub extern "C" fn slimwire_result_text(code: slimwire_result) -> slimwire_text {
    slimwire_text::from(match code {
        SLIMWIRE_OK => "success",
        SLIMWIRE_NEED_MORE => "more input is needed",
        SLIMWIRE_END => "there is nothing further",
        SLIMWIRE_NULL_POINTER => "expected a pointer that is not null",
        SLIMWIRE_MISALIGNED => "expected a pointer that is aligned for its type",
        SLIMWIRE_NOT_INITIALISED => "expected an object that has been initialised",
        SLIMWIRE_BAD_ARGUMENT => "expected one of the constants that this build supports",
        SLIMWIRE_INTERNAL => "a fault in slimwire; please report it",
        _ => code
            .try_into()
            .ok()
            .and_then(ErrorKind::from_code)
            .map_or("an unknown code", ErrorKind::expected),
    })
}
