//! The statements of a worksheet that show a value or claim one.

use std::sync::Arc;

use super::keywords::{self, Answer, Basis, Evaluator};
use super::runner::Runner;
use super::{Claim, Report, Shown, Style, claim, range_variables};
use crate::compile::{Callee, HostFunction, Scope};
use crate::math::Budget;
use crate::syntax::ast::*;
use crate::value::{Fault, Outcome, Value, symbolic};

/// Built-ins that are called for what they do, so that a line of one shows nothing.
const COMMANDS: [&str; 6] = ["print", "WRITEPRN", "APPENDPRN", "assert", "Seed", "clear"];

impl Evaluator for Runner {
    fn budget(&self) -> &Budget {
        &self.vm.budget
    }

    fn symbolic(&mut self, expr: &Expr, unknowns: &[Name]) -> Outcome {
        let mut scope = self.vm.globals.restricted_to(expr);
        unknowns.iter().for_each(|name| scope.set(name.clone(), symbolic::symbol(name)));
        self.with_symbols(|this| this.value(expr, Some(&scope)))
    }

    fn has_variable(&self, name: &str) -> bool {
        self.vm.globals.has_variable(name)
    }
}

impl Runner {
    fn with_symbols<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.vm.symbolic, true);
        let result = work(self);
        self.vm.symbolic = before;
        result
    }

    fn command<'e>(&self, expr: &'e Expr) -> Option<(&'static str, &'e [Expr])> {
        let ExprKind::Call { callee, args } = &expr.kind else { return None };
        match self.vm.globals.function(&callee.name)? {
            Callee::Builtin(builtin) if COMMANDS.contains(&builtin.name()) => Some((builtin.name(), args)),
            _ => None,
        }
    }

    pub fn bare_expression(&mut self, expr: &Expr, span: Span) -> Outcome<Option<Value>> {
        match self.command(expr) {
            Some(("clear", names)) => names.iter().try_for_each(|name| self.clear(name))?,
            Some(_) => drop(self.value(expr, None)?),
            None => {
                let value = self.value(expr, None)?;
                return self.show(shown(value.into(), span, expr.span, Style::Both)).map(Some);
            }
        }
        Ok(None)
    }

    fn clear(&mut self, name: &Expr) -> Outcome<()> {
        let name = name.as_name().ok_or_else(|| Fault::new("`clear` takes names, as in `clear(x)`").at(name.span))?;
        let scope = self.scope_mut();
        scope.variables.remove(name);
        scope.functions.remove(name);
        if **name == *Scope::ORIGIN {
            scope.origin = 0;
        }
        Ok(())
    }

    fn show(&mut self, shown: Shown) -> Outcome {
        let value = shown.value.clone();
        if self.using.is_empty() {
            self.world.report(Report::Shown(shown))?;
            if self.interactive && !matches!(value, Value::Exhibit(_)) {
                self.scope_mut().set("ans".into(), value.clone());
            }
        }
        Ok(value)
    }

    pub fn evaluation(&mut self, evaluation: &Evaluation, span: Span) -> Outcome {
        let Evaluation { subject, sign, keywords, expected } = evaluation;
        let is_claim = *sign == Sign::Equals && !expected.is_empty();
        let definition_meant = self.definition_meant(subject).filter(|_| is_claim);
        if let Some((name, help, false)) = &definition_meant {
            let message = format!("`=` checks a claim, but `{name}` is not defined");
            return Err(Fault::new(message).with_help(help).at(subject.span));
        }
        let mut unknowns: Vec<Name> = Vec::new();
        if let StmtKind::Function(definition) = &subject.kind {
            unknowns.extend(definition.params.iter().map(|param| param.name.clone()));
        }
        let (answer, pending) = self.answer(evaluation, &unknowns)?;
        for keyword in keywords {
            if let KeywordKind::Solve { unknowns: solved, .. } = &keyword.kind {
                unknowns.extend(solved.iter().map(|ident| ident.name.clone()));
            }
        }
        let style = if *sign == Sign::Arrow { Style::Exact } else { Style::Decimal };
        let mut found = shown(answer.clone(), span, self.left_side(subject), style);
        let mut verdict = None;
        for written in expected {
            let value = match (sign, &answer.basis) {
                (Sign::Arrow, Basis::Equation) => keywords::evaluate(self, written, &[], &unknowns)?.value,
                (Sign::Arrow, _) => self.symbolic(written, &unknowns)?,
                (Sign::Equals, _) => self.value(written, None)?,
            };
            let holds = claim::holds(self, *sign, &answer, written, &value)?;
            verdict = Some((value, holds));
            if !holds {
                break;
            }
        }
        if let Some(target) = pending {
            self.assign_value(target, answer.value.clone(), subject.span)?;
        }
        let Some((expected, holds)) = verdict else { return self.show(found) };
        found.remarks.extend(
            definition_meant
                .filter(|_| !holds && matches!(&subject.kind, StmtKind::Expr(e) if e.as_name().is_some()))
                .map(|(_, help, _)| help),
        );
        if !holds || self.using.is_empty() {
            self.world.report(Report::Claim(Claim { found, expected, holds }))?;
        }
        Ok(answer.value)
    }

    /// The value of the subject, and the target that is still to be given it.
    fn answer<'e>(&mut self, evaluation: &'e Evaluation, params: &[Name]) -> Outcome<(Answer, Option<&'e Target>)> {
        let Evaluation { subject, sign, keywords, .. } = evaluation;
        let evaluate = |this: &mut Self, expr: &Expr| match sign {
            Sign::Equals if params.is_empty() => this.value(expr, None).map(Answer::from),
            _ => keywords::evaluate(this, expr, keywords, params),
        };
        match &subject.kind {
            StmtKind::Assign { target, value } => {
                let is_range = matches!((target, &value.bare().kind), (Target::Name(_), ExprKind::Range { .. }));
                if is_range || range_variables::repeated(target, value, subject.span, &self.vm.globals).is_some() {
                    let assign = |this: &mut Self| this.assign(target, value, subject.span);
                    if *sign == Sign::Arrow { self.with_symbols(assign) } else { assign(self) }?;
                    return Ok((evaluate(self, &target_as_expr(target, subject.span))?, None));
                }
                let replaced = self.take_override(target);
                Ok((evaluate(self, replaced.as_ref().unwrap_or(value))?, Some(target)))
            }
            StmtKind::Function(definition) => {
                let answer = evaluate(self, &definition.body)?;
                let only_reshapes = |keyword: &Keyword| {
                    matches!(keyword.kind, KeywordKind::Factor | KeywordKind::Expand | KeywordKind::Simplify)
                };
                if keywords.iter().all(only_reshapes) {
                    self.with_symbols(|this| this.define_function(definition))?;
                } else {
                    let name = definition.name.name.clone();
                    self.scope_mut().functions.insert(name.clone(), formula(name, params, answer.value.clone()));
                }
                Ok((answer, None))
            }
            StmtKind::Expr(expr) => Ok((evaluate(self, expr)?, None)),
            _ => Err(Fault::new("only an expression or a definition can be shown")),
        }
    }

    fn assign_value(&mut self, target: &Target, value: Value, span: Span) -> Outcome<()> {
        if let Target::Name(ident) = target {
            return self.define(ident, value);
        }
        let holder = Name::from("%value");
        self.scope_mut().set(holder.clone(), value);
        let outcome = self.assign(target, &Expr::name(&holder, span), span);
        self.scope_mut().variables.remove(&holder);
        outcome
    }

    /// The expression, or the text before the `:=` of a definition.
    fn left_side(&self, subject: &Stmt) -> Span {
        let value = match &subject.kind {
            StmtKind::Assign { value, .. } => value,
            StmtKind::Function(definition) => &definition.body,
            _ => return subject.span,
        };
        let before = self.world.sources.text(Span { end: value.span.start, ..subject.span });
        let sign = [":=", "←", "<-", "≔"].iter().filter_map(|sign| before.rfind(sign)).max().unwrap_or(before.len());
        Span { end: subject.span.start + before[..sign].trim_end().len() as u32, ..subject.span }
    }

    /// For the left side of `x = 5` or `f(x) = x^2`: its name, how to define it, and whether it is defined already.
    fn definition_meant(&self, subject: &Stmt) -> Option<(Name, String, bool)> {
        let (StmtKind::Expr(expr), scope) = (&subject.kind, &self.vm.globals) else { return None };
        let (name, is_defined) = match &expr.kind {
            ExprKind::Name(name) => (name, scope.has_variable(name)),
            ExprKind::Index { base, .. } => {
                base.as_name().map(|name| (name, scope.has_variable(name) || scope.function(name).is_some()))?
            }
            ExprKind::Call { callee: Ident { name, .. }, args }
                if args.iter().all(|arg| arg.as_name().is_some_and(|arg| !scope.variables.contains_key(arg))) =>
            {
                (name, scope.function(name).is_some() || scope.has_variable(name))
            }
            _ => return None,
        };
        let near = crate::compile::nearest(name, scope.variables.keys().map(|name| &**name)).filter(|_| !is_defined);
        let or_near = near.map(|near| format!("; or did you mean `{near}`?")).unwrap_or_default();
        let help = format!("to define it, write `:=`, as in `{} := …`{or_near}", self.world.sources.text(expr.span));
        Some((name.clone(), help, is_defined))
    }
}

