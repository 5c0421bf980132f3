//! The kinds of token, with every spelling of each.

use std::ops::Range;

use logos::Logos;

/// For names, numbers, strings, superscripts and comments the pattern is the first character; the lexer reads the rest.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t]+")]
#[rustfmt::skip]
pub enum Kind {
    #[regex(r"[A-Za-z\u{80}-\u{10FFFF}]", priority = 0)] Name,
    #[regex(r"\.?[0-9]")] Number,
    #[regex("[\"“”„‟]")] Str,
    #[token("#")] Comment,
    #[regex(r"\r\n|[\n\r\u{85}\u{2028}\u{2029}]")] Newline,
    #[token("∞")] Infinity,

    #[regex(":=|≔|<-|←|⟵")] Assign,
    #[regex("->|→|⟶")] Arrow,
    #[regex("∈|∊")] In,
    #[regex("∨|⋁")] Or,
    #[regex("∧|⋀")] And,
    #[token("¬")] Not,
    #[regex("==?")] Equal,
    #[regex(r"!=|≠|=\u{338}|\u{338}=")] NotEqual,
    #[token("<")] Less,
    #[regex("<=|≤|⩽|≦")] LessOrEqual,
    #[token(">")] Greater,
    #[regex(">=|≥|⩾|≧")] GreaterOrEqual,
    #[regex(r"\.\.\.?|…|‥")] Dots,
    #[token("+")] Plus,
    #[regex("-|−")] Minus,
    #[regex("[*·⋅×∗∙•⨯✕]")] Times,
    #[regex("[/÷∕⁄]")] Slash,
    #[token("^")] Caret,
    #[token("√")] Root,
    #[regex("Σ|∑")] Sigma,
    #[regex("Π|∏")] Pi,
    #[token("!")] Bang,
    #[token("ᵀ")] Transpose,

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenSquare,
    #[token("]")] CloseSquare,
    #[regex(r"\^<|\^?⟨")] OpenAngle,
    #[token("⟩")] CloseAngle,
    #[token("⌊")] OpenFloor,
    #[token("⌋")] CloseFloor,
    #[token("⌈")] OpenCeil,
    #[token("⌉")] CloseCeil,
    #[token("|")] Bar,
    #[token(",")] Comma,
    #[token(";")] Semicolon,

    /// A character that means nothing here, or an operator of another language.
    #[regex(r"\*\*|//|/\*|&&|\+\+|[-+*/^·]=|<>|=>|=<|===|!==|<<")] Stray,
    UnclosedStr,
    Superscript,

    // Words.
    For, While, If, Otherwise, Return, Break, Continue, Use, OnError,

    // What the layout pass makes of the tokens above.
    Indent, Dedent,
    /// The end of a statement.
    End,
    /// An `=` that ends a statement.
    Show,
    /// `solve` and its kin, before `→`.
    Keyword,
    /// A comma between two keywords.
    KeywordComma,
    /// The comma of `a, b..c`.
    StepComma,
    /// An `on error` between two statements.
    OnErrorStatement,
    /// The `if` of `if(c, a, b)`.
    IfCall,
    /// Between the factors of `2k`.
    UnwrittenTimes,
    /// Between the items of `(x y z)`.
    RowGap,
    OpenArguments, OpenIndex, OpenBar, CloseBar,
}

/// The words that are keywords before `→` and names anywhere else.
pub const KEYWORDS: [&str; 6] = ["solve", "factor", "expand", "simplify", "substitute", "float"];

impl Kind {
    pub fn of_word(word: &str) -> Kind {
        match word {
            "for" => Kind::For,
            "while" => Kind::While,
            "if" => Kind::If,
            "otherwise" | "else" => Kind::Otherwise,
            "return" => Kind::Return,
            "break" => Kind::Break,
            "continue" => Kind::Continue,
            "in" => Kind::In,
            "and" => Kind::And,
            "or" => Kind::Or,
            "not" => Kind::Not,
            "inf" => Kind::Infinity,
            _ => Kind::Name,
        }
    }

    pub fn is_opener(self) -> bool {
        self.closer().is_some()
    }

    /// The bracket that closes this one.
    pub fn closer(self) -> Option<Kind> {
        match self {
            Kind::OpenParen | Kind::OpenArguments => Some(Kind::CloseParen),
            Kind::OpenSquare | Kind::OpenIndex => Some(Kind::CloseSquare),
            Kind::OpenAngle => Some(Kind::CloseAngle),
            Kind::OpenFloor => Some(Kind::CloseFloor),
            Kind::OpenCeil => Some(Kind::CloseCeil),
            Kind::OpenBar => Some(Kind::CloseBar),
            _ => None,
        }
    }

    pub fn is_closer(self) -> bool {
        use Kind::*;
        matches!(self, CloseParen | CloseSquare | CloseAngle | CloseFloor | CloseCeil | CloseBar)
    }

    pub fn ends_operand(self) -> bool {
        use Kind::*;
        self.is_closer() || matches!(self, Name | Number | Str | Infinity | Bang | Transpose | Superscript)
    }

    pub fn starts_operand(self) -> bool {
        use Kind::*;
        matches!(self, Name | Number | Str | Infinity | Root | Sigma | Pi | IfCall)
            || matches!(self, OpenParen | OpenSquare | OpenFloor | OpenCeil | OpenBar)
    }

    pub fn is_relation(self) -> bool {
        use Kind::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }

    pub fn is_binary(self) -> bool {
        use Kind::*;
        self.is_relation() || matches!(self, In | Or | And | Dots | Plus | Minus | Times | Slash | Caret | OnError)
    }

    pub fn is_comma(self) -> bool {
        matches!(self, Kind::Comma | Kind::StepComma | Kind::KeywordComma)
    }
}

/// A token, with byte offsets into the text as the user wrote it.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
    /// Whether a space or a line break comes before it.
    pub spaced: bool,
}

impl Token {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn with_kind(self, kind: Kind) -> Token {
        Token { kind, ..self }
    }

    /// A token of no width at `at`.
    pub fn unwritten(kind: Kind, at: u32) -> Token {
        Token { kind, start: at, end: at, spaced: false }
    }
}
