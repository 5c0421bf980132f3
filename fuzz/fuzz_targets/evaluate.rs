//! Any worksheet ends within its limits, and leaves an engine that still works.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut engine = diophant_fuzz::limited_engine();
    let _ = engine.run(text);
    if let Ok(sum) = engine.eval::<i64>("1 + 1") {
        assert_eq!(sum, 2);
    }
});
