//! Reading and writing the entries of arrays, counted from `ORIGIN`.

use std::sync::Arc;

use crate::compile::{Function, Subject};
use crate::math::Budget;
use crate::value::{Array, Fault, Outcome, Value, text};

/// An instruction that indexes, which gives `ORIGIN` and the array's name.
pub struct Place<'a> {
    pub function: &'a Function,
    pub pc: usize,
}

impl Place<'_> {
    fn subject(&self) -> Option<&Subject> {
        self.function.subjects.get(&self.pc)
    }

    fn name(&self) -> String {
        self.subject().map_or_else(|| "this array".to_owned(), |subject| format!("`{}`", subject.name))
    }

    /// How far `index` is from `ORIGIN`.
    fn offset(&self, index: &Value) -> Outcome<i128> {
        let index = match (index.as_i64(), index) {
            (Some(index), _) => index.into(),
            (_, Value::Big(n)) => i128::from(u64::MAX) * if n.sign() == num_bigint::Sign::Minus { -2 } else { 2 },
            _ => {
                return Err(Fault::new(format!(
                    "an index must be an integer, but {} is {}",
                    text::brief(index),
                    index.kind()
                )));
            }
        };
        Ok(index - i128::from(self.function.origin))
    }

    /// The position of `index` among `length` rows, columns or entries.
    fn position(&self, index: &Value, length: usize, [one, many]: [&str; 2]) -> Outcome<usize> {
        let (offset, origin) = (self.offset(index)?, i128::from(self.function.origin));
        if (0..length as i128).contains(&offset) {
            return Ok(offset as usize);
        }
        let (index, name) = (text::brief(index), self.name());
        if length == 0 {
            return Err(Fault::new(format!("{one} {index} is outside {name}, which is empty")));
        }
        let last = origin + length as i128 - 1;
        let fault = Fault::new(format!("{one} {index} is outside {name}, whose {many} run from {origin} to {last}"));
        Err(match offset {
            -1 => fault.with_help(self.origin_help()),
            _ if offset == length as i128 && origin == 0 => {
                fault.with_help("ORIGIN is 0 here; to count from 1, as the book does, put `ORIGIN := 1` at the top")
            }
            _ => fault,
        })
    }

    fn origin_help(&self) -> String {
        let origin = self.function.origin;
        let kept =
            if self.function.source.is_some() { " (a function keeps the ORIGIN that stood above it)" } else { "" };
        format!("indices start at ORIGIN, which is {origin} here{kept}")
    }

    pub fn position_to_write(&self, index: &Value) -> Outcome<usize> {
        match self.offset(index)? {
            ..0 => Err(Fault::new(format!("index {} is before the start of {}", text::brief(index), self.name()))
                .with_help(self.origin_help())),
            offset => Ok(usize::try_from(offset).unwrap_or(usize::MAX)),
        }
    }

    fn array<'v>(&self, value: &'v Value) -> Outcome<&'v Array> {
        value.as_array().ok_or_else(|| {
            let name = self.subject().map_or_else(|| text::brief(value), |_| self.name());
            let fault = Fault::new(format!("only an array has entries, and {name} is {}", value.kind()));
            match self.subject() {
                Some(Subject { name, is_also_function })
                    if *is_also_function || matches!(value, Value::Function(_)) =>
                {
                    fault.with_help(format!("a call takes round brackets: `{name}(…)`"))
                }
                _ => fault,
            }
        })
    }

    fn require_vector(&self, array: &Array) -> Outcome<()> {
        if array.is_vector() {
            return Ok(());
        }
        let name = self.subject().map_or("M", |subject| &subject.name);
        Err(Fault::new(format!(
            "{} is a {}×{} matrix, so it needs two indices",
            self.name(),
            array.rows(),
            array.cols()
        ))
        .with_help(format!("write `{name}[i, j]` for an entry, or `{name}^<j>` for a column")))
    }

    /// `array[index]`. An array of indices gives the array of those entries.
    pub fn read(&self, array: &Value, index: &Value, budget: &Budget) -> Outcome {
        let array = self.array(array)?;
        self.require_vector(array)?;
        let entry = |index: &Value| Ok(array.entry(self.position(index, array.len(), ["index", "indices"])?));
        match index {
            Value::Array(indices) if indices.len() != 1 => Ok(indices.try_map(budget, |index| entry(&index))?.into()),
            _ => entry(index),
        }
    }

    pub fn read2(&self, array: &Value, row: &Value, col: &Value) -> Outcome {
        let array = self.array(array)?;
        Ok(array.at(
            self.position(row, array.rows(), ["row", "rows"])?,
            self.position(col, array.cols(), ["column", "columns"])?,
        ))
    }

    pub fn column(&self, array: &Value, col: &Value) -> Outcome {
        let array = self.array(array)?;
        let col = self.position(col, array.cols(), ["column", "columns"])?;
        Ok(array.slice(0..array.rows(), col..col + 1).into())
    }

    pub fn store(&self, slot: &mut Value, at: usize, value: Value, budget: &Budget) -> Outcome<()> {
        change(slot, budget, |array| {
            self.require_vector(array)?;
            if array.cols() > 1 && array.rows() == 1 {
                return array.set(0, at, value, budget);
            }
            array.set(at, 0, value, budget)
        })
    }

    pub fn store_column(&self, slot: &mut Value, col: &Value, column: &Value, budget: &Budget) -> Outcome<()> {
        let col = self.position_to_write(col)?;
        let single = Array::column([column.clone()]);
        let column = column.as_array().unwrap_or(&single);
        if column.cols() > 1 {
            return Err(Fault::new(format!("a column cannot take a {}×{} array", column.rows(), column.cols()))
                .with_help("a row becomes a column with `ᵀ` (or `^T`)"));
        }
        change(slot, budget, |array| {
            // From the bottom up, so that the array grows once and fails before it has changed.
            let rows = array.rows().max(column.len());
            (0..rows).rev().try_for_each(|row| array.set(row, col, column.get(row).unwrap_or(Value::Int(0)), budget))
        })
    }
}

/// Changes the array in `slot`, copying it first if it is shared. Any other value gives way to an empty array.
pub fn change(slot: &mut Value, budget: &Budget, change: impl FnOnce(&mut Array) -> Outcome<()>) -> Outcome<()> {
    if let Value::Array(array) = slot {
        if Arc::strong_count(array) > 1 {
            budget.allow_bytes(array.len())?;
        }
        return change(Arc::make_mut(array));
    }
    let mut array = Array::default();
    change(&mut array)?;
    *slot = array.into();
    Ok(())
}

/// `slot ← stack(slot, rows)`.
pub fn append(slot: &mut Value, rows: &Value, budget: &Budget) -> Outcome<()> {
    let top = slot.as_array().is_none().then(|| slot.clone());
    change(slot, budget, |array| top.iter().chain([rows]).try_for_each(|part| array.push_rows(part, budget)))
}
