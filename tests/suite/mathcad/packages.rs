//! The files themselves: their formats, encodings and limits.

use super::fixture::{imported, run_on, xmcd, xml, zip};

#[track_caller]
fn refused(bytes: impl AsRef<[u8]>, words: &str) {
    let run = run_on(&["import"], bytes);
    assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains(words), "{run:?}");
}

#[test]
fn a_prime_worksheet_is_joined_from_its_parts() {
    let worksheet = xml("(worksheet (regions (region (text item-idref=R1)) \
        (region (math (define (id (Span v (Subscript a))) (matrix rows=2 cols=1 7 8)))) \
        (region (Area (regions (region (math resultRef=4 (eval [indexer (id (Span v (Subscript a))) 1]))))))))");
    let text = zip(&[("Xaml/Document.xaml", b"<Section><Paragraph><Run>A title</Run></Paragraph></Section>")]);
    let file = zip(&[
        ("mathcad/worksheet.xml", worksheet.as_bytes()),
        ("mathcad/result.xml", xml("(resultsList (resultData result-id=4 (result 7)))").as_bytes()),
        ("mathcad/settings/calculation.xml", xml("(calculation (builtInVariables array-origin=1))").as_bytes()),
        ("mathcad/_rels/worksheet.xml.rels", xml("(links (link Id=R1 Target=/mathcad/0.XamlPackage))").as_bytes()),
        ("mathcad/0.XamlPackage", &text),
    ]);
    assert_eq!(imported(&file, 1).stdout, "ORIGIN := 1\n\n# A title\nv_a := [7; 8]\nv_a[1] = 7\n");
    assert_eq!(run_on(&[], &file).status, 0);
}

#[test]
fn encodings() {
    let text = xmcd(&["(define я 1)"]);
    let wide: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let declared = text.replace("?>", " encoding=\"windows-1251\"?>");
    for bytes in [wide, encoding_rs::WINDOWS_1251.encode(&declared).0.into_owned()] {
        assert_eq!(imported(bytes, 0).stdout, "я := 1\n");
    }
}

#[test]
fn other_files_are_told_apart() {
    refused(".MCAD 310000000 \0\0", "save it as `.xmcd`");
    assert!(run_on(&[], ".MCAD 310000000 \0\0").stderr.contains("save it as `.xmcd`"));
    refused("x := 1", "not a Mathcad worksheet");
    refused("<?xml version=\"1.0\"?><svg/>", "not a Mathcad worksheet");
    refused(b"<?xml version='1.0' encoding='UTF-8'?><worksheet>\xe9</worksheet>", "declares the encoding UTF-8");
    refused("<worksheet><regions>", "XML is damaged");
    refused(zip(&[("a.txt", b"a")]), "not a Mathcad Prime worksheet");
    refused(&zip(&[("a.txt", b"a")])[..40], "archive is damaged");
}

#[test]
fn limits_are_named() {
    let nested = |depth| xmcd(&[&format!("(eval {}1{} (result 1))", "[plus 0 ".repeat(depth), "]".repeat(depth))]);
    refused(nested(20_000), "more than 400 deep");
    assert_eq!(run_on(&[], nested(390)).status, 0);
    refused("<!DOCTYPE worksheet [<!ENTITY a \"b\">]><worksheet>&a;</worksheet>", "XML entities");
    refused(zip(&[("mathcad/worksheet.xml", &vec![b' '; 129 << 20])]), "more than 128 MiB");
}

#[test]
fn malformed_formulas_are_left_out() {
    let import = imported(
        xmcd(&[
            "(eval (matrix rows=99999999999 cols=99999999999 1))",
            "(eval (matrix rows=2 cols=0 1))",
            "(define 1 2)",
            "(define (function) (program))",
            "(eval [])",
            "(eval [summation (lambda)])",
            "(eval (range (sequence) 1))",
        ]),
        0,
    );
    assert!(import.stderr.contains("say why: 7"), "{}", import.stderr);
}
