//! The points of a lattice inside a box.
//!
//! The basis is reduced in the metric that makes the box a cube, so that few lattice lines miss it. Fourier and
//! Motzkin's elimination then gives each parameter its bounds in terms of the later ones.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use rustc_hash::FxHashSet;

use super::Side;
use super::run::Run;
use crate::math::algebra::integer::{Affine, Linear};
use crate::math::algebra::matrix::{self, Lattice, Matrix};
use crate::math::{Budget, Error, Result};

/// The most lines that are tried in one box.
const MOST_LINES: usize = 2000;
const MOST_UNKNOWNS: usize = u128::BITS as usize / 2;

pub struct System {
    pub equations: Vec<Linear>,
    pub solutions: Affine,
}

pub struct Polytope {
    origin: Vec<BigInt>,
    basis: Matrix,
    /// For parameter `k`, the rows `[c, aₖ, aₖ₊₁, …]` with `c + Σ aⱼ·tⱼ ≥ 0` and `aₖ ≠ 0`.
    bounds: Vec<Matrix>,
}

impl Polytope {
    /// Narrows the sides as well. `None` if the box is found to hold no solution.
    pub fn new(system: &System, sides: &mut [Side], budget: &Budget) -> Result<Option<Polytope>> {
        if sides.len() > MOST_UNKNOWNS {
            return Err(Error::Domain(format!("a linear system in a box can have at most {MOST_UNKNOWNS} unknowns")));
        }
        for equation in system.equations.iter().cycle().take(3 * system.equations.len()) {
            narrow(sides, equation);
        }
        if sides.iter().any(Side::is_empty) {
            return Ok(None);
        }
        let (origin, basis) = (system.solutions.origin.clone(), reduced_for(&system.solutions.basis, sides, budget)?);
        // Each row carries the set of faces that it was made from.
        let mut rows: Vec<(Vec<BigInt>, u128)> = Vec::new();
        for (at, side) in sides.iter().enumerate() {
            for (end, sign) in [(side.start(), 1), (side.end(), -1)] {
                let row = std::iter::once(&origin[at] - end).chain(basis.iter().map(|vector| vector[at].clone()));
                rows.push((row.map(|entry| entry * sign).collect(), 1 << rows.len()));
            }
        }
        let mut bounds = Vec::new();
        for eliminated in 1..=basis.len() as u32 {
            let (mut next, active): (Vec<_>, Vec<_>) = rows.into_iter().partition(|(row, _)| row[1].is_zero());
            let mut seen = FxHashSet::default();
            for (lower, its_faces) in active.iter().filter(|(row, _)| row[1].is_positive()) {
                budget.check()?;
                for (upper, faces) in active.iter().filter(|(row, _)| row[1].is_negative()) {
                    // By Chernikov's rule, a sum of more faces than this follows from the others.
                    let faces = faces | its_faces;
                    if faces.count_ones() <= eliminated + 1 && seen.insert(faces) {
                        let row: Vec<_> = lower.iter().zip(upper).map(|(l, u)| u * &lower[1] - l * &upper[1]).collect();
                        let common = matrix::content(&row, budget)?.max(BigInt::one());
                        next.push((row.into_iter().map(|entry| entry / &common).collect(), faces));
                    }
                }
            }
            next.iter_mut().for_each(|(row, _)| drop(row.remove(1)));
            bounds.push(active.into_iter().map(|(row, _)| row).collect());
            rows = next;
        }
        Ok(rows.iter().all(|(row, _)| !row[0].is_negative()).then_some(Polytope { origin, basis, bounds }))
    }

    /// The points as runs along the first basis vector, or `None` if there are too many lines to try.
    pub fn runs(&self, budget: &Budget) -> Result<Option<Vec<Run>>> {
        if self.basis.is_empty() {
            return Ok(Some(vec![Run::point(self.origin.clone())]));
        }
        let (mut choices, mut tried) = (vec![Vec::new()], 0);
        for level in (1..self.basis.len()).rev() {
            let mut longer = Vec::new();
            for later in choices {
                let (low, high) = range(&self.slice(level, &later, budget)?).into_inner();
                let count = (high - &low + 1u8).max(BigInt::ZERO).to_usize().unwrap_or(usize::MAX);
                tried = count.saturating_sub(1).saturating_add(tried);
                if tried > MOST_LINES {
                    return Ok(None);
                }
                longer.extend((0..count).map(|k| [&[&low + k], &later[..]].concat()));
            }
            choices = longer;
        }
        let mut runs = Vec::new();
        for later in choices {
            let (low, high) = range(&self.slice(0, &later, budget)?).into_inner();
            if low <= high {
                let mut point = self.origin.clone();
                for (vector, parameter) in self.basis.iter().zip(std::iter::once(&low).chain(&later)) {
                    matrix::add_multiple(&mut point, vector, parameter, budget)?;
                }
                runs.push(Run::line(point, self.basis[0].clone(), high - low + 1));
            }
        }
        Ok(Some(runs))
    }

    pub fn count(&self, budget: &Budget) -> Result<BigInt> {
        if self.basis.is_empty() { Ok(BigInt::one()) } else { self.count_with(&[], budget) }
    }

