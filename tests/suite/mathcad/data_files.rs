//! `READPRN`, `WRITEPRN` and `APPENDPRN`.

use std::fs;

use tempfile::{TempDir, tempdir};

use crate::support::{Run, project, run_in};

fn folder_with(data: impl AsRef<[u8]>) -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("d.prn"), data).unwrap();
    folder
}

fn run(folder: &TempDir, text: &str) -> Run {
    run_in(folder.path(), &["--quiet", "-e", text])
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[track_caller]
fn reads(data: impl AsRef<[u8]>, expected: &str) -> Run {
    let run = run(&folder_with(&data), &format!("READPRN(\"d.prn\") → {expected}"));
    assert_eq!(run.status, 0, "{}\n{}", String::from_utf8_lossy(data.as_ref()), run.stderr);
    run
}

#[test]
fn what_is_written_reads_back() {
    let folder = tempdir().unwrap();
    fs::copy(project("tests/worksheets/files/round_trip.mcd"), folder.path().join("sheet.mcd")).unwrap();
    let run = run_in(folder.path(), &["--quiet", "sheet.mcd"]);
    assert_eq!(run.status, 0, "{}", run.stderr);
}

#[test]
fn the_stored_format_is_fixed() {
    let folder = tempdir().unwrap();
    run(&folder, "WRITEPRN(\"d.prn\") := [2^70, -1/3; 2.0, 1.0e-9]");
    assert_eq!(fs::read_to_string(folder.path().join("d.prn")).unwrap(), "1180591620717411303424 -1/3\n2.0 1.0e-9\n");
}

#[test]
fn tables_as_people_save_them() {
    let forms = [
        "1 -2.5\n30 4",
        "  1\t-2.5\r\n\r\n 30\t4\r\n",
        "1 -2.5\r30 4\r",
        "1,-2.5\n,\n30, 4,\n",
        "1;-2,5\n30;4\n",
        "1 -2,5\n30 4\n",
        "\"1\",\"-2,5\"\n\"30\",\"4\"\n",
        "\u{feff}+1\u{a0}−2.5\n3e1 8/2\n",
        "Run 7 of 2024\n2024-05-01\nx1 x2\n----\n1 -25.0e-001\n# pause\n30 4\n",
    ];
    for form in forms {
        reads(form, "[1, -2.5; 30, 4]");
    }
    reads(utf16("η 1\r\n1 2\r\n"), "[1, 2]");
    reads(b"Gr\xf6\xdfe\n1 2\n", "[1, 2]");
    reads("1,5;\n2,25;\n", "[1.5; 2.25]");
}

#[test]
fn a_likely_reading_is_taken_and_named() {
    let says = |run: Run, words| assert!((run.stdout + &run.stderr).contains(words));
    let note = |data| run_in(folder_with(data).path(), &["-e", "READPRN(\"d.prn\")"]);
    reads("1,5\n2,7\n", "[1, 5; 2, 7]");
    says(note("1,5\n2,7\n"), "two columns");
    says(note("year 2020 2021\n1 2 3\n"), "line 1");
}

#[test]
fn a_bad_row_is_named() {
    let cases = [
        ("x y\n1 2\n\n3\n", "line 4: this row has 1 number, but line 2 has 2"),
        ("1 2\n3 4 5\n", "line 2: this row has 3"),
        ("1 2\n3 four\n", "line 2: `four` is not a number"),
        ("1 2O\n3 4\n", "line 1: `2O` is not a number"),
        ("1\tabout 2\t3\n4\t5\t6\n", "line 1: `about`"),
        ("a,b,c\nabout 1,2,3\n4,5,6\n", "line 2: `about 1`"),
        ("NaN 2\n3 4\n", "line 1: `NaN`"),
        ("1 2\n#N/A 4\n", "line 2: `#N/A`"),
        ("1,,3\n", "line 1: a cell is empty"),
        ("1,234 5\n", "group thousands"),
        ("1,05\n2,50\n", "separate two numbers"),
        ("1,5, 2,5\n", "separate two numbers"),
        ("1,5;2\n1.234;3\n", "on line 2 has a point"),
        ("1\n2\u{202f}500\n", "line 2"),
        ("1\n1/0\n", "line 2: cannot read `1/0`"),
        ("1.0e999\n", "range of floats"),
        ("1e99999999999\n", "limit"),
        ("only words\n", "no row of numbers"),
    ];
    for (data, words) in cases {
        let run = run(&folder_with(data), "READPRN(\"d.prn\")");
        assert!(run.status == 1 && run.stderr.contains(words), "{data:?} should say {words:?}:\n{}", run.stderr);
    }
}

#[test]
fn rows_are_added_in_the_style_of_the_file() {
    let cases = [
        (b"x y\n1 2".to_vec(), b"x y\n1 2\n0.5 3\n".to_vec()),
        (b"1,5;2\r\n".to_vec(), b"1,5;2\r\n0,5;3\r\n".to_vec()),
        (utf16(&"1.5,2\r\n".repeat(400)), utf16(&("1.5,2\r\n".repeat(400) + "0.5,3\r\n"))),
    ];
    for (before, after) in cases {
        let folder = folder_with(before);
        assert_eq!(run(&folder, "APPENDPRN(\"d.prn\") := [0.5, 3]").stderr, "");
        assert_eq!(fs::read(folder.path().join("d.prn")).unwrap(), after);
    }
}

#[test]
fn a_refusal_leaves_the_file_as_it_was() {
    let cases = [
        ("WRITEPRN(\"d.prn\") := [1, √2]", "a surd (row 1, column 2"),
        ("WRITEPRN(\"d.prn\") := \"text\"", "a string"),
        ("APPENDPRN(\"d.prn\") := [1, 2, 3]", "has 2 columns, but the rows to add have 3"),
        ("WRITEPRN(\".\") := 1", "a folder"),
        ("WRITEPRN(\"no/d.prn\") := 1", "folder does not exist"),
        ("READPRN(\"other.prn\")", "no such file"),
    ];
    for (text, words) in cases {
        let folder = folder_with("1 2\n");
        let run = run(&folder, text);
        assert!(run.status == 1 && run.stderr.contains(words), "{text}\n{}", run.stderr);
        assert_eq!(fs::read_to_string(folder.path().join("d.prn")).unwrap(), "1 2\n");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

#[cfg(unix)]
#[test]
fn permissions_and_links_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = folder_with("1 2 3 4\n");
    let path = |name| folder.path().join(name);
    fs::set_permissions(path("d.prn"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("d.prn", path("soft.prn")).unwrap();
    run(&folder, "WRITEPRN(\"soft.prn\") := 555");
    assert!(path("soft.prn").is_symlink());
    assert_eq!(fs::metadata(path("d.prn")).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_to_string(path("d.prn")).unwrap(), "555\n");

    fs::hard_link(path("d.prn"), path("hard.prn")).unwrap();
    run(&folder, "WRITEPRN(\"hard.prn\") := 6");
    assert_eq!(fs::read_to_string(path("d.prn")).unwrap(), "6\n");
}
