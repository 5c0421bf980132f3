//! The general quadratic equation in two unknowns, sorted by its shape.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::congruence::root_classes;
use super::forms::Pair;
use super::{Central, Obstacle, Orbits, solve_linear};
use crate::math::algebra::{Polynomial, integer_roots, matrix};
use crate::math::number_theory::Factoriser;
use crate::math::{Budget, Result, big};

/// `[a, b, c, d, e, f]` for `a·x² + b·x·y + c·y² + d·x + e·y + f = 0`, where `a`, `b` and `c` are not all zero.
#[derive(Clone, Debug)]
pub struct Conic(pub [BigInt; 6]);

/// A line or a parabola: `x` and `y` in an integer parameter.
pub type Curve = [Polynomial; 2];

/// No point is given twice, but for the crossing.
#[derive(Clone, Debug, Default)]
pub struct Solutions {
    /// Ascending.
    pub points: Vec<Pair>,
    pub curves: Vec<Curve>,
    /// The point that two lines share.
    pub crossing: Option<Pair>,
    pub orbits: Option<Orbits>,
}

impl Conic {
    pub fn discriminant(&self) -> BigInt {
        let [a, b, c, ..] = &self.0;
        b * b - a * c * 4
    }

    /// Every solution. Given `bits`, a hyperbola's come as points, among them all whose coordinates are below `2^bits`.
    pub fn solve(&self, bits: Option<u64>, primes: &mut Factoriser) -> Result<Solutions> {
        let (mut found, discriminant, budget) = (Solutions::default(), self.discriminant(), primes.budget);
        if discriminant.is_zero() {
            return Ok(Solutions { curves: self.parabolas(primes)?, ..found });
        }
        let Some(central) = Central::of(self, budget)? else { return Ok(found) };
        match (central.linear_factors(budget)?, central.target.is_zero()) {
            (Some(factors), true) => {
                for factor in factors {
                    if let Ok(line) = solve_linear(&[central.asymptote(&factor, budget)?], 2, budget)? {
                        let coordinate = |k: usize| vec![line.origin[k].clone(), line.basis[0][k].clone()];
                        found.curves.push([0, 1].map(coordinate).map(Polynomial::new));
                    }
                }
                found.crossing = central.integer_centre();
            }
            (Some(factors), false) => found.points = central.by_divisors(&factors, primes)?,
            (None, true) => found.points.extend(central.integer_centre()),
            (None, false) if discriminant.is_positive() && bits.is_none() => found.orbits = central.orbits(primes)?,
            (None, false) => found.points = central.by_forms(bits.unwrap_or(0), primes)?,
        }
        Ok(found)
    }

    /// The quadratic part is `g·u²` for `u = p·x + q·y`. With a second coordinate `v`, the equation is `G(u) + h·v = 0`.
    fn parabolas(&self, primes: &mut Factoriser) -> Result<Vec<Curve>> {
        let ([a, b, c, d, e, f], budget) = (&self.0, primes.budget);
        let g = big::gcd(a, c, budget)? * (a + c).signum();
        let (p, q) = (big::root(&(a / &g), 2, budget)?, big::root(&(c / &g), 2, budget)?);
        let q = if (b * &g).is_negative() { -q } else { q };
        let (_, alpha, beta) = big::extended_gcd(&p, &q, budget)?;
        let (quadratic, h) = (Polynomial::new(vec![f.clone(), d * &alpha + e * &beta, g]), e * &p - d * &q);
        let curve = |u: &Polynomial, v: &Polynomial| -> Result<Curve> {
            let mix = |s, t| Polynomial::default().plus_multiple(u, s, budget)?.plus_multiple(v, t, budget);
            Ok([mix(&alpha, &-&q)?, mix(&beta, &p)?])
        };
        if h.is_zero() {
            let direction = Polynomial::new(vec![0.into(), if q.is_positive() { (-1).into() } else { 1.into() }]);
            let roots = integer_roots(quadratic.coefficients(), budget)?.unwrap_or_default();
            return roots.into_iter().map(|root| curve(&Polynomial::new(vec![root]), &direction)).collect();
        }
        let mut classes = root_classes(&quadratic, &primes.factor(&h)?, budget)?;
        classes.sort();
        let parabola = |class: [BigInt; 2]| {
            let u = Polynomial::new(class.to_vec());
            let v = quadratic.after(&u, budget)?.coefficients().iter().map(|part| -part / &h).collect();
            curve(&u, &Polynomial::new(v))
        };
        classes.into_iter().map(parabola).collect()
    }

    /// A short proof that there is no solution, if one is easy to find.
    pub fn obstacle(&self, budget: &Budget) -> Result<Option<Obstacle>> {
        let (gcd, discriminant) = (matrix::content(&self.0[..5], budget)?, self.discriminant());
        if !self.0[5].is_multiple_of(&gcd) {
            return Ok(Some(Obstacle::Gcd { equation: 0, gcd }));
        }
        if !self.has_real_point(&discriminant) {
            return Ok(Some(Obstacle::NoRealPoint));
        }
        for modulus in 2..2000u32 {
            budget.check()?;
            let prime = (2..).find(|divisor| modulus.is_multiple_of(*divisor)).unwrap_or(modulus);
            let telling = match modulus {
                ..=256 => prime.pow(modulus.ilog(prime)) == modulus,
                _ => prime == modulus && [&discriminant, &self.0[3], &self.0[4]].iter().any(|n| divides(prime, n)),
            };
            if telling && !self.has_point_modulo(modulus) {
                return Ok(Some(Obstacle::Modulus(modulus.into())));
            }
        }
        Ok(None)
    }

    fn has_real_point(&self, discriminant: &BigInt) -> bool {
        let [a, b, c, d, e, f] = &self.0;
        let determinant: BigInt = b * d * e - a * e * e - c * d * d - f * discriminant;
        match discriminant.sign() {
            num_bigint::Sign::Plus => true,
            num_bigint::Sign::Minus => !(a * determinant).is_positive(),
            num_bigint::Sign::NoSign => !determinant.is_zero() || d * d + e * e >= (a + c) * f * 4,
        }
    }

    fn has_point_modulo(&self, modulus: u32) -> bool {
        let residue = |n: &BigInt| n.mod_floor(&modulus.into()).to_u64().unwrap_or(0);
        let ([a, b, c, d, e, f], m) = (self.0.each_ref().map(residue), u64::from(modulus));
        (0..m).any(|x| (0..m).any(|y| ((a * x + b * y + d) * x + (c * y + e) * y + f) % m == 0))
    }
}

fn divides(prime: u32, n: &BigInt) -> bool {
    !n.is_zero() && (n % prime).is_zero()
}
