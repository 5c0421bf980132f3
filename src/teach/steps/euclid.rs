//! Euclid's algorithm, plain and extended.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::{cell, factor};
use crate::math::{Budget, big};
use crate::teach::excerpt::Excerpt;
use crate::value::exhibit::{Column, Part, Table};
use crate::value::{Array, Outcome, Value, ops, text};

pub fn gcd(numbers: &[BigInt], rows: usize, budget: &Budget) -> Outcome<Vec<Part>> {
    let mut divisions = Excerpt::new(rows);
    let mut a = numbers.first().map(BigInt::abs).unwrap_or_default();
    for number in numbers.iter().skip(1) {
        let mut b = number.abs();
        if a < b {
            std::mem::swap(&mut a, &mut b);
        }
        while !b.is_zero() {
            budget.check()?;
            let (q, r) = big::div_rem(&a, &b, budget)?;
            divisions.push([a, b.clone(), q, r.clone()]);
            (a, b) = (b, r);
        }
    }
    if divisions.count() == 0 {
        return Ok(vec![Part::Text("There is nothing to divide: at most one number is not 0.".to_owned())]);
    }
    let mut parts =
        vec![Part::Text("Divide: a = q·b + r. Then gcd(a, b) = gcd(b, r), so go on with b and r.".to_owned())];
    if numbers.iter().any(BigInt::is_negative) {
        parts.push(Part::Text("Signs do not change the divisors, so they are dropped.".to_owned()));
    }
    if numbers.len() > 2 {
        parts.push(Part::Text("When r is 0, go on with b and the next number.".to_owned()));
    }
    let rows = divisions.rows(|division| division.iter().map(cell).collect());
    parts.push(Part::Table(Table { columns: ["a", "b", "q", "r"].map(Column::numbers).into(), rows }));
    parts.push(Part::Text(format!("The last divisor, {}, leaves no remainder.", cell(&a))));
    Ok(parts)
}

/// The table of the extended algorithm, and `[g, u, v]` with `g = u·a + v·b`.
pub fn extended(a: &BigInt, b: &BigInt, rows: usize, budget: &Budget) -> Outcome<(Vec<Part>, [BigInt; 3])> {
    let sign = |n: &BigInt| BigInt::from(if n.is_negative() { -1 } else { 1 });
    let (mut above, mut last) = ([a.abs(), sign(a), BigInt::ZERO], [b.abs(), BigInt::ZERO, sign(b)]);
    let mut lines = Excerpt::new(rows);
    lines.push((None, above.clone()));
    lines.push((None, last.clone()));
    while !last[0].is_zero() {
        budget.check()?;
        let q = big::div_rem(&above[0], &last[0], budget)?.0;
        for (entry, below) in above.iter_mut().zip(&last) {
            *entry -= big::multiply(&q, below, budget)?;
        }
        std::mem::swap(&mut above, &mut last);
        lines.push((Some(q), last.clone()));
    }
    let rows = lines.rows(|(q, line)| {
        [q.as_ref().map(cell).unwrap_or_default()].into_iter().chain(line.iter().map(cell)).collect()
    });
    let ([g, u, v], a, b) = (&above, factor(a), factor(b));
    let parts = vec![
        Part::Text(format!("Every row has r = u·{a} + v·{b}.")),
        Part::Text("Divide the last two r to get q. The next row is the upper less q times the lower.".to_owned()),
        Part::Table(Table { columns: ["q", "r", "u", "v"].map(Column::numbers).into(), rows }),
        Part::Text(format!("The row before r = 0 has the gcd: {} = {}·{a} + {}·{b}.", cell(g), factor(u), factor(v))),
    ];
    Ok((parts, above))
}

/// `value` is what `egcd` gives.
pub fn egcd(a: &BigInt, b: &BigInt, value: &Value, rows: usize, budget: &Budget) -> Outcome<Vec<Part>> {
    let (mut parts, found) = extended(a, b, rows, budget)?;
    if !ops::same(&Array::row(found.map(Value::from)).into(), value, budget)? {
        parts.push(Part::Text(format!("The row {} has it too, with u as near to 0 as can be.", text::brief(value))));
    }
    Ok(parts)
}
