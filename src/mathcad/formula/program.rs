//! Definitions and programs.

use super::{Level, Translator, indented};
use crate::mathcad::package::xml::{Element, Node};
use crate::mathcad::page::{Lack, one_line};
use crate::mathcad::scope::Kind;

/// The flag of a `try` that has several statements.
pub const FAILED: &str = "failed";
/// The variable that holds a value which has no name in Mathcad.
pub const OUTCOME: &str = "outcome";

const SEPARATOR: &str = "0  # the next `if` stands by itself";

/// Whether it must be written as lines of a program.
pub fn is_statement(node: Node) -> bool {
    let node = node.bare();
    match node.name() {
        "program" | "tryCatch" => {
            let parts = lines(node);
            (node.name() == "program" && parts.len() != 1) || parts.into_iter().any(is_statement)
        }
        "matrix" => node.parts().into_iter().any(|entry| entry.bare().name() == "localDefine"),
        "apply" => branches(node).is_some_and(|[_, then, otherwise]| is_statement(then) || is_statement(otherwise)),
        name => matches!(
            name,
            "localDefine" | "ifThen" | "otherwise" | "if" | "for" | "while" | "return" | "break" | "continue"
        ),
    }
}

/// The names that a definition's left side sets.
pub fn target_names<'a>(target: Node<'a, 'a>) -> Vec<Node<'a, 'a>> {
    match (target.name(), target.parts().as_slice()) {
        ("id", _) => vec![target],
        ("apply", &[operator, inner, ..]) if operator.name() != "id" => target_names(inner),
        ("function" | "parens", &[inner, ..]) if !writes_file(inner) => target_names(inner),
        ("matrix", entries) => entries.iter().flat_map(|&entry| target_names(entry)).collect(),
        _ => Vec::new(),
    }
}

/// Mathcad stores `WRITEPRN(file) := M` like the definition of a function.
fn writes_file(function: Node) -> bool {
    matches!(function.identifier().as_str(), "WRITEPRN" | "APPENDPRN")
}

/// The three arguments of the function `if`.
fn branches<'a>(node: Node<'a, 'a>) -> Option<[Node<'a, 'a>; 3]> {
    let &[head, args] = node.parts().as_slice() else { return None };
    (head.name() == "id" && head.identifier() == "if").then(|| args.items().try_into().ok())?
}

/// The parts of a program, without its blank lines.
fn lines<'a>(node: Node<'a, 'a>) -> Vec<Node<'a, 'a>> {
    node.parts().into_iter().filter(|part| part.name() != "placeholder").collect()
}

/// The statements of a body. A program within it is part of it, and a matrix of assignments is a row of them.
fn statements<'a>(node: Node<'a, 'a>) -> Vec<Node<'a, 'a>> {
    let node = node.bare();
    match node.name() {
        "program" | "then" | "else" => lines(node).into_iter().flat_map(statements).collect(),
        "matrix" if is_statement(node) => lines(node).into_iter().flat_map(statements).collect(),
        _ => vec![node],
    }
}

/// The lines written so far, and the run of `if`s that they end in.
#[derive(Default)]
struct Block {
    lines: Vec<String>,
    /// The names that every branch of that run sets.
    set_by_all: Option<Vec<String>>,
}

impl Block {
    fn push(&mut self, line: String) {
        self.lines.push(line);
        self.set_by_all = None;
    }

    /// Keeps the `if`s above from deciding whether a later `otherwise` runs.
    fn end_run(&mut self) {
        if self.set_by_all.is_some() {
            self.push(SEPARATOR.to_owned());
        }
    }
}

