//! Any bytes, as a Mathcad file.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| diophant_fuzz::check_import(bytes));
