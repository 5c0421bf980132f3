//! Pell's equation by the continued fraction of `√D`.

use num_bigint::BigInt;
use num_traits::One;

use super::cell;
use crate::math::{Budget, big};
use crate::teach::excerpt::Excerpt;
use crate::value::Outcome;
use crate::value::exhibit::{Column, Part, Table};

/// `d` is positive and no square.
pub fn working(d: &BigInt, rows: usize, budget: &Budget) -> Outcome<Vec<Part>> {
    let (root, mut lines) = (big::root(d, 2, budget)?, Excerpt::new(rows));
    let (mut p, mut q, mut period) = (BigInt::ZERO, BigInt::one(), None);
    let (mut before, mut last) = ([BigInt::ZERO, BigInt::one()], [BigInt::one(), BigInt::ZERO]);
    loop {
        budget.check()?;
        let (k, a) = (lines.count(), (&root + &p) / &q);
        for (entry, next) in before.iter_mut().zip(&last) {
            *entry += big::multiply(&a, next, budget)?;
        }
        std::mem::swap(&mut before, &mut last);
        let next_p = &a * &q - &p;
        let next_q = (d - &next_p * &next_p) / &q;
        // The norm of a convergent is the next Q, with alternating sign.
        let norm = if k % 2 == 0 { -&next_q } else { next_q.clone() };
        let is_solved = norm.is_one();
        period = period.or(next_q.is_one().then_some(k + 1));
        lines.push([k.into(), p, q, a, last[0].clone(), last[1].clone(), norm]);
        if is_solved {
            break;
        }
        (p, q) = (next_p, next_q);
    }
    let (d, period) = (cell(d), period.unwrap_or_default());
    let columns = ["k", "P", "Q", "a", "x", "y", &format!("x² - {d}y²")].map(Column::numbers).into();
    let ending = match period % 2 {
        0 => "which is even, so one period reaches 1",
        _ => "which is odd, so one period reaches -1, and two reach 1",
    };
    Ok(vec![
        Part::Text(format!("Expand √{d} as a continued fraction: a = ⌊(P + √{d})/Q⌋.")),
        Part::Text(format!("The next P is a·Q - P, and with that the next Q is ({d} - P²)/Q.")),
        Part::Text("In the convergents x/y, each x or y is a times the last plus the one before.".to_owned()),
        Part::Table(Table { columns, rows: lines.rows(|line| line.iter().map(cell).collect()) }),
        Part::Text(format!("The period is {period}, {ending}.")),
    ])
}
