//! Numbers, symbols, their text, and claims about them.

use fastrand::Rng;

use crate::support::{fails, passes, project, run, worksheets_pass};

#[test]
fn number_worksheets() {
    worksheets_pass("tests/worksheets/numbers", &[]);
}

#[test]
fn symbol_worksheets() {
    worksheets_pass("tests/worksheets/symbols", &[]);
}

#[test]
fn values_are_shown_as_people_write_them() {
    for (statement, shown) in [
        ("(1 + √8)/3 →", "1/3 + 2√2/3"),
        ("√(-45/4) →", "3√5·i/2"),
        ("√(2·1000003^2) →", "1000003√2"),
        ("2/3 =", "0.666666666666667"),
        ("10^400/3 =", "3.33333333333333e399"),
        ("0.1 + 0.2 →", "0.30000000000000004"),
        ("(y - x)^2·(x_10 + x_2)/(x_2 + x_10) →", "x^2 - 2x·y + y^2"),
        ("x_10 + x_2 →", "x_2 + x_10"),
        ("(1/2 - b)/a →", "(-2b + 1)/(2a)"),
        ("x^n·x^n →", "x^(2n)"),
        ("-720/7 factor →", "-2^4·3^2·5/7"),
        ("2x^3 - 2x factor →", "2x·(x - 1)(x + 1)"),
        ("2(x + 1) = y - y + 3 expand →", "2x + 2 = 3"),
        ("123456 float, 3 →", "1.23e5"),
        ("1/8 float, 30 →", "0.125"),
        ("1 - 10^-40 float, 5 →", "1.0000"),
    ] {
        let output = passes(statement);
        assert!(output.trim_end().ends_with(&format!(" {shown}")), "{statement} gave {output}");
    }
}

#[test]
fn digits_that_are_not_known_are_not_shown() {
    let output = passes("stored := ln(2)\nstored float, 40 →");
    assert!(output.contains("0.693147180559945\n") && output.contains("64-bit"), "{output}");
    assert!(passes("sin(π) float →").contains("not proved"));
}

#[test]
fn a_remark_names_the_case_that_it_is_about() {
    assert!(passes("k := 1..2\nx^2 = k solve, x, integer →").contains("for k = 2: no integer solution"));
}

#[test]
fn near_misses_are_false_claims() {
    for claim in [
        "√2 = 1.415",
        "√2 = 1.4140",
        "√2 → 1.414",
        "1.0e-20 = 0",
        "1.0e-20 = 2.0e-20",
        "exp(-50) = 0",
        "[1.0e-20, 0] = [0, 0]",
        "[1.0e-20, 1.0e-19] = [0, 1/10^19]",
        "1/3 = 333333333333333333/10^18",
        "π = 314159265358/10^11",
        "√2 + i = 1.414",
        "√2 + √3·i = 1.414 + 1.733i",
        "[1, 2] = [1; 2]",
        "π float, 30 → 3.14159265358979323846264338329",
        "√(x^2) → x",
        "12 factor → 4·3",
        "x^4 - 1 factor → (x^2 - 1)(x^2 + 1)",
        "x^2 - 1 factor → (x - 1)(x + 2)",
    ] {
        let run = run(&["-e", claim]);
        assert!(run.status == 1 && run.stderr.contains("claim"), "{claim}: {run:?}");
    }
}

#[test]
fn errors_say_what_was_wrong() {
    for (text, words) in [
        (r#""a" + "b""#, &["`+`", "a string", "concat"][..]),
        ("[1, 2] + [1; 2]", &["1×2", "2×1", "transpose"]),
        ("(i < 1)", &["complex", "no order"]),
        ("∞ - ∞", &["∞ - ∞ has no value"]),
        ("1.0e308·10", &["too large for a float"]),
        ("(1/2)!", &["`!`", "a fraction (1/2)"]),
        ("gcd(4, 2.5)", &["`gcd`", "2.5"]),
        ("log(5, 1)", &["base"]),
        ("cot(0)", &["cot(0) has no value"]),
        ("(1 + √2)^(10^12)", &["too large"]),
        ("(x + 1)^(10^9) →", &["too large"]),
        ("floor(x/2) →", &["`floor`", "`x` has no value"]),
        ("if(x > 0, 1, 2) →", &["`x` has no value"]),
        ("x^2 + 12xy + y^2 →", &["`xy`", "x·y"]),
        ("(x + y)^2 → x^2 + 2xy + y^2", &["`xy`", "x·y"]),
        ("x ≠ 3 →", &["depends on"]),
        ("x = 1 ∨ x = 2 →", &["depends on"]),
        ("f(x) := if(x = 0, 1, x) →", &["whether x equals 0 depends on"]),
        ("f(v) := if(v ≠ [1, 2], 1, 0)\nf([1, y]) →", &["depends on"]),
        ("tan(π/2) float →", &["cannot be told from zero"]),
        ("p := x^2 →\np substitute, x = [1; 2] →", &["`x`", "2×1"]),
        ("π float, 0 →", &["digits"]),
    ] {
        fails(text, 1, words);
    }
}

fn expression(rng: &mut Rng, leaves: &[&str], depth: u32) -> String {
    if depth == 0 {
        return leaves[rng.usize(..leaves.len())].to_owned();
    }
    let [a, b] = [depth - 1, rng.u32(..depth)].map(|depth| expression(rng, leaves, depth));
    match rng.u8(..9) {
        0 => format!("({a})^{}", rng.i8(-2..=3)),
        sign => format!("({a}) {} ({b})", ["+", "-", "·", "/"][usize::from(sign % 4)]),
    }
}

#[test]
fn exact_values_read_back() {
    let numbers = ["1", "-2", "5/6", "10^25", "√8", "√(3/5)", "i", "√(-12)"];
    let symbols = ["x", "y", "e_1", "3", "-1/2", "√2", "i"];
    let powers = ["x", "2", "√x", "√(x + y)", "y^(2/3)", "(-2)^n", "(1 + √2)^n", "x^n", "y^(1/n)", "3^(m·n)"];
    let rng = &mut Rng::with_seed(1);
    let mut written = Vec::new();
    for (leaves, depth) in [(&numbers[..], 3), (&symbols[..], 3), (&powers[..], 2)] {
        written.extend((0..80).map(|_| format!("(0 on error {})", expression(rng, leaves, depth))));
    }
    let printed = passes(&written.iter().map(|text| format!("v := {text} →\n")).collect::<String>());
    let texts: Vec<_> = printed.lines().filter_map(|line| Some(line.split_once(" → ")?.1)).collect();
    assert_eq!(texts.len(), written.len());
    passes(&written.iter().zip(texts).map(|(text, back)| format!("{text} → {back}\n")).collect::<String>());
}

#[test]
fn examples_in_the_manual_hold() {
    for page in ["docs/numbers.md", "docs/symbols.md"] {
        let text = std::fs::read_to_string(project(page)).unwrap();
        let examples: Vec<_> = text.split("```").skip(1).step_by(2).collect();
        assert!(!examples.is_empty());
        for example in examples {
            assert!(passes(example).contains('✓'));
        }
    }
}
