//! Random binders, each beside the same loops written as a program.

use fastrand::Rng;

pub const PRELUDE: &str = "
K := 7
V := table(k ∈ 0..300, mod(k^2, 37))
half(n) := n/2
mix(a, b) := a + K·b
digit_sum(n) :=
    t ← 0
    while n > 0
        t ← t + mod(n, 10)
        n ← floor(n/10)
    return t
halvings(n) :=
    t ← 0
    while mod(n, 2) = 0
        n ← n/2
        t ← t + 1
    return t
";

const NAMES: [&str; 4] = ["x", "y", "z", "w"];

pub struct Generator {
    rng: Rng,
    unknowns: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        Generator { rng: Rng::with_seed(seed), unknowns: 0 }
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    fn unknown(&mut self) -> &'static str {
        NAMES[self.rng.usize(..self.unknowns)]
    }

    /// A domain as a binder takes it, and as `for` must be given it to run the same way.
    fn domain(&mut self, level: usize, size: i32) -> (String, String) {
        let low = [1, 1, 1, 2, 0, -size / 3][self.rng.usize(..6)];
        let high = low + size;
        let rising = |first: &str, last: &str| (format!("{first}..{last}"), format!("{first}, {first} + 1..{last}"));
        let both = |text: String| (text.clone(), text);
        let outer = NAMES[self.rng.usize(..level.max(1))];
        match self.rng.u32(..if level == 0 { 14 } else { 22 }) {
            0 => both(format!("({low}, {}..{})", low + 3, low + 3 * size)),
            1 => both(format!("({high}, {}..{low})", high - self.rng.i32(1..3))),
            2 => both(format!("primes({})", 4 * size)),
            3 => both(format!("mod(({low}..{high})·17, 41)")),
            4 if self.rng.bool() => both(format!("({low}, {low} + 1/2..{})", low + size / 2)),
            4 => both(format!("({low}.0, {low} + 1..{high})")),
            14 | 15 => rising(&format!("{outer} + 1"), &high.to_string()),
            16 => rising(&low.to_string(), outer),
            17 => rising(&format!("{outer} - 9"), &format!("{outer} + {size}")),
            18 => both(format!("({outer}, {outer} + 2..{})", 2 * high)),
            19 => rising("1", &format!("({size}·|{outer}|)^(1/2)")),
            20 => both(format!("divisors(12·|floor({outer})| + 12)")),
            _ => rising(&low.to_string(), &high.to_string()),
        }
    }

    /// A function of one unknown.
    fn part(&mut self, unknown: &str) -> String {
        let forms = [
            "#",
            "#",
            "#",
            "#",
            "#^2",
            "#^2",
            "#^3",
            "η(#)",
            "η(#)",
            "φ(#)",
            "σ(#)",
            "σ(0, #)",
            "s(#)",
            "π(#)",
            "μ(#)",
            "mod(#, 7)",
            "|#|",
            "(# - 5)",
            "(2# + 1)",
            "half(#)",
            "digit_sum(#)",
            "V[#]",
            "2^#",
            "#!",
            "√#",
            "(0.5#)",
            "floor(#/3)",
            "η(#^2 + 1)",
            "(1/#)",
            "Σ(k ∈ 1..3, k·#)",
            "min(#, 20)",
            "if(# > 9, #, 3)",
            "isprime(#)",
        ];
        let forms = if self.rng.bool() { &forms[..12] } else { &forms };
        self.pick(forms).replace('#', unknown)
    }

    fn term(&mut self) -> String {
        let (a, b) = (self.unknown(), self.unknown());
        let (f, g, n) = (self.part(a), self.part(b), self.rng.u32(1..9));
        match self.rng.u32(..14) {
            0 | 1 => format!("{f}·{g}"),
            2 => format!("{f}/{g}"),
            3 => format!("{n}·{f}"),
            4 => self.rng.u32(..400).to_string(),
            5 => format!("mix({f}, {g})"),
            6 => {
                self.pick(&["gcd(@, #)", "η(@ + #)", "@^mod(#, 40)", "digit_sum(@·#)"]).replace('@', a).replace('#', b)
            }
            _ => f,
        }
    }

    fn sum(&mut self) -> String {
        (0..self.rng.u32(..2)).fold(self.term(), |sum, _| format!("{sum} {} {}", self.pick(&["+", "-"]), self.term()))
    }

    fn polynomial_equation(&mut self) -> String {
        let (a, b) = (self.unknown(), NAMES[self.unknowns - 1]);
        let squares = [format!("{a}^2"), format!("{a}·{b}"), format!("{b}^2")];
        let linear = NAMES[..self.unknowns].iter().map(|name| name.to_string());
        let monomials: Vec<String> = squares.into_iter().filter(|_| self.rng.bool()).chain(linear).collect();
        let terms: Vec<String> = monomials.iter().map(|it| format!("({})·{it}", self.rng.i32(-3..4))).collect();
        format!("{} {} {}", terms.join(" + "), self.pick(&["=", "=", "=", "<", "≥"]), self.rng.i32(-9..40))
    }

    fn test(&mut self) -> String {
        let (a, b) = (self.unknown(), self.unknown());
        let order = self.pick(&["<", "≤", ">", "≥", "≠"]);
        match self.rng.u32(..25) {
            0..=2 => format!("{a} {order} {b}"),
            3 | 4 => format!("{} {order} {}", self.sum(), self.sum()),
            5 => format!("{} {order} {}", self.sum(), self.rng.u32(..200)),
            6 => format!("2 < {} ≤ {}", self.sum(), self.sum()),
            7 => format!("{}isprime({a})", self.pick(&["", "¬"])),
            8 => format!("({} ∨ {})", self.test(), self.test()),
            9 => format!("¬({} ∧ {})", self.test(), self.test()),
            // `halvings(0)` never ends.
            10 => format!("{a}·{b} ≠ 0 ∧ halvings({a}) = halvings({b}) + {}", self.rng.u32(..3)),
            11..=13 => self.polynomial_equation(),
            14 | 15 => {
                let (last, op) = (NAMES[self.unknowns - 1], self.pick(&["+", "·", "/"]));
                format!("{} {op} {} = {} {op} {}", self.part(a), self.part(last), self.part(last), self.part(a))
            }
            16 | 17 => {
                let [p, q, r] = [-5..9, -5..9, -2..4].map(|range| self.rng.i32(range));
                format!("mod(({p})·{a} + ({q})·{b} - 7, {}) = {r}", self.pick(&["6", "97", "-5", "x", "5/2"]))
            }
            18 | 19 => {
                let last = NAMES[self.unknowns - 1];
                let [f, g, h, k] = [a, last, b, last].map(|unknown| self.part(unknown));
                format!("({f} = {g} ∨ {h} = {k} ∧ {a} {order} {b})")
            }
            _ => format!("{} = {}", self.sum(), self.sum()),
        }
    }

    /// Statements whose claims hold if planned binders give what the loops give.
    pub fn claims(&mut self) -> String {
        self.unknowns = [1, 2, 2, 2, 2, 3, 3, 4][self.rng.usize(..8)];
        let mut sizes = [[600, 0, 0, 0], [30, 40, 0, 0], [4, 14, 30, 0], [5, 6, 6, 6]][self.unknowns - 1];
        if self.unknowns == 2 && self.rng.u32(..4) == 0 {
            sizes = [14, 330, 0, 0];
        }
        let domains: Vec<_> = (0..self.unknowns).map(|level| self.domain(level, sizes[level])).collect();
        let clauses = NAMES.iter().zip(&domains).map(|(name, (domain, _))| format!("{name} ∈ {domain}, "));
        let clauses: String = clauses.collect();
        let condition = (0..self.rng.u32(..3)).fold(self.test(), |all, _| format!("{all} ∧ {}", self.test()));
        let indent = |level: usize| "    ".repeat(level + 1);
        let loops = domains
            .iter()
            .enumerate()
            .map(|(level, (_, domain))| format!("{}for {} ∈ {domain}\n", indent(level), NAMES[level]));
        let (loops, inner, row) = (loops.collect::<String>(), indent(self.unknowns), NAMES[..self.unknowns].join(", "));
        // A plan may skip a case that fails, and then gives the solutions among the other cases.
        format!(
            "plain(unused) :=\n    S ← []\n    failed ← 0\n{loops}\
             {inner}holds ← -1 on error if({condition}, 1, 0)\n\
             {inner}failed ← 1 if holds = -1\n\
             {inner}S ← stack(S, [{row}]) if holds = 1\n    return [S, failed]\n\
             [S, failed] := plain(0)\n\
             ({EXCUSED}S{OR_FAIL} on error search({clauses}{condition})) = S\n\
             ({EXCUSED}rows(S){OR_FAIL} on error count({clauses}{condition})) = rows(S)\n\
             F := if(rows(S) = 0, \"none\", submatrix(S, ORIGIN, ORIGIN, ORIGIN, ORIGIN + cols(S) - 1))\n\
             (if(failed, F, \"none\") on error first({clauses}{condition})) = F\n"
        )
    }
}

const EXCUSED: &str = "if(failed, ";
const OR_FAIL: &str = ", \"a new error\")";
