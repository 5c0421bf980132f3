use super::*;
use crate::syntax::decode;

#[test]
fn pasted_text_reads_as_the_clean_text() {
    for (pasted, clean) in [
        ("\u{FEFF}#!/bin/diophant\r\nif\u{A0}c\r\n\u{A0}\u{A0}x\ry", "if c\n  x\ny"),
        ("pri\u{200B}me(1\u{AD}0)\u{200B}", "prime(10)"),
        ("x ≔ 3 – 2 — 1 ∗ 1e−3", "x := 3 - 2 - 1 * 1e-3"),
        ("1…n", "1..n"),
        ("“a \"b\"” + „c“ + ”d” + \"e”", "\"a \"\"b\"\"\" + \"c\" + \"d\" + \"e\""),
        ("𝑥·𝜂(ℎ) + ﬂoor(𝟐)", "x·η(h) + floor(2)"),
        ("ϕ + µ + 𝜙", "φ + μ + φ"),
        ("e\u{301}te\u{301} =\u{338} a’", "été ≠ a′"),
    ] {
        assert_eq!(shape(pasted), shape(clean), "{pasted}");
    }
}

#[test]
fn strings_keep_their_characters_and_spans_their_places() {
    let text = "𝑓\u{200B}(\u{200B}\"a\u{A0}–\u{200B}ﬁ\"\u{200B}, 𝑥\u{200B})";
    let StmtKind::Expr(Expr { kind: ExprKind::Call { callee, args }, .. }) = &statements(text)[0].kind else {
        panic!()
    };
    assert_eq!(grouped(&args[0]), "\"a\u{A0}–\u{200B}ﬁ\"");
    assert_eq!([callee.span, args[1].span].map(|span| &text[span.range()]), ["𝑓", "𝑥"]);
}

#[test]
fn files_are_decoded_from_each_encoding() {
    let text = "η ← 2·é\r\n";
    for mark in ["", "\u{FEFF}"] {
        let marked = format!("{mark}{text}");
        let units = || marked.encode_utf16();
        for bytes in [
            marked.clone().into_bytes(),
            units().flat_map(u16::to_le_bytes).collect(),
            units().flat_map(u16::to_be_bytes).collect(),
        ] {
            assert_eq!(decode(&bytes).as_deref(), Ok(text));
        }
    }
    assert_eq!(decode(b"2\xB7x\xB2 \x96 \x93\xE9\x94").as_deref(), Ok("2·x² – “é”"));
    assert_eq!(decode(b"").as_deref(), Ok(""));
}

#[test]
fn what_is_not_text_is_refused() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..4000).map(|_| random.u8(..)).collect();
    for bytes in [&noise[..], b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x10", b"\0\0\0\0", b"\xFF\xFEx"] {
        assert!(decode(bytes).is_err());
    }
    assert!(decode(&["η ← σ\n".as_bytes(), b"\xE9"].concat()).unwrap_err().contains("line 2"));
}
