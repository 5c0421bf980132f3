//! What a run of cases adds to a binder's value.

use std::cmp::Ordering;

use crate::math::Budget;
use crate::search::nest::Nest;
use crate::search::trees::caught;
use crate::syntax::ast::BinderKind;
use crate::value::{Array, Outcome, Value, ops};

pub struct Harvest {
    kind: BinderKind,
    pub total: Value,
    pub rows: Array,
    /// Whether its parts cannot be put together out of order, as floats cannot.
    is_spoiled: bool,
}

impl Harvest {
    pub fn new(nest: &Nest) -> Harvest {
        let kind = nest.binder.kind;
        let rows = Array::empty(if kind == BinderKind::Table { 0 } else { nest.depth() });
        Harvest { kind, total: Value::from(kind == BinderKind::Product), rows, is_spoiled: false }
    }

    /// Whether later cases no longer matter.
    pub fn is_settled(&self) -> bool {
        self.is_spoiled || self.kind == BinderKind::First && !self.rows.is_empty()
    }

    pub fn add_solution(&mut self, values: &[Value], budget: &Budget) -> Outcome<()> {
        match self.kind {
            BinderKind::Count => self.add(&Value::Int(1), budget),
            _ => self.add(&Array::row(values.iter().cloned()).checked()?.into(), budget),
        }
    }

    /// Adds the binder's value on the cases that come next.
    pub fn add(&mut self, part: &Value, budget: &Budget) -> Outcome<()> {
        let is_exact = |part: &Value| part.is_exact() && part.is_number();
        match self.kind {
            BinderKind::Count => self.total = ops::add(&self.total, part, budget)?,
            BinderKind::Search | BinderKind::First => self.rows.push_rows(part, budget)?,
            BinderKind::Table => self.is_spoiled |= caught(self.rows.push_rows(part, budget))?.is_none(),
            kind => {
                let total = match (kind, part.as_array()) {
                    (BinderKind::Product, _) if is_exact(part) => caught(ops::multiply(&self.total, part, budget))?,
                    (BinderKind::Sum, entries)
                        if is_exact(part) || entries.is_some_and(|it| it.iter().all(|x| is_exact(&x))) =>
                    {
                        caught(ops::add(&self.total, part, budget))?
                    }
                    _ => None,
                };
                self.is_spoiled |= total.is_none();
                self.total = total.unwrap_or(Value::Int(0));
            }
        }
        Ok(())
    }

    pub fn absorb(&mut self, later: Harvest, budget: &Budget) -> Outcome<()> {
        match later.into_value() {
            Some(part) => self.add(&part, budget)?,
            None => self.is_spoiled = true,
        }
        Ok(())
    }

    /// Puts rows of ascending unknowns that were found in parts into the order of the loops.
    pub fn sort(&mut self, budget: &Budget) -> Outcome<()> {
        let (rows, cols) = (&self.rows, self.rows.cols());
        let order = |a: usize, b: usize, col| ops::order(&rows.at(a, col), &rows.at(b, col), budget);
        let mut places: Vec<usize> = (0..rows.rows()).collect();
        places.sort_by(|&a, &b| {
            (0..cols).filter_map(|col| order(a, b, col).ok()).find(|it| it.is_ne()).unwrap_or(Ordering::Equal)
        });
        places.truncate(if self.kind == BinderKind::First { 1 } else { usize::MAX });
        self.rows = Array::try_from_fn(places.len(), cols, budget, |row, col| Ok(rows.at(places[row], col)))?;
        Ok(())
    }

    /// `None` if only the plain loops can give it.
    pub fn into_value(self) -> Option<Value> {
        match self.kind {
            _ if self.is_spoiled => None,
            BinderKind::Search | BinderKind::First | BinderKind::Table => Some(self.rows.into()),
            _ => Some(self.total),
        }
    }
}
