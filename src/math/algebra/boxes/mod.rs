//! The integer solutions inside a box, at a cost that follows their number and not the box's size.

mod polytope;
mod run;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::Zero;

use polytope::{Polytope, System};
use run::Run;

use super::integer::{Conic, Linear, solve_linear};
use crate::math::number_theory::Factoriser;
use crate::math::{Budget, Result};

/// The values that one unknown may take.
pub type Side = RangeInclusive<BigInt>;

/// Points, made one at a time in lexicographic order.
#[derive(Default)]
pub struct Points {
    runs: BinaryHeap<Reverse<Run>>,
    /// Whether two of the runs share a point.
    crossing: bool,
    /// A linear system, and the parts of its box that come after the runs, last first.
    later: Option<(System, Vec<Vec<Side>>)>,
    /// Whether their being all the solutions rests on a probable prime.
    pub probable: bool,
}

/// The solutions of `a·x² + b·x·y + c·y² + d·x + e·y + f = 0`. Any coefficients may be zero.
pub fn conic_points(coefficients: &[BigInt; 6], sides: &[Side; 2], budget: &Budget) -> Result<Points> {
    if coefficients[..3].iter().all(Zero::is_zero) || sides.iter().any(Side::is_empty) {
        return linear_points(&[coefficients[3..].to_vec()], sides, budget);
    }
    let bits = sides.iter().flat_map(|side| [side.start().bits(), side.end().bits()]).max();
    let mut primes = Factoriser::new(budget);
    let found = Conic(coefficients.clone()).solve(bits, &mut primes)?;
    let inside = |point: &Vec<BigInt>| sides.iter().zip(point).all(|(side, part)| side.contains(part));
    let mut runs: Vec<Run> = found.points.into_iter().filter(inside).map(Run::point).collect();
    for curve in &found.curves {
        runs.extend(Run::along(curve, sides, budget)?);
    }
    let crossing = found.crossing.as_ref().is_some_and(inside);
    Ok(Points { runs: runs.into_iter().map(Reverse).collect(), crossing, later: None, probable: !primes.all_proved })
}

/// The solutions of a linear system. Each equation has a coefficient for each side, then a constant, and sums to 0.
pub fn linear_points(equations: &[Vec<BigInt>], sides: &[Side], budget: &Budget) -> Result<Points> {
    let split = |row: &Vec<BigInt>| Linear::equation(row[..sides.len()].to_vec(), row[sides.len()].clone());
    let equations: Vec<Linear> = equations.iter().map(split).collect();
    let solutions = solve_linear(&equations, sides.len(), budget)?.ok();
    let later = solutions.map(|solutions| (System { equations, solutions }, vec![sides.to_vec()]));
    Ok(Points { later, ..Points::default() })
}

impl Points {
    /// How many there are, before any is taken. Lines and planes of solutions are counted whole.
    pub fn count(self, budget: &Budget) -> Result<BigInt> {
        let mut count = self.runs.iter().map(|run| &run.0.length).sum::<BigInt>() - u8::from(self.crossing);
        if let Some((system, boxes)) = self.later {
            for mut sides in boxes {
                count +=
                    Polytope::new(&system, &mut sides, budget)?.map_or(Ok(BigInt::ZERO), |all| all.count(budget))?;
            }
        }
        Ok(count)
    }

    pub fn next(&mut self, budget: &Budget) -> Result<Option<Vec<BigInt>>> {
        budget.check()?;
        while self.runs.is_empty() && self.open_next_box(budget)? {}
        let point = self.take();
        if self.crossing && self.runs.peek().map(|run| &run.0.point) == point.as_ref() {
            self.take();
        }
        Ok(point)
    }

    fn take(&mut self) -> Option<Vec<BigInt>> {
        let (point, rest) = self.runs.pop()?.0.split_first();
        self.runs.extend(rest.map(Reverse));
        Some(point)
    }

    /// Turns the next box into runs, or halves it if they would be too many. False when no box is left.
    fn open_next_box(&mut self, budget: &Budget) -> Result<bool> {
        let Some((system, boxes)) = &mut self.later else { return Ok(false) };
        let Some(mut sides) = boxes.pop() else { return Ok(false) };
        let Some(polytope) = Polytope::new(system, &mut sides, budget)? else { return Ok(true) };
        if let Some(runs) = polytope.runs(budget)? {
            self.runs.extend(runs.into_iter().map(Reverse));
        } else if let Some(at) = sides.iter().position(|side| side.start() < side.end()) {
            let (low, high) = sides[at].clone().into_inner();
            let middle: BigInt = (&low + &high) >> 1;
            for half in [&middle + 1..=high, low..=middle] {
                sides[at] = half;
                boxes.push(sides.clone());
            }
        }
        Ok(true)
    }
}
