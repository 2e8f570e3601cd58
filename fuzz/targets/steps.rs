#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    slimwire_fuzz::steps::steps(data);
    slimwire_fuzz::stepper::stepper(data);
});
