//! The exact numbers beyond the integers.

/// A fraction in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction(num_rational::BigRational);

/// A sum of rational multiples of square roots of integers, negative ones included.
#[derive(Clone, Debug)]
pub struct Surd;
