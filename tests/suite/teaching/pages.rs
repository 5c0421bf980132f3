//! Every example in the tutorial and the manual page gives the output shown.

use std::fs;

use crate::support::{project, run_in};

/// Each entry of the page's `console` blocks, and the lines under it.
fn examples(page: &str) -> Vec<(String, String)> {
    let mut examples = Vec::new();
    for block in page.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap()) {
        for example in block.split("\n> ").skip(1).map(|example| example.trim_end().to_owned() + "\n\n") {
            let is_block = example.lines().next().unwrap().ends_with(":=");
            let (entry, output) = example.split_once(if is_block { "\n\n" } else { "\n" }).unwrap();
            examples.push((entry.to_owned(), output.trim_end().to_owned()));
        }
    }
    examples
}

fn check(page: &str) {
    let (folder, examples) = (tempfile::tempdir().unwrap(), examples(&fs::read_to_string(project(page)).unwrap()));
    assert!(examples.len() > 4);
    let mut definitions = String::new();
    for (at, (entry, shown)) in examples.iter().enumerate() {
        let run = run_in(folder.path(), &["-e", &format!("{definitions}{entry}")]);
        if shown.starts_with("Error") {
            assert_eq!(run.status, 1, "{entry}");
            assert!(shown.lines().all(|line| run.stderr.contains(line)), "{entry}\n{}", run.stderr);
            continue;
        }
        assert_eq!((run.status, run.stdout.trim_end(), &*run.stderr), (0, &**shown, ""), "{entry}");
        // In a file of its own, a definition has the line numbers that it has at the prompt.
        if shown.is_empty() {
            fs::write(folder.path().join(format!("{at}.mcd")), entry).unwrap();
            definitions += &format!("use \"{at}.mcd\"\n");
        }
    }
}

#[test]
fn the_tutorial_is_true() {
    check("docs/tutorial.md");
}

#[test]
fn the_manual_page_is_true() {
    check("docs/teaching.md");
}

#[test]
fn the_figures_are_drawn_and_leave_no_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(project("examples/figures.mcd"), folder.path().join("figures.mcd")).unwrap();
    let run = run_in(folder.path(), &["figures.mcd"]);
    assert_eq!((run.status, run.stdout.matches('└').count()), (0, 7), "{}", run.stderr);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
