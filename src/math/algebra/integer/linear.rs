//! Linear equations and congruences, through Smith's normal form.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::Obstacle;
use crate::math::algebra::matrix::{self, Lattice, Matrix, Smith};
use crate::math::{Budget, Result, big};

/// `coefficients·x + constant` is a multiple of `modulus`, which is 0 in an equation.
#[derive(Clone, Debug)]
pub struct Linear {
    pub coefficients: Vec<BigInt>,
    pub constant: BigInt,
    pub modulus: BigInt,
}

/// The points `origin + Σ tₖ·basis[k]`, each for one choice of integers `tₖ`. The basis and the origin are short.
#[derive(Clone, Debug)]
pub struct Affine {
    pub origin: Vec<BigInt>,
    pub basis: Matrix,
}

impl Linear {
    pub fn equation(coefficients: Vec<BigInt>, constant: BigInt) -> Linear {
        Linear { coefficients, constant, modulus: BigInt::ZERO }
    }
}

pub fn solve_linear(
    system: &[Linear],
    unknowns: usize,
    budget: &Budget,
) -> Result<std::result::Result<Affine, Obstacle>> {
    for (equation, linear) in system.iter().enumerate() {
        let gcd = big::gcd(&matrix::content(&linear.coefficients, budget)?, &linear.modulus, budget)?;
        if !linear.constant.is_multiple_of(&gcd) {
            return Ok(Err(if gcd.is_zero() { Obstacle::NoRealPoint } else { Obstacle::Gcd { equation, gcd } }));
        }
    }
    // Each congruence becomes an equation with one more unknown. A row of zeros gives an empty system its width.
    let congruences: Vec<usize> = (0..system.len()).filter(|&at| !system[at].modulus.is_zero()).collect();
    let cols = unknowns + congruences.len();
    let row = |(at, linear): (usize, &Linear)| {
        let slack = congruences.iter().map(|&other| if other == at { linear.modulus.clone() } else { BigInt::ZERO });
        linear.coefficients.iter().cloned().chain(slack).collect()
    };
    let rows: Matrix = system.iter().enumerate().map(row).chain([vec![BigInt::ZERO; cols]]).collect();
    let Smith { left, divisors, mut right } = matrix::smith(&rows, budget)?;
    let targets = matrix::apply(&left, &system.iter().map(|linear| -&linear.constant).collect::<Vec<_>>(), budget)?;
    if targets[divisors.len()..].iter().any(|target| !target.is_zero()) {
        return Ok(Err(Obstacle::NoRealPoint));
    }
    let mut origin = vec![BigInt::ZERO; cols];
    for ((target, divisor), column) in targets.iter().zip(&divisors).zip(&right) {
        let (quotient, rest) = big::div_rem(target, divisor, budget)?;
        if !rest.is_zero() {
            return Ok(Err(Obstacle::Modulus(divisor.clone())));
        }
        matrix::add_multiple(&mut origin, column, &quotient, budget)?;
    }
    // The added unknowns follow from the others, so the basis stays independent without them.
    let mut basis = right.split_off(divisors.len());
    basis.iter_mut().chain([&mut origin]).for_each(|vector| vector.truncate(unknowns));
    Affine::shortened(origin, basis, budget).map(Ok)
}

impl Affine {
    fn shortened(mut origin: Vec<BigInt>, basis: Matrix, budget: &Budget) -> Result<Affine> {
        let lattice = Lattice::reduced(basis, budget)?;
        lattice.shorten(&mut origin, budget)?;
        let mut basis = lattice.basis;
        basis.iter_mut().for_each(|vector| matrix::lead_positive(vector));
        basis.sort_by_key(|vector| matrix::leading_place(vector));
        // A residue class goes by its least member that is not negative.
        if let ([start], [step]) = (&mut origin[..], &basis[..]) {
            *start = start.mod_floor(&step[0]);
        }
        Ok(Affine { origin, basis })
    }
}
