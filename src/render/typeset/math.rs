//! A formula as it is set on a page, in no particular format.

/// About how many characters fit on a printed line. Anything wider is set flat, so that it can be broken.
pub const LINE: usize = 72;

/// The most rows set one above the other; a page cannot break inside a matrix.
const TALLEST: usize = 30;

#[derive(Clone, Debug, PartialEq)]
pub enum Math {
    /// Set in italics.
    Variable(String),
    /// The name of a function, or a subscript that is part of a name: upright.
    Word(String),
    Keyword(&'static str),
    Number(String),
    /// A string, with its quotes.
    Str(String),
    /// Plain text, which may be broken anywhere.
    Text(String),
    /// A sign between two things, after which the line may break.
    Infix(&'static str),
    /// Any other sign, or a bracket of the normal size.
    Sign(&'static str),
    /// A space between words, at which the line may break.
    Space,
    /// Never directly inside another row.
    Row(Vec<Math>),
    Fraction(Box<Math>, Box<Math>),
    Root(Box<Math>),
    Subscript(Box<Math>, Box<Math>),
    Superscript(Box<Math>, Box<Math>),
    /// `∑` or `∏`, with what stands under and over it.
    Large(&'static str, Box<Math>, Box<Math>),
    /// Between brackets as tall as it is.
    Fenced(&'static str, Box<Math>, &'static str),
    Table(Vec<Vec<Math>>),
}

impl Math {
    pub const NOTHING: Math = Math::Row(Vec::new());

    pub fn row(parts: impl IntoIterator<Item = Math>) -> Math {
        let mut row = Vec::new();
        for part in parts {
            match part {
                Math::Row(inner) => row.extend(inner),
                part => row.push(part),
            }
        }
        if row.len() == 1 { row.remove(0) } else { Math::Row(row) }
    }

    pub fn separated(parts: impl IntoIterator<Item = Math>, separator: &'static str) -> Math {
        Math::row(parts.into_iter().flat_map(|part| [Math::Infix(separator), part]).skip(1))
    }

    /// What stands side by side in it.
    pub fn parts(&self) -> &[Math] {
        match self {
            Math::Row(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn fenced(self, open: &'static str, close: &'static str) -> Math {
        if self.height() > 1 && self.width() < LINE * 2 / 3 {
            Math::Fenced(open, self.into(), close)
        } else {
            Math::row([Math::Sign(open), self, Math::Sign(close)])
        }
    }

    pub fn parenthesised(self) -> Math {
        self.fenced("(", ")")
    }

    /// Without the brackets that [`Math::fenced`] gave it.
    pub fn unfenced(&self) -> Math {
        match self.parts() {
            [Math::Fenced(_, inner, _)] => Math::clone(inner),
            [_, inner @ .., _] => Math::row(inner.to_vec()),
            _ => self.clone(),
        }
    }

    /// Adds a subscript or a superscript. In a row it goes on the closing bracket, so that the row can still break.
    pub fn scripted(self, attach: fn(Box<Math>, Box<Math>) -> Math, script: Math) -> Math {
        match self {
            Math::Row(mut parts) => {
                let last = parts.pop().unwrap_or(Math::NOTHING);
                parts.push(attach(last.into(), script.into()));
                Math::Row(parts)
            }
            base => attach(base.into(), script.into()),
        }
    }

    /// A matrix in parentheses or, if the page has no room for that, running on as `[a, b; c, d]`.
    pub fn matrix(rows: Vec<Vec<Math>>) -> Math {
        let table = Math::Table(rows);
        let fits = table.width() <= LINE - 8 && table.height() <= TALLEST;
        match table {
            Math::Table(rows) if !fits || rows.is_empty() => {
                let rows = rows.into_iter().map(|row| Math::separated(row, ","));
                Math::row([Math::Sign("["), Math::separated(rows, ";"), Math::Sign("]")])
            }
            table => Math::Fenced("(", table.into(), ")"),
        }
    }

    /// Roughly, in characters.
    pub fn width(&self) -> usize {
        match self {
            Math::Variable(text) | Math::Word(text) | Math::Number(text) | Math::Str(text) | Math::Text(text) => {
                text.chars().count()
            }
            Math::Keyword(word) => word.len(),
            Math::Infix("," | ";" | "·") | Math::Sign(_) | Math::Space => 1,
            Math::Infix(_) => 3,
            Math::Row(parts) => parts.iter().map(Math::width).sum(),
            Math::Fraction(a, b) | Math::Large(_, a, b) => a.width().max(b.width()) + 1,
            Math::Root(inner) | Math::Fenced(_, inner, _) => inner.width() + 2,
            Math::Subscript(base, script) | Math::Superscript(base, script) => {
                base.width() + script.width().div_ceil(2)
            }
            Math::Table(rows) => {
                let widest =
                    |col: usize| rows.iter().filter_map(|row| row.get(col)).map(Math::width).max().unwrap_or(0);
                (0..rows.first().map_or(0, Vec::len)).map(|col| widest(col) + 2).sum()
            }
        }
    }

    /// Roughly, in lines.
    pub fn height(&self) -> usize {
        let tallest = |parts: &[Math]| parts.iter().map(Math::height).max().unwrap_or(1);
        match self {
            Math::Row(parts) => tallest(parts),
            Math::Fraction(a, b) => a.height() + b.height(),
            Math::Large(..) => 3,
            Math::Root(inner) | Math::Fenced(_, inner, _) | Math::Subscript(inner, _) | Math::Superscript(inner, _) => {
                inner.height()
            }
            Math::Table(rows) => rows.iter().map(|row| tallest(row)).sum(),
            _ => 1,
        }
    }
}
