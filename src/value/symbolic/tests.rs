use fastrand::Rng;

use super::*;
use crate::math::tower::Fraction;
use crate::value::Value::Int;
use crate::value::{ops, text};

const NAMES: [&str; 3] = ["x", "y", "n"];

fn named(name: &str) -> Value {
    symbol(&name.into())
}

/// A sum of a few products of `atoms`, with small coefficients.
fn polynomial(rng: &mut Rng, atoms: &[Value], budget: &Budget) -> Outcome {
    (0..rng.u8(1..4)).try_fold(Int(0), |sum, _| {
        let start = Value::from(Fraction::ratio(rng.i64(-6..=6), rng.i64(1..3)));
        let term = (0..rng.u8(..4))
            .try_fold(start, |term, _| ops::multiply(&term, &atoms[rng.usize(..atoms.len())], budget))?;
        ops::add(&sum, &term, budget)
    })
}

fn quotient(rng: &mut Rng, atoms: &[Value], budget: &Budget) -> Outcome {
    let (numer, denom) = (polynomial(rng, atoms, budget)?, polynomial(rng, atoms, budget)?);
    if denom.is_zero() { Ok(numer) } else { ops::divide(&numer, &denom, budget) }
}

#[test]
fn equal_rational_functions_have_one_text() -> Outcome<()> {
    let (rng, budget) = (&mut Rng::with_seed(1), &Budget::default());
    let with_surd = [named("x"), named("y"), ops::sqrt(&Int(8), budget)?];
    for round in 0..120 {
        let atoms = if round % 3 == 0 { with_surd.clone() } else { NAMES.map(named) };
        let (a, b, c) =
            (quotient(rng, &atoms, budget)?, quotient(rng, &atoms, budget)?, quotient(rng, &atoms, budget)?);
        let check = |x: Value, y: Value| assert_eq!(text::exact(&x, budget).unwrap(), text::exact(&y, budget).unwrap());
        let (ab, ac) = (ops::multiply(&a, &b, budget)?, ops::multiply(&a, &c, budget)?);
        check(ops::multiply(&a, &ops::add(&b, &c, budget)?, budget)?, ops::add(&ab, &ac, budget)?);
        check(ops::subtract(&ops::add(&a, &b, budget)?, &b, budget)?, a.clone());
        if !b.is_zero() {
            check(ops::divide(&ab, &b, budget)?, a);
        }
    }
    Ok(())
}

#[test]
fn substituting_commutes_with_arithmetic() -> Outcome<()> {
    let (rng, budget) = (&mut Rng::with_seed(2), &Budget::default());
    let [x, y, n] = NAMES.map(named);
    let power = |base: Value| ops::power(&base, &n, budget);
    let roots = [
        ops::power(&x, &Fraction::ratio(1, 4).into(), budget)?,
        x.clone(),
        ops::sqrt(&x, budget)?,
        ops::sqrt(&ops::divide(&ops::add(&y, &Int(1), budget)?, &x, budget)?, budget)?,
    ];
    let exponentials = [power(Int(2))?, power(Int(4))?, power(Fraction::HALF.into())?, power(Int(-3))?, power(y)?, x];
    let mut compared = 0;
    for round in 0..160 {
        let atoms = if round % 2 == 0 { &roots[..] } else { &exponentials[..] };
        let (a, b) = (quotient(rng, atoms, budget)?, quotient(rng, atoms, budget)?);
        let point = NAMES.map(|name| (Name::from(name), Int(rng.i64(-7..=7).pow(if name == "x" { 2 } else { 1 }))));
        let at = |value: &Value| substitute(value, &point, budget);
        for operation in [ops::add, ops::multiply, ops::divide] {
            let late = operation(&a, &b, budget).and_then(|value| at(&value));
            if let (Ok(late), Ok(early)) = (late, at(&a).and_then(|a| operation(&a, &at(&b)?, budget))) {
                assert!(
                    ops::same(&late, &early, budget)?,
                    "{} and {}",
                    text::exact(&a, budget)?,
                    text::exact(&b, budget)?
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 300, "only {compared} had values");
    Ok(())
}

#[test]
fn squares_leave_a_root() -> Outcome<()> {
    let (rng, budget) = (&mut Rng::with_seed(3), &Budget::default());
    for _ in 0..60 {
        let a = quotient(rng, &NAMES.map(named), budget)?;
        let root = square_root_up_to_sign(&ops::power(&a, &Int(2), budget)?, budget)?;
        assert!(ops::same(&root, &a, budget)? || ops::add(&root, &a, budget)?.is_zero());
    }
    Ok(())
}
