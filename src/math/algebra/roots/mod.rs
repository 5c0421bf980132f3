//! All the complex roots of a polynomial, with the real and the imaginary part each proved to a given precision.
//!
//! With `wᵢ = p(zᵢ)/(aₙ·Π(zᵢ - zⱼ))`, a disc of radius `n·|wᵢ|` around `zᵢ` that meets no other holds exactly one root.
//! The nodes `zᵢ` move, and the precision rises, until every disc is alone and small enough.

mod node;
mod secular;
mod wide;

use std::f64::consts::TAU;

use num_bigint::BigInt;
use num_traits::{One, Zero};

pub use node::Gaussian;
use node::{Node, size_bits};
use wide::Wide;

use super::matrix::log2;
use crate::math::tower::Fraction;
use crate::math::{Budget, Result};

/// A part below this power of two is zero as a float.
const UNDERFLOW: f64 = -1100.0;

/// Gives a polynomial's coefficients, constant term first: all times one constant, and each right to so many bits.
type Source<'a> = &'a dyn Fn(u64) -> Result<Vec<Gaussian>>;

/// The real and imaginary parts, each right to `bits` bits, of the roots. No root may be repeated, or be 0.
pub fn complex_roots(source: Source, bits: u64, budget: &Budget) -> Result<Vec<[Fraction; 2]>> {
    let mut polynomial = Approximation::new(source, 128)?;
    let mut nodes = first_nodes(&polynomial.sizes);
    let mut precisions = vec![64; nodes.len()];
    let mut values = vec![None; nodes.len()];
    loop {
        let (mut weights, mut radii, mut gaps) = (Vec::new(), Vec::new(), Vec::new());
        for (at, node) in nodes.iter().enumerate() {
            budget.check()?;
            let (value, bound) = match values[at] {
                Some(known) => known,
                None => *values[at].insert(polynomial.value(node, &mut precisions[at], budget)?),
            };
            let distances = nodes.iter().enumerate().filter(|(other, _)| *other != at).map(|(_, z)| node.minus(z));
            let (product, gap) = distances.fold((polynomial.leading, f64::INFINITY), |(product, gap), distance| {
                (product * distance, gap.min(distance.log2()))
            });
            weights.push(value * product.inverse());
            radii.push(bound - product.log2() + (nodes.len() as f64).log2());
            gaps.push(gap);
        }
        // A disc within an eighth of the way to the nearest node stays alone even when it is mirrored.
        let settled =
            |at: &usize| radii[*at] < gaps[*at] - 3.0 && polynomial.resolves(&nodes[*at], radii[*at], bits as f64);
        let moving: Vec<usize> = (0..nodes.len()).filter(|at| !settled(at)).collect();
        if moving.is_empty() {
            return nodes.iter().zip(radii).map(|(node, radius)| parts(node, radius, budget)).collect();
        }
        let steps = secular::steps(&nodes, &weights, moving.clone(), budget)?;
        for at in moving {
            // A nudge below the step's accuracy breaks any symmetry that could hold nodes together or on an axis.
            let reach = if steps[at].is_zero() { radii[at].min(nodes[at].high.log2()) } else { steps[at].log2() };
            nodes[at] = nodes[at].moved(steps[at] + Wide::polar(reach - 50.0, at as f64 + 1.0));
            values[at] = None;
        }
    }
}

/// The coefficients, to the most bits that were needed so far.
struct Approximation<'a> {
    source: Source<'a>,
    bits: u64,
    coefficients: Vec<Gaussian>,
    sizes: Vec<f64>,
    /// The leading coefficient as it first was. Values keep that scale, whatever constant the source uses later.
    leading: Wide,
    /// Whether the roots are symmetric about the real axis, and about the imaginary one.
    mirrored: [bool; 2],
}

impl<'a> Approximation<'a> {
    fn new(source: Source<'a>, bits: u64) -> Result<Approximation<'a>> {
        let coefficients = source(bits)?;
        let real = coefficients.iter().all(|c| c.im.is_zero());
        let even = coefficients.iter().skip(1).step_by(2).all(Zero::is_zero);
        let sizes = coefficients.iter().map(size_bits).collect();
        let leading = Wide::from_integers(&coefficients[coefficients.len() - 1], 0);
        Ok(Approximation { source, bits, coefficients, sizes, leading, mirrored: [real, real && even] })
    }

    /// The value at a node, and the binary logarithm of a bound on its size. `bits` rises until the value has a float's
    /// precision, or shows that the node is a root to far more digits than it has.
    fn value(&mut self, node: &Node, bits: &mut u64, budget: &Budget) -> Result<(Wide, f64)> {
        let node_bits = node.digits.re.bits().max(node.digits.im.bits());
        *bits = (*bits + 32).max(node_bits + 80);
        let enough = 2 * *bits;
        loop {
            budget.allow_bits(*bits as f64)?;
            if *bits > self.bits {
                *self = Approximation { leading: self.leading, ..Approximation::new(self.source, 2 * *bits)? };
            }
            let (value, error) = node.evaluate(&self.coefficients, &self.sizes, *bits, budget)?;
            let missing = error + 53.0 - value.log2();
            if missing <= 0.0 || *bits >= enough {
                let scale = self.leading * Wide::from_integers(&self.coefficients[self.sizes.len() - 1], 0).inverse();
                return Ok((value * scale, value.log2().max(error) + 1.0 + scale.log2()));
            }
            *bits += if missing < 50.0 { 64 } else { *bits };
        }
    }

    /// Whether a lone disc of this radius fixes both parts of its root.
    fn resolves(&self, node: &Node, radius: f64, bits: f64) -> bool {
        let parts = [&node.digits.im, &node.digits.re].map(|part| log2(part) + node.exponent as f64);
        let resolved = |part: f64, mirrored| radius < part - bits || part <= radius && (mirrored || radius < UNDERFLOW);
        radius < node.high.log2() - bits && parts.into_iter().zip(self.mirrored).all(|(p, m)| resolved(p, m))
    }
}

/// Points on the circles that Newton's polygon of the coefficients' sizes gives.
fn first_nodes(sizes: &[f64]) -> Vec<Node> {
    let slope = |from: usize, to: usize| (sizes[to] - sizes[from]) / (to - from) as f64;
    let mut hull: Vec<usize> = Vec::new();
    for power in (0..sizes.len()).filter(|&power| sizes[power].is_finite()) {
        while matches!(hull[..], [.., a, b] if slope(a, b) <= slope(b, power) + 1e-6) {
            hull.pop();
        }
        hull.push(power);
    }
    let circle = |edge: &[usize]| {
        let (first, count, radius) = (edge[0], edge[1] - edge[0], -slope(edge[0], edge[1]));
        let angle = move |k: usize| TAU * k as f64 / count as f64 + 2.4 * first as f64 + 0.7;
        (0..count).map(move |k| Node::at(Wide::polar(radius, angle(k))))
    };
    hull.windows(2).flat_map(circle).collect()
}

/// The parts of a settled node. One that is inside the disc's radius is zero.
fn parts(node: &Node, radius: f64, budget: &Budget) -> Result<[Fraction; 2]> {
    let part = |n: &BigInt| match log2(n) + node.exponent as f64 <= radius {
        true => Ok(Fraction::ZERO),
        false => Fraction::new(n << node.exponent.max(0), BigInt::one() << (-node.exponent).max(0), budget),
    };
    Ok([part(&node.digits.re)?, part(&node.digits.im)?])
}
