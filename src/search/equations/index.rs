//! The join. An equation that can be written `A₁·B₁ + A₂·B₂ = 0`, with the earlier unknowns in the `A`s and the later
//! ones in the `B`s, says that `B₁/B₂ = -A₂/A₁`. That covers moving terms across and dividing factors across alike.
//! The later unknown's values are sorted by that ratio modulo a prime, and each choice of the others looks its own up.

use std::sync::{Mutex, PoisonError};

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::residue::{PRIME, Residue, Residues, multiply, product_size};
use super::terms::Terms;
use super::{Reader, Reading, Relation};
use crate::math::big::inverse_u64;
use crate::search::nest::{Nest, Unknowns, before};
use crate::search::steps::{ONE, Steps, Window, order};
use crate::search::stretch::{Items, Stretch};
use crate::search::survey::{Grid, survey};
use crate::search::trees::Case;
use crate::syntax::ast::CompareOp;
use crate::value::{Outcome, Value};
use crate::vm::Vm;

/// An index before it is built.
pub struct Shape {
    level: usize,
    /// The unknowns whose values are sorted: that of the loop, and any later ones in the equation.
    pub unknowns: Unknowns,
    /// The number of the equation, and those of the tests that concern these unknowns alone.
    pub equation: Option<usize>,
    pub filters: Vec<usize>,
    is_equivalent: bool,
    stored: Side,
    sought: Side,
}

struct Side {
    reader: Reader,
    ratio: Residues,
}

enum Key {
    /// The scrambled ratio, and bounds on its two numbers.
    Ratio(u64, [f64; 2]),
    /// `0/0` matches anything, and so must whatever is in doubt.
    Any,
    Excluded,
}

impl Side {
    fn key(&self, case: &mut Case, operands: &mut Vec<Value>) -> Outcome<Key> {
        let ratio = match self.reader.read(case, operands)? {
            Reading::Rational => self.ratio.evaluate(operands),
            Reading::Unsure => None,
            Reading::Excluded => return Ok(Key::Excluded),
        };
        let Some([above, below]): Option<[Residue; 2]> = ratio else { return Ok(Key::Any) };
        let ratio = match (above.value, below.value) {
            (0, 0) => return Ok(Key::Any),
            (_, 0) => PRIME,
            (above, 1) => above,
            (above, below) if below == PRIME - 1 => multiply(above, below),
            (above, below) => multiply(above, inverse_u64(below, PRIME).expect("the modulus is prime")),
        };
        // An odd factor spreads the keys evenly, and keeps them distinct.
        Ok(Key::Ratio(ratio.wrapping_mul(0x9e37_79b9_7f4a_7c15), [above.size, below.size]))
    }
}

/// `[B₁, B₂]` and `[-A₂, A₁]`, if the terms can be written with two products.
fn separated(relation: &Relation, unknowns: Unknowns) -> Option<([Terms; 2], [Terms; 2])> {
    let rows = relation.collected(unknowns);
    let (_, first) = rows.iter().next()?;
    let (pivot, _) = first.0.iter().next()?;
    let minor =
        |row: &Terms| Terms::default().plus(&first.coefficient(pivot), row).plus(&-row.coefficient(pivot), first);
    // Each row must be a combination of `first` and `second`, which is 0 at the pivot.
    let second = rows.values().map(minor).find(|minor| !minor.0.is_empty()).unwrap_or_default();
    let (mut with_first, mut with_second) = (Terms::default(), Terms::default());
    let Some((other_pivot, scale)) = second.0.iter().next() else {
        rows.iter().for_each(|(monomial, row)| with_first.add_term(monomial.clone(), row.coefficient(pivot)));
        return Some(([with_first, Terms::constant(BigInt::one())], [Terms::default(), first.clone()]));
    };
    for (monomial, row) in &rows {
        let rest = minor(row);
        let share = rest.coefficient(other_pivot);
        if !Terms::default().plus(scale, &rest).plus(&-&share, &second).0.is_empty() {
            return None;
        }
        with_first.add_term(monomial.clone(), row.coefficient(pivot) * scale);
        with_second.add_term(monomial.clone(), share);
    }
    let negated = |terms: &Terms| Terms::default().plus(&-BigInt::one(), terms);
    // A constant below the line is mostly 1 or -1, which spares an inversion.
    Some(match with_first.as_constant().is_some_and(|n| !n.is_zero()) || second.as_constant().is_some() {
        true => ([with_second, with_first], [negated(first), second]),
        false => ([with_first, with_second], [negated(&second), first.clone()]),
    })
}

