//! The C ABI called from Rust, so that Miri can check it: `cargo xtask miri`.
#![allow(unsafe_code, clippy::undocumented_unsafe_blocks, clippy::missing_safety_doc)]

#[path = "../../fuzz/src/c_abi.rs"]
mod c_abi;

use slimwire_ffi::{convert::*, reader::*, result::*, text::*};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::MaybeUninit;
use std::ptr::null_mut;

#[test]
fn seeded_call_orders_touch_only_what_they_were_given() {
    let mut hasher = DefaultHasher::new();
    for seed in 0..if cfg!(miri) { 40 } else { 2000 } {
        let mut next = |place| {
            (seed, place).hash(&mut hasher);
            hasher.finish() as u8
        };
        c_abi::c_abi(&(0..120).map(&mut next).collect::<Vec<_>>());
    }
}

#[test]
fn buffers_need_not_be_initialised() {
    let mut buffer = MaybeUninit::<[u8; 32]>::uninit();
    let mut text = slimwire_text::default();
    let mut tokens = MaybeUninit::<[slimwire_token; 8]>::uninit();
    let mut used = 0;
    let payload = b"[000001:000002:hi:]";
    let payload = slimwire_text { data: payload.as_ptr().cast(), size: payload.len() };
    unsafe {
        let space = buffer.as_mut_ptr().cast();
        assert_eq!(slimwire_format_integer(-42, space, 32, &raw mut text, null_mut()), SLIMWIRE_OK);
        assert_eq!(std::slice::from_raw_parts(text.data.cast::<u8>(), text.size), b"-42");
        let tape = tokens.as_mut_ptr().cast();
        let result = slimwire_tape_read(payload, 0, 0, false, tape, 8, &raw mut used, null_mut());
        assert_eq!((result, used), (SLIMWIRE_OK, 2));
    }
}
