//! Aberth's iteration on the secular form of a polynomial, after Bini and Robol.
//!
//! With nodes `z` and Weierstrass's corrections `w`, the roots are those of `1 + Σ wⱼ/(x - zⱼ)`. That form is well
//! conditioned when the nodes are near the roots, so floats can solve it where they fail on the coefficients.

use super::node::Node;
use super::wide::Wide;
use crate::math::{Budget, Result};

const MOST_SWEEPS: usize = 60;
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// For each node, a step towards a root. Only the nodes listed in `moving` get one.
pub fn steps(nodes: &[Node], weights: &[Wide], mut moving: Vec<usize>, budget: &Budget) -> Result<Vec<Wide>> {
    let mut steps = vec![Wide::ZERO; nodes.len()];
    for _ in 0..MOST_SWEEPS {
        let mut unsettled = Vec::new();
        for at in moving {
            budget.check()?;
            let Some(correction) = correction(at, nodes, weights, &steps) else { continue };
            steps[at] = steps[at] - correction;
            if !correction.is_within(ROUNDING, steps[at]) {
                unsettled.push(at);
            }
        }
        moving = unsettled;
    }
    Ok(steps)
}

/// Aberth's correction to the step of one node, or `None` once the function's value is lost in rounding.
fn correction(at: usize, nodes: &[Node], weights: &[Wide], steps: &[Wide]) -> Option<Wide> {
    let step = steps[at];
    let (mut sum, mut terms, mut slope, mut repulsion) = (Wide::ONE, Wide::ONE, Wide::ZERO, Wide::ZERO);
    for other in (0..nodes.len()).filter(|&other| other != at) {
        let distance = nodes[at].minus(&nodes[other]) + step;
        let pole = distance.inverse();
        let term = weights[other] * pole;
        (sum, terms, slope) = (sum + term, terms + term.size(), slope - term * pole);
        repulsion = repulsion + (pole - (distance - steps[other]).inverse());
    }
    // The secular function times the step, which cancels this node's own pole.
    let value = step * sum + weights[at];
    let lost = value.is_within(ROUNDING, step.size() * terms + weights[at].size());
    (!lost).then(|| value * (sum + step * slope + value * repulsion).inverse())
}
