//! What formulas become. The stored results are those that Mathcad's rules give, worked out apart from this crate.

use super::fixture::{agrees, imported, run_on, xmcd};

#[test]
fn a_worksheet_reads_as_if_typed() {
    let text = agrees(&[
        "(text (p Divisors))",
        "(define (function d (boundVars n)) (program (localDefine c 0) \
            (for k (range 1 n) (ifThen [equal [mod (sequence n k)] 0] (localDefine c [plus c 1]))) c))",
        "(define n.0 (eval [d 12] (result 6)))",
        "(eval [div [minus n.0 (parens [minus 2 1])] [mult 2 [sqrt 2]]] (result 1.7677669529663687))",
        "(eval (matrix rows=2 cols=2 1 3 2 'x') (result (matrix rows=2 cols=2 1 3 2 'x')))",
    ]);
    let expected = "\
# Divisors
d(n) :=
    c ← 0
    for k ∈ 1..n
        c ← c + 1 if mod(n, k) = 0
    c

n_0 := d(12)
n_0 = 6
(n_0 - (2 - 1))/(2·√2) = 1.767766953
[1, 2; 3, \"x\"] = [1, 2; 3, \"x\"]
";
    assert_eq!(text, expected);
}

#[test]
fn operators_keep_their_grouping() {
    agrees(&[
        "(eval [pow [pow 2 3] 2] (result 64))",
        "(eval [pow -2 2] (result 4))",
        "(eval [neg [pow 2 2]] (result -4))",
        "(eval [div 12 [neg [mult 2 3]]] (result -2))",
        "(eval [absval [minus [absval -2] [absval 5]]] (result 3))",
        "(eval [equal [factorial 3] 6] (result 1))",
        "(eval [lessThan [lessThan 3 2] 1] (result 0))",
        "(eval [lessThan (parens [lessThan 3 2]) 1] (result 1))",
        "(eval [nthRoot 3 -8] (result -2))",
        "(eval [xor 2 0] (result 1))",
        "(eval [sin [mult 30 deg]] (result 0.49999999999999994))",
        "(eval [atan 1] (unitOverride deg) (result 45))",
        "(define T 2)",
        "(define A (matrix rows=2 cols=2 1 0 2 1))",
        "(eval [matrow [pow A T] 0] (result (matrix rows=1 cols=2 1 4)))",
        "(eval [cond1 A] (result 9))",
        "(eval [normi (matrix rows=2 cols=2 1 3 -2 -4)] (result 7))",
        "(eval [norme A] (result 2.449489742783178))",
        "(eval [vectorize [mult A [plus A 1]]] (result (matrix rows=2 cols=2 2 0 6 2)))",
        "(eval [crossProduct (matrix rows=3 cols=1 1 2 3) (matrix rows=3 cols=1 4 5 6)] \
            (result (matrix rows=3 cols=1 -3 6 -3)))",
    ]);
}

#[test]
fn the_differences_from_mathcad_are_bridged() {
    agrees(&[
        "(define (function S (boundVars n)) [summation (lambda (boundVars k) k) (bounds 1 n)])",
        "(eval [S 0] (result 1))",
        "(eval [product (lambda (boundVars k) k) (bounds 4 2)] (result 24))",
        "(eval (program (for k (range 1 3) (localDefine total [plus total k])) total) (result 6))",
        "(eval (program (matrix rows=1 cols=2 (localDefine a (localDefine b 2)) (localDefine c 3)) [mult a [mult b c]]) \
            (result 12))",
        "(eval later (result 7))",
        "(globalDefine later 7)",
        "(define j (range (sequence 0 2) 4))",
        "(define [indexer v j] (eval j (result (matrix rows=3 cols=1 0 2 4))))",
        "(eval [summation (lambda (boundVars j) [indexer v j])] (result 6))",
        "(define (function WRITEPRN (boundVars 'C:\\data\\v.prn')) [mult v [sqrt 2]])",
        "(eval [rows [READPRN 'v.prn']] (result 5))",
        "(eval (program (localDefine [indexer j 1] 7) j) (result (matrix rows=2 cols=1 0 7)))",
        "(define [indexer j 0] 9)",
        "(eval j (result (matrix rows=1 cols=1 9)))",
        "(define f 1)",
        "(define (function f (boundVars x)) [plus x 1])",
        "(define (function at2 (boundVars g)) [g 2])",
        "(eval [at2 f] (result 3))",
        "(eval [eigenvals (matrix rows=2 cols=2 2 1 1 2)] (result (matrix rows=2 cols=1 1 3)))",
    ]);
}

#[test]
fn an_iteration_that_never_rounds_gets_floats() {
    let text = agrees(&[
        "(eval (program (localDefine x 1) (for k (range 1 60) (localDefine x [div [plus x [div 2 x]] 2])) x) \
            (result 1.414213562373095))",
    ]);
    assert!(text.contains("(x + 2.0/x)/2.0"), "{text}");
}

#[test]
fn every_name_gets_a_spelling_of_its_own() {
    let names =
        ["in", "or", "inf", "use", "x.1", "x_1", "x_1_", "φ", "ϕ", "a%", "a$", "Σx", "f'", "i", "times", "_", "2x"];
    let mut regions = vec!["(eval [mult (imag 1) (imag 2)] (result -2))".to_owned()];
    regions.extend(names.iter().enumerate().map(|(k, name)| format!("(define {name} {k})")));
    regions.extend(names.iter().enumerate().map(|(k, name)| format!("(eval {name} (result {k}))")));
    regions.push("(eval [sqrt -2] (result (imag 1.4142135623730951)))".to_owned());
    agrees(&regions.iter().map(String::as_str).collect::<Vec<_>>());
}

#[test]
fn symbolic_results_are_claimed() {
    agrees(&[
        "(define p [minus [pow x 2] 1])",
        "(symEval p (command factor) (symResult [mult (parens [minus x 1]) (parens [plus x 1])]))",
        "(symEval p (command (sequence solve x)) (symResult (matrix rows=2 cols=1 1 -1)))",
        "(symEval p (command (sequence substitute [equal x 3])) (symResult 8))",
        "(symEval [sqrt 2] (command (sequence float 20)) (symResult 1.4142135623730950488))",
    ]);
}

#[test]
fn claims_bear_rounding_but_no_more() {
    agrees(&[
        "(eval [minus [plus 0.1 0.2] 0.3] (result 0))",
        "(eval [minus [div 1 3] [div 1 3]] (result 5.55e-17))",
        "(eval [factorial 25] (result 1.5511210043330984E+25))",
        "(eval [pow 2 -15] (result 3.0517578125E-05))",
        "(eval [mult 6.626 [pow 10 -34]] (result 6.626E-34))",
    ]);
    for (formula, stored) in [("0.5000001", "0.5"), ("123456789013", "123456789012"), ("[pow 10 -34]", "2E-34")] {
        let run = run_on(&[], xmcd(&[&format!("(eval {formula} (result {stored}))")]));
        assert_eq!(run.status, 1, "{formula} is not {stored}");
    }
}

#[test]
fn what_we_lack_is_a_comment_and_the_rest_runs() {
    let import = imported(
        xmcd(&[
            "(define width 1)",
            "(define width [mult 3 mm])",
            "(eval [mult 2 width] (result 0.006))",
            "(eval [integral (lambda (boundVars t) t) (bounds 0 1)] (result 0.5))",
            "(define x 1)",
            "Given",
            "[equal x 2]",
            "(define x [Find x])",
            "(eval [cspline 1] (result 1))",
            "(math error=Singular (define y 1))",
            "(define y [div 1 0])",
            "(plot)",
            "(eval [rnd 1] (result 0.25))",
            "(define width 4)",
            "(math disable-calc=true (define width 5))",
            "[equal width 6]",
            "(eval width (result 4))",
        ]),
        1,
    );
    let reasons =
        ["no units here (mm):\n#     width := 3·mm", "needs width", "an integral", "Singular", "fails here", "random"];
    for reason in reasons {
        assert!(import.stdout.contains(reason), "{reason}\n{}", import.stdout);
    }
    for count in
        ["say why: 11", "units: 1", "solve blocks: 3", "missing functions: 1 (cspline)", "disabled in Mathcad: 1"]
    {
        assert!(import.stderr.contains(count), "{count}\n{}", import.stderr);
    }
}

#[test]
fn primes_programs() {
    agrees(&[
        "(define (function f (boundVars x)) (program (if (test [greaterThan x 0]) (then (program (localDefine a 1)))) \
            (placeholder) \
            (if (test [greaterThan x 9]) (then (program 1)) (elseif (test [equal x 5]) (then (program 2))) \
                (else (program 3)))))",
        "(eval (matrix rows=3 cols=1 [f 10] [f 5] [f 1]) (result (matrix rows=3 cols=1 1 2 3)))",
        "(define (function g (boundVars x)) (program (tryCatch \
            (program (localDefine a [div 1 x]) (localDefine b [div 1 [minus x 1]]) [plus a b]) (program (return 9)))))",
        "(eval (matrix rows=3 cols=1 [g 0] [g 1] [g 2]) (result (matrix rows=3 cols=1 9 9 1.5)))",
        "(define (id labels=VARIABLE e) 5)",
        "(eval [ln (id labels=CONSTANT e)] (result 1))",
    ]);
}

#[test]
fn text_stays_text() {
    let text =
        agrees(&["(text (p one&#13;error&#40;1&#41;&#x2028;two))", "(eval [strlen 'a&#10;&quot;b'] (result 4))"]);
    assert!(text.starts_with("# one error(1) two\n"), "{text}");
}
