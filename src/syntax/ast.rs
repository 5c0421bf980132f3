//! The tree of a worksheet.

use std::sync::Arc;

use num_bigint::BigInt;

/// Byte offsets into the source text numbered `source`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub source: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A name in its one normal spelling (`φ` for `ϕ`). Names that the engine makes up start with `%`.
pub type Name = Arc<str>;

#[derive(Clone, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Worksheet {
    pub statements: Vec<Stmt>,
    /// Each comment, from its `#` to the end of its line.
    pub comments: Vec<Span>,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// `digits · 10^exponent`: `12`, `1e6`, `5e-3`. The power is left unbuilt, as it may be too large.
    Exact {
        digits: BigInt,
        exponent: i64,
    },
    /// A literal with a point, and its text, whose digits matter in a claim.
    Float {
        value: f64,
        text: Arc<str>,
    },
    Infinity,
    Str(Arc<str>),
    Name(Name),
    Paren(Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    /// `M^T` is a power of the name `T`, and `x²` one of the number 2.
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// `a < b ≤ c`: the first operand, then at least one link.
    Compare(Box<Expr>, Vec<(CompareOp, Expr)>),
    /// `first..last` or `first, second..last`.
    Range {
        first: Box<Expr>,
        second: Option<Box<Expr>>,
        last: Box<Expr>,
    },
    Call {
        callee: Ident,
        args: Vec<Expr>,
    },
    Index {
        base: Box<Expr>,
        indices: Vec<Expr>,
    },
    /// `M^<j>`.
    Column {
        base: Box<Expr>,
        index: Box<Expr>,
    },
    /// Rows of equal length; `(x y z)` is one row, and `[]` has none.
    Matrix(Vec<Vec<Expr>>),
    Binder(Arc<Binder>),
    /// `if(condition, then, otherwise)`.
    If {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    OnError {
        fallback: Box<Expr>,
        attempt: Box<Expr>,
    },
    /// The indented lines under an assignment or a definition: a program of its own.
    Block(Vec<Stmt>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Negate,
    Not,
    /// `√x`; `sqrt(x)` is a call.
    Sqrt,
    /// `Σ v`.
    Sum,
    /// `Π v`.
    Product,
    Factorial,
    /// `Mᵀ`.
    Transpose,
    /// `|x|`.
    Bars,
    /// `⌊x⌋`.
    Floor,
    /// `⌈x⌉`.
    Ceil,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    /// A product without a sign: `2k`.
    Juxtapose,
    Divide,
    Power,
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CompareOp {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// `search(x ∈ 1..N, y ∈ x..N, body)` and its kin.
#[derive(Clone, Debug)]
pub struct Binder {
    pub kind: BinderKind,
    pub clauses: Vec<Clause>,
    pub body: Expr,
    /// Arguments after the body, which only `plot` has.
    pub options: Vec<Expr>,
    /// Set on binders that the planner writes, which run as they stand.
    pub plain: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinderKind {
    Sum,
    Product,
    Table,
    Search,
    Count,
    First,
    Plot,
}

/// `variable ∈ domain`.
#[derive(Clone, Debug)]
pub struct Clause {
    pub variable: Ident,
    pub domain: Expr,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    Expr(Expr),
    Assign {
        target: Target,
        value: Expr,
    },
    Function(Arc<FunctionDef>),
    For {
        variable: Ident,
        domain: Expr,
        body: Vec<Stmt>,
    },
    While {
        condition: Expr,
        body: Vec<Stmt>,
    },
    /// `if c` over a block, or `statement if c` (then `trailing`).
    If {
        condition: Expr,
        body: Vec<Stmt>,
        trailing: bool,
    },
    /// Always follows an `If` or an `ElseIf` in the same block.
    ElseIf {
        condition: Expr,
        body: Vec<Stmt>,
    },
    /// Always follows an `If` or an `ElseIf` in the same block.
    Otherwise {
        body: Vec<Stmt>,
        trailing: bool,
    },
    Return(Expr),
    Break,
    Continue,
    /// `break on error e`, `N ← ∞ on error N ← e`.
    OnError {
        fallback: Box<Stmt>,
        attempt: Box<Stmt>,
    },
    /// A statement that shows or claims. Only at the top level of a worksheet.
    Evaluate(Box<Evaluation>),
    /// Only at the top level of a worksheet.
    Use(Module),
}

#[derive(Clone, Debug)]
pub enum Target {
    Name(Ident),
    Index {
        array: Ident,
        indices: Vec<Expr>,
    },
    Column {
        array: Ident,
        index: Expr,
    },
    /// `[a, b]` or `[a; b]`, as rows of targets.
    Unpack(Vec<Vec<Target>>),
}

#[derive(Clone, Debug)]
pub struct FunctionDef {
    pub name: Ident,
    pub params: Vec<Ident>,
    pub body: Expr,
    /// The comment lines directly above the definition, without their `#`.
    pub doc: String,
}

/// `e =`, `e →`, `e = expected`, `x := e factor → expected` and the like.
#[derive(Clone, Debug)]
pub struct Evaluation {
    /// An `Expr`, an `Assign` or a `Function`.
    pub subject: Stmt,
    pub sign: Sign,
    pub keywords: Vec<Keyword>,
    /// Empty to show the value. Otherwise a claim: one entry, or more for `a = b = c`.
    pub expected: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// `=`
    Equals,
    /// `→`
    Arrow,
}

#[derive(Clone, Debug)]
pub struct Keyword {
    pub kind: KeywordKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum KeywordKind {
    /// With no unknowns, it solves for the one symbol there is.
    Solve {
        unknowns: Vec<Ident>,
        integer: bool,
    },
    Factor,
    Expand,
    Simplify,
    Substitute(Vec<(Ident, Expr)>),
    Float(Option<Expr>),
}

#[derive(Clone, Debug)]
pub enum Module {
    /// `use sieves`
    Library(Ident),
    /// `use "other.mcd"`
    File(Arc<str>),
}
