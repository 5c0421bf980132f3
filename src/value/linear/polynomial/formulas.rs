//! Roots by formula, which serves where the coefficients have symbols in them.

use super::{Root, Wanted, factors, roots, square_free_parts, value_at};
use crate::math::Budget;
use crate::math::tower::Fraction;
use crate::syntax::ast::Name;
use crate::value::linear::Kind;
use crate::value::{Fault, Outcome, Value, ops, symbolic};

/// The roots of a polynomial of degree at most 2.
pub fn by_formula(coefficients: &[Value], budget: &Budget) -> Outcome<Vec<Value>> {
    match coefficients {
        [b, a] => Ok(vec![ops::negate(&ops::divide(b, a, budget)?, budget)?]),
        [c, b, a] => {
            let four_ac = ops::multiply(&Value::Int(4), &ops::multiply(a, c, budget)?, budget)?;
            let discriminant = ops::subtract(&ops::multiply(b, b, budget)?, &four_ac, budget)?;
            let root = symbolic::square_root_up_to_sign(&discriminant, budget)?;
            let denominator = ops::multiply(&Value::Int(-2), a, budget)?;
            [ops::add, ops::subtract]
                .iter()
                .map(|sign| ops::divide(&sign(b, &root, budget)?, &denominator, budget))
                .collect()
        }
        _ => Ok(Vec::new()),
    }
}

/// The roots of a monic polynomial with symbols in its coefficients, if its factors are simple enough.
pub fn of_symbols(whole: &[Value], wanted: Wanted, budget: &Budget) -> Outcome<Vec<Root>> {
    let mut found = Vec::new();
    for (piece, multiplicity) in pieces(whole, budget)? {
        let values = match &piece[..] {
            _ if Kind::of(piece.iter().cloned())? < Kind::Float => {
                found.extend(roots(&piece, wanted, budget)?.into_iter().map(|root| Root { multiplicity, ..root }));
                continue;
            }
            _ if piece.len() <= 3 => by_formula(&piece, budget)?,
            [constant, middle @ .., lead] if middle.iter().all(Value::is_zero) => {
                let radicand = ops::negate(&ops::divide(constant, lead, budget)?, budget)?;
                let principal = ops::power(&radicand, &Fraction::ratio(1, middle.len() as i64 + 1).into(), budget)?;
                for unit in roots(&[&[Value::Int(-1)], middle, &[Value::Int(1)]].concat(), wanted, budget)? {
                    let value = ops::multiply(&unit.value, &principal, budget)?;
                    found.push(Root { exact: unit.exact && !super::has_floats(&value), value, multiplicity });
                }
                continue;
            }
            [c, linear, b, cubic, a] if linear.is_zero() && cubic.is_zero() => {
                let mut values = Vec::new();
                for square in by_formula(&[c.clone(), b.clone(), a.clone()], budget)? {
                    let root = symbolic::square_root_up_to_sign(&square, budget)?;
                    values.extend([ops::negate(&root, budget)?, root]);
                }
                values
            }
            _ => {
                let degree = piece.len() - 1;
                return Err(Fault::new(format!(
                    "cannot write the roots of a polynomial of degree {degree} that has symbols in its coefficients"
                ))
                .with_help("give the other symbols values, and its roots can be found as decimals"));
            }
        };
        found.extend(values.into_iter().map(|value| Root { exact: !super::has_floats(&value), value, multiplicity }));
    }
    Ok(found)
}

/// Factors without repeated roots, irreducible where that can be arranged.
fn pieces(whole: &[Value], budget: &Budget) -> Outcome<Vec<(Vec<Value>, usize)>> {
    if whole.len() <= 2 {
        return Ok(vec![(whole.to_vec(), 1)]);
    }
    let unknown = Name::from("%root");
    let (numerator, _) = symbolic::fraction_parts(&value_at(whole, &symbolic::symbol(&unknown), budget)?, budget)?;
    let Some(factors) = factors(&numerator, budget)? else { return square_free_parts(whole, budget) };
    let mut pieces = Vec::new();
    for (factor, power) in factors {
        let coefficients = symbolic::coefficients(&factor, &unknown, budget)?;
        pieces.extend(coefficients.filter(|piece| piece.len() > 1).map(|piece| (piece, power)));
    }
    Ok(pieces)
}
