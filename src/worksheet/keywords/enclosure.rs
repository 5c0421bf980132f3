//! A real number as it is written, so that it can be computed to any precision.

use std::f64::consts;

use super::Evaluator;
use crate::math::tower::{Ball, Fraction, Precision};
use crate::math::{Error, Result};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Ident, UnaryOp};
use crate::value::text::Literal;
use crate::value::{Outcome, Value, ops};

type Function = fn(Precision, &Ball) -> Result<Ball>;

/// A longer power is enclosed rather than built.
const EXACT_BITS: f64 = 1e6;

pub enum Formula {
    /// An integer, a fraction or a surd.
    Exact(Value),
    Pi,
    Call(Function, Box<Formula>),
    Binary(BinaryOp, Box<Formula>, Box<Formula>),
}

impl Formula {
    /// `None` if a part of it is only known as a float, or is no real number.
    pub fn read(evaluator: &mut dyn Evaluator, expr: &Expr) -> Outcome<Option<Formula>> {
        let budget = &evaluator.budget().clone();
        let (function, operand): (Function, _) = match &expr.bare().kind {
            ExprKind::Float { text, .. } => {
                return Ok(Some(Formula::Exact(Literal::read(text, budget)?.value(budget)?.into())));
            }
            ExprKind::Binary(op, a, b) if !matches!(op, BinaryOp::And | BinaryOp::Or) => {
                let Some((a, b)) = Formula::read(evaluator, a)?.zip(Formula::read(evaluator, b)?) else {
                    return Ok(None);
                };
                return Formula::binary(*op, a, b, evaluator).map_err(|fault| fault.at(expr.span));
            }
            ExprKind::Unary(UnaryOp::Negate, x) => {
                return Formula::with_constant(evaluator, x, BinaryOp::Multiply, (-1).into());
            }
            ExprKind::Unary(UnaryOp::Sqrt, x) => {
                return Formula::with_constant(evaluator, x, BinaryOp::Power, Fraction::HALF);
            }
            _ if let Some(exact) = Formula::leaf(evaluator, expr)? => return Ok(Some(exact)),
            ExprKind::Unary(UnaryOp::Bars, x) => (|_, x| Ok(x.abs()), &**x),
            ExprKind::Call { callee, args } => match (function(&callee.name), &args[..]) {
                (Some(function), [x]) if is_built_in(evaluator, callee, function)? => (function, x),
                (Some(function), [x, base]) if &*callee.name == "log" && is_built_in(evaluator, callee, function)? => {
                    let Some((x, base)) = Formula::read(evaluator, x)?.zip(Formula::read(evaluator, base)?) else {
                        return Ok(None);
                    };
                    let log = |x| Box::new(Formula::Call(function, Box::new(x)));
                    return Ok(Some(Formula::Binary(BinaryOp::Divide, log(x), log(base))));
                }
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        Ok(Formula::read(evaluator, operand)?.map(|x| Formula::Call(function, Box::new(x))))
    }

    /// The value of an expression, if that is exact or is the constant `π` or `e`.
    fn leaf(evaluator: &mut dyn Evaluator, expr: &Expr) -> Outcome<Option<Formula>> {
        let name = expr.as_name().map_or("", |name| &**name);
        Ok(match evaluator.symbolic(expr, &[]) {
            Ok(Value::Float(consts::PI)) if matches!(name, "π" | "pi") => Some(Formula::Pi),
            Ok(Value::Float(consts::E)) if name == "e" => {
                Some(Formula::Call(|p, x| p.exp(x), Box::new(Formula::Exact(Value::Int(1)))))
            }
            Ok(value) if value.is_exact() => Some(Formula::Exact(value)),
            // What overflows a float may still be within reach here.
            Err(fault) if !fault.is_catchable() => return Err(fault),
            _ => None,
        })
    }

    fn with_constant(
        evaluator: &mut dyn Evaluator,
        x: &Expr,
        op: BinaryOp,
        constant: Fraction,
    ) -> Outcome<Option<Formula>> {
        let Some(x) = Formula::read(evaluator, x)? else { return Ok(None) };
        Formula::binary(op, x, Formula::Exact(constant.into()), evaluator)
    }

    fn binary(op: BinaryOp, a: Formula, b: Formula, evaluator: &dyn Evaluator) -> Outcome<Option<Formula>> {
        let is_long =
            |exponent: &Value| ops::to_float(exponent).is_ok_and(|n| n.abs() * a.height() as f64 > EXACT_BITS);
        if let (Formula::Exact(x), Formula::Exact(y)) = (&a, &b)
            && !(op == BinaryOp::Power && is_long(y))
        {
            let operation = match op {
                BinaryOp::Add => ops::add,
                BinaryOp::Subtract => ops::subtract,
                BinaryOp::Divide => ops::divide,
                BinaryOp::Power => ops::power,
                _ => ops::multiply,
            };
            match operation(x, y, evaluator.budget()) {
                Ok(value) if value.is_exact() => return Ok(Some(Formula::Exact(value))),
                Err(fault) if !fault.is_catchable() || x.is_zero() || y.is_zero() => return Err(fault),
                _ => {}
            }
        }
        Ok(Some(Formula::Binary(op, Box::new(a), Box::new(b))))
    }

    /// The bits in the numbers that it is written with.
    pub fn height(&self) -> u64 {
        match self {
            Formula::Exact(value) => value.as_surd().map_or(0, |x| x.height()),
            Formula::Pi => 0,
            Formula::Call(_, x) => x.height(),
            Formula::Binary(_, a, b) => a.height() + b.height(),
        }
    }

    pub fn enclose(&self, p: Precision) -> Result<Ball> {
        match self {
            Formula::Exact(value) => match value.as_surd() {
                Some(x) if x.is_real() => p.surd(&x),
                _ => Err(Error::Domain("it is not a real number".to_owned())),
            },
            Formula::Pi => p.pi(),
            Formula::Call(function, x) => function(p, &x.enclose(p)?),
            Formula::Binary(op, a, b) => {
                let (x, y) = (a.enclose(p)?, b.enclose(p)?);
                match (op, &**b) {
                    (BinaryOp::Add, _) => Ok(p.add(&x, &y)),
                    (BinaryOp::Subtract, _) => Ok(p.subtract(&x, &y)),
                    (BinaryOp::Divide, _) => p.divide(&x, &y),
                    (BinaryOp::Power, Formula::Exact(n)) if let Some(n) = n.as_integer() => p.integer_power(&x, &n),
                    (BinaryOp::Power, Formula::Exact(n)) if n.as_fraction() == Some(Fraction::HALF) => p.sqrt(&x),
                    (BinaryOp::Power, _) => p.power(&x, &y),
                    _ => p.multiply(&x, &y),
                }
            }
        }
    }
}

/// Whether the worksheet has left the function alone, judged by its value at a point or two.
fn is_built_in(evaluator: &mut dyn Evaluator, callee: &Ident, function: Function) -> Outcome<bool> {
    for point in [0.734375, 1.734375] {
        let p = Precision { bits: 128, budget: evaluator.budget() };
        let Ok(Some(ours)) = function(p, &p.fraction(&Fraction::from_f64(point))?).map(|ball| ball.to_f64()) else {
            continue;
        };
        let argument = Expr::new(ExprKind::Float { value: point, text: point.to_string().into() }, callee.span);
        let call = Expr::new(ExprKind::Call { callee: callee.clone(), args: vec![argument] }, callee.span);
        if !matches!(evaluator.symbolic(&call, &[]), Ok(Value::Float(theirs)) if (theirs - ours).abs() < 1e-14) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn function(name: &str) -> Option<Function> {
    Some(match name {
        "abs" => |_, x| Ok(x.abs()),
        "sqrt" => |p, x| p.sqrt(x),
        "exp" => |p, x| p.exp(x),
        "ln" => |p, x| p.ln(x),
        "log" => |p, x| p.divide(&p.ln(x)?, &p.ln(&10.into())?),
        "sin" => |p, x| Ok(p.sin_cos(x)?.0),
        "cos" => |p, x| Ok(p.sin_cos(x)?.1),
        "tan" => |p, x| p.sin_cos(x).and_then(|(sin, cos)| p.divide(&sin, &cos)),
        "cot" => |p, x| p.sin_cos(x).and_then(|(sin, cos)| p.divide(&cos, &sin)),
        "sec" => |p, x| inverse(p, &p.sin_cos(x)?.1),
        "csc" => |p, x| inverse(p, &p.sin_cos(x)?.0),
        "atan" => |p, x| p.atan(x),
        "acot" => |p, x| Ok(p.subtract(&p.pi()?.doubled(-1), &p.atan(x)?)),
        "asin" => asin,
        "acos" => |p, x| Ok(p.subtract(&p.pi()?.doubled(-1), &asin(p, x)?)),
        "sinh" => |p, x| Ok(sinh_cosh(p, x)?.0),
        "cosh" => |p, x| Ok(sinh_cosh(p, x)?.1),
        "tanh" => |p, x| sinh_cosh(p, x).and_then(|(sinh, cosh)| p.divide(&sinh, &cosh)),
        "coth" => |p, x| sinh_cosh(p, x).and_then(|(sinh, cosh)| p.divide(&cosh, &sinh)),
        "sech" => |p, x| inverse(p, &sinh_cosh(p, x)?.1),
        "csch" => |p, x| inverse(p, &sinh_cosh(p, x)?.0),
        "asinh" => |p, x| p.ln(&p.add(x, &p.sqrt(&p.add(&p.multiply(x, x)?, &1.into()))?)),
        "acosh" => |p, x| p.ln(&p.add(x, &p.sqrt(&p.subtract(&p.multiply(x, x)?, &1.into()))?)),
        "atanh" => |p, x| Ok(p.ln(&p.divide(&p.add(&1.into(), x), &p.subtract(&1.into(), x))?)?.doubled(-1)),
        _ => return None,
    })
}

fn inverse(p: Precision, x: &Ball) -> Result<Ball> {
    p.divide(&1.into(), x)
}

fn asin(p: Precision, x: &Ball) -> Result<Ball> {
    let cos = p.sqrt(&p.subtract(&1.into(), &p.multiply(x, x)?))?;
    Ok(p.atan(&p.divide(x, &p.add(&cos, &1.into()))?)?.doubled(1))
}

fn sinh_cosh(p: Precision, x: &Ball) -> Result<(Ball, Ball)> {
    let up = p.exp(x)?;
    let down = inverse(p, &up)?;
    Ok((p.subtract(&up, &down).doubled(-1), p.add(&up, &down).doubled(-1)))
}
