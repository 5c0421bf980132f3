//! Arrays, stored row by row in the narrowest form that holds their entries.

use super::{Fault, Outcome, Value};
use crate::math::Budget;

/// A matrix. Positions here count from 0; `ORIGIN` belongs to the caller.
#[derive(Clone, Debug, Default)]
pub struct Array {
    rows: usize,
    cols: usize,
    entries: Entries,
    /// No entry has a greater [`Value::nesting`].
    nesting: usize,
}

/// The storage widens when an entry does not fit, and never narrows.
#[derive(Clone, Debug)]
#[repr(u64)]
pub enum Entries {
    /// Integers from -128 to 127: a sieve's flags take an eighth of the memory.
    Bytes(Vec<i8>),
    Ints(Vec<i64>),
    Floats(Vec<f64>),
    Mixed(Vec<Value>),
}

impl Default for Entries {
    fn default() -> Entries {
        Entries::Bytes(Vec::new())
    }
}

macro_rules! with_vec {
    ($entries:expr, $vec:ident => $body:expr) => {
        match $entries {
            Entries::Bytes($vec) => $body,
            Entries::Ints($vec) => $body,
            Entries::Floats($vec) => $body,
            Entries::Mixed($vec) => $body,
        }
    };
}

impl Entries {
    #[inline]
    fn len(&self) -> usize {
        with_vec!(self, vec => vec.len())
    }

    fn entry_bytes(&self) -> usize {
        match self {
            Entries::Bytes(_) => 1,
            Entries::Ints(_) | Entries::Floats(_) => 8,
            Entries::Mixed(_) => size_of::<Value>(),
        }
    }

    #[inline]
    fn get(&self, at: usize) -> Option<Value> {
        match self {
            Entries::Bytes(vec) => vec.get(at).map(|&n| Value::Int(n.into())),
            Entries::Ints(vec) => vec.get(at).map(|&n| Value::Int(n)),
            Entries::Floats(vec) => vec.get(at).map(|&x| Value::Float(x)),
            Entries::Mixed(vec) => vec.get(at).cloned(),
        }
    }

    /// The bytes an entry takes once `value` is among them.
    #[inline]
    fn entry_bytes_with(&self, value: &Value) -> usize {
        match (self, value) {
            (Entries::Bytes(_), Value::Int(n)) if i8::try_from(*n).is_ok() => 1,
            (Entries::Bytes(_) | Entries::Ints(_), Value::Int(_)) | (Entries::Floats(_), Value::Float(_)) => 8,
            _ => size_of::<Value>(),
        }
    }

    /// Overwrites position `at`, or appends if that is the length, widening the storage if need be.
    #[inline]
    fn put(&mut self, at: usize, value: Value) {
        fn place<T>(vec: &mut Vec<T>, at: usize, item: T) {
            match vec.get_mut(at) {
                Some(slot) => *slot = item,
                None => vec.push(item),
            }
        }
        match (&mut *self, value) {
            (Entries::Bytes(vec), Value::Int(n)) if i8::try_from(n).is_ok() => place(vec, at, n as i8),
            (Entries::Ints(vec), Value::Int(n)) => place(vec, at, n),
            (Entries::Floats(vec), Value::Float(x)) => place(vec, at, x),
            (Entries::Mixed(vec), value) => place(vec, at, value),
            (_, value) => self.widen_and_put(at, value),
        }
    }

    #[cold]
    #[inline(never)]
    fn widen_and_put(&mut self, at: usize, value: Value) {
        *self = match (&*self, &value) {
            (Entries::Bytes(vec), Value::Int(_)) => Entries::Ints(vec.iter().map(|&n| n.into()).collect()),
            (entries, Value::Float(_)) if at == 0 && entries.len() <= 1 => Entries::Floats(Vec::new()),
            (entries, _) => Entries::Mixed((0..entries.len()).filter_map(|at| entries.get(at)).collect()),
        };
        self.put(at, value);
    }

    /// Appends exact zeros up to the length `len`.
    fn pad(&mut self, len: usize) {
        match self {
            _ if self.len() >= len => {}
            Entries::Bytes(vec) => vec.resize(len, 0),
            Entries::Ints(vec) => vec.resize(len, 0),
            Entries::Mixed(vec) => vec.resize(len, Value::Int(0)),
            Entries::Floats(vec) => {
                let end = vec.len();
                self.put(end, Value::Int(0));
                self.pad(len);
            }
        }
    }

