//! SSE2, which every x86-64 processor has.
#![allow(unsafe_code)]
#![allow(
    clippy::missing_safety_doc,
    reason = "it takes a safe `target_feature` function for unsafe"
)]

use super::scans::{FOUR_BYTE_LEAD, Kernel, LAST_CONTINUATION, Tally};
use super::word;
use core::arch::x86_64::*;

pub(super) const KERNEL: Kernel = Kernel {
    name: "sse2",
    // SAFETY: this module is compiled only for targets with SSE2.
    ascii_len: |bytes| unsafe { ascii_len(bytes) },
    // SAFETY: as above.
    tally: |bytes| unsafe { tally(bytes) },
    is_utf8: super::scans::is_utf8,
    pass_short: None,
};

#[target_feature(enable = "sse2")]
fn load(block: &[u8; 16]) -> __m128i {
    // SAFETY: the block has 16 readable bytes, and the load needs no alignment.
    unsafe { _mm_loadu_si128(block.as_ptr().cast()) }
}

#[target_feature(enable = "sse2")]
fn ascii_len(bytes: &[u8]) -> usize {
    let (blocks, rest) = bytes.as_chunks::<16>();
    for (index, block) in blocks.iter().enumerate() {
        let high = _mm_movemask_epi8(load(block));
        if high != 0 {
            return index * 16 + high.trailing_zeros() as usize;
        }
    }
    blocks.len() * 16 + word::ascii_len(rest)
}

#[target_feature(enable = "sse2")]
fn sum(counters: __m128i) -> usize {
    let halves = _mm_sad_epu8(counters, _mm_setzero_si128());
    _mm_cvtsi128_si64(_mm_add_epi64(halves, _mm_srli_si128::<8>(halves))) as usize
}

#[target_feature(enable = "sse2")]
fn tally(bytes: &[u8]) -> Tally {
    let (blocks, rest) = bytes.as_chunks::<16>();
    let mut total = word::tally(rest);
    // A lane counts to 255.
    for run in blocks.chunks(255) {
        let mut starts = _mm_setzero_si128();
        let mut astral = _mm_setzero_si128();
        for block in run {
            let block = load(block);
            starts = _mm_sub_epi8(starts, _mm_cmpgt_epi8(block, _mm_set1_epi8(LAST_CONTINUATION)));
            let raised = _mm_max_epu8(block, _mm_set1_epi8(FOUR_BYTE_LEAD));
            astral = _mm_sub_epi8(astral, _mm_cmpeq_epi8(raised, block));
        }
        total = total + Tally { characters: sum(starts), astral: sum(astral) };
    }
    total
}

/// The position of the first of two bytes, if it is in one of the first four blocks.
#[inline(always)]
pub(super) fn find_near(one: u8, other: u8, bytes: &[u8]) -> Option<usize> {
    bytes.as_chunks::<16>().0.iter().take(4).enumerate().find_map(|(index, block)| {
        // SAFETY: this module is compiled only for targets with SSE2.
        let found = unsafe {
            let is = |wanted: u8| _mm_cmpeq_epi8(load(block), _mm_set1_epi8(wanted as i8));
            _mm_movemask_epi8(_mm_or_si128(is(one), is(other)))
        };
        (found != 0).then(|| index * 16 + found.trailing_zeros() as usize)
    })
}

/// The first place of `pair` in whole blocks, or else how many places those held.
#[cfg(feature = "prococol")]
#[inline(always)]
pub(super) fn find_pair(pair: super::Pair, bytes: &[u8]) -> Result<usize, usize> {
    let (firsts, _) = bytes.as_chunks::<16>();
    let (seconds, _) = crate::buffer::after(bytes, pair.gap).as_chunks::<16>();
    for (index, (first, second)) in firsts.iter().zip(seconds).enumerate() {
        // SAFETY: this module is compiled only for targets with SSE2.
        let found = unsafe {
            let is = |block, wanted: u8| _mm_cmpeq_epi8(load(block), _mm_set1_epi8(wanted as i8));
            let starts = _mm_or_si128(is(first, pair.first[0]), is(first, pair.first[1]));
            _mm_movemask_epi8(_mm_and_si128(starts, is(second, pair.second)))
        };
        if found != 0 {
            return Ok(index * 16 + found.trailing_zeros() as usize);
        }
    }
    Err(seconds.len() * 16)
}
