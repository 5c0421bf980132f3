//! The numbers that a binary quadratic form takes, by Gauss's method.
//!
//! Each way to write `n` with coprime arguments matches a form `(n, B, C)` of the same discriminant and class. Two
//! definite forms are in one class when they reduce to the same form; two indefinite ones, when they reduce to forms
//! on the same cycle, which is the period of a continued fraction.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

use super::congruence::root_classes;
use super::pell::Chain;
use crate::math::algebra::Polynomial;
use crate::math::algebra::matrix::{self, Matrix};
use crate::math::{Budget, Result, big};

pub type Pair = Vec<BigInt>;

/// `a·x² + b·x·y + c·y²`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Form {
    pub a: BigInt,
    pub b: BigInt,
    pub c: BigInt,
}

impl Form {
    pub fn discriminant(&self) -> BigInt {
        &self.b * &self.b - &self.a * &self.c * 4
    }

    pub fn at(&self, x: &BigInt, y: &BigInt) -> BigInt {
        (&self.a * x + &self.b * y) * x + &self.c * y * y
    }

    fn mirrored(&self) -> Form {
        Form { a: self.c.clone(), b: self.b.clone(), c: self.a.clone() }
    }

    /// `root` is the floor of the discriminant's square root, or 0 for a positive definite form.
    fn is_reduced(&self, root: &BigInt) -> bool {
        let Form { a, b, c } = self;
        if root.is_positive() {
            let double = a.abs() * 2;
            b.is_positive() && b <= root && root - b < double && double <= root + b
        } else {
            -a < *b && b <= a && (a < c || a == c && !b.is_negative())
        }
    }
}

/// A form, and the change of variables that made it from the first one.
struct Walk<'a> {
    form: Form,
    change: Matrix,
    root: &'a BigInt,
}

impl<'a> Walk<'a> {
    fn to_reduced(form: Form, root: &'a BigInt, budget: &Budget) -> Result<Walk<'a>> {
        let mut walk = Walk { form, change: matrix::identity(2, budget)?, root };
        while !walk.form.is_reduced(root) {
            walk.step(budget)?;
        }
        Ok(walk)
    }

    /// To the neighbour on the right: `(x, y)` becomes `(-y, x + s·y)`.
    fn step(&mut self, budget: &Budget) -> Result<()> {
        budget.check()?;
        let Form { a, b, c } = &mut self.form;
        let size = c.abs();
        let steps = (std::cmp::max(&size, self.root) + &*b).div_floor(&(&size * 2));
        let s = if c.is_negative() { -steps } else { steps };
        let shift = &s * &*c;
        *a += &s * (&shift - &*b);
        *b = shift * 2 - &*b;
        std::mem::swap(a, c);
        for row in &mut self.change {
            row[0] = &s * &row[1] - &row[0];
            row.swap(0, 1);
        }
        Ok(())
    }
}

/// The equation `form(x, y) = n`, for a primitive form, not negative definite, whose discriminant is not a square.
pub struct Representations<'a> {
    form: &'a Form,
    root: BigInt,
    /// For each reduced form, the arguments at which it takes `n`: one from each class of solutions.
    targets: FxHashMap<Form, Vec<Pair>>,
}

impl<'a> Representations<'a> {
    /// `factors` are those of `n`, which is not zero.
    pub fn new(form: &'a Form, n: &BigInt, factors: &[(BigInt, u64)], budget: &Budget) -> Result<Self> {
        let discriminant = form.discriminant();
        let root = if discriminant.is_positive() { big::root(&discriminant, 2, budget)? } else { BigInt::ZERO };
        let parity = discriminant.mod_floor(&2.into());
        // With B = 2s + parity, this is n·C.
        let norm = Polynomial::new(vec![(&parity - &discriminant) / 4, parity.clone(), BigInt::one()]);
        let (mut targets, mut rest) = (FxHashMap::<Form, Vec<Pair>>::default(), factors.to_vec());
        let mut common = BigInt::one();
        loop {
            let part = n / (&common * &common);
            for [mut s, modulus] in root_classes(&norm, &rest, budget)? {
                while s.magnitude() < part.magnitude() {
                    let form = Form { a: part.clone(), b: &s * 2 + &parity, c: norm.at(&s, budget)? / &part };
                    let Walk { form, change, .. } = Walk::to_reduced(form, &root, budget)?;
                    targets.entry(form).or_default().push(vec![&change[1][1] * &common, -&change[1][0] * &common]);
                    s += &modulus;
                }
            }
            // On to the next common divisor of x and y, whose square divides n.
            let Some(next) = rest.iter().position(|(_, power)| *power >= 2) else { break };
            for ((prime, power), (_, full)) in rest[..next].iter_mut().zip(factors) {
                common /= big::power(prime, (full - *power) / 2, budget)?;
                *power = *full;
            }
            rest[next].1 -= 2;
            common *= &rest[next].0;
        }
        Ok(Representations { form, root, targets })
    }

