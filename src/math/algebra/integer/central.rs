//! Ellipses and hyperbolas, seen from their centre.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use super::congruence::roots_modulo;
use super::forms::{Form, Pair, Representations};
use super::{Conic, Linear};
use crate::math::algebra::Polynomial;
use crate::math::algebra::matrix::{self, Matrix};
use crate::math::number_theory::{Factoriser, divisors};
use crate::math::{Budget, Error, Result, big};

/// The conic as `form(s) = target`, where `(x, y) = (centre + map·s)/scale`. The form is primitive, with `a ≥ 0`.
pub struct Central {
    form: Form,
    pub target: BigInt,
    centre: Pair,
    scale: BigInt,
    map: Matrix,
}

/// Families of points on a hyperbola. With `ε = (unit[0] + unit[1]·√D)/2`, each `[p, q]` of `seeds` gives, for every
/// integer `n`, the point `(centre + (p + q/√D)·εⁿ/2 + (p - q/√D)·ε⁻ⁿ/2)/scale`.
#[derive(Clone, Debug)]
pub struct Orbits {
    pub discriminant: BigInt,
    pub unit: [BigInt; 2],
    pub centre: Pair,
    pub scale: BigInt,
    pub seeds: Vec<[Pair; 2]>,
}

impl Central {
    /// For a conic whose discriminant is not zero. `None` if the target is not a multiple of the form's content.
    pub fn of(conic: &Conic, budget: &Budget) -> Result<Option<Central>> {
        let [a, b, c, d, e, f] = &conic.0;
        let centre = [c * d * 2 - b * e, a * e * 2 - b * d, conic.discriminant()];
        let common = matrix::content(&centre, budget)? * centre[2].signum();
        let [x, y, scale] = centre.map(|part: BigInt| part / &common);
        let form = Form { a: a.clone(), b: b.clone(), c: c.clone() };
        let value = form.at(&x, &y) + (d * &x + e * &y + f * &scale) * &scale;
        let content = matrix::content(&conic.0[..3], budget)? * if a.is_negative() { -1 } else { 1 };
        let (target, rest) = (-value).div_rem(&content);
        let form = Form { a: a / &content, b: b / &content, c: c / &content };
        let map = matrix::identity(2, budget)?;
        Ok(rest.is_zero().then_some(Central { form, target, centre: vec![x, y], scale, map }))
    }

    /// The centre, if it is an integer point.
    pub fn integer_centre(&self) -> Option<Pair> {
        self.scale.is_one().then(|| self.centre.clone())
    }

    /// The two linear forms whose product is the form, if its discriminant is a square.
    pub fn linear_factors(&self, budget: &Budget) -> Result<Option<[Pair; 2]>> {
        let (Form { a, b, c }, discriminant) = (&self.form, self.form.discriminant());
        if a.is_zero() {
            return Ok(Some([vec![BigInt::ZERO, BigInt::one()], vec![b.clone(), c.clone()]]));
        }
        let root = if discriminant.is_negative() { None } else { big::exact_root(&discriminant, 2, budget)? };
        let primitive = |second: BigInt| {
            let common = big::gcd(&(a * 2), &second, budget)?;
            Ok::<_, Error>(vec![a * 2 / &common, second / common])
        };
        root.map(|root| Ok([primitive(b + &root)?, primitive(b - &root)?])).transpose()
    }

    /// The line through the centre on which a linear factor is zero.
    pub fn asymptote(&self, factor: &[BigInt], budget: &Budget) -> Result<Linear> {
        let coefficients = factor.iter().map(|part| part * &self.scale).collect();
        Ok(Linear::equation(coefficients, -matrix::dot(factor, &self.centre, budget)?))
    }