impl Shape {
    /// Without an equation, it keeps just the values that pass the unknown's own tests.
    pub fn new(nest: &Nest, level: usize, equation: Option<(usize, &Relation)>, vm: &mut Vm) -> Option<Shape> {
        let later = !before(level);
        let unknowns = equation.map_or(1 << level, |(test, _)| nest.tests[test].unknowns & later);
        let is_own = |test: &usize| nest.tests[*test].unknowns != 0 && nest.tests[*test].unknowns & !unknowns == 0;
        let filters: Vec<usize> = (0..nest.tests.len()).filter(is_own).collect();
        let constant = || [Terms::default(), Terms::constant(BigInt::one())];
        let (stored, sought) = match equation {
            Some((test, relation)) => {
                let is_mixed = relation.side(later, true).any(|atom| atom.unknowns & !later != 0);
                if relation.op != CompareOp::Equal || is_mixed || filters.contains(&test) {
                    return None;
                }
                separated(relation, later)?
            }
            None if filters.is_empty() => return None,
            None => (constant(), constant()),
        };
        let mut side = |is_stored: bool, terms: &[Terms], filters: &[usize], known: Unknowns| {
            let atoms = equation.iter().flat_map(|(_, relation)| relation.side(later, is_stored));
            let (ratio, operands) = Residues::new(atoms, terms);
            let reader = Reader::new(nest, operands, equation.map_or(0, |(test, _)| test), filters, known, vm)?;
            Some(Side { reader, ratio })
        };
        let (stored, sought) = (side(true, &stored, &filters, unknowns)?, side(false, &sought, &[], before(level))?);
        let is_equivalent = equation.is_none_or(|(_, relation)| relation.is_equivalent);
        Some(Shape {
            level,
            unknowns,
            equation: equation.map(|(test, _)| test),
            filters,
            is_equivalent,
            stored,
            sought,
        })
    }
}

pub struct Index {
    pub shape: Shape,
    /// Ascending. `values` has the unknown's value for each, in the order of its domain where keys are equal.
    keys: Vec<u64>,
    values: Vec<i64>,
    /// Where the keys with each value of their leading bits begin.
    directory: Vec<u32>,
    /// The values that every look-up finds, ascending.
    wild: Vec<i64>,
    sizes: [f64; 2],
    /// The step of the range that the values come from. A stretch with another may skip some of them.
    step: Value,
    is_ordered: bool,
}

impl Index {
    /// The most entries of one index, which takes 28 bytes for each while it is built.
    pub fn capacity(vm: &Vm) -> f64 {
        (vm.budget.limits().memory / 128).clamp(1 << 10, 1 << 24) as f64
    }

