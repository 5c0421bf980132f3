//! `steps`: the working, as it is done by hand.

mod equations;
mod euclid;
mod linear;
mod pell;
mod rref;

use num_bigint::BigInt;

use super::Lesson;
use crate::compile::Callee;
use crate::syntax::ast::{Expr, ExprKind};
use crate::value::exhibit::Part;
use crate::value::{Exhibit, Fault, Outcome, Value, ops, text};

pub const FUNCTIONS: [&str; 4] = ["gcd", "egcd", "rref", "pell"];

pub fn steps(lesson: &mut Lesson, subject: &Expr, more: &[Expr]) -> Outcome {
    let parts = match &subject.bare().kind {
        ExprKind::Call { callee, args } if !equations::is_equation(subject) => {
            match lesson.scope.function(&callee.name) {
                Some(Callee::Builtin(builtin)) if FUNCTIONS.contains(&builtin.name()) => {
                    if let Some(surplus) = more.get(1) {
                        return Err(
                            Fault::new("after a call, `steps` takes only the number of rows to show").at(surplus.span)
                        );
                    }
                    let rows = lesson.rows(more.first())?;
                    let scope = lesson.scope;
                    let value = |arg: &Expr| match (builtin.name(), arg) {
                        ("rref", &Expr { kind: ExprKind::Matrix(_), .. }) => lesson.symbolic(arg, scope),
                        _ => lesson.value(arg),
                    };
                    let values = args.iter().map(value).collect::<Outcome<Vec<_>>>()?;
                    let value = builtin.call(lesson.vm, &values).map_err(|fault| fault.at(subject.span))?;
                    let working = of_call(lesson, builtin.name(), &values, &value, rows);
                    [working.map_err(|fault| fault.at(subject.span))?, vec![lesson.result(subject, &value)?]].concat()
                }
                Some(Callee::Program { .. }) => {
                    let fault =
                        Fault::new(format!("`{}` is a program, and `steps` knows only built-in methods", callee.name));
                    return Err(fault
                        .with_help(format!("write `trace({})`", lesson.quote(subject.span)))
                        .at(subject.span));
                }
                _ => return Err(unknown_method(subject)),
            }
        }
        _ if equations::is_equation(subject) => {
            linear::working(&equations::read(lesson, subject, more)?, &lesson.vm.budget)?
        }
        _ => return Err(unknown_method(subject)),
    };
    Ok(Exhibit::Working(parts).into())
}

fn of_call(lesson: &Lesson, name: &str, args: &[Value], value: &Value, rows: usize) -> Outcome<Vec<Part>> {
    let budget = &lesson.vm.budget;
    let integer = |value: &Value| {
        value.as_integer().ok_or_else(|| ops::needs(&format!("the working of `{name}`"), "an integer", value))
    };
    match name {
        "gcd" => {
            let entries =
                |arg: &Value| arg.as_array().map_or_else(|| vec![arg.clone()], |array| array.iter().collect());
            let numbers = args.iter().flat_map(entries).map(|entry| integer(&entry)).collect::<Outcome<Vec<_>>>()?;
            euclid::gcd(&numbers, rows, budget)
        }
        "egcd" => euclid::egcd(&integer(&args[0])?, &integer(&args[1])?, value, rows, budget),
        "pell" => pell::working(&integer(&args[0])?, rows, budget),
        _ => rref::working(&args[0], rows, budget),
    }
}

fn unknown_method(subject: &Expr) -> Fault {
    Fault::new("`steps` shows the working of `gcd`, `egcd`, `rref`, `pell`, and linear equations in integers")
        .with_help("write `steps(gcd(84, 120))` or `steps(124x - 365y = 4567)`")
        .at(subject.span)
}

fn cell(n: &BigInt) -> String {
    text::brief(&n.clone().into())
}

/// A number as a factor, in brackets if it is negative.
fn factor(n: &BigInt) -> String {
    if *n < BigInt::ZERO { format!("({})", cell(n)) } else { cell(n) }
}
