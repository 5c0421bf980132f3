//! Worksheets as people save them, and `diophant fmt`. The parser's own tests are in `src/syntax/tests`.

use crate::support::{Run, fails, passes, run_in};

const SHEET: &str = "# Café\nf(n) :=\n    s <- 0\n    for k in 1..floor(sqrt(n))\n        s <- s + eta(k)*k^2 if k != 2\n    s\nprint(\"é\", f(20) - 1)\n";

fn run_file(bytes: &[u8], args: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("sheet.mcd"), bytes).unwrap();
    run_in(folder.path(), args)
}

#[test]
fn a_worksheet_runs_however_it_was_saved() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for bytes in [
        SHEET.as_bytes().to_vec(),
        format!("\u{FEFF}#!/usr/bin/env diophant\n{}", SHEET.trim_end()).replace('\n', "\r\n").into_bytes(),
        utf16(SHEET),
        utf16(&format!("\u{FEFF}{SHEET}")),
        SHEET.chars().map(|c| c as u8).collect(),
        SHEET.replace("    ", "\t").into_bytes(),
        SHEET
            .replace(' ', "\u{A0}")
            .replace('-', "–")
            .replace("..", "…")
            .replace('*', "∗")
            .replace('k', "𝑘")
            .into_bytes(),
    ] {
        let run = run_file(&bytes, &["sheet.mcd"]);
        assert_eq!((run.stdout.as_str(), run.status), ("é 91\n", 0), "{}", run.stderr);
    }
}

#[test]
fn a_respelt_worksheet_gives_the_same_result() {
    let book = run_file(SHEET.as_bytes(), &["fmt", "sheet.mcd"]).stdout;
    assert!(book.contains("for k ∈ 1..⌊√n⌋") && book.contains("s ← s + η(k)·k² if k ≠ 2"), "{book}");
    assert_eq!(passes(&book), "é 91\n");
    assert_eq!(run_file(book.as_bytes(), &["fmt", "sheet.mcd", "--ascii"]).stdout, SHEET);
}

#[test]
fn a_syntax_error_stops_the_worksheet_before_it_starts() {
    fails("print(1)\ny := 1/2k", 2, &["reads two ways", "y := 1/2k"]);
    let run = run_file(b"print(1)\nx +", &["fmt", "sheet.mcd"]);
    assert_eq!((run.stdout.as_str(), run.status), ("", 2));
}

#[test]
fn a_very_long_sum_is_added() {
    let terms: Vec<String> = (1..=20_000).map(|k| k.to_string()).collect();
    assert_eq!(run_file(format!("print({})", terms.join(" + ")).as_bytes(), &["sheet.mcd"]).stdout, "200010000\n");
}
