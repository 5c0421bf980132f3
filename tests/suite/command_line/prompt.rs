//! The REPL, typed at.

use std::fs;

use tempfile::{TempDir, tempdir};

use super::terminal::Terminal;
use crate::support::{passes, run_in};

const BACKSPACE: &str = "\x7f";
const UP: &str = "\x1b[A";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";

const TRIANGLE: &str = "t(n) :=\n    s ← 0\n    for k ∈ 1..n\n        s ← s + k\n    return s";

fn start() -> (Terminal, TempDir) {
    let folder = tempdir().unwrap();
    (Terminal::at_prompt(folder.path()), folder)
}

#[track_caller]
fn assert_has(screen: &str, words: &[&str]) {
    assert!(words.iter().all(|word| screen.contains(word)), "should have {words:?}:\n{screen}");
}

#[test]
fn values_are_shown_and_ans_is_the_last() {
    let (mut prompt, _folder) = start();
    assert_eq!(prompt.enter("2^10"), "> 2^10\n1024");
    assert_eq!(prompt.enter("ans + 1 ="), "> ans + 1 =\nans + 1 = 1025");
    assert_eq!(prompt.enter("[1, 22; 333, 4]"), "> [1, 22; 333, 4]\n[  1, 22\n 333,  4]");
    prompt.press(CTRL_D);
    assert_eq!(prompt.status(), 0);
}

#[test]
fn huge_values_are_shortened_with_their_size() {
    let (mut prompt, _folder) = start();
    assert_has(&prompt.enter("2^44497 - 1"), &["85450982430363380319…", "1011228671 (13395 digits)"]);
    for (entry, words) in [("primes(10^5)", ["⋮", "99991]", "9592×1"]), ("identity(300)", ["…", "1]", "300×300"])]
    {
        let shown = prompt.enter(entry);
        assert_has(&shown, &words);
        assert!(shown.lines().count() <= 20, "{shown}");
    }
}

#[test]
fn a_long_column_fills_its_lines_and_reads_back() {
    let (mut prompt, _folder) = start();
    let shown = prompt.enter("primes(1000)");
    let (_, column) = shown.split_once('\n').unwrap();
    assert!(column.lines().count() <= 20, "{shown}");
    passes(&format!("primes(1000) = {column}"));
}

#[test]
fn the_library_is_explained_before_it_is_used() {
    let (mut prompt, _folder) = start();
    assert_has(&prompt.enter("?use"), &["sieves", "quadratic"]);
    assert_has(&prompt.enter("?sieves"), &["section 1.1", "CEPi(L)"]);
    assert_has(&prompt.enter("?CEPi"), &["odd numbers", "`use sieves`"]);
    assert_eq!(prompt.enter(":vars"), "> :vars\nNothing is defined yet.");
    assert_eq!(prompt.enter("use siev\t"), "> use sieves");
    assert!(!prompt.enter("?CEPi").contains("`use sieves`"));
}

#[test]
fn a_block_is_indented_as_it_is_typed_and_ends_at_an_empty_line() {
    let (mut prompt, _folder) = start();
    let typed = prompt.enter(&format!("t(n) :=\rs ← 0\rfor k ∈ 1..n\rs ← s + k\r{BACKSPACE}return s\r"));
    assert_eq!(typed.trim_end(), format!("> {TRIANGLE}"));
    assert_has(&prompt.enter("t(100)"), &["\n5050"]);
    let typed = prompt.enter("f(x) :=\rif x > 0\r1\rotherwise\r2\r");
    assert_has(&typed, &["\n    otherwise\n        2"]);
    assert_has(&prompt.enter("[f(5), f(-5)]"), &["\n[1, 2]"]);
}

#[test]
fn a_pasted_block_keeps_its_own_indentation() {
    let (mut prompt, _folder) = start();
    let marked = format!("\x1b[200~{}\n\nt(100) =\x1b[201~", TRIANGLE.replace("0\n", "0\n\n"));
    assert_has(&prompt.enter(&marked), &["t(100) = 5050"]);
    // Some terminals send a paste as plain keys.
    prompt.press(&format!("{TRIANGLE}\n\nt(10) =\nt(3) =\n").replace('\n', "\r"));
    prompt.await_text("t(3) = 6");
    assert_has(&prompt.screen(), &[&format!("> {TRIANGLE}"), "t(10) = 55"]);
    prompt.press(&format!("{TRIANGLE}\nt(4) =\n").replace("    ", "\t").replace('\n', "\r"));
    prompt.await_text("t(4) = 10");
}

#[test]
fn an_empty_line_gets_out_of_an_open_bracket() {
    let (mut prompt, _folder) = start();
    assert_has(&prompt.enter("gcd(12,\r18)"), &["\n6"]);
    assert_has(&prompt.enter("gcd(12\r"), &["Error"]);
}

#[test]
fn tab_completes_symbols_names_commands_and_files() {
    let (mut prompt, folder) = start();
    assert_eq!(prompt.enter("count(n \\in\t 1..9, \\eta\t(n) \\le\t 3)"), "> count(n ∈ 1..9, η(n) ≤ 3)\n4");
    prompt.enter("harmonic := 3");
    assert_eq!(prompt.enter("nextpr\t(2harm\t)"), "> nextprime(2harmonic)\n7");
    fs::write(folder.path().join("lesson.mcd"), "y := 6·7 =").unwrap();
    assert_eq!(prompt.enter(":lo\tles\t"), "> :load lesson.mcd\ny = 42");
    assert_has(&prompt.enter("y + 1"), &["\n43"]);
}

