//! A token that the grammar has no place for: what the user probably meant.

use super::{operand_after, operand_before};
use crate::syntax::SyntaxError;
use crate::syntax::ast::Span;
use crate::syntax::input::Input;
use crate::syntax::token::{KEYWORDS, Kind, Token};

/// The statement around the token that was refused.
struct Scene<'t> {
    input: Input<'t>,
    before: &'t [Token],
    token: Token,
    /// From the token itself to the end of the statement.
    onward: &'t [Token],
}

/// Explains why `tokens[at]` cannot stand where it does.
pub fn unexpected(input: Input, tokens: &[Token], at: usize) -> SyntaxError {
    let is_boundary = |token: &Token| matches!(token.kind, Kind::End | Kind::Indent | Kind::Dedent);
    let start = tokens[..at].iter().rposition(is_boundary).map_or(0, |boundary| boundary + 1);
    let end = tokens[at..].iter().position(is_boundary).map_or(tokens.len(), |boundary| at + boundary);
    let scene = Scene { input, before: &tokens[start..at], token: tokens[at], onward: &tokens[at..end] };
    let foreign = scene.before.first().and_then(|&first| foreign_word(input, first));
    foreign
        .filter(|_| scene.before.len() == 1 || scene.token.kind == Kind::Indent)
        .or_else(|| scene.reserved_word())
        .or_else(|| scene.late_keyword())
        .or_else(|| scene.program_beside_its_name())
        .or_else(|| scene.block(tokens.get(at + 1).copied()))
        .or_else(|| scene.unfinished_range())
        .or_else(|| scene.misplaced())
        .or_else(|| scene.missing_operator())
        .unwrap_or_else(|| scene.missing_value())
}

/// A statement that starts with a word of another language.
pub(super) fn foreign_word(input: Input, first: Token) -> Option<SyntaxError> {
    let word = input.word(first);
    let help = match &*word {
        "elif" | "elseif" | "elsif" => "write `else if`",
        "def" | "function" | "fn" | "func" => {
            "define a function as `f(x) :=`, with its body after it or indented below"
        }
        "let" | "var" | "const" | "int" | "local" => "a name needs no declaration: write `x := 1`",
        "import" | "include" | "from" | "require" => "write `use sieves` for a library module, or `use \"file.mcd\"`",
        "try" | "except" | "catch" => "write `fallback on error attempt`",
        "do" | "repeat" | "until" | "loop" | "foreach" => "the loops are `for k ∈ 1..n` and `while condition`",
        "solve" | "expand" | "simplify" => {
            let help = format!("write it after the expression and before `→`, as in `x^2 - 4 {word} →`");
            return Some(input.error(first, format!("`{word}` comes after what it works on"), help));
        }
        "If" | "For" | "While" | "Return" | "Else" | "Otherwise" | "Use" => "keywords are written in lower case",
        _ => return None,
    };
    Some(input.error(first, format!("`{word}` is not a keyword of this language"), help))
}

/// `x<-1` where a comparison was meant.
pub fn hidden_comparison(sign: Span, left: &str, right: &str) -> SyntaxError {
    let message = "`<-` assigns, and an assignment cannot stand inside a condition or another expression";
    SyntaxError::new(sign, message, format!("to compare with a negative number, add a space: `{left} < -{right}`"))
}

