use super::rows;
use crate::support::{fails, passes, run};

#[test]
fn passes_end_by_continue_break_and_return() {
    let output = passes(
        "f(n) :=
    t ← 0
    for i ∈ 1..n
        continue if i = 2
        for j ∈ 1..9
            break if j > 1
            t ← t + i
            return t if i = 3
trace(f(5))",
    );
    let expected = ["pass i j t", "start 0", "1.1 1 1 1", "1.2 1 2 1", "1 1 2 1", "2 2 2 1", "3.1 3 1 4", "3 3 1 4"];
    assert_eq!(rows(&output), expected);
    assert!(output.ends_with("f(5) = 4\n"));
}

#[test]
fn a_long_trace_keeps_its_ends_and_counts_the_rest() {
    let output = passes("f(n) :=\n  for k ∈ 1..n\n    v[k] ← k^2\n  last(v)\ntrace(f(50000), 4)");
    let expected =
        ["pass k v", "1 1 [0; 1]", "2 2 [0; 1; 4]", "… 49997 rows left out …", "50000 50000 [50000] ← 2500000000"];
    assert_eq!(rows(&output), expected);
}

#[test]
fn late_passed_and_local_functions_are_followed() {
    let output = passes(
        "even(n) := if(n = 0, 1, odd(n - 1))
odd(n) := if(n = 0, 0, even(n - 1))
apply(g, x) :=
    h(t) ← g(t + x)
    h(1)
trace(apply(even, 1))",
    );
    assert_eq!(rows(&output)[1..], ["1 apply(even, 1) 1", "2 h(1) 1", "3 even(2) 1", "4 odd(1) 1", "5 even(0) 1"]);
}

#[test]
fn a_caught_error_ends_the_calls_under_it() {
    let output = passes("g(x) := 1/x\nf(x) := g(1) on error g(x)\ntrace(f(0))");
    assert_eq!(rows(&output)[1..], ["1 f(0) 1", "2 g(0) unfinished", "2 g(1) 1"]);
}

#[test]
fn watching_changes_no_value_and_no_error() {
    let bodies = [
        "for k ∈ 1..n\n  k^2 if k < 3",
        "while n > 9\n  n ← 0",
        "1 if n > 0\n2 if n > 9\n3 otherwise",
        "if n > 9\n  1\nelse if n > 3\n  2\nelse\n  3",
        "for k ∈ 1..n\n  x ← k\n  break on error 1/(k - 3)\n  x ← 10k",
        "N ← ∞ on error N ← 1/(n - 5)",
        "x ← 1\ny ←\n  for k ∈ 1..n\n    x ← x + k\n    return x if k = 3\n[x, y]",
        "for k ∈ 1..2\n  w[k] ← e\n  e ← k\nw",
        "[a, n] ← [n, 2]\nM[a, n] ← 7\nM^<0> ← M^<2>\nM[5, 0]",
        "g(t) ← if(t = 0, n, t·g(t - 1))\nΣ(k ∈ 1..3, g(k))",
        "n = 5",
        "for k ∈ 1..n\n  x ← x + 1",
        "for k ∈ n..-1\n  x ← 1/k",
        "v[n/2] ← 1",
        "while \"text\"\n  1",
        "f(n + 1)",
    ];
    for body in bodies {
        let program = format!("w := [4; 5]\nf(n) :=\n  {}\n", body.replace('\n', "\n  "));
        let plain = run(&["-e", &format!("{program}f(5) →")]);
        for form in ["trace", "profile"] {
            let watched = run(&["-e", &format!("{program}{form}(f(5))")]);
            assert_eq!(watched.status, plain.status, "{body}\n{}", watched.stderr);
            let blame = |stderr: &str| stderr.split("───╯").find(|report| report.contains("Error")).map(str::to_owned);
            assert_eq!(blame(&watched.stderr), blame(&plain.stderr), "{body}");
            assert!(
                watched.stdout.ends_with(&plain.stdout.replace('→', "=")),
                "{body}\n{}{}",
                watched.stdout,
                plain.stdout
            );
        }
    }
}

#[test]
fn a_failed_or_endless_run_shows_how_far_it_came() {
    let failed = run(&["-e", "f(n) :=\n  for k ∈ n..0\n    x ← 6/k\ntrace(f(2))"]);
    assert_eq!(rows(&failed.stdout), ["pass k x", "1 2 3", "2 1 6", "3, unfinished 0 6"]);
    let endless = run(&["--timeout", "0.5", "-e", "f(n) :=\n  while n > 0\n    n ← n + 1\ntrace(f(1))"]);
    assert_eq!((endless.status, &*rows(&endless.stdout)[2]), (1, "1 2"));
}

#[test]
fn a_profile_counts_the_lines_of_a_sieve() {
    let output = passes(
        "sieve(L) :=
  c[L] ← 0
  for k ∈ 2..floor(√L)
    if c[k] = 0
      for j ∈ k^2, k^2 + k..L
        c[j] ← 1
    otherwise
      continue
  L - 1 - Σc
profile(sieve(100))",
    );
    // The primes 2, 3, 5 and 7 strike out 49 + 31 + 16 + 8 numbers.
    let runs: Vec<_> = rows(&output)[1..].iter().map(|row| row.split(' ').nth(1).unwrap().to_owned()).collect();
    assert_eq!(runs, ["1", "1", "1", "9", "4", "104", "5", "5", "1"]);
    assert!(output.ends_with("131 lines ran in all\nsieve(100) = 25\n"), "{output}");
}

#[test]
fn forms_may_be_nested() {
    let output = passes(
        "f(n) :=\n  for k ∈ 1..n\n    x ← k\ng(n) :=\n  t ← trace(f(n))\n  p ← profile(f(n))\n  n\ntrace(g(2))\nprofile(g(2))",
    );
    assert_eq!(output.matches("g(2) = 2").count(), 2);
}

#[test]
fn misuse_is_explained() {
    fails("trace(gcd(4, 6))", 1, &["calls none", "steps(gcd"]);
    fails("trace([1, 2; 3, 4])", 1, &["tr(A)"]);
    fails("f(x) := x\ntrace(f(1), 0)", 1, &["number of rows"]);
    fails("profile(g(1))", 1, &["no function named `g`"]);
}
