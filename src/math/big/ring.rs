//! Residues modulo a fixed number, for algorithms that multiply them many times: Montgomery's form on a few limbs
//! without allocation, and Barrett's division beyond.

use num_bigint::{BigInt, Sign};
use num_traits::{One, ToPrimitive};

use super::divide::{remainder, remainder_u64, residue};
use super::divisor::Divisor;
use super::multiply::{product_of, times};
use super::word::{WordRing, gcd_u64, inverse_mod_word, inverse_u64, power_modulo_u64};
use super::{gcd, inverse, limbs};
use crate::math::{Budget, Result};

/// Equal residues are equal elements. Only a long multiplication can fail, when the run must stop.
pub trait Ring: Sync {
    type Element: Clone + PartialEq;

    fn modulus(&self) -> BigInt;
    fn enter(&self, n: &BigInt) -> Result<Self::Element>;
    fn leave(&self, x: &Self::Element) -> BigInt;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn subtract(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn multiply(&self, a: &Self::Element, b: &Self::Element) -> Result<Self::Element>;

    #[inline(always)]
    fn square(&self, x: &Self::Element) -> Result<Self::Element> {
        self.multiply(x, x)
    }

    fn small(&self, n: i64) -> Result<Self::Element> {
        self.enter(&n.into())
    }

    /// The gcd of `x` and the modulus.
    fn common_factor(&self, x: &Self::Element, budget: &Budget) -> Result<BigInt> {
        gcd(&self.leave(x), &self.modulus(), budget)
    }

    fn invert(&self, x: &Self::Element, budget: &Budget) -> Result<Option<Self::Element>> {
        inverse(&self.leave(x), &self.modulus(), budget)?.map(|inverse| self.enter(&inverse)).transpose()
    }
}

/// Evaluates `body` with `ring` bound to the quickest ring for a `modulus > 1`.
macro_rules! with_ring {
    ($modulus:expr, $budget:expr, |$ring:ident| $body:expr) => {
        $crate::math::big::with_ring!($modulus, $budget, $ring, $body, 1 2 3 4 6)
    };
    ($modulus:expr, $budget:expr, $ring:ident, $body:expr, $($limbs:literal)*) => {
        $(if $modulus.bit(0) && $modulus.bits() <= 64 * $limbs {
            let $ring = &$crate::math::big::Montgomery::<$limbs>::new($modulus);
            $body
        } else)* {
            let $ring = &$crate::math::big::LongRing::new($modulus, $budget)?;
            $body
        }
    };
}
pub(crate) use with_ring;

/// `base^exponent` in `0..modulus`, for `exponent ≥ 0` and `modulus > 0`.
pub fn power_modulo(base: &BigInt, exponent: &BigInt, modulus: &BigInt, budget: &Budget) -> Result<BigInt> {
    let base = residue(base, modulus, budget)?;
    if modulus.is_one() {
        return Ok(base);
    }
    if let (Some(base), Some(exponent), Some(modulus)) = (base.to_u64(), exponent.to_u64(), modulus.to_u64()) {
        return Ok(power_modulo_u64(base, exponent, modulus).into());
    }
    if exponent.bits() > 4 {
        return with_ring!(modulus, budget, |ring| Ok(ring.leave(&raise(ring, ring.enter(&base)?, exponent, budget)?)));
    }
    // A few products do not pay for setting up a ring.
    (0..exponent.bits()).rev().try_fold(BigInt::one(), |power, bit| {
        let square = remainder(&times(&power, &power, budget)?, modulus, budget)?;
        if exponent.bit(bit) { remainder(&times(&square, &base, budget)?, modulus, budget) } else { Ok(square) }
    })
}

/// By a sliding window over the bits of a positive exponent.
fn raise<R: Ring>(ring: &R, base: R::Element, exponent: &BigInt, budget: &Budget) -> Result<R::Element> {
    let (bits, modulus_bits) = (exponent.bits(), ring.modulus().bits());
    let width = u64::from(bits.ilog2() * 2 / 3).clamp(2, 7) - 1;
    budget.allow_bytes((modulus_bits as usize / 16) << width)?;
    let (square, mut odd_powers) = (ring.square(&base)?, vec![base]);
    for index in 1..1 << (width - 1) {
        odd_powers.push(ring.multiply(&odd_powers[index - 1], &square)?);
    }
    let (mut power, mut left) = (ring.small(1)?, bits);
    while left > 0 {
        budget.check()?;
        if modulus_bits > 10_000 {
            budget.report("raising to a power", Some(1.0 - left as f64 / bits as f64));
        }
        let is_set = exponent.bit(left - 1);
        let lowest = (left.saturating_sub(width)..left).find(|&bit| is_set && exponent.bit(bit)).unwrap_or(left - 1);
        let mut window = 0;
        for bit in (lowest..left).rev() {
            (power, window) = (ring.square(&power)?, 2 * window + usize::from(exponent.bit(bit)));
        }
        if is_set {
            power = ring.multiply(&power, &odd_powers[window / 2])?;
        }
        left = lowest;
    }
    Ok(power)
}

impl Ring for WordRing {
    type Element = u64;

    fn modulus(&self) -> BigInt {
        self.modulus.into()
    }

    fn enter(&self, n: &BigInt) -> Result<u64> {
        let size = self.element(remainder_u64(n, self.modulus));
        Ok(if n.sign() == Sign::Minus { self.minus(0, size) } else { size })
    }

    fn leave(&self, x: &u64) -> BigInt {
        self.residue(*x).into()
    }

    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.plus(*a, *b)
    }

