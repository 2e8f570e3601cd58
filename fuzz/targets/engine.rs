#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    slimwire_fuzz::engine::engine(data);
    slimwire_fuzz::launch::launch(data);
});
