//! Reading linear equations and congruences.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::compile::Scope;
use crate::math::algebra::integer::Linear;
use crate::syntax::ast::{BinaryOp, CompareOp, Expr, ExprKind, Name};
use crate::teach::Lesson;
use crate::value::linear::without_denominators;
use crate::value::{Array, Fault, Outcome, Value, ops, symbolic, text};

pub struct System {
    pub unknowns: Vec<Name>,
    pub equations: Vec<Linear>,
    /// How many rows of working to show.
    pub rows: usize,
}

/// Whether `expr` is written as equations, or as a sum that is to be 0.
pub fn is_equation(expr: &Expr) -> bool {
    match &expr.bare().kind {
        ExprKind::Matrix(rows) => !rows.is_empty() && rows.iter().flatten().all(is_equation),
        ExprKind::Call { callee, args } => &*callee.name == "stack" && args.iter().all(is_equation),
        kind => matches!(
            kind,
            ExprKind::Compare(..) | ExprKind::Binary(BinaryOp::And | BinaryOp::Add | BinaryOp::Subtract, ..)
        ),
    }
}

/// `more` may name the unknowns, say `integer`, and give a number of rows.
pub fn read(lesson: &mut Lesson, subject: &Expr, more: &[Expr]) -> Outcome<System> {
    let (mut unknowns, mut rows) = (Vec::<Name>::new(), None);
    for arg in more {
        let names: Vec<&Expr> = match &arg.bare().kind {
            ExprKind::Name(name) if &**name == "integer" => continue,
            ExprKind::Name(_) => vec![arg],
            ExprKind::Matrix(entries) => entries.iter().flatten().collect(),
            _ => {
                rows = Some(arg);
                continue;
            }
        };
        for expr in names {
            let name = expr.as_name().filter(|name| !unknowns.contains(name));
            unknowns
                .push(name.ok_or_else(|| Fault::new("the unknowns must be different names").at(expr.span))?.clone());
        }
    }
    let mut scope = lesson.scope.clone();
    unknowns.iter().for_each(|name| scope.set(name.clone(), symbolic::symbol(name)));
    let mut reader = Reader { lesson, scope, gaps: Vec::new() };
    reader.add(subject)?;
    let gaps = reader.gaps;
    if unknowns.is_empty() {
        unknowns = symbolic::symbols(&Array::column(gaps.iter().map(|(gap, _)| gap.clone())).into());
    }
    if unknowns.is_empty() {
        let help = "a name that has a value is an unknown only if you say so: `steps(equation, [x, y])`";
        return Err(Fault::new("there is no unknown here to solve for").with_help(help).at(subject.span));
    }
    let is_letter = |letter: char| unknowns.iter().any(|name| name.chars().eq([letter]));
    if let Some(joined) = unknowns.iter().find(|name| name.chars().count() > 1 && name.chars().all(is_letter)) {
        let product = joined.chars().map(String::from).collect::<Vec<_>>().join("·");
        let fault =
            Fault::new(format!("`{joined}` reads two ways: as one name, or as `{product}`, which is not linear"));
        return Err(fault.with_help("if it is one unknown, give it another name").at(subject.span));
    }
    let equations = gaps.iter().map(|(gap, modulus)| linear(lesson, gap, modulus, &unknowns));
    let equations = equations.collect::<Outcome<_>>().map_err(|fault| fault.at(subject.span))?;
    Ok(System { unknowns, equations, rows: lesson.rows(rows)? })
}

struct Reader<'r, 'l> {
    lesson: &'r mut Lesson<'l>,
    scope: Scope,
    /// Each left side less its right side, and the modulus of a congruence or else 0.
    gaps: Vec<(Value, BigInt)>,
}

impl Reader<'_, '_> {
    fn add(&mut self, expr: &Expr) -> Outcome<()> {
        match &expr.bare().kind {
            ExprKind::Matrix(rows) => rows.iter().flatten().try_for_each(|entry| self.add(entry)),
            ExprKind::Call { args, .. } => args.iter().try_for_each(|entry| self.add(entry)),
            ExprKind::Binary(BinaryOp::And, left, right) if is_equation(left) && is_equation(right) => {
                self.add(left).and_then(|()| self.add(right))
            }
            ExprKind::Compare(first, links) if links.iter().all(|(op, _)| *op == CompareOp::Equal) => {
                links.iter().try_for_each(|(_, right)| self.equate(first, right))
            }
            ExprKind::Binary(BinaryOp::Add | BinaryOp::Subtract, ..) => self.equate(expr, &Expr::integer(0, expr.span)),
            _ => Err(Fault::new("`steps` solves equations, and this is another kind of condition").at(expr.span)),
        }
    }

    fn equate(&mut self, left: &Expr, right: &Expr) -> Outcome<()> {
        let ((a, modulus), (b, other)) = (self.residue(left)?, self.residue(right)?);
        if !modulus.is_zero() && !other.is_zero() && modulus != other {
            return Err(
                Fault::new("the two sides of this congruence have different moduli").at(left.span.to(right.span))
            );
        }
        let (gap, modulus) = (ops::subtract(&a, &b, &self.lesson.vm.budget)?, modulus.max(other));
        let gaps = gap.as_array().map_or_else(|| vec![gap.clone()], |array| array.iter().collect());
        self.gaps.extend(gaps.into_iter().map(|gap| (gap, modulus.clone())));
        Ok(())
    }

    /// The value of a side and 0, or `e` and `m` if it is `mod(e, m)` with unknowns in `e`.
    fn residue(&mut self, side: &Expr) -> Outcome<(Value, BigInt)> {
        if let ExprKind::Call { callee, args } = &side.bare().kind
            && let ("mod", [inner, written]) = (&*callee.name, &args[..])
            && let value = self.value(inner)?
            && !symbolic::symbols(&value).is_empty()
        {
            let modulus = self.value(written)?;
            let fault = || ops::needs("a congruence", "an integer modulus other than 0", &modulus).at(written.span);
            return Ok((value, modulus.as_integer().filter(|modulus| !modulus.is_zero()).ok_or_else(fault)?.abs()));
        }
        Ok((self.value(side)?, BigInt::ZERO))
    }

    fn value(&mut self, expr: &Expr) -> Outcome {
        self.lesson.symbolic(expr, &self.scope)
    }
}

fn linear(lesson: &Lesson, gap: &Value, modulus: &BigInt, unknowns: &[Name]) -> Outcome<Linear> {
    let budget = &lesson.vm.budget;
    let not_linear = || {
        let help = format!(
            "`… solve, [{}], integer →` also takes quadratics; for x² - D·y² = 1, write `steps(pell(D))`",
            unknowns.join(", ")
        );
        Fault::new("`steps` solves linear equations, and this one is not linear").with_help(help)
    };
    let mut coefficients = vec![Value::Int(0); unknowns.len() + 1];
    for (exponents, coefficient) in symbolic::terms(gap, unknowns, budget)?.ok_or_else(not_linear)? {
        if exponents.iter().copied().map(u64::from).sum::<u64>() > 1 {
            return Err(not_linear());
        }
        if coefficient.as_fraction().is_none() {
            let found = text::brief(&coefficient);
            return Err(Fault::new(format!(
                "solving in integers needs integers or fractions as coefficients, not {found}"
            )));
        }
        coefficients[exponents.iter().position(|&exponent| exponent == 1).unwrap_or(unknowns.len())] = coefficient;
    }
    let (mut coefficients, scale) = without_denominators(&coefficients, budget)?;
    let constant = coefficients.pop().unwrap_or_default();
    Ok(Linear { coefficients, constant, modulus: modulus * scale })
}
