//! NEON, on 64-bit Arm.
#![allow(unsafe_code)]
#![allow(
    clippy::missing_safety_doc,
    reason = "it takes a safe `target_feature` function for unsafe"
)]

use super::scans::{Kernel, LAST_CONTINUATION, Tally};
use super::word;
use crate::buffer::after;
use core::arch::aarch64::*;

pub(super) const KERNEL: Kernel = Kernel {
    name: "neon",
    // SAFETY: this module is compiled only for targets with NEON.
    ascii_len: |bytes| unsafe { ascii_len(bytes) },
    // SAFETY: as above.
    tally: |bytes| unsafe { tally(bytes) },
    is_utf8: super::scans::is_utf8,
    pass_short: None,
};

#[target_feature(enable = "neon")]
fn load(block: &[u8; 16]) -> uint8x16_t {
    // SAFETY: the block has 16 readable bytes, and the load needs no alignment.
    unsafe { vld1q_u8(block.as_ptr()) }
}

#[target_feature(enable = "neon")]
fn ascii_len(bytes: &[u8]) -> usize {
    let blocks = bytes.as_chunks::<16>().0;
    let clean = 16 * blocks.iter().take_while(|block| vmaxvq_u8(load(block)) < 0x80).count();
    clean + word::ascii_len(after(bytes, clean))
}

#[target_feature(enable = "neon")]
fn tally(bytes: &[u8]) -> Tally {
    let (blocks, rest) = bytes.as_chunks::<16>();
    let mut total = word::tally(rest);
    // A lane counts to 255.
    for run in blocks.chunks(255) {
        let mut starts = vdupq_n_u8(0);
        let mut astral = vdupq_n_u8(0);
        for block in run {
            let block = load(block);
            starts = vsubq_u8(
                starts,
                vcgtq_s8(vreinterpretq_s8_u8(block), vdupq_n_s8(LAST_CONTINUATION)),
            );
            astral = vsubq_u8(astral, vcgeq_u8(block, vdupq_n_u8(0xF0)));
        }
        total = total
            + Tally { characters: vaddlvq_u8(starts).into(), astral: vaddlvq_u8(astral).into() };
    }
    total
}
