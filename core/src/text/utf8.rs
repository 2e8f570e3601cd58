//! The UTF-8 kernel: one pass finds the ASCII prefix, and only what follows needs checking.
#![allow(unsafe_code)]

use super::kernel;
use crate::buffer::after;
use crate::{Error, ErrorKind, Result};

/// Valid text, and how many of its first bytes are ASCII.
#[derive(Clone, Copy)]
pub(crate) struct Checked<'a> {
    pub(crate) text: &'a str,
    pub(crate) ascii: usize,
}

impl<'a> Checked<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Result<Self> {
        let ascii = kernel::ascii_len(bytes);
        let rest = after(bytes, ascii);
        let quickly = !crate::FIRMWARE && (rest.is_empty() || (kernel::best().is_utf8)(rest));
        if !quickly && let Err(error) = core::str::from_utf8(rest) {
            return Err(Error::new(ErrorKind::InvalidUtf8, ascii + error.valid_up_to()));
        }
        // SAFETY: the bytes are a run of ASCII and then text that was just found to be UTF-8.
        Ok(Self { text: unsafe { core::str::from_utf8_unchecked(bytes) }, ascii })
    }
}

/// `bytes` as text, or the offset at which they stop being UTF-8.
pub(crate) fn utf8(bytes: &[u8]) -> Result<&str> {
    Checked::new(bytes).map(|checked| checked.text)
}
