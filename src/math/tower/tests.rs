use std::cmp::Ordering;

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::*;
use crate::math::{Budget, Result};

/// Integers of every size, many of them at the edge of `i64`.
fn integer(rng: &mut Rng) -> BigInt {
    match rng.u8(..5) {
        0 => rng.i64(-12..=12).into(),
        1 => (rng.i64(..) >> rng.u8(..60)).into(),
        2 => BigInt::from(if rng.bool() { i64::MAX } else { i64::MIN }) + rng.i64(-2..=2),
        3 => BigInt::from(rng.i64(-9..=9)) << rng.u8(55..70),
        _ => BigInt::from(rng.i128(..)) * rng.i64(1..1000),
    }
}

fn ratio(rng: &mut Rng) -> BigRational {
    let denom = integer(rng);
    BigRational::new(integer(rng), if denom == BigInt::ZERO { 1.into() } else { denom })
}

fn root(n: impl Into<Fraction>, budget: &Budget) -> Surd {
    Surd::root_of(&n.into(), budget).unwrap()
}

/// Radicands share factors and hold squares, so that roots merge in every way.
fn surd(rng: &mut Rng, is_real: bool, budget: &Budget) -> Surd {
    (0..rng.u8(1..4)).fold(Surd::default(), |sum, _| {
        let radicand: BigInt =
            (0..rng.u8(..5)).map(|_| BigInt::from([2, 3, 4, 6, 1_000_000_007][rng.usize(..5)])).product();
        let radicand = if is_real || rng.bool() { radicand } else { -radicand };
        let term = root(radicand, budget).scaled(&Fraction::ratio(rng.i64(-9..=9), rng.i64(1..5)), budget).unwrap();
        sum.add(&term, budget).unwrap()
    })
}

#[test]
fn fractions_agree_with_num_rational() -> Result<()> {
    let (rng, budget) = (&mut Rng::with_seed(1), &Budget::default());
    for _ in 0..4000 {
        let (x, y) = (ratio(rng), ratio(rng));
        let (a, b) = (Fraction::from(x.clone()), Fraction::from(y.clone()));
        assert_eq!(a.add(&b, budget)?, (&x + &y).into());
        assert_eq!(a.subtract(&b, budget)?, (&x - &y).into());
        assert_eq!(a.multiply(&b, budget)?, (&x * &y).into());
        assert_eq!(a.compare(&b, budget)?, x.cmp(&y));
        assert_eq!(a.floor(budget)?, x.floor().into());
        assert_eq!(a.power(3, budget)?.exact_root(3, budget)?, Some(a.abs()));
        assert_eq!(a.power(2, budget)?.exact_root(2, budget)?, Some(a.abs()));
        if !b.is_zero() {
            assert_eq!(a.divide(&b, budget)?, (&x / &y).into());
        }
    }
    Ok(())
}

#[test]
fn surds_form_a_field() -> Result<()> {
    let (rng, budget) = (&mut Rng::with_seed(2), &Budget::default());
    let check = |x: Surd, y: Surd| assert!(x.subtract(&y, budget).unwrap().is_zero(), "{x:?} is not {y:?}");
    for _ in 0..400 {
        let [a, b, c] = [(); 3].map(|()| surd(rng, false, budget));
        let (ab, ac) = (a.multiply(&b, budget)?, a.multiply(&c, budget)?);
        check(ab.multiply(&c, budget)?, a.multiply(&c.multiply(&b, budget)?, budget)?);
        check(a.multiply(&b.add(&c, budget)?, budget)?, ab.add(&ac, budget)?);
        if !b.is_zero() {
            check(ab.divide(&b, budget)?, a.clone());
            check(b.power(-2, budget)?.multiply(&b.power(3, budget)?, budget)?, b.clone());
        }
        if let Some(root) = a.power(2, budget)?.sqrt(budget)? {
            let leading = if a.real_part().is_zero() { a.imaginary_part() } else { a.real_part() };
            check(root, if leading.sign(budget)?.is_lt() { a.negated() } else { a });
        }
    }
    Ok(())
}

