//! Compiled programs, and the things that can be called.

use std::any::Any;
use std::fmt;
use std::sync::atomic::{AtomicU8, AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Weak};

use rustc_hash::{FxHashMap, FxHashSet};

use super::bytecode::{Binary, Instr, Site, Ternary};
use super::{Scope, Space};
use crate::builtins::Builtin;
use crate::syntax::ast::{FunctionDef, Name, Span};
use crate::value::{FunctionValue, Outcome, Value};

/// A program in bytecode. Its frame starts with its parameters, then the values it captured.
#[derive(Debug)]
pub struct Function {
    pub name: Name,
    pub params: usize,
    pub captured: usize,
    /// For each parameter, whether the program calls it or passes it on to be called.
    pub calls_param: Vec<bool>,
    pub registers: usize,
    /// How many of the first registers are worksheet variables, which outlive the run even if it fails.
    pub exported: usize,
    pub origin: i64,
    pub code: Vec<Instr>,
    pub spans: Vec<Span>,
    pub constants: Vec<Value>,
    pub sites: Vec<Site>,
    /// Innermost first.
    pub handlers: Vec<Handler>,
    /// The variable that the instruction at a position is about, for its errors.
    pub subjects: FxHashMap<usize, Subject>,
    /// The definition, and the part of the worksheet above it that it mentions. A statement has none.
    pub source: Option<(Arc<FunctionDef>, Scope)>,
    pub(super) held: FxHashSet<(Name, Space)>,
    pub itself: Weak<Function>,
    pub profile: Profile,
}

/// `on error`: a failure of the instructions in `covers` goes on at `target`.
#[derive(Debug)]
pub struct Handler {
    pub covers: std::ops::Range<usize>,
    pub target: usize,
}

#[derive(Clone, Debug)]
pub struct Subject {
    pub name: Name,
    /// Whether a function has the same name.
    pub is_also_function: bool,
}

impl Function {
    /// Whether it keeps the meaning that a name had above its definition.
    pub fn holds(&self, name: &Name, space: Space) -> bool {
        self.held.contains(&(name.clone(), space))
    }

    /// Whether `ORIGIN` matters to its indices.
    pub fn indexes(&self) -> bool {
        self.code.iter().any(|instr| {
            matches!(
                instr,
                Instr::Binary { op: Binary::Index, .. }
                    | Instr::Ternary { op: Ternary::Index, .. }
                    | Instr::Store { .. }
                    | Instr::Store2 { .. }
            )
        })
    }

    pub fn handler(&self, pc: usize) -> Option<usize> {
        self.handlers.iter().find(|handler| handler.covers.contains(&pc)).map(|handler| handler.target)
    }
}

/// What the interpreter has learnt about a function, and a place for its machine code.
#[derive(Debug, Default)]
pub struct Profile {
    /// Calls and loop passes left before the function is worth compiling.
    pub coolness: AtomicU32,
    /// For each instruction, the `SEEN_` flags of its runs off the interpreter's path for machine integers.
    pub seen: Box<[AtomicU8]>,
    /// The address of the machine code for a call, or 0.
    pub entry: AtomicUsize,
    pub native: Mutex<Option<Box<dyn Any + Send>>>,
}

impl Profile {
    pub const SEEN_INT: u8 = 1;
    pub const SEEN_FLOAT: u8 = 2;
    pub const SEEN_OTHER: u8 = 4;
    /// It needed the general routine, whatever came of that.
    pub const SEEN_GENERAL: u8 = 8;

    /// The calls and loop passes that take the interpreter about as long as compiling would.
    pub fn passes_to_warm(instructions: usize) -> u32 {
        u32::try_from(instructions + 20).unwrap_or(u32::MAX).saturating_mul(1000)
    }

    pub fn new(instructions: usize) -> Profile {
        let coolness = Self::passes_to_warm(instructions);
        Profile { coolness: coolness.into(), seen: (0..instructions).map(|_| 0.into()).collect(), ..Profile::default() }
    }

    /// Counts a call or a loop pass, and tells whether the function is hot. Threads may lose each other's counts.
    #[inline]
    pub fn warm(&self) -> bool {
        let coolness = self.coolness.load(Relaxed);
        if coolness > 0 {
            self.coolness.store(coolness - 1, Relaxed);
        }
        coolness == 0
    }

    #[inline]
    pub fn record(&self, pc: usize, flags: u8) {
        if self.seen[pc].load(Relaxed) & flags != flags {
            self.seen[pc].fetch_or(flags, Relaxed);
        }
    }

    #[inline]
    pub fn flag_of(value: &Value) -> u8 {
        match value {
            Value::Int(_) => Self::SEEN_INT,
            Value::Float(_) => Self::SEEN_FLOAT,
            _ => Self::SEEN_OTHER,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Callee {
    Builtin(&'static Builtin),
    Program { function: Arc<Function>, captured: Arc<[Value]> },
    Host(Arc<HostFunction>),
}

pub type HostBody = dyn Fn(&[Value], &crate::math::Budget) -> Outcome + Send + Sync;

/// A function written in Rust at run time.
pub struct HostFunction {
    pub name: Name,
    pub params: Vec<Name>,
    /// Whether calls may be skipped, repeated and made from several threads at once.
    pub pure: bool,
    pub body: Box<HostBody>,
}

impl fmt::Debug for HostFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "HostFunction({})", self.name)
    }
}

impl Callee {
    pub fn name(&self) -> Name {
        match self {
            Callee::Builtin(builtin) => builtin.name().into(),
            Callee::Program { function, .. } => function.name.clone(),
            Callee::Host(host) => host.name.clone(),
        }
    }

    /// The callee inside a function value.
    pub fn of(value: &Value) -> Option<&Callee> {
        match value {
            Value::Function(function) => function.callee.downcast_ref(),
            _ => None,
        }
    }

    pub fn into_value(self) -> Value {
        let nesting = match &self {
            Callee::Program { captured, .. } => captured.iter().map(Value::nesting).max().unwrap_or(0),
            _ => 0,
        };
        Value::Function(Arc::new(FunctionValue { name: self.name(), nesting, callee: Box::new(self) }))
    }
}

impl From<Arc<Function>> for Callee {
    fn from(function: Arc<Function>) -> Callee {
        Callee::Program { function, captured: Arc::default() }
    }
}