    /// The points at which the linear factors take two divisors of the target.
    pub fn by_divisors(&self, [first, second]: &[Pair; 2], primes: &mut Factoriser) -> Result<Vec<Pair>> {
        let budget = primes.budget;
        let determinant = &first[0] * &second[1] - &first[1] * &second[0];
        let mut found = Vec::new();
        for divisor in divisors(&primes.factor(&self.target)?, budget)? {
            budget.check()?;
            let other = &self.target / &divisor;
            let scaled = [&divisor * &second[1] - &other * &first[1], other * &first[0] - divisor * &second[0]];
            if scaled.iter().all(|part| part.is_multiple_of(&determinant)) {
                found.push(scaled.map(|part| part / &determinant).to_vec());
            }
        }
        self.points(found, budget)
    }

    /// All the points of an ellipse; of a hyperbola, at least those whose coordinates are below `2^bits`.
    pub fn by_forms(mut self, bits: u64, primes: &mut Factoriser) -> Result<Vec<Pair>> {
        let (definite, budget) = (self.form.discriminant().is_negative(), primes.budget);
        if definite && self.target.is_negative() {
            return Ok(Vec::new());
        }
        let Some(factors) = self.descend(&BigInt::one(), primes)? else { return Ok(Vec::new()) };
        let representations = Representations::new(&self.form, &self.target, &factors, budget)?;
        let offsets = self.centre.iter().chain(self.map.iter().flatten()).map(BigInt::bits).max().unwrap_or(0);
        let found = match definite {
            true => representations.all(budget)?,
            false => representations.up_to(bits + self.scale.bits() + 2 * offsets + 2, budget)?,
        };
        self.points(found, budget)
    }

    /// Every point of a hyperbola whose asymptotes are irrational, each in one family.
    pub fn orbits(mut self, primes: &mut Factoriser) -> Result<Option<Orbits>> {
        let budget = primes.budget;
        let Some(factors) = self.descend(&self.scale.clone(), primes)? else { return Ok(None) };
        let classes = Representations::new(&self.form, &self.target, &factors, budget)?.classes(budget)?;
        let Some((classes, [t, u])) = classes else { return Ok(None) };
        let Form { a, b, c } = &self.form;
        let step = vec![vec![(&t - b * &u) / 2, -c * &u], vec![a * &u, (&t + b * &u) / 2]];
        let distances = self.distances_to_integer_points(&step, budget)?;
        let period = power(&step, distances.len(), budget)?;
        let turn = [vec![-b, c * -2], vec![a * 2, b.clone()]];
        let mut seeds = Vec::new();
        for solution in with_both_signs(classes) {
            let Some(&distance) = distances.get(&self.residues(&solution)) else { continue };
            let seed = matrix::apply(&power(&step, distance, budget)?, &solution, budget)?;
            let seed = self.nearest_of_orbit(seed, &period, budget)?;
            let turned = matrix::apply(&turn, &seed, budget)?;
            seeds.push([matrix::apply(&self.map, &seed, budget)?, matrix::apply(&self.map, &turned, budget)?]);
        }
        seeds.sort_by_cached_key(|[p, _]| (p[0].abs() + p[1].abs(), -&p[0], -&p[1]));
        let (unit, discriminant) = ([&period[0][0] + &period[1][1], &period[1][0] / a], self.form.discriminant());
        Ok((!seeds.is_empty()).then_some(Orbits { discriminant, unit, centre: self.centre, scale: self.scale, seeds }))
    }

    /// Factors the target, and rids it of the primes of the discriminant that do not divide `spared`. Modulo such a
    /// prime the form is a square, so the solutions lie on a sublattice. `None` if that shows there are none.
    fn descend(&mut self, spared: &BigInt, primes: &mut Factoriser) -> Result<Option<Vec<(BigInt, u64)>>> {
        let (mut factors, budget) = (primes.factor(&self.target)?, primes.budget);
        for (prime, power) in factors.iter_mut().filter(|(prime, _)| !spared.is_multiple_of(prime)) {
            while *power > 0 && self.form.discriminant().is_multiple_of(prime) {
                let Form { a, b, c } = &self.form;
                let roots = roots_modulo(&Polynomial::new(vec![c.clone(), b.clone(), a.clone()]), prime, budget)?;
                let (p, r, q) = match roots.into_iter().next() {
                    Some(root) => (prime.clone(), root, BigInt::one()),
                    None => (BigInt::one(), BigInt::ZERO, prime.clone()),
                };
                let parts = [a * &p * &p, (a * &r * 2 + b * &q) * &p, self.form.at(&r, &q)];
                let content = matrix::content(&parts, budget)?;
                let Some(left) = power.checked_sub(if content == *prime { 1 } else { 2 }) else { return Ok(None) };
                let [a, b, c] = parts.map(|part| part / &content);
                (self.form, *power) = (Form { a, b, c }, left);
                self.target /= content;
                self.map = matrix::product(&self.map, &[vec![p, r], vec![BigInt::ZERO, q]], budget)?;
            }
        }
        Ok(Some(factors))
    }

