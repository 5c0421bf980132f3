//! Rational numbers modulo one large prime, so that powers and factorials can be told apart without being built.

use std::sync::{Mutex, PoisonError};

use num_integer::Integer;
use num_traits::ToPrimitive;

use super::terms::{Atom, Terms};
use crate::math::big::inverse_u64;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, UnaryOp};
use crate::value::Value;

const GAP: u64 = 2373;
/// A safe prime, so the powers of a small number do not repeat.
pub const PRIME: u64 = (1 << 61) - GAP;
const LARGEST_FACTORIAL: usize = 1 << 23;

#[derive(Clone, Copy)]
pub struct Residue {
    pub value: u64,
    /// A bound on the number itself, which is infinite unless that is an integer.
    pub size: f64,
}

pub fn multiply(a: u64, b: u64) -> u64 {
    let fold = |n: u128| (n >> 61) * u128::from(GAP) + (n & ((1 << 61) - 1));
    let n = fold(fold(u128::from(a) * u128::from(b))) as u64;
    if n >= PRIME { n - PRIME } else { n }
}

impl Residue {
    const ZERO: Residue = Residue { value: 0, size: 0.0 };
    const ONE: Residue = Residue { value: 1, size: 1.0 };

    /// `None` unless the value is rational, with a denominator that the prime does not divide.
    pub fn of(value: &Value) -> Option<Residue> {
        let reduced = |n: &num_bigint::BigInt| n.mod_floor(&PRIME.into()).to_u64();
        let (value, size) = match value {
            Value::Int(n) => (n.rem_euclid(PRIME as i64) as u64, n.unsigned_abs() as f64),
            Value::Big(n) => (reduced(n)?, f64::INFINITY),
            Value::Fraction(x) => {
                let (above, below) = match x.small_parts() {
                    Some((above, below)) => (above.rem_euclid(PRIME as i64) as u64, below as u64 % PRIME),
                    None => (reduced(&x.numer())?, reduced(&x.denom())?),
                };
                (multiply(above, inverse_u64(below, PRIME)?), f64::INFINITY)
            }
            _ => return None,
        };
        Some(Residue { value, size })
    }

    fn plus(self, other: Residue) -> Residue {
        let sum = self.value + other.value;
        Residue { value: if sum >= PRIME { sum - PRIME } else { sum }, size: self.size + other.size }
    }

    fn times(self, other: Residue) -> Residue {
        Residue { value: multiply(self.value, other.value), size: product_size(self.size, other.size) }
    }

    fn power(mut self, exponent: i64) -> Option<Residue> {
        if exponent < 0 {
            self = Residue { value: inverse_u64(self.value, PRIME)?, size: f64::INFINITY };
        }
        let (mut power, mut exponent) = (Residue::ONE, exponent.unsigned_abs());
        while exponent > 0 {
            power = if exponent % 2 == 1 { power.times(self) } else { power };
            (self, exponent) = (self.times(self), exponent / 2);
        }
        Some(power)
    }
}

pub fn product_size(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Whole,
    Power,
    Factorial,
}

/// Polynomials in some atoms, evaluated from the operands of those atoms.
pub struct Residues {
    kinds: Vec<Kind>,
    polynomials: Vec<Vec<(Residue, Vec<usize>)>>,
    factorials: Mutex<Vec<u64>>,
}

impl Residues {
    /// Also gives the operands, whose values [`Residues::evaluate`] takes.
    pub fn new<'a>(atoms: impl Iterator<Item = &'a Atom>, polynomials: &[Terms]) -> (Residues, Vec<Expr>) {
        let (mut kinds, mut operands) = (Vec::new(), Vec::new());
        for atom in atoms {
            let (kind, parts) = match &atom.expr.kind {
                ExprKind::Binary(BinaryOp::Power, base, exponent) => (Kind::Power, vec![&**base, exponent]),
                ExprKind::Unary(UnaryOp::Factorial, n) => (Kind::Factorial, vec![&**n]),
                _ => (Kind::Whole, vec![&atom.expr]),
            };
            kinds.push(kind);
            operands.extend(parts.into_iter().cloned());
        }
        let term = |(monomial, n): (&Vec<usize>, &num_bigint::BigInt)| {
            (Residue::of(&n.clone().into()).expect("an integer has a residue"), monomial.clone())
        };
        let polynomials = polynomials.iter().map(|terms| terms.0.iter().map(term).collect()).collect();
        (Residues { kinds, polynomials, factorials: Mutex::new(vec![1]) }, operands)
    }

    pub fn spares_building(&self) -> bool {
        self.kinds.iter().any(|&kind| kind != Kind::Whole)
    }

    /// `None` if an atom may not be rational.
    pub fn evaluate<const N: usize>(&self, operands: &[Value]) -> Option<[Residue; N]> {
        const FEW: usize = 8;
        let (mut few, mut many) = ([Residue::ZERO; FEW], Vec::new());
        many.resize(if self.kinds.len() > FEW { self.kinds.len() } else { 0 }, Residue::ZERO);
        let atoms = if many.is_empty() { &mut few[..] } else { &mut many };
        let mut operands = operands.iter();
        for (atom, kind) in atoms.iter_mut().zip(&self.kinds) {
            *atom = match (kind, operands.next()?) {
                (Kind::Whole, value) => Residue::of(value)?,
                (Kind::Factorial, &Value::Int(n)) => self.factorial(usize::try_from(n).ok()?)?,
                (Kind::Power, base) if let Value::Int(exponent) = operands.next()? => {
                    Residue::of(base)?.power(*exponent)?
                }
                _ => return None,
            };
        }
        let term = |(coefficient, monomial): &(Residue, Vec<usize>)| {
            monomial.iter().fold(*coefficient, |product, &at| product.times(atoms[at]))
        };
        Some(std::array::from_fn(|at| self.polynomials[at].iter().map(term).fold(Residue::ZERO, Residue::plus)))
    }

    fn factorial(&self, n: usize) -> Option<Residue> {
        let mut known = self.factorials.lock().unwrap_or_else(PoisonError::into_inner);
        while known.len() <= n && n <= LARGEST_FACTORIAL {
            let next = multiply(known[known.len() - 1], known.len() as u64);
            known.push(next);
        }
        known.get(n).map(|&value| Residue { value, size: if n < 20 { value as f64 } else { f64::INFINITY } })
    }
}
