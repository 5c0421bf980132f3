//! Mathcad's files, built from a short notation.
//!
//! `(tag key=value …)` is an element and `[head …]` an `apply`, where a head in `OPERATORS` is an empty element.
//! A number is a `real`, `'text'` a `str`, and any other word an `id`, with its subscript after a `.`.

use std::io::{Cursor, Write};

use crate::support::{Run, run_in};

const OPERATORS: &str = "plus minus mult div pow neg sqrt nthRoot absval factorial transpose indexer matcol matrow \
    equal lessThan greaterThan and not xor summation product integral vectorize scale crossProduct Find";

pub fn xml(notation: &str) -> String {
    let spaced = notation.replace('(', " ( ").replace('[', " [ ").replace([')', ']'], " ) ");
    let (mut words, mut open, mut out) = (spaced.split_whitespace().peekable(), Vec::new(), String::new());
    while let Some(word) = words.next() {
        out += &match word {
            "(" | "[" => {
                let tag = if word == "(" { words.next().unwrap() } else { "apply" };
                let pairs = std::iter::from_fn(|| words.next_if(|word| word.contains('='))?.split_once('='));
                let attributes: String = pairs.map(|(key, value)| format!(" {key}=\"{value}\"")).collect();
                open.push(tag);
                format!("<{tag}{attributes}>")
            }
            ")" => format!("</{}>", open.pop().unwrap()),
            _ if matches!(open.last(), Some(&("id" | "imag" | "p" | "Span" | "Subscript"))) => word.to_owned(),
            _ if OPERATORS.split(' ').any(|operator| operator == word) => format!("<{word}/>"),
            _ if word.starts_with('\'') => format!("<str>{}</str>", word.trim_matches('\'')),
            _ if word.parse::<f64>().is_ok_and(f64::is_finite) => format!("<real>{word}</real>"),
            _ => match word.split_once('.') {
                Some((name, subscript)) => format!("<id subscript=\"{subscript}\">{name}</id>"),
                None => format!("<id>{word}</id>"),
            },
        };
    }
    out
}

/// A worksheet of these regions. One that is not `(math …)`, `(text …)` or `(plot)` is a formula.
pub fn xmcd(regions: &[&str]) -> String {
    let region = |notation: &&str| match ["(math", "(text", "(plot"].iter().any(|start| notation.starts_with(start)) {
        true => xml(&format!("(region {notation})")),
        false => xml(&format!("(region (math {notation}))")),
    };
    let regions: String = regions.iter().map(region).collect();
    format!("<?xml version=\"1.0\"?>\n<worksheet><regions>{regions}</regions></worksheet>")
}

pub fn zip(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Runs the binary on a file with these bytes, after the arguments `before`.
pub fn run_on(before: &[&str], bytes: impl AsRef<[u8]>) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("sheet"), bytes).unwrap();
    run_in(folder.path(), &[before, &["sheet"]].concat())
}

/// Imports a file, whose text must then run with `claims` true claims.
#[track_caller]
pub fn imported(bytes: impl AsRef<[u8]>, claims: usize) -> Run {
    let import = run_on(&["import"], bytes);
    assert!(import.stderr.contains(&format!("results claimed: {claims}\n")), "{}{}", import.stdout, import.stderr);
    let run = run_on(&["--quiet"], &import.stdout);
    assert_eq!(run.status, 0, "{}{}", import.stdout, run.stderr);
    import
}

/// The text of a worksheet from which nothing is left out, and whose stored results all hold.
#[track_caller]
pub fn agrees(regions: &[&str]) -> String {
    let claims = regions.iter().filter(|region| region.contains("(result") || region.contains("(symResult")).count();
    let text = imported(xmcd(regions), claims).stdout;
    assert!(!text.contains("Left out"), "{text}");
    text
}
