#![no_main]

// Only this program links the layer.
#[path = "../src/cslim.rs"]
mod cslim;

libfuzzer_sys::fuzz_target!(|data: &[u8]| cslim::cslim(data));
