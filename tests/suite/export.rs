//! `diophant export`.

use std::process::Command;

use crate::support::run_in;

const MARKUP: &str = r"<script>alert(1)</script> \input{x} $a_b$ 100% ``` *c* [d](e) & ~ ^ Ж 数";

/// The exported text, and the status of the run.
fn export(sheet: &str, ending: &str) -> (String, i32) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("sheet.mcd"), sheet).unwrap();
    let out = format!("out.{ending}");
    let run = run_in(folder.path(), &["export", "sheet.mcd", "-o", &out]);
    (std::fs::read_to_string(folder.path().join(out)).unwrap_or_else(|_| panic!("{run:?}")), run.status)
}

fn with_markup() -> String {
    format!(
        "# {MARKUP}\ns := \"{MARKUP}\" # {MARKUP}\nf(x) :=\n    # {MARKUP}\n    \"{MARKUP}\"\n[s, 1] =\nprint(s)\nerror(s)\n"
    )
}

#[track_caller]
fn assert_in_order(text: &str, pieces: &[&str]) {
    pieces.iter().fold(text, |rest, piece| rest.split_once(piece).unwrap_or_else(|| panic!("no {piece} in {rest}")).1);
}

#[test]
fn a_page_has_prose_formulas_programs_and_results_in_order() {
    let sheet =
        "## Roots\n# Some text.\nf(n) :=\n    v[n] ← √n # note\n    v[n]/3\nf(8) →\nf(9) = 1\nprint(\"done\")\n";
    let (html, status) = export(sheet, "html");
    assert_eq!(status, 0);
    let result = "<mfrac><mrow><mn>2</mn><msqrt><mn>2</mn></msqrt></mrow><mn>3</mn></mfrac>";
    assert_in_order(&html, &["<h2>Roots", "Some text.</p>", "block bar", "<msub>", "note", result, "✓", "done</pre>"]);
    assert!(!html.contains("http") && !html.contains("<script"));
    assert_in_order(
        &export(sheet, "tex").0,
        &["{Roots}", "Some text.", "\\progbar", "note", "\\frac{2\\sqrt{2}}{3}", "\\checkmark", "done"],
    );
    assert_in_order(
        &export(sheet, "md").0,
        &["## Roots", "Some text.", "\\left\\vert", "note", "\\frac{2\\sqrt{2}}{3}", "\\checkmark", "done"],
    );
}

#[test]
fn the_page_groups_as_the_text_does() {
    for (text, set) in [
        ("(a + b)/(c·d)·2", r"\frac{a+b}{c\cdot d}\cdot 2"),
        ("-a^2/b - -c", r"{-}\frac{a^{2}}{b}-({-}c)"),
        ("(a/b)^(c + 1)", r"{\left(\frac{a}{b}\right)}^{c+1}"),
        ("2e3^a", r"(2\times 10^{3})^{a}"),
        ("a²^b[c][d]", r"(a^{2})^{{b_{c}}_{d}}"),
        ("Σ(k ∈ 1..a, k + 1)·2", r"{\left(\sum _{k=1}^{a}(k+1)\right)}\cdot 2"),
    ] {
        let markdown = export(&format!("f(a, b, c, d) := {text}"), "md").0;
        assert!(markdown.contains(&format!(":={set}\n")), "{markdown}");
    }
}

#[test]
fn false_claims_and_errors_are_on_the_page() {
    let (html, status) = export("f(x) := 1/x\n2 + 2 = 5\nf(0) =\n# After.\n", "html");
    assert_eq!(status, 1);
    assert_in_order(&html, &["✗", "found is", "<mn>4</mn>", "<mn>0</mn>", "Error: division by zero", "After."]);
}

#[test]
fn huge_results_are_shortened_and_say_their_size() {
    let (html, _) = export("10^20000 =\n1..100000 =\nfor k ∈ 1..5000\n    print(k)\n", "html");
    assert_in_order(&html, &["(20001 digits)", "(100000×1 array)", "4000 more lines", "5000</pre>"]);
    assert!(html.len() < 30_000);
}

#[test]
fn strings_and_comments_stay_text() {
    let html = export(&with_markup(), "html").0;
    assert!(!html.contains("<script") && html.matches("&lt;script&gt;").count() == 8, "{html}");
    let tex = export(&with_markup(), "tex").0;
    assert!(
        !tex.contains("\\input") && tex.matches("\\textbackslash{}input\\{x\\} \\$a\\_b\\$ 100\\%").count() == 8,
        "{tex}"
    );
    let markdown = export(&with_markup(), "md").0;
    let outside_code: String = markdown.split("\n````\n").step_by(2).collect();
    assert!(!outside_code.contains("<script") && !outside_code.contains("[d](e)"), "{markdown}");
    assert_eq!(markdown.matches("alert(1)").count(), 8, "{markdown}");
}

#[test]
#[ignore = "needs pdflatex"]
fn the_tex_compiles() {
    let alphabet: String = ('\u{20}'..'\u{500}')
        .chain('\u{2000}'..'\u{2300}')
        .filter(|c| !"\u{85}\u{2028}\u{2029}".contains(*c))
        .collect();
    let sheet = format!("# {alphabet}\nidentity(40) =\n3^5000/2 →\nplot(n ∈ 1..50, η(n))\n{}", with_markup());
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("out.tex"), export(&sheet, "tex").0).unwrap();
    let latex =
        Command::new("pdflatex").args(["-interaction=nonstopmode", "out.tex"]).current_dir(&folder).output().unwrap();
    assert!(latex.status.success(), "{}", String::from_utf8_lossy(&latex.stdout));
}
