//! Traces, profiles, steps, plots and the pages that teach them.

mod pages;
mod plots;
mod steps;
mod traces;

/// The rows of the tables in some output, with one space between cells.
fn rows(output: &str) -> Vec<String> {
    let lines = output.lines().filter(|line| line.starts_with("  ") && !line.contains('─'));
    lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}
