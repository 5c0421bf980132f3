//! Factoring over the rationals: factor modulo a small prime, lift the factors, and find which belong together.

use super::recombination::Lifted;
use super::{Polynomial, finite::Image};
use crate::math::algebra::modular::Field;
use crate::math::{Budget, Result};

/// How many primes compete to give the fewest factors.
const PRIMES_TRIED: usize = 4;
/// So few local factors are quicker to recombine than to improve on.
const FEW_FACTORS: usize = 8;

impl Polynomial {
    /// The primitive irreducible factors with their powers: by degree, then by their coefficients from the top.
    pub fn factor(&self, budget: &Budget) -> Result<Vec<(Polynomial, usize)>> {
        let mut factors = Vec::new();
        for (part, power) in self.square_free_parts(budget)? {
            if let Some(cyclotomic) = part.cyclotomic_factors(budget)? {
                factors.extend(cyclotomic.into_iter().map(|factor| (factor, power)));
                continue;
            }
            let (linear, rest) = part.split_linear_factors(budget)?;
            let others = if rest.degree() == 0 { Vec::new() } else { rest.irreducibles(budget)? };
            factors.extend(linear.into_iter().chain(others).map(|factor| (factor, power)));
        }
        factors
            .sort_by(|(a, _), (b, _)| a.degree().cmp(&b.degree()).then_with(|| a.0.iter().rev().cmp(b.0.iter().rev())));
        Ok(factors)
    }

    /// The factors of a primitive polynomial with no repeated and no rational roots.
    fn irreducibles(self, budget: &Budget) -> Result<Vec<Polynomial>> {
        let Some((field, images)) = self.local_factors(budget)? else { return Ok(vec![self]) };
        Lifted::new(self, field, &images, 2 * images.len() as u64 + 30, budget)?.recombine(budget)
    }

    /// The factors modulo a good prime, or `None` if their degrees prove that there is no factor over the rationals.
    fn local_factors(&self, budget: &Budget) -> Result<Option<(Field, Vec<Image>)>> {
        let degree = self.degree();
        let mut possible: Vec<bool> = (0..=degree / 2).map(|size| size > 1).collect();
        let (mut fields, mut trials) = (Field::starting_at(3), Vec::new());
        while possible.contains(&true) && trials.len() < PRIMES_TRIED {
            let (field, image) = self.faithful_image(&mut fields, budget)?;
            let groups = field.by_degree(image, budget)?;
            let sizes: Vec<usize> =
                groups.iter().flat_map(|(size, group)| vec![*size; (group.len() - 1) / size]).collect();
            let mut sums: Vec<bool> = (0..possible.len()).map(|sum| sum == 0).collect();
            for &size in &sizes {
                (size..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - size]);
            }
            possible.iter_mut().zip(sums).for_each(|(possible, reached)| *possible &= reached);
            trials.push((sizes.len(), field, groups));
            if sizes.len() <= FEW_FACTORS {
                break;
            }
        }
        let best = trials.into_iter().min_by_key(|(count, ..)| *count).filter(|_| possible.contains(&true));
        let Some((_, field, groups)) = best else { return Ok(None) };
        let mut images = Vec::new();
        for (size, group) in groups {
            images.extend(field.split(size, group, budget)?);
        }
        Ok(Some((field, images)))
    }
}
