#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    slimwire_fuzz::link::link(data);
    slimwire_fuzz::sifter::sifter(data);
});
