//! Checking UTF-8, and measuring it in the units that lengths count.

#[cfg(all(target_arch = "x86_64", any(feature = "std", target_feature = "avx2"), not(miri)))]
mod avx2;
#[cfg(all(target_arch = "x86_64", feature = "std", not(miri)))]
mod avx512;
mod digits;
pub mod kernel;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little", not(miri)))]
mod neon;
#[cfg(feature = "prococol")]
mod pair;
mod scans;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
mod sse2;
mod utf8;
#[cfg(any(test, all(target_arch = "x86_64", feature = "std", not(miri))))]
mod utf8_blocks;
mod word;

pub(crate) use digits::Digits;
pub use digits::spell_integer;
#[cfg(feature = "prococol")]
pub(crate) use pair::Pair;
pub(crate) use utf8::{Checked, utf8};

use crate::buffer::after;
use crate::invariant::Certain;

/// Up to this many units, counting in 64-bit words is quicker than calling a vector kernel.
const SHORT: usize = 64;

/// What the lengths inside a Slim message count.
///
/// ```
/// use slimwire_core::Dialect;
///
/// assert_eq!(Dialect::Utf16.measure("é😀"), 3);
/// assert_eq!(Dialect::Bytes.measure("é😀"), 6);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// UTF-16 units, as FitNesse does: `😀` is 2.
    #[default]
    Utf16,
    /// Code points, as CSlim does: `😀` is 1.
    CodePoints,
    /// Bytes of UTF-8: `😀` is 4.
    Bytes,
}

impl Dialect {
    /// Every dialect, the default first.
    pub const ALL: &[Self] = &[Self::Utf16, Self::CodePoints, Self::Bytes];

    /// The name on the command line: `utf16`, `codepoints` or `bytes`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Utf16 => "utf16",
            Self::CodePoints => "codepoints",
            Self::Bytes => "bytes",
        }
    }

    /// The dialect with this [name](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|dialect| dialect.name() == name)
    }

    /// What is counted, in words.
    pub const fn units(self) -> &'static str {
        match self {
            Self::Utf16 => "UTF-16 units",
            Self::CodePoints => "code points",
            Self::Bytes => "bytes",
        }
    }

    /// The length of `text` in this dialect.
    #[inline]
    pub fn measure(self, text: &str) -> usize {
        self.count(text.as_bytes())
    }

    /// What one byte of UTF-8 adds to a length. A character's first byte carries all of it.
    #[inline(always)]
    pub(crate) fn weight(self, byte: u8) -> usize {
        match (self, byte) {
            (Self::Bytes, _) => 1,
            (_, 0x80..=0xBF) => 0,
            (Self::Utf16, 0xF0..) => 2,
            _ => 1,
        }
    }

    #[inline]
    pub(crate) fn count(self, bytes: &[u8]) -> usize {
        match self {
            Self::Bytes => bytes.len(),
            Self::CodePoints => kernel::tally(bytes).characters,
            Self::Utf16 => {
                let tally = kernel::tally(bytes);
                tally.characters + tally.astral
            }
        }
    }

    /// How many bytes of valid UTF-8 hold `units`, unless that is past the end or inside a
    /// character.
    #[inline(always)]
    pub(crate) fn advance(self, bytes: &[u8], units: usize) -> Option<usize> {
        if self == Self::Bytes {
            (units <= bytes.len()).then_some(units)
        } else {
            self.advance_counting(bytes, units)
        }
    }

    #[inline(never)]
    fn advance_counting(self, bytes: &[u8], mut units: usize) -> Option<usize> {
        let mut at = 0;
        // N bytes never hold more than N + 1 units, so these strides cannot overshoot.
        while units > SHORT {
            let stride = after(bytes, at).get(..(units - 1) & !31)?;
            units = units.checked_sub(self.count(stride))?;
            at += stride.len();
        }
        Some(at + word::advance(after(bytes, at), units, self)?)
    }

    /// [`advance`](Self::advance) for text that is not all ASCII, and where the ASCII after it
    /// ends.
    #[inline(always)]
    pub(crate) fn advance_to_ascii_end(self, bytes: &[u8], units: usize) -> Option<(usize, usize)> {
        if crate::FIRMWARE {
            return self.advance_plainly(bytes, units).map(|end| (end, end));
        }
        kernel::pass_short(bytes, units).filter(|_| self != Self::Bytes).or_else(|| {
            let end = self.advance(bytes, units)?;
            Some((end, end + kernel::ascii_len(after(bytes, end))))
        })
    }

    /// [`advance`](Self::advance) a byte at a time: the form that all others are tested against.
    pub(crate) fn advance_plainly(self, bytes: &[u8], mut units: usize) -> Option<usize> {
        for (at, &byte) in bytes.iter().enumerate() {
            let weight = self.weight(byte);
            if units == 0 && weight > 0 {
                return Some(at);
            }
            units = units.checked_sub(weight)?;
        }
        (units == 0).then_some(bytes.len())
    }
}

