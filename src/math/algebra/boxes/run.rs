//! Ascending stretches of points along a line or a parabola.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::Side;
use crate::math::algebra::integer::Curve;
use crate::math::{Budget, Result};

/// `length` points, by their first and second differences. Runs are ordered by their first point.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Run {
    pub point: Vec<BigInt>,
    step: Vec<BigInt>,
    bend: Vec<BigInt>,
    pub length: BigInt,
}

impl Run {
    pub fn point(point: Vec<BigInt>) -> Run {
        Run::line(point, Vec::new(), 1.into())
    }

    /// The step's first part that is not zero is positive.
    pub fn line(point: Vec<BigInt>, step: Vec<BigInt>, length: BigInt) -> Run {
        Run { point, step, bend: Vec::new(), length }
    }

    /// The parts of a curve that are inside a box.
    pub fn along(curve: &Curve, sides: &[Side; 2], budget: &Budget) -> Result<Vec<Run>> {
        let at = |t: &BigInt| curve.iter().map(|part| part.at(t, budget)).collect::<Result<Vec<_>>>();
        let numbers = sides.iter().flat_map(|side| [side.start(), side.end()]);
        let reach: BigInt = numbers.chain(curve.iter().flat_map(|part| part.coefficients())).map(Signed::abs).sum();
        // Between the vertices of its two coordinates, the curve is monotone in both.
        let bent = curve.iter().filter(|part| part.degree() == 2);
        let mut cuts: Vec<BigInt> =
            bent.map(|part| (-part.coefficient(1)).div_floor(&(part.leading() * 2)) + 1).collect();
        cuts.extend([-&reach - 1, reach + 2]);
        cuts.sort();
        let mut runs = Vec::new();
        for piece in cuts.windows(2) {
            let (mut start, mut end) = (piece[0].clone(), piece[1].clone());
            for (part, side) in curve.iter().zip(sides) {
                let rising = part.at(&start, budget)? <= part.at(&(&end - 1), budget)?;
                let below = |t: &BigInt| Ok(part.at(t, budget)? < *side.start());
                let above = |t: &BigInt| Ok(part.at(t, budget)? > *side.end());
                start = first_failure(start, end.clone(), |t| if rising { below(t) } else { above(t) })?;
                end = first_failure(start.clone(), end, |t| Ok(!if rising { above(t) } else { below(t) }?))?;
            }
            if start < end {
                let (length, last) = (&end - &start, end - 1);
                let (first, direction) = if at(&start)? <= at(&last)? { (start, 1) } else { (last, -1) };
                let (point, next) = (at(&first)?, at(&(first + direction))?);
                let step = next.into_iter().zip(&point).map(|(next, part)| next - part).collect();
                runs.push(Run {
                    point,
                    step,
                    bend: curve.iter().map(|part| part.coefficient(2) * 2).collect(),
                    length,
                });
            }
        }
        Ok(runs)
    }

    /// The first point, and the run of the others.
    pub fn split_first(mut self) -> (Vec<BigInt>, Option<Run>) {
        self.length -= 1;
        if self.length.is_zero() {
            return (self.point, None);
        }
        let first = self.point.clone();
        self.point.iter_mut().zip(&self.step).for_each(|(part, step)| *part += step);
        self.step.iter_mut().zip(&self.bend).for_each(|(step, bend)| *step += bend);
        (first, Some(self))
    }
}

/// Where a test that holds on a first stretch of `start..end` stops holding.
fn first_failure(mut start: BigInt, mut end: BigInt, holds: impl Fn(&BigInt) -> Result<bool>) -> Result<BigInt> {
    while start < end {
        let middle = (&start + &end) >> 1;
        if holds(&middle)? {
            start = middle + 1;
        } else {
            end = middle;
        }
    }
    Ok(start)
}
