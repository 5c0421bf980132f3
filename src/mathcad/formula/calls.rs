//! Calls of the worksheet's functions and of Mathcad's.

use super::{Text, Translator, string_text};
use crate::builtins::{self, Body, Builtin};
use crate::mathcad::helpers::{self, MAX_ENTRYWISE};
use crate::mathcad::package::xml::{Element, Node};
use crate::mathcad::page::Lack;
use crate::mathcad::scope::Kind;

const SOLVERS: &[&str] = &["find", "minerr", "minimize", "maximize", "odesolve", "pdesolve"];
const CALCULUS: &[&str] = &["rkfixed", "rkadapt", "bulstoer", "radau", "adams", "stiffb", "stiffr", "bdf", "jacob"];

/// The built-in that means what Mathcad's function of this name does.
pub fn builtin(name: &str) -> Option<&'static Builtin> {
    // Mathcad's `trace` is for debugging, and it has no `s`, `σ` or `π`.
    let is_ours_alone = name == "trace" || name.chars().count() == 1;
    let is_call = |builtin: &&Builtin| !matches!(builtin.body, Body::Form) || matches!(name, "if" | "root" | "search");
    builtins::find(name).filter(|_| !is_ours_alone).filter(is_call)
}

impl Translator<'_> {
    pub(super) fn call(&mut self, head: Node, operands: &[Node]) -> Text {
        let args: Vec<Node> = operands.iter().flat_map(|operand| operand.items()).collect();
        let name = match head.name() {
            "id" => head.identifier(),
            _ if head.first_element_child().is_none() => head.name().to_owned(),
            _ => {
                self.lacks(match head.inner("id").filter(|id| id.identifier() == "∇") {
                    Some(_) => Lack::Calculus("a gradient"),
                    None => Lack::Notation("a call of a computed function".to_owned()),
                });
                return Text::atom(format!("({})({})", self.expr(head).text, self.arguments(&args)));
            }
        };
        let known = builtin(&name).map(|builtin| builtin.body);
        let is_variable =
            self.scope.entries.get(&name).is_some_and(|entry| !matches!(entry.kind, Kind::Function | Kind::LeftOut));
        let is_mathcads = head.name() != "id"
            || ((known.is_some() || helpers::is_function(&name)) && is_variable && !self.locals.sure.contains(&name));
        if let Some(spelling) = (!is_mathcads).then(|| self.defined(&name)).flatten() {
            return self.plain_call(&spelling, &args, self.entrywise);
        }
        self.note_builtin(&name, head, args.len());
        match (name.as_str(), args.as_slice()) {
            ("root", &[function, unknown, ref bounds @ ..]) if unknown.name() == "id" => {
                let guess = if bounds.is_empty() { self.expr(unknown).text } else { self.binding(unknown) };
                let (function, _) = self.within(&[unknown], |this| this.expr(function).argument());
                let bounds: String = bounds.iter().map(|&bound| format!(", {}", self.expr(bound).argument())).collect();
                Text::atom(format!("root({function}, {guess}{bounds})"))
            }
            ("READPRN" | "WRITEPRN" | "APPENDPRN", &[file]) if file.name() == "str" => {
                // A folder of the author's machine is of no use here.
                let path = file.content().replace('\\', "/");
                let is_absolute = path.starts_with('/') || path.contains(':');
                let path = if is_absolute { path.rsplit(['/', ':']).next().unwrap_or_default() } else { &path };
                Text::atom(format!("{name}({})", string_text(path)))
            }
            _ => {
                let maps_itself = matches!(known, Some(Body::Each(_) | Body::Sieved(..) | Body::Arrays(_)) | None);
                self.plain_call(&name, &args, self.entrywise && !maps_itself)
            }
        }
    }

    fn plain_call(&mut self, function: &str, args: &[Node], entrywise: bool) -> Text {
        if entrywise && (function == "if" || args.len() > MAX_ENTRYWISE) {
            self.lacks(Lack::Notation(format!("a vectorized {function}")));
        } else if entrywise && !args.is_empty() {
            let each = self.helper(&format!("each{}", args.len()));
            return Text::atom(format!("{each}({function}, {})", self.arguments(args)));
        }
        Text::atom(format!("{function}({})", self.arguments(args)))
    }

    /// Notes that we lack one of Mathcad's functions, or what its result can be trusted for.
    fn note_builtin(&mut self, name: &str, head: Node, arity: usize) {
        let lowered = name.to_lowercase();
        match (name, builtin(name)) {
            ("derivative" | "partDerivative" | "primeDerivative", _) => self.lacks(Lack::Calculus("a derivative")),
            ("integral", _) => self.lacks(Lack::Calculus("an integral")),
            ("limit", _) => self.lacks(Lack::Calculus("a limit")),
            _ if CALCULUS.contains(&lowered.as_str()) => self.lacks(Lack::Calculus("a differential equation")),
            _ if SOLVERS.contains(&lowered.as_str()) => self.lacks(Lack::SolveBlock),
            ("if", _) if arity == 3 => return,
            (_, None) if helpers::is_function(name) => drop(self.helper(name)),
            (_, None) if head.name() == "id" => self.lacks(Lack::Function(name.to_owned())),
            (_, None) => self.lacks(Lack::Notation(format!("the operator \"{name}\""))),
            ("substr" | "search", _) if self.scope.strings_use_origin => {
                self.lacks(Lack::Notation("a position in a string counted from ORIGIN".to_owned()));
            }
            ("root" | "search" | "WRITEPRN" | "APPENDPRN", _) => {}
            (_, Some(builtin)) if !builtin.arity.contains(&arity) => {
                self.lacks(Lack::Function(format!("{name} of {arity} arguments")));
            }
            _ => {}
        }
        self.traits.cancels = true;
        match name {
            "rnd" | "runif" | "rnorm" | "Seed" => self.traits.unrepeatable = Some("it comes from random numbers"),
            "time" => self.traits.unrepeatable = Some("it comes from the clock"),
            "eigenvec" | "eigenvecs" => self.traits.unrepeatable = Some("the scale and order of eigenvectors are free"),
            "READPRN" | "WRITEPRN" | "APPENDPRN" => self.traits.untried = true,
            // Mathcad stops at TOL, which is usually 0.001.
            "root" => self.traits.digits = self.traits.digits.min(3),
            "polyroots" => self.traits.digits = self.traits.digits.min(7),
            _ => {}
        }
    }
}