fn shown(answer: Answer, statement: Span, subject: Span, style: Style) -> Shown {
    Shown { statement, subject, style, value: answer.value, form: answer.form, remarks: answer.remarks }
}

/// The function that puts its arguments into a symbolic result.
fn formula(name: Name, params: &[Name], result: Value) -> Callee {
    let symbols = params.to_vec();
    let body = move |args: &[Value], budget: &Budget| {
        keywords::substitute(&result, &symbols.iter().cloned().zip(args.iter().cloned()).collect::<Vec<_>>(), budget)
    };
    Callee::Host(Arc::new(HostFunction { name, params: params.to_vec(), pure: true, body: Box::new(body) }))
}

fn target_as_expr(target: &Target, span: Span) -> Expr {
    let name = |ident: &Ident| Expr::name(&ident.name, ident.span);
    let kind = match target {
        Target::Name(ident) => return name(ident),
        Target::Index { array, indices } => ExprKind::Index { base: Box::new(name(array)), indices: indices.clone() },
        Target::Column { array, index } => {
            ExprKind::Column { base: Box::new(name(array)), index: Box::new(index.clone()) }
        }
        Target::Unpack(rows) => ExprKind::Matrix(
            rows.iter().map(|row| row.iter().map(|part| target_as_expr(part, span)).collect()).collect(),
        ),
    };
    Expr::new(kind, span)
}
