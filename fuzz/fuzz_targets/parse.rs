//! Any bytes give a tree or an error, and every place lies between characters.
#![no_main]

use diophant::fuzzing::{classify, completeness, decode, parse};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    match parse(&text, 0) {
        Ok(sheet) => assert!(sheet.statements.iter().all(|statement| text.get(statement.span.range()).is_some())),
        Err(error) => assert!(text.get(error.span.range()).is_some()),
    }
    assert!(classify(&text).into_iter().all(|(range, _)| text.get(range).is_some()));
    completeness(&text);
});