#[test]
fn floors_agree_with_integer_arithmetic() -> Result<()> {
    let (rng, budget) = (&mut Rng::with_seed(3), &Budget::default());
    for _ in 0..1500 {
        let near = integer(rng).pow(2) + rng.i64(-1..=1);
        let (a, n) = (integer(rng), near.max(2.into()));
        let x = root(n.clone(), budget).add(&Fraction::from(a.clone()).into(), budget)?;
        assert_eq!(x.floor(budget)?, (&a + n.sqrt()).into());
        // √n + √(n + 1) and √(4n + 2) have one floor, as Ramanujan noted.
        let sum = root(n.clone(), budget).add(&root(&n + 1, budget), budget)?;
        assert_eq!(sum.floor(budget)?, (n * 4u8 + 2u8).sqrt().into());
    }
    Ok(())
}

#[test]
fn signs_multiply_and_survive_cancellation() -> Result<()> {
    let (rng, budget) = (&mut Rng::with_seed(4), &Budget::default());
    for _ in 0..150 {
        let (a, n) = (surd(rng, true, budget), rng.i64(1..30));
        let small = a.subtract(&a.floor(budget)?.into(), budget)?.negated();
        let expected = if small.is_zero() { Ordering::Equal } else { (n % 2).cmp(&1).reverse().then(Ordering::Less) };
        assert_eq!(small.power(n, budget)?.sign(budget)?, expected);
    }
    let tiny = root(2, budget).subtract(&Fraction::ONE.into(), budget)?.power(500, budget)?;
    assert!((tiny.to_f64(budget)? / (2f64.sqrt() - 1.0).powi(500) - 1.0).abs() < 1e-12);
    Ok(())
}

#[test]
fn rational_logarithms_are_found() -> Result<()> {
    let (rng, budget) = (&mut Rng::with_seed(5), &Budget::default());
    for _ in 0..300 {
        let c = Fraction::ratio(rng.i64(1..50) * 2, rng.i64(0..5) * 2 + 1);
        let (p, q) = (rng.i64(-200..200), rng.i64(1..60));
        let (x, base) = (c.power(p, budget)?, Surd::from(c.power(q, budget)?));
        assert_eq!(exact_log(&x.clone().into(), &base, budget)?, Some(Fraction::ratio(p, q)));
        let nudge = Fraction::from(BigInt::from(10).pow(40) + 7).divide(&BigInt::from(10).pow(40).into(), budget)?;
        assert_eq!(exact_log(&x.multiply(&nudge, budget)?.into(), &base, budget)?, None);
    }
    Ok(())
}

/// At a low precision the radii do all the work, so a bound that is too tight shows.
#[test]
fn balls_hold_the_true_value() -> Result<()> {
    let (rng, budget) = (&mut Rng::with_seed(6), &Budget::default());
    let functions: [fn(Precision, &Ball) -> Result<Ball>; 7] = [
        |p, x| p.exp(x),
        |p, x| p.ln(x),
        |p, x| p.sqrt(x),
        |p, x| p.atan(x),
        |p, x| Ok(p.sin_cos(x)?.0),
        |p, x| Ok(p.sin_cos(x)?.1),
        |p, x| p.divide(&p.pi()?, x),
    ];
    for _ in 0..100 {
        let x = Fraction::ratio(rng.i64(1..100_000), rng.i64(1..3000));
        let (low, high) = (Precision { bits: rng.u64(24..80), budget }, Precision { bits: 300, budget });
        for function in functions {
            let gap = high.subtract(&function(low, &low.fraction(&x)?)?, &function(high, &high.fraction(&x)?)?);
            assert!(gap.sign().is_none_or(Ordering::is_eq), "{x:?} at {} bits", low.bits);
        }
    }
    Ok(())
}
