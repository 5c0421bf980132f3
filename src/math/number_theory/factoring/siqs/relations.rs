//! Gathering relations, and turning them into a congruence of squares.

use num_bigint::BigInt;
use num_traits::{One, Signed};
use rustc_hash::{FxHashMap, FxHashSet};

use super::base::Base;
use super::matrix::dependencies;
use crate::math::{Budget, Result, big};

/// The columns of the matrix: -1, 2, and then the primes of the base.
pub const SIGN: u32 = 0;
pub const TWO: u32 = 1;
pub const FIRST_ODD: u32 = 2;

/// The relations beyond the number of columns. Each halves the chance of failure.
const SURPLUS: usize = 24;

/// Modulo `n`, `y²` is the product of the `columns`, with repeats, and of `large`; in a complete relation, of `large²`.
pub struct Relation {
    pub y: BigInt,
    pub columns: Vec<u32>,
    pub large: u64,
}

pub struct Relations {
    complete: Vec<Relation>,
    /// Those that wait for another with the same large prime.
    partial: FxHashMap<u64, Relation>,
    seen: FxHashSet<BigInt>,
    width: usize,
}

impl Relations {
    pub fn new(base: &Base) -> Relations {
        let width = base.primes.len() + FIRST_ODD as usize;
        Relations { complete: Vec::new(), partial: FxHashMap::default(), seen: FxHashSet::default(), width }
    }

    /// The share of the needed relations that is there.
    pub fn progress(&self) -> f64 {
        self.complete.len() as f64 / (self.width + SURPLUS) as f64
    }

    pub fn add(&mut self, mut relation: Relation) {
        if !self.seen.insert(relation.y.abs()) {
            return;
        }
        if relation.large > 1 {
            let Some(other) = self.partial.get(&relation.large) else {
                self.partial.insert(relation.large, relation);
                return;
            };
            relation.y *= &other.y;
            relation.columns.extend(&other.columns);
        }
        self.complete.push(relation);
    }

    pub fn divisor(&self, n: &BigInt, base: &Base, budget: &Budget) -> Result<Option<BigInt>> {
        let rows: Vec<&[u32]> = self.complete.iter().map(|relation| &relation.columns[..]).collect();
        for subset in dependencies(&rows, self.width, budget)? {
            let (mut y, mut z, mut unpaired) = (BigInt::one(), BigInt::one(), vec![false; self.width]);
            for relation in subset.into_iter().map(|row| &self.complete[row]) {
                budget.check()?;
                y = y * &relation.y % n;
                z *= relation.large;
                for &column in &relation.columns {
                    if std::mem::replace(&mut unpaired[column as usize], true) {
                        unpaired[column as usize] = false;
                        z *= column.checked_sub(FIRST_ODD).map_or(column + 1, |index| base.primes[index as usize]);
                    }
                }
                z %= n;
            }
            let divisor = big::gcd(&(y - z), n, budget)?;
            if !divisor.is_one() && divisor != *n {
                return Ok(Some(divisor));
            }
        }
        Ok(None)
    }
}
