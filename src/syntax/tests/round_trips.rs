use fastrand::Rng;

use super::*;
use crate::syntax::{classify, completeness, format, unparse};

/// Text made by filling the holes of these forms with more of the same. Most of it parses.
const FORMS: &[&str] = &[
    "(_)",
    "(_)",
    "(_)",
    "_ + _",
    "_ -_",
    "_−_",
    "_*_",
    "_·_",
    "_/_",
    "_÷_",
    "_^_",
    "_^2",
    "_^-1",
    "_²",
    "_⁻¹",
    "_ᵀ",
    "_^T",
    "-_",
    "+_",
    "_!",
    "√_",
    "√(_)",
    "sqrt(_)",
    "sqrt( _ )",
    "Σ_",
    "sum(_)",
    "∏ _",
    "⌊_⌋",
    "floor(_)",
    "ceil(_)",
    "|_|",
    "2_",
    "(_)_",
    "(_ _)",
    "[_, _; _,\n _]",
    "v[_]",
    "_[1]",
    "_^<1>",
    "_⟨j⟩",
    "η(_)",
    "phi (_)",
    "_<_",
    "_≠_",
    "_ <= _",
    "_==_",
    "_∧_",
    "_ or _",
    "¬_",
    "not _",
    "_.._",
    "(1,_…_)",
    "if(_, _, _)",
    "Σ(k∈_, _)",
    "product(k in _, _)",
    "_ on error _",
];

fn text(random: &mut Rng, depth: usize) -> String {
    if depth == 0 || random.u8(..6) == 0 {
        return random
            .choice(["x", "y₁", "e", "2", "10", "1.5", "1.", ".5", "1e3", "∞", "inf", "π", "“s”"])
            .unwrap()
            .to_owned();
    }
    let form = random.choice(FORMS).unwrap();
    form.chars().map(|c| if c == '_' { text(random, depth - 1) } else { c.to_string() }).collect()
}

fn programs(seed: u64) -> impl Iterator<Item = String> {
    let mut random = Rng::with_seed(seed);
    (0..4000)
        .map(move |_| format!("f(x) :=\n  return {} # note\n", text(&mut random, 3)))
        .filter(|text| parse(text, 0).is_ok())
}

/// The shape of a worksheet, with each pair of spellings made one.
fn meaning(text: &str) -> String {
    let pairs =
        [("sqrt(", "Sqrt("), ("sum(", "Sum("), ("product(", "Product("), ("floor(", "Floor("), ("ceil(", "Ceil(")];
    let pairs =
        pairs.into_iter().chain([("eta", "η"), ("phi", "φ"), ("pi", "π"), ("Transpose(", "Power("), (" T)", ")")]);
    pairs.fold(shape(text), |shape, (from, to)| shape.replace(from, to))
}

#[test]
fn unparsed_text_parses_back() {
    let mut count = 0;
    for program in programs(1) {
        statements(&program)[0].each_expr(&mut |block| {
            block.each_child(&mut |expr| {
                assert_eq!(shape(&format!("f(x) :=\n return {}", unparse(expr))), shape(&program), "{program}")
            });
        });
        count += 1;
    }
    assert!(count > 2000);
}

#[test]
fn formatting_keeps_the_meaning_and_is_idempotent() {
    for program in programs(2) {
        for ascii in [false, true] {
            let once = format(&program, ascii).unwrap_or_else(|error| panic!("{program}{ascii} {error:?}"));
            assert_eq!(meaning(&once), meaning(&program), "{program}{once}");
            assert_eq!(format(&once, ascii).unwrap(), once, "{program}");
            assert!(once.ends_with(" # note\n") && (!ascii || once.replace('₁', "").is_ascii()), "{program}{once}");
        }
    }
}

#[test]
fn formatting_respells_both_ways() {
    let ascii = "# a <- b\nf(n) :=\n    for k in 1..floor(sqrt(n))  # √\n        s <- eta(k)^2*M^<k> if k != 2 and not s\n    sum(k in v, A^T*pi) + sum(v)\n";
    let book =
        "# a <- b\nf(n) :=\n    for k ∈ 1..⌊√n⌋  # √\n        s ← η(k)²·M⟨k⟩ if k ≠ 2 ∧ ¬s\n    Σ(k ∈ v, Aᵀ·π) + Σ v\n";
    assert_eq!(format(ascii, false).unwrap(), book);
    assert_eq!(format(book, true).unwrap(), ascii);
}

#[test]
fn formatting_never_captures_a_name() {
    for kept in [
        "η(n) := n\nη(2) + eta(2)\n",
        "f(eta, ϕ) := η(eta) + ϕ\n",
        "use sieves\nη(2) + eta(2)\n",
        "use \"mine.mcd\"\n√2 + sqrt(2)\n",
        "sqrt(x) := √x\nsqrt(2)\n",
        "T := 2\nx^T + Mᵀ\n",
    ] {
        assert_eq!([false, true].map(|ascii| format(kept, ascii).unwrap()), [kept; 2]);
    }
    assert_eq!(format("f(x) := x·λ\nφ + φ(5) →", true).unwrap(), "f(x) := x*λ\nφ + phi(5) ->\n");
    assert_eq!(format("x^T + phi ->", false).unwrap(), "x^T + phi →\n");
}

#[test]
fn damaged_text_gets_an_error_inside_it() {
    let junk: Vec<&str> = "\n|\n  |\t|(|)|[|]|^<|>=|,|;|\"|“|#|:=|<-|=|→| if | else |for |∈| solve|use |return |!|..|.|\u{200B}|ﬁ|\u{301}|%|:| on error ".split('|').chain(["|"]).collect();
    let mut random = Rng::with_seed(3);
    for _ in 0..8000 {
        let mut text = text(&mut random, 2);
        for _ in 0..random.u8(1..5) {
            text.insert_str(text.floor_char_boundary(random.usize(..=text.len())), random.choice(&junk).unwrap());
        }
        match parse(&text, 0) {
            Ok(_) => assert_eq!(
                meaning(&format(&text, true).unwrap_or_else(|error| panic!("{text:?} {error:?}"))),
                meaning(&text),
                "{text:?}"
            ),
            Err(error) => {
                assert!(text.get(error.span.range()).is_some() && !error.message.contains("``"), "{text:?} {error:?}")
            }
        }
        assert!(classify(&text).into_iter().all(|(range, _)| text.get(range).is_some()));
        completeness(&text);
    }
}
