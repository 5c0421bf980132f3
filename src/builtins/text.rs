//! Printing, and strings.

use super::arrays::{size, vector};
use super::{Body, Builtin, Machine};
use crate::math::Budget;
use crate::syntax;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, StmtKind, UnaryOp};
use crate::value::{Array, Exhibit, Fault, Outcome, Value, ops, text};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["print"],
        signature: "print(a, b, …)",
        summary: "Writes exact values with spaces between them, then ends the line. Strings lose their quotes, and \
                  an array is written in full, a row to a line.",
        examples: &["print(\"2^100 is\", 2^100)"],
        arity: 0..=usize::MAX,
        body: Body::Effect(print),
    },
    Builtin {
        names: &["concat"],
        signature: "concat(S, T, …)",
        summary: "The strings, joined.",
        examples: &["concat(\"M\", num2str(127), \".prn\") = \"M127.prn\""],
        arity: 1..=usize::MAX,
        body: Body::Each(concat),
    },
    Builtin {
        names: &["strlen"],
        signature: "strlen(S)",
        summary: "The number of characters in a string.",
        examples: &["strlen(\"σ(n)\") = 4", "strlen(num2str(100!)) = 158"],
        arity: 1..=1,
        body: Body::Each(|_, args| Ok(string("strlen", &args[0])?.chars().count().into())),
    },
    Builtin {
        names: &["substr"],
        signature: "substr(S, m, n)",
        summary: "At most n characters of a string, after its first m. ORIGIN plays no part.",
        examples: &["substr(\"Diophantus\", 3, 5) = \"phant\"", "substr(\"abc\", 1, 99) = \"bc\""],
        arity: 3..=3,
        body: Body::Each(|_, args| {
            let (skip, take) = (size("the start of a substring", &args[1])?, size("its length", &args[2])?);
            Ok(string("substr", &args[0])?.chars().skip(skip).take(take).collect::<String>().into())
        }),
    },
    Builtin {
        names: &["num2str"],
        signature: "num2str(x)",
        summary: "A number as a string, exactly and in full.",
        examples: &["num2str(2^10) = \"1024\"", "num2str(6/8) = \"3/4\""],
        arity: 1..=1,
        body: Body::Each(|machine, args| match &args[0] {
            value if value.is_number() || matches!(value, Value::Symbolic(_)) => {
                Ok(text::exact(value, machine.budget())?.into())
            }
            other => Err(Fault::new(format!("`num2str` needs a number, not {}", other.kind()))),
        }),
    },
    Builtin {
        names: &["str2num"],
        signature: "str2num(S)",
        summary: "The number that a string spells. It reads whatever number `num2str` writes.",
        examples: &["str2num(\"-12\") = -12", "str2num(\"3/4\") → 3/4", "str2num(num2str(1 + √8)) → 1 + 2√2"],
        arity: 1..=1,
        body: Body::Each(str2num),
    },
    Builtin {
        names: &["str2vec"],
        signature: "str2vec(S)",
        summary: "The Unicode code of each character of a string, as a column.",
        examples: &["str2vec(\"Aη\") = [65; 951]"],
        arity: 1..=1,
        body: Body::Numbers(|machine, args| {
            let text = string("str2vec", &args[0])?;
            machine.budget().allow_entries(text.len() as u128, 8)?;
            Ok(Array::column(text.chars().map(|letter| Value::Int(u32::from(letter).into()))).into())
        }),
    },
    Builtin {
        names: &["vec2str"],
        signature: "vec2str(v)",
        summary: "The string whose characters have the Unicode codes in a vector.",
        examples: &["vec2str([65; 951]) = \"Aη\"", "vec2str(reverse(str2vec(\"1729\"))) = \"9271\""],
        arity: 1..=1,
        body: Body::Arrays(vec2str),
    },
    Builtin {
        names: &["hhmmss"],
        signature: "hhmmss(t)",
        summary: "A time in seconds as a string of hours, minutes and seconds, to the millisecond.",
        examples: &["hhmmss(3725.5) = \"1:2:5.5\"", "hhmmss(59.9999) = \"0:1:0\""],
        arity: 1..=1,
        body: Body::Each(hhmmss),
    },
];

fn string<'a>(function: &str, value: &'a Value) -> Outcome<&'a str> {
    let Value::Str(text) = value else {
        let fault = Fault::new(format!("`{function}` needs a string, not {}", value.kind()));
        return Err(if value.is_number() { fault.with_help("num2str(x) turns a number into a string") } else { fault });
    };
    Ok(text)
}