    #[inline(always)]
    fn subtract(&self, a: &u64, b: &u64) -> u64 {
        self.minus(*a, *b)
    }

    #[inline(always)]
    fn multiply(&self, a: &u64, b: &u64) -> Result<u64> {
        Ok(self.times(*a, *b))
    }

    fn common_factor(&self, x: &u64, _: &Budget) -> Result<BigInt> {
        Ok(gcd_u64(*x, self.modulus).into())
    }

    fn invert(&self, x: &u64, _: &Budget) -> Result<Option<u64>> {
        Ok(inverse_u64(self.residue(*x), self.modulus).map(|inverse| self.element(inverse)))
    }
}

/// Residues modulo an odd number of up to `N` limbs, each held times `2^(64·N)`.
pub struct Montgomery<const N: usize> {
    modulus: BigInt,
    limbs: [u64; N],
    /// Times the modulus, it is -1 modulo 2^64.
    factor: u64,
}

fn padded<const N: usize>(n: &BigInt) -> [u64; N] {
    let mut limbs = n.iter_u64_digits();
    std::array::from_fn(|_| limbs.next().unwrap_or(0))
}

impl<const N: usize> Montgomery<N> {
    pub fn new(modulus: &BigInt) -> Self {
        let limbs = padded(modulus);
        Montgomery { modulus: modulus.clone(), limbs, factor: inverse_mod_word(limbs[0]).wrapping_neg() }
    }

    /// Reduces a number below twice the modulus, whose top bit may have overflowed.
    #[inline(always)]
    fn settle(&self, x: [u64; N], overflowed: bool) -> [u64; N] {
        let mut less = x;
        let borrow = limbs::subtract(&mut less, &self.limbs);
        std::array::from_fn(|index| std::hint::select_unpredictable(borrow == overflowed, less[index], x[index]))
    }

    /// Each round adds a row of the product, and the multiple of the modulus that clears the lowest limb.
    #[inline(always)]
    fn times(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (mut sum, mut overflowed) = ([0; N], false);
        for &digit in b {
            let (lowest, mut row_carry) = a[0].carrying_mul(digit, sum[0]);
            let multiple = lowest.wrapping_mul(self.factor);
            let mut carry = self.limbs[0].carrying_mul(multiple, lowest).1;
            for index in 1..N {
                let limb;
                (limb, row_carry) = a[index].carrying_mul_add(digit, sum[index], row_carry);
                (sum[index - 1], carry) = self.limbs[index].carrying_mul_add(multiple, limb, carry);
            }
            (sum[N - 1], overflowed) = row_carry.carrying_add(carry, overflowed);
        }
        self.settle(sum, overflowed)
    }
}

impl<const N: usize> Ring for Montgomery<N> {
    type Element = [u64; N];

    fn modulus(&self) -> BigInt {
        self.modulus.clone()
    }

    fn enter(&self, n: &BigInt) -> Result<[u64; N]> {
        Ok(padded(&num_integer::Integer::mod_floor(&(n << (64 * N)), &self.modulus)))
    }

    fn leave(&self, x: &[u64; N]) -> BigInt {
        limbs::to_integer(Sign::Plus, &self.times(x, &padded(&BigInt::one())))
    }

    #[inline(always)]
    fn add(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let mut sum = *a;
        let overflowed = limbs::add(&mut sum, b);
        self.settle(sum, overflowed)
    }

    #[inline(always)]
    fn subtract(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let mut difference = *a;
        let borrow = limbs::subtract(&mut difference, b);
        limbs::add(&mut difference, &self.limbs.map(|limb| std::hint::select_unpredictable(borrow, limb, 0)));
        difference
    }

    #[inline(always)]
    fn multiply(&self, a: &[u64; N], b: &[u64; N]) -> Result<[u64; N]> {
        Ok(self.times(a, b))
    }
}

/// Residues modulo any number above 1, each with as many limbs as that.
pub struct LongRing<'a> {
    modulus: &'a BigInt,
    divisor: Divisor,
    budget: &'a Budget,
}

impl<'a> LongRing<'a> {
    pub fn new(modulus: &'a BigInt, budget: &'a Budget) -> Result<Self> {
        Ok(LongRing { modulus, divisor: Divisor::new(modulus, budget)?, budget })
    }
}

impl Ring for LongRing<'_> {
    type Element = Vec<u64>;

    fn modulus(&self) -> BigInt {
        self.modulus.clone()
    }

    fn enter(&self, n: &BigInt) -> Result<Vec<u64>> {
        let mut x = limbs::of(&residue(n, self.modulus, self.budget)?);
        x.resize(self.divisor.limbs.len(), 0);
        Ok(x)
    }

    fn leave(&self, x: &Vec<u64>) -> BigInt {
        limbs::to_integer(Sign::Plus, x)
    }

    fn add(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        let mut sum = a.clone();
        if limbs::add(&mut sum, b) || limbs::compare(&sum, &self.divisor.limbs).is_ge() {
            limbs::subtract(&mut sum, &self.divisor.limbs);
        }
        sum
    }

    fn subtract(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        let mut difference = a.clone();
        if limbs::subtract(&mut difference, b) {
            limbs::add(&mut difference, &self.divisor.limbs);
        }
        difference
    }

    fn multiply(&self, a: &Vec<u64>, b: &Vec<u64>) -> Result<Vec<u64>> {
        let mut product = product_of(limbs::trimmed(a), limbs::trimmed(b), self.budget)?;
        self.divisor.reduce(&mut product, &mut [], self.budget)?;
        Ok(product)
    }
}
