//! Equations as they are written, brought to the form `value = 0`.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::listed;
use crate::math::Budget;
use crate::syntax::ast::{BinaryOp, CompareOp, Expr, ExprKind, Ident, Name, Stmt, StmtKind, Target, UnaryOp};
use crate::value::linear::polynomial::check_degree;
use crate::value::{Array, Fault, Outcome, Value, ops, symbolic};
use crate::worksheet::keywords::Evaluator;

/// Says whether the equations, as written, have a value at a solution of their simplified form.
pub type IsDefined<'a> = &'a mut dyn FnMut(&[Value]) -> Outcome<bool>;

/// `value` is a multiple of `modulus`, which is 0 except in a congruence.
pub struct Equation {
    pub value: Value,
    pub modulus: BigInt,
}

pub struct Problem {
    pub equations: Vec<Equation>,
    /// What must not be zero: divisors, even those that cancel, and the gaps of `≠`.
    pub nonzero: Vec<Value>,
    pub unknowns: Vec<Name>,
    integer: bool,
    /// The sides of equations that call a function, which may divide out of sight.
    opaque: Vec<Expr>,
}

impl Problem {
    pub fn read(evaluator: &mut dyn Evaluator, expr: &Expr, unknowns: &[Name], integer: bool) -> Outcome<Problem> {
        let unknowns = unknowns.to_vec();
        let mut problem = Problem { equations: Vec::new(), nonzero: Vec::new(), unknowns, integer, opaque: Vec::new() };
        problem.add(evaluator, expr)?;
        if problem.unknowns.is_empty() {
            problem.unknowns = vec![problem.sole_symbol(evaluator, expr)?];
        }
        Ok(problem)
    }

    fn add(&mut self, evaluator: &mut dyn Evaluator, expr: &Expr) -> Outcome<()> {
        match &expr.bare().kind {
            ExprKind::Matrix(rows) => rows.iter().flatten().try_for_each(|entry| self.add(evaluator, entry)),
            ExprKind::Unary(UnaryOp::Transpose, inner) => self.add(evaluator, inner),
            ExprKind::Binary(BinaryOp::Power, inner, t)
                if matches!(inner.bare().kind, ExprKind::Matrix(_)) && t.as_name().is_some_and(|t| &**t == "T") =>
            {
                self.add(evaluator, inner)
            }
            ExprKind::Call { callee, args } if &*callee.name == "stack" => {
                args.iter().try_for_each(|part| self.add(evaluator, part))
            }
            ExprKind::Binary(BinaryOp::And, left, right) => {
                [left, right].iter().try_for_each(|e| self.add(evaluator, e))
            }
            ExprKind::Binary(BinaryOp::Or, ..) | ExprKind::Unary(UnaryOp::Not, _) => Err(not_an_equation(expr)),
            ExprKind::Compare(first, links) => {
                let lefts = std::iter::once(&**first).chain(links.iter().map(|(_, side)| side));
                lefts.zip(links).try_for_each(|(left, (op, right))| match op {
                    CompareOp::Equal => self.add_equation(evaluator, left, right),
                    CompareOp::NotEqual => {
                        let (left, right) = (self.side(evaluator, left)?, self.side(evaluator, right)?);
                        match ops::subtract(&left, &right, evaluator.budget())? {
                            gap if symbolic::is_operand(&gap) => self.nonzero.push(gap),
                            _ => return Err(not_an_equation(expr)),
                        }
                        Ok(())
                    }
                    _ => Err(not_an_equation(expr)),
                })
            }
            _ => self.add_equation(evaluator, expr, &Expr::integer(0, expr.span)),
        }
    }

