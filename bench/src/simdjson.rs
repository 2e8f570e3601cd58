//! Our tape through the C ABI, against simdjson's DOM of the same tree as compact JSON.
//!
//! Both sides check UTF-8, locate every item, and use their buffers again. Neither visits the result.

#![allow(unsafe_code)]

use crate::c_abi::Decoder;
use crate::report::Report;
use crate::timing::rival;
use anyhow::{Result, ensure};
use serde_json::Value;
use slim_protocol::SlimValue;
use std::hint::black_box;

/// `SIMDJSON_PADDING`: the parser may read this far past the end of its input.
const PADDING: usize = 64;

type Parse = unsafe extern "C" fn(json: *const u8, size: usize) -> bool;
type Checksum = unsafe extern "C" fn() -> usize;

fn as_json(tree: &SlimValue) -> Value {
    match tree {
        SlimValue::String(text) => text.as_str().into(),
        SlimValue::List(items) => items.iter().map(as_json).collect(),
    }
}

/// `payload` is one list, and `tree` is what it holds.
pub fn measure(name: &str, payload: &[u8], tree: &SlimValue, report: &mut Report) -> Result<()> {
    let (Some(ours), Some(theirs)) =
        (crate::place("BENCH_LIBRARY"), crate::place("BENCH_SIMDJSON"))
    else {
        return Ok(());
    };
    // SAFETY: the library is built from `bench/peers/simdjson.cpp`, and these are its functions' types.
    let (parse, checksum): (Parse, Checksum) = unsafe {
        let library = Box::leak(Box::new(libloading::Library::new(theirs)?));
        (*library.get(b"parse")?, *library.get(b"checksum")?)
    };
    let mut json = serde_json::to_vec(&as_json(tree))?;
    let size = json.len();
    json.resize(size + PADDING, 0);
    // SAFETY: `json` has `size` bytes and the padding.
    let parse_json = || unsafe { parse(black_box(json.as_ptr()), size) };
    ensure!(parse_json(), "{name}: simdjson refuses the JSON");
    let mut decoder = Decoder::load(&ours, payload.len() / 8)?;
    // SAFETY: a document was just parsed.
    ensure!(unsafe { checksum() } == decoder.visit(payload), "{name}: simdjson disagrees");
    if report.wants(&format!("{name} locate items")) {
        eprintln!("{name}: the JSON has {}% of the Slim's bytes", 100 * size / payload.len());
    }
    let rivals = vec![
        rival("slimwire (C ABI)", || decoder.read(black_box(payload))),
        rival("simdjson", parse_json),
    ];
    report.race(name, "locate items", 1, None, rivals);
    Ok(())
}
