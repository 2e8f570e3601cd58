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
//!
//! To check UTF-8, each byte is judged beside the three before it, in copies of the block that are
//! shifted by one, two and three places.
#![allow(unsafe_code)]

use super::avx2::{self, ascii_len};
use super::kernel::Kernel;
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
        // The cache sets the pace of the other scans, and wider loads would each straddle two of
        // its lines.
        ..avx2
    })
}

#[target_feature(enable = "avx512bw")]
fn load(block: &[u8; 64]) -> __m512i {
    // SAFETY: the block has 64 readable bytes, and the load needs no alignment.
    unsafe { _mm512_loadu_si512(block.as_ptr().cast()) }
}

/// Up to 63 bytes, and zeros behind them.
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
    let starts = _mm512_cmpgt_epi8_mask(block, _mm512_set1_epi8(-65));
    let astral = _mm512_cmpge_epu8_mask(block, _mm512_set1_epi8(-16));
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

/// The ways in which two bytes in a row can be wrong, as sets of nibbles: the first byte's high
/// and low one, and the second byte's high one. Each gets a bit, so three lookups try all eight
/// at once (Keiser and Lemire, "Validating UTF-8 in less than one instruction per byte", 2021).
const WRONG_PAIRS: [[u16; 3]; 8] = {
    const fn span(first: u16, last: u16) -> u16 {
        u16::MAX << first & u16::MAX >> (15 - last)
    }
    const ANY: u16 = u16::MAX;
    const TAIL: u16 = span(0x8, 0xB);
    [
        [span(0xC, 0xF), ANY, !TAIL],                // a character cut short
        [span(0x0, 0x7), ANY, TAIL],                 // a tail behind ASCII
        [1 << 0xC, span(0, 1), TAIL],                // two bytes where one would do
        [1 << 0xE, 1 << 0, span(0x8, 0x9)],          // three where two would
        [1 << 0xE, 1 << 0xD, span(0xA, 0xB)],        // a surrogate
        [1 << 0xF, 1 << 0 | span(5, 0xF), 1 << 0x8], // four where three would, or past U+10FFFF
        [1 << 0xF, span(4, 0xF), span(0x9, 0xB)],    // past U+10FFFF
        [TAIL, ANY, TAIL], // two tails: right only as a third or fourth byte
    ]
};

/// For each value of one of the three nibbles, the wrong pairs that it fits; once for each lane.
#[allow(clippy::indexing_slicing, reason = "evaluated at compile time")]
const fn lookup_table(nibble: usize) -> [u8; 64] {
    let mut table = [0; 64];
    let mut bit = 0;
    while bit < 64 * 8 {
        let place = bit / 8;
        let pair = bit % 8;
        table[place] |= ((WRONG_PAIRS[pair][nibble] >> (place % 16)) as u8 & 1) << pair;
        bit += 1;
    }
    table
}

/// Not zero where a byte of `block` cannot follow the three before it.
#[inline]
#[target_feature(enable = "avx512bw")]
fn mistakes(before: __m512i, block: __m512i) -> __m512i {
    let lanes_before = _mm512_alignr_epi64::<6>(block, before);
    let one_back = _mm512_alignr_epi8::<15>(block, lanes_before);
    let two_back = _mm512_alignr_epi8::<14>(block, lanes_before);
    let three_back = _mm512_alignr_epi8::<13>(block, lanes_before);
    let look_up = |table, bytes| {
        _mm512_shuffle_epi8(load(table), _mm512_and_si512(bytes, _mm512_set1_epi8(15)))
    };
    let wrong = _mm512_and_si512(
        _mm512_and_si512(
            look_up(&const { lookup_table(0) }, _mm512_srli_epi16::<4>(one_back)),
            look_up(&const { lookup_table(1) }, one_back),
        ),
        look_up(&const { lookup_table(2) }, _mm512_srli_epi16::<4>(block)),
    );
    // The top bit stays where a lead of three or four bytes calls for two tails in a row.
    let third_or_fourth = _mm512_or_si512(
        _mm512_subs_epu8(two_back, _mm512_set1_epi8(0x60)),
        _mm512_subs_epu8(three_back, _mm512_set1_epi8(0x70)),
    );
    _mm512_xor_si512(wrong, _mm512_and_si512(third_or_fourth, _mm512_set1_epi8(i8::MIN)))
}

#[target_feature(enable = "avx512bw,bmi2")]
fn is_utf8(bytes: &[u8]) -> bool {
    let (blocks, rest) = bytes.as_chunks();
    let mut before = _mm512_setzero_si512();
    let mut found = _mm512_setzero_si512();
    let mut before_high = 0;
    for block in blocks {
        let block = load(block);
        let high = _mm512_movepi8_mask(block);
        // A character that is still open shows in the last byte before.
        if high | before_high >> 63 != 0 {
            found = _mm512_or_si512(found, mistakes(before, block));
        }
        before = block;
        before_high = high;
    }
    // The zeros behind the rest expose a last character that is cut short.
    found = _mm512_or_si512(found, mistakes(before, load_rest(rest)));
    _mm512_test_epi8_mask(found, found) == 0
}

#[cfg(test)]
#[test]
fn utf8_is_judged_as_the_standard_library_judges_it() {
    use std::io::Write;
    let Some(kernel) = detect() else {
        return writeln!(std::io::stderr(), "SKIPPED AVX-512: this processor has none").unwrap();
    };
    let compare = |at: usize, sequence: &[u8]| {
        let mut bytes = [b'a'; 200];
        crate::buffer::copy(bytes.get_mut(at..at + sequence.len()).unwrap(), sequence);
        for bytes in [bytes.get(..at + sequence.len()).unwrap(), &bytes] {
            let expected = core::str::from_utf8(bytes).is_ok();
            assert_eq!((kernel.is_utf8)(bytes), expected, "{sequence:x?} at {at}");
        }
    };
    // Each way of lying across the end of a lane, and of a block.
    let places = || [0, 13, 14, 15, 31, 47, 60, 61, 62, 63, 64, 126].into_iter();
    for pair in (0..=u16::MAX).map(u16::to_be_bytes) {
        for tails in [&[][..], &[0x80], &[0xBF, 0x80]] {
            places().for_each(|at| compare(at, &[&pair[..], tails].concat()));
        }
    }
    let edges = b"\x00\x7F\x80\x8F\x90\x9F\xA0\xBF\xC1\xC2\xDF\xE0\xED\xEF\xF0\xF4\xF5";
    for number in 0..edges.len().pow(4) {
        let edge = |place| *edges.get(number / edges.len().pow(place) % edges.len()).unwrap();
        places().for_each(|at| compare(at, &[0, 1, 2, 3].map(edge)));
    }
}
