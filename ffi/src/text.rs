//! Text, and what its lengths count.

use crate::edge::{Answer, Stop, items};
use crate::result::{SLIMWIRE_BAD_ARGUMENT, SLIMWIRE_INVALID_UTF8};
use core::ffi::c_char;
use slimwire_core::Dialect;

/// Borrowed bytes. Print them with `printf("%.*s", (int)text.size, text.data)`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct slimwire_text {
    /// The first byte.
    pub data: *const c_char,
    /// The number of bytes.
    pub size: usize,
}

/// A key and its value.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct slimwire_pair {
    /// The key.
    pub key: slimwire_text,
    /// The value.
    pub value: slimwire_text,
}

/// What the lengths inside a Slim message count: one of the `SLIMWIRE_DIALECT_` constants.
pub type slimwire_dialect = u32;
/// UTF-16 units, as FitNesse counts.
pub const SLIMWIRE_DIALECT_UTF16: slimwire_dialect = 0;
/// Code points, as CSlim counts.
pub const SLIMWIRE_DIALECT_CODE_POINTS: slimwire_dialect = 1;
/// Bytes of UTF-8.
pub const SLIMWIRE_DIALECT_BYTES: slimwire_dialect = 2;

pub(crate) fn dialect_of(number: slimwire_dialect) -> Answer<Dialect> {
    Dialect::ALL.get(number as usize).copied().ok_or(Stop::code(SLIMWIRE_BAD_ARGUMENT))
}

impl Default for slimwire_text {
    fn default() -> Self {
        "".into()
    }
}

impl From<&[u8]> for slimwire_text {
    fn from(bytes: &[u8]) -> Self {
        // C's string functions want a real address even for no bytes.
        Self {
            data: if bytes.is_empty() { c"".as_ptr() } else { bytes.as_ptr().cast() },
            size: bytes.len(),
        }
    }
}

impl From<&str> for slimwire_text {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl slimwire_text {
    /// # Safety
    /// The [shared rules](crate#safety) hold.
    pub(crate) unsafe fn bytes<'a>(self) -> Answer<&'a [u8]> {
        // SAFETY: the caller keeps the header's rules.
        unsafe { items(self.data.cast(), self.size) }
    }

    /// # Safety
    /// The [shared rules](crate#safety) hold.
    pub(crate) unsafe fn str<'a>(self) -> Answer<&'a str> {
        // SAFETY: the caller keeps the header's rules.
        core::str::from_utf8(unsafe { self.bytes()? })
            .map_err(|_| Stop::code(SLIMWIRE_INVALID_UTF8))
    }
}

impl slimwire_pair {
    /// The pairs as text, once all have been checked.
    ///
    /// # Safety
    /// The [shared rules](crate#safety) hold.
    pub(crate) unsafe fn checked<'a>(
        pairs: *const Self,
        count: usize,
    ) -> Answer<impl Iterator<Item = (&'a str, &'a str)> + Clone> {
        // SAFETY: the caller keeps the header's rules.
        let read = unsafe {
            items(pairs, count)?
                .iter()
                .map(|pair| Ok::<_, Stop>((pair.key.str()?, pair.value.str()?)))
        };
        read.clone().try_for_each(|pair| pair.map(drop))?;
        Ok(read.flatten())
    }
}
