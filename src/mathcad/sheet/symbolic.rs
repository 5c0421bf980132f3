//! Evaluations with `→`.

use super::Sheet;
use crate::mathcad::formula::{self, Level, OUTCOME, Translator, matrix_text};
use crate::mathcad::package::Math;
use crate::mathcad::package::xml::{self, Element, Node};
use crate::mathcad::page::Lack;
use crate::mathcad::scope::Traits;
use crate::mathcad::stored::Stored;
use crate::mathcad::trial::Verdict;
use crate::value::{Value, text};

impl Sheet {
    pub(super) fn symbolic(&mut self, math: &Math, target: Option<Node>, evaluation: Node) {
        let Some(&expr) = evaluation.parts().first() else { return self.display(math) };
        let commands: Vec<Node> =
            evaluation.elements().filter(|part| part.name() == "command").flat_map(Element::parts).collect();
        let in_prime = || math.result.and_then(|result| result.inner("symResult"));
        let stored = evaluation.child("symResult").or_else(in_prime).and_then(|result| result.parts().pop());
        let mut draft = self.draft(true, |translator| {
            let keywords = keywords(translator, &commands);
            let subject = match target {
                Some(target) => translator.definition(target, expr),
                None if keywords.is_empty() => translator.expr(expr).at(Level::Range),
                None => translator.expr(expr).at(Level::Compare),
            };
            format!("{subject}{keywords} →")
        });
        // An error here concerns the numeric value, as the symbolic one was found.
        let math = &Math { error: math.error.filter(|_| stored.is_none()), ..*math };
        let Some(ours) = self.try_out(math, &mut draft) else {
            return target.filter(|_| !math.is_disabled).into_iter().for_each(|target| self.forget(target));
        };
        let solves =
            commands.iter().any(|command| command.items().first().is_some_and(|word| word.identifier() == "solve"));
        match stored {
            Some(stored) => {
                self.symbolic_claim(&Shown { text: &draft.text, target, ours, solves, traits: draft.traits }, stored)
            }
            None => self.page.code(&draft.text),
        }
        if let Some(target) = target {
            self.record(target, evaluation, draft.traits);
        }
    }

    fn symbolic_claim(&mut self, shown: &Shown, stored: Node) {
        let expected = self.draft(true, |translator| {
            let params = shown.target.and_then(|target| target.child("boundVars")).map(Element::parts);
            params.into_iter().flatten().for_each(|param| drop(translator.unknown_name(param)));
            translator.expr(stored).at(Level::Range)
        });
        let has_decimals =
            stored.descendants().any(|node| matches!(node.name(), "real" | "imag") && node.content().contains('.'));
        let value = match expected.lack {
            None => self.trial.run(&format!("{} →", expected.text), shown.traits.untried).ok(),
            Some(_) => None,
        };
        let numbers = match &value {
            Some(Verdict::Ran(Some(value))) if has_decimals || shown.ours.as_ref().is_some_and(has_floats) => {
                Stored::of(value, self.trial.budget())
                    .filter(|_| shown.target.is_none_or(|target| target.name() == "id"))
            }
            _ => None,
        };
        let why_not = match numbers {
            Some(numbers) => return self.decimal_claim(shown, numbers),
            None if value.is_none() => Some("it cannot be written here"),
            None if has_decimals => Some("it has rounded numbers beside symbols"),
            None => shown.traits.unrepeatable,
        };
        if let Some(why) = why_not {
            self.page.unclaimed(why, Some(&expected.text));
            return self.page.code(shown.text);
        }
        expected.helpers.iter().for_each(|name| self.scope.helpers.mark_used(name));
        let roots = shown.ours.as_ref().filter(|_| shown.solves).and_then(|ours| self.roots_in_our_order(stored, ours));
        self.page.claims += 1;
        self.page.code(&format!("{} {}", shown.text, roots.unwrap_or(expected.text)));
    }

    /// A claim after `→` wants identical values, so decimals are claimed of a variable, after `=`.
    fn decimal_claim(&mut self, shown: &Shown, mut stored: Stored) {
        let name = shown.target.map_or(OUTCOME.to_owned(), |target| self.scope.names.spell(&target.identifier()));
        self.page.code(&if shown.target.is_some() {
            shown.text.to_owned()
        } else {
            format!("{name} := {}", shown.text)
        });
        if shown.solves {
            self.reorder(&mut stored, shown.ours.as_ref());
        }
        self.claim(&format!("{name} ="), &stored, shown.ours.as_ref(), shown.traits);
    }

    /// Mathcad lists solutions in any order, and a multiple one several times.
    fn roots_in_our_order(&mut self, stored: Node, ours: &Value) -> Option<String> {
        let (cols, entries) = xml::matrix(stored)?;
        let (ours, budget) = (ours.as_array()?, self.trial.budget().clone());
        let key = |row: Value| text::exact(&row, &budget).ok();
        let own_rows: Vec<_> =
            (0..ours.rows()).map(|row| key(ours.slice(row..row + 1, 0..ours.cols()).into())).collect();
        let mut rows = Vec::new();
        for row in entries.chunks(cols) {
            let texts: Vec<String> = row
                .iter()
                .map(|&entry| self.draft(true, |translator| translator.expr(entry).at(Level::Sum)).text)
                .collect();
            let Ok(Verdict::Ran(Some(value))) = self.trial.run(&format!("{} →", matrix_text(cols, &texts)), false)
            else {
                return None;
            };
            let key = key(value);
            rows.push((own_rows.iter().position(|own| *own == key).unwrap_or(usize::MAX), texts));
        }
        rows.sort();
        rows.dedup();
        Some(matrix_text(cols, &rows.into_iter().flat_map(|(_, texts)| texts).collect::<Vec<_>>()))
    }
}

/// A symbolic evaluation that runs.
struct Shown<'a> {
    /// It ends in `→`.
    text: &'a str,
    target: Option<Node<'a, 'a>>,
    ours: Option<Value>,
    solves: bool,
    traits: Traits,
}

fn has_floats(value: &Value) -> bool {
    match value {
        Value::Array(array) => array.iter().any(|entry| has_floats(&entry)),
        _ => matches!(value, Value::Float(_) | Value::Complex(_)),
    }
}

/// The keywords, each after a space.
fn keywords(translator: &mut Translator, commands: &[Node]) -> String {
    let mut text = String::new();
    for command in commands.iter().filter(|command| command.name() != "placeholder") {
        let items = command.items();
        let Some((word, args)) = items.split_first() else { continue };
        let word = word.identifier();
        let args: Vec<String> = match word.as_str() {
            "solve" => {
                let unknowns = args.iter().flat_map(|&arg| formula::target_names(arg));
                let unknowns: Vec<String> = unknowns.map(|name| translator.unknown_name(name)).collect();
                if unknowns.len() > 1 { vec![format!("[{}]", unknowns.join(", "))] } else { unknowns }
            }
            // Their modifiers choose a form, and a claim compares values.
            "simplify" | "expand" => Vec::new(),
            _ => {
                match word.as_str() {
                    "substitute" | "float" => {}
                    "factor" if args.is_empty() => {}
                    "series" | "laplace" | "invlaplace" | "fourier" | "invfourier" | "ztrans" | "invztrans" => {
                        translator.lacks(Lack::Calculus("a series or a transform"));
                    }
                    _ => translator.lacks(Lack::Notation(format!("the keyword {word}"))),
                }
                args.iter().map(|&arg| translator.expr(arg).argument()).collect()
            }
        };
        text += &format!(" {}", [vec![word], args].concat().join(", "));
    }
    text
}
