//! Rational numbers. Those with machine-sized parts never touch the heap.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Roots;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::math::big::gcd_u64;
use crate::math::{Budget, Error, Result, big};

/// A fraction in lowest terms, with a positive denominator, which may be 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction(Parts);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Parts {
    Small(i64, i64),
    /// At least one part is outside `i64`.
    Large(Box<(BigInt, BigInt)>),
}

use Parts::{Large, Small};

impl Fraction {
    pub const ZERO: Fraction = Fraction(Small(0, 1));
    pub const ONE: Fraction = Fraction(Small(1, 1));
    pub const HALF: Fraction = Fraction(Small(1, 2));

    pub fn new(numer: BigInt, denom: BigInt, budget: &Budget) -> Result<Fraction> {
        if denom.is_zero() {
            return Err(division_by_zero());
        }
        let (numer, denom) = cancel(&numer, &denom, budget)?;
        Ok(Fraction::from_coprime(numer, denom))
    }

    /// `numer / denom`, where `denom` is not zero.
    #[inline]
    pub fn ratio(numer: i64, denom: i64) -> Fraction {
        let common = gcd_u64(numer.unsigned_abs(), denom.unsigned_abs());
        let part = |n: i64| i128::from(n.unsigned_abs() / common);
        Fraction::from_wide(if (numer < 0) == (denom < 0) { part(numer) } else { -part(numer) }, part(denom))
    }

    /// The exact value of a finite float.
    pub fn from_f64(x: f64) -> Fraction {
        BigRational::from_float(x).map_or(Fraction::ZERO, Fraction::from)
    }

    fn from_coprime(numer: BigInt, denom: BigInt) -> Fraction {
        let (numer, denom) = if denom.is_negative() { (-numer, -denom) } else { (numer, denom) };
        match (numer.to_i64(), denom.to_i64()) {
            (Some(numer), Some(denom)) => Fraction(Small(numer, denom)),
            _ => Fraction(Large(Box::new((numer, denom)))),
        }
    }

    /// From coprime parts, the denominator positive.
    #[inline]
    fn from_wide(numer: i128, denom: i128) -> Fraction {
        match (i64::try_from(numer), i64::try_from(denom)) {
            (Ok(numer), Ok(denom)) => Fraction(Small(numer, denom)),
            _ => Fraction(Large(Box::new((numer.into(), denom.into())))),
        }
    }

