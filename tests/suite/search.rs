//! The planner behind the binders.

#[path = "search/random.rs"]
mod random;

use std::process::Command;

use crate::support::{BINARY, fails, passes, project, run, worksheets_pass};

/// `SEARCH_SEEDS=1000` makes a longer run.
#[test]
fn planned_binders_give_what_the_plain_loops_give() {
    let seeds: u64 = std::env::var("SEARCH_SEEDS").map_or(24, |seeds| seeds.parse().unwrap());
    let folder = tempfile::tempdir().unwrap();
    let sheet = folder.path().join("random.mcd");
    for seed in 0..seeds {
        let mut generator = random::Generator::new(seed);
        let claims: String = (0..20).map(|_| generator.claims()).collect();
        std::fs::write(&sheet, format!("ORIGIN := {}{}{claims}", seed % 2, random::PRELUDE)).unwrap();
        let threads = ["1", "3", "2"][seed as usize % 3];
        let run = run(&["--quiet", "--timeout", "100", "--threads", threads, sheet.to_str().unwrap()]);
        assert_eq!(run.status, 0, "seed {seed}\n{}", run.stderr);
    }
}

#[test]
fn the_worksheets_hold_on_one_thread_and_on_several() {
    worksheets_pass("tests/worksheets/search", &["--timeout", "100", "--threads", "3"]);
    worksheets_pass("tests/worksheets/search", &["--timeout", "100", "--threads", "1", "--no-jit"]);
}

#[test]
fn a_body_that_prints_runs_in_order() {
    let printed = passes("show(k) :=\n    print(k)\n    return 1\nn := count(a ∈ 0..29, b ∈ 0..29, show(30a + b))");
    assert!(printed.lines().eq((0..900).map(|k| k.to_string())));
}

#[test]
fn the_error_is_that_of_the_first_failing_case() {
    let sheet = "f(n) := if(mod(n, 5000) = 4321, error(concat(\"at \", num2str(n))), n)\n";
    fails(&format!("{sheet}Σ(n ∈ 1..10^6, f(n))"), 1, &["at 4321"]);
    fails(&format!("{sheet}search(m ∈ 1..9, n ∈ 1..10^6, f(n) + m = 0)"), 1, &["at 4321", "`f`"]);
}

#[test]
fn a_join_that_passes_the_memory_limit_is_taken_in_parts() {
    let search = "search(x ∈ 1..300, y ∈ 1..300000, φ(y) + y = 1000x + η(x))";
    let within = |memory: &str, text: &str| run(&["--max-memory", memory, "-e", text]).stdout;
    assert!(within("30M", &format!("explain({search})")).contains("y is taken in 2 parts"));
    let rows = within("30M", &format!("print({search})"));
    assert!(rows.lines().count() > 50);
    assert_eq!(rows, within("1G", &format!("print({search})")));
}

#[test]
fn explain_tells_the_plan_and_the_cases_left() {
    let says = |binder: &str, words: &[&str]| {
        let lines = passes(&format!("explain({binder})"));
        assert!(words.iter().all(|word| lines.contains(word)), "{lines}");
    };
    says(
        "search(x ∈ 1..1000, y ∈ 1..1000, isprime(x) ∧ φ(x) = φ(y))",
        &["10^6 cases", "test isprime(x)", "join on φ(x) = φ(y)"],
    );
    says("search(x ∈ 1..1000, y ∈ 1..1000, y = 3x)", &["333 cases to try"]);
    says("search(x ∈ 1..10^6, y ∈ 1..10^6, η(x) = y!)", &["10^12 cases", "only 1..9"]);
    says("search(x ∈ 1..10^30, y ∈ 1..10^30, x^2 - 61y^2 = 1)", &["conic", "3 cases to try"]);
    says("count(x ∈ 1..9, rnd(1) < x)", &["as they are written", "random"]);
    fails("explain(1 + 2)", 1, &["`explain` takes a `search`"]);
}

#[test]
fn a_stopped_search_tells_how_far_it_got() {
    let run = run(&["--timeout", "1", "-e", "search(n ∈ 1..10^15, σ(n) = 2n)"]);
    assert_eq!(run.status, 1);
    for words in ["every case before n = ", "[6; 28; 496"] {
        assert!(run.stderr.contains(words), "{}", run.stderr);
    }
}

/// Runs the manual's example as it is printed.
#[test]
fn gnu_parallel_splits_a_range() {
    if !Command::new("parallel").arg("--version").output().is_ok_and(|it| it.stdout.starts_with(b"GNU parallel")) {
        return eprintln!("skipped: GNU parallel is not installed");
    }
    let manual = std::fs::read_to_string(project("docs/search.md")).unwrap();
    let block = |word: &str| manual.split("```").skip(1).step_by(2).find(|block| block.contains(word)).unwrap();
    let code = |word: &str| block(word).split_once('\n').unwrap().1;
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("amicable.mcd"), code("PART :=")).unwrap();
    let script = code("parallel --keep-order").replace("diophant", &format!("'{BINARY}'"));
    let status = Command::new("sh").args(["-c", &script]).current_dir(folder.path()).status().unwrap();
    assert!(status.success());
    let pairs = std::fs::read_to_string(folder.path().join("pairs.txt")).unwrap();
    let smaller: Vec<_> = pairs.lines().map(|line| line.split_whitespace().next().unwrap()).collect();
    // OEIS A002025.
    assert_eq!(smaller.join(" "), "220 1184 2620 5020 6232 10744 12285 17296 63020 66928 67095 69615 79750");
}
