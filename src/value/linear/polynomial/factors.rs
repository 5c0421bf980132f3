//! The irreducible factors of a symbolic polynomial with rational coefficients.
//!
//! Several symbols become powers of one, by Kronecker's substitution. They are shifted first, because the image of a
//! sparse polynomial tends to have many factors that mean nothing.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::math::Budget;
use crate::math::algebra::Polynomial;
use crate::syntax::ast::Name;
use crate::value::linear::without_denominators;
use crate::value::{Outcome, Value, ops, symbolic};

/// The highest degree that Kronecker's substitution may give.
const MOST_DEGREE: u64 = 600;
/// The most factors of the image among which subsets are tried.
const MOST_PIECES: usize = 14;

pub type Factors = Vec<(Value, usize)>;

/// The primitive irreducible factors, constants apart. `None` if it is no such polynomial, or too large to factor.
pub fn factors(value: &Value, budget: &Budget) -> Outcome<Option<Factors>> {
    super::check_degree(value)?;
    let names = symbolic::symbols(value);
    let Some(terms) = symbolic::terms(value, &names, budget)? else { return Ok(None) };
    if terms.iter().any(|(_, coefficient)| coefficient.as_fraction().is_none()) {
        return Ok(None);
    }
    let (mut found, mut rest, mut digits) = (Factors::new(), value.clone(), Vec::new());
    for (at, name) in names.into_iter().enumerate() {
        let exponents = || terms.iter().map(|(exponents, _)| exponents[at]);
        let (least, most) = (exponents().min().unwrap_or(0), exponents().max().unwrap_or(0));
        if least > 0 {
            rest =
                ops::divide(&rest, &ops::power(&symbolic::symbol(&name), &i64::from(least).into(), budget)?, budget)?;
            found.push((symbolic::symbol(&name), least as usize));
        }
        digits.extend((most > least).then(|| (name, u64::from(most - least) + 1)));
    }
    let (names, radices) = digits.into_iter().unzip();
    let code = Code { names, radices, budget };
    if code.names.len() > 1 {
        return Ok(code.factor_shifted(&rest)?.map(|more| [found, more].concat()));
    }
    for (factor, power) in code.encode(&rest)?.factor(budget)? {
        found.push((code.decode(&factor)?, power));
    }
    Ok(Some(found))
}

/// The exponents of the names as the digits of one exponent, in a mixed radix.
struct Code<'a> {
    names: Vec<Name>,
    radices: Vec<u64>,
    budget: &'a Budget,
}

impl Code<'_> {
    fn span(&self) -> u64 {
        self.radices.iter().fold(1, |span, &radix| span.saturating_mul(radix))
    }

    fn encode(&self, value: &Value) -> Outcome<Polynomial> {
        let mut dense = vec![Value::Int(0); self.budget.allow_entries(self.span().into(), 128)?];
        for (exponents, coefficient) in symbolic::terms(value, &self.names, self.budget)?.unwrap_or_default() {
            let digits = exponents.iter().zip(&self.radices);
            dense[digits.fold(0, |power, (&digit, radix)| power * radix + u64::from(digit)) as usize] = coefficient;
        }
        Ok(Polynomial::new(without_denominators(&dense, self.budget)?.0))
    }

    fn decode(&self, image: &Polynomial) -> Outcome {
        let term = |(mut power, coefficient): (u64, &BigInt)| {
            self.names.iter().zip(&self.radices).try_rfold(Value::from(coefficient.clone()), |term, (name, radix)| {
                let factor = ops::power(&symbolic::symbol(name), &(power % radix).into(), self.budget)?;
                power /= radix;
                ops::multiply(&term, &factor, self.budget)
            })
        };
        let mut terms = (0..).zip(image.coefficients()).filter(|(_, coefficient)| !coefficient.is_zero()).map(term);
        terms.try_fold(Value::Int(0), |sum, term| ops::add(&sum, &term?, self.budget))
    }

    fn shifted(&self, value: &Value, sign: i64) -> Outcome {
        let shift = |(name, k): (&Name, i64)| {
            Ok((name.clone(), ops::add(&symbolic::symbol(name), &(sign * (k * k + 1)).into(), self.budget)?))
        };
        symbolic::substitute(value, &self.names.iter().zip(1..).map(shift).collect::<Outcome<Vec<_>>>()?, self.budget)
    }

    fn factor_shifted(&self, value: &Value) -> Outcome<Option<Factors>> {
        if self.span() > MOST_DEGREE {
            return Ok(None);
        }
        let (budget, mut rest) = (self.budget, value.clone());
        let mut pieces = Vec::new();
        for (piece, power) in self.encode(&self.shifted(value, 1)?)?.factor(budget)? {
            pieces.extend(std::iter::repeat_n(piece, power));
        }
        let (mut found, mut size) = (Factors::new(), 1);
        'search: while size <= pieces.len() {
            let subsets: Vec<Vec<usize>> = match pieces.len() {
                count if size == 1 => (0..count).map(|at| vec![at]).collect(),
                count @ ..=MOST_PIECES => {
                    let masks = (0..1usize << count).filter(|mask| mask.count_ones() as usize == size);
                    masks.map(|mask| (0..count).filter(|at| mask >> at & 1 == 1).collect()).collect()
                }
                _ => return Ok(None),
            };
            for subset in subsets {
                let image = subset.iter().try_fold(Polynomial::one(), |all, &at| all.times(&pieces[at], budget))?;
                let factor = self.shifted(&self.decode(&image)?, -1)?;
                let quotient = ops::divide(&rest, &factor, budget)?;
                if symbolic::terms(&quotient, &self.names, budget)?.is_some() {
                    self.record(&factor, &mut found)?;
                    subset.iter().rev().for_each(|&at| drop(pieces.remove(at)));
                    rest = quotient;
                    continue 'search;
                }
            }
            size += 1;
        }
        Ok(Some(found))
    }

    fn record(&self, factor: &Value, found: &mut Factors) -> Outcome<()> {
        let with_positive_lead = symbolic::gcd("`factor`", factor, factor, self.budget)?;
        for (known, power) in found.iter_mut() {
            if ops::same(known, &with_positive_lead, self.budget)? {
                *power += 1;
                return Ok(());
            }
        }
        found.push((with_positive_lead, 1));
        Ok(())
    }
}
