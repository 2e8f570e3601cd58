//! AVX2, with the BMI2 that comes with it: found at run time with `std`, else used when the target
//! has it.
#![allow(unsafe_code)]
#![allow(
    clippy::missing_safety_doc,
    reason = "it takes a safe `target_feature` function for unsafe"
)]

use super::scans::{FOUR_BYTE_LEAD, Kernel, LAST_CONTINUATION, Tally};
use super::word;
use core::arch::x86_64::*;

#[inline(always)]
pub(super) fn detect() -> Option<Kernel> {
    #[cfg(feature = "std")]
    let present = std::is_x86_feature_detected!("avx2") && std::is_x86_feature_detected!("bmi2");
    #[cfg(not(feature = "std"))]
    let present = cfg!(target_feature = "bmi2");
    present.then_some(Kernel {
        name: "avx2",
        // SAFETY: both were just detected; without `std` this module needs them at compile time.
        ascii_len: |bytes| unsafe { ascii_len(bytes) },
        // SAFETY: as above.
        tally: |bytes| unsafe { tally(bytes) },
        is_utf8: super::scans::is_utf8,
        // SAFETY: as above.
        pass_short: Some(|bytes, characters| unsafe { pass_short(bytes, characters) }),
    })
}

#[target_feature(enable = "avx2")]
fn load(block: &[u8; 32]) -> __m256i {
    // SAFETY: the block has 32 readable bytes, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(block.as_ptr().cast()) }
}

#[target_feature(enable = "avx2")]
pub(super) fn ascii_len(bytes: &[u8]) -> usize {
    let groups = bytes.as_chunks::<32>().0.as_chunks::<4>().0;
    let high = |block| u64::from(_mm256_movemask_epi8(block) as u32);
    for (index, [a, b, c, d]) in groups.iter().enumerate() {
        let a = load(a);
        let b = load(b);
        let c = load(c);
        let d = load(d);
        if high(_mm256_or_si256(_mm256_or_si256(a, b), _mm256_or_si256(c, d))) != 0 {
            let mask =
                u128::from(high(a) | high(b) << 32) | u128::from(high(c) | high(d) << 32) << 64;
            return index * 128 + mask.trailing_zeros() as usize;
        }
    }
    groups.len() * 128 + word::ascii_len(bytes.as_chunks::<128>().1)
}

#[target_feature(enable = "avx2,bmi2")]
fn pass_short(bytes: &[u8], characters: usize) -> Option<(usize, usize)> {
    let [low, high] = bytes.as_chunks::<32>().0.first_chunk().filter(|_| characters < 64)?;
    let low = load(low);
    let high = load(high);
    let starts_in = |block| {
        u64::from(_mm256_movemask_epi8(_mm256_cmpgt_epi8(
            block,
            _mm256_set1_epi8(LAST_CONTINUATION),
        )) as u32)
    };
    let starts = starts_in(low) | starts_in(high) << 32;
    let astral =
        _mm256_movemask_epi8(_mm256_subs_epu8(_mm256_max_epu8(low, high), _mm256_set1_epi8(0x70)));
    let end = _pdep_u64(1 << characters, starts).trailing_zeros() as usize;
    if end == 64 || astral != 0 {
        return None;
    }
    Some((end, end + ascii_len(crate::buffer::after(bytes, end))))
}

#[target_feature(enable = "avx2")]
fn sum(counters: __m256i) -> usize {
    let sums = _mm256_sad_epu8(counters, _mm256_setzero_si256());
    let sums = _mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums));
    (_mm_cvtsi128_si64(sums) + _mm_extract_epi64::<1>(sums)) as usize
}

#[target_feature(enable = "avx2")]
fn tally(bytes: &[u8]) -> Tally {
    let (blocks, rest) = bytes.as_chunks::<32>();
    let (pairs, odd) = blocks.as_chunks::<2>();
    let starts_in = |block| _mm256_cmpgt_epi8(block, _mm256_set1_epi8(LAST_CONTINUATION));
    let astral_in =
        |block| _mm256_cmpeq_epi8(_mm256_max_epu8(block, _mm256_set1_epi8(FOUR_BYTE_LEAD)), block);
    let mut total = word::tally(rest);
    if let [block] = odd {
        let count = |flags| sum(_mm256_abs_epi8(flags));
        let block = load(block);
        total =
            total + Tally { characters: count(starts_in(block)), astral: count(astral_in(block)) };
    }
    // A lane can count to 255, and each pair of blocks adds two at most.
    for run in pairs.chunks(127) {
        let mut starts = _mm256_setzero_si256();
        let mut highest = _mm256_setzero_si256();
        for [a, b] in run {
            let a = load(a);
            let b = load(b);
            starts = _mm256_sub_epi8(starts, _mm256_add_epi8(starts_in(a), starts_in(b)));
            highest = _mm256_max_epu8(highest, _mm256_max_epu8(a, b));
        }
        total.characters += sum(starts);
        // Most text has no four-byte character, and a run that has is still in the nearest cache.
        if _mm256_movemask_epi8(astral_in(highest)) != 0 {
            let count = |astral, block| _mm256_sub_epi8(astral, astral_in(load(block)));
            total.astral += sum(run.as_flattened().iter().fold(_mm256_setzero_si256(), count));
        }
    }
    total
}
