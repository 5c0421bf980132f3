//! Turning `mod(a·y + b, m) = r` into a longer step for `y`.

use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::Relation;
use super::roots::{Coefficients, solve_linear};
use crate::search::nest::Nest;
use crate::search::steps::{Steps, Window, wide};
use crate::search::stretch::{Items, Stretch};
use crate::search::trees::Case;
use crate::syntax::ast::CompareOp;
use crate::value::Outcome;
use crate::vm::Vm;

/// Its coefficients are `b`, `a`, `m` and `r`.
pub struct Congruence(Coefficients);

impl Congruence {
    pub fn new(nest: &Nest, level: usize, test: usize, relation: &Relation, vm: &mut Vm) -> Option<Congruence> {
        let collected = relation.collected(1 << level);
        if !relation.is_polynomial_in(1 << level) || collected.keys().map(Vec::len).max() != Some(1) {
            return None;
        }
        let line = [vec![], vec![0]].map(|monomial| collected.get(&monomial).cloned().unwrap_or_default());
        let all = [line, relation.modulus_and_remainder(1 << level)?].concat();
        Coefficients::new(nest, level, test, relation, &all, vm).map(Congruence)
    }

    pub fn cut<'a>(&self, stretch: &Stretch<'a>, case: &mut Case, kept: &mut Vec<Stretch<'a>>) -> Outcome<()> {
        let values = self.0.values(case)?.filter(|values| !values[2].is_zero() && !values[1].is_zero());
        let (Items::Steps(steps), Some([constant, slope, modulus, remainder])) = (&stretch.items, values.as_deref())
        else {
            kept.push(Stretch::new(stretch.items.clone(), false));
            return Ok(());
        };
        let (m, r) = (wide(modulus).abs(), wide(remainder));
        // At position t along the steps, the congruence is rise·t ≡ gap.
        let (rise, gap) = (wide(slope) * wide(&steps.step), &r - wide(constant) - wide(slope) * wide(&steps.first));
        let bezout = rise.extended_gcd(&m);
        if r.abs() >= m || !gap.is_multiple_of(&bezout.gcd) {
            return Ok(());
        }
        let period = m / &bezout.gcd;
        let first = steps.item(&(gap / bezout.gcd * bezout.x).mod_floor(&period).into());
        let class = Steps { first, step: (period * wide(&steps.step)).into(), last: steps.last.clone() };
        let class = Stretch { items: Items::Steps(class), standing: stretch.standing };
        if r.is_zero() {
            class.keep(&Window::default(), true, kept);
        } else {
            // A remainder has the sign of its dividend.
            let op = if r.is_positive() { CompareOp::Greater } else { CompareOp::Less };
            solve_linear(constant, slope, op, |window| class.keep(&window, true, kept));
        }
        Ok(())
    }
}
