//! Exact questions about logarithms and powers of positive surds, answered without building anything huge.

use std::cmp::Ordering;

use super::{Ball, Fraction, Precision, Surd};
use crate::math::{Budget, Result};

/// Enough to tell apart any two numbers written with these parts, short of a coincidence with no known example.
pub fn ample_bits(height: u64) -> u64 {
    16 * height + (1 << 14)
}

impl Surd {
    /// The logarithm of a positive value to a positive base other than 1, as a float.
    pub fn log(&self, base: &Surd, budget: &Budget) -> Result<f64> {
        let (above, below) = (self.ln(budget)?, base.ln(budget)?);
        if below.is_normal() && (above.is_normal() || self.as_fraction().is_some_and(Fraction::is_one)) {
            return Ok(above / below);
        }
        self.decide_log(base, budget, |log| log.to_f64())
    }

    /// Narrows the logarithm until `answer` is satisfied.
    pub fn decide_log<T>(&self, base: &Surd, budget: &Budget, answer: impl Fn(Ball) -> Option<T>) -> Result<T> {
        Precision::refine(128, ample_bits(self.height() + base.height()), budget, |p| Ok(answer(p.log(self, base)?)))
    }
}

impl Precision<'_> {
    pub fn log(self, x: &Surd, base: &Surd) -> Result<Ball> {
        self.divide(&self.ln(&self.surd(x)?)?, &self.ln(&self.surd(base)?)?)
    }
}

/// The logarithm of `x` to a base other than 1, if it is rational. A float proposes it and a power confirms it.
pub fn exact_log(x: &Surd, base: &Surd, budget: &Budget) -> Result<Option<Fraction>> {
    let estimate = x.log(base, budget)?;
    // If it is p/q, then `base` is a q-th power and `x` a p-th, which bounds both.
    let (most_p, most_q) = (4.0 * x.height() as f64, 4.0 * base.height() as f64);
    let (mut rest, mut previous, mut convergent) = (estimate, (0.0, 1.0), (1.0, 0.0));
    let (p, q) = loop {
        let whole = rest.round();
        (previous, convergent) = (convergent, (whole * convergent.0 + previous.0, whole * convergent.1 + previous.1));
        let (p, q): (f64, f64) = convergent;
        if !(p.abs() <= most_p && q.abs() <= most_q) {
            return Ok(None);
        }
        if (p / q - estimate).abs() <= 1e-14 * estimate.abs() {
            break ((p * q.signum()) as i64, q.abs() as i64);
        }
        rest = 1.0 / (rest - whole);
    };
    let confirmed = match (x.as_fraction(), base.as_fraction()) {
        (Some(x), Some(base)) => match base.exact_root(q as u32, budget)? {
            Some(root) => (root.height() - 1) * p.unsigned_abs() <= x.height() && root.power(p, budget)? == *x,
            None => false,
        },
        _ => x.power(q, budget)?.compare(&base.power(p, budget)?, budget)?.is_eq(),
    };
    Ok(confirmed.then(|| Fraction::ratio(p, q)))
}

/// The order of `a^e` and `b^f`, for positive bases.
pub fn compare_powers((a, e): (&Surd, &Fraction), (b, f): (&Surd, &Fraction), budget: &Budget) -> Result<Ordering> {
    let (left, right) = (e.to_f64() * a.ln(budget)?, f.to_f64() * b.ln(budget)?);
    if left.is_normal() && right.is_normal() && (left - right).abs() > 1e-13 * left.abs() {
        return Ok(left.total_cmp(&right));
    }
    let side_of_one = |base: &Surd, exponent: &Fraction| -> Result<i8> {
        Ok(base.compare(&Fraction::ONE.into(), budget)? as i8 * exponent.sign() as i8)
    };
    let sides = (side_of_one(a, e)?, side_of_one(b, f)?);
    if sides.0 != sides.1 || sides.0 == 0 {
        return Ok(sides.0.cmp(&sides.1));
    }
    let (ratio, height) = (e.divide(f, budget)?, a.height() + b.height());
    if let Some((p, q)) = ratio.small_parts()
        && (p as f64).abs() * a.height() as f64 + q as f64 * b.height() as f64 <= 64.0 * ample_bits(height) as f64
    {
        let order = a.power(p, budget)?.compare(&b.power(q, budget)?, budget)?;
        return Ok(if f.sign().is_lt() { order.reverse() } else { order });
    }
    if exact_log(b, a, budget)? == Some(ratio) {
        return Ok(Ordering::Equal);
    }
    Precision::refine(128, ample_bits(height + e.height() + f.height()), budget, |p| {
        let log = |base, exponent| p.multiply(&p.ln(&p.surd(base)?)?, &p.fraction(exponent)?);
        Ok(p.subtract(&log(a, e)?, &log(b, f)?).sign())
    })
}