impl Scene<'_> {
    fn previous(&self) -> Option<Kind> {
        self.before.last().map(|token| token.kind)
    }

    fn first(&self) -> Option<Kind> {
        self.before.first().map(|token| token.kind)
    }

    fn after_operand(&self) -> bool {
        self.previous().is_some_and(Kind::ends_operand)
    }

    fn is_header(&self) -> bool {
        matches!(self.first(), Some(Kind::For | Kind::While | Kind::If | Kind::Otherwise))
    }

    fn after(&self) -> &[Token] {
        let after = self.onward.get(1..).unwrap_or_default();
        &after[after.iter().take_while(|token| token.start == token.end).count()..]
    }

    fn error(&self, message: impl Into<String>, help: impl Into<String>) -> Option<SyntaxError> {
        let written = Some(self.token).filter(|token| token.start < token.end);
        Some(self.input.error(written.or(self.before.last().copied()).unwrap_or(self.token), message, help))
    }

    /// The places of the tokens before this one in its own brackets, nearest first, and then of the opening bracket.
    fn neighbours(&self) -> impl Iterator<Item = usize> {
        let mut depth = 0;
        (0..self.before.len())
            .rev()
            .map_while(move |at| {
                let kind = self.before[at].kind;
                let outside = depth;
                depth += i32::from(kind.is_closer()) - i32::from(kind.is_opener());
                (outside >= 0).then_some((outside == 0).then_some(at))
            })
            .flatten()
    }

    fn bracket(&self) -> Option<Kind> {
        self.neighbours().last().map(|at| self.before[at].kind).filter(|kind| kind.is_opener())
    }

    fn reserved_word(&self) -> Option<SyntaxError> {
        let word = match (self.before, self.after().first()) {
            ([word], _) if self.token.kind == Kind::Assign => *word,
            ([], Some(next)) if next.kind == Kind::Assign => self.token,
            _ => return None,
        };
        let written = self.input.word(word);
        let message = format!("`{written}` has a meaning of its own, and cannot be a name");
        written.starts_with(char::is_alphabetic).then(|| self.input.error(word, message, "choose another name"))
    }

    /// `e → solve, x`.
    fn late_keyword(&self) -> Option<SyntaxError> {
        let arrow = self.before.iter().position(|token| token.kind == Kind::Arrow)?;
        let &[keyword, comma, ..] = &self.before[arrow + 1..] else { return None };
        let word = self.input.word(keyword);
        let help = "write it as in `x^2 = 4 solve, x →`";
        (KEYWORDS.contains(&&*word) && comma.kind.is_comma())
            .then(|| self.input.error(keyword, format!("`{word}` goes before `→`"), help))
    }

    /// The book starts a program on the line of its name.
    fn program_beside_its_name(&self) -> Option<SyntaxError> {
        let sign = self.before.iter().position(|token| token.kind == Kind::Assign)?;
        let defines_function = sign > 0 && self.before[sign - 1].kind == Kind::CloseParen && !self.is_header();
        let is_statement = match self.token.kind {
            Kind::For | Kind::While | Kind::Return | Kind::If => sign + 1 == self.before.len(),
            Kind::Assign => {
                let is_arrow = matches!(&*self.input.word(self.token), "←" | "<-");
                let may_compare =
                    self.input.word(self.token) == "<-" && self.after().first().is_some_and(|next| !next.spaced);
                let is_target = self.neighbours().take_while(|&at| at > sign).count() <= 2;
                defines_function && is_arrow && !may_compare && is_target && self.bracket().is_none()
            }
            _ => false,
        };
        let message = format!("a program starts on the line below its `{}`", self.input.word(self.before[sign]));
        is_statement.then(|| {
            self.input.error(self.before[sign], message, "break the line here, and indent every line of the program")
        })
    }

    fn block(&self, next: Option<Token>) -> Option<SyntaxError> {
        let is_whole = self.after_operand() || self.previous() == Some(Kind::Otherwise);
        match (self.token.kind, self.previous()) {
            (Kind::Indent, Some(Kind::Show)) => {
                self.error("`=` shows a value, and cannot have an indented block", "to define, write `:=`")
            }
            (Kind::Indent, _) if !self.is_header() => {
                let help = match next?.kind {
                    kind if kind.is_binary() => "to go on from the line above, end that line with the operator",
                    _ => "line it up with the line above; blocks follow `for`, `while`, `if`, `otherwise` and `:=`",
                };
                Some(self.input.error(next?, "this line is indented, but the line above it opens no block", help))
            }
            (Kind::End, Some(Kind::Assign)) => self.error(
                format!("`{}` has no value after it", self.input.word(*self.before.last()?)),
                "write the value on this line, or a program indented below it",
            ),
            (Kind::End | Kind::Indent, _) if self.first() == Some(Kind::For) && self.before.len() < 3 => {
                self.bad_loop()
            }
            (Kind::End, _) if self.is_header() && is_whole && self.unfinished_range().is_none() => {
                let word = self.input.word(self.before[0]);
                let message = format!("this `{word}` has no indented block below it");
                Some(self.input.error(self.before[0], message, "indent the lines that belong to it"))
            }
            _ if self.first() == Some(Kind::For) && self.before.len() < 3 => self.bad_loop(),
            _ => None,
        }
    }

    fn bad_loop(&self) -> Option<SyntaxError> {
        self.error("`for` needs one name, then `∈` and a range or an array", "write `for k ∈ 1..n`, or `for k in 1..n`")
    }

    /// A comma outside an argument list can only be that of `a, b..c`.
    fn unfinished_range(&self) -> Option<SyntaxError> {
        let kind_at = |at: &usize| self.before[*at].kind;
        let nearest = self.neighbours().find(|at| matches!(kind_at(at), Kind::StepComma | Kind::Dots));
        let is_comma = self.token.kind == Kind::StepComma;
        let comma = match nearest.filter(|at| kind_at(at) == Kind::StepComma) {
            Some(at) if self.token.kind == Kind::Dots || !self.token.kind.starts_operand() => self.before[at],
            _ if is_comma && self.after_operand() => self.token,
            _ => return None,
        };
        let opener = self.neighbours().last().filter(|at| kind_at(at) == Kind::OpenParen);
        let help = if opener.is_some_and(|at| at > 0 && matches!(self.before[at - 1].kind, Kind::Sigma | Kind::Pi)) {
            "a sum or product over a range is written `Σ(k ∈ 1..n, k^2)`"
        } else if self.onward.iter().any(|token| token.kind == Kind::Dots) {
            "a stepped range has its first two values and its last: `1, 3..9`"
        } else if opener.is_some() && self.token.kind != Kind::Assign {
            "write a row as `[a, b]`, or without commas as `(a b)`; a decimal has a point"
        } else if self.token.kind == Kind::Assign {
            "to assign several names at once, write `[a, b] := [1, 2]`"
        } else {
            "write a row as `[a, b]`, a stepped range as `1, 3..9`, and a decimal with a point; `;` separates statements"
        };
        Some(self.input.error(comma, "this comma is not in an array, an argument list or a stepped range", help))
    }

    fn misplaced(&self) -> Option<SyntaxError> {
        let word = self.input.word(self.token);
        let (a, b) = (operand_before(self.input, self.before), operand_after(self.input, self.after()));
        let has = |kind| self.before.iter().any(|token| token.kind == kind);
        let is_chained = self.bracket().is_none() && has(Kind::Assign) && !has(Kind::If);
        let hugs_value = self.after().first().is_some_and(|next| !next.spaced);
        match self.token.kind {
            Kind::Assign if word == "<-" && self.after_operand() && (hugs_value || !is_chained) => {
                Some(hidden_comparison(self.input.span(self.token.start, self.token.end), &a, &b))
            }
            Kind::Assign if self.before.is_empty() => self.error(format!("`{word}` has no name before it"), "write `x := 1`"),
            Kind::Assign if is_chained => {
                self.error("a statement makes only one assignment", "separate assignments with `;`, or give each a line")
            }
            Kind::Assign => self.error(
                format!("`{word}` assigns, and an assignment cannot stand inside a condition or another expression"),
                "to compare, write `=`; otherwise give the assignment a line of its own",
            ),
            Kind::In if self.after_operand() => self.error(
                format!("`{word}` only follows a name in `for`, or in `Σ`, `search` and their kin"),
                format!("to test whether a value is in an array, write `count(t ∈ {b}, t = {a}) > 0`"),
            ),
            Kind::Dots if self.after_operand() => self.error("a range has only one `..`", "for a step, write `1, 3..9`"),
            Kind::Bang if !self.after_operand() => {
                self.error("`!` is the factorial, and follows its number", "to negate a condition, write `not`, or `¬`")
            }
            Kind::Not if self.after().first().is_some_and(|next| next.kind == Kind::In) => self.error(
"there is no `not in` operator", format!("to test that a value is not in the array v, write `count(t ∈ v, t = {a}) = 0`")),
Kind::Not => self.error(format!("`{word}` cannot stand here"), "put it in parentheses with its condition"),
            Kind::Otherwise | Kind::If if self.bracket().is_some() || has(Kind::If) || !self.after_operand() => self.error(
                format!("`{word}` cannot stand here"),
                "write `if(condition, a, b)` to choose a value, join conditions with `and`, or give `otherwise` its own line",
            ),
            Kind::For if self.bracket().is_some() => self.error(
                "`for` cannot stand inside an expression",
                "write `table(k ∈ 1..n, k^2)` for the values, or `Σ(k ∈ 1..n, k^2)` for their sum",
            ),
            Kind::Arrow | Kind::Show if self.after_operand() || has(Kind::Arrow) => self.error(
                format!("`{word}` cannot show a value here"),
                "a statement shows one value, with `=` or `→` at its end; inside a program, use `print(…)`",
            ),
            Kind::Semicolon if self.bracket() != Some(Kind::OpenSquare) => {
                self.error("`;` separates rows only inside `[ ]`", "separate arguments and indices with commas")
            }
            _ if self.previous() == Some(Kind::Keyword) => {
                let keyword = self.input.word(*self.before.last()?);
                self.error(format!("a comma is missing after `{keyword}`"), "write it as in `x^2 = 4 solve, x →`")
            }
            _ if self.first() == Some(Kind::Use) => self.error(
                "`use` takes one module or one file",
                "write `use sieves` for a library module, or `use \"other.mcd\"` with quotes for a file",
            ),
            _ => None,
        }
    }

    fn missing_operator(&self) -> Option<SyntaxError> {
        let kind = self.token.kind;
        let starts_statement = matches!(kind, Kind::Return | Kind::Break | Kind::Continue | Kind::For | Kind::While);
        let after_word = matches!(self.previous(), Some(Kind::Otherwise | Kind::Break | Kind::Continue));
        if !(self.after_operand() || after_word) || !(kind.starts_operand() || starts_statement) {
            return None;
        }
        let word = self.input.word(self.token);
        let (a, b) = (operand_before(self.input, self.before), operand_after(self.input, self.onward));
        let c = operand_after(self.input, self.after());
        let assigns = self.onward.iter().any(|token| token.kind == Kind::Assign);
        let no_operator = format!("`{word}` is not an operator");
        match &*word {
            "mod" => self.error("`mod` is a function, not an operator", format!("write `mod({a}, {c})`")),
            "div" => self.error(no_operator, format!("write `floor({a}/{c})`")),
            "xor" => self.error(no_operator, "to test that just one of two conditions holds, compare them with `≠`"),
            "6" if self.token.spaced
                && self.after().first().is_some_and(|next| next.kind == Kind::Equal && !next.spaced) =>
            {
                self.error("`6=` is what a PDF file makes of `≠`", "write `≠`, or ` != `")
            }
            "is" => self.error(no_operator, "to compare, write `=`"),
            "to" | "step" | "by" => self.error(no_operator, "write a range as `1..n`, or with a step as `1, 3..n`"),
            "then" | "do" => self.error(format!("a block needs no `{word}`"), "remove it, and indent the block below"),
            _ if KEYWORDS.contains(&&*word) && self.bracket().is_none() => self.error(
                format!("`{word}` needs a `→` after it"),
                "end the statement with `→` or `->`, as in `x^2 - 4 solve, x →`",
            ),
            _ if self.is_header() && (starts_statement || assigns || after_word || word == "print") => self.error(
                format!("the block of `{}` starts on the next line", self.input.word(self.before[0])),
                "indent it there; a single statement can also come first, as in `return 0 if n = 1`",
            ),
            _ if starts_statement || after_word || (assigns && self.token.spaced) => {
                self.error("two statements run together here", "separate them with `;`, or give each a line")
            }
            _ if self.bracket() == Some(Kind::OpenSquare) && self.token.spaced => self.error(
                format!("a comma or an operator is missing between `{a}` and `{b}`"),
                format!("write `[{a}, {b}]` for two entries, or `{a}·{b}` for a product"),
            ),
            _ => {
                let help = match (self.previous()?, kind) {
                    (Kind::Str, _) | (_, Kind::Str) if a != "print" => {
                        "separate values with commas; a quote inside a string is written `\"\"`".to_owned()
                    }
                    (Kind::Number, Kind::Number) => {
                        "write one number's digits together, and `·` between the factors of a product".to_owned()
                    }
                    (Kind::Number, Kind::Name | Kind::OpenParen | Kind::Root) => {
                        format!("for a product, write `{a}{b}` with no space, or `{a}·{b}`")
                    }
                    (Kind::Name, _) if self.token.spaced => {
                        format!("write `{a}({b})` for a call, or `{a}·{b}` for a product")
                    }
                    _ => format!("for a product, write `{a}·{b}`"),
                };
                self.error(format!("an operator is missing between `{a}` and `{b}`"), help)
            }
        }
    }

    fn missing_value(&self) -> SyntaxError {
        let word = self.input.word(self.token);
        let Some(&previous) = self.before.last() else {
            let help =
                if self.token.kind.is_binary() { "to go on from the line above, end that line with it" } else { "" };
            return self.input.error(self.token, format!("a statement cannot start with `{word}`"), help);
        };
        if self.after_operand() && !word.is_empty() {
            return self.input.error(
                self.token,
                format!("`{word}` cannot stand here"),
                "remove it, or check the brackets",
            );
        }
        let sign = self.input.word(previous);
        let help = match previous.kind {
            Kind::Return => "write `return 0` if any value will do".to_owned(),
            Kind::If | Kind::While => "write the condition after it".to_owned(),
            Kind::Sigma | Kind::Pi => format!("`{sign}` is an operator, as in `{sign} v`, and cannot be a name"),
            kind if kind.is_opener() => "write one between the brackets; the empty array is `[]`".to_owned(),
            _ => format!("write one, or remove the `{sign}`"),
        };
        match sign.is_empty() {
            true => {
                self.input.error(self.token, format!("a row cannot start with `{word}`"), "end the line above with it")
            }
            false => self.input.error(previous, format!("a value is missing after `{sign}`"), help),
        }
    }
}
