//! The library against the built-ins, and the worksheets that follow the book.

use crate::support::{fails, project, worksheets_pass};

#[test]
fn the_library_agrees_with_the_built_ins() {
    worksheets_pass("tests/worksheets/library", &[]);
}

#[test]
fn the_examples_hold() {
    worksheets_pass("examples", &[]);
}

#[test]
fn every_library_function_has_a_comment_and_is_in_the_manual() {
    let manual = std::fs::read_to_string(project("docs/book.md")).unwrap();
    for entry in std::fs::read_dir(project("stdlib")).unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        for (above, line) in text.lines().zip(text.lines().skip(1)) {
            if let Some((name, _)) =
                line.split_once('(').filter(|_| line.contains(":=") && !line.starts_with([' ', '#']))
            {
                assert!(above.starts_with('#'), "{name} has no comment");
                assert!(manual.contains(&format!("`{name}`")), "{name} is not in docs/book.md");
            }
        }
    }
}

#[test]
fn a_library_name_points_to_its_module() {
    fails("CEPi(100)", 1, &["use sieves"]);
    fails("use sieve", 1, &["did you mean `sieves`"]);
}