    fn extend_from(&mut self, other: &Entries, range: std::ops::Range<usize>) {
        match (&mut *self, other) {
            (Entries::Bytes(vec), Entries::Bytes(more)) => vec.extend_from_slice(&more[range]),
            (Entries::Ints(vec), Entries::Ints(more)) => vec.extend_from_slice(&more[range]),
            (Entries::Floats(vec), Entries::Floats(more)) => vec.extend_from_slice(&more[range]),
            _ => range.filter_map(|at| other.get(at)).for_each(|value| self.put(self.len(), value)),
        }
    }
}

impl Array {
    const MAX_NESTING: usize = 500;

    /// Where machine code finds the rows, the columns and the entries.
    #[cfg(feature = "jit")]
    pub const FIELD_OFFSETS: [usize; 3] =
        [std::mem::offset_of!(Array, rows), std::mem::offset_of!(Array, cols), std::mem::offset_of!(Array, entries)];

    /// From `rows · cols` entries, row by row.
    pub fn new(rows: usize, cols: usize, entries: Entries) -> Array {
        assert_eq!(rows * cols, entries.len(), "the shape must match the entries");
        let nesting = match &entries {
            Entries::Mixed(values) => values.iter().map(Value::nesting).max().unwrap_or(0),
            _ => 0,
        };
        Array { rows, cols, entries, nesting }
    }

    /// From `rows · cols` values, row by row.
    pub fn from_values(rows: usize, cols: usize, values: impl IntoIterator<Item = Value>) -> Array {
        Array::new(rows, cols, collect(values))
    }

    pub fn column(values: impl IntoIterator<Item = Value>) -> Array {
        let entries = collect(values);
        Array::new(entries.len(), 1, entries)
    }

    pub fn row(values: impl IntoIterator<Item = Value>) -> Array {
        let entries = collect(values);
        Array::new(1, entries.len(), entries)
    }

    pub fn int_column(values: Vec<i64>) -> Array {
        Array::new(values.len(), 1, Entries::Ints(values))
    }

    /// No rows, but `cols` columns.
    pub fn empty(cols: usize) -> Array {
        Array { cols, ..Array::default() }
    }

    /// Builds each entry from its row and column, within the limits.
    pub fn try_from_fn(
        rows: usize,
        cols: usize,
        budget: &Budget,
        mut entry: impl FnMut(usize, usize) -> Outcome,
    ) -> Outcome<Array> {
        let len = budget.allow_entries(rows as u128 * cols as u128, 8)?;
        let mut entries = Entries::default();
        for at in 0..len {
            budget.check()?;
            entries.put(at, entry(at / cols, at % cols)?);
        }
        Array::new(rows, cols, entries).checked()
    }

    /// The array of the same shape with `f` applied to each entry.
    pub fn try_map(&self, budget: &Budget, mut f: impl FnMut(Value) -> Outcome) -> Outcome<Array> {
        Array::try_from_fn(self.rows, self.cols, budget, |row, col| f(self.at(row, col)))
    }

    /// Refuses arrays nested too deep. Needed wherever a program's arrays become entries of a new one.
    pub fn checked(self) -> Outcome<Array> {
        check_nesting(self.nesting).map(|()| self)
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline]
    pub fn cols(&self) -> usize {
        self.cols
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.rows * self.cols
    }

    pub(super) fn nesting(&self) -> usize {
        self.nesting
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether one index serves it: a row, a column, or nothing.
    #[inline]
    pub fn is_vector(&self) -> bool {
        self.cols <= 1 || self.rows <= 1
    }

    #[inline]
    pub fn entries(&self) -> &Entries {
        &self.entries
    }

    /// The entry at a position in row order, if there is one.
    #[inline]
    pub fn get(&self, at: usize) -> Option<Value> {
        self.entries.get(at)
    }

    /// The entry at a position in row order, which must be inside.
    #[inline]
    pub fn entry(&self, at: usize) -> Value {
        self.get(at).expect("the position is inside the array")
    }

    #[inline]
    pub fn at(&self, row: usize, col: usize) -> Value {
        self.entry(row * self.cols + col)
    }

    /// The entries, row by row.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + '_ {
        (0..self.len()).map(|at| self.entry(at))
    }

