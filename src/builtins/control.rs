//! Binders, time and errors.

use std::time::{SystemTime, UNIX_EPOCH};

use super::{Body, Builtin, Machine};
use crate::value::{Array, Fault, Outcome, Value, ops, text};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["table"],
        signature: "table(n ∈ range, expression)",
        summary: "The values of the expression, stacked: a column of numbers, or a matrix of rows.",
        examples: &["table(n ∈ 1..4, n^2) = [1; 4; 9; 16]", "table(n ∈ 8..9, [n, φ(n)]) = [8, 4; 9, 6]"],
        arity: 0..=usize::MAX,
        body: Body::Numbers(|_, _| Err(needs_unknowns("table", "n^2"))),
    },
    Builtin {
        names: &["search"],
        signature: "search(x ∈ range, y ∈ range, …, condition), search(text, part, start)",
        summary: "A row for each solution, in the order of nested loops. On strings: the first place at or after \
                  `start` where `part` stands in `text`, counted from 0, or -1.",
        examples: &[
            "search(x ∈ 1..9, y ∈ x..9, x^2 + y^2 = 50) = [1, 7; 5, 5]",
            "rows(search(x ∈ 1..100, x^2 = 2)) = 0",
            "search(\"Diophant\", \"ph\", 0) = 3",
        ],
        arity: 0..=usize::MAX,
        body: Body::Numbers(search_text),
    },
    Builtin {
        names: &["count"],
        signature: "count(x ∈ range, …, condition)",
        summary: "The number of solutions.",
        examples: &["count(p ∈ 1..100, isprime(p) ∧ isprime(p + 2)) = 8"],
        arity: 0..=usize::MAX,
        body: Body::Numbers(|_, _| Err(needs_unknowns("count", "isprime(n)"))),
    },
    Builtin {
        names: &["first"],
        signature: "first(x ∈ range, …, condition)",
        summary: "The row of the first solution; an error if there is none. The range may end at ∞.",
        examples: &["first(n ∈ 1..∞, σ(n) > 3n) = 180", "first(a ∈ 2..9, b ∈ 2..9, a^b + 1 = b^a) = [2, 3]"],
        arity: 0..=usize::MAX,
        body: Body::Numbers(|_, _| Err(needs_unknowns("first", "isprime(n)"))),
    },
    Builtin {
        names: &["if"],
        signature: "if(condition, a, b)",
        summary: "`a` if the condition is true, and `b` if not. The other is not evaluated.",
        examples: &["if(2 > 1, 10, 1/0) = 10"],
        arity: 3..=3,
        body: Body::Form,
    },
    Builtin {
        names: &["time"],
        signature: "time(x)",
        summary: "The clock, in seconds since 1970. `x` is ignored. Subtract two readings to time something.",
        examples: &["t_0 := time(0)", "(time(1) - t_0 < 3600) = 1"],
        arity: 0..=1,
        body: Body::Effect(|_, _| {
            Ok(Value::Float(SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64()))
        }),
    },
    Builtin {
        names: &["error"],
        signature: "error(text)",
        summary: "Fails with this message. `on error` catches it.",
        examples: &["half(n) := if(mod(n, 2) = 0, n/2, error(\"n must be even\"))", "(-1 on error half(7)) = -1"],
        arity: 1..=1,
        body: Body::Numbers(|_, args| Err(Fault::new(message(&args[0])))),
    },
    Builtin {
        names: &["assert"],
        signature: "assert(condition), assert(condition, text)",
        summary: "Fails unless the condition is true, or every entry of it is. Gives 1.",
        examples: &["assert(isprime(97))", "(\"no\" on error assert(2 + 2 = 5)) = \"no\""],
        arity: 1..=2,
        body: Body::Numbers(assert),
    },
    Builtin {
        names: &["clear"],
        signature: "clear(name, …)",
        summary: "Forgets the variable and the function of each name, which can then be a symbol again.",
        examples: &["x := 5", "clear(x)", "x + x → 2x"],
        arity: 1..=usize::MAX,
        body: Body::Form,
    },
];

fn needs_unknowns(name: &str, body: &str) -> Fault {
    Fault::new(format!("`{name}` needs a variable and the range that it runs through"))
        .with_help(format!("write it like `{name}(n ∈ 1..10, {body})`; `in` serves for `∈`"))
}

fn message(value: &Value) -> String {
    match value {
        Value::Str(message) => message.to_string(),
        _ => text::brief(value),
    }
}

fn assert(_: &mut dyn Machine, args: &[Value]) -> Outcome {
    let single = Array::column([args[0].clone()]);
    for condition in args[0].as_array().unwrap_or(&single).iter() {
        if !ops::truth(&condition)? {
            return Err(Fault::new(args.get(1).map_or_else(|| "this assertion is false".to_owned(), message)));
        }
    }
    Ok(true.into())
}

fn search_text(_: &mut dyn Machine, args: &[Value]) -> Outcome {
    let [Value::Str(text), Value::Str(part), start] = args else { return Err(needs_unknowns("search", "n^2 = 49")) };
    let start = start.as_i64().and_then(|start| usize::try_from(start).ok());
    let start = start.ok_or_else(|| Fault::new("`search` starts at a place in the string: an integer from 0"))?;
    let rest = text.char_indices().map(|(at, _)| at).chain([text.len()]).nth(start).map(|at| &text[at..]);
    let found = rest.and_then(|rest| Some(start + rest[..rest.find(part.as_str())?].chars().count()));
    Ok(found.map_or(Value::Int(-1), Value::from))
}
