#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| slimwire_fuzz::c_abi::c_abi(data));