    fn add_equation(&mut self, evaluator: &mut dyn Evaluator, left: &Expr, right: &Expr) -> Outcome<()> {
        let ((a, modulus), (b, other)) = (self.residue(evaluator, left)?, self.residue(evaluator, right)?);
        if !modulus.is_zero() && !other.is_zero() && modulus != other {
            let fault = Fault::new("the two sides of this congruence have different moduli");
            return Err(fault.with_help("write each congruence as mod(e, m) = r").at(left.span.to(right.span)));
        }
        if let Some(side) = [&a, &b].into_iter().find(|side| side.as_array().is_none() && !symbolic::is_operand(side)) {
            return Err(ops::needs("`solve`", "an equation between numbers or symbols", side).at(left.span));
        }
        let gap = ops::subtract(&a, &b, evaluator.budget()).map_err(|fault| fault.at(left.span.to(right.span)))?;
        let modulus = modulus.max(other);
        for value in gap.as_array().map_or_else(|| vec![gap.clone()], |array| array.iter().collect()) {
            if !symbolic::is_operand(&value) {
                return Err(ops::needs("`solve`", "an equation between numbers or symbols", &value).at(left.span));
            }
            self.nonzero.push(symbolic::fraction_parts(&value, evaluator.budget())?.1);
            self.equations.push(Equation { value, modulus: modulus.clone() });
        }
        Ok(())
    }

    /// The value of a side and 0, or `e` and `m` if the side is `mod(e, m)` with symbols in `e`.
    fn residue(&mut self, evaluator: &mut dyn Evaluator, side: &Expr) -> Outcome<(Value, BigInt)> {
        if let ExprKind::Call { callee, args } = &side.bare().kind
            && let ("mod", [inner, written]) = (&*callee.name, &args[..])
            && let value = self.side(evaluator, inner)?
            && !symbolic::symbols(&value).is_empty()
        {
            if !self.integer {
                let fault = Fault::new("a congruence can only be solved in integers").at(side.span);
                return Err(fault.with_help("add `integer`, as in `mod(3x, 7) = 2 solve, x, integer →`"));
            }
            let modulus = evaluator.symbolic(written, &self.unknowns)?;
            return match modulus.as_integer().filter(|modulus| !modulus.is_zero()) {
                Some(modulus) => Ok((value, modulus.abs())),
                None => Err(ops::needs("a congruence", "an integer modulus other than 0", &modulus).at(written.span)),
            };
        }
        Ok((self.side(evaluator, side)?, BigInt::ZERO))
    }

    /// Evaluates one side, and notes what it divides by.
    fn side(&mut self, evaluator: &mut dyn Evaluator, side: &Expr) -> Outcome {
        let value = evaluator.symbolic(side, &self.unknowns).map_err(|fault| self.explained(evaluator, side, fault))?;
        let (mut pending, mut calls) = (vec![side], false);
        while let Some(expr) = pending.pop() {
            let divisor = match &expr.kind {
                ExprKind::Binary(BinaryOp::Divide, _, divisor) => Some(divisor),
                ExprKind::Binary(BinaryOp::Power, base, exponent) => {
                    let is_negative = !matches!(exponent.kind, ExprKind::Exact { .. })
                        && evaluator.symbolic(exponent, &self.unknowns)?.as_i64().is_some_and(i64::is_negative);
                    is_negative.then_some(base)
                }
                ExprKind::Call { .. } => {
                    calls = true;
                    None
                }
                ExprKind::Binder(_) | ExprKind::If { .. } | ExprKind::OnError { .. } | ExprKind::Block(_) => {
                    calls = true;
                    continue;
                }
                ExprKind::Compare(..) if self.takes_symbol(evaluator, expr) => {
                    let fault = Fault::new("`solve` cannot use an equation that is inside an expression");
                    return Err(fault.with_help("write a system as a column: [x + y = 3; x - y = 1]").at(expr.span));
                }
                _ => None,
            };
            if let Some(divisor) = divisor.filter(|divisor| !matches!(divisor.kind, ExprKind::Exact { .. })) {
                let divisor = evaluator.symbolic(divisor, &self.unknowns)?;
                self.nonzero.extend(matches!(divisor, Value::Symbolic(_)).then_some(divisor));
            }
            expr.each_child(&mut |child| pending.push(child));
        }
        self.opaque.extend(calls.then(|| side.clone()));
        Ok(value)
    }

    /// Whether a symbol is in one of the operands or arguments.
    fn takes_symbol(&self, evaluator: &mut dyn Evaluator, expr: &Expr) -> bool {
        let mut operands = Vec::new();
        expr.each_child(&mut |operand| operands.push(operand));
        let mut values = operands.into_iter().filter_map(|operand| evaluator.symbolic(operand, &self.unknowns).ok());
        values.any(|value| !symbolic::symbols(&value).is_empty())
    }

