//! AVX-512, found at run time. Asking for VBMI2 leaves out the first processors, which slow down
//! for it.
//!
//! A comparison of 64 bytes gives one bit for each, so questions about a block become arithmetic on
//! a word. To pass some characters, mark the bytes that start one, and find the mark with that index:
//!
//! ```text
//! bytes    g  r  C3 BC n  :  0  0     "grün", and what follows
//! starts   1  1  1  0  1  1  1  1     every byte that is no tail
//! pdep     0  0  0  0  0  1  0  0     the start with index 4: four characters end at byte 5
//! ```
#![allow(unsafe_code)]
#![allow(
    clippy::missing_safety_doc,
    reason = "it takes a safe `target_feature` function for unsafe"
)]

use super::avx2::{self, ascii_len};
use super::scans::{FOUR_BYTE_LEAD, Kernel, LAST_CONTINUATION};
use crate::buffer::after;
use core::arch::x86_64::*;
use std::is_x86_feature_detected as has;

pub(super) fn detect() -> Option<Kernel> {
    let avx2 = avx2::detect()?;
    (has!("avx512bw") && has!("avx512vbmi2")).then_some(Kernel {
        name: "avx512",
        // SAFETY: AVX-512 was just detected, and BMI2 along with AVX2.
        is_utf8: |bytes| unsafe { is_utf8(bytes) },
        // SAFETY: as above.
        pass_short: Some(|bytes, characters| unsafe { pass_short(bytes, characters) }),
        // The other scans use AVX2. They are limited by the cache, and an unaligned 64-byte load
        // always touches two cache lines.
        ..avx2
    })
}

#[target_feature(enable = "avx512bw")]
fn load(block: &[u8; 64]) -> __m512i {
    // SAFETY: the block has 64 readable bytes, and the load needs no alignment.
    unsafe { _mm512_loadu_si512(block.as_ptr().cast()) }
}

/// Up to 63 bytes, and zeros after them.
#[target_feature(enable = "avx512bw")]
fn load_rest(rest: &[u8]) -> __m512i {
    if rest.is_empty() {
        // An empty slice may point nowhere, and even a masked load is slow there.
        return _mm512_setzero_si512();
    }
    // SAFETY: the mask lets no byte be read that is not in `rest`.
    unsafe { _mm512_maskz_loadu_epi8((1 << (rest.len() % 64)) - 1, rest.as_ptr().cast()) }
}

#[target_feature(enable = "avx512bw,bmi2")]
fn pass_short(bytes: &[u8], characters: usize) -> Option<(usize, usize)> {
    let block = load(bytes.first_chunk().filter(|_| characters < 64)?);
    let starts = _mm512_cmpgt_epi8_mask(block, _mm512_set1_epi8(LAST_CONTINUATION));
    let astral = _mm512_cmpge_epu8_mask(block, _mm512_set1_epi8(FOUR_BYTE_LEAD));
    let end = _pdep_u64(1 << characters, starts).trailing_zeros() as usize;
    if end == 64 || astral != 0 {
        return None;
    }
    // Where the ASCII ends need not wait for `end`, unless that is in this block.
    match _mm512_movepi8_mask(block) >> end {
        0 => Some((end, 64 + ascii_len(after(bytes, 64)))),
        high => Some((end, end + high.trailing_zeros() as usize)),
    }
}

super::utf8_blocks::define_is_utf8!(#[target_feature(enable = "avx512bw,bmi2")]);

#[cfg(test)]
#[test]
fn utf8_is_judged_as_the_standard_library_judges_it() {
    use std::io::Write;
    let Some(kernel) = detect() else {
        return writeln!(std::io::stderr(), "SKIPPED AVX-512: this processor has none").unwrap();
    };
    // Each way of lying across the end of a lane, and of a block.
    let places = [0, 13, 14, 15, 31, 47, 60, 61, 62, 63, 64, 126];
    super::utf8_blocks::tests::assert_judges_as_the_standard_library(kernel.is_utf8, &places);
}