    pub fn numer(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(numer, _) => Cow::Owned((*numer).into()),
            Large(parts) => Cow::Borrowed(&parts.0),
        }
    }

    pub fn denom(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(_, denom) => Cow::Owned((*denom).into()),
            Large(parts) => Cow::Borrowed(&parts.1),
        }
    }

    pub fn into_numer(self) -> BigInt {
        match self.0 {
            Small(numer, _) => numer.into(),
            Large(parts) => parts.0,
        }
    }

    /// The numerator and denominator, if both are machine integers.
    #[inline]
    pub fn small_parts(&self) -> Option<(i64, i64)> {
        match self.0 {
            Small(numer, denom) => Some((numer, denom)),
            Large(_) => None,
        }
    }

    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        self.small_parts().and_then(|(numer, denom)| (denom == 1).then_some(numer))
    }

    pub fn is_zero(&self) -> bool {
        self.as_i64() == Some(0)
    }

    pub fn is_one(&self) -> bool {
        self.as_i64() == Some(1)
    }

    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_, denom) => *denom == 1,
            Large(parts) => parts.1.is_one(),
        }
    }

    /// How it compares with zero.
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Small(numer, _) => numer.cmp(&0),
            Large(parts) => parts.0.cmp(&BigInt::ZERO),
        }
    }

    /// The bits in its longer part.
    pub fn height(&self) -> u64 {
        match &self.0 {
            Small(numer, denom) => u64::from((numer.unsigned_abs() | denom.unsigned_abs()).ilog2() + 1),
            Large(parts) => parts.0.bits().max(parts.1.bits()),
        }
    }

    pub fn negated(&self) -> Fraction {
        match &self.0 {
            Small(numer, denom) => Fraction::from_wide(-i128::from(*numer), (*denom).into()),
            Large(parts) => Fraction::from_coprime(-&parts.0, parts.1.clone()),
        }
    }

    pub fn abs(&self) -> Fraction {
        if self.sign().is_lt() { self.negated() } else { self.clone() }
    }

    pub fn reciprocal(&self) -> Result<Fraction> {
        match &self.0 {
            Small(0, _) => Err(division_by_zero()),
            Small(numer, denom) => Ok(Fraction::from_wide((denom * numer.signum()).into(), i128::from(*numer).abs())),
            Large(parts) => Ok(Fraction::from_coprime(parts.1.clone(), parts.0.clone())),
        }
    }

    /// Keeps the gcds small, as in Knuth's *Seminumerical Algorithms*, 4.5.1.
    pub fn add(&self, other: &Fraction, budget: &Budget) -> Result<Fraction> {
        if let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) {
            let shared = gcd_u64(b as u64, d as u64) as i64;
            if shared == 1 {
                return Ok(Fraction::from_wide(wide(a, d) + wide(c, b), wide(b, d)));
            }
            let numer = wide(a, d / shared) + wide(c, b / shared);
            let common = gcd_u64((numer.unsigned_abs() % shared as u128) as u64, shared as u64) as i64;
            return Ok(Fraction::from_wide(numer / i128::from(common), wide(b / shared, d / common)));
        }
        let (b, d) = (self.denom(), other.denom());
        let shared = gcd(&b, &d, budget)?;
        let (b, d) = (quotient(&b, &shared, budget)?, quotient(&d, &shared, budget)?);
        let numer = big::multiply(&self.numer(), &d, budget)? + big::multiply(&other.numer(), &b, budget)?;
        let (numer, rest) = cancel(&numer, &shared, budget)?;
        Ok(Fraction::from_coprime(numer, big::multiply(&big::multiply(&b, &rest, budget)?, &d, budget)?))
    }

    pub fn subtract(&self, other: &Fraction, budget: &Budget) -> Result<Fraction> {
        self.add(&other.negated(), budget)
    }

    pub fn multiply(&self, other: &Fraction, budget: &Budget) -> Result<Fraction> {
        if let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) {
            let reduce = |numer: i64, denom: i64| match gcd_u64(numer.unsigned_abs(), denom as u64) as i64 {
                1 => (numer, denom),
                common => (numer / common, denom / common),
            };
            let ((a, d), (c, b)) = (reduce(a, d), reduce(c, b));
            return Ok(Fraction::from_wide(wide(a, c), wide(b, d)));
        }
        let (a, d) = cancel(&self.numer(), &other.denom(), budget)?;
        let (c, b) = cancel(&other.numer(), &self.denom(), budget)?;
        Ok(Fraction::from_coprime(big::multiply(&a, &c, budget)?, big::multiply(&b, &d, budget)?))
    }

    pub fn divide(&self, other: &Fraction, budget: &Budget) -> Result<Fraction> {
        self.multiply(&other.reciprocal()?, budget)
    }

    pub fn power(&self, exponent: i64, budget: &Budget) -> Result<Fraction> {
        let base = if exponent < 0 { Cow::Owned(self.reciprocal()?) } else { Cow::Borrowed(self) };
        let exponent = exponent.unsigned_abs();
        if let (Small(numer, denom), Ok(exponent)) = (&base.0, u32::try_from(exponent))
            && let (Some(numer), Some(denom)) = (numer.checked_pow(exponent), denom.checked_pow(exponent))
        {
            return Ok(Fraction(Small(numer, denom)));
        }
        let raise = |part: Cow<BigInt>| big::power(&part, exponent, budget);
        Ok(Fraction::from_coprime(raise(base.numer())?, raise(base.denom())?))
    }

    /// The greatest fraction of which both are whole multiples.
    pub fn gcd(&self, other: &Fraction, budget: &Budget) -> Result<Fraction> {
        if let (Some(a), Some(b)) = (self.as_i64(), other.as_i64()) {
            return Ok(Fraction::from_wide(gcd_u64(a.unsigned_abs(), b.unsigned_abs()).into(), 1));
        }
        let denom = big::multiply(&cancel(&self.denom(), &other.denom(), budget)?.0, &other.denom(), budget)?;
        Ok(Fraction::from_coprime(gcd(&self.numer(), &other.numer(), budget)?, denom))
    }

    /// The rational `degree`-th root of its absolute value, if there is one.
    pub fn exact_root(&self, degree: u32, budget: &Budget) -> Result<Option<Fraction>> {
        if let Small(numer, denom) = self.0 {
            let parts = word_root(numer.unsigned_abs(), degree).zip(word_root(denom as u64, degree));
            return Ok(parts.map(|(numer, denom)| Fraction::from_wide(numer.into(), denom.into())));
        }
        let Some(denom) = big::exact_root(&self.denom(), degree, budget)? else { return Ok(None) };
        Ok(big::exact_root(&self.numer().abs(), degree, budget)?.map(|numer| Fraction::from_coprime(numer, denom)))
    }

    pub fn compare(&self, other: &Fraction, budget: &Budget) -> Result<Ordering> {
        if let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) {
            return Ok(wide(a, d).cmp(&wide(c, b)));
        }
        let left = big::multiply(&self.numer(), &other.denom(), budget)?;
        Ok(left.cmp(&big::multiply(&other.numer(), &self.denom(), budget)?))
    }

    pub fn floor(&self, budget: &Budget) -> Result<Fraction> {
        match &self.0 {
            Small(numer, denom) => Ok(numer.div_euclid(*denom).into()),
            Large(parts) => {
                let (whole, rest) = big::div_rem(&parts.0, &parts.1, budget)?;
                Ok((whole - u8::from(rest.is_negative())).into())
            }
        }
    }

    /// The nearest float, which is infinite if it is too large.
    pub fn to_f64(&self) -> f64 {
        const EXACT: u64 = 1 << 53;
        match self.0 {
            Small(numer, denom) if denom == 1 || (numer.unsigned_abs() < EXACT && (denom as u64) < EXACT) => {
                numer as f64 / denom as f64
            }
            _ if self.is_integer() => self.numer().to_f64().unwrap_or(f64::INFINITY),
            _ => BigRational::from(self).to_f64().unwrap_or(f64::INFINITY),
        }
    }
}

