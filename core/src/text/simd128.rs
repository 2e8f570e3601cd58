//! WebAssembly's 128-bit vectors.
#![allow(unsafe_code)]

use super::scans::{Kernel, LAST_CONTINUATION, Tally};
use super::word;
use crate::buffer::after;
use core::arch::wasm32::*;

pub(super) const KERNEL: Kernel =
    Kernel { name: "simd128", ascii_len, tally, is_utf8: super::scans::is_utf8, pass_short: None };

#[inline(always)]
fn load(block: &[u8; 16]) -> v128 {
    // SAFETY: the block has 16 readable bytes, and the load needs no alignment.
    unsafe { v128_load(block.as_ptr().cast()) }
}

fn ascii_len(bytes: &[u8]) -> usize {
    let pairs = bytes.as_chunks::<16>().0.as_chunks::<2>().0;
    let is_ascii = |[a, b]: &&[[u8; 16]; 2]| u8x16_bitmask(v128_or(load(a), load(b))) == 0;
    let clean = 32 * pairs.iter().take_while(is_ascii).count();
    clean + word::ascii_len(after(bytes, clean))
}

fn tally(bytes: &[u8]) -> Tally {
    let (blocks, rest) = bytes.as_chunks::<16>();
    let count = |flags| u8x16_bitmask(flags).count_ones() as usize;
    blocks.iter().map(load).fold(word::tally(rest), |total, block| {
        let characters = count(i8x16_gt(block, i8x16_splat(LAST_CONTINUATION)));
        total + Tally { characters, astral: count(u8x16_ge(block, u8x16_splat(0xF0))) }
    })
}
