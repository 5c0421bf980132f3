//! Mathcad's XML, within limits. Elements are known by their local names, as the namespaces change with each version.

pub use roxmltree::{Document, Node};

const MAX_DEPTH: u16 = 400;
const MAX_NODES: u32 = 10_000_000;

/// The text of an XML file, in the encoding that it declares.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let declared = || {
        let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
        let (declaration, _) = opening.strip_prefix("<?xml")?.split_once("?>")?;
        let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
        // A declaration that reads as ASCII is not in UTF-16, whatever it says.
        Some(encoding_rs::Encoding::for_label(label.as_bytes())?.output_encoding())
    };
    match declared() {
        Some(encoding) => (encoding.decode_without_bom_handling_and_without_replacement(bytes).map(String::from))
            .ok_or_else(|| format!("it declares the encoding {}, but was saved in another", encoding.name())),
        None => crate::syntax::decode(bytes),
    }
}

/// A tree that is shallow enough for recursive passes.
pub fn parse(text: &str) -> Result<Document<'_>, String> {
    let options = roxmltree::ParsingOptions { nodes_limit: MAX_NODES, ..Default::default() };
    let document = Document::parse_with_options(text.trim_start(), options).map_err(|error| match error {
        roxmltree::Error::DtdDetected => {
            "it has a DOCTYPE, which Mathcad never writes; the limit on declared XML entities is 0".to_owned()
        }
        roxmltree::Error::NodesLimitReached => format!("its XML has more than {MAX_NODES} nodes, which is the limit"),
        _ => format!("its XML is damaged: {error}"),
    })?;
    let mut depths: Vec<u16> = Vec::new();
    for node in document.descendants() {
        let depth = node.parent().map_or(0, |parent| depths[parent.id().get_usize()] + 1);
        if depth > MAX_DEPTH {
            return Err(format!("its XML is nested more than {MAX_DEPTH} deep, which is the limit"));
        }
        depths.push(depth);
    }
    Ok(document)
}

pub trait Element<'a>: Copy {
    fn name(self) -> &'a str;
    /// The child elements.
    fn elements(self) -> impl Iterator<Item = Self>;
    fn child(self, name: &str) -> Option<Self>;
    /// The first element of that name at any depth.
    fn inner(self, name: &str) -> Option<Self>;
    /// The children that are part of a formula, without the wrappers that record where they were pasted from.
    fn parts(self) -> Vec<Self>;
    /// The parts of a `sequence`; any other element is a list of one.
    fn items(self) -> Vec<Self>;
    /// What is inside any parentheses.
    fn bare(self) -> Self;
    fn content(self) -> String;
    /// A name as it is typed in Mathcad, with `.` before its subscript.
    fn identifier(self) -> String;
}

impl<'a> Element<'a> for Node<'a, 'a> {
    fn name(self) -> &'a str {
        self.tag_name().name()
    }

    fn elements(self) -> impl Iterator<Item = Self> {
        self.children().filter(Node::is_element)
    }

    fn child(self, name: &str) -> Option<Self> {
        self.elements().find(|child| child.name() == name)
    }

    fn inner(self, name: &str) -> Option<Self> {
        self.descendants().find(|node| node.name() == name)
    }

    fn parts(self) -> Vec<Self> {
        let unwrapped = |mut node: Self| {
            while let Some(inner) = node.last_element_child().filter(|_| node.name() == "provenance") {
                node = inner;
            }
            node
        };
        let is_formatting = |node: &Self| matches!(node.name(), "display" | "resultFormat" | "formattingOverride");
        self.elements().filter(|node| !is_formatting(node)).map(unwrapped).collect()
    }

    fn items(self) -> Vec<Self> {
        if self.name() == "sequence" { self.parts() } else { vec![self] }
    }

    fn bare(self) -> Self {
        match (self.name() == "parens").then(|| self.parts()).as_deref() {
            Some(&[inner]) => inner.bare(),
            _ => self,
        }
    }

    fn content(self) -> String {
        self.descendants().filter(Node::is_text).filter_map(|node| node.text()).collect()
    }

    fn identifier(self) -> String {
        let mut name = String::new();
        for node in self.descendants() {
            match node.text() {
                _ if node.name() == "Subscript" => name.push('.'),
                Some(text) if node.is_text() => name.push_str(text.trim()),
                _ => {}
            }
        }
        self.attribute("subscript").into_iter().fold(name, |name, subscript| format!("{name}.{subscript}"))
    }
}

/// The width of a `matrix`, and its entries row by row. Mathcad stores them column by column.
pub fn matrix<'a>(node: Node<'a, 'a>) -> Option<(usize, Vec<Node<'a, 'a>>)> {
    let size = |name| node.attribute(name)?.parse::<usize>().ok();
    let (rows, cols, entries) = (size("rows")?, size("cols")?, node.parts());
    let by_rows = (0..entries.len()).map(|at| entries[at % cols * rows + at / cols]);
    (rows.checked_mul(cols) == Some(entries.len())).then(|| (cols.max(1), by_rows.collect()))
}
