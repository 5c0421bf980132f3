//! Arithmetic on single machine words.

/// Stein's binary algorithm, after one division when the sizes are far apart.
#[inline]
pub fn gcd_u64(a: u64, b: u64) -> u64 {
    let (mut a, mut b) = (a.max(b), a.min(b));
    if b != 0 && a >> 6 > b {
        a %= b;
    }
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    b >>= b.trailing_zeros();
    while a != b {
        let zeros = a.wrapping_sub(b).trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b) >> zeros);
    }
    a << twos
}

#[inline]
pub fn is_square_u64(n: u64) -> bool {
    const SQUARES_MOD_64: u64 = 0x0202_0212_0203_0213;
    if SQUARES_MOD_64 >> (n % 64) & 1 == 0 {
        return false;
    }
    let root = ((n as f64).sqrt() + 0.5) as u64;
    root.wrapping_mul(root) == n
}

/// The inverse of an odd `n` modulo 2^64, by Newton's iteration.
pub const fn inverse_mod_word(n: u64) -> u64 {
    let mut inverse = n.wrapping_mul(3) ^ 2;
    let mut bits = 5;
    while bits < 64 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(inverse)));
        bits *= 2;
    }
    inverse
}

/// The inverse of `a` modulo `modulus > 1`, if they are coprime.
pub fn inverse_u64(a: u64, modulus: u64) -> Option<u64> {
    let (mut r, mut next_r, mut u, mut next_u, mut negative) = (modulus, a % modulus, 0, 1, true);
    while next_r != 0 {
        (r, next_r, u, next_u) = (next_r, r % next_r, next_u, u + r / next_r * next_u);
        negative = !negative;
    }
    (r == 1).then(|| if negative { modulus - u } else { u })
}

/// `base^exponent` in `0..modulus`, for `modulus > 0`.
pub fn power_modulo_u64(base: u64, exponent: u64, modulus: u64) -> u64 {
    if modulus % 2 == 1 {
        let ring = WordRing::new(modulus);
        return ring.residue(ring.raise(ring.element(base), exponent));
    }
    let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64;
    raise(1, base, exponent, times)
}

#[inline]
fn raise(one: u64, mut base: u64, mut exponent: u64, times: impl Fn(u64, u64) -> u64) -> u64 {
    let mut result = one;
    while exponent != 0 {
        result = times(result, if exponent & 1 == 1 { base } else { one });
        base = times(base, base);
        exponent >>= 1;
    }
    result
}

/// Residues modulo an odd word in Montgomery's form: `x` is held as `x·2^64`, so that products need no division.
#[derive(Clone, Copy)]
pub struct WordRing {
    pub modulus: u64,
    pub unit: u64,
    /// The inverse of the modulus modulo 2^64.
    pub inverse: u64,
}

impl WordRing {
    #[inline]
    pub fn new(modulus: u64) -> WordRing {
        WordRing { modulus, unit: modulus.wrapping_neg() % modulus, inverse: inverse_mod_word(modulus) }
    }

    #[inline]
    pub fn element(&self, n: u64) -> u64 {
        ((u128::from(n) << 64) % u128::from(self.modulus)) as u64
    }

    #[inline]
    pub fn residue(&self, x: u64) -> u64 {
        self.times(x, 1)
    }

    #[inline]
    pub fn times(&self, a: u64, b: u64) -> u64 {
        let (low, high) = a.carrying_mul(b, 0);
        self.minus(high, low.wrapping_mul(self.inverse).carrying_mul(self.modulus, 0).1)
    }

    #[inline]
    pub fn plus(&self, a: u64, b: u64) -> u64 {
        self.minus(a, self.modulus - b)
    }

    #[inline]
    pub fn minus(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.modulus), difference)
    }

    #[inline]
    pub fn raise(&self, base: u64, exponent: u64) -> u64 {
        raise(self.unit, base, exponent, |a, b| self.times(a, b))
    }
}
