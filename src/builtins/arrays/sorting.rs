//! Sorting that can be interrupted, and that fails cleanly on values with no order.

use std::cmp::Ordering;

use super::{array, position, vector};
use crate::builtins::Machine;
use crate::math::Budget;
use crate::value::ops::{self, Written};
use crate::value::{Array, Entries, Outcome, Value};

pub fn sort(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (source, budget) = (vector("sort", &args[0])?, machine.budget());
    let entries = match source.entries() {
        Entries::Bytes(items) => Entries::Bytes(sorted(items.iter().copied(), Ord::cmp, budget)?),
        Entries::Ints(items) => Entries::Ints(sorted(items.iter().copied(), Ord::cmp, budget)?),
        Entries::Floats(items) => Entries::Floats(sorted(items.iter().copied(), f64::total_cmp, budget)?),
        Entries::Mixed(items) => {
            let order = ascending_order(source, budget)?;
            let entry = |row: usize, col: usize| Ok(items[order[row + col]].clone());
            return Ok(Array::try_from_fn(source.rows(), source.cols(), budget, entry)?.into());
        }
    };
    Ok(Array::new(source.rows(), source.cols(), entries).into())
}

pub fn by_column(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (source, budget) = (array("csort", &args[0])?, machine.budget());
    if source.rows() == 0 {
        return Ok(args[0].clone());
    }
    let key = position(machine, "column", &args[1], source.cols())?;
    let order = ascending_order(&source.slice(0..source.rows(), key..key + 1), budget)?;
    Ok(Array::try_from_fn(source.rows(), source.cols(), budget, |row, col| Ok(source.at(order[row], col)))?.into())
}

pub fn by_row(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (source, budget) = (array("rsort", &args[0])?, machine.budget());
    let key = position(machine, "row", &args[1], source.rows())?;
    let order = ascending_order(&source.slice(key..key + 1, 0..source.cols()), budget)?;
    Ok(Array::try_from_fn(source.rows(), source.cols(), budget, |row, col| Ok(source.at(row, order[col])))?.into())
}

/// The positions of the entries from least to greatest, with ties in their first order.
fn ascending_order(keys: &Array, budget: &Budget) -> Outcome<Vec<usize>> {
    fn unboxed<T: Copy + PartialOrd>(keys: &[T], budget: &Budget) -> Outcome<Vec<usize>> {
        let compare = |a: &(T, usize), b: &(T, usize)| a.partial_cmp(b).unwrap_or(Ordering::Equal);
        let pairs = sorted(keys.iter().copied().zip(0..keys.len()), compare, budget)?;
        Ok(pairs.into_iter().map(|(_, at)| at).collect())
    }
    match keys.entries() {
        Entries::Bytes(keys) => unboxed(keys, budget),
        Entries::Ints(keys) => unboxed(keys, budget),
        Entries::Floats(keys) => unboxed(keys, budget),
        Entries::Mixed(keys) => {
            let mut order: Vec<usize> = (0..budget.allow_entries(keys.len() as u128, 16)?).collect();
            merge_sort(&mut order, &mut Vec::new(), &|a, b| {
                budget.check()?;
                ops::compare(Written::Plain(&keys[a]), Written::Plain(&keys[b]), budget)
            })?;
            Ok(order)
        }
    }
}

/// The library's sort on pieces small enough to finish between two looks at the budget.
fn sorted<T>(
    items: impl ExactSizeIterator<Item = T>,
    compare: impl Fn(&T, &T) -> Ordering + Copy,
    budget: &Budget,
) -> Outcome<Vec<T>> {
    const PIECE: usize = 1 << 22;
    budget.allow_entries(items.len() as u128, size_of::<T>())?;
    let mut items: Vec<T> = items.collect();
    let mut pieces = vec![items.as_mut_slice()];
    while let Some(piece) = pieces.pop() {
        budget.check()?;
        if piece.len() <= PIECE {
            piece.sort_unstable_by(compare);
        } else if !piece.is_sorted_by(|a, b| compare(a, b).is_le()) {
            let (below, _, above) = piece.select_nth_unstable_by(piece.len() / 2, compare);
            pieces.extend([below, above]);
        }
    }
    Ok(items)
}

/// A stable sort whose comparison may fail, which the library's sorts do not allow.
fn merge_sort(
    items: &mut [usize],
    spare: &mut Vec<usize>,
    compare: &impl Fn(usize, usize) -> Outcome<Ordering>,
) -> Outcome<()> {
    let middle = items.len() / 2;
    if middle == 0 {
        return Ok(());
    }
    merge_sort(&mut items[..middle], spare, compare)?;
    merge_sort(&mut items[middle..], spare, compare)?;
    spare.clear();
    spare.extend_from_slice(&items[..middle]);
    let (mut left, mut right) = (0, middle);
    while left < middle {
        let at = left + right - middle;
        if right < items.len() && compare(spare[left], items[right])?.is_gt() {
            items[at] = items[right];
            right += 1;
        } else {
            items[at] = spare[left];
            left += 1;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_merge_sort_agrees_with_the_librarys_stable_sort() {
        let mut random = fastrand::Rng::with_seed(7);
        for len in 0..80 {
            let keys: Vec<u8> = (0..len).map(|_| random.u8(..9)).collect();
            let mut ours: Vec<usize> = (0..len).collect();
            let mut expected = ours.clone();
            merge_sort(&mut ours, &mut Vec::new(), &|a, b| Ok(keys[a].cmp(&keys[b]))).unwrap();
            expected.sort_by_key(|&at| keys[at]);
            assert_eq!(ours, expected);
        }
    }
}
