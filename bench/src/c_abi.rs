//! Decoding through the shared library that users get.

#![allow(unsafe_code)]

use anyhow::Result;
use std::ffi::c_void;
use std::path::Path;

/// `SLIMWIRE_TOKEN_TEXT`.
const COUNT_OF_A_TEXT: u32 = u32::MAX;

/// `slimwire_text`.
#[repr(C)]
struct Text {
    data: *const u8,
    size: usize,
}

/// `slimwire_token`.
#[repr(C)]
#[derive(Clone, Default)]
struct Token {
    start: u32,
    end: u32,
    count: u32,
    next: u32,
}

type TapeRead = unsafe extern "C" fn(
    payload: Text,
    dialect: u32,
    max_depth: usize,
    in_utf16: bool,
    tokens: *mut Token,
    capacity: usize,
    used: *mut usize,
    error: *mut c_void,
) -> i32;

pub struct Decoder {
    read: TapeRead,
    tokens: Vec<Token>,
}

impl Decoder {
    pub fn load(library: &Path, capacity: usize) -> Result<Self> {
        // SAFETY: the library is our own build, it is never unloaded, and this is the function's
        // type in it.
        let read = unsafe {
            *Box::leak(Box::new(libloading::Library::new(library)?)).get(b"slimwire_tape_read")?
        };
        Ok(Self { read, tokens: vec![Token::default(); capacity] })
    }

    /// Locates every item, and gives the number of tokens.
    #[inline(always)]
    pub fn read(&mut self, payload: &[u8]) -> usize {
        let payload = Text { data: payload.as_ptr(), size: payload.len() };
        let capacity = self.tokens.len();
        let tape = self.tokens.as_mut_ptr();
        let mut used = 0;
        let no_error = std::ptr::null_mut();
        // SAFETY: each pointer is valid for the size that goes with it.
        let result =
            unsafe { (self.read)(payload, 0, 0, false, tape, capacity, &raw mut used, no_error) };
        assert_eq!(result, 0);
        used
    }

    /// The sum of each list's count and each text's size.
    #[inline(always)]
    pub fn visit(&mut self, payload: &[u8]) -> usize {
        let used = self.read(payload);
        let size = |token: &Token| match token.count {
            COUNT_OF_A_TEXT => token.end - token.start,
            count => count,
        };
        self.tokens[..used].iter().map(|token| size(token) as usize).sum()
    }
}
