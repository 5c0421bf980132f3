//! Dependencies among sparse rows modulo 2, by Gaussian elimination on bits. The rarest columns go first, which keeps
//! the matrix sparse for most of the way.

use crate::math::number_theory::cpu::accelerated;
use crate::math::{Budget, Result};

/// Up to 64 sets of rows in which every column below `width` occurs an even number of times.
pub fn dependencies(rows: &[&[u32]], width: usize, budget: &Budget) -> Result<Vec<Vec<usize>>> {
    // Each column is an equation, with a bit for each row.
    let words = rows.len().div_ceil(64);
    budget.allow_bytes(8 * words * width)?;
    let mut equations = vec![vec![0u64; words]; width];
    for (row, columns) in rows.iter().enumerate() {
        columns.iter().for_each(|&column| equations[column as usize][row / 64] ^= 1 << (row % 64));
    }
    equations.sort_by_cached_key(|equation| equation.iter().map(|word| word.count_ones()).sum::<u32>());
    // An equation is reduced by the earlier ones until its lowest bit is one that none of them starts with.
    let mut starting_at: Vec<Option<Vec<u64>>> = vec![None; rows.len()];
    for (done, mut equation) in equations.into_iter().enumerate() {
        budget.check()?;
        if done >= 4096 {
            budget.report("factoring (linear algebra)", Some((done as f64 / width as f64).powi(3)));
        }
        let start = accelerated(
            #[inline(always)]
            || reduce(&mut equation, &starting_at),
        );
        if let Some(start) = start {
            starting_at[start] = Some(equation);
        }
    }
    // Bit k of a row's value tells whether it is in set k. Free rows are drawn at random, and decide the others.
    let (mut values, mut random) = (vec![0u64; rows.len()], fastrand::Rng::with_seed(0));
    for (row, equation) in starting_at.iter().enumerate().rev() {
        budget.check()?;
        let Some(equation) = equation else {
            values[row] = random.u64(..);
            continue;
        };
        let mut value = 0;
        for (index, mut word) in equation.iter().copied().enumerate().skip(row / 64) {
            while word != 0 {
                value ^= values[64 * index + word.trailing_zeros() as usize];
                word &= word - 1;
            }
        }
        values[row] = value;
    }
    Ok((0..64).map(|set| (0..rows.len()).filter(|&row| values[row] >> set & 1 == 1).collect()).collect())
}

#[inline(always)]
fn reduce(equation: &mut [u64], starting_at: &[Option<Vec<u64>>]) -> Option<usize> {
    for index in 0..equation.len() {
        while equation[index] != 0 {
            let start = 64 * index + equation[index].trailing_zeros() as usize;
            let Some(earlier) = &starting_at[start] else { return Some(start) };
            equation[index..].iter_mut().zip(&earlier[index..]).for_each(|(word, other)| *word ^= other);
        }
    }
    None
}
