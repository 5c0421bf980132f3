//! Where the worksheet comes from, the flags, and the exit status.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use crate::support::{BINARY, fails, run, run_in};

const FOREVER: &str = "k := 0\nwhile 1\n    k := mod(k + 1, 7)";

fn spawn(args: &[&str]) -> Child {
    Command::new(BINARY).args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn first_line(child: &mut Child) -> String {
    BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap()
}

#[test]
fn piped_input_is_a_worksheet_even_without_its_last_line_break() {
    let mut child = spawn(&[]);
    child.stdin.take().unwrap().write_all("for k ∈ 1..2\n    print(k)".as_bytes()).unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"1\n2\n");
}

#[test]
fn files_are_found_beside_the_worksheet() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("work")).unwrap();
    fs::write(folder.path().join("work/data.prn"), "4\n5\n").unwrap();
    fs::write(folder.path().join("work/sum.mcd"), "Σ READPRN(\"data.prn\")").unwrap();
    assert_eq!(run_in(folder.path(), &["work/sum.mcd"]).stdout, "9\n");
}

#[test]
fn the_status_tells_the_kind_of_failure() {
    fails("1/0", 1, &["zero"]);
    fails("1 +* 2", 2, &["-e:1:"]);
    let false_claim = run(&["-e", "2 + 2 = 5", "-e", "print(\"went on\")"]);
    assert_eq!((false_claim.status, false_claim.stdout.as_str()), (1, "went on\n"));
    assert_eq!(run(&["-e", "-3"]).stdout, "-3\n");
}

#[test]
fn bad_usage_is_status_2_with_the_cause() {
    for (args, words) in [
        (&["missing.mcd"][..], "no such file"),
        (&["src"], "it is a folder"),
        (&["--threads", "0", "-e", "1"], "--threads"),
        (&["--timeout", "soon", "-e", "1"], "seconds"),
        (&["--max-memory", "12X", "-e", "1"], "500M"),
        (&["--set", "N", "-e", "1"], "N=10^6"),
        (&["--set", "N=1+", "-e", "N := 1"], "N"),
        (&["--set", "M=2", "-e", "N := 1; print(N)"], "never defines"),
        (&["export", "missing.mcd"], "--output"),
        (&["-e", "1", "fmt", "a.mcd"], "goes after `fmt`"),
        (&["kernel"], "FILE"),
        (&["kernel", "Cargo.toml"], "not a connection file"),
    ] {
        let run = run(args);
        assert!(run.status == 2 && run.stderr.contains(words) && run.stdout.is_empty(), "{args:?}: {run:?}");
    }
}

#[test]
fn quiet_leaves_what_is_printed_and_what_failed() {
    let run = run(&["--quiet", "-e", "1 + 1; 2 = 2; print(3); 4 = 5"]);
    assert_eq!((run.status, run.stdout.as_str()), (1, "3\n"));
    assert!(run.stderr.contains("found is 4"), "{run:?}");
}

#[test]
fn set_replaces_only_the_first_definition() {
    let run = run(&["--set", "N=10^2", "--set=b = N + 1", "-e", "N := 1; b := 0; print(N, b); N := 2; print(N)"]);
    assert_eq!(run.stdout, "100 101\n2\n");
}

#[test]
fn a_limit_names_the_flag_that_raises_it() {
    let late = run(&["--timeout", "0.1", "-e", FOREVER]);
    assert!(late.status == 1 && late.stderr.contains("0.1 s; --timeout"), "{late:?}");
    let large = run(&["--max-memory", "50M", "-e", "v[10^8] := 1000"]);
    assert!(large.status == 1 && large.stderr.contains("50M; --max-memory"), "{large:?}");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = spawn(&["--timeout", "60", "-e", "while 1\n    0 on error print(7)"]);
    assert_eq!(first_line(&mut child), "7");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_is_a_failure() {
    let full = fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let output = Command::new(BINARY).args(["-e", "1"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the output"));
}

#[test]
#[cfg(unix)]
fn output_arrives_while_the_run_goes_on_and_ctrl_c_is_130() {
    let mut child = spawn(&["--timeout", "60", "-e", "print(1)", "-e", FOREVER]);
    assert_eq!(first_line(&mut child), "1");
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(String::from_utf8_lossy(&output.stderr).contains("interrupted"));
}

#[test]
fn results_and_diagnostics_keep_their_order_in_one_file() {
    let log = tempfile::NamedTempFile::new().unwrap();
    let stream = || log.as_file().try_clone().unwrap();
    let sheet = "print(10^3); 1 = 2; print(10^4); 1/0";
    Command::new(BINARY).args(["-e", sheet]).stdout(stream()).stderr(stream()).status().unwrap();
    let log = fs::read_to_string(&log).unwrap();
    assert!(["1000\n", "false", "10000\n", "zero"].map(|words| log.find(words).unwrap()).is_sorted(), "{log}");
}

#[test]
fn export_keeps_the_old_page_unless_the_worksheet_could_run() {
    let folder = tempfile::tempdir().unwrap();
    let export = |text: &str, page: &str| {
        fs::write(folder.path().join("sheet.mcd"), text).unwrap();
        let run = run_in(folder.path(), &["export", "sheet.mcd", "-o", page, "--set", "n=12"]);
        (run.status, fs::read_to_string(folder.path().join(page)).unwrap_or_default())
    };
    let (status, page) = export("n := 1; n^3 + 1 =; 1/0", "page.md");
    assert!(status == 1 && page.contains("1729") && page.contains("zero"), "{page}");
    assert_eq!(export("n := 1 +* 2", "page.md"), (2, page));
    assert_eq!(export("n := 1", "page.pdf"), (2, String::new()));
}

#[test]
fn the_kernel_is_registered_where_jupyter_looks_with_the_flags_given() {
    let data = tempfile::tempdir().unwrap();
    let mut install = Command::new(BINARY);
    install.args(["kernel", "--install", "--timeout", "30"]).env("JUPYTER_DATA_DIR", data.path());
    assert!(install.output().unwrap().status.success());
    let spec = fs::read(data.path().join("kernels/diophant/kernel.json")).unwrap();
    let spec: serde_json::Value = serde_json::from_slice(&spec).unwrap();
    assert_eq!(spec["argv"].as_array().unwrap()[1..], ["kernel", "{connection_file}", "--timeout", "30"]);
}

#[test]
fn an_exported_page_shows_the_definitions_that_were_set() {
    let folder = tempfile::tempdir().unwrap();
    let page = |text: &str, flags: &[&str]| {
        fs::write(folder.path().join("sheet.mcd"), text).unwrap();
        let run = run_in(folder.path(), &[&["export", "sheet.mcd", "-o", "page.md"], flags].concat());
        assert_eq!(run.status, 0, "{run:?}");
        fs::read_to_string(folder.path().join("page.md")).unwrap()
    };
    let flags = ["--set", "n=2^5", "--set", "b=n > 1", "--set", "m=3", "--set", "m=4"];
    assert_eq!(
        page("n := 1  # size\nb := 0 =\nm :=\n    t ← 1\n    t\nn := n + m =", &flags),
        page("n := 2^5  # size\nb := (n > 1) =\nm := 4\nn := n + m =", &[])
    );
}

#[test]
fn a_worksheet_that_is_not_there_gets_the_likely_fix() {
    assert!(run(&["examples/first"]).stderr.contains("did you mean examples/first.mcd?"));
    assert!(run(&["2^10 + 1"]).stderr.contains("put -e before it"));
    assert!(!run(&["my sheet (2).mcd"]).stderr.contains("-e"));
    assert!(run(&["kernel"]).stderr.contains("--install"));
}