    /// `None` if too many of the values are in doubt.
    pub fn build(shape: Shape, grid: &Grid, nest: &Nest, vm: &mut Vm) -> Outcome<Option<Index>> {
        vm.budget.allow_bytes(28 * grid.len())?;
        let (level, axis) = (shape.level, &nest.axes[shape.level]);
        let gathered = Mutex::new((Vec::with_capacity(grid.len()), Vec::new(), [0f64; 2]));
        survey(grid, nest, vm, |case, places| {
            let (mut entries, mut wild, mut sizes, mut operands) = (Vec::new(), Vec::new(), [0f64; 2], Vec::new());
            for place in places {
                let position = grid.visit(place, case);
                match shape.stored.key(case, &mut operands)? {
                    Key::Ratio(key, [above, below]) => {
                        entries.push((key, position));
                        sizes = [sizes[0].max(above), sizes[1].max(below)];
                    }
                    Key::Any => wild.extend(case.values[level].as_i64()),
                    Key::Excluded => {}
                }
            }
            let mut all = gathered.lock().unwrap_or_else(PoisonError::into_inner);
            all.0.extend(entries);
            all.1.extend(wild);
            all.2 = [all.2[0].max(sizes[0]), all.2[1].max(sizes[1])];
            Ok(())
        })?;
        let (mut entries, mut wild, sizes) = gathered.into_inner().unwrap_or_else(PoisonError::into_inner);
        wild.sort_unstable();
        wild.dedup();
        let is_ordered = axis.is_ordered();
        if wild.len() > if is_ordered { grid.first().len() as usize / 2 } else { 0 } {
            return Ok(None);
        }
        entries.sort_unstable();
        entries.dedup();
        let values = entries.iter().filter_map(|&(_, position)| grid.first().get(position).as_i64()).collect();
        let keys: Vec<u64> = entries.into_iter().map(|(key, _)| key).collect();
        let mut directory = vec![0; (keys.len() / 2).next_power_of_two() + 1];
        let slots = directory.len() - 1;
        keys.iter().for_each(|&key| directory[slot(key, slots) + 1] += 1);
        (0..slots).for_each(|at| directory[at + 1] += directory[at]);
        let step = if let Items::Steps(steps) = grid.first() { steps.step.clone() } else { ONE };
        Ok(Some(Index { shape, keys, values, directory, wild, sizes, step, is_ordered }))
    }

    pub fn len(&self) -> usize {
        self.keys.len() + self.wild.len()
    }

    pub fn cut<'a>(&'a self, stretch: &Stretch<'a>, case: &mut Case, kept: &mut Vec<Stretch<'a>>) -> Outcome<()> {
        let Key::Ratio(key, [above, below]) = self.shape.sought.key(case, &mut Vec::new())? else {
            kept.push(Stretch::new(stretch.items.clone(), false));
            return Ok(());
        };
        let at = slot(key, self.directory.len() - 1);
        let near = self.directory[at] as usize..self.directory[at + 1] as usize;
        let until = |is_before: &dyn Fn(&u64) -> bool| near.start + self.keys[near.clone()].partition_point(is_before);
        let mut matches = &self.values[until(&|&other| other < key)..until(&|&other| other <= key)];
        // Small numbers whose residues agree are equal.
        let gap = product_size(above, self.sizes[1]) + product_size(below, self.sizes[0]);
        let is_exact = self.shape.is_equivalent && gap < PRIME as f64 / 2.0;
        let is_proven = is_exact && stretch.is_proven() && self.shape.unknowns.is_power_of_two();
        let mut keep = |values: &'a [i64], is_proven: bool| match &stretch.items {
            Items::Steps(steps) if order(&steps.step, &self.step).is_ne() => {
                let members = values.iter().map(|&n| Items::Steps(Steps::within(steps, &Window::at(n.into()))));
                kept.extend(members.filter(|items| items.len() > 0).map(|items| Stretch::new(items, is_proven)));
            }
            _ => kept.extend((!values.is_empty()).then(|| Stretch::new(Items::Integers(values), is_proven))),
        };
        if self.is_ordered {
            let window = stretch.items.window();
            matches = window.of(matches);
            for wild in window.of(&self.wild).chunks(1) {
                let (earlier, later) = matches.split_at(matches.partition_point(|&n| n < wild[0]));
                keep(earlier, is_proven);
                keep(wild, false);
                matches = later.strip_prefix(wild).unwrap_or(later);
            }
        }
        keep(matches, is_proven);
        Ok(())
    }
}

fn slot(key: u64, slots: usize) -> usize {
    ((u128::from(key) * slots as u128) >> 64) as usize
}
