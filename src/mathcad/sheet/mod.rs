//! What becomes of each region: a statement, a claim, or a comment that says why not.

mod numeric;
mod symbolic;

use std::collections::{BTreeSet, HashMap};

use super::Imported;
use super::formula::{self, FAILED, OUTCOME, Translator};
use super::helpers::Helpers;
use super::names::Names;
use super::package::xml::{Element, Node};
use super::package::{Math, Region, Worksheet};
use super::page::{Lack, Page};
use super::scope::{Entry, Kind, Scope, Traits};
use super::trial::{Trial, Verdict};
use crate::value::Value;

/// Exact arithmetic comes first. But an iteration that Mathcad does in floats can double the digits of a fraction
/// at every step, and then the worksheet is converted again with floats.
pub fn convert(worksheet: &Worksheet) -> Imported {
    let divides = ["div", "sqrt", "nthRoot", "pow"].iter().any(|operator| worksheet.root.inner(operator).is_some());
    let mut sheet = Sheet::new(worksheet, false);
    if !sheet.fill(worksheet, divides) {
        sheet = Sheet::new(worksheet, true);
        sheet.fill(worksheet, false);
    }
    sheet.page.finish(&sheet.scope)
}

struct Sheet {
    scope: Scope,
    page: Page,
    trial: Trial,
    has_symbolic_regions: bool,
    /// Whether this is between `Given` and the call that solves.
    is_given: bool,
    has_overrun: bool,
}

/// A translated statement, not yet on the page.
struct Draft {
    text: String,
    lack: Option<Lack>,
    traits: Traits,
    mentions_range: bool,
    helpers: BTreeSet<String>,
}

impl Sheet {
    fn new(worksheet: &Worksheet, floats: bool) -> Sheet {
        let (helpers, mut names, mut trial) = (Helpers::new(worksheet), Names::default(), Trial::new());
        helpers.own_names().chain([FAILED, OUTCOME, "float", "clear"]).for_each(|name| names.reserve(name));
        if worksheet.is_complex {
            names.reserve("i");
        }
        let _ = trial.run(&helpers.all().collect::<Vec<_>>().join("\n"), false);
        let strings_use_origin = worksheet.setting("calculationBehavior", "strings-use-origin") == Some("true");
        Sheet {
            scope: Scope { entries: HashMap::new(), names, helpers, floats, strings_use_origin },
            page: Page::default(),
            trial,
            has_symbolic_regions: worksheet.root.inner("symEval").is_some(),
            is_given: false,
            has_overrun: false,
        }
    }

    /// Converts every region. With `may_give_up`, it stops and gives false at one whose numbers grow too long.
    fn fill(&mut self, worksheet: &Worksheet, may_give_up: bool) -> bool {
        let origin =
            worksheet.setting("builtInVariables", "array-origin").and_then(|text| text.parse().ok()).unwrap_or(0);
        let line = format!("ORIGIN := {origin}");
        if origin != 0 && self.trial.run(&line, false).is_ok() {
            self.page.code(&line);
        }
        self.scope
            .entries
            .insert("ORIGIN".to_owned(), Entry { kind: Kind::Variable(Some(origin)), traits: Traits::default() });
        // A definition with `≡` holds on the whole page.
        let is_global =
            |region: &&Region| matches!(region, Region::Math(math) if math.formula.name() == "globalDefine");
        let (globals, others): (Vec<_>, Vec<_>) = worksheet.regions.iter().partition(is_global);
        globals.into_iter().chain(others).all(|region| {
            match region {
                Region::Text(text) => self.page.prose(text),
                Region::Math(math) => self.math(math),
                Region::Object { what, outputs } => {
                    self.page.leave_out(&Lack::Object((*what).to_owned()), "");
                    outputs.iter().for_each(|&target| self.forget(target));
                }
            }
            !(may_give_up && self.has_overrun)
        })
    }

    fn math(&mut self, math: &Math) {
        let formula = math.formula;
        let (target, value) = match (formula.name(), formula.parts().as_slice()) {
            ("define" | "globalDefine", &[target, value]) => (Some(target), value),
            _ => (None, formula),
        };
        let inner = value.parts().first().copied();
        match (value.name(), inner, target) {
            ("eval", Some(inner), _) if inner.name() == "symEval" => self.symbolic(math, target, inner),
            ("symEval", ..) => self.symbolic(math, target, value),
            ("eval", Some(inner), _) => self.evaluation(math, target, inner, value),
            (_, _, Some(target)) => drop(self.define(math, target, value)),
            _ => self.display(math),
        }
    }

    /// A formula that Mathcad does not compute: a label, an equation to look at, or part of a solve block.
    fn display(&mut self, math: &Math) {
        self.is_given |= math.formula.name() == "id" && math.formula.identifier().eq_ignore_ascii_case("given");
        let text = self.draft(true, |translator| translator.expr(math.formula).text).text;
        if self.is_given || math.is_in_solve_block {
            self.page.leave_out(&Lack::SolveBlock, &text);
        } else {
            self.page.comment(&text);
        }
    }

