//! Seeded random programs that always end: loops, calls, arrays, `on error`, values near 2^63, and changes of type.

use std::fmt::Write;
use std::ops::Range;

const SCALARS: [&str; 5] = ["a", "b", "x", "y", "z"];
const ARRAYS: [&str; 2] = ["v", "w"];
const EDGES: [&str; 12] = [
    "9223372036854775807",
    "9223372036854775806",
    "(-9223372036854775808)",
    "(-9223372036854775807)",
    "9223372036854775808",
    "4611686018427387904",
    "3037000500",
    "3037000499",
    "9007199254740993",
    "4294967296",
    "128",
    "(-129)",
];
const ODD_ONES: [&str; 8] = ["0.5", "2.0", "(-1.25)", "1.0e308", "(1/3)", "∞", "\"s\"", "(√2)"];

/// One program for each seed. Failures are caught and printed, but for the last call's, which shows its message.
pub fn worksheet(seeds: Range<u64>) -> String {
    let mut text =
        String::from("tame(x) := if(IsScalar(x) ∧ x ≠ ∞ ∧ x ≠ -∞ ∧ |x| < 10^25, if(x = floor(x), x, float(x)), 7)\n");
    let mut last_call = String::new();
    for seed in seeds {
        let mut generator = Generator { random: fastrand::Rng::with_seed(seed), text, loops: 0, can_call: false };
        last_call = generator.program();
        text = generator.text;
    }
    text + "print(\"finished\")\n" + &last_call
}

struct Generator {
    random: fastrand::Rng,
    text: String,
    loops: usize,
    can_call: bool,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn line(&mut self, indent: usize, line: &str) {
        writeln!(self.text, "{}{line}", "    ".repeat(indent)).unwrap();
    }

    /// Writes the program and its calls, and gives one more call.
    fn program(&mut self) -> String {
        let (origin, table) = (self.random.u8(..2), self.array());
        self.line(0, &format!("ORIGIN := {origin}; K := {table}"));
        // Compiling takes most of the time, so most programs are short.
        let (is_long, has_callee) = (self.random.u8(..25) == 0, self.random.u8(..6) == 0);
        for name in ["g", "f"].into_iter().skip(usize::from(!has_callee)) {
            self.line(0, &format!("{name}(a, b) :="));
            if self.random.u8(..3) == 0 && name == "g" {
                let line = format!(
                    "return {} if a {} {}",
                    self.pick(&["a", "b", "1"]),
                    self.pick(&["<", "=", "≥"]),
                    self.pick(&["b", "2"])
                );
                self.line(1, &line);
            }
            let (start, first) = (self.start(), if self.random.bool() { "x" } else { "a" });
            self.line(1, &start);
            if name == "g" {
                self.line(1, "return g(a, b - 1) + 1 if b = 1 ∨ b = 2");
            }
            match (is_long, name) {
                (true, _) => self.block(1, 2),
                (false, "g") => self.statement(1, 0),
                _ => self.repeat(1, 1),
            }
            self.line(1, &if name == "g" { first.to_owned() } else { "[a, b, x, y, z; v, w, M, 0, 0]".to_owned() });
            self.can_call = true;
        }
        let mut call = || format!("f({}, {})", self.constant(), self.constant());
        let calls = [call(), call(), call(), call()];
        for call in &calls[1..] {
            self.line(0, &format!("print(\"fails\") on error print(\"gives\", {call})"));
        }
        if is_long {
            self.worksheet_loop();
        }
        format!("{} =\n", calls[0])
    }

    fn worksheet_loop(&mut self) {
        let start = self.start();
        self.line(0, &format!("a := 1; b := 2; {start}\nfor round ∈ 1..3"));
        for _ in 0..3 {
            let statement = self.simple_statement();
            self.line(1, &format!("continue on error {statement}"));
        }
        self.line(0, "print(a, b, x, y, z, v, w, M); clear(a, b, x, y, z, v, w, M)");
    }

    fn start(&mut self) -> String {
        format!(
            "x ← {}; y ← {}; z ← 3; v ← {}; w ← {}; M ← [1, 2; 3, 4]",
            self.constant(),
            self.constant(),
            self.array(),
            self.array()
        )
    }

    fn constant(&mut self) -> String {
        match self.random.u8(..20) {
            0..3 => self.pick(&EDGES).to_owned(),
            3 => self.pick(&ODD_ONES).to_owned(),
            _ => format!("({})", self.random.i32(-3..12)),
        }
    }

    fn array(&mut self) -> String {
        if self.random.u8(..8) == 0 {
            return "[0.5; 1.5; 2.5; 3.5]".to_owned();
        }
        if self.random.u8(..4) == 0 {
            return format!("({}..200)", self.random.i32(190..198));
        }
        let separator = if self.random.u8(..4) == 0 { ", " } else { "; " };
        format!("[{}]", (0..4).map(|_| self.constant()).collect::<Vec<_>>().join(separator))
    }

    fn block(&mut self, indent: usize, depth: usize) {
        for _ in 0..self.random.usize(1..3) {
            self.statement(indent, depth);
        }
    }

    fn statement(&mut self, indent: usize, depth: usize) {
        match self.random.u8(..if depth == 0 { 6 } else { 11 }) {
            0..5 => {
                let fallback = self.pick(&["z ← 5 on error ", "y ← y on error ", "x ← 0.5 on error ", ""]);
                let statement = self.simple_statement();
                self.line(indent, &format!("{fallback}{statement}"));
            }
            5 => {
                let exits: &[&str] =
                    if self.loops > 0 { &["break", "continue", "print(x)"] } else { &["return y", "print(x)"] };
                let line = format!("{} if {}", self.pick(exits), self.condition(1));
                self.line(indent, &line);
            }
            6 => {
                for head in ["if", self.pick(&["if", "else if"])] {
                    let line = format!("{head} {}", self.condition(2));
                    self.line(indent, &line);
                    self.block(indent + 1, depth - 1);
                }
                self.line(indent, "otherwise");
                self.block(indent + 1, depth - 1);
            }
            _ => self.repeat(indent, depth),
        }
    }