fn print(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    /// A long array goes out in pieces of about this many bytes, so that its text is never held whole.
    const PIECE: usize = 1 << 16;
    let is_tall =
        |value: &Value| matches!(value, Value::Exhibit(_)) || value.as_array().is_some_and(|array| array.rows() > 1);
    let budget = machine.budget().clone();
    let mut out = String::new();
    for (at, arg) in args.iter().enumerate() {
        if at > 0 {
            out.push(if is_tall(arg) || is_tall(&args[at - 1]) { '\n' } else { ' ' });
        }
        let Value::Array(array) = arg else {
            push_bare(&mut out, arg, &budget)?;
            continue;
        };
        for (at, entry) in array.iter().enumerate() {
            budget.check()?;
            if at > 0 {
                out.push(if at % array.cols() == 0 { '\n' } else { ' ' });
            }
            if out.len() > PIECE && out.ends_with('\n') {
                machine.print(std::mem::take(&mut out))?;
            }
            push_bare(&mut out, &entry, &budget)?;
        }
    }
    out.push('\n');
    machine.print(out)?;
    Ok(Value::Int(0))
}

fn push_bare(out: &mut String, value: &Value, budget: &Budget) -> Outcome<()> {
    match value {
        Value::Str(text) => out.push_str(text),
        Value::Exhibit(exhibit) => out.push_str(exhibit.text(Exhibit::USUAL_WIDTH).trim_end()),
        _ => out.push_str(&text::exact(value, budget)?),
    }
    Ok(())
}

fn concat(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let parts = args.iter().map(|arg| string("concat", arg)).collect::<Outcome<Vec<_>>>()?;
    machine.budget().allow_entries(parts.iter().map(|part| part.len() as u128).sum(), 1)?;
    Ok(parts.concat().into())
}

fn str2num(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let written = string("str2num", &args[0])?.trim();
    if let Ok(n) = written.parse() {
        return Ok(Value::Int(n));
    }
    let sheet = syntax::parse(written.strip_prefix('+').unwrap_or(written), 0).unwrap_or_default();
    let number = match sheet.statements.as_slice() {
        [only] if sheet.comments.is_empty() => match &only.kind {
            StmtKind::Expr(expr) => constant(expr, machine.budget()),
            _ => None,
        },
        _ => None,
    };
    number.unwrap_or_else(|| Err(Fault::new(format!("{} does not spell a number", text::brief(&args[0])))))
}

/// The value of a number as the language writes it; `None` for any other expression.
fn constant(expr: &Expr, budget: &Budget) -> Option<Outcome> {
    Some(match &expr.kind {
        ExprKind::Exact { digits, exponent } => ops::power(&Value::Int(10), &Value::Int(*exponent), budget)
            .and_then(|scale| ops::multiply(&digits.clone().into(), &scale, budget)),
        ExprKind::Float { value, .. } => Ok(Value::Float(*value)),
        ExprKind::Infinity => Ok(Value::Float(f64::INFINITY)),
        ExprKind::Name(name) if &**name == "i" => Ok(ops::imaginary_unit()),
        ExprKind::Paren(inner) => constant(inner, budget)?,
        ExprKind::Unary(UnaryOp::Negate, x) => constant(x, budget)?.and_then(|x| ops::negate(&x, budget)),
        ExprKind::Unary(UnaryOp::Sqrt, x) => constant(x, budget)?.and_then(|x| ops::sqrt(&x, budget)),
        ExprKind::Binary(op, a, b) => {
            let apply = match op {
                BinaryOp::Add => ops::add,
                BinaryOp::Subtract => ops::subtract,
                BinaryOp::Multiply | BinaryOp::Juxtapose => ops::multiply,
                BinaryOp::Divide => ops::divide,
                BinaryOp::Power => ops::power,
                BinaryOp::And | BinaryOp::Or => return None,
            };
            let (a, b) = (constant(a, budget)?, constant(b, budget)?);
            a.and_then(|a| apply(&a, &b?, budget))
        }
        _ => return None,
    })
}

fn vec2str(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let codes = vector("vec2str", &args[0])?;
    machine.budget().allow_entries(codes.len() as u128, 4)?;
    let letters = codes.iter().map(|code| {
        machine.budget().check()?;
        let letter = code.as_i64().and_then(|code| char::from_u32(code.try_into().ok()?));
        letter.ok_or_else(|| Fault::new(format!("{} is not the code of a character", text::brief(&code))))
    });
    Ok(letters.collect::<Outcome<String>>()?.into())
}

fn hhmmss(_: &mut dyn Machine, args: &[Value]) -> Outcome {
    let time = ops::to_float(&args[0])?;
    if time.abs() >= 1e15 {
        return Err(Fault::new("`hhmmss` needs a time below 10^15 seconds"));
    }
    let millis = (time.abs() * 1000.0).round() as u64;
    let sign = if time < 0.0 && millis > 0 { "-" } else { "" };
    let seconds = (millis % 60_000) as f64 / 1000.0;
    Ok(format!("{sign}{}:{}:{seconds}", millis / 3_600_000, millis / 60_000 % 60).into())
}