/// The characters of UTF-16 text. A lone surrogate becomes U+FFFD, which is one unit too.
pub(crate) fn from_utf16(units: &[u16]) -> impl Iterator<Item = char> {
    char::decode_utf16(units.iter().copied()).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
}

/// Lends the UTF-8 of a character. Unlike `encode_utf8`, it brings no panic into firmware.
pub(crate) fn encode_char(c: char, space: &mut [u8; 4]) -> &[u8] {
    let code = u32::from(c);
    let size = c.len_utf8();
    let tail = |shift: u32| 0x80 | (code >> shift) as u8 & 0x3F;
    *space = match size {
        1 => [code as u8, 0, 0, 0],
        2 => [0xC0 | (code >> 6) as u8, tail(0), 0, 0],
        3 => [0xE0 | (code >> 12) as u8, tail(6), tail(0), 0],
        _ => [0xF0 | (code >> 18) as u8, tail(12), tail(6), tail(0)],
    };
    space.get(..size).certain("a character has four bytes at most")
}

/// The position of an ASCII byte. Firmware takes the short code, hosts the fast one.
#[inline]
pub(crate) fn find_byte(wanted: u8, bytes: &[u8]) -> Option<usize> {
    if crate::FIRMWARE {
        bytes.iter().position(|&byte| byte == wanted)
    } else {
        memchr::memchr(wanted, bytes)
    }
}

/// The position of a short marker.
pub(crate) fn find(marker: &str, bytes: &[u8]) -> Option<usize> {
    let marker = marker.as_bytes();
    let mut at = 0;
    loop {
        at += find_byte(*marker.first()?, after(bytes, at))?;
        if after(bytes, at).starts_with(marker) {
            return Some(at);
        }
        at += 1;
    }
}

/// `text[start..end]`, which cannot panic in a release build.
#[inline(always)]
#[cfg_attr(debug_assertions, track_caller)]
pub(crate) fn slice(text: &str, start: usize, end: usize) -> &str {
    text.get(start..end).certain("the range lies between characters of the text")
}

/// `text[start..]`, which cannot panic in a release build.
#[inline(always)]
#[cfg_attr(debug_assertions, track_caller)]
pub(crate) fn tail(text: &str, start: usize) -> &str {
    text.get(start..).certain("the start lies between characters of the text")
}

/// The position of the first of two ASCII bytes. Most texts are short, so the nearest bytes are
/// tried first, without a call.
#[inline(always)]
pub(crate) fn find_either(one: u8, other: u8, bytes: &[u8]) -> Option<usize> {
    if crate::FIRMWARE {
        return bytes.iter().position(|&byte| byte == one || byte == other);
    }
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
    use sse2::find_near;
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(miri))))]
    use word::find_near;
    find_near(one, other, bytes).or_else(|| memchr::memchr2(one, other, bytes))
}

/// The bytes of `text`, unless it holds a line break.
pub(crate) fn single_line(text: &str) -> crate::Result<&[u8]> {
    match find_either(b'\n', b'\r', text.as_bytes()) {
        Some(at) => Err(crate::Error::new(crate::ErrorKind::LineBreak, at)),
        None => Ok(text.as_bytes()),
    }
}

/// `Display` for what is written in pieces, so that firmware can do without `core::fmt`.
pub(crate) fn display_pieces(
    f: &mut core::fmt::Formatter<'_>,
    write: impl FnOnce(&mut dyn FnMut(&str)),
) -> core::fmt::Result {
    let mut result = Ok(());
    write(&mut |piece| result = result.and_then(|()| f.write_str(piece)));
    result
}
