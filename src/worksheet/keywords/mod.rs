//! `e →`, and the keywords that may stand before the arrow.

mod cases;
mod digits;
mod enclosure;
mod equation;
mod factored;
mod joined_names;
mod solving;
mod substitution;

pub use factored::has_factors;
pub use joined_names::refuse_joined_names;

use crate::math::Budget;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Keyword, KeywordKind, Name, UnaryOp};
use crate::value::{Outcome, Value, symbolic};
use crate::worksheet::runner::Runner;
use cases::Cases;
use substitution::Substitution;

/// The worksheet, as a keyword sees it.
pub trait Evaluator {
    fn budget(&self) -> &Budget;
    /// The value of `expr` where `unknowns`, and operands with no variable behind them, are symbols.
    fn symbolic(&mut self, expr: &Expr, unknowns: &[Name]) -> Outcome;
    /// Whether a variable stands behind the name.
    fn has_variable(&self, name: &str) -> bool;
}

/// A result, with the `form` and `remarks` of [`super::Shown`].
#[derive(Clone, Debug)]
pub struct Answer {
    pub value: Value,
    pub form: Option<String>,
    pub remarks: Vec<String>,
    pub basis: Basis,
}

/// What a claim about an answer compares.
#[derive(Clone, Debug)]
pub enum Basis {
    Value,
    /// The digits that the claim writes.
    Digits,
    /// The value is the left side of an equation less its right side.
    Equation,
    /// The value, and the factors of each entry that has any.
    Factors(Vec<Vec<Option<factored::Factors>>>),
}

impl From<Value> for Answer {
    fn from(value: Value) -> Answer {
        Answer { value, form: None, remarks: Vec::new(), basis: Basis::Value }
    }
}

/// Evaluates `expr keywords →`. The names in `unknowns` are symbols even if they have values.
pub fn evaluate(runner: &mut Runner, expr: &Expr, keywords: &[Keyword], unknowns: &[Name]) -> Outcome<Answer> {
    let mut named = unknowns.to_vec();
    for keyword in keywords {
        match &keyword.kind {
            KeywordKind::Solve { unknowns, .. } => named.extend(unknowns.iter().map(|ident| ident.name.clone())),
            KeywordKind::Substitute(pairs) => named.extend(pairs.iter().map(|(ident, _)| ident.name.clone())),
            _ => {}
        }
    }
    match Cases::of(runner, expr, keywords, &named) {
        Some(cases) => cases.stacked(runner),
        None => of_one_case(runner, expr, keywords, &named),
    }
}

/// Like [`evaluate`], where no range variable steps and `unknowns` has every name that the keywords bind.
pub fn of_one_case(
    evaluator: &mut dyn Evaluator,
    expr: &Expr,
    keywords: &[Keyword],
    unknowns: &[Name],
) -> Outcome<Answer> {
    refuse_joined_names(evaluator, expr, unknowns)?;
    let mut context = Context { evaluator, unknowns: unknowns.to_vec() };
    chain(&mut context, expr, keywords)
}

/// Applies the keywords from left to right. `solve` and `float` need the expression as it is written, so the
/// keywords before them only change how its parts are evaluated.
fn chain(evaluator: &mut dyn Evaluator, expr: &Expr, keywords: &[Keyword]) -> Outcome<Answer> {
    let Some((keyword, rest)) = keywords.split_first() else { return equation::evaluate(evaluator, expr, false) };
    let first = match &keyword.kind {
        KeywordKind::Substitute(pairs) => return chain(&mut Substitution::new(evaluator, pairs)?, expr, rest),
        KeywordKind::Factor if rest.is_empty() => return equation::evaluate(evaluator, expr, true),
        // Every value is already expanded and in lowest terms.
        KeywordKind::Expand | KeywordKind::Simplify | KeywordKind::Factor => return chain(evaluator, expr, rest),
        KeywordKind::Solve { unknowns, integer } => {
            let unknowns: Vec<_> = unknowns.iter().map(|ident| ident.name.clone()).collect();
            let digits = match rest.first().map(|next| &next.kind) {
                Some(KeywordKind::Float(count)) => Some(digits::count(evaluator, count.as_ref())?),
                _ => None,
            };
            solving::solve(evaluator, expr, &unknowns, *integer, digits)?
        }
        KeywordKind::Float(count) => {
            let count = digits::count(evaluator, count.as_ref())?;
            digits::of_expression(evaluator, expr, count)?
        }
    };
    rest.iter()
        .try_fold(first, |answer, keyword| follow(evaluator, answer, keyword).map_err(|fault| fault.at(keyword.span)))
}

/// Applies a keyword to the answer of an earlier one, keeping its remarks.
fn follow(evaluator: &mut dyn Evaluator, earlier: Answer, keyword: &Keyword) -> Outcome<Answer> {
    let budget = &evaluator.budget().clone();
    let mut answer = match &keyword.kind {
        KeywordKind::Expand | KeywordKind::Simplify if matches!(earlier.basis, Basis::Digits) => return Ok(earlier),
        KeywordKind::Expand | KeywordKind::Simplify => earlier.value.into(),
        KeywordKind::Factor => factored::answer(earlier.value, budget)?,
        KeywordKind::Substitute(pairs) => Substitution::new(evaluator, pairs)?.apply(&earlier.value)?.into(),
        KeywordKind::Float(count) => {
            digits::of_value(&earlier.value, digits::count(evaluator, count.as_ref())?, budget)?
        }
        KeywordKind::Solve { .. } => {
            let name = Name::from("%answer");
            let mut holder = Substitution::of_values(evaluator, vec![(name.clone(), earlier.value)]);
            chain(&mut holder, &Expr::name(&name, keyword.span), std::slice::from_ref(keyword))?
        }
    };
    answer.remarks.splice(0..0, earlier.remarks);
    Ok(answer)
}

/// An evaluator in which some names are always symbols.
struct Context<'a> {
    evaluator: &'a mut dyn Evaluator,
    unknowns: Vec<Name>,
}

impl Evaluator for Context<'_> {
    fn budget(&self) -> &Budget {
        self.evaluator.budget()
    }

    fn symbolic(&mut self, expr: &Expr, unknowns: &[Name]) -> Outcome {
        let more = unknowns.iter().filter(|name| !self.unknowns.contains(name));
        self.evaluator.symbolic(expr, &self.unknowns.iter().chain(more).cloned().collect::<Vec<_>>())
    }

    fn has_variable(&self, name: &str) -> bool {
        self.unknowns.iter().all(|unknown| &**unknown != name) && self.evaluator.has_variable(name)
    }
}

/// `value` with each named symbol replaced, all at once.
pub fn substitute(value: &Value, replacements: &[(Name, Value)], budget: &Budget) -> Outcome {
    symbolic::substitute(value, replacements, budget)
}

/// The text of one entry, where an array is written out in full or as the transpose of that.
pub fn written_entry(array: &Expr, row: usize, col: usize) -> Option<&Expr> {
    match &array.bare().kind {
        ExprKind::Matrix(rows) => rows.get(row)?.get(col),
        ExprKind::Unary(UnaryOp::Transpose, inner) => written_entry(inner, col, row),
        ExprKind::Binary(BinaryOp::Power, inner, t) if t.as_name().is_some_and(|name| &**name == "T") => {
            written_entry(inner, col, row)
        }
        _ => None,
    }
}

/// Rows of texts, as the text of an array.
fn matrix_text(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    format!("[{}]", rows.into_iter().map(|row| row.join(", ")).collect::<Vec<_>>().join("; "))
}