#[test]
fn ctrl_c_stops_the_work_and_a_failed_entry_changes_nothing() {
    let (mut prompt, _folder) = start();
    prompt.enter("x := 5");
    prompt.press("x := 6; print(10^6); count(a ∈ 1..10^15, rnd(1) > 2)\r");
    prompt.await_text("1000000");
    prompt.press(CTRL_C);
    prompt.await_text("interrupted");
    prompt.await_prompt();
    assert_has(&prompt.enter("x := 7; 1/0"), &["zero"]);
    prompt.press("x := 8");
    prompt.await_text("x := 8");
    prompt.press(CTRL_C);
    prompt.await_prompt();
    assert_has(&prompt.enter("x ="), &["x = 5"]);
}

#[test]
fn questions_and_commands_are_answered() {
    let (mut prompt, _folder) = start();
    assert_has(&prompt.enter("?sigma"), &["σ(k, n)", "divisors"]);
    assert_has(&prompt.enter("?nextprim"), &["Nothing is called", "nextprime("]);
    assert_has(&prompt.enter("?for"), &["break"]);
    prompt.enter("\x1b[200~# Twice its argument.\ntwice(n) := 2n\nv := [1; 2]\x1b[201~");
    assert_has(&prompt.enter("?twice"), &["twice(n)\n  Twice its argument."]);
    assert_eq!(prompt.enter(":vars"), "> :vars\nv = [1; 2]\ntwice(n)");
    assert_has(&prompt.enter(":help"), &[":save", ":load", "Tab"]);
    assert_has(&prompt.enter(":time twice(4)"), &["\n8\n# took"]);
    assert_has(&prompt.enter(":sav"), &["no command :sav"]);
    assert_has(&prompt.enter(":load nowhere.mcd"), &["no such file"]);
    prompt.press(":quit\r");
    assert_eq!(prompt.status(), 0);
}

#[test]
fn redefining_what_a_function_holds_says_so() {
    let (mut prompt, _folder) = start();
    prompt.enter("a := 1; scale(x) := a·x");
    assert_has(&prompt.enter("a := 2"), &["`scale`"]);
}

#[test]
fn what_is_saved_runs_and_gives_the_same_values() {
    let (mut prompt, folder) = start();
    let entries = ["6·7", "1/0", "x := ans + 1 =", "ans·2 =", "y := ans = 1", "1..3", "f(n) :=\rn + Σ ans\r"];
    entries.into_iter().for_each(|entry| drop(prompt.enter(entry)));
    assert_has(&prompt.enter("print(x, y, f(1))"), &["\n43 86 7"]);
    prompt.enter(":save work.mcd");
    let saved = run_in(folder.path(), &["--quiet", "work.mcd"]);
    assert_eq!((saved.status, saved.stdout.as_str()), (0, "43 86 7\n"), "{}", saved.stderr);

    let other = folder.path().join("other.mcd");
    fs::write(&other, "precious := 1").unwrap();
    assert_has(&prompt.enter(":save other.mcd"), &["exists already"]);
    assert_eq!(fs::read_to_string(&other).unwrap(), "precious := 1");
    prompt.enter(":save! other.mcd");
    assert_eq!(fs::read(&other).unwrap(), fs::read(folder.path().join("work.mcd")).unwrap());
}

#[test]
fn history_outlasts_a_session_that_was_killed() {
    let (mut first, folder) = start();
    first.enter("cube(n) :=\rn^3\r");
    drop(first);
    let mut second = Terminal::at_prompt(folder.path());
    assert_has(&second.enter(&format!("{UP}\r")), &["> cube(n) :=\n    n^3"]);
    assert_has(&second.enter("cube(12) + 1"), &["\n1729"]);
}

#[test]
fn a_block_found_by_searching_leaves_completion_in_order() {
    let (mut prompt, _folder) = start();
    prompt.enter("cube(n) :=\rn^3\r");
    prompt.press("\x12cube\r\x1b>\x01\x0bnextpr\t");
    prompt.await_text("nextprime");
}

#[test]
fn input_is_highlighted_unless_no_color_is_set() {
    let (mut prompt, folder) = start();
    prompt.enter("if(1, \"a\", 1/0)");
    let mut colors = prompt.colors();
    colors.dedup();
    assert!(colors.len() > 3, "{colors:?}");

    let mut plain = Terminal::start(folder.path(), &[], &[("NO_COLOR", "1")]);
    plain.await_prompt();
    plain.enter("1 = 1; if(0, \"a\", 1/0)");
    assert_eq!(plain.colors(), []);
}

#[test]
fn blocks_work_on_a_terminal_too_simple_for_editing() {
    let folder = tempdir().unwrap();
    let mut terminal = Terminal::start(folder.path(), &[], &[("TERM", "dumb")]);
    terminal.press(&format!("{TRIANGLE}\n\nt(100) =\n"));
    terminal.await_text("t(100) = 5050");
    assert_eq!(terminal.colors(), []);
}

#[test]
fn long_work_shows_progress_on_a_terminal_until_it_is_stopped() {
    let folder = tempdir().unwrap();
    let mut terminal = Terminal::start(folder.path(), &["-e", "factor(nextprime(10^44)·nextprime(10^45))"], &[]);
    terminal.await_text("factoring");
    terminal.press(CTRL_C);
    terminal.await_text("interrupted");
    assert!(!terminal.screen().contains("factoring"), "{}", terminal.screen());
    assert_eq!(terminal.status(), 130);
}
