//! Which factors modulo a prime power multiply to a factor over the integers.
//!
//! This is van Hoeij's knapsack: the logarithmic derivatives of the right subset add up to something small, so lattice
//! reduction finds it without an exponential search.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

use super::finite::Image;
use super::{Polynomial, lifting};
use crate::math::algebra::matrix::{self, Lattice, Matrix};
use crate::math::algebra::modular::{Field, balanced};
use crate::math::{Budget, Result};

/// A polynomial, and its monic factors modulo a prime power.
pub struct Lifted {
    whole: Polynomial,
    field: Field,
    modulus: BigInt,
    locals: Vec<Polynomial>,
    /// How many leading bits of a sum of logarithmic derivatives vanish for a true factor.
    window: u64,
}

impl Lifted {
    pub fn new(whole: Polynomial, field: Field, images: &[Image], window: u64, budget: &Budget) -> Result<Lifted> {
        // For a true factor g of f, no coefficient of f·g′/g passes deg(f)·‖f‖₁.
        let noise_bits = whole.height() + 2 * u64::from(whole.degree().ilog2() + 1);
        let mut ladder = lifting::ladder(field, noise_bits + window, budget)?;
        let locals = lifting::lift(&whole, images, field, &ladder, budget)?;
        Ok(Lifted { whole, field, modulus: ladder.pop().unwrap_or_default(), locals, window })
    }

    /// The irreducible factors of the whole.
    pub fn recombine(mut self, budget: &Budget) -> Result<Vec<Polynomial>> {
        let mut factors = Vec::new();
        // Local factors that are true ones already would only make the lattice larger.
        for at in (0..self.locals.len()).rev() {
            if let Some((factor, rest)) = self.try_subset(&[at], &self.whole, budget)? {
                self.locals.remove(at);
                self.whole = rest;
                factors.push(factor);
            }
        }
        match self.locals.len() {
            0 => {}
            1 => factors.push(self.whole),
            _ => factors.extend(self.knapsack(budget)?),
        }
        Ok(factors)
    }

    /// The factor of `rest` that these local ones make, and its cofactor.
    fn try_subset(
        &self,
        subset: &[usize],
        rest: &Polynomial,
        budget: &Budget,
    ) -> Result<Option<(Polynomial, Polynomial)>> {
        budget.check()?;
        let chosen = || subset.iter().map(|&at| &self.locals[at]);
        let constant = chosen().fold(rest.leading().clone(), |all, local| all * local.coefficient(0) % &self.modulus);
        if !(rest.leading() * rest.coefficient(0)).is_multiple_of(&balanced(constant, &self.modulus)) {
            return Ok(None);
        }
        let mut product = Polynomial(vec![rest.leading().clone()]);
        for local in chosen() {
            product = product.times(local, budget)?.modulo(&self.modulus);
        }
        let factor =
            Polynomial(product.0.into_iter().map(|c| balanced(c, &self.modulus)).collect()).primitive(budget)?;
        Ok(rest.exact_quotient(&factor, budget)?.map(|cofactor| (factor, cofactor)))
    }

    fn knapsack(mut self, budget: &Budget) -> Result<Vec<Polynomial>> {
        let (count, degree) = (self.locals.len(), self.whole.degree());
        let weight = BigInt::from(count);
        let mut basis = matrix::identity(count, budget)?;
        basis.iter_mut().flatten().for_each(|entry| *entry *= &weight);
        loop {
            let window = self.window;
            let derivatives = self.locals.iter().map(|local| self.logarithmic_derivative(local, budget));
            let derivatives = derivatives.collect::<Result<Vec<_>>>()?;
            for power in (0..degree - 1).map(|k| if k % 2 == 0 { degree - 2 - k / 2 } else { k / 2 }) {
                let top_bits = |derivative: &Polynomial| (derivative.coefficient(power) << window) / &self.modulus;
                let column: Vec<BigInt> = derivatives.iter().map(top_bits).collect();
                let Some(extended) = with_column(&basis, &column, window, budget)? else { continue };
                // A true subset has entries of at most `count + 1` in each column.
                let bound = (&weight + 1u8).pow(2) * matrix::width(&extended);
                basis = Lattice::reduced(extended, budget)?.spanning_short_vectors(&bound);
                if let Some(factors) = self.read_subsets(&basis, budget)? {
                    return Ok(factors);
                }
            }
            let images: Vec<_> = self.locals.iter().map(|local| local.image(self.field)).collect();
            self = Lifted::new(self.whole, self.field, &images, 2 * window, budget)?;
        }
    }

    /// `whole·local′/local`
    fn logarithmic_derivative(&self, local: &Polynomial, budget: &Budget) -> Result<Polynomial> {
        let cofactor = self.whole.divide_modulo(local, &self.modulus, budget)?.0;
        Ok(cofactor.times(&local.derivative(), budget)?.modulo(&self.modulus))
    }

    /// Local factors that no basis vector tells apart lie in one true factor. If each such class is a factor, that is all.
    fn read_subsets(&self, basis: &Matrix, budget: &Budget) -> Result<Option<Vec<Polynomial>>> {
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for at in 0..self.locals.len() {
            match classes.iter_mut().find(|class| basis.iter().all(|row| row[class[0]] == row[at])) {
                Some(class) => class.push(at),
                None => classes.push(vec![at]),
            }
        }
        if classes.len() > basis.len() {
            return Ok(None);
        }
        let (mut factors, mut rest) = (Vec::new(), self.whole.clone());
        for class in &classes {
            let Some((factor, cofactor)) = self.try_subset(class, &rest, budget)? else { return Ok(None) };
            factors.push(factor);
            rest = cofactor;
        }
        Ok(Some(factors))
    }
}

/// The lattice with one more coordinate: each vector's sum of `column`, modulo `2^window`. `None` if it tells nothing.
fn with_column(basis: &Matrix, column: &[BigInt], window: u64, budget: &Budget) -> Result<Option<Matrix>> {
    let (modulus, count) = (BigInt::one() << window, column.len());
    let mut wrap = vec![BigInt::ZERO; matrix::width(basis)];
    wrap.push(modulus.clone());
    let (mut extended, mut tells) = (vec![wrap], false);
    for row in basis {
        let sum = balanced((matrix::dot(row, column, budget)? / count).mod_floor(&modulus), &modulus);
        tells |= sum.bits() > window / 2;
        extended.push([&row[..], &[sum]].concat());
    }
    Ok(tells.then_some(extended))
}
