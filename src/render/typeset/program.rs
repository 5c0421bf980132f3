//! Statements as lines, with programs behind Mathcad's vertical bars.

use super::expression::{Setter, applied, joined, name};
use super::math::Math;
use crate::syntax::ast::*;
use crate::syntax::is_line_break;

/// Deeper blocks are shown as they were written: they would leave the page no room.
const DEEPEST: usize = 12;

pub struct Line {
    pub math: Math,
    /// The comment at its end. A comment on a line of its own has no `math`.
    pub comment: String,
    pub block: Vec<Line>,
    /// The block is the value of an assignment, and starts beside it. Otherwise it starts below.
    pub is_value: bool,
}

impl Line {
    fn new(math: Math) -> Line {
        Line { math, comment: String::new(), block: Vec::new(), is_value: false }
    }

    pub fn append(&mut self, more: impl IntoIterator<Item = Math>) {
        self.math = Math::row([std::mem::replace(&mut self.math, Math::NOTHING)].into_iter().chain(more));
    }

    /// As in Mathcad, a single statement under `for` or `if` is only indented.
    pub fn has_bar(&self) -> bool {
        self.is_value || self.block.len() > 1
    }
}

pub struct Programs<'a> {
    pub setter: Setter<'a>,
    /// The comments not yet placed.
    pub comments: &'a [Span],
}

impl<'a> Programs<'a> {
    /// Takes the next comment if it starts before `end`, and gives it without its `#`.
    pub fn comment_before(&mut self, end: u32) -> Option<(Span, &'a str)> {
        let &span = self.comments.first().filter(|comment| comment.start < end)?;
        self.comments = &self.comments[1..];
        let mut text = self.setter.text[span.range()].chars();
        text.next();
        Some((span, text.as_str().trim_end()))
    }

    /// Takes the comments before `end` and the one that follows it on its line.
    fn comments_through(&mut self, end: u32) -> String {
        let rest = &self.setter.text[end as usize..];
        let ends_line = rest.trim_start_matches(|c: char| (c.is_whitespace() || c == ';') && !is_line_break(c));
        let limit = (self.setter.text.len() - ends_line.len() + 1) as u32;
        let comments = std::iter::from_fn(|| self.comment_before(limit));
        comments.map(|(_, text)| text.trim()).collect::<Vec<_>>().join(" ")
    }

    pub fn line(&mut self, statement: &Stmt, depth: usize) -> Line {
        let (math, block, is_value) = self.head(statement, depth);
        let mut line = Line { is_value, ..Line::new(math) };
        let Some(first) = block.first() else {
            line.comment = self.comments_through(statement.span.end);
            return line;
        };
        if depth >= DEEPEST {
            while self.comment_before(statement.span.end).is_some() {}
            return Line::new(self.setter.as_written(statement.span));
        }
        let head = &self.setter.text[statement.span.start as usize..first.span.start as usize];
        let head_end = statement.span.start + head.find(is_line_break).unwrap_or(0) as u32;
        line.comment = self.comments_through(head_end);
        for statement in block {
            while let Some((_, text)) = self.comment_before(statement.span.start) {
                line.block.push(Line { comment: text.trim().to_owned(), ..Line::new(Math::NOTHING) });
            }
            line.block.push(self.line(statement, depth + 1));
        }
        line
    }

