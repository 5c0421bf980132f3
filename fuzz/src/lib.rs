//! What the fuzz targets share.

use std::time::Duration;

use diophant::{Engine, fuzzing};

/// An engine without files, whose limits keep each input quick.
pub fn limited_engine() -> Engine {
    let mut engine = Engine::new();
    let mut limits = engine.limits();
    limits.time = Some(Duration::from_millis(200));
    limits.memory = 256 << 20;
    limits.threads = 1;
    limits.number_bits = 1 << 16;
    limits.array_entries = 1 << 16;
    limits.call_depth = 500;
    engine.set_limits(limits);
    engine.on_output(drop);
    engine
}

/// Whatever is imported must parse.
pub fn check_import(bytes: &[u8]) {
    if let Ok(imported) = fuzzing::import(bytes) {
        assert!(fuzzing::is_mathcad(bytes));
        if let Err(error) = fuzzing::parse(&imported.text, 0) {
            panic!("{}\n{}", error.message, imported.text);
        }
    }
}
