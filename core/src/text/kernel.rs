//! The choice among the instruction sets that this processor has.

pub use super::scans::{Kernel, PLAIN, Tally};
#[cfg(feature = "internals")]
use super::scans::{PassShort, plain_ascii_len};
use super::word;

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
    let choose = || if crate::FIRMWARE { PLAIN } else { available().next().unwrap_or(PLAIN) };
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
    if bytes.len() < 32 && !crate::FIRMWARE { word::tally(bytes) } else { (best().tally)(bytes) }
}

#[inline(always)]
pub(crate) fn pass_short(bytes: &[u8], characters: usize) -> Option<(usize, usize)> {
    best().pass_short?(bytes, characters)
}

/// The first kernel whose answer for `bytes` is not the plain one.
#[cfg(feature = "internals")]
pub fn first_to_disagree(bytes: &[u8]) -> Option<&'static str> {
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
    let disagrees = |kernel: &Kernel| {
        answers(kernel) != plain
            || kernel
                .pass_short
                .is_some_and(|pass| (0..70).any(|count| passes_wrongly(pass, count)))
    };
    available().find(disagrees).map(|kernel| kernel.name)
}
