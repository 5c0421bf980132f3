//! The roots of a polynomial: exact where they are simple enough, and otherwise to a proved precision.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::{divide, formulas, monic, product, square_free_parts, value_at};
use crate::math::algebra::{Gaussian, Polynomial, complex_roots};
use crate::math::tower::{Fraction, Surd};
use crate::math::{self, Budget};
use crate::value::linear::{Kind, without_denominators};
use crate::value::text::Literal;
use crate::value::{Fault, Outcome, Value, ops, symbolic};

/// A norm doubles in degree with each independent root among the coefficients.
const MOST_CONJUGATIONS: usize = 5;

#[derive(Clone, Debug)]
pub struct Root {
    /// The root itself if `exact`, and otherwise a complex fraction that is close to it.
    pub value: Value,
    pub exact: bool,
    pub multiplicity: usize,
}

#[derive(Clone, Copy)]
pub struct Wanted {
    /// Whether roots of quadratic factors are to be exact, as rational ones always are.
    pub surds: bool,
    /// The precision of the others.
    pub bits: u64,
}

impl Wanted {
    /// Enough more than a float holds that equal parts round alike.
    pub const FLOAT_BITS: u64 = 80;
}

/// The distinct roots, in no order, of a polynomial with exact coefficients that is not zero.
pub fn roots(coefficients: &[Value], wanted: Wanted, budget: &Budget) -> Outcome<Vec<Root>> {
    let zeros = coefficients.iter().take_while(|coefficient| coefficient.is_zero()).count();
    let whole = monic(&coefficients[zeros..], budget)?;
    let mut found = match Kind::of(whole.iter().cloned())? {
        Kind::Rational => of_rationals(&whole, wanted, budget)?,
        Kind::Surd => of_surds(&whole, wanted, budget)?,
        Kind::Float | Kind::Symbolic => formulas::of_symbols(&whole, wanted, budget)?,
    };
    found.extend((zeros > 0).then_some(Root { value: Value::Int(0), exact: true, multiplicity: zeros }));
    Ok(found)
}

fn of_rationals(whole: &[Value], wanted: Wanted, budget: &Budget) -> Outcome<Vec<Root>> {
    let mut found = Vec::new();
    for (factor, multiplicity) in pieces(&Polynomial::new(without_denominators(whole, budget)?.0), wanted, budget)? {
        let exact = exact_roots(&factor, wanted, budget)?;
        let source = |_| Ok(factor.coefficients().iter().cloned().map(Gaussian::from).collect());
        let is_exact = !exact.is_empty();
        let values = if is_exact { exact } else { approximate_roots(&source, wanted, budget)? };
        found.extend(values.into_iter().map(|value| Root { value, exact: is_exact, multiplicity }));
    }
    Ok(found)
}

/// Factors without repeated roots, split far enough to show the roots that are wanted exactly.
fn pieces(whole: &Polynomial, wanted: Wanted, budget: &Budget) -> Outcome<Vec<(Polynomial, usize)>> {
    if wanted.surds {
        return Ok(whole.factor(budget)?);
    }
    let mut pieces = Vec::new();
    for (part, power) in whole.square_free_parts(budget)? {
        let (linear, rest) = part.split_linear_factors(budget)?;
        pieces.extend(linear.into_iter().chain([rest]).filter(|piece| piece.degree() > 0).map(|piece| (piece, power)));
    }
    Ok(pieces)
}

/// All the roots of a piece, or none if they are not wanted exactly.
fn exact_roots(piece: &Polynomial, wanted: Wanted, budget: &Budget) -> Outcome<Vec<Value>> {
    if piece.degree() > 1 + usize::from(wanted.surds) {
        return Ok(Vec::new());
    }
    formulas::by_formula(&piece.coefficients().iter().cloned().map(Value::from).collect::<Vec<_>>(), budget)
}

fn approximate_roots(
    source: &dyn Fn(u64) -> math::Result<Vec<Gaussian>>,
    wanted: Wanted,
    budget: &Budget,
) -> Outcome<Vec<Value>> {
    let join =
        |[re, im]: [Fraction; 2]| Ok(Surd::imaginary_unit().scaled(&im, budget)?.add(&re.into(), budget)?.into());
    complex_roots(source, wanted.bits, budget)?.into_iter().map(join).collect()
}

/// Its simple roots are among those of its norm, which has rational coefficients.
fn of_surds(whole: &[Value], wanted: Wanted, budget: &Budget) -> Outcome<Vec<Root>> {
    let pieces = norm(whole, budget)?.map_or(Ok(Vec::new()), |norm| pieces(&norm, wanted, budget))?;
    let mut candidates = Vec::new();
    for (piece, _) in &pieces {
        candidates.extend(exact_roots(piece, wanted, budget)?);
    }
    let has_no_repeats = !pieces.is_empty() && pieces.iter().all(|(_, power)| *power == 1);
    let parts = if has_no_repeats { vec![(whole.to_vec(), 1)] } else { square_free_parts(whole, budget)? };
    let mut found = Vec::new();
    for (mut part, multiplicity) in parts {
        let mut values = Vec::new();
        for candidate in &candidates {
            if value_at(&part, candidate, budget)?.is_zero() {
                part = divide(&part, &[ops::negate(candidate, budget)?, Value::Int(1)], budget)?.0;
                values.push(candidate.clone());
            }
        }
        if part.len() <= 2 + usize::from(wanted.surds)
            && let last = formulas::by_formula(&part, budget)?
            && last.iter().all(Value::is_exact)
        {
            values.extend(last);
        } else {
            let others = approximate_roots(&|bits| scaled_to_bits(&part, bits, budget), wanted, budget)?;
            found.extend(others.into_iter().map(|value| Root { value, exact: false, multiplicity }));
        }
        found.extend(values.into_iter().map(|value| Root { value, exact: true, multiplicity }));
    }
    Ok(found)
}

