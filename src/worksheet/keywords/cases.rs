//! `solve` and `substitute` on an expression with range variables in it: each of their values is a case of its own.

use super::{Answer, follow, of_one_case};
use crate::syntax::ast::{Clause, Expr, ExprKind, Keyword, KeywordKind, Name};
use crate::value::{Array, Outcome, Value, symbolic, text};
use crate::worksheet::runner::Runner;
use crate::worksheet::tabulated;

/// A remark names at most this many cases, and there are at most this many remarks.
const MOST_NAMED: usize = 8;

pub struct Cases<'a> {
    clauses: Vec<Clause>,
    expr: Expr,
    keywords: Vec<Keyword>,
    unknowns: &'a [Name],
}

/// The answers so far, and each remark with the cases that it is about.
struct Gathered {
    rows: Array,
    remarks: Vec<(String, Vec<String>)>,
}

fn takes_apart(keyword: &Keyword) -> bool {
    matches!(keyword.kind, KeywordKind::Solve { .. } | KeywordKind::Substitute(_))
}

fn substituted(keywords: &mut [Keyword]) -> impl Iterator<Item = &mut Expr> {
    let pairs = keywords.iter_mut().filter_map(|keyword| match &mut keyword.kind {
        KeywordKind::Substitute(pairs) => Some(pairs),
        _ => None,
    });
    pairs.flatten().map(|(_, value)| value)
}

impl<'a> Cases<'a> {
    /// `None` if no range variable steps, or if the keywords work as well on the stacked values.
    pub fn of(runner: &Runner, expr: &Expr, keywords: &[Keyword], unknowns: &'a [Name]) -> Option<Cases<'a>> {
        let mut keywords = keywords.iter().any(takes_apart).then(|| keywords.to_vec())?;
        let parts = substituted(&mut keywords).map(|value| value.clone()).chain([expr.clone()]).collect();
        let together = Expr::new(ExprKind::Matrix(vec![parts]), expr.span);
        let mut scope = runner.vm.globals.restricted_to(&together);
        unknowns.iter().for_each(|name| scope.set(name.clone(), symbolic::symbol(name)));
        let ExprKind::Binder(table) = &tabulated(&together, &scope)?.kind else { return None };
        let ExprKind::Matrix(rows) = &table.body.kind else { return None };
        let (expr, values) = rows[0].split_last()?;
        substituted(&mut keywords).zip(values).for_each(|(value, stepping)| *value = stepping.clone());
        Some(Cases { clauses: table.clauses.clone(), expr: expr.clone(), keywords, unknowns })
    }

    pub fn stacked(&self, runner: &mut Runner) -> Outcome<Answer> {
        let mut gathered = Gathered { rows: Array::empty(0), remarks: Vec::new() };
        let outcome = self.gather(runner, &mut Vec::new(), &mut gathered);
        for clause in &self.clauses {
            runner.scope_mut().variables.remove(&clause.variable.name);
        }
        outcome?;
        // The keywords at the end decide how the answer is written, which stacking forgets.
        let shaping = self.keywords.rsplit(takes_apart).next().unwrap_or_default();
        let whole = Answer::from(Value::from(gathered.rows));
        let answer = shaping.iter().try_fold(whole, |answer, keyword| follow(runner, answer, keyword))?;
        Ok(Answer { remarks: worded(gathered.remarks), ..answer })
    }

    /// `chosen` has a value for each of the outer range variables.
    fn gather(&self, runner: &mut Runner, chosen: &mut Vec<Value>, gathered: &mut Gathered) -> Outcome<()> {
        runner.vm.budget.check()?;
        let Some(clause) = self.clauses.get(chosen.len()) else {
            let answer = of_one_case(runner, &self.expr, &self.keywords, self.unknowns)?;
            answer.remarks.into_iter().for_each(|remark| gathered.note(remark, self.label(chosen)));
            return gathered.rows.push_rows(&answer.value, &runner.vm.budget).map_err(|fault| fault.at(self.expr.span));
        };
        let values = runner.value(&clause.domain, None)?;
        for value in values.as_array().into_iter().flat_map(|column| column.iter()) {
            runner.scope_mut().set(clause.variable.name.clone(), value.clone());
            chosen.push(value);
            self.gather(runner, chosen, gathered)?;
            chosen.pop();
        }
        Ok(())
    }

    fn label(&self, chosen: &[Value]) -> String {
        let names = self.clauses.iter().filter_map(|clause| clause.domain.as_name());
        names.zip(chosen).map(|(name, value)| format!("{name} = {}", text::brief(value))).collect::<Vec<_>>().join(", ")
    }
}

impl Gathered {
    /// Keeps one more than is shown, to know that there are more.
    fn note(&mut self, remark: String, case: String) {
        match self.remarks.iter().position(|(known, _)| *known == remark) {
            Some(at) if self.remarks[at].1.len() <= MOST_NAMED => self.remarks[at].1.push(case),
            None if self.remarks.len() <= MOST_NAMED => self.remarks.push((remark, vec![case])),
            _ => {}
        }
    }
}

fn worded(remarks: Vec<(String, Vec<String>)>) -> Vec<String> {
    let shortened = |mut items: Vec<String>, more: &str| {
        if let Some(last) = items.get_mut(MOST_NAMED) {
            *last = more.to_owned();
        }
        items
    };
    let lines =
        remarks.into_iter().map(|(remark, cases)| format!("for {}: {remark}", shortened(cases, "…").join("; ")));
    shortened(lines.collect(), "further cases have remarks too: evaluate one alone to see them")
}