impl Translator<'_> {
    pub fn definition(&mut self, target: Node, value: Node) -> String {
        self.survey(value);
        self.assignment(target, ":=", value, true)
    }

    /// A program that is evaluated where it stands, as a definition of [`OUTCOME`].
    pub fn nameless_program(&mut self, program: Node) -> String {
        self.survey(program);
        format!("{OUTCOME} :={}", self.right_side(program, true))
    }

    fn survey(&mut self, program: Node) {
        let binders = program.descendants().filter(|node| matches!(node.name(), "localDefine" | "for"));
        let names = binders.filter_map(|binder| binder.parts().first().copied()).flat_map(target_names);
        self.locals.assigned.extend(names.map(Element::identifier));
    }

    fn assignment(&mut self, target: Node, sign: &str, value: Node, is_outermost: bool) -> String {
        if let ("function", &[name, params]) = (target.name(), target.parts().as_slice()) {
            let params = params.parts();
            if writes_file(name) {
                // Mathcad writes decimals, and a data file cannot hold the surds that we may have in their place.
                let table = match is_statement(value) {
                    true => self.right_side(value, is_outermost),
                    false => format!(" float({})", self.expr(value).argument()),
                };
                return format!("{} {sign}{table}", self.call(name, &params).text);
            }
            self.locals.set(name.identifier());
            let (body, _) = self.within(&params, |this| this.right_side(value, is_outermost));
            let params: Vec<String> = params.into_iter().map(|param| self.binding(param)).collect();
            return format!("{}({}) {sign}{body}", self.binding(name), params.join(", "));
        }
        let value = self.right_side(value, is_outermost);
        format!("{} {sign}{value}", self.target(target))
    }

    /// What follows the sign of an assignment: an expression, or a block.
    fn right_side(&mut self, value: Node, is_outermost: bool) -> String {
        if !is_statement(value) {
            return match self.expr(value) {
                text if text.level == Level::OnError => format!(" {}", text.text),
                text => format!(" {}", text.at(Level::Stepped)),
            };
        }
        if !is_outermost
            && value.inner("return").is_some()
            && value.parent().and_then(|define| define.child("function")).is_none()
        {
            self.lacks(Lack::Notation("a return from inside an assignment".to_owned()));
        }
        let body = self.body(value);
        let zeroed = if is_outermost { std::mem::take(&mut self.locals.zeroed) } else { Default::default() };
        let zeroes: String = zeroed.iter().map(|name| format!("{name} ← 0\n")).collect();
        format!("\n{}", indented(&(zeroes + &body)))
    }

    pub fn target(&mut self, node: Node) -> String {
        match (node.name(), node.parts().as_slice()) {
            ("parens", &[inner]) => self.target(inner),
            ("matrix", _) => self.matrix(node, Self::target).text,
            ("apply", &[operator, array, _])
                if matches!(operator.name(), "indexer" | "matcol") && array.name() == "id" =>
            {
                // An array that is defined above is changed, and any other is new, in whichever branch this is.
                let name = array.identifier();
                match self.scope.entries.get(&name).map(|entry| entry.kind) {
                    Some(Kind::Range) if !self.locals.sure.contains(&name) => {
                        self.locals.zeroed.insert(self.scope.names.spell(&name));
                    }
                    Some(_) => drop(self.defined(&name)),
                    None => {}
                }
                self.locals.met.insert(name.clone());
                self.locals.sure.insert(name);
                self.expr(node).text
            }
            ("apply", &[function, _]) if writes_file(function) => self.expr(node).text,
            ("id", _) => self.unknown_name(node),
            _ => {
                let text = self.expr(node).text;
                self.lacks(Lack::Notation("an assignment to this left side".to_owned()));
                text
            }
        }
    }

    fn body(&mut self, node: Node) -> String {
        let (mut block, statements) = (Block::default(), statements(node));
        for (at, &statement) in statements.iter().enumerate() {
            let is_last = at + 1 == statements.len();
            let is_trace = statement.name() == "apply"
                && statement.parts().first().is_some_and(|head| head.identifier() == "trace");
            match statement.name() {
                "str" if !is_last => block.lines.push(format!("# {}", one_line(&statement.content()))),
                _ if is_trace && !is_last && !self.scope.entries.contains_key("trace") => {
                    block.lines.push("# Mathcad's debugger traced here.".to_owned());
                }
                _ => self.statement(statement, is_last, &mut block),
            }
        }
        if block.lines.is_empty() { "0".to_owned() } else { block.lines.join("\n") }
    }

    fn statement(&mut self, node: Node, is_last: bool, block: &mut Block) {
        let line = match (node.name(), node.parts().as_slice()) {
            ("localDefine", &[target, value]) => match value.bare().parts().first() {
                Some(&inner) if value.bare().name() == "localDefine" && target.name() != "function" => {
                    self.statement(value.bare(), false, block);
                    self.assignment(target, "←", inner, false)
                }
                _ => self.assignment(target, "←", value, false),
            },
            ("ifThen", &[condition, body]) => return self.branch("if", Some(condition), body, block),
            ("otherwise", &[body]) => return self.branch("otherwise", None, body, block),
            ("if", _) => return self.prime_if(node, block),
            ("apply", _) if let Some([condition, then, otherwise]) = branches(node).filter(|_| is_statement(node)) => {
                block.end_run();
                self.branch("if", Some(condition), then, block);
                return self.branch("otherwise", None, otherwise, block);
            }
            ("for", &[variable, domain, body]) => {
                let domain = match domain.items().as_slice() {
                    &[single] if single.bare().name() == "real" => format!("[{}]", self.expr(single).text),
                    &[single] => self.expr(single).at(Level::Stepped),
                    several => format!("stack({})", self.arguments(several)),
                };
                format!("for {} ∈ {domain}\n{}", self.unknown_name(variable), indented(&self.body(body)))
            }
            ("while", &[condition, body]) => {
                let condition = self.expr(condition).at(Level::Or);
                format!("while {condition}\n{}", indented(&self.within(&[], |this| this.body(body)).0))
            }
            ("return", &[value]) if is_statement(value) => {
                format!("{OUTCOME} ←\n{}\nreturn {OUTCOME}", indented(&self.body(value)))
            }
            ("return", &[value]) => format!("return {}", self.expr(value).argument()),
            (jump @ ("break" | "continue"), _) => jump.to_owned(),
            ("tryCatch", &[attempt, fallback]) if is_statement(node) => self.attempt(attempt, fallback),
            _ => match self.expr(node) {
                test if test.level == Level::Compare && !is_last => format!("{OUTCOME} ← ({})", test.text),
                value => value.argument(),
            },
        };
        block.push(line);
    }

    /// One branch of a run of `if`s. That without a condition ends the run.
    fn branch(&mut self, keyword: &str, condition: Option<Node>, body: Node, block: &mut Block) {
        let head = match condition {
            Some(condition) => format!("{keyword} {}", self.expr(condition).at(Level::Or)),
            None if block.set_by_all.is_some() => keyword.to_owned(),
            None => return block.push(self.body(body)),
        };
        let (text, mut set) = self.within(&[], |this| this.body(body));
        let leaves = statements(body).last().is_some_and(|last| matches!(last.name(), "return" | "break" | "continue"));
        if let Some(above) = block.set_by_all.take() {
            set.sort();
            set = above.into_iter().filter(|name| leaves || set.binary_search(name).is_ok()).collect();
        }
        let is_short =
            keyword != "else if" && !text.contains('\n') && !text.contains(" if ") && text.len() + head.len() < 80;
        block.lines.push(if is_short { format!("{text} {head}") } else { format!("{head}\n{}", indented(&text)) });
        match condition {
            Some(_) => block.set_by_all = Some(set),
            None => set.into_iter().for_each(|name| self.locals.set(name)),
        }
    }

    /// Prime's `if` holds its own `else if`, `also if` and `else`.
    fn prime_if(&mut self, node: Node, block: &mut Block) {
        if node.child("elseif").or(node.child("else")).is_some() {
            block.end_run();
        }
        let later = node.elements().filter(|part| !matches!(part.name(), "test" | "then"));
        for part in [node].into_iter().chain(later) {
            let test = part.child("test").and_then(|test| test.parts().first().copied());
            match (part.name(), test.zip(part.child("then"))) {
                ("else", _) => self.branch("otherwise", None, part, block),
                ("elseif", Some((test, then))) => self.branch("else if", Some(test), then, block),
                ("if" | "alsoif", Some((test, then))) => self.branch("if", Some(test), then, block),
                _ => block.push(self.unknown(part).text),
            }
        }
    }

    /// `on error` guards one assignment at a time, so a flag carries a failure past the others.
    fn attempt(&mut self, attempt: Node, fallback: Node) -> String {
        let (mut lines, mut value) = (vec![format!("{FAILED} ← 0")], None);
        for (at, step) in statements(attempt).into_iter().enumerate() {
            let guarded = match (step.name(), step.parts().as_slice()) {
                ("localDefine", &[target, assigned]) if target.name() != "function" && !is_statement(assigned) => {
                    let assignment = self.assignment(target, "←", assigned, false);
                    value = Some(self.expr(target).text);
                    assignment
                }
                (name, parts) => {
                    let returned = parts.first().copied().filter(|_| name == "return");
                    value = Some(format!("{}{OUTCOME}", if returned.is_some() { "return " } else { "" }));
                    format!("{OUTCOME} ← {}", self.expr(returned.unwrap_or(step)).at(Level::Range))
                }
            };
            let line = format!("{FAILED} ← 1 on error {guarded}");
            lines.push(if at == 0 { line } else { format!("if ¬{FAILED}\n{}", indented(&line)) });
            if step.name() == "return" {
                break;
            }
        }
        let (fallback, _) = self.within(&[], |this| this.body(fallback));
        if lines.len() > 2 {
            lines.push(SEPARATOR.to_owned());
        }
        lines.push(format!("if {FAILED}\n{}\n{} otherwise", indented(&fallback), value.as_deref().unwrap_or("0")));
        lines.join("\n")
    }
}