    fn repeat(&mut self, indent: usize, depth: usize) {
        if self.random.u8(..4) == 0 {
            self.line(indent, &format!("n{depth} ← 0"));
            self.line(indent, &format!("while n{depth} < 5"));
            self.line(indent + 1, &format!("n{depth} ← n{depth} + 1"));
        } else {
            let line = format!("for {} ∈ {}", self.pick(&SCALARS), self.domain());
            self.line(indent, &line);
        }
        self.loops += 1;
        self.block(indent + 1, depth - 1);
        self.loops -= 1;
    }

    fn domain(&mut self) -> String {
        let edge = self.pick(&EDGES);
        match self.random.u8(..8) {
            0 => "K".to_owned(),
            1 => format!("{edge} - 2..{edge} + 2"),
            2 => format!("({edge} + 4, {edge} + 1..{edge} - 6)"),
            3 => "(0, 0.5..2)".to_owned(),
            4 => format!("(1, 1 + {}..{})", self.small(), self.small()),
            _ => format!("{}..{}", self.small(), self.small()),
        }
    }

    /// An integer from -2 to 6 or so.
    fn small(&mut self) -> String {
        match self.random.u8(..3) {
            0 => format!("(2 + mod(trunc({}), 5))", self.pick(&SCALARS)),
            _ => self.random.u8(1..5).to_string(),
        }
    }

    fn simple_statement(&mut self) -> String {
        let (scalar, array, value) = (self.pick(&SCALARS), self.pick(&ARRAYS), self.expression(2));
        // Stored values stay small enough that no loop can square them out of reach.
        let value = if self.random.u8(..3) == 0 {
            self.leaf()
        } else if self.random.bool() {
            format!("tame({value})")
        } else {
            format!("mod({value}, {})", self.pick(&EDGES))
        };
        match self.random.u8(..12) {
            0 | 1 => format!("{array}[{}] ← {value}", self.small()),
            2 => format!("{array}[last({array}) + {}] ← {value}", self.random.u8(1..4)),
            3 => format!("{array} ← stack({array}, {value})"),
            4 => format!("M[{}, {}] ← {value}", self.small(), self.small()),
            5 => format!("{array} ← {}", self.pick(&["v", "w", "K"])),
            6 => format!("{scalar} ← {scalar} {} {}", self.pick(&["+", "-"]), self.leaf()),
            7 => format!("print({})", self.expression(3)),
            _ => format!("{scalar} ← {value}"),
        }
    }

    fn leaf(&mut self) -> String {
        match self.random.u8(..10) {
            0..3 => self.constant(),
            3 => format!("{}[{}]", self.pick(&["v", "w", "K"]), self.random.u8(1..4)),
            _ => self.pick(&SCALARS).to_owned(),
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self.leaf();
        }
        let (shallower, rounding) = (self.random.usize(..depth), self.pick(&["floor", "ceil", "trunc", "round"]));
        let (p, q) = (self.expression(depth - 1), self.expression(shallower));
        match self.random.u8(..26) {
            0..7 => format!("({p} {} {q})", self.pick(&["+", "-", "·", "+", "-", "/"])),
            7 => format!("mod({p}, {q})"),
            8 => format!("mod({p}·{q}, {})", self.leaf()),
            9 => format!("mod(({p})^{}, {q})", self.small()),
            10 => format!("({p})^{}", self.small()),
            11 => format!("{rounding}({p}/{q})"),
            12 => format!("{rounding}(√({p}))"),
            13 => format!(
                "{}({p})",
                self.pick(&["abs", "-", "floor", "ceil", "trunc", "float", "issquare", "isqrt", "sqrt"])
            ),
            14 => format!("{}({p}, {q})", self.pick(&["gcd", "min", "max"])),
            15 => format!("{}(1 + abs(mod({p}, 500)))", self.pick(&["η", "σ", "φ", "π", "isprime"])),
            16 => format!("{}[{}]", self.pick(&["v", "w", "K"]), self.small()),
            17 => format!("M[{}, {}]", self.random.u8(..3), self.random.u8(1..3)),
            18 => format!("{}({})", self.pick(&["rows", "cols", "last", "length"]), self.pick(&["v", "w", "K"])),
            19 => format!("if({}, {p}, {q})", self.condition(1)),
            20 => format!("({q} on error {p})"),
            21 => format!("({})", self.condition(1)),
            22 => format!("Σ(k ∈ {}, k·{q})", self.domain()),
            23 => format!("({})!", self.small()),
            _ if self.can_call => format!("g({p}, {q})"),
            _ => p,
        }
    }

    fn condition(&mut self, depth: usize) -> String {
        let (p, q, op) = (self.expression(depth.min(1)), self.leaf(), self.pick(&["=", "≠", "<", "≤", ">", "≥"]));
        match self.random.u8(..if depth == 0 { 6 } else { 9 }) {
            0 => format!("√({q}) = trunc(√({q}))"),
            1 => format!("({p})^{} {op} {q}", self.small()),
            2 => format!("0 ≤ {p} {op} {q}"),
            3..6 => format!("{p} {op} {q}"),
            6 => format!("¬({p})"),
            _ => format!("({} {} {})", self.condition(depth - 1), self.pick(&["∧", "∨"]), self.condition(depth - 1)),
        }
    }
}