    /// The number of points whose last parameters are these.
    fn count_with(&self, later: &[BigInt], budget: &Budget) -> Result<BigInt> {
        let level = self.basis.len() - 1 - later.len();
        let (mut low, high) = range(&self.slice(level, later, budget)?).into_inner();
        let mut count = (&high - &low + 1u8).max(BigInt::ZERO);
        if level == 1 && count.is_positive() {
            // Each column holds floor(least upper bound) + floor(-greatest lower bound) + 1 points.
            let edges = self.slice(0, later, budget)?;
            for upper in [false, true] {
                let facing = edges.iter().filter(|row| row[1].is_negative() == upper);
                count += sum_of_least(&facing.collect::<Vec<_>>(), low.clone(), &high, budget)?;
            }
        } else if level > 1 {
            count = BigInt::ZERO;
            while low <= high {
                count += self.count_with(&[&[low.clone()], later].concat(), budget)?;
                low += 1;
            }
        }
        Ok(count)
    }

    /// The bounds of a level, with the last parameters given their values.
    fn slice(&self, level: usize, last: &[BigInt], budget: &Budget) -> Result<Matrix> {
        let fix = |row: &Vec<BigInt>| {
            let (open, fixed) = row.split_at(row.len() - last.len());
            let mut open = open.to_vec();
            open[0] += matrix::dot(fixed, last, budget)?;
            Ok(open)
        };
        self.bounds[level].iter().map(fix).collect()
    }
}

/// Cuts each side to what the equation allows, given the other sides.
fn narrow(sides: &mut [Side], equation: &Linear) {
    let extremes = |(side, a): (&Side, &BigInt)| {
        let (first, last) = (side.start() * a, side.end() * a);
        if a.is_negative() { [last, first] } else { [first, last] }
    };
    let terms: Vec<[BigInt; 2]> = sides.iter().zip(&equation.coefficients).map(extremes).collect();
    let [least, most] = [0, 1].map(|end| terms.iter().map(|term| &term[end]).sum::<BigInt>() + &equation.constant);
    for ((side, a), [low, high]) in sides.iter_mut().zip(&equation.coefficients).zip(terms) {
        if !a.is_zero() {
            let allowed = range(&[vec![&most - high, a.clone()], vec![low - &least, -a]]);
            *side = allowed.start().max(side.start()).clone()..=allowed.end().min(side.end()).clone();
        }
    }
}

/// A basis that is short where each side counts as one unit. Each vector leads with a positive part.
fn reduced_for(basis: &Matrix, sides: &[Side], budget: &Budget) -> Result<Matrix> {
    let widths: Vec<u64> = sides.iter().map(|side| (side.end() - side.start()).bits()).collect();
    let widest = widths.iter().copied().max().unwrap_or(0);
    let stretch = |vector: &Vec<BigInt>| vector.iter().zip(&widths).map(|(x, bits)| x << (widest - bits)).collect();
    let mut basis = Lattice::reduced(basis.iter().map(stretch).collect(), budget)?.basis;
    for vector in &mut basis {
        vector.iter_mut().zip(&widths).for_each(|(x, bits)| *x >>= widest - bits);
        matrix::lead_positive(vector);
    }
    Ok(basis)
}

/// The integers `t` with `c + a·t ≥ 0` for every row `[c, a]`. There are rows with either sign of `a`.
fn range(rows: &[Vec<BigInt>]) -> Side {
    let limit =
        |upper| rows.iter().filter(move |row| row[1].is_negative() == upper).map(|r| r[0].div_floor(&r[1].abs()));
    -limit(false).min().unwrap_or_default()..=limit(true).min().unwrap_or_default()
}

/// The sum, for `t` from `low` to `high`, of the least `floor((c + b·t)/|a|)` among the rows `[c, a, b]`.
fn sum_of_least(rows: &[&Vec<BigInt>], mut low: BigInt, high: &BigInt, budget: &Budget) -> Result<BigInt> {
    // How far one row's line is above another's at `t`, and how fast that grows, both times a positive number.
    let lead = |p: &[BigInt], q: &[BigInt], t: &BigInt| {
        let [constant, slope] = [0, 2].map(|k| &p[k] * q[1].abs() - &q[k] * p[1].abs());
        (constant + &slope * t, slope)
    };
    let mut sum = BigInt::ZERO;
    while low <= *high {
        let Some(least) = rows.iter().min_by(|p, q| lead(p, q, &low).0.cmp(&BigInt::ZERO)) else { break };
        let gaining = rows.iter().map(|row| lead(row, least, &low)).filter(|(_, slope)| slope.is_negative());
        let length = gaining.map(|(gap, slope)| gap / -slope).fold(high - &low, BigInt::min) + 1u8;
        sum += floor_sum(length.clone(), least[2].clone(), &least[0] + &least[2] * &low, least[1].abs(), budget)?;
        low += length;
    }
    Ok(sum)
}

/// The sum of `floor((a·k + b)/m)` for `k` in `0..n`, by swapping the axes as in Euclid's algorithm.
fn floor_sum(mut n: BigInt, mut a: BigInt, mut b: BigInt, mut m: BigInt, budget: &Budget) -> Result<BigInt> {
    let mut sum = BigInt::ZERO;
    while n.is_positive() {
        budget.check()?;
        let ((whole_slope, slope), (whole_start, start)) = (a.div_mod_floor(&m), b.div_mod_floor(&m));
        sum += whole_slope * (&n * (&n - 1) / 2) + whole_start * &n;
        (n, b) = (&slope * n + start).div_mod_floor(&m);
        (a, m) = (m, slope);
    }
    Ok(sum)
}
