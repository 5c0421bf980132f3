//! Any file is read or refused, and what was read survives being written.
#![no_main]

use diophant::ErrorKind;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.prn"), bytes).unwrap();
    let mut engine = diophant_fuzz::limited_engine();
    engine.allow_files(folder.path());
    if engine.run(r#"M := READPRN("in.prn")"#).is_ok()
        && let Err(error) = engine.run(r#"WRITEPRN("out.prn") := M; READPRN("out.prn") → M; APPENDPRN("in.prn") := M"#)
    {
        assert!(!matches!(error.kind(), ErrorKind::Runtime | ErrorKind::FalseClaim), "{}", error.report());
    }
});