    /// The integer points that these solutions and their negatives give, ascending.
    fn points(&self, solutions: Vec<Pair>, budget: &Budget) -> Result<Vec<Pair>> {
        let mut points = BTreeSet::new();
        for solution in with_both_signs(solutions) {
            let mut scaled = matrix::apply(&self.map, &solution, budget)?;
            matrix::add_multiple(&mut scaled, &self.centre, &BigInt::one(), budget)?;
            if scaled.iter().all(|part| part.is_multiple_of(&self.scale)) {
                points.insert(scaled.into_iter().map(|part| part / &self.scale).collect());
            }
        }
        Ok(points.into_iter().collect())
    }

    fn residues(&self, pair: &[BigInt]) -> Pair {
        pair.iter().map(|part| part.mod_floor(&self.scale)).collect()
    }

    /// One residue of `s` gives integer points. For each residue on its cycle, how many steps lead to it.
    fn distances_to_integer_points(&self, step: &Matrix, budget: &Budget) -> Result<FxHashMap<Pair, usize>> {
        let (_, inverse, _) = big::extended_gcd(&matrix::determinant(&self.map, budget)?, &self.scale, budget)?;
        let wanted: Pair = self.centre.iter().map(|part| -part * &inverse).collect();
        let mut residue = self.residues(&matrix::apply(&adjugate(&self.map), &wanted, budget)?);
        let back: Matrix = adjugate(step).iter().map(|row| self.residues(row)).collect();
        let (mut distances, growth) = (FxHashMap::default(), matrix::log2(&(&step[0][0] + &step[1][1])));
        while !distances.contains_key(&residue) {
            budget.allow_bits(distances.len() as f64 * growth)?;
            let earlier = self.residues(&matrix::apply(&back, &residue, budget)?);
            distances.insert(std::mem::replace(&mut residue, earlier), distances.len());
        }
        Ok(distances)
    }

    /// The member of an orbit that is nearest to the centre.
    fn nearest_of_orbit(&self, mut seed: Pair, period: &Matrix, budget: &Budget) -> Result<Pair> {
        let rank = |seed: &Pair| -> Result<_> {
            let point = matrix::apply(&self.map, seed, budget)?;
            Ok((matrix::dot(&point, &point, budget)?, -&point[0], -&point[1]))
        };
        for direction in [period, &adjugate(period)] {
            loop {
                let next = matrix::apply(direction, &seed, budget)?;
                if rank(&next)? >= rank(&seed)? {
                    break;
                }
                seed = next;
            }
        }
        Ok(seed)
    }
}

fn with_both_signs(pairs: Vec<Pair>) -> impl Iterator<Item = Pair> {
    pairs.into_iter().flat_map(|pair| [pair.iter().map(|part| -part).collect(), pair])
}

fn adjugate(m: &Matrix) -> Matrix {
    vec![vec![m[1][1].clone(), -&m[0][1]], vec![-&m[1][0], m[0][0].clone()]]
}

fn power(base: &Matrix, exponent: usize, budget: &Budget) -> Result<Matrix> {
    if exponent == 0 {
        return matrix::identity(2, budget);
    }
    let half = power(base, exponent / 2, budget)?;
    let square = matrix::product(&half, &half, budget)?;
    if exponent % 2 == 1 { matrix::product(&square, base, budget) } else { Ok(square) }
}
