use super::*;
use crate::syntax::{Completeness, TokenClass, classify, completeness};

#[test]
fn operators_group_as_the_manual_says() {
    for (text, expected) in [
        ("-2^2", "Negate(Power(2 2))"),
        ("2^3^-2", "Power(2 Power(3 Negate(2)))"),
        ("-4x^2·y", "Multiply(Negate(Juxtapose(4 Power(x 2))) y)"),
        ("2√6 - 1 - k", "Subtract(Subtract(Juxtapose(2 Sqrt(6)) 1) k)"),
        ("√n/2", "Divide(Sqrt(n) 2)"),
        ("(p - 1)!·a", "Multiply(Factorial(Subtract(p 1)) a)"),
        ("Σ S^<1>", "Sum(Column(S 1))"),
        ("Σφ(1..N)", "Sum(φ(Range(1 N)))"),
        ("Σ(v) + sum(v)", "Add(Sum(v) sum(v))"),
        ("A⁻¹ᵀ[1, 2]", "Index(Transpose(Power(A Negate(1))) 1 2)"),
        ("||a| - |b||", "Bars(Subtract(Bars(a) Bars(b)))"),
        ("¬ 1 < x ≤ n ∧ a ∨ b", "Or(And(Not(<≤(1 x n)) a) b)"),
        ("1, 3..n + 1", "Range(1 3 Add(n 1))"),
        ("f(1, 3..9)", "f(1 Range(3 9))"),
        ("1.5..2.5e1", "Range(1.5 2.5e1)"),
        ("2e + 2e3", "Add(Juxtapose(2 e) 2e3)"),
        ("(p[j] k \"s\" 10^15)", "Rows1(Index(p j) k \"s\" Power(10 15))"),
        ("((f[j, 2] + 1)k)", "Juxtapose(Add(Index(f j 2) 1) k)"),
        ("[1,\n 2 # two\n 3, 4 +\n 5;\n]", "Rows2(1 2 3 Add(4 5))"),
        ("(a + b -1)", "Subtract(Add(a b) 1)"),
        ("if(a, b, c) on error inf", "OnError(If(a b c) ∞)"),
        ("sum(k in 1..n, j ∈ (1, 3..k), j)", "SumOver2(Range(1 n) Range(1 3 k) j)"),
        ("search(\"a\", \"b\"\"\", 0)", "search(\"a\" \"b\"\"\" 0)"),
    ] {
        assert_eq!(shape(text), expected, "{text}");
    }
}

#[test]
fn statements_take_their_meaning_from_their_place() {
    for (text, expected) in [
        ("steps(a = 1 solve, [x], integer →)", "steps(=(a 1) Rows1(x) integer)"),
        ("x =; x →", "{x} 0Equals[]; {x} 0Arrow[]"),
        ("a = b == c", "{a} 0Equals[b c]"),
        ("M^<1>=3", "{Column(M 1)} 0Equals[3]"),
        ("a = b < c", "=<(a b c)"),
        ("v[k] := a = b", "{v k ← a} 0Equals[b]"),
        ("x := (a = b)", "x ← =(a b)"),
        ("f(x) := a = b", "f/1 ← =(a b)"),
        ("X := a = b solve, [x, y], integer →", "{X ← =(a b)} 1Arrow[]"),
        ("f(n) := factor(n) substitute, n = 3, expand, float, 9 → 1", "{f/1 ← factor(n)} 3Arrow[1]"),
        ("WRITEPRN(\"f\") := M", "WRITEPRN(\"f\" M)"),
        ("x ← 1 if c\nx ← 2 otherwise", "if c {x ← 1}; otherwise {x ← 2}"),
        ("if (c)\n a = b\nelse if d\n 2\nelse\n 3", "if c {=(a b)}; elseif d {2}; otherwise {3}"),
        ("for k = 1..n if c\n\tbreak on error k", "if c {for k Range(1 n) {{break} onerror {k}}}"),
        ("N ← ∞ on error N ← m", "{N ← ∞} onerror {N ← m}"),
        ("N ← ∞ on error m", "N ← OnError(∞ m)"),
        ("x :=\n  y ←\n      return 1\n  y\nuse a; use \"b\"; use := 1", "x ← {y ← {return 1}; y}; use; use; use ← 1"),
    ] {
        assert_eq!(shape(text), expected, "{text}");
    }
}

#[test]
fn a_function_is_documented_by_the_comments_directly_above_it() {
    for (text, expected) in [
        ("# far\n\n# One.\r\n#  Two.\r\nf(x) := x", "One.\n Two."),
        ("#!/usr/bin/env diophant\nf(x) := x", ""),
        ("y := 1 # about y\nf(x) := x", ""),
    ] {
        let Some(StmtKind::Function(definition)) = statements(text).pop().map(|last| last.kind) else {
            panic!("{text}")
        };
        assert_eq!(definition.doc, expected);
    }
}

#[test]
fn an_entry_is_open_inside_a_block_or_brackets() {
    for (text, indent) in [
        ("x =", None),
        ("f(x) :=", Some(4)),
        ("f(x) :=\n    for k ∈ 1..x # loop", Some(8)),
        ("f(x) :=\n    x", Some(4)),
        ("f(x) :=\n    x\n    ", None),
        ("x ← 1 if c", None),
        ("if(c, a, b)", None),
        ("1 +", Some(4)),
        ("[1, 2\n 3, 4", Some(1)),
        ("(1\n\n", None),
        ("\"open", None),
        ("", None),
    ] {
        assert_eq!(
            completeness(text),
            indent.map_or(Completeness::Complete, |indent| Completeness::Open { indent }),
            "{text}"
        );
    }
}

#[test]
fn broken_text_is_classified() {
    use TokenClass::*;
    let classes = |text| classify(text).into_iter().map(|(_, class)| class).collect::<Vec<_>>();
    assert_eq!(classes("factor(2) factor → # c"), [Name, Bracket, Number, Bracket, Keyword, Operator, Comment]);
    assert_eq!(classes("if ) \"a"), [Keyword, Bracket, Str]);
}