    /// A function that needs numbers, given an unknown, makes an equation that only a search can solve.
    fn explained(&self, evaluator: &mut dyn Evaluator, side: &Expr, mut fault: Fault) -> Fault {
        let mut culprit = None;
        side.walk(&mut |part| {
            if matches!(part.kind, ExprKind::Call { .. }) && fault.span == Some(part.span) {
                culprit = Some(part);
            }
        });
        let needs_numbers = fault.message.contains("a symbolic expression");
        if !needs_numbers && !culprit.is_some_and(|call| fault.is_catchable() && self.takes_symbol(evaluator, call)) {
            return fault;
        }
        fault.message = format!("`solve` takes only polynomial equations and their quotients: {}", fault.message);
        fault.with_help("`search(x ∈ 1..1000, equation)` tries each value in a range, with any function")
    }

    fn sole_symbol(&self, evaluator: &dyn Evaluator, expr: &Expr) -> Outcome<Name> {
        let values = self.equations.iter().map(|equation| &equation.value).chain(&self.nonzero);
        let mut symbols = symbolic::symbols(&Array::column(values.cloned()).into());
        let suffix = if self.integer { ", integer" } else { "" };
        if symbols.len() > 1 {
            let help = format!(
                "name the unknowns: `solve, {}{suffix}` or `solve, [{}]{suffix}`",
                symbols[0],
                symbols.join(", ")
            );
            let message = format!("`solve` cannot tell which of {} to solve for", listed(&symbols));
            return Err(Fault::new(message).with_help(help));
        }
        let mut names = Vec::new();
        expr.walk(&mut |part| names.extend(part.as_name()));
        let cancelled = || names.iter().find(|name| !evaluator.has_variable(name)).map(|&name| name.clone());
        symbols.pop().or_else(cancelled).ok_or_else(|| {
            let name = names.first().map_or("x", |name| name);
            Fault::new("there is no symbol here to solve for")
                .with_help(format!("a name that has a value is an unknown only if you say so: `solve, {name}{suffix}`"))
        })
    }

    /// Runs the sides that call functions at a rational solution, and is false if one of them divides by zero there.
    pub fn is_defined_at(&self, row: &[Value], evaluator: &mut dyn Evaluator) -> Outcome<bool> {
        let Some(fractions) = row.iter().map(Value::as_fraction).collect::<Option<Vec<_>>>() else { return Ok(true) };
        for side in &self.opaque {
            let number =
                |digits: &BigInt| Expr::new(ExprKind::Exact { digits: digits.clone(), exponent: 0 }, side.span);
            let assignments = self.unknowns.iter().zip(&fractions).map(|(name, x)| StmtKind::Assign {
                target: Target::Name(Ident { name: name.clone(), span: side.span }),
                value: Expr::binary(BinaryOp::Divide, number(&x.numer()), number(&x.denom())),
            });
            let program = assignments.chain([StmtKind::Return(side.clone())]).map(|kind| Stmt::new(kind, side.span));
            match evaluator.symbolic(&Expr::new(ExprKind::Block(program.collect()), side.span), &[]) {
                Err(fault) if !fault.is_catchable() => return Err(fault),
                Err(fault) if fault.message.contains("division by zero") => return Ok(false),
                _ => {}
            }
        }
        Ok(true)
    }

    /// Each unknown with its value in a row.
    pub fn assignment(&self, row: &[Value]) -> Vec<(Name, Value)> {
        self.unknowns.iter().cloned().zip(row.iter().cloned()).collect()
    }
}

/// The numerator of a value in lowest terms.
pub fn numerator(value: &Value, budget: &Budget) -> Outcome {
    let (numerator, _) = symbolic::fraction_parts(value, budget)?;
    check_degree(&numerator).map(|()| numerator)
}

fn not_an_equation(expr: &Expr) -> Fault {
    Fault::new("`solve` takes equations, and this is another kind of condition")
        .with_help("`search(x ∈ 1..100, condition)` takes any condition, inequalities too")
        .at(expr.span)
}
