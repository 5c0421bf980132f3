//! The rules of the language, and the errors and warnings that teach them.

use crate::support::{fails, passes, run, run_in, worksheets_pass};

#[test]
fn worksheets() {
    worksheets_pass("tests/worksheets/language", &[]);
}

#[test]
fn usual_slips_get_their_fix() {
    let cases: [(&str, &[&str]); 21] = [
        ("p := [2; 3]\np₁", &["p[1]"]),
        ("p := [2; 3]\np_last(p)", &["p[last(…)]"]),
        ("solve(x^2 = 4, x)", &["solve, x →"]),
        ("len([1; 2])", &["length(v)"]),
        ("x = 5", &["not defined", "x := "]),
        ("f(x) = x^2", &["f(x) := "]),
        ("total := 1\ntotl + 1", &["did you mean `total`"]),
        ("f(length_1) := lenght_1\nf(1)", &["did you mean `length_1`", "f(1)"]),
        ("isprim(7)", &["did you mean `isprime`"]),
        ("v := [1; 2; 3]\nv[3]", &["from 0 to 2", "ORIGIN := 1"]),
        ("ORIGIN := 1\nv := [1; 2; 3]\nv[0]", &["from 1 to 3", "ORIGIN, which is 1"]),
        ("η[5]", &["η(…)"]),
        ("v := [1; 2]\nv(1)", &["v[…]"]),
        ("k := 3\nk(k + 1)", &["k·("]),
        ("f(k) := k(k + 1)\nf(2)", &["k·("]),
        ("S := [1, 2]\nstack[S, S]", &["stack(…)"]),
        ("f(n) :=\n    t ← t + n\nf(1)", &["`t` is read before it is set"]),
        ("f(n) :=\n    for k ∈ 1..n\n        j = j + 1\nf(1)", &["j ← j + 1"]),
        ("f(a, b) := a\nf(1)", &["takes 2 arguments", "f(a, b)"]),
        ("f(n) := f(n + 1)\nf(0)", &["call depth"]),
        ("10^10^10", &["too large"]),
    ];
    for (text, words) in cases {
        fails(text, 1, words);
    }
}

#[test]
fn likely_slips_warn_once_and_still_succeed() {
    let cases = [
        ("f(n) :=\n    for j ∈ 1..n\n        c_j ← j\n        c_j ← 2j\n    c_j\nf(3)", "c[j]"),
        ("s := 4\ns(s + 1)\ns(s + 1)", "s·(s + 1)"),
        ("for k ∈ 1..2\n    steps(gcd(k, 6))", "print(steps(…))"),
        ("v := [1; 2; 3]\nf(n) :=\n    v[0] ← n\n    v[1] ← n\n    v\nf(1)", "v ← []"),
    ];
    for (text, fix) in cases {
        let run = run(&["-e", text]);
        assert_eq!(
            (run.status, run.stderr.matches(fix).count() > 0, run.stderr.matches("arning").count()),
            (0, true, 1),
            "{}",
            run.stderr
        );
    }
    let sound = "f(a_m, b_m) :=\n    for m ∈ a_m..b_m\n        s ← s(m + 1) + a_m\n    s\nf(1, 3)";
    assert_eq!(run(&["-e", sound]).stderr, "");
}

#[test]
fn limits_on_a_run_are_not_caught() {
    let run = run(&["--max-memory", "50M", "-e", "0 on error (1..10^8)"]);
    assert!(run.status == 1 && run.stderr.contains("memory"), "{}", run.stderr);
    assert!(passes("7 on error (1..10^12)").contains('7'));
    fails("x := 1\nwhile 1\n    x ← [x]", 1, &["nested"]);
}

#[test]
fn a_used_file_keeps_its_origin_and_its_late_names() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("inner.mcd", "ORIGIN := 1\nhead(v) := v[1] + helper(0)\nhelper(x) := 0\n1 + 1 =");
    write("main.mcd", "use \"inner.mcd\"\nhelper(x) := 100\nprint(head([5; 6]), [5; 6][1])");
    assert_eq!(run_in(folder.path(), &["main.mcd"]).stdout, "5 6\n");
    write("a.mcd", "use \"b.mcd\"");
    write("b.mcd", "use \"a.mcd\"");
    let cycle = run_in(folder.path(), &["a.mcd"]);
    assert!(cycle.status == 1 && cycle.stderr.contains("cycle"), "{}", cycle.stderr);
}
