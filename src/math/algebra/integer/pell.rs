//! Pell's equation, from half a period of the continued fraction of `√D`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use crate::math::algebra::matrix::{self, Matrix};
use crate::math::{Budget, Error, Result, big};

/// The least positive `[x, y]` with `x² - d·y² = 1`.
pub fn pell(d: &BigInt, budget: &Budget) -> Result<[BigInt; 2]> {
    let only_trivial =
        |why: &str| Error::Domain(format!("x² - D·y² = 1 has no least positive solution when D is {why}"));
    if !d.is_positive() {
        return Err(only_trivial("zero or negative"));
    }
    let root = big::root(d, 2, budget)?;
    let gap = d - big::multiply(&root, &root, budget)?;
    let middle = match (root.to_i64(), gap.to_i128()) {
        (_, Some(0)) => return Err(only_trivial("a perfect square")),
        (Some(root @ ..0x1000_0000_0000_0000), Some(gap)) => half_period(i128::from(root), gap, budget)?,
        _ => half_period(root, gap, budget)?,
    };
    let times = |[a, b]: &[BigInt; 2], [x, y]: &[BigInt; 2]| -> Result<[BigInt; 2]> {
        let whole = big::multiply(a, x, budget)? + big::multiply(&big::multiply(b, y, budget)?, d, budget)?;
        let cross = big::multiply(a, y, budget)?;
        Ok([whole, if (a, b) == (x, y) { cross * 2 } else { cross + big::multiply(b, x, budget)? }])
    };
    let [last, before] = [0, 1].map(|col| [0, 1].map(|row| middle.convergents[row][col].clone()));
    let unit = times(&before, if middle.odd { &last } else { &before })?.map(|part| part / &middle.denominator);
    if middle.odd { times(&unit, &unit) } else { Ok(unit) }
}

/// The middle of the period, where the complete quotients `(P + √D)/Q` start to repeat backwards.
struct Middle {
    /// The last two convergents, as columns.
    convergents: Matrix,
    denominator: BigInt,
    /// An odd period gives a unit of norm -1.
    odd: bool,
}

/// For `D = root² + gap`.
fn half_period<T>(root: T, gap: T, budget: &Budget) -> Result<Middle>
where
    T: Integer + Clone + From<i64> + Into<BigInt>,
{
    let unit = || [[T::one(), T::zero()], [T::zero(), T::one()]];
    let (mut chain, mut leaf, full) = (Chain::default(), unit(), T::from(1 << 62));
    let (mut p, mut q, mut previous_q) = (T::zero(), T::one(), root.clone() * root.clone() + gap);
    loop {
        let quotient = (root.clone() + p.clone()) / q.clone();
        let next_p = quotient.clone() * q.clone() - p.clone();
        let next_q = previous_q + quotient.clone() * (p.clone() - next_p.clone());
        leaf = leaf.map(|[last, before]| [quotient.clone() * last.clone() + before, last]);
        let (even, odd) = (next_p == p, next_q == q);
        if even || odd || leaf[0][0] > full {
            chain.push(std::mem::replace(&mut leaf, unit()).map(|row| row.map(T::into).to_vec()).to_vec(), budget)?;
        }
        if even || odd {
            return Ok(Middle { convergents: chain.product(budget)?, denominator: q.into(), odd });
        }
        (p, previous_q, q) = (next_p, q, next_q);
    }
}

/// A growing product of 2×2 matrices, multiplied as a balanced tree.
#[derive(Default)]
pub struct Chain {
    pushed: u64,
    blocks: Vec<Matrix>,
}

impl Chain {
    pub fn push(&mut self, mut block: Matrix, budget: &Budget) -> Result<()> {
        let kept = self.blocks.len() - self.pushed.trailing_ones() as usize;
        for earlier in self.blocks.drain(kept..).rev() {
            block = matrix::product(&earlier, &block, budget)?;
        }
        self.blocks.push(block);
        self.pushed += 1;
        Ok(())
    }

    pub fn product(&self, budget: &Budget) -> Result<Matrix> {
        self.blocks
            .iter()
            .try_rfold(matrix::identity(2, budget)?, |later, block| matrix::product(block, &later, budget))
    }
}
