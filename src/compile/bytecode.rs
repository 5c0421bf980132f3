//! The register bytecode. An instruction writes at most one register, and only if it succeeds.

use std::sync::Arc;

use super::{Callee, Function, Quote, Space};
use crate::builtins::Builtin;
use crate::math::number_theory::Arithmetic;
use crate::syntax::ast::{CompareOp, Name};
use crate::value::Fault;
use crate::value::ops::Rounding;

/// A slot of the current frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reg(pub u32);

impl Reg {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A register, or (when negative) one of the function's constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operand(i32);

impl Operand {
    pub fn constant(index: usize) -> Operand {
        Operand(!(index as i32))
    }

    /// The register, or else the index of the constant.
    #[inline(always)]
    pub fn place(self) -> Result<Reg, usize> {
        if self.0 >= 0 { Ok(Reg(self.0 as u32)) } else { Err(!self.0 as usize) }
    }
}

impl From<Reg> for Operand {
    fn from(reg: Reg) -> Operand {
        Operand(reg.0 as i32)
    }
}

/// A label while a function is being built, and the position of an instruction afterwards.
pub type Label = u32;

#[derive(Clone, Copy, Debug)]
pub enum Instr {
    Move {
        dst: Reg,
        src: Operand,
    },
    /// Forgets a value, so that an array it shares can be changed in place.
    Clear {
        dst: Reg,
    },
    /// Fails if nothing was assigned to a local.
    Require {
        local: Reg,
    },
    Unary {
        op: Unary,
        dst: Reg,
        a: Operand,
    },
    Binary {
        op: Binary,
        dst: Reg,
        a: Operand,
        b: Operand,
    },
    Ternary {
        op: Ternary,
        dst: Reg,
        a: Operand,
        b: Operand,
        c: Operand,
    },
    /// `array[index] ← value`
    Store {
        array: Reg,
        index: Operand,
        value: Operand,
    },
    /// `array[row, col] ← value`
    Store2 {
        array: Reg,
        row: Operand,
        col: Operand,
        value: Operand,
    },
    /// `array ← stack(array, value)`
    Append {
        array: Reg,
        value: Operand,
    },
    /// A sieved built-in at `arg`; `site` is the same call in full.
    Lookup {
        function: Arithmetic,
        dst: Reg,
        arg: Operand,
        site: u32,
    },
    /// Any other operation: the action of `site`, on its arguments.
    Apply {
        dst: Reg,
        site: u32,
    },
    Jump {
        target: Label,
    },
    /// Jumps if `a op b`.
    Branch {
        op: CompareOp,
        a: Operand,
        b: Operand,
        target: Label,
    },
    /// Jumps if the truth of `a` is `when`.
    Test {
        when: bool,
        a: Operand,
        target: Label,
    },
    JumpIfSet {
        reg: Reg,
        target: Label,
    },
    /// Adds 1 to `index`, and jumps back while it is below `count`. Both are machine integers.
    Next {
        index: Reg,
        count: Reg,
        target: Label,
    },
    /// Jumps back to the top of a `while`.
    Repeat {
        target: Label,
    },
    Return {
        src: Operand,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Sqrt,
    Factorial,
    Abs,
    Bars,
    Sum,
    Product,
    Transpose,
    IsArray,
    Round(Rounding),
    /// `floor(√a)` and its kin.
    RoundSqrt(Rounding),
    /// `√a = floor(√a)` and its kin.
    SqrtIsWhole(Rounding),
    /// How many passes a loop over the array makes.
    Passes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    /// `floor(a/b)` and its kin.
    RoundQuotient(Rounding),
    Compare(CompareOp),
    /// `a[b]`
    Index,
    /// The entry at position `b` of a loop over the array `a`.
    Entry,
    /// The step of `a..b`.
    Direction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ternary {
    /// `a[b, c]`
    Index,
    /// How many passes a loop makes from `a` by `b` to `c`.
    Passes,
    /// `a + b·c`: the loop's value at pass `c`.
    Item,
    /// `mod(a·b, c)`
    ProductModulo,
    /// `mod(a^b, c)`
    PowerModulo,
}

#[derive(Debug)]
pub struct Site {
    pub action: Action,
    pub args: Vec<Operand>,
}

#[derive(Debug)]
pub enum Action {
    Builtin(&'static Builtin),
    Call(CallTarget),
    /// The value of a name that had no meaning at the definition.
    Late(LateName),
    /// A function value: this program, or else the running one, with the arguments as its captured values.
    Closure(Option<Arc<Function>>),
    /// Lets late names see a worksheet variable that this statement is changing; with no argument, hides it.
    Publish(Name, Space),
    /// The arguments, row by row.
    Matrix {
        rows: usize,
        cols: usize,
    },
    /// `array^<index>`
    Column,
    /// `dst^<index> ← value`, from the arguments `dst`, `index` and `value`.
    StoreColumn,
    /// The entry at `position` of an array that must fit a pattern of this shape.
    Unpack {
        rows: usize,
        cols: usize,
        position: usize,
    },
    /// A range from its first value, step and end, after any other arguments of `through`; or the sum of that.
    Range {
        through: Option<&'static Builtin>,
        sum: bool,
    },
    /// The end of a range, from its first value, its second if it has one, and the operands of the shape.
    Bound(Shape),
    Round(Shape, Rounding),
    Compare(Shape, CompareOp, Shape),
    /// Offers a binder to the planner, which may decline by giving no value. The arguments are the quote's locals,
    /// then the first domain.
    Plan(Quote),
    /// A built-in that takes its arguments unevaluated. The arguments are the quote's locals.
    Form(Quote),
    Fail(Fault),
}

/// How an operand is written, and so how many arguments stand for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Plain,
    Power,
    Log,
}

impl Shape {
    pub fn operands(self) -> usize {
        if self == Shape::Plain { 1 } else { 2 }
    }
}

#[derive(Debug)]
pub enum CallTarget {
    Known(Callee),
    /// The running function. Its captured values follow the arguments.
    Itself,
    /// The function in the register that is the last argument, if it holds one, or else the other target.
    Held(Box<CallTarget>),
    Late(LateName),
}

#[derive(Debug)]
pub struct LateName {
    pub name: Name,
    /// The module that the name is written in.
    pub module: u32,
    pub usage: Usage,
    /// A local with nearly this name.
    pub near_local: Option<Name>,
    /// The loop variable that the name ends in, as `c_j` ends in `j`.
    pub subscript: Option<Name>,
}

/// Where a name stands, which decides whether a function may serve, and the advice if nothing does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Operand,
    /// Passed or stored as it is, so a function serves.
    Passed,
    /// Passed to a parameter that gets called, so a function comes before a symbol or a predefined variable.
    Callable,
    Indexed,
}

impl Instr {
    /// The register that it writes.
    pub fn written(&self) -> Option<Reg> {
        match *self {
            Instr::Move { dst, .. }
            | Instr::Clear { dst }
            | Instr::Unary { dst, .. }
            | Instr::Binary { dst, .. }
            | Instr::Ternary { dst, .. }
            | Instr::Lookup { dst, .. }
            | Instr::Apply { dst, .. }
            | Instr::Store { array: dst, .. }
            | Instr::Store2 { array: dst, .. }
            | Instr::Append { array: dst, .. }
            | Instr::Next { index: dst, .. } => Some(dst),
            _ => None,
        }
    }

    pub fn target_mut(&mut self) -> Option<&mut Label> {
        match self {
            Instr::Jump { target }
            | Instr::Branch { target, .. }
            | Instr::Test { target, .. }
            | Instr::JumpIfSet { target, .. }
            | Instr::Next { target, .. }
            | Instr::Repeat { target } => Some(target),
            _ => None,
        }
    }
}
