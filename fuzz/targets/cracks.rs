#![no_main]

libfuzzer_sys::fuzz_target!(init: sbc_fuzz::show_panics(), |bytes: &[u8]| sbc_fuzz::cracks(bytes));
