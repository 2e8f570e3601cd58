#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| slimwire_fuzz::conversation::conversation(data));
