//! Definitions that stand in for parts of Mathcad. Those that a worksheet needs are written at its top.

use std::collections::BTreeSet;

use super::package::Worksheet;

/// The most arguments that a function under the vectorize arrow may have.
pub const MAX_ENTRYWISE: usize = 6;

/// Mathcad's variables, which a worksheet may define anew.
pub const VARIABLES: [&str; 4] = ["deg", "rad", "TOL", "CTOL"];

/// Mathcad's functions of one argument that take a line here. A worksheet may define these anew too.
const FUNCTIONS: &[(&str, &str)] = &[
    ("norm", "√Σ(x ∈ A, |x|^2)"),
    ("norme", "√Σ(x ∈ A, |x|^2)"),
    ("norm1", "max(table(j ∈ 0..cols(A) - 1, Σ(abs(A^<ORIGIN + j>))))"),
    ("normi", "max(table(j ∈ 0..rows(A) - 1, Σ(abs(Aᵀ^<ORIGIN + j>))))"),
];

/// Mathcad's condition numbers, and the norm of each.
const CONDITIONS: &[(&str, &str)] = &[("conde", "norme"), ("cond1", "norm1"), ("condi", "normi")];

pub fn is_function(name: &str) -> bool {
    FUNCTIONS.iter().chain(CONDITIONS).any(|&(known, _)| known == name)
}

const FIXED: &[(&str, &str)] = &[
    ("deg", "deg := π/180"),
    ("rad", "rad := 1"),
    ("e_constant", "e_constant := e"),
    ("π_constant", "π_constant := π"),
    (
        "spanning",
        "# Mathcad's sums and products run over their bounds in either order.\nspanning(a, b) := min(a, b)..max(a, b)",
    ),
    ("nthroot", "nthroot(n, x) := if(mod(n, 2) = 1 ∧ Im(x) = 0, sign(x)·|x|^(1/n), x^(1/n))"),
    ("xor", "xor(a, b) := ((a ≠ 0) ≠ (b ≠ 0))"),
    ("cross", "cross(u, v) :=\n    [a; b; c] ← u\n    [x; y; z] ← v\n    [b·z - c·y; c·x - a·z; a·y - b·x]"),
    ("times", "times(a, b) := a·b"),
    ("over", "over(a, b) := a/b"),
    ("raised", "raised(a, b) := a^b"),
];

pub struct Helpers {
    definitions: Vec<(String, String)>,
    used: BTreeSet<usize>,
}

impl Helpers {
    pub fn new(worksheet: &Worksheet) -> Helpers {
        let tolerance = |name: &str, setting| {
            let stated = worksheet.setting("builtInVariables", setting).and_then(|text| text.parse::<f64>().ok());
            (name.to_owned(), format!("{name} := {:?}", stated.filter(|x| x.is_finite()).unwrap_or(0.001)))
        };
        let definitions = (FIXED.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())))
            .chain([tolerance("TOL", "convergence-tolerance"), tolerance("CTOL", "constraint-tolerance")])
            .chain(FUNCTIONS.iter().map(|&(name, body)| (name.to_owned(), format!("{name}(A) := {body}"))))
            .chain(
                CONDITIONS
                    .iter()
                    .map(|&(name, norm)| (name.to_owned(), format!("{name}(A) := {norm}(A)·{norm}(A^-1)"))),
            )
            .chain((1..=MAX_ENTRYWISE).map(entrywise));
        Helpers { definitions: definitions.collect(), used: BTreeSet::new() }
    }

    /// The names that a worksheet's own must keep clear of.
    pub fn own_names(&self) -> impl Iterator<Item = &str> {
        self.definitions
            .iter()
            .map(|(name, _)| name.as_str())
            .filter(|name| !VARIABLES.contains(name) && !is_function(name))
    }

    pub fn mark_used(&mut self, name: &str) {
        self.used.extend(self.definitions.iter().position(|(known, _)| known == name));
        if let Some((_, norm)) = CONDITIONS.iter().find(|&&(condition, _)| condition == name) {
            self.mark_used(norm);
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.definitions.iter().map(|(_, text)| text.as_str())
    }

    pub fn used(&self) -> impl Iterator<Item = &str> {
        self.used.iter().map(|&at| self.definitions[at].1.as_str())
    }
}

/// Mathcad's vectorize arrow, for a function of `arity` arguments.
fn entrywise(arity: usize) -> (String, String) {
    let each = |text: &dyn Fn(usize) -> String, separator| (1..=arity).map(text).collect::<Vec<_>>().join(separator);
    let params = each(&|k| format!("a{k}"), ", ");
    let shapes = each(&|k| format!("out ← a{k} if IsArray(a{k})"), "\n    ");
    let entries = each(&|k| format!("if(IsArray(a{k}), a{k}[r, c], a{k})"), ", ");
    let text = format!(
        "# f applied entry by entry, as under Mathcad's vectorize arrow.
each{arity}(f, {params}) :=
    out ← 0
    {shapes}
    return f({params}) if ¬IsArray(out)
    for r ∈ ORIGIN..ORIGIN + rows(out) - 1
        for c ∈ ORIGIN..ORIGIN + cols(out) - 1
            out[r, c] ← f({entries})
    out"
    );
    (format!("each{arity}"), text)
}
