//! Intervals of real numbers, rounded outwards. An operation that might fail inside them gives `None`.

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use crate::math::number_theory::Arithmetic;
use crate::search::steps::{Window, is_integer};
use crate::syntax::ast::CompareOp;
use crate::value::{Value, ops};

/// Below this, floats hold every integer and its neighbours.
const EXACT: f64 = (1u64 << 52) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    /// Whether the values are exact integers.
    pub is_whole: bool,
}

impl Interval {
    pub fn whole(low: f64, high: f64) -> Interval {
        Interval { low, high, is_whole: true }
    }

    /// Around ends that are each right to their last bit.
    fn around(low: f64, high: f64, is_whole: bool) -> Interval {
        if is_whole && -EXACT < low && high < EXACT && low == low as i64 as f64 && high == high as i64 as f64 {
            return Interval { low, high, is_whole };
        }
        let (low, high) = (low.next_down(), high.next_up());
        if is_whole { Interval::whole(low.ceil(), high.floor()) } else { Interval { low, high, is_whole } }
    }

    /// Around ends that came from a library's functions.
    fn loosely(low: f64, high: f64, is_whole: bool) -> Interval {
        let moved = |x: f64, by: f64| x * (1.0 + by * x.signum());
        Interval::around(moved(low, -1e-12), moved(high, 1e-12), is_whole)
    }

    pub fn of(value: &Value) -> Option<Interval> {
        match *value {
            Value::Int(n) => Some(Interval::around(n as f64, n as f64, true)),
            Value::Float(x) => Some(Interval::around(x, x, false)),
            Value::Big(ref n) => {
                let x = num_traits::ToPrimitive::to_f64(&**n)?;
                Some(Interval::around(x, x, true))
            }
            Value::Fraction(_) => ops::to_float(value).ok().map(|x| Interval::loosely(x, x, is_integer(value))),
            _ => None,
        }
    }

    pub fn of_all(values: impl Iterator<Item = Value>) -> Option<Interval> {
        values.map(|value| Interval::of(&value)).reduce(|a, b| Some(a?.join(b?)))?
    }

    pub fn of_truth(truth: Option<bool>) -> Interval {
        Interval::whole(f64::from(truth == Some(true)), f64::from(truth != Some(false)))
    }

    /// Whether every value is true, or every one false.
    pub fn truth(self) -> Option<bool> {
        if self.low > 0.0 || self.high < 0.0 { Some(true) } else { (self.magnitude() == 0.0).then_some(false) }
    }

