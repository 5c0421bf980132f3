//! Short bases of lattices, by the LLL algorithm in integers only (Cohen, *A Course in Computational Algebraic
//! Number Theory*, 2.6.7).

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::{Matrix, add_multiple, dot, nearest_quotient};
use crate::math::{Budget, Result};

/// A reduced basis, with its Gram-Schmidt data.
pub struct Lattice {
    pub basis: Matrix,
    /// The squared volume that the first `k` vectors span.
    volumes: Vec<BigInt>,
    /// Vector `k`'s share of the orthogonal part of vector `j < k`, times `volumes[j + 1]`.
    shares: Matrix,
}

impl Lattice {
    /// From independent vectors.
    pub fn reduced(basis: Matrix, budget: &Budget) -> Result<Lattice> {
        let mut lattice = Lattice { basis, volumes: vec![BigInt::one()], shares: Vec::new() };
        let mut k = 0;
        while k < lattice.basis.len() {
            let mut vector = std::mem::take(&mut lattice.basis[k]);
            if k == lattice.shares.len() {
                let shares = lattice.shares_of(&vector, budget)?;
                lattice.volumes.push(lattice.orthogonal_part(dot(&vector, &vector, budget)?, &shares, &shares));
                lattice.shares.push(shares);
            }
            let mut shares = std::mem::take(&mut lattice.shares[k]);
            lattice.reduce_by(k.saturating_sub(1)..k, &mut vector, &mut shares, budget)?;
            let swap = k > 0 && {
                let [before, between, after] = [k - 1, k, k + 1].map(|at| &lattice.volumes[at]);
                (before * after + shares[k - 1].pow(2)) * 10 < between.pow(2) * 9
            };
            if !swap {
                lattice.reduce_by(0..k.saturating_sub(1), &mut vector, &mut shares, budget)?;
            }
            (lattice.basis[k], lattice.shares[k]) = (vector, shares);
            if swap {
                lattice.swap_with_previous(k);
            }
            k = if swap { k - 1 } else { k + 1 };
        }
        Ok(lattice)
    }

    /// Subtracts a lattice vector that is near `vector` (Babai's nearest plane).
    pub fn shorten(&self, vector: &mut [BigInt], budget: &Budget) -> Result<()> {
        let mut shares = self.shares_of(vector, budget)?;
        self.reduce_by(0..self.basis.len(), vector, &mut shares, budget)
    }

    /// The first basis vectors, enough to span every lattice vector whose squared length is at most `bound`.
    pub fn spanning_short_vectors(mut self, bound: &BigInt) -> Matrix {
        let needed = (0..self.basis.len()).rfind(|&k| self.volumes[k + 1] <= bound * &self.volumes[k]);
        self.basis.truncate(needed.map_or(0, |k| k + 1));
        self.basis
    }

    fn shares_of(&self, vector: &[BigInt], budget: &Budget) -> Result<Vec<BigInt>> {
        let mut shares = Vec::new();
        for (other, its_shares) in self.basis.iter().zip(&self.shares) {
            shares.push(self.orthogonal_part(dot(vector, other, budget)?, &shares, its_shares));
        }
        Ok(shares)
    }

    /// What is left of an inner product once both vectors lose their shares, scaled by a volume.
    fn orthogonal_part(&self, product: BigInt, a: &[BigInt], b: &[BigInt]) -> BigInt {
        let steps = a.iter().zip(b).zip(self.volumes.windows(2));
        steps.fold(product, |rest, ((a, b), volumes)| (rest * &volumes[1] - a * b) / &volumes[0])
    }

    fn reduce_by(
        &self,
        others: std::ops::Range<usize>,
        vector: &mut [BigInt],
        shares: &mut [BigInt],
        budget: &Budget,
    ) -> Result<()> {
        budget.check()?;
        for j in others.rev() {
            let factor = -nearest_quotient(&shares[j], &self.volumes[j + 1]);
            if !factor.is_zero() {
                add_multiple(vector, &self.basis[j], &factor, budget)?;
                add_multiple(shares, &self.shares[j], &factor, budget)?;
                shares[j] += factor * &self.volumes[j + 1];
            }
        }
        Ok(())
    }

    fn swap_with_previous(&mut self, k: usize) {
        self.basis.swap(k - 1, k);
        self.shares.swap(k - 1, k);
        let share = self.shares[k - 1].pop().unwrap_or_default();
        let [before, between, after] = [k - 1, k, k + 1].map(|at| &self.volumes[at]);
        let volume = (before * after + share.pow(2)) / between;
        for later in &mut self.shares[k + 1..] {
            let old = std::mem::take(&mut later[k]);
            later[k] = (after * &later[k - 1] - &share * &old) / between;
            later[k - 1] = (&volume * old + &share * &later[k]) / after;
        }
        self.shares[k].push(share);
        self.volumes[k] = volume;
    }
}
