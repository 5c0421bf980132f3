//! What a trace remembers of a run.
//!
//! Every event says which call it is in and how many loops stand around it. Whatever lies deeper must have ended,
//! be it by `break`, `return` or an error, so those need no events of their own.

use std::sync::Arc;

use crate::syntax::ast::{Name, Span};
use crate::teach::excerpt::Excerpt;
use crate::value::{Array, Value};

/// To hold an array is to make the program copy it at its next change, so only small ones are held.
const MOST_ENTRIES: usize = 16;

pub struct Recorder {
    room: usize,
    pub programs: Vec<Program>,
    pub nests: Vec<Nest>,
    /// The nests that ran, in the order of their first runs.
    pub order: Vec<usize>,
    pub calls: Excerpt<CallRow>,
    /// The calls in progress, after one frame for the traced expression.
    frames: Vec<Frame>,
}

pub struct Program {
    pub name: Name,
    /// The parameters come first.
    pub variables: Vec<Name>,
    pub origin: i64,
}

/// A loop and the loops inside it, which share a table.
pub struct Nest {
    pub program: usize,
    /// The first line of the outermost loop.
    pub head: Span,
    /// The variables that change in it.
    pub changing: Vec<usize>,
    /// The variables of its `for` loops.
    pub counters: Vec<usize>,
    pub runs: u64,
    pub passes: u64,
    pub rows: Excerpt<PassRow>,
}

pub struct Call {
    pub program: usize,
    pub args: Vec<Cell>,
}

pub struct CallRow {
    pub call: Arc<Call>,
    pub depth: usize,
    /// `None` unless it returned.
    pub value: Option<Cell>,
}

pub struct PassRow {
    pub call: Arc<Call>,
    /// The number of the pass in each loop, outermost first. Empty for the values before the first pass.
    pub pass: Vec<u64>,
    pub cells: Vec<Cell>,
    /// Whether an error ended the call in this pass.
    pub has_failed: bool,
}

#[derive(Clone, Default)]
pub enum Cell {
    #[default]
    Blank,
    Value(Value),
    /// The rows and columns of a large array.
    Shape(usize, usize),
    /// The entry of a large array that was assigned last: its one or two indices, and its value.
    Entry(Indices, Value),
}

pub type Indices = [Option<i64>; 2];

impl Cell {
    fn of(value: &Value) -> Cell {
        match value {
            Value::Array(array) if array.len() > MOST_ENTRIES => Cell::Shape(array.rows(), array.cols()),
            _ => Cell::Value(value.clone()),
        }
    }
}

#[derive(Default)]
struct Frame {
    call: Option<(u64, Arc<Call>)>,
    cells: Vec<Cell>,
    nest: usize,
    /// For each loop in progress, the number of its pass; 0 before the first.
    pass: Vec<u64>,
    /// The indices of the assignment in progress.
    indices: Indices,
    has_failed: bool,
}

impl Recorder {
    pub fn new(room: usize) -> Recorder {
        let (calls, frames) = (Excerpt::new(room), vec![Frame::default()]);
        Recorder { room, programs: Vec::new(), nests: Vec::new(), order: Vec::new(), calls, frames }
    }

    pub fn add_nest(&mut self, program: usize, head: Span) -> usize {
        let rows = Excerpt::new(self.room);
        self.nests.push(Nest { program, head, changing: Vec::new(), counters: Vec::new(), runs: 0, passes: 0, rows });
        self.nests.len() - 1
    }

    /// Starts a call, and gives the number of its frame.
    pub fn enter(&mut self, program: usize, args: &[Value]) -> usize {
        let call = Arc::new(Call { program, args: args.iter().map(Cell::of).collect() });
        let (mut cells, depth) = (call.args.clone(), self.frames.len());
        cells.resize(self.programs[program].variables.len(), Cell::Blank);
        self.frames.push(Frame { call: Some((self.calls.count(), call.clone())), cells, ..Frame::default() });
        self.calls.push(CallRow { call, depth, value: None });
        depth
    }

    pub fn leave(&mut self, frame: usize, value: &Value) {
        self.resume(frame, 0);
        if let Some((number, _)) = self.frames.pop().and_then(|frame| frame.call)
            && let Some(row) = self.calls.get_mut(number)
        {
            row.value = Some(Cell::of(value));
        }
    }

    /// Ends the calls above `frame`, and its loops past the first `loops`.
    pub fn resume(&mut self, frame: usize, loops: usize) {
        while self.frames.len() > frame + 1 {
            self.top().has_failed = true;
            self.end_loops(0);
            self.frames.pop();
        }
        self.end_loops(loops);
    }

    fn top(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the first frame stays")
    }

    fn end_loops(&mut self, kept: usize) {
        while self.top().pass.len() > kept {
            self.end_pass();
            self.top().pass.pop();
        }
    }

    fn end_pass(&mut self) {
        if self.top().pass.last() != Some(&0) {
            self.add_row();
        }
    }

    fn add_row(&mut self) {
        let Some(Frame { call: Some((_, call)), cells, nest, pass, has_failed, .. }) = self.frames.last_mut() else {
            return;
        };
        let row = PassRow { call: call.clone(), pass: pass.clone(), cells: cells.clone(), has_failed: *has_failed };
        self.nests[*nest].rows.push(row);
        forget_entries(cells);
    }

    pub fn begin_loop(&mut self, nest: usize) {
        if self.top().pass.is_empty() {
            self.order.extend((self.nests[nest].runs == 0).then_some(nest));
            self.nests[nest].runs += 1;
            self.top().nest = nest;
            forget_entries(&mut self.top().cells);
            self.add_row();
        }
        self.top().pass.push(0);
    }

    pub fn begin_pass(&mut self, nest: usize) {
        self.end_pass();
        self.nests[nest].passes += 1;
        self.top().pass.last_mut().into_iter().for_each(|pass| *pass += 1);
    }

    pub fn index(&mut self, position: usize, index: &Value) {
        let indices = &mut self.top().indices;
        indices[position..].fill(None);
        indices[position] = index.as_i64();
    }

    /// Notes a variable's new value. If `is_entry`, only the entry at the last indices was assigned.
    pub fn assign(&mut self, program: usize, variable: usize, value: &Value, is_entry: bool) {
        let (origin, frame) = (self.programs[program].origin, self.top());
        frame.cells[variable] = match (Cell::of(value), value) {
            (Cell::Shape(..), Value::Array(array))
                if is_entry && let Some(entry) = entry(array, frame.indices, origin) =>
            {
                Cell::Entry(frame.indices, entry)
            }
            (cell, _) => cell,
        };
    }
}

/// An assigned entry is shown only in the pass that assigned it.
fn forget_entries(cells: &mut [Cell]) {
    cells.iter_mut().filter(|cell| matches!(cell, Cell::Entry(..))).for_each(|cell| *cell = Cell::Blank);
}

fn entry(array: &Array, indices: Indices, origin: i64) -> Option<Value> {
    let offset = |index: i64| usize::try_from(index.checked_sub(origin)?).ok();
    match indices {
        [Some(row), Some(col)] => array.get(offset(row)? * array.cols() + offset(col)?),
        [index, _] => array.get(offset(index?)?),
    }
}