impl From<i64> for Fraction {
    #[inline]
    fn from(n: i64) -> Fraction {
        Fraction(Small(n, 1))
    }
}

impl From<BigInt> for Fraction {
    fn from(n: BigInt) -> Fraction {
        n.to_i64().map_or_else(|| Fraction(Large(Box::new((n, BigInt::one())))), Fraction::from)
    }
}

impl From<BigRational> for Fraction {
    fn from(ratio: BigRational) -> Fraction {
        let (numer, denom) = ratio.into_raw();
        Fraction::from_coprime(numer, denom)
    }
}

impl From<&Fraction> for BigRational {
    fn from(fraction: &Fraction) -> BigRational {
        BigRational::new_raw(fraction.numer().into_owned(), fraction.denom().into_owned())
    }
}

fn division_by_zero() -> Error {
    Error::Domain("division by zero".to_owned())
}

#[inline]
fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

fn gcd(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<BigInt> {
    if a.is_one() || b.is_one() { Ok(BigInt::one()) } else { big::gcd(a, b, budget) }
}

fn quotient(n: &BigInt, divisor: &BigInt, budget: &Budget) -> Result<BigInt> {
    if divisor.is_one() { Ok(n.clone()) } else { Ok(big::div_rem(n, divisor, budget)?.0) }
}

/// Both numbers without their common factor.
fn cancel(a: &BigInt, b: &BigInt, budget: &Budget) -> Result<(BigInt, BigInt)> {
    let common = gcd(a, b, budget)?;
    Ok((quotient(a, &common, budget)?, quotient(b, &common, budget)?))
}

#[inline]
fn word_root(n: u64, degree: u32) -> Option<u64> {
    let root = match degree {
        _ if n < 2 => return Some(n),
        2 => (n as f64).sqrt().round() as u64,
        _ => n.nth_root(degree),
    };
    (root.checked_pow(degree) == Some(n)).then_some(root)
}
