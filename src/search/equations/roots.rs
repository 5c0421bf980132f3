//! Solving a comparison that is linear in one unknown, or an equation that is a polynomial in it.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;

use super::terms::{Formula, Terms};
use super::{Reader, Reading, Relation};
use crate::math::algebra::integer_roots;
use crate::search::nest::{Nest, before};
use crate::search::steps::{ONE, Window, ZERO, floor_quotient, is_integer, minus, order, plus, times, wide};
use crate::search::stretch::{Stretch, below};
use crate::search::trees::{Case, caught};
use crate::syntax::ast::CompareOp;
use crate::value::{Outcome, Value};
use crate::vm::Vm;

/// Polynomials in the atoms of earlier unknowns.
pub struct Coefficients {
    reader: Box<Reader>,
    formulas: Vec<Formula>,
}

impl Coefficients {
    pub fn new(nest: &Nest, level: usize, test: usize, of: &Relation, all: &[Terms], vm: &mut Vm) -> Option<Self> {
        let atoms = of.side(!before(level), false).map(|atom| atom.expr.clone()).collect();
        let reader = Box::new(Reader::new(nest, atoms, test, &[], before(level), vm)?);
        Some(Coefficients { reader, formulas: all.iter().map(Formula::new).collect() })
    }

    /// Their values, times a positive number that makes them integers.
    pub fn values(&self, case: &mut Case) -> Outcome<Option<Vec<Value>>> {
        let mut atoms = Vec::new();
        if self.reader.read(case, &mut atoms)? != Reading::Rational {
            return Ok(None);
        }
        let values = self.formulas.iter().map(|formula| formula.value(&atoms, &case.vm.budget));
        let Some(values) = caught(values.collect::<Outcome<Vec<Value>>>())? else { return Ok(None) };
        if values.iter().all(is_integer) {
            return Ok(Some(values));
        }
        let fractions: Vec<_> = values.iter().filter_map(Value::as_fraction).collect();
        let common = fractions.iter().fold(BigInt::from(1), |common, x| common.lcm(&x.denom()));
        Ok(Some(fractions.iter().map(|x| (&common / &*x.denom() * &*x.numer()).into()).collect()))
    }
}

pub struct Roots {
    /// The constant term first.
    coefficients: Coefficients,
    pub op: CompareOp,
    is_equivalent: bool,
}

impl Roots {
    pub fn new(nest: &Nest, level: usize, test: usize, relation: &Relation, vm: &mut Vm) -> Option<Roots> {
        let collected = relation.collected(1 << level);
        let degree = collected.keys().map(Vec::len).max().unwrap_or(0);
        if !relation.is_polynomial_in(1 << level) || degree > 1 && relation.op != CompareOp::Equal {
            return None;
        }
        let all: Vec<_> =
            (0..=degree).map(|power| collected.get(&vec![0; power]).cloned().unwrap_or_default()).collect();
        let coefficients = Coefficients::new(nest, level, test, relation, &all, vm)?;
        Some(Roots { coefficients, op: relation.op, is_equivalent: relation.is_equivalent })
    }

    pub fn degree(&self) -> usize {
        self.coefficients.formulas.len() - 1
    }

    pub fn cut<'a>(&self, stretch: &Stretch<'a>, case: &mut Case, kept: &mut Vec<Stretch<'a>>) -> Outcome<()> {
        let Some(mut coefficients) = self.coefficients.values(case)? else {
            stretch.keep(&Window::default(), false, kept);
            return Ok(());
        };
        while coefficients.len() > 1 && coefficients.pop_if(|leading| leading.is_zero()).is_some() {}
        let mut keep = |window: Window| stretch.keep(&window, self.is_equivalent, kept);
        match &coefficients[..] {
            [constant] if holds(self.op, order(constant, &ZERO)) => keep(Window::default()),
            [_] => {}
            [constant, slope] => solve_linear(constant, slope, self.op, keep),
            &[Value::Int(c), Value::Int(b), Value::Int(a)] if let Some(roots) = quadratic_roots(a, b, c) => {
                roots.into_iter().flatten().for_each(|root| keep(Window::at(root.into())));
            }
            _ => {
                let coefficients: Vec<BigInt> = coefficients.iter().map(wide).collect();
                match caught(integer_roots(&coefficients, &case.vm.budget).map_err(Into::into))?.flatten() {
                    Some(roots) => roots.into_iter().for_each(|root| keep(Window::at(root.into()))),
                    None => stretch.keep(&Window::default(), false, kept),
                }
            }
        }
        Ok(())
    }
}

/// Gives `keep` the windows, ascending, where `constant + slope·y op 0`.
pub fn solve_linear(constant: &Value, slope: &Value, op: CompareOp, mut keep: impl FnMut(Window)) {
    let target = minus(&ZERO, constant);
    let floor = floor_quotient(&target, slope);
    let is_root = order(&times(&floor, slope), &target).is_eq();
    let (rising, above) = (order(slope, &ZERO), plus(&floor, &ONE));
    let [under, at, over] = [rising.reverse(), Ordering::Equal, rising].map(|sign| holds(op, sign));
    let from_root = if is_root { &floor } else { &above };
    if under {
        keep(below(if at { &above } else { from_root }));
    }
    if over {
        keep(Window { low: Some(if at { from_root } else { &above }.clone()), high: None });
    }
    if op == CompareOp::Equal && is_root {
        keep(Window::at(floor));
    }
}

fn holds(op: CompareOp, sign: Ordering) -> bool {
    crate::vm::integers::compare(op, sign as i64, 0)
}

/// The distinct integer roots, ascending, unless the discriminant is too large.
fn quadratic_roots(a: i64, b: i64, c: i64) -> Option<[Option<i128>; 2]> {
    let [a, b, c] = [a, b, c].map(|n| i128::from(n) * i128::from(a.signum()));
    let discriminant = (b * b).checked_sub((a * c).checked_mul(4)?)?;
    let root = match discriminant {
        ..0 => return Some([None; 2]),
        0..0x10_0000_0000_0000 => (discriminant as i64 as f64).sqrt() as i64 as i128,
        _ => discriminant.isqrt(),
    };
    let whole = |above: i128| (root * root == discriminant && above % (2 * a) == 0).then(|| above / (2 * a));
    Some([whole(-b - root), whole(-b + root).filter(|_| root > 0)])
}
