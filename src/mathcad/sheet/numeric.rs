//! Evaluations with `=`.

use super::Sheet;
use crate::mathcad::formula::{self, Level, OUTCOME, Text};
use crate::mathcad::package::Math;
use crate::mathcad::package::xml::{Element, Node};
use crate::mathcad::scope::Traits;
use crate::mathcad::stored::Stored;
use crate::value::Value;

impl Sheet {
    /// `expr =` or `target := expr =`. The definition and the claim are written apart.
    pub(super) fn evaluation(&mut self, math: &Math, target: Option<Node>, expr: Node, eval: Node) {
        let result = math.result.or(eval.child("result"));
        let mut subject = Some(expr);
        if let Some(target) = target {
            let Some(is_repeated) = self.define(math, target, expr) else { return };
            // Over two range variables, Prime shows the whole matrix, where we would stack its entries.
            let is_wide =
                result.and_then(|result| result.child("matrix")?.attribute("cols")).is_some_and(|cols| cols != "1");
            subject =
                formula::target_names(target).first().copied().filter(|_| is_repeated && is_wide).or(Some(target));
        } else if formula::is_statement(expr) {
            subject = None;
        }
        let unit =
            eval.child("unitOverride").and_then(|unit| unit.parts().pop()).filter(|unit| unit.name() != "placeholder");
        let mut draft = self.draft(false, |translator| {
            let (program, shown) = match subject {
                Some(subject) => (String::new(), translator.expr(subject)),
                None => (translator.nameless_program(expr) + "\n", Text::atom(OUTCOME)),
            };
            let shown = match unit {
                Some(unit) => shown.joined(Level::Product, "/", translator.expr(unit)),
                None => shown,
            };
            format!("{program}{} =", shown.at(Level::Range))
        });
        let Some(ours) = self.try_out(math, &mut draft) else { return };
        self.page.kept -= usize::from(target.is_some());
        let Some(result) = result else { return self.page.code(&draft.text) };
        let Some(mut stored) = Stored::read(result) else {
            self.page.unclaimed("it is not made of numbers and strings", None);
            return self.page.code(&draft.text);
        };
        if self.is_unordered(subject.unwrap_or(expr)) {
            self.reorder(&mut stored, ours.as_ref());
        }
        self.claim(&draft.text, &stored, ours.as_ref(), draft.traits);
    }

    pub(super) fn reorder(&self, stored: &mut Stored, ours: Option<&Value>) {
        if let Some(ours) = ours.and_then(|ours| Stored::of(ours, self.trial.budget())) {
            stored.reorder_like(&ours);
        }
    }

    /// Writes `shown`, which ends in `=`, as a claim.
    pub(super) fn claim(&mut self, shown: &str, stored: &Stored, ours: Option<&Value>, traits: Traits) {
        let expected = stored.claim(ours, traits);
        if let Some(why) = traits.unrepeatable {
            self.page.unclaimed(why, Some(&expected));
            return self.page.code(shown);
        }
        let remark = stored.smallness(traits).map(|remark| format!("  # {remark}")).unwrap_or_default();
        self.page.claims += 1;
        self.page.code(&format!("{shown} {expected}{remark}"));
    }
}
