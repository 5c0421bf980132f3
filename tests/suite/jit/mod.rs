//! Machine code gives what the interpreter gives: values, output and errors.

mod generator;

use std::process::{Command, Stdio};

use crate::support::{BINARY, Run, worksheets_pass};

/// Runs a worksheet in the interpreter, with everything compiled at first use, or as users run it.
fn run_as(mode: &str, text: &str, flags: &[&str]) -> Run {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    std::io::Write::write_all(&mut file, text.as_bytes()).unwrap();
    let mut command = Command::new(BINARY);
    command.args(flags).env("DIOPHANT_JIT", mode).args((mode == "off").then_some("--no-jit"));
    let output = command.stdin(Stdio::from(file.reopen().unwrap())).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run { status: output.status.code().unwrap_or(-1), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

#[track_caller]
fn same_in_every_mode(text: &str) -> Run {
    let expected = run_as("off", text, &[]);
    for mode in ["always", "hot"] {
        assert_eq!(run_as(mode, text, &[]), expected, "{mode}:\n{text}");
    }
    expected
}

/// `DIOPHANT_PROGRAMS` sets how many programs are tried, and `DIOPHANT_SEED` the first seed.
#[test]
fn random_programs_agree() {
    const BATCH: u64 = 50;
    let setting = |name: &str, default: u64| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (first, programs) = (setting("DIOPHANT_SEED", 0), setting("DIOPHANT_PROGRAMS", 1000));
    let (mut values, mut failures) = (0, 0);
    for start in (first..first + programs).step_by(BATCH as usize) {
        let text = generator::worksheet(start..start + BATCH);
        let (expected, found) = (run_as("off", &text, &[]), run_as("always", &text, &[]));
        if found != expected {
            for seed in start..start + BATCH {
                same_in_every_mode(&generator::worksheet(seed..seed + 1));
            }
            assert_eq!(found, expected, "{text}");
        }
        assert!(expected.status < 2 && expected.stdout.contains("finished"), "{text}\n{}", expected.stderr);
        values += expected.stdout.matches("gives").count();
        failures += expected.stdout.matches("fails").count();
    }
    println!("{programs} programs: {values} calls gave a value, {failures} failed");
    assert!(values > failures && failures > 0, "{values} values, {failures} failures");
}

#[test]
fn the_language_worksheets_pass_in_the_interpreter() {
    worksheets_pass("tests/worksheets/language", &["--no-jit"]);
}

#[test]
fn hot_loops_carry_on_exactly_when_a_guess_fails() {
    let run = same_in_every_mode(
        "t := 2^63 - 150000\nfor k ∈ 1..200000\n    t ← t + 1\nt = 2^63 + 50000\n\
         h(n) :=\n    s ← 0\n    for k ∈ 1..n\n        s ← s + if(k < n, 2k, 1)/2\n    s\nh(200000) = 199999·100000 + 1/2\n\
         for k ∈ 0..200000\n    v[k] ← if(k < 150000, 1, if(k < 190000, k, 0.5))\nv[199999] = 0.5\nv[189999] = 189999",
    );
    assert_eq!(run.status, 0, "{}", run.stderr);
}

#[test]
fn errors_keep_their_message_place_and_calls() {
    let run = same_in_every_mode(
        "inner(k) := 100/(150000 - k)·(150000 - k)\nouter(n) :=\n    for k ∈ 1..n\n        x ← inner(k)\nouter(200000)",
    );
    assert!(run.status == 1 && run.stderr.contains("zero") && run.stderr.contains("outer"), "{}", run.stderr);
    let run = same_in_every_mode("down(n) := down(n + 1) + 1\ndown(0)");
    assert!(run.status == 1 && run.stderr.contains("call depth"), "{}", run.stderr);
}

#[test]
fn a_time_out_reaches_compiled_loops_and_recursions() {
    for text in ["x := 0\nwhile 1\n    x ← 1 - x", "f(n) := if(n < 2, 1, f(n - 1) + f(n - 2))\n0 on error f(90)"] {
        let run = run_as("always", text, &["--timeout", "0.3"]);
        assert!(run.status == 1 && run.stderr.contains("time"), "{}", run.stderr);
    }
}
