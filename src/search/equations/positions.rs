//! Rewriting equations in the positions of their unknowns along stepped ranges, as the solvers take boxes.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::search::steps::{Steps, wide};
use crate::syntax::ast::CompareOp;

/// The linear system in the positions along the axes. A congruence, whose row ends in its modulus and remainder, gets
/// its quotient as one more unknown, and an inequality its slack. `None` if a modulus is 0.
pub fn system_along(
    rows: Vec<(Vec<BigInt>, CompareOp)>,
    axes: &[&Steps],
    sides: &mut Vec<RangeInclusive<BigInt>>,
) -> Option<Vec<Vec<BigInt>>> {
    let width =
        axes.len() + rows.iter().filter(|(row, op)| row.len() > axes.len() + 1 || *op != CompareOp::Equal).count();
    let mut system = Vec::new();
    for (mut slopes, op) in rows {
        let tail = slopes.split_off(axes.len());
        let mut constant = tail[0].clone();
        for (slope, axis) in slopes.iter_mut().zip(axes) {
            constant += &*slope * wide(&axis.first);
            *slope *= wide(&axis.step);
        }
        let reach: BigInt = slopes.iter().zip(&*sides).map(|(slope, side)| slope.abs() * side.end()).sum();
        slopes.resize(width, BigInt::zero());
        if let [_, modulus, remainder] = &tail[..] {
            let modulus = Some(modulus.abs()).filter(|modulus| !modulus.is_zero())?;
            let most: BigInt = (reach + constant.abs()) / &modulus + 1;
            // A remainder is less than the modulus, and has the sign of its dividend.
            let low = if remainder.is_positive() { BigInt::zero() } else { -&most };
            let high = if remainder.is_negative() { BigInt::zero() } else { most };
            slopes[sides.len()] = -&modulus;
            sides.push(if remainder.abs() < modulus { low..=high } else { BigInt::from(1)..=BigInt::zero() });
            constant -= remainder;
        } else if op != CompareOp::Equal {
            slopes[sides.len()] = if matches!(op, CompareOp::Less | CompareOp::LessOrEqual) { 1 } else { -1 }.into();
            sides.push(matches!(op, CompareOp::Less | CompareOp::Greater).into()..=reach + constant.abs());
        }
        slopes.push(constant);
        system.push(slopes);
    }
    Some(system)
}

/// The conic in the positions along two progressions.
pub fn conic_along(conic: &[BigInt], x: &Steps, y: &Steps) -> [BigInt; 6] {
    let [a, b, c, d, e, f] = conic else { unreachable!("a conic has six coefficients") };
    let [x, p, y, q] = &[&x.first, &x.step, &y.first, &y.step].map(wide);
    let at_start = a * x * x + b * x * y + c * y * y + d * x + e * y + f;
    [a * p * p, b * p * q, c * q * q, (2 * a * x + b * y + d) * p, (b * x + 2 * c * y + e) * q, at_start]
}
