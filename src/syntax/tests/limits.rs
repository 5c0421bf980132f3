//! These run on a test's 2 MB stack, unoptimised.

use super::*;
use crate::syntax::{MAX_CHAIN, MAX_NESTING, format, unparse};

fn nestings(depth: usize) -> Vec<String> {
    let around = |before: &str, after: &str| format!("{}x{}", before.repeat(depth), after.repeat(depth));
    let blocks = |head: &str| {
        (0..depth.min(1000)).map(|level| format!("{:level$}{head}\n", "")).collect::<String>() + &" ".repeat(1000) + "x"
    };
    let mut texts = [
        ("(", ")"),
        ("[", "]"),
        ("f(1 + ", ")"),
        ("|", "|"),
        ("- ", ""),
        ("¬", ""),
        ("2^", ""),
        ("", "[1]"),
        ("", "ᵀ"),
    ]
    .map(|(before, after)| around(before, after))
    .to_vec();
    texts.extend([
        around("1 on error ", ""),
        around("x ← 1 on error ", "") + " ← 1",
        around("Σ(k ∈ v, ", ")"),
        blocks("if x"),
        blocks("x ←"),
    ]);
    texts
}

#[test]
fn nesting_works_up_to_its_limit() {
    for text in nestings(MAX_NESTING) {
        if let StmtKind::Expr(expr) = &statements(&text)[0].kind {
            assert_eq!(unparse(expr).replace(' ', ""), text.replace(' ', ""));
        }
        assert!(format(&text, false).is_ok());
    }
    for text in nestings(MAX_NESTING + 1).into_iter().chain(nestings(10_000)) {
        assert!(refusal(&text).message.contains("limit is 500"));
    }
}

#[test]
fn a_long_product_works_or_names_its_limit() {
    let product = |factors: usize| "x*".repeat(factors) + "x";
    assert_eq!(format(&product(MAX_CHAIN), false).unwrap(), product(MAX_CHAIN).replace('*', "·") + "\n");
    assert!(refusal(&product(MAX_CHAIN + 1)).message.contains("limit is 5000"));
}

#[test]
fn a_long_sum_keeps_its_value() {
    fn value(expr: &Expr) -> i64 {
        match &expr.kind {
            ExprKind::Exact { digits, .. } => digits.try_into().unwrap(),
            ExprKind::Unary(UnaryOp::Negate, inner) => -value(inner),
            _ => {
                let (first, links) = expr.links();
                value(first)
                    + links
                        .iter()
                        .map(|(op, term)| if *op == BinaryOp::Add { value(term) } else { -value(term) })
                        .sum::<i64>()
            }
        }
    }
    let sign = |k: i64| if k % 3 == 0 { -1 } else { 1 };
    let text: String = (1..=30_000).map(|k| format!(" {:+}", sign(k) * k)).collect();
    let StmtKind::Expr(sum) = &statements(&text)[0].kind else { panic!() };
    assert_eq!(value(sum), (1..=30_000).map(|k| sign(k) * k).sum::<i64>());
}

#[test]
fn a_long_number_keeps_every_digit() {
    let digits = format!("7{}", "0123456789".repeat(1234));
    assert_eq!(shape(&digits), digits);
}
