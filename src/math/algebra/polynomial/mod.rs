//! Polynomials in one unknown with integer coefficients.

mod cyclotomic;
mod factoring;
mod finite;
mod lifting;
mod rational_roots;
mod recombination;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

pub use rational_roots::integer_roots;

use super::matrix::{add_multiple, content, negate};
use super::modular::{Field, balanced};
use crate::math::{Budget, Result, big};

/// The coefficients, constant term first. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(Vec<BigInt>);

impl Polynomial {
    pub fn new(mut coefficients: Vec<BigInt>) -> Polynomial {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Polynomial(coefficients)
    }

    pub fn one() -> Polynomial {
        Polynomial(vec![BigInt::one()])
    }

    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    pub fn coefficient(&self, power: usize) -> &BigInt {
        static ZERO: BigInt = BigInt::ZERO;
        self.0.get(power).unwrap_or(&ZERO)
    }

    /// 0 for every constant.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn leading(&self) -> &BigInt {
        self.coefficient(self.degree())
    }

    pub fn at(&self, x: &BigInt, budget: &Budget) -> Result<BigInt> {
        self.0.iter().try_rfold(BigInt::ZERO, |sum, coefficient| {
            budget.check()?;
            Ok(big::multiply(&sum, x, budget)? + coefficient)
        })
    }

    pub fn derivative(&self) -> Polynomial {
        Polynomial(self.0.iter().enumerate().skip(1).map(|(power, coefficient)| coefficient * power).collect())
    }

    /// `self + factor·other`
    pub fn plus_multiple(&self, other: &Polynomial, factor: &BigInt, budget: &Budget) -> Result<Polynomial> {
        let mut sum = self.0.clone();
        sum.resize(sum.len().max(other.0.len()), BigInt::ZERO);
        add_multiple(&mut sum, &other.0, factor, budget)?;
        Ok(Polynomial::new(sum))
    }

    pub fn times(&self, other: &Polynomial, budget: &Budget) -> Result<Polynomial> {
        let mut product = vec![BigInt::ZERO; self.0.len() + other.degree()];
        for (power, coefficient) in self.0.iter().enumerate() {
            add_multiple(&mut product[power..], &other.0, coefficient, budget)?;
        }
        Ok(Polynomial::new(product))
    }

    /// `self(inner(x))`
    pub fn after(&self, inner: &Polynomial, budget: &Budget) -> Result<Polynomial> {
        self.0.iter().try_rfold(Polynomial::default(), |sum, coefficient| {
            sum.times(inner, budget)?.plus_multiple(&Polynomial::one(), coefficient, budget)
        })
    }

    /// The quotient by a divisor that is not zero, if it has integer coefficients and leaves no remainder.
    pub fn exact_quotient(&self, divisor: &Polynomial, budget: &Budget) -> Result<Option<Polynomial>> {
        // Mignotte's bound on a factor's coefficients ends a hopeless division early.
        let most_bits = self.height() + self.0.len() as u64 + 32;
        let mut rest = self.0.clone();
        let mut quotient = vec![BigInt::ZERO; rest.len().saturating_sub(divisor.degree())];
        for (power, coefficient) in quotient.iter_mut().enumerate().rev() {
            let (digit, remainder) = big::div_rem(&rest[power + divisor.degree()], divisor.leading(), budget)?;
            if !remainder.is_zero() || digit.bits() > most_bits {
                return Ok(None);
            }
            add_multiple(&mut rest[power..], &divisor.0, &-&digit, budget)?;
            *coefficient = digit;
        }
        Ok(rest.iter().all(Zero::is_zero).then_some(Polynomial(quotient)))
    }

    /// With coprime coefficients, the leading one positive.
    pub fn primitive(mut self, budget: &Budget) -> Result<Polynomial> {
        let common = content(&self.0, budget)?;
        self.0.iter_mut().for_each(|coefficient| *coefficient /= &common);
        if self.leading().is_negative() {
            negate(&mut self.0);
        }
        Ok(self)
    }

    /// Coprime primitive polynomials without repeated roots, each with its power in `self`, by Yun's algorithm.
    pub fn square_free_parts(&self, budget: &Budget) -> Result<Vec<(Polynomial, usize)>> {
        let (mut parts, whole) = (Vec::new(), self.clone().primitive(budget)?);
        if whole.degree() == 0 {
            return Ok(parts);
        }
        let [_, mut distinct, mut weighted] = whole.gcd(&whole.derivative(), budget)?;
        let mut power = 0;
        while distinct.degree() > 0 {
            let lowered = weighted.plus_multiple(&distinct.derivative(), &(-1).into(), budget)?;
            let part;
            [part, distinct, weighted] = distinct.gcd(&lowered, budget)?;
            power += 1;
            parts.extend((part.degree() > 0).then_some((part, power)));
        }
        Ok(parts)
    }

    /// The gcd of a primitive polynomial and another, then their quotients by it. It is read from the digits of the gcd
    /// of two values (Char, Geddes and Gonnet), which is right whenever it divides both.
    fn gcd(&self, other: &Polynomial, budget: &Budget) -> Result<[Polynomial; 3]> {
        if other.is_zero() {
            return Ok([self.clone(), Polynomial::one(), other.clone()]);
        }
        let field = Field::large().find(|field| field.residue(self.leading()) != 0).expect("primes do not run out");
        if field.gcd(self.image(field), other.image(field), budget)?.len() == 1 {
            return Ok([Polynomial::one(), self.clone(), other.clone()]);
        }
        let mut bits = self.height().max(other.height()) + 8;
        loop {
            let base = BigInt::one() << bits;
            let value = |p: &Polynomial| p.0.iter().rfold(BigInt::ZERO, |sum, c| (sum << bits) + c);
            budget.allow_bits(bits as f64 * self.0.len().max(other.0.len()) as f64)?;
            let (mut common, mut digits) = (big::gcd(&value(self), &value(other), budget)?, Vec::new());
            while !common.is_zero() {
                budget.check()?;
                let digit = balanced(&common & (&base - 1), &base);
                common = (common - &digit) >> bits;
                digits.push(digit);
            }
            let gcd = Polynomial(digits).primitive(budget)?;
            if let (Some(a), Some(b)) = (self.exact_quotient(&gcd, budget)?, other.exact_quotient(&gcd, budget)?) {
                return Ok([gcd, a, b]);
            }
            bits += bits / 2;
        }
    }

    /// The bits in the longest coefficient.
    fn height(&self) -> u64 {
        self.0.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    fn image(&self, field: Field) -> Vec<u64> {
        finite::trimmed(field.residues(&self.0))
    }

    /// The next prime, and the monic image there, that keeps the degree and keeps the roots distinct.
    fn faithful_image(&self, fields: &mut impl Iterator<Item = Field>, budget: &Budget) -> Result<(Field, Vec<u64>)> {
        let derivative = self.derivative();
        loop {
            let field = fields.next().expect("primes do not run out");
            let image = self.image(field);
            if image.len() == self.0.len() && field.gcd(image.clone(), derivative.image(field), budget)?.len() == 1 {
                return Ok((field, field.monic(image)));
            }
        }
    }

    /// With each coefficient in `0..modulus`.
    fn modulo(self, modulus: &BigInt) -> Polynomial {
        Polynomial::new(self.0.iter().map(|coefficient| coefficient.mod_floor(modulus)).collect())
    }
}
