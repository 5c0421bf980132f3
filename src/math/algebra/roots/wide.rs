//! Complex floats whose exponent cannot overflow.

use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_traits::{FromPrimitive, ToPrimitive};

/// Bits in one step of the scale. It is coarse, so that most operations are those of plain floats.
const STEP: i64 = 256;
const UP: f64 = f64::from_bits((1023 + STEP as u64) << 52);
const DOWN: f64 = 1.0 / UP;

/// `digits·2^(STEP·scale)`, with `digits` zero or between `DOWN` and `UP` in size.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    digits: Complex64,
    scale: i64,
}

impl Wide {
    pub const ZERO: Wide = Wide { digits: Complex64::ZERO, scale: i64::MIN / 4 };
    pub const ONE: Wide = Wide { digits: Complex64::ONE, scale: 0 };

    #[inline]
    fn new(digits: Complex64, scale: i64) -> Wide {
        match digits.l1_norm() {
            DOWN..UP => Wide { digits, scale },
            _ => Wide::rescaled(digits, scale),
        }
    }

    #[cold]
    fn rescaled(digits: Complex64, scale: i64) -> Wide {
        match digits.l1_norm() {
            size if size == 0.0 || !size.is_finite() => Wide::ZERO,
            UP.. => Wide::new(digits * DOWN, scale + 1),
            _ => Wide::new(digits * UP, scale - 1),
        }
    }

    /// `digits·2^exponent`
    fn scaled(digits: Complex64, exponent: i64) -> Wide {
        let scale = (exponent + STEP / 2).div_euclid(STEP);
        Wide::new(digits * 2f64.powi((exponent - scale * STEP) as i32), scale)
    }

    /// From the binary logarithm of the size, and the angle.
    pub fn polar(log2: f64, angle: f64) -> Wide {
        Wide::scaled(Complex64::from_polar((log2 - log2.floor()).exp2(), angle), log2.floor() as i64)
    }

    /// `z·2^exponent`, rounded.
    pub fn from_integers(z: &Complex<BigInt>, exponent: i64) -> Wide {
        let shift = z.re.bits().max(z.im.bits()).saturating_sub(120);
        let part = |n: &BigInt| (n >> shift).to_f64().unwrap_or(0.0);
        Wide::scaled(Complex64::new(part(&z.re), part(&z.im)), exponent + shift as i64)
    }

    /// Integers of about 60 bits, and the power of two that they are multiplied by.
    pub fn to_integers(self) -> (Complex<BigInt>, i64) {
        if self.is_zero() {
            return Default::default();
        }
        let shift = 60 - self.digits.l1_norm().log2() as i32;
        let part = |x: f64| BigInt::from_f64(x * 2f64.powi(shift)).unwrap_or_default();
        (Complex::new(part(self.digits.re), part(self.digits.im)), self.scale * STEP - i64::from(shift))
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.digits == Complex64::ZERO
    }

    /// The binary logarithm of the size.
    pub fn log2(self) -> f64 {
        self.digits.norm_sqr().log2() / 2.0 + self.scale as f64 * STEP as f64
    }

    /// The size, to within a factor of √2.
    #[inline]
    pub fn size(self) -> Wide {
        Wide { digits: self.digits.l1_norm().into(), ..self }
    }

    /// Whether the size is at most `ratio` times that of `other`, roughly, for a ratio between `DOWN` and `UP`.
    #[inline]
    pub fn is_within(self, ratio: f64, other: Wide) -> bool {
        (self.size() - Wide::new((ratio * other.digits.l1_norm()).into(), other.scale)).digits.re <= 0.0
    }

    /// The reciprocal; zero for zero.
    #[inline]
    pub fn inverse(self) -> Wide {
        Wide::new(self.digits.conj() * self.digits.norm_sqr().recip(), -self.scale)
    }
}

impl Add for Wide {
    type Output = Wide;

    #[inline]
    fn add(self, other: Wide) -> Wide {
        if self.scale == other.scale {
            return Wide::new(self.digits + other.digits, self.scale);
        }
        let (high, low) = if self.scale > other.scale { (self, other) } else { (other, self) };
        match high.scale - low.scale {
            1 => Wide::new(high.digits + low.digits * DOWN, high.scale),
            2 => Wide::new(high.digits + low.digits * (DOWN * DOWN), high.scale),
            _ => high,
        }
    }
}

impl Neg for Wide {
    type Output = Wide;

    #[inline]
    fn neg(self) -> Wide {
        Wide { digits: -self.digits, ..self }
    }
}

impl Sub for Wide {
    type Output = Wide;

    #[inline]
    fn sub(self, other: Wide) -> Wide {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Wide;

    #[inline]
    fn mul(self, other: Wide) -> Wide {
        Wide::new(self.digits * other.digits, self.scale + other.scale)
    }
}
