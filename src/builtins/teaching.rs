//! Plots, traces and explanations.

use super::{Body, Builtin};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["plot"],
        signature: "plot(n ∈ range, expression, options…), plot(y, options…), plot(x, y, …, options…)",
        summary: "A picture. A row of expressions gives several series. Options are strings: \"points\", \"lines\", \
                  \"log x\", \"log y\", \"x: label\", \"y: label\", \"legend: one; two\", a title, or a file name \
                  ending in .svg or .png.",
        examples: &[
            "plot(n ∈ 1..100, η(n))",
            "plot(n ∈ 1..300, [2^n, n!], \"lines\", \"log y\", \"Two ways to grow\")",
            "plot([1; 2; 4], [3; 1; 2], \"lines\")",
        ],
        arity: 1..=usize::MAX,
        body: Body::Form,
    },
    Builtin {
        names: &["trace"],
        signature: "trace(f(arguments)), trace(f(arguments), rows)",
        summary: "Runs a program and shows a row for each pass of its loops, a column for each variable that they \
                  change, and the calls that it makes. A long table is cut to `rows` rows, 40 unless given. The trace \
                  of a matrix is `tr`.",
        examples: &["f(n) := if(n < 2, 1, n·f(n - 1))", "trace(f(4))"],
        arity: 1..=2,
        body: Body::Form,
    },
    Builtin {
        names: &["profile"],
        signature: "profile(f(arguments))",
        summary: "Runs a program and shows how often each of its lines ran, and those of the programs that it calls.",
        examples: &["fib(n) := if(n < 2, n, fib(n - 1) + fib(n - 2))", "profile(fib(10))"],
        arity: 1..=1,
        body: Body::Form,
    },
    Builtin {
        names: &["steps"],
        signature: "steps(gcd(a, b)), steps(egcd(a, b)), steps(rref(A)), steps(pell(D)), steps(equation, [x, y])",
        summary: "The working, as it is done by hand. Linear equations and congruences are solved in integers; their \
                  unknowns need naming only if they have values. A last number says how many rows to show.",
        examples: &["steps(gcd(1071, 462))", "steps(pell(13))", "steps(7x + 11y = 100)"],
        arity: 1..=4,
        body: Body::Form,
    },
    Builtin {
        names: &["explain"],
        signature: "explain(search(…))",
        summary: "How a search, a count or a sum would be carried out.",
        examples: &["explain(search(x ∈ 1..1000, y ∈ 1..1000, η(x) = φ(y) + 990))"],
        arity: 1..=1,
        body: Body::Form,
    },
];