/// The product of the conjugates of a polynomial with surd coefficients, unless there are too many.
fn norm(whole: &[Value], budget: &Budget) -> Outcome<Option<Polynomial>> {
    let mut norm = whole.to_vec();
    for _ in 0..MOST_CONJUGATIONS {
        let terms = norm.iter().filter_map(Value::as_surd).map(|surd| surd.reduced_terms(budget));
        let terms = terms.collect::<math::Result<Vec<_>>>()?;
        let radicands: Vec<BigInt> = terms.iter().flatten().map(|term| term.radicand.numer().into_owned()).collect();
        // The sign of i changes if it occurs; otherwise that of a root which divides each radicand or is coprime to it.
        let imaginary = radicands.iter().any(Signed::is_negative);
        let shared = |part: BigInt, radicand| Some(part.gcd(radicand)).filter(|gcd| !gcd.is_one()).unwrap_or(part);
        let part = radicands.iter().fold(BigInt::ZERO, shared);
        let mut conjugate = Vec::new();
        for terms in terms {
            let mut sum = Surd::default();
            for term in terms {
                let flips = if imaginary { term.is_imaginary() } else { term.radicand.numer().is_multiple_of(&part) };
                let coefficient = if flips { term.coefficient.negated() } else { term.coefficient };
                sum = sum.add(&Surd::root_of(&term.radicand, budget)?.scaled(&coefficient, budget)?, budget)?;
            }
            conjugate.push(sum.into());
        }
        norm = product(&norm, &conjugate, budget)?;
        if Kind::of(norm.iter().cloned())? == Kind::Rational {
            return Ok(Some(Polynomial::new(without_denominators(&norm, budget)?.0)));
        }
    }
    Ok(None)
}

/// Surds times a power of two, rounded to integers that have more than `bits` bits in each part that is not zero.
fn scaled_to_bits(coefficients: &[Value], bits: u64, budget: &Budget) -> math::Result<Vec<Gaussian>> {
    let surds = coefficients.iter().filter_map(Value::as_surd);
    let parts: Vec<Surd> = surds.flat_map(|surd| [surd.real_part(), surd.imaginary_part()]).collect();
    let mut shift = bits + 64;
    loop {
        budget.allow_bits(shift as f64)?;
        let scale = Fraction::from(BigInt::one() << shift);
        let round = |part: &Surd| Ok(part.scaled(&scale, budget)?.floor(budget)?.into_numer());
        let integers = parts.iter().map(round).collect::<math::Result<Vec<_>>>()?;
        if parts.iter().zip(&integers).all(|(part, n)| part.is_zero() || n.bits() > bits + 1) {
            return Ok(integers.chunks(2).map(|pair| Gaussian::new(pair[0].clone(), pair[1].clone())).collect());
        }
        shift *= 2;
    }
}

pub fn has_floats(value: &Value) -> bool {
    match value {
        Value::Symbolic(expression) => !expression.is_exact(),
        _ => matches!(value, Value::Float(_) | Value::Complex(_)),
    }
}

/// With each float made the exact decimal that it prints as, so that `x² - 0.2x + 0.01` has a double root.
pub fn as_decimals(value: &Value, budget: &Budget) -> Outcome {
    let decimal = |x: f64| Ok::<Value, Fault>(Literal::of_float(x, budget)?.value(budget)?.into());
    symbolic::map_coefficients(value, budget, &|number| match number {
        Value::Float(x) if x.is_finite() => decimal(*x),
        Value::Complex(z) => {
            ops::add(&decimal(z.re)?, &ops::multiply(&decimal(z.im)?, &ops::imaginary_unit(), budget)?, budget)
        }
        _ => Ok(number.clone()),
    })
}

/// With each number made a float.
pub fn rounded(value: &Value, budget: &Budget) -> Outcome {
    symbolic::map_coefficients(value, budget, &|number| match ops::to_complex(number, budget) {
        Ok(z) if number.is_zero() || z.re.abs().max(z.im.abs()).is_normal() => ops::from_complex(z),
        Err(fault) if !fault.is_catchable() => Err(fault),
        _ => Err(Fault::new("a root is outside the range of floats, which is from about 10^-308 to 10^308 in size")
            .with_help("scale the unknown by a power of 10")),
    })
}

/// By real part, then by imaginary part. Symbolic values come last, and tie. Beside a float, a number counts as one.
pub fn complex_order(a: &Value, b: &Value, budget: &Budget) -> Outcome<Ordering> {
    if !a.is_number() || !b.is_number() {
        return Ok(b.is_number().cmp(&a.is_number()));
    }
    let beside = |x: &Value, other| if has_floats(other) { rounded(x, budget).unwrap_or(x.clone()) } else { x.clone() };
    let (a, b) = (beside(a, b), beside(b, a));
    match ops::order(&ops::real_part(&a, budget)?, &ops::real_part(&b, budget)?, budget)? {
        Ordering::Equal => ops::order(&ops::imaginary_part(&a, budget)?, &ops::imaginary_part(&b, budget)?, budget),
        order => Ok(order),
    }
}

/// A stable sort by a comparison that may fail.
pub fn ascending<T>(items: Vec<T>, order: impl Fn(&T, &T) -> Outcome<Ordering>) -> Outcome<Vec<T>> {
    let mut sorted: Vec<T> = Vec::new();
    for item in items {
        let mut failure = None;
        let precedes =
            |other: &T| order(other, &item).map_err(|fault| failure = Some(fault)).is_ok_and(Ordering::is_le);
        let place = sorted.partition_point(precedes);
        failure.map_or(Ok(()), Err)?;
        sorted.insert(place, item);
    }
    Ok(sorted)
}