    /// The given rows and columns, which must be inside.
    pub fn slice(&self, rows: std::ops::Range<usize>, cols: std::ops::Range<usize>) -> Array {
        let mut entries = Entries::default();
        for row in rows.clone() {
            entries.extend_from(&self.entries, row * self.cols + cols.start..row * self.cols + cols.end);
        }
        Array::new(rows.len(), cols.len(), entries)
    }

    pub fn transposed(&self) -> Array {
        if self.is_vector() {
            return Array { rows: self.cols, cols: self.rows, ..self.clone() };
        }
        Array::from_values(self.cols, self.rows, (0..self.len()).map(|at| self.at(at % self.rows, at / self.rows)))
    }

    /// Overwrites a small integer in place, where that needs no widening. The fast path of `v[k] ← n`.
    #[inline]
    pub fn overwrite_int(&mut self, at: usize, n: i64) -> bool {
        match &mut self.entries {
            Entries::Bytes(vec) => vec.get_mut(at).zip(i8::try_from(n).ok()).map(|(slot, n)| *slot = n).is_some(),
            Entries::Ints(vec) => vec.get_mut(at).map(|slot| *slot = n).is_some(),
            _ => false,
        }
    }

    /// Stores `value`, first growing the array with zeros if the place is outside it.
    pub fn set(&mut self, row: usize, col: usize, value: Value, budget: &Budget) -> Outcome<()> {
        let nesting = value.nesting();
        check_nesting(nesting)?;
        let (rows, cols) = (self.rows.max(row.saturating_add(1)), self.cols.max(col.saturating_add(1)));
        let (len, entry_bytes) = (rows as u128 * cols as u128, self.entries.entry_bytes_with(&value));
        let held = self.len() * self.entries.entry_bytes();
        let len = budget.allow_entries(len, 0)?;
        budget.allow_bytes(len.saturating_mul(entry_bytes).saturating_sub(held))?;
        if cols > self.cols && self.rows > 1 {
            let narrow = std::mem::take(&mut self.entries);
            for row in 0..self.rows {
                self.entries.pad(row * cols);
                self.entries.extend_from(&narrow, row * self.cols..(row + 1) * self.cols);
            }
        }
        (self.rows, self.cols, self.nesting) = (rows, cols, self.nesting.max(nesting));
        let at = row * cols + col;
        self.entries.pad(at);
        self.entries.put(at, value);
        self.entries.pad(len);
        Ok(())
    }

    /// Puts `value` below the last row: an array's rows, or any other value as a row of one. Amortised constant
    /// time for each entry. An array with no entries fits any other. On failure nothing has changed.
    pub fn push_rows(&mut self, value: &Value, budget: &Budget) -> Outcome<()> {
        let (rows, cols) = value.as_array().map_or((1, 1), |array| (array.rows, array.cols));
        if rows * cols == 0 {
            self.cols = if self.rows == 0 { self.cols.max(cols) } else { self.cols };
            return Ok(());
        }
        if !self.is_empty() && cols != self.cols {
            let plural = |n: usize| if n == 1 { "1 column".to_owned() } else { format!("{n} columns") };
            let message = format!("cannot stack {} under {}", plural(cols), plural(self.cols));
            return Err(Fault::new(message).with_help("every row of an array has the same number of entries"));
        }
        let len = self.len();
        budget.allow_entries((len + rows * cols) as u128, 0)?;
        budget.allow_bytes(rows * cols * self.entries.entry_bytes())?;
        match value {
            Value::Array(array) => {
                self.entries.extend_from(&array.entries, 0..array.len());
                self.nesting = self.nesting.max(array.nesting);
            }
            _ => {
                self.entries.put(len, value.clone());
                self.nesting = self.nesting.max(value.nesting());
            }
        }
        (self.rows, self.cols) = (len / cols + rows, cols);
        Ok(())
    }
}

fn collect(values: impl IntoIterator<Item = Value>) -> Entries {
    let mut entries = Entries::default();
    values.into_iter().enumerate().for_each(|(at, value)| entries.put(at, value));
    entries
}

pub(super) fn check_nesting(nesting: usize) -> Outcome<()> {
    if nesting > Array::MAX_NESTING {
        let message = format!("values are nested more than {} deep, which is the limit", Array::MAX_NESTING);
        return Err(Fault::of_kind(super::FaultKind::TooLarge, message));
    }
    Ok(())
}
