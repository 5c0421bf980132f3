//! The regions of a worksheet as one list, in reading order.

use std::collections::HashMap;

use super::xml::{Element, Node};

pub enum Region<'a> {
    Text(String),
    Math(Math<'a>),
    /// A plot, a picture or a component, and the variables that it sets.
    Object {
        what: &'a str,
        outputs: Vec<Node<'a, 'a>>,
    },
}

#[derive(Clone, Copy)]
pub struct Math<'a> {
    pub formula: Node<'a, 'a>,
    /// Prime's stored result. Earlier versions keep it in the formula.
    pub result: Option<Node<'a, 'a>>,
    /// Why Mathcad could not compute it.
    pub error: Option<&'a str>,
    pub is_disabled: bool,
    /// Prime's solve blocks enclose their guesses and constraints.
    pub is_in_solve_block: bool,
}

pub fn list<'a>(
    regions: Node<'a, 'a>,
    results: Option<Node<'a, 'a>>,
    texts: &HashMap<String, String>,
) -> Vec<Region<'a>> {
    let results = results.into_iter().flat_map(Element::elements);
    let results = results.filter_map(|result| Some((result.attribute("result-id")?, result))).collect();
    let mut lister = Lister { results, texts, regions: Vec::new(), is_in_solve_block: false };
    lister.visit(regions);
    lister.regions
}

struct Lister<'a, 't> {
    results: HashMap<&'a str, Node<'a, 'a>>,
    texts: &'t HashMap<String, String>,
    regions: Vec<Region<'a>>,
    is_in_solve_block: bool,
}

impl<'a> Lister<'a, '_> {
    fn visit(&mut self, node: Node<'a, 'a>) {
        match node.name() {
            "regions" | "region" | "area" | "Area" | "spec-table" => {
                node.elements().for_each(|child| self.visit(child))
            }
            "solveblock" => {
                self.is_in_solve_block = true;
                node.elements().for_each(|child| self.visit(child));
                self.is_in_solve_block = false;
            }
            "math" => self.math(node),
            "text" => {
                let packed = node.attribute("item-idref").and_then(|id| self.texts.get(id));
                self.regions.push(Region::Text(packed.cloned().unwrap_or_else(|| words(node))));
                self.formulas_within(node);
            }
            "rendering" | "pageBreak" | "resultFormat" => {}
            what => {
                let listed = node.inner("outputs").into_iter().flat_map(|outputs| outputs.descendants());
                let defined = node.descendants().filter(|node| node.name() == "define");
                let defined = defined.filter_map(|define| define.first_element_child());
                let outputs = listed.filter(|node| node.name() == "id").chain(defined).collect();
                self.regions.push(Region::Object { what, outputs });
            }
        }
    }

    /// Formulas inside a text are computed like any others.
    fn formulas_within(&mut self, text: Node<'a, 'a>) {
        for child in text.elements() {
            if child.name() == "math" { self.math(child) } else { self.formulas_within(child) }
        }
    }

    fn math(&mut self, node: Node<'a, 'a>) {
        let Some(&formula) = node.parts().first() else { return };
        if formula.name().ends_with("Control") {
            return self.visit(formula);
        }
        let data = node.attribute("resultRef").and_then(|id| self.results.get(id)).copied();
        let failure = data.and_then(|data| data.child("engineErrors"));
        let failure =
            failure.map(|errors| errors.inner("resource-string").and_then(|cause| cause.text()).unwrap_or(""));
        self.regions.push(Region::Math(Math {
            formula,
            result: data.and_then(|data| data.child("result")),
            error: node.attribute("error").or(failure),
            is_disabled: node.attribute("disable-calc") == Some("true"),
            is_in_solve_block: self.is_in_solve_block,
        }));
    }
}

/// The words of a text, a paragraph a line.
pub fn words(text: Node) -> String {
    fn collect(node: Node, out: &mut String) {
        match node.tag_name().name() {
            // Line breaks in the file only lay out the XML.
            _ if node.is_text() => out.extend(node.text().unwrap_or_default().split(['\n', '\t'])),
            "region" | "math" => out.push('…'),
            "sp" | "tab" => out.push(' '),
            name => {
                node.children().for_each(|child| collect(child, out));
                if matches!(name, "p" | "br" | "Paragraph" | "LineBreak") {
                    out.push('\n');
                }
            }
        }
    }
    let mut out = String::new();
    collect(text, &mut out);
    out
}
