//! π and the elementary functions on balls. Each shrinks its argument, sums a series, and undoes the shrinking.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::ball::out_of_range;
use super::{Ball, Precision};
use crate::math::{Error, Result, big};

impl Precision<'_> {
    /// Arguments are brought below `2^-depth`, which balances the shrinking against the series.
    fn depth(self) -> i64 {
        self.bits.isqrt() as i64 / 2 + 2
    }

    /// `Σ t(k) / weight(k)` from `t(0) = first`, where `t(k) = t(k - 1) · ratio / divisor(k)` and `|ratio| < 1/2`.
    fn series(self, first: &Ball, ratio: &Ball, divisor: fn(i64) -> i64, weight: fn(i64) -> i64) -> Result<Ball> {
        if ratio.top() > -1 {
            return Err(Error::Domain("an argument is not known closely enough".to_owned()));
        }
        let (mut sum, mut term, mut k) = (first.clone(), first.clone(), 0);
        while !term.is_zero() && term.top() > first.top() - self.bits as i64 {
            k += 1;
            term = self.divide(&self.multiply(&term, ratio)?, &divisor(k).into())?;
            sum = self.add(&sum, &self.divide(&term, &weight(k).into())?);
        }
        // The terms at least halve, so the last one bounds all that follow.
        Ok(self.add(&sum, &term.as_error()))
    }

    pub fn exp(self, x: &Ball) -> Result<Ball> {
        if x.top() > 54 {
            return Err(out_of_range(x));
        }
        let halvings = (x.top() + self.depth()).max(0);
        let work = self.with_extra(halvings as u64 + 16);
        let small = work.series(&1.into(), &x.clone().doubled(-halvings), |k| k, |_| 1)?;
        (0..halvings).try_fold(small, |power, _| work.multiply(&power, &power))
    }

    pub fn ln(self, x: &Ball) -> Result<Ball> {
        if x.sign() != Some(Ordering::Greater) {
            return Err(Error::Domain("the number in a logarithm is not known to be positive".to_owned()));
        }
        let roots = self.depth() / 2 + i64::from((x.top().abs() + 2).ilog2()) + 2;
        let (work, one) = (self.with_extra(roots as u64 + 16), Ball::from(1));
        let near_one = (0..roots).try_fold(x.clone(), |root, _| work.sqrt(&root))?;
        let z = work.divide(&work.subtract(&near_one, &one), &work.add(&near_one, &one))?;
        Ok(work.series(&z, &work.multiply(&z, &z)?, |_| 1, |k| 2 * k + 1)?.doubled(roots + 1))
    }

    /// For a positive base.
    pub fn power(self, base: &Ball, exponent: &Ball) -> Result<Ball> {
        self.exp(&self.multiply(&self.ln(base)?, exponent)?)
    }

    pub fn sin_cos(self, x: &Ball) -> Result<(Ball, Ball)> {
        let halvings = (x.top() + self.depth()).max(0);
        self.budget.allow_bits(4.0 * halvings as f64)?;
        let (work, one) = (self.with_extra(2 * halvings as u64 + 16), Ball::from(1));
        // Neither function is steeper than 1, so the radius can wait until the end.
        let (x, spread) = x.split();
        let x = x.doubled(-halvings);
        let ratio = work.multiply(&x, &x)?.negated();
        let sin = work.series(&x, &ratio, |k| 2 * k * (2 * k + 1), |_| 1)?;
        let cos = work.sqrt(&work.subtract(&one, &work.multiply(&sin, &sin)?))?;
        let (sin, cos) = (0..halvings).try_fold((sin, cos), |(sin, cos), _| -> Result<_> {
            Ok((work.multiply(&sin, &cos)?.doubled(1), work.subtract(&one, &work.multiply(&sin, &sin)?.doubled(1))))
        })?;
        Ok((self.add(&sin, &spread), self.add(&cos, &spread)))
    }

    pub fn atan(self, x: &Ball) -> Result<Ball> {
        let halvings = self.depth() / 2 + 3;
        let (work, one) = (self.with_extra(2 * halvings as u64 + 16), Ball::from(1));
        let small = (0..halvings).try_fold(x.clone(), |x, _| {
            work.divide(&x, &work.add(&one, &work.sqrt(&work.add(&one, &work.multiply(&x, &x)?))?))
        })?;
        Ok(work.series(&small, &work.multiply(&small, &small)?.negated(), |_| 1, |k| 2 * k + 1)?.doubled(halvings))
    }

    /// By the Chudnovskys' series, which gains 47 bits a term.
    pub fn pi(self) -> Result<Ball> {
        let [_, q, t] = self.split_series(0, self.bits / 47 + 3)?;
        let scale = self.multiply(&self.sqrt(&10005.into())?, &self.integer(q * 426_880))?;
        let tail = Ball::from(1).doubled(-(self.bits as i64)).as_error();
        Ok(self.add(&self.divide(&scale, &self.integer(t))?, &tail))
    }

    /// The terms `from..to` by binary splitting: the products of their numerators and denominators, and their sum.
    fn split_series(self, from: u64, to: u64) -> Result<[BigInt; 3]> {
        self.budget.check()?;
        if to - from == 1 {
            let k = BigInt::from(from);
            let (p, q): (BigInt, BigInt) = match from {
                0 => (1.into(), 1.into()),
                _ => ((5 - &k * 6) * (&k * 2 - 1) * (&k * 6 - 1), k.pow(3) * 10_939_058_860_032_000u64),
            };
            let t = &p * (k * 545_140_134 + 13_591_409);
            return Ok([p, q, t]);
        }
        let middle = from.midpoint(to);
        let ([p1, q1, t1], [p2, q2, t2]) = (self.split_series(from, middle)?, self.split_series(middle, to)?);
        let times = |a, b| big::multiply(a, b, self.budget);
        Ok([times(&p1, &p2)?, times(&q1, &q2)?, times(&t1, &q2)? + times(&p1, &t2)?])
    }
}