    pub fn point(self) -> Option<i64> {
        (self.is_whole && self.low == self.high && self.magnitude() < EXACT).then_some(self.low as i64)
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    /// How many integers it holds.
    pub fn size(self) -> f64 {
        (self.high - self.low + 1.0).max(0.0)
    }

    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// The integers in it.
    pub fn window(self) -> Window {
        Window { low: whole_value(self.low.ceil()), high: whole_value(self.high.floor()) }
    }

    pub fn join(self, other: Interval) -> Interval {
        let is_whole = self.is_whole && other.is_whole;
        Interval { low: self.low.min(other.low), high: self.high.max(other.high), is_whole }
    }

    pub fn meet(self, other: Interval) -> Interval {
        Interval { low: self.low.max(other.low), high: self.high.min(other.high), ..self }
    }

    pub fn negated(self) -> Interval {
        Interval { low: -self.high, high: -self.low, ..self }
    }

    pub fn abs(self) -> Interval {
        Interval { low: self.low.max(-self.high).max(0.0), high: self.magnitude(), ..self }
    }

    pub fn plus(self, other: Interval) -> Interval {
        Interval::around(self.low + other.low, self.high + other.high, self.is_whole && other.is_whole)
    }

    /// The least and the greatest of a function that is monotone in each argument.
    fn corners(self, other: Interval, f: impl Fn(f64, f64) -> f64) -> (f64, f64) {
        let [a, b, c, d] =
            [f(self.low, other.low), f(self.low, other.high), f(self.high, other.low), f(self.high, other.high)];
        (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    }

    pub fn times(self, other: Interval) -> Interval {
        let (low, high) = self.corners(other, |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b });
        Interval::around(low, high, self.is_whole && other.is_whole)
    }

    pub fn over(self, other: Interval) -> Option<Interval> {
        let (low, high) = self.corners(other, |a, b| if b.is_infinite() { 0.0 } else { a / b });
        (other.truth() == Some(true)).then(|| Interval::around(low, high, false))
    }

    pub fn power(self, exponent: Interval) -> Option<Interval> {
        let is_whole = self.is_whole && exponent.is_whole && exponent.low >= 0.0;
        let (low, high) = match exponent.point() {
            Some(0) => (1.0, 1.0),
            Some(2) => return Some(self.abs().times(self.abs())),
            Some(n @ 1..) => if n % 2 == 0 { self.abs() } else { self }.corners(exponent, f64::powf),
            _ if self.low > 0.0 || self.low == 0.0 && exponent.low >= 0.0 => self.abs().corners(exponent, f64::powf),
            _ => return None,
        };
        Some(Interval::loosely(low, high, is_whole))
    }

    pub fn factorial(self) -> Option<Interval> {
        let at = |n: f64| (2..=n.min(171.0) as u32).map(f64::from).product();
        (self.is_whole && self.low >= 0.0).then(|| Interval::loosely(at(self.low), at(self.high), true))
    }

    pub fn compare(self, op: CompareOp, other: Interval) -> Option<bool> {
        let either = |yes: bool, no: bool| if yes { Some(true) } else { no.then_some(false) };
        match op {
            CompareOp::Less => either(self.high < other.low, self.low >= other.high),
            CompareOp::Greater => other.compare(CompareOp::Less, self),
            CompareOp::LessOrEqual => other.compare(CompareOp::Less, self).map(|truth| !truth),
            CompareOp::GreaterOrEqual => self.compare(CompareOp::Less, other).map(|truth| !truth),
            CompareOp::Equal => either(self.point().is_some() && self == other, self.meet(other).is_empty()),
            CompareOp::NotEqual => self.compare(CompareOp::Equal, other).map(|truth| !truth),
        }
    }

    /// A built-in of one argument.
    pub fn through(self, name: &str) -> Option<Interval> {
        let rounded = |f: fn(f64) -> f64| Interval::whole(f(self.low), f(self.high));
        let rising = |f: fn(f64) -> f64| Interval::loosely(f(self.low), f(self.high), false);
        Some(match name {
            "floor" => rounded(f64::floor),
            "ceil" => rounded(f64::ceil),
            "trunc" => rounded(f64::trunc),
            "round" => rounded(f64::round),
            "abs" => self.abs(),
            "sqrt" if self.low >= 0.0 => rising(f64::sqrt),
            "isqrt" if self.is_whole => self.through("sqrt")?.through("floor")?,
            "ln" if self.low > 0.0 => rising(f64::ln),
            "log" if self.low > 0.0 => rising(f64::log10),
            "exp" if self.high < 700.0 => rising(f64::exp),
            _ => return None,
        })
    }

    /// A built-in of two arguments.
    pub fn with(self, name: &str, other: Interval) -> Option<Interval> {
        let is_whole = self.is_whole && other.is_whole;
        let are_natural = is_whole && self.low >= 1.0 && other.low >= 1.0;
        Some(match name {
            "min" => Interval { low: self.low.min(other.low), high: self.high.min(other.high), is_whole },
            "max" => Interval { low: self.low.max(other.low), high: self.high.max(other.high), is_whole },
            "log" if other.low > 1.0 => self.through("ln")?.over(other.through("ln")?)?,
            "gcd" if are_natural => Interval::whole(1.0, self.high.min(other.high)),
            "lcm" if are_natural => Interval::whole(self.low.max(other.low), self.times(other).high),
            "mod" if is_whole && other.truth()? => {
                let most = Interval::around(0.0, other.magnitude() - 1.0, true).high;
                Interval::whole(self.low.clamp(-most, 0.0), self.high.clamp(0.0, most))
            }
            _ => return None,
        })
    }

    /// What is known of an arithmetic function without factoring.
    pub fn sieved(self, function: Arithmetic) -> Option<Interval> {
        let Interval { low, high, is_whole: true } = self else { return None };
        let (low, high) = match function {
            Arithmetic::IsPrime => (0.0, 1.0),
            // Rosser and Schoenfeld (1962).
            Arithmetic::PrimePi => {
                (if low < 17.0 { 0.0 } else { low / low.ln() }, 1.26 * high.max(3.0) / high.clamp(3.0, f64::MAX).ln())
            }
            _ if low < 1.0 => return None,
            Arithmetic::Eta | Arithmetic::Carmichael => (1.0, high),
            // The ratio of σ₀(n) to the cube root of n is greatest at 2520.
            Arithmetic::Sigma0 => (1.0, 3.53 * high.cbrt()),
            Arithmetic::Sigma1 => (low, high * (1.0 + high.ln())),
            Arithmetic::Sigma2 => (low * low, 1.65 * high * high),
            Arithmetic::Aliquot => (0.0, high * high.ln()),
            Arithmetic::Phi => ((low / 2.0).sqrt(), high),
            Arithmetic::Moebius => (-1.0, 1.0),
        };
        Some(Interval::loosely(low, high, true))
    }
}

/// A whole float as an integer; `None` for an infinity.
pub fn whole_value(x: f64) -> Option<Value> {
    if x.abs() < EXACT { Some(Value::Int(x as i64)) } else { BigInt::from_f64(x).map(Value::from) }
}
