//! Mathcad's names as names of this language, no two alike.

use std::collections::{HashMap, HashSet};

use crate::syntax::ast::{ExprKind, StmtKind};

#[derive(Default)]
pub struct Names {
    spellings: HashMap<String, String>,
    /// In the normal form that the parser gives them.
    taken: HashSet<String>,
    /// How many names have wanted each spelling.
    rivals: HashMap<String, usize>,
    /// The changes that go beyond writing `x.1` as `x_1`.
    pub renamed: Vec<(String, String)>,
}

impl Names {
    /// Keeps the worksheet's own names away from one that the imported text relies on.
    pub fn reserve(&mut self, name: &str) {
        self.taken.insert(name.to_owned());
    }

    pub fn spell(&mut self, original: &str) -> String {
        if let Some(spelling) = self.spellings.get(original) {
            return spelling.clone();
        }
        let plain = original.replace('.', "_").replace(['\'', '`'], "′");
        let free = |name: &str, taken: &HashSet<String>| normal_form(name).filter(|name| !taken.contains(name));
        let spelling = free(&plain, &self.taken).unwrap_or_else(|| {
            let stem = stem(&plain);
            let rivals = self.rivals.entry(stem.clone()).or_default();
            loop {
                *rivals += 1;
                let candidate = match *rivals {
                    1 => stem.clone(),
                    2 => format!("{stem}_"),
                    count => format!("{stem}_{}", count - 1),
                };
                if let Some(name) = free(&candidate, &self.taken) {
                    break name;
                }
            }
        });
        if spelling != plain {
            self.renamed.push((original.to_owned(), spelling.clone()));
        }
        self.taken.insert(spelling.clone());
        self.spellings.insert(original.to_owned(), spelling.clone());
        spelling
    }
}

/// As much of `name` as can start a name here.
fn stem(name: &str) -> String {
    let fits = |c: char| {
        c.is_ascii_alphanumeric() || (!c.is_ascii() && c.is_alphabetic() && normal_form(&format!("a{c}")).is_some())
    };
    let stem: String = name.chars().take(100).map(|c| if fits(c) { c } else { '_' }).collect();
    [stem.clone(), format!("v_{stem}")]
        .into_iter()
        .find(|stem| normal_form(&format!("{stem}_")).is_some())
        .unwrap_or("v".to_owned())
}

/// The parser's own verdict on a name, as a variable and as a function, so that no list of keywords is kept twice.
fn normal_form(name: &str) -> Option<String> {
    if !name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '′')) {
        return None;
    }
    let sheet = crate::syntax::parse(&format!("{name}({name}, {name})\n{name}(1)\n{name}"), 0).ok()?;
    let mut forms = sheet.statements.iter().map(|statement| match &statement.kind {
        StmtKind::Expr(expr) => match &expr.kind {
            ExprKind::Call { callee, .. } => Some(callee.name.to_string()),
            ExprKind::Name(name) => Some(name.to_string()),
            _ => None,
        },
        _ => None,
    });
    let first = forms.next()??;
    forms.all(|form| form.as_ref() == Some(&first)).then_some(first)
}
