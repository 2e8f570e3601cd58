//! The scans that every instruction set provides, and the choice among them.

use super::word;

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

/// The kernels that this processor runs, the best first.
#[inline(always)]
pub fn available() -> impl Iterator<Item = Kernel> {
    [
        #[cfg(all(target_arch = "x86_64", feature = "std", not(miri)))]
        super::avx512::detect(),
        #[cfg(all(
            target_arch = "x86_64",
            any(feature = "std", target_feature = "avx2"),
            not(miri)
        ))]
        super::avx2::detect(),
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
        Some(super::sse2::KERNEL),
        #[cfg(all(
            target_arch = "aarch64",
            target_feature = "neon",
            target_endian = "little",
            not(miri)
        ))]
        Some(super::neon::KERNEL),
        #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
        Some(super::simd128::KERNEL),
        Some(word::KERNEL),
    ]
    .into_iter()
    .flatten()
}

#[inline(always)]
pub(super) fn best() -> Kernel {
    let choose =
        || if cfg!(target_os = "none") { PLAIN } else { available().next().unwrap_or(PLAIN) };
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    let choose = || {
        static CHOSEN: std::sync::OnceLock<Kernel> = std::sync::OnceLock::new();
        *CHOSEN.get_or_init(choose)
    };
    choose()
}

#[inline]
pub(crate) fn ascii_len(bytes: &[u8]) -> usize {
    (best().ascii_len)(bytes)
}

#[inline]
pub(crate) fn tally(bytes: &[u8]) -> Tally {
    if bytes.len() < 32 && !cfg!(target_os = "none") {
        word::tally(bytes)
    } else {
        (best().tally)(bytes)
    }
}

#[inline(always)]
pub(crate) fn pass_short(bytes: &[u8], characters: usize) -> Option<(usize, usize)> {
    best().pass_short?(bytes, characters)
}

/// The first kernel whose answer for `bytes` is not the plain one.
#[cfg(feature = "internals")]
pub fn dissenter(bytes: &[u8]) -> Option<&'static str> {
    let answers = |kernel: &Kernel| {
        ((kernel.ascii_len)(bytes), (kernel.tally)(bytes), (kernel.is_utf8)(bytes))
    };
    let plain = answers(&PLAIN);
    let passes_wrongly = |pass: PassShort, count| {
        pass(bytes, count).is_some_and(|(end, ascii_end)| {
            let plain_ends = [super::Dialect::Utf16, super::Dialect::CodePoints]
                .map(|dialect| dialect.advance_plainly(bytes, count));
            plain_ends != [Some(end); 2]
                || ascii_end != end + plain_ascii_len(crate::buffer::after(bytes, end))
        })
    };
    let dissents = |kernel: &Kernel| {
        answers(kernel) != plain
            || kernel
                .pass_short
                .is_some_and(|pass| (0..70).any(|count| passes_wrongly(pass, count)))
    };
    available().find(dissents).map(|kernel| kernel.name)
}
