//! Exponential, circular and hyperbolic functions. Outside its real domain, each gives its principal complex value.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use crate::math::Budget;
use crate::math::tower::Precision;
use crate::value::Value::{Float, Int};
use crate::value::{Fault, FaultKind, Outcome, Value, ops, symbolic, text};

pub trait Function: Fn(&Value, &Budget) -> Outcome {}

impl<F: Fn(&Value, &Budget) -> Outcome> Function for F {}

/// Calls `function` on a number, and names it in any error.
pub fn apply(name: &str, x: &Value, budget: &Budget, function: impl Function) -> Outcome {
    if !x.is_number() {
        return Err(ops::needs(&format!("`{name}`"), "a number", x));
    }
    function(x, budget).map_err(|fault| match fault.kind {
        FaultKind::Runtime => Fault::new(format!("{name}({}) has no value", text::brief(x))),
        FaultKind::TooLarge if name != "exp" && !name.ends_with("sinh") && !name.ends_with("cosh") => {
            Fault::new(format!("{name}({}) is infinite or out of a float's range", text::brief(x)))
        }
        _ => fault,
    })
}

pub fn on_floats(real: fn(f64) -> f64, complex: fn(Complex64) -> Complex64) -> impl Function {
    move |x: &Value, budget: &Budget| {
        let z = ops::saturated(x, budget)?;
        match real(z.re) {
            y if z.im != 0.0 || y.is_nan() => ops::from_complex(complex(z)),
            y if !symbolic::is_operand(x) => Ok(Float(y)),
            y => ops::from_float(y),
        }
    }
}

macro_rules! real_or_complex {
    ($method:ident) => {
        $crate::builtins::numbers::transcendental::on_floats(f64::$method, num_complex::Complex64::$method)
    };
}
pub(super) use real_or_complex;

pub fn reciprocal(function: impl Function) -> impl Function {
    move |x: &Value, budget: &Budget| match function(x, budget) {
        Err(fault) if fault.kind == FaultKind::TooLarge => Ok(Float(0.0)),
        result => ops::divide(&Int(1), &result?, budget),
    }
}

pub fn of_reciprocal(function: impl Function) -> impl Function {
    move |x: &Value, budget: &Budget| function(&ops::divide(&Int(1), x, budget)?, budget)
}

pub fn acot(x: &Value, budget: &Budget) -> Outcome {
    if ops::is_real(x) {
        return direction("`acot`", &[x.clone(), Int(1)], budget).map(Float);
    }
    ops::subtract(&Float(FRAC_PI_2), &real_or_complex!(atan)(x, budget)?, budget)
}

/// The quotient of the two numbers that `ratio` makes from the sine and cosine.
pub fn circular(ratio: fn(Complex64, Complex64) -> (Complex64, Complex64)) -> impl Function {
    move |x: &Value, budget: &Budget| {
        let (sin, cos) = sin_cos(x, budget)?;
        let (above, below) = ratio(sin, cos);
        ops::divide(&ops::from_complex(above)?, &ops::from_complex(below)?, budget)
    }
}

fn sin_cos(x: &Value, budget: &Budget) -> Outcome<(Complex64, Complex64)> {
    // Rounding a large exact angle to a float would lose its place on the circle.
    let is_held = matches!(x, Int(n) if n.unsigned_abs() < 1 << 53);
    if let Some(angle) = x.as_surd().filter(|angle| !is_held && angle.is_real())
        && angle.to_f64(budget)?.abs() > 16.0
    {
        let (sin, cos) = Precision::refine(angle.height() + 128, u64::MAX, budget, |p| {
            let (sin, cos) = p.sin_cos(&p.surd(&angle)?)?;
            Ok(sin.to_f64().zip(cos.to_f64()))
        })?;
        return Ok((sin.into(), cos.into()));
    }
    let z = ops::to_complex(x, budget)?;
    Ok(if z.im == 0.0 { (z.re.sin().into(), z.re.cos().into()) } else { (z.sin(), z.cos()) })
}

pub fn sinc(x: &Value, budget: &Budget) -> Outcome {
    if x.is_zero() { Ok(Float(1.0)) } else { ops::divide(&ops::from_complex(sin_cos(x, budget)?.0)?, x, budget) }
}

pub fn arg(z: &Value, budget: &Budget) -> Outcome {
    direction("`arg`", &[ops::real_part(z, budget)?, ops::imaginary_part(z, budget)?], budget).map(Float)
}

/// The angle of the point whose two coordinates are given.
pub fn direction(user: &str, point: &[Value], budget: &Budget) -> Outcome<f64> {
    if let Some(odd) = point.iter().find(|coordinate| !ops::is_real(coordinate)) {
        return Err(ops::needs(user, "real numbers", odd));
    }
    if point.iter().all(Value::is_zero) {
        return Err(Fault::new(format!("{user} has no value at the origin, which lies in no direction")));
    }
    let mut scale = Int(1);
    if point.iter().all(Value::is_exact) {
        scale = ops::add(&ops::abs(&point[0], budget)?, &ops::abs(&point[1], budget)?, budget)?;
    }
    // Adding zero turns -0.0 into 0.0, which keeps the angle above -π.
    let scaled =
        |at: usize| Ok::<_, Fault>(ops::to_complex(&ops::divide(&point[at], &scale, budget)?, budget)?.re + 0.0);
    Ok(scaled(1)?.atan2(scaled(0)?))
}
