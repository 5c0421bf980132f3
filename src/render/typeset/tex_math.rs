//! Formulas in TeX's notation, for LaTeX and for the math of Markdown.

use super::math::{LINE, Math};
use super::tex_text::{escape, symbol};

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Latex,
    /// What MathJax and KaTeX both know, with nothing that Markdown would read as its own if neither is there.
    Markdown,
}

pub struct Writer {
    pub dialect: Dialect,
    pub out: String,
    /// Cleared when Markdown meets text that it cannot hold safely in a formula.
    pub is_safe: bool,
}

pub fn latex(math: &Math) -> String {
    let mut writer = Writer::new(Dialect::Latex);
    writer.breakable(math);
    format!("$\\displaystyle {}$", writer.out)
}

impl Writer {
    pub fn new(dialect: Dialect) -> Writer {
        Writer { dialect, out: String::new(), is_safe: true }
    }

    /// TeX breaks a formula after an operator by itself, but not after a comma or inside a number or a string.
    fn breakable(&mut self, math: &Math) {
        for part in math.parts() {
            match part {
                Math::Number(digits) if digits.len() > LINE / 2 => {
                    let groups: Vec<_> = digits.as_bytes().chunks(5).map(String::from_utf8_lossy).collect();
                    self.out += &groups.join("\\allowbreak\n");
                }
                Math::Str(text) | Math::Text(text) if part.width() > LINE / 2 => {
                    self.out.extend(["{}$", &escape(text), "$\\displaystyle{}"])
                }
                _ => self.write(part),
            }
            match part {
                Math::Infix("," | ";" | "/") | Math::Space => self.out += "\\allowbreak\n",
                Math::Infix(_) if math.parts().len() > LINE => self.out.push('\n'),
                _ => {}
            }
        }
    }

    pub fn text(&mut self, command: &str, text: &str) {
        if self.dialect == Dialect::Latex {
            return self.out.extend([command, "{", &escape(text), "}"]);
        }
        self.is_safe &=
            text.chars().all(|c| c.is_alphanumeric() || " \".,:;!?'=+-/()×…".contains(c)) && !text.contains("  ");
        self.out.extend([command, "{", text, "}"]);
    }

    fn name(&mut self, style: &str, name: &str) {
        let is_letter = name.chars().count() == 1;
        if !is_letter || style == "\\mathrm" {
            self.out += style;
        } else if name.is_ascii() {
            return self.out += name;
        }
        self.out.push('{');
        for c in name.chars() {
            match symbol(c) {
                Some(command) => self.out.extend([&command, " "]),
                None if c == '_' => self.out += "\\_",
                None if c.is_ascii() => self.out.push(c),
                None => self.text(if style == "\\mathit" { "\\textit" } else { "\\text" }, &c.to_string()),
            }
        }
        self.out.push('}');
    }

    fn sign(&mut self, sign: &str) {
        match (sign, sign.chars().next().and_then(symbol)) {
            ("−", _) => self.out.push('-'),
            (_, Some(command)) => self.out.extend([&command, " "]),
            ("<" | ">", _) if self.dialect == Dialect::Markdown => {
                self.out += if sign == "<" { "\\lt " } else { "\\gt " }
            }
            ("[", _) => self.out += "\\lbrack ",
            ("]", _) => self.out += "\\rbrack ",
            ("|", _) => self.out += "\\vert ",
            ("^", _) => self.out += "\\hat{\\ }",
            ("..", _) => self.out += "\\mathbin{..}",
            (";", _) => self.out += ";\\ ",
            _ => self.out += sign,
        }
    }

    fn group(&mut self, before: &str, math: &Math) {
        self.out.extend([before, "{"]);
        self.write(math);
        self.out.push('}');
    }

    fn scripted(&mut self, base: &Math, place: &str, script: &Math) {
        match (base, place) {
            (Math::Superscript(..), _) | (Math::Subscript(..), "_") => self.group("", base),
            _ => self.write(base),
        }
        self.group(place, script);
    }

    pub fn write(&mut self, math: &Math) {
        match math {
            Math::Variable(name) => self.name("\\mathit", name),
            Math::Word(word) => self.name("\\mathrm", word),
            Math::Keyword(word) => self.text("\\textbf", word),
            Math::Number(digits) => self.out += digits,
            Math::Str(text) | Math::Text(text) => self.text("\\text", text),
            // After a word, TeX would space a minus as if it subtracted.
            Math::Sign("−") => self.out += "{-}",
            Math::Infix(sign) | Math::Sign(sign) => self.sign(sign),
            Math::Space => self.out += "\\ \\ ",
            Math::Row(parts) => parts.iter().for_each(|part| self.write(part)),
            Math::Fraction(numerator, denominator) => {
                self.group("\\frac", numerator);
                self.group("", denominator);
            }
            Math::Root(radicand) => self.group("\\sqrt", radicand),
            Math::Subscript(base, script) => self.scripted(base, "_", script),
            Math::Superscript(base, script) => self.scripted(base, "^", script),
            Math::Large(sign, under, over) => {
                self.sign(sign);
                self.group("_", under);
                self.group("^", over);
            }
            Math::Fenced(open, inner, close) => {
                self.out += "{\\left";
                self.sign(open);
                self.write(inner);
                self.out += "\\right";
                self.sign(close);
                self.out.push('}');
            }
            Math::Table(rows) => self.table(rows),
        }
    }

    fn table(&mut self, rows: &[Vec<Math>]) {
        self.out += "\\begin{matrix}";
        for (at, row) in rows.iter().enumerate() {
            if at > 0 {
                let is_tall = rows[at - 1].iter().chain(row).any(|entry| entry.height() > 1);
                self.out += if is_tall { " \\\\[3pt] " } else { " \\\\ " };
            }
            for (col, entry) in row.iter().enumerate() {
                self.out += if col > 0 { " & " } else { "" };
                self.write(entry);
            }
        }
        self.out += "\\end{matrix}";
    }
}
