//! How results and errors are written.

use crate::support::{fails, passes, run};

#[test]
fn each_way_of_asking_has_its_form() {
    assert_eq!(passes("p := primes(100); last(p) ="), "last(p) = 24\n");
    assert_eq!(passes("1/4 ="), "1/4 = 0.25\n");
    assert_eq!(passes("√8 ->"), "√8 → 2√2\n");
    assert_eq!(passes("2/8"), "1/4 ≈ 0.25\n");
    assert_eq!(passes("6·7"), "42\n");
    assert_eq!(passes("x := 2^5 ="), "x = 32\n");
    assert_eq!(passes("x^2 - 1 factor →"), "x^2 - 1 factor → (x - 1)(x + 1)\n");
    assert_eq!(passes("σ(6) = 12"), "✓ σ(6) = 12\n");
}

#[test]
fn a_matrix_is_aligned_and_reads_back() {
    let shown = passes("A := [1, -200; 30, 4] =");
    assert_eq!(shown, "A = [ 1, -200\n     30,    4]\n");
    passes(&format!("A := [1, -200; 30, 4]\n{shown}"));
    assert_eq!(passes("(1..3)"), "[1; 2; 3]\n");
}

#[test]
fn a_worksheet_shows_long_results_in_full() {
    assert_eq!(passes("10^5000"), format!("1{}\n", "0".repeat(5000)));
    let shown = passes("primes(10^4) =");
    assert_eq!(shown.lines().count(), 1230);
    assert!(shown.contains("9973]") && shown.ends_with("# 1229×1\n"), "{shown}");
}

#[test]
fn an_array_of_shared_parts_is_not_unfolded() {
    let shown = passes("a := [1]\nfor k ∈ 1..100\n    a := [a, a]\na =");
    assert_eq!(shown, "a = [{1×2 array}, {1×2 array}]\n");
}

#[test]
fn print_writes_strings_bare_and_arrays_a_row_to_a_line() {
    assert_eq!(passes("print(\"x\", 1/2, [1, \"b\"]); print()"), "x 1/2 1 b\n\n");
    assert_eq!(passes("print(\"M:\", [1, 2; 3, 4])"), "M:\n1 2\n3 4\n");
    let numbers: String = (1..=30_000).map(|n| format!("{n}\n")).collect();
    assert_eq!(passes("print(1..30000)"), numbers);
}

#[test]
fn a_false_claim_gives_the_value_found() {
    fails("σ(6) = 13", 1, &["σ(6) = 13", "found is 12"]);
    fails("√2 = 1.415", 1, &["√2 ≈ 1.41421"]);
    fails("[1, 2; 3, 4] = [1, 2; 5, 4]", 1, &["row 2, column 1 holds 3, not 5"]);
    fails("primes(1000) = [2; 3]", 1, &["168×1", "2×1"]);
    fails("10^5000 = 1", 1, &["(5001 digits)"]);
}

#[test]
fn an_error_shows_its_line_and_the_calls_that_led_there() {
    let sheet = "inner(x) := 1/x\nouter(x) := inner(x - 1)\nouter(1)";
    let words = ["-e:1:13", "inner(x) := 1/x", "`inner` was called at -e:2:13", "`outer` was called at -e:3:1"];
    fails(sheet, 1, &words);
    assert!(!run(&["-e", sheet]).stderr.contains('\u{1b}'));
}

#[test]
fn a_runaway_recursion_is_told_in_a_few_lines() {
    for sheet in ["f(n) := f(n + 1) + 1; f(0)", "f(n) := g(n) + 1; g(n) := f(n) + 1; f(0)"] {
        let run = run(&["-e", sheet]);
        assert!(run.status == 1 && run.stderr.lines().count() < 25, "{run:?}");
    }
}

#[test]
fn errors_and_profiles_count_lines_alike_under_every_line_ending() {
    let sheet = "f(n) :=\n    m ← n\n    1/m\nprofile(f(1))\nf(0)";
    let usual = run(&["-e", sheet]);
    assert!(usual.stderr.contains("-e:3:") && usual.stderr.contains("-e:5:1"), "{usual:?}");
    for ending in ["\r\n", "\r", "\u{2028}"] {
        assert_eq!(run(&["-e", &sheet.replace('\n', ending)]), usual);
    }
}