    fn draft(&mut self, symbolic: bool, write: impl FnOnce(&mut Translator) -> String) -> Draft {
        let mut translator = Translator::new(&mut self.scope, symbolic);
        let text = write(&mut translator);
        let Translator { lack, traits, mentions_range, helpers, .. } = translator;
        Draft { text, lack, traits, mentions_range, helpers }
    }

    /// Writes a definition if it runs. Gives whether it did, and whether a range variable repeats it.
    fn define(&mut self, math: &Math, target: Node, value: Node) -> Option<bool> {
        let mut draft = self.draft(false, |translator| translator.definition(target, value));
        // Mathcad marks `y := x^2` as failed when `x` has no value, but `y` serves in a symbolic evaluation.
        if self.has_symbolic_regions
            && !formula::is_statement(value)
            && (draft.traits.has_symbols || matches!(draft.lack, Some(Lack::Undefined(_))))
        {
            let symbolic = self.draft(true, |translator| translator.definition(target, value) + " →");
            if symbolic.lack.is_none() {
                return self.settle(&Math { error: None, ..*math }, target, value, symbolic);
            }
        }
        // Here a variable would be passed in place of a later function, and a range's values would stay in an array.
        if let Some(name) = formula::target_names(target).first()
            && let Some(entry) = self.scope.entries.get(&name.identifier())
            && matches!(
                (target.name(), entry.kind),
                ("function", Kind::Variable(_) | Kind::Unordered) | ("function" | "apply", Kind::Range)
            )
            && draft.lack.is_none()
        {
            draft.text = format!("clear({})\n{}", self.scope.names.spell(&name.identifier()), draft.text);
        }
        self.settle(math, target, value, draft)
    }

    fn settle(&mut self, math: &Math, target: Node, value: Node, mut draft: Draft) -> Option<bool> {
        let Some(_) = self.try_out(math, &mut draft) else {
            // A disabled definition changes nothing, and neither does a guess that is local to its solve block.
            if !math.is_disabled && (!math.is_in_solve_block || draft.lack == Some(Lack::SolveBlock)) {
                self.forget(target);
            }
            return None;
        };
        self.page.code(&draft.text);
        self.record(target, value, draft.traits);
        Some(draft.mentions_range)
    }

    /// Counts the statement as kept and gives any value that it showed, or else leaves it out.
    fn try_out(&mut self, math: &Math, draft: &mut Draft) -> Option<Option<Value>> {
        self.is_given &= draft.lack != Some(Lack::SolveBlock);
        let lack = match (&draft.lack, math.error) {
            _ if math.is_disabled => Some(Lack::Disabled),
            _ if math.is_in_solve_block => Some(Lack::SolveBlock),
            (None | Some(Lack::Undefined(_)), Some(cause)) => {
                Some(Lack::FailsInMathcad(cause.trim_end_matches('.').to_owned()))
            }
            (lack, _) => lack.clone(),
        };
        let verdict = match lack.map_or_else(|| self.trial.run(&draft.text, draft.traits.untried), Err) {
            Ok(verdict) => verdict,
            Err(lack) => {
                self.page.leave_out(&lack, &draft.text);
                return None;
            }
        };
        self.page.kept += 1;
        draft.helpers.iter().for_each(|name| self.scope.helpers.mark_used(name));
        if let Verdict::Ran(value) = verdict {
            return Some(value);
        }
        self.has_overrun |= matches!(verdict, Verdict::TooLarge) && !draft.text.ends_with('→');
        self.page.untried += 1;
        draft.traits.untried = true;
        Some(None)
    }

    fn record(&mut self, target: Node, value: Node, traits: Traits) {
        for name in formula::target_names(target).into_iter().map(Element::identifier) {
            let kind = match target.name() {
                "function" => Kind::Function,
                "id" if value.bare().name() == "range" => Kind::Range,
                "id" if self.is_unordered(value) => Kind::Unordered,
                _ if traits.untried || traits.unrepeatable.is_some() => Kind::Variable(None),
                _ => Kind::Variable(self.trial.integer(&self.scope.names.spell(&name))),
            };
            self.scope.entries.insert(name, Entry { kind, traits });
        }
    }

    fn forget(&mut self, target: Node) {
        for name in formula::target_names(target) {
            self.scope.entries.insert(name.identifier(), Entry { kind: Kind::LeftOut, traits: Traits::default() });
        }
    }

    /// Whether it is a column that Mathcad may list in another order.
    fn is_unordered(&self, value: Node) -> bool {
        let value = value.bare();
        match (value.name(), value.parts().first()) {
            ("id", _) => self.scope.entries.get(&value.identifier()).is_some_and(|entry| entry.kind == Kind::Unordered),
            ("apply", Some(head)) => {
                head.name() == "polyroots" || matches!(head.identifier().as_str(), "eigenvals" | "polyroots")
            }
            _ => false,
        }
    }
}
