//! The planner behind the binders.

#[path = "search/random.rs"]
mod random;

use crate::support::{run, worksheets_pass};

#[test]
fn planned_binders_give_what_the_plain_loops_give() {
    let seeds: u64 = std::env::var("SEARCH_SEEDS").map_or(6, |seeds| seeds.parse().unwrap());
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
fn worksheets() {
    worksheets_pass("tests/worksheets/search", &["--timeout", "100"]);
}
