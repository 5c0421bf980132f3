//! Names that are looked up when a program runs, and the advice when nothing stands behind them.

use super::Vm;
use crate::builtins;
use crate::compile::bytecode::{LateName, Usage};
use crate::compile::{Callee, Function, Scope, Space, Variable, nearest};
use crate::syntax::ast::Name;
use crate::value::{Fault, Outcome, Value, symbolic};

impl Vm {
    /// The scope of the module that a name is written in, then the worksheet's.
    fn scopes(&self, late: &LateName) -> impl Iterator<Item = &Scope> {
        self.globals.modules.get(&late.module).into_iter().chain([&self.globals]).map(|scope| &**scope)
    }

    fn published(&self, name: &Name, space: Space) -> Option<&Value> {
        if self.published.is_empty() {
            return None;
        }
        self.published.get(&(name.clone(), space)).filter(|value| !matches!(value, Value::Unset))
    }

    pub(super) fn find_variable(&self, late: &LateName) -> Outcome<Option<Value>> {
        if let Some(value) = self.published(&late.name, Space::Variable) {
            return Ok(Some(value.clone()));
        }
        Ok(match self.scopes(late).find_map(|scope| scope.variables.get(&late.name)) {
            Some(Variable::Value(value)) => Some(value.clone()),
            Some(Variable::Range { range, .. }) => Some(range.column(&self.budget)?.into()),
            None => None,
        })
    }

    pub(super) fn find_function(&self, late: &LateName) -> Option<Callee> {
        let published = self.published(&late.name, Space::Function).and_then(Callee::of);
        published.or_else(|| self.scopes(late).find_map(|scope| scope.functions.get(&late.name))).cloned()
    }

    pub(super) fn late_value(&self, late: &LateName) -> Outcome {
        if let Some(value) = self.find_variable(late)? {
            return Ok(value);
        }
        let name = &late.name;
        let function = self.find_function(late).or_else(|| builtins::find(name).map(Callee::Builtin));
        match (late.usage, function) {
            (Usage::Callable, Some(function)) => Ok(function.into_value()),
            (Usage::Operand | Usage::Passed, _) if self.symbolic => Ok(symbolic::symbol(name)),
            (Usage::Passed, Some(function)) => Ok(function.into_value()),
            (Usage::Indexed, Some(_)) => Err(Fault::new(format!("`{name}` is a function, not an array"))
                .with_help(format!("a call takes round brackets: `{name}(…)`"))),
            (_, Some(_)) if **name == *"s" => {
                Err(Fault::new("`s` has no value: there is only a function of that name")
                    .with_help("call it as `s(…)`, or define the variable with `s := …`; for seconds, write `sec`"))
            }
            (_, Some(_)) => Err(Fault::new(format!("`{name}` has no value: there is only a function of that name"))
                .with_help(format!("call it as `{name}(…)`, or define the variable with `{name} := …`"))),
            (_, None) => Err(self.unknown(late, format!("`{name}` is not defined"), format!("{name} := …"))),
        }
    }

    pub(super) fn late_function(&self, late: &LateName) -> Outcome<Callee> {
        if let Some(callee) = self.find_function(late) {
            return Ok(callee);
        }
        let name = &late.name;
        match self.find_variable(late)?.or_else(|| self.globals.predefined(name)) {
            Some(value) => Callee::of(&value).cloned().ok_or_else(|| not_a_function(name, &value)),
            None => Err(self.unknown(late, format!("there is no function named `{name}`"), format!("{name}(x) := …"))),
        }
    }

    fn unknown(&self, late: &LateName, message: String, definition: String) -> Fault {
        let name = &late.name;
        let defined = self.globals.variables.keys().chain(self.globals.functions.keys()).map(|name| &**name);
        let built_in = builtins::all().flat_map(|builtin| builtin.names).chain(&Scope::PREDEFINED).copied();
        let letters: Vec<String> = name.chars().map(String::from).collect();
        let help = if let Some(subscript) = &late.subscript {
            format!("for an entry of an array, write `{}[{subscript}]`", &name[..name.len() - subscript.len() - 1])
        } else if let Some(entry) = self.entry_meant(late) {
            entry
        } else if let Some(advice) = habit(name) {
            advice.to_owned()
        } else if let Some(near) = nearest(name, late.near_local.as_deref().into_iter().chain(defined).chain(built_in))
        {
            format!("did you mean `{near}`?")
        } else if let Some(advice) = self.host.advice_on(name) {
            advice
        } else if letters.len() == 2
            && letters.iter().all(|letter| self.globals.variables.contains_key(letter.as_str()))
        {
            format!("for a product, write `{}`", letters.join("·"))
        } else {
            format!("define it first, with `{definition}`")
        };
        Fault::new(message).with_help(help)
    }

    /// The book prints an index as a subscript: `p_1`, `p₁` or `p_last(p)`.
    fn entry_meant(&self, late: &LateName) -> Option<String> {
        let name = &late.name;
        let (stem, index) = name.split_at(name.find(|letter| matches!(letter, '_' | '₀'..='₉'))?);
        self.globals.value(stem)?.as_array()?;
        let plain = |letter: char| {
            if let '₀'..='₉' = letter {
                char::from_digit(letter as u32 - '₀' as u32, 10).unwrap_or(letter)
            } else {
                letter
            }
        };
        let index: String = index.trim_start_matches('_').chars().map(plain).collect();
        let arguments = if late.usage == Usage::Callable { "(…)" } else { "" };
        Some(format!("for an entry of an array, write `{stem}[{index}{arguments}]`"))
    }

    /// The error for reading the local that the instruction at `pc` is about.
    pub(super) fn unset_local(&self, function: &Function, pc: usize) -> Fault {
        let Some(subject) = function.subjects.get(&pc) else { return Fault::new("this is read before it is set") };
        let name = &subject.name;
        let also =
            if subject.is_also_function { format!("; the function is called as `{name}(…)`") } else { String::new() };
        Fault::new(format!("`{name}` is read before it is set"))
            .with_help(format!("give it a first value above this, as in `{name} ← 0`{also}"))
    }
}

/// What to write here for a name that other languages have.
fn habit(name: &str) -> Option<&'static str> {
    Some(match name {
        "end" | "endif" | "endfor" | "done" | "fi" => "a block ends where its indentation does, so leave this out",
        "len" | "size" => "write `length(v)` for a vector, `rows(M)` and `cols(M)` for a matrix, or `strlen(text)`",
        "true" | "false" | "True" | "False" => "true is 1, and false is 0",
        "log2" | "log10" => "write `log(x, 2)`, or `log(x)` for base 10",
        "range" => "a range is written `1..n`",
        "ans" => "`ans` is the last value shown, and only at the prompt",
        _ => return None,
    })
}

/// `k(k + 1)` for a product, or `v(k)` for an entry.
pub(super) fn not_a_function(name: &str, value: &Value) -> Fault {
    let fault = Fault::new(format!("`{name}` is {}, not a function", value.kind()));
    match value {
        Value::Array(_) => fault.with_help(format!("an index takes square brackets: `{name}[…]`")),
        _ => fault.with_help(format!("for a product, write the sign: `{name}·(…)` or `{name}*(…)`")),
    }
}