    /// A statement's first line, its block, and whether that block is a value.
    fn head<'s>(&self, statement: &'s Stmt, depth: usize) -> (Math, &'s [Stmt], bool) {
        let set = |expr| self.setter.expression(expr);
        let led = |keyword, rest| Math::row([Math::Keyword(keyword), Math::Space, rest]);
        let assignment = |left, value: &'s Expr| {
            let sign = Math::Infix(if depth == 0 { ":=" } else { "←" });
            match &value.kind {
                ExprKind::Block(body) => (Math::row([left, sign]), &body[..], true),
                _ => (Math::row([left, sign, set(value)]), &[][..], false),
            }
        };
        let math = match &statement.kind {
            StmtKind::Assign { target, value } => return assignment(self.target(target), value),
            StmtKind::Function(definition) => {
                let params = definition.params.iter().map(|param| name(&param.name, Math::Variable));
                return assignment(
                    applied(name(&definition.name.name, Math::Word), Math::separated(params, ",")),
                    &definition.body,
                );
            }
            // `WRITEPRN(file) := M`, whose file name closes before the statement does.
            StmtKind::Expr(Expr { kind: ExprKind::Call { callee, args }, span })
                if let [file, value] = &args[..]
                    && value.span.end == span.end =>
            {
                return assignment(applied(name(&callee.name, Math::Word), set(file)), value);
            }
            StmtKind::If { condition, body, trailing: true } => {
                let (guarded, block, _) = self.head(&body[0], depth);
                return (joined(guarded, "if", set(condition)), block, false);
            }
            StmtKind::Otherwise { body, trailing: true } => {
                let (guarded, block, _) = self.head(&body[0], depth);
                return (Math::row([guarded, Math::Space, Math::Keyword("otherwise")]), block, false);
            }
            StmtKind::Expr(expr) => set(expr),
            StmtKind::For { variable, domain, .. } => {
                led("for", Math::row([name(&variable.name, Math::Variable), Math::Infix("∈"), set(domain)]))
            }
            StmtKind::While { condition, .. } => led("while", set(condition)),
            StmtKind::If { condition, .. } => led("if", set(condition)),
            StmtKind::ElseIf { condition, .. } => led("else if", set(condition)),
            StmtKind::Otherwise { .. } => Math::Keyword("otherwise"),
            StmtKind::Return(value) => led("return", set(value)),
            StmtKind::Break => Math::Keyword("break"),
            StmtKind::Continue => Math::Keyword("continue"),
            StmtKind::OnError { fallback, attempt } => {
                joined(self.head(fallback, depth).0, "on error", self.head(attempt, depth).0)
            }
            StmtKind::Evaluate(evaluation) => self.evaluation(evaluation),
            StmtKind::Use(Module::Library(module)) => led("use", Math::Word(module.name.to_string())),
            StmtKind::Use(Module::File(file)) => led("use", super::expression::string(file)),
        };
        (math, statement.kind.body().unwrap_or_default(), false)
    }

    fn target(&self, target: &Target) -> Math {
        let variable = |ident: &Ident| name(&ident.name, Math::Variable);
        match target {
            Target::Name(ident) => variable(ident),
            Target::Index { array, indices } => {
                let indices = Math::separated(indices.iter().map(|index| self.setter.expression(index)), ",");
                variable(array).scripted(Math::Subscript, indices)
            }
            Target::Column { array, index } => {
                variable(array).scripted(Math::Superscript, self.setter.expression(index).fenced("⟨", "⟩"))
            }
            Target::Unpack(rows) => {
                Math::matrix(rows.iter().map(|row| row.iter().map(|target| self.target(target)).collect()).collect())
            }
        }
    }

    /// Up to its sign, and for a claim what it expects.
    fn evaluation(&self, evaluation: &Evaluation) -> Math {
        let keywords = evaluation.keywords.iter().flat_map(|keyword| [Math::Space, self.keyword(keyword)]);
        let sign = Math::Infix(if evaluation.sign == Sign::Equals { "=" } else { "→" });
        let expected = Math::separated(evaluation.expected.iter().map(|expr| self.setter.expression(expr)), "=");
        Math::row([self.head(&evaluation.subject, 0).0].into_iter().chain(keywords).chain([sign, expected]))
    }

    fn keyword(&self, keyword: &Keyword) -> Math {
        let variable = |ident: &Ident| name(&ident.name, Math::Variable);
        let (word, arguments): (_, Vec<Math>) = match &keyword.kind {
            KeywordKind::Solve { unknowns, integer } => {
                ("solve", unknowns.iter().map(variable).chain(integer.then_some(Math::Keyword("integer"))).collect())
            }
            KeywordKind::Substitute(pairs) => {
                let pair = |(name, value): &(Ident, Expr)| {
                    Math::separated([variable(name), self.setter.expression(value)], "=")
                };
                ("substitute", pairs.iter().map(pair).collect())
            }
            KeywordKind::Float(digits) => {
                ("float", digits.iter().map(|digits| self.setter.expression(digits)).collect())
            }
            KeywordKind::Factor => ("factor", Vec::new()),
            KeywordKind::Expand => ("expand", Vec::new()),
            KeywordKind::Simplify => ("simplify", Vec::new()),
        };
        Math::separated([Math::Keyword(word)].into_iter().chain(arguments), ",")
    }
}
