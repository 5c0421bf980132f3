//! Arithmetic modulo word-sized primes, and the way back to the integers by the Chinese remainder theorem.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use crate::math::big::inverse_u64;
use crate::math::number_theory::is_prime_u64;
use crate::math::{Budget, Result};

/// The integers modulo an odd prime below 2^62.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub prime: u64,
    /// 1 and 2^64, which reduce a long number word by word.
    places: [Multiplier; 2],
}

/// A residue with Shoup's precomputed quotient, which keeps division out of products with it.
#[derive(Clone, Copy, Debug)]
struct Multiplier {
    value: u64,
    ratio: u64,
}

impl Multiplier {
    fn new(value: u64, prime: u64) -> Multiplier {
        Multiplier { value, ratio: ((u128::from(value) << 64) / u128::from(prime)) as u64 }
    }

    /// For any word `x`.
    #[inline]
    fn times(self, x: u64, prime: u64) -> u64 {
        let quotient = ((u128::from(self.ratio) * u128::from(x)) >> 64) as u64;
        let product = self.value.wrapping_mul(x).wrapping_sub(quotient.wrapping_mul(prime));
        product.min(product.wrapping_sub(prime))
    }
}

impl Field {
    /// The fields of the odd primes from `least` up.
    pub fn starting_at(least: u64) -> impl Iterator<Item = Field> {
        (least.max(3) | 1..).step_by(2).filter(|&n| is_prime_u64(n)).map(|prime| Field {
            prime,
            places: [1, prime.wrapping_neg() % prime].map(|place| Multiplier::new(place, prime)),
        })
    }

    /// Fields so large that an unlucky one is rare.
    pub fn large() -> impl Iterator<Item = Field> {
        Field::starting_at((1 << 62) - (1 << 40))
    }

    pub fn residue(self, n: &BigInt) -> u64 {
        let [unit, radix] = self.places;
        let step = |rest, digit| self.plus(radix.times(rest, self.prime), unit.times(digit, self.prime));
        let residue = n.iter_u64_digits().rev().fold(0, step);
        if n.is_negative() { self.minus(0, residue) } else { residue }
    }

    pub fn residues(self, numbers: &[BigInt]) -> Vec<u64> {
        numbers.iter().map(|n| self.residue(n)).collect()
    }

    #[inline]
    pub fn minus(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    pub fn plus(self, a: u64, b: u64) -> u64 {
        self.minus(a, self.prime - b)
    }

    pub fn times(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.prime)) as u64
    }

    pub fn inverse(self, a: u64) -> u64 {
        inverse_u64(a, self.prime).expect("only zero has no inverse in a field")
    }

    pub fn scale(self, row: &mut [u64], factor: u64) {
        row.iter_mut().for_each(|entry| *entry = self.times(*entry, factor));
    }

    /// `row -= factor·other`
    pub fn subtract_multiple(self, row: &mut [u64], other: &[u64], factor: u64) {
        if factor == 0 {
            return;
        }
        let factor = Multiplier::new(factor, self.prime);
        row.iter_mut().zip(other).for_each(|(entry, &x)| *entry = self.minus(*entry, factor.times(x, self.prime)));
    }
}

/// The `count` integers below `2^bits` in size whose residues `image` gives. It gives `None` for an unlucky prime.
/// It ends sooner if every number found is shorter than the product of the primes by `convincing_margin` bits.
pub fn reconstruct(
    count: usize,
    bits: f64,
    convincing_margin: Option<u64>,
    budget: &Budget,
    image: impl Fn(Field) -> Result<Option<Vec<u64>>>,
) -> Result<Vec<BigInt>> {
    budget.allow_bits(bits)?;
    budget.allow_entries(count as u128, size_of::<BigInt>() + bits as usize / 8)?;
    let (mut numbers, mut modulus) = (vec![BigInt::ZERO; count], BigInt::one());
    for field in Field::large() {
        if modulus.bits() as f64 > bits + 3.0 {
            break;
        }
        let Some(residues) = image(field)? else { continue };
        let inverse = field.inverse(field.residue(&modulus));
        for (n, residue) in numbers.iter_mut().zip(residues) {
            budget.check()?;
            *n += &modulus * field.times(field.minus(residue, field.residue(n)), inverse);
        }
        modulus *= field.prime;
        if let Some(most) = convincing_margin.and_then(|margin| modulus.bits().checked_sub(margin))
            && numbers.iter().all(|n| n.bits() <= most || (&modulus - n).bits() <= most)
        {
            break;
        }
    }
    Ok(numbers.into_iter().map(|n| balanced(n, &modulus)).collect())
}

/// The number nearest to zero that is congruent to `n`, which is in `0..modulus`.
pub fn balanced(n: BigInt, modulus: &BigInt) -> BigInt {
    if &n << 1u8 > *modulus { n - modulus } else { n }
}