    fn targets_of(&self, form: &Form) -> &[Pair] {
        self.targets.get(form).map_or(&[], Vec::as_slice)
    }

    /// For a definite form: every solution, up to sign.
    pub fn all(&self, budget: &Budget) -> Result<Vec<Pair>> {
        let mut walk = Walk::to_reduced(self.form.clone(), &self.root, budget)?;
        // Only x² + y² and x² + x·y + y² have more symmetry than the sign, and a step turns each into itself.
        let turns = if walk.form.c.is_one() { 2 + usize::from(walk.form.b.is_one()) } else { 1 };
        let mut found = Vec::new();
        for _ in 0..turns {
            for target in self.targets_of(&walk.form) {
                found.push(matrix::apply(&walk.change, target, budget)?);
            }
            walk.step(budget)?;
        }
        Ok(found)
    }

    /// For an indefinite form: solutions up to sign, among them all that are below `2^bits`. The walk along the cycle
    /// goes both ways, and ends once the solutions must be larger, however long the period is.
    pub fn up_to(&self, bits: u64, budget: &Budget) -> Result<Vec<Pair>> {
        let longest = |rows: &[Pair]| rows.iter().flatten().map(BigInt::bits).max().unwrap_or(0);
        let Some(target_bits) = self.targets.values().map(|pairs| longest(pairs)).max() else { return Ok(Vec::new()) };
        let Walk { form, change: start, root } = Walk::to_reduced(self.form.clone(), &self.root, budget)?;
        let most = bits + longest(&start) + target_bits + 6 * root.bits() + 16;
        let (mut found, unit) = (Vec::new(), matrix::identity(2, budget)?);
        let backward = Walk { form: form.mirrored(), change: unit.iter().rev().cloned().collect(), root };
        for (mut walk, mirrored) in [(Walk { form, change: unit, root }, false), (backward, true)] {
            while longest(&walk.change) <= most {
                for target in self.targets_of(&if mirrored { walk.form.mirrored() } else { walk.form.clone() }) {
                    let target = [0, 1].map(|at| target[at ^ usize::from(mirrored)].clone());
                    found.push(matrix::apply(&start, &matrix::apply(&walk.change, &target, budget)?, budget)?);
                }
                walk.step(budget)?;
            }
        }
        Ok(found)
    }

    /// For an indefinite form: a solution from each class, and the least positive `[t, u]` with `t² - D·u² = 4`, whose
    /// unit leads from one solution of a class to the next. `None` if there is no solution.
    pub fn classes(&self, budget: &Budget) -> Result<Option<(Vec<Pair>, [BigInt; 2])>> {
        if self.targets.is_empty() {
            return Ok(None);
        }
        let Walk { form: first, change: start, root } = Walk::to_reduced(self.form.clone(), &self.root, budget)?;
        let mut walk = Walk { form: first.clone(), change: matrix::identity(2, budget)?, root };
        let (mut chain, mut found) = (Chain::default(), Vec::new());
        loop {
            walk.step(budget)?;
            let (targets, closed) = (self.targets_of(&walk.form), walk.form == first);
            if closed || !targets.is_empty() || walk.change[1][1].bits() > 500 {
                chain.push(std::mem::replace(&mut walk.change, matrix::identity(2, budget)?), budget)?;
            }
            if !targets.is_empty() {
                let change = matrix::product(&start, &chain.product(budget)?, budget)?;
                for target in targets {
                    found.push(matrix::apply(&change, target, budget)?);
                }
            }
            if closed {
                let period = chain.product(budget)?;
                let unit = [(&period[0][0] + &period[1][1]).abs(), (&period[1][0] / &first.a).abs()];
                return Ok((!found.is_empty()).then_some((found, unit)));
            }
        }
    }
}
