//! The scans that every instruction set provides, and their plain forms. The files of the
//! instruction sets build on this one, and `kernel` chooses among them.

/// What a run of UTF-8 holds. A character counts where its first byte is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Bytes that do not continue a character.
    pub characters: usize,
    /// Bytes that start a four-byte character, which takes two UTF-16 units.
    pub astral: usize,
}

impl core::ops::Add for Tally {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { characters: self.characters + other.characters, astral: self.astral + other.astral }
    }
}

/// One instruction set's scans.
#[derive(Clone, Copy)]
pub struct Kernel {
    /// The instruction set.
    #[cfg_attr(not(feature = "internals"), allow(dead_code))]
    pub name: &'static str,
    /// The length of the ASCII prefix.
    pub ascii_len: fn(&[u8]) -> usize,
    /// Counts characters.
    pub tally: fn(&[u8]) -> Tally,
    /// Whether the bytes are UTF-8. Soundness rests on the answer.
    pub is_utf8: fn(&[u8]) -> bool,
    /// A short cut that a kernel may offer, and may decline: where so many characters end, none of
    /// them of four bytes, and where the ASCII after them ends.
    pub pass_short: Option<PassShort>,
}

/// See [`Kernel::pass_short`].
pub type PassShort = fn(&[u8], usize) -> Option<(usize, usize)>;

/// As a signed number, a byte that continues a character (0x80 to 0xBF) is at most this.
#[allow(dead_code, reason = "only the vector kernels use it")]
pub(super) const LAST_CONTINUATION: i8 = 0xBF_u8 as i8;
/// A character of four bytes starts with this byte or a greater one.
#[allow(dead_code, reason = "only the vector kernels use it")]
pub(super) const FOUR_BYTE_LEAD: i8 = 0xF0_u8 as i8;

/// A byte at a time: the form that all others are tested against, and the one firmware uses.
pub const PLAIN: Kernel = Kernel {
    name: "plain",
    ascii_len: plain_ascii_len,
    tally: plain_tally,
    is_utf8: |bytes| core::str::from_utf8(bytes).is_ok(),
    pass_short: None,
};

/// `simdutf8` knows every instruction set but AVX-512.
pub(super) fn is_utf8(bytes: &[u8]) -> bool {
    simdutf8::basic::from_utf8(bytes).is_ok()
}

pub(super) fn plain_ascii_len(bytes: &[u8]) -> usize {
    bytes.iter().take_while(|byte| byte.is_ascii()).count()
}

pub(super) fn plain_tally(bytes: &[u8]) -> Tally {
    bytes.iter().fold(Tally::default(), |sum, &byte| {
        sum + Tally { characters: (byte & 0xC0 != 0x80).into(), astral: (byte >= 0xF0).into() }
    })
}
