//! A result that Mathcad stored, as the right side of a claim.
//!
//! The digits claimed follow from the stored number and from how it was computed, never from what we find.

use std::cmp::Ordering;

use super::formula::{matrix_text, string_text};
use super::package::xml::{self, Element, Node};
use super::scope::Traits;
use crate::math::Budget;
use crate::value::{Value, ops};

/// Where terms may have cancelled, nothing is claimed beyond this decimal place.
const LAST_PLACE: i32 = 12;
/// There, too, a result below this may be all rounding error, as a residual is. It is claimed to be 0 to 9 places.
const NOISE: f64 = 4e-10;
const MATHCAD_INFINITY: f64 = 1e307;

pub enum Stored {
    Number {
        re: f64,
        im: f64,
    },
    Str(String),
    /// Entries row by row.
    Matrix {
        cols: usize,
        entries: Vec<Stored>,
    },
}

impl Stored {
    pub fn read(node: Node<'_, '_>) -> Option<Stored> {
        let number = |node: Node| node.text()?.trim().parse::<f64>().ok().filter(|x| x.is_finite());
        let part = |name| node.children().find(|child| child.tag_name().name() == name);
        Some(match node.tag_name().name() {
            "real" => Stored::Number { re: number(node)?, im: 0.0 },
            "imag" => Stored::Number { re: 0.0, im: number(node)? },
            "complex" => Stored::Number { re: number(part("real")?)?, im: number(part("imag")?)? },
            "str" => Stored::Str(node.content()),
            "result" | "unitedValue" => Stored::read(*node.parts().first()?)?,
            "matrix" => {
                let (cols, entries) = xml::matrix(node)?;
                Stored::Matrix { cols, entries: entries.into_iter().map(Stored::read).collect::<Option<_>>()? }
            }
            _ => return None,
        })
    }

    /// A value made of numbers alone, in floats.
    pub fn of(value: &Value, budget: &Budget) -> Option<Stored> {
        if let Value::Array(array) = value {
            let entries = array.iter().map(|entry| Stored::of(&entry, budget)).collect::<Option<_>>()?;
            return Some(Stored::Matrix { cols: array.cols().max(1), entries });
        }
        match ops::multiply(value, &Value::Float(1.0), budget).ok()? {
            Value::Float(re) if re.is_finite() => Some(Stored::Number { re, im: 0.0 }),
            Value::Complex(z) => Some(Stored::Number { re: z.re, im: z.im }),
            _ => None,
        }
    }

    /// Puts a column whose order means nothing into the order of ours: each entry of ours draws the nearest.
    pub fn reorder_like(&mut self, ours: &Stored) {
        let (Stored::Matrix { cols: 1, entries }, Stored::Matrix { entries: ours, .. }) = (self, ours) else { return };
        for (at, own) in ours.iter().enumerate().take(entries.len()) {
            let nearer = |&a: &usize, &b: &usize| -> Ordering {
                own.distance(&entries[a]).total_cmp(&own.distance(&entries[b]))
            };
            let nearest = (at..entries.len()).min_by(nearer).unwrap_or(at);
            entries.swap(at, nearest);
        }
    }

    fn distance(&self, other: &Stored) -> f64 {
        match (self, other) {
            (Stored::Number { re: a, im: b }, Stored::Number { re: c, im: d }) => (a - c).hypot(b - d),
            _ => f64::INFINITY,
        }
    }

    fn largest(&self) -> f64 {
        match self {
            Stored::Number { re, im } => re.abs().max(im.abs()),
            Stored::Str(_) => 0.0,
            Stored::Matrix { entries, .. } => entries.iter().map(Stored::largest).fold(0.0, f64::max),
        }
    }

    /// A remark for a result so small that its claim says only that it is about 0.
    pub fn smallness(&self, traits: Traits) -> Option<String> {
        let largest = self.largest();
        (traits.cancels && largest > 0.0 && largest < NOISE)
            .then(|| format!("Mathcad's result is of size {largest:.1e}"))
    }

    /// `ours` only tells whether a whole number can be written without its zeros, which makes the claim stricter.
    pub fn claim(&self, ours: Option<&Value>, traits: Traits) -> String {
        match self {
            Stored::Str(text) => string_text(text),
            Stored::Matrix { cols, entries } => {
                let own = |at| match ours? {
                    Value::Array(array) => array.get(at),
                    single => Some(single.clone()),
                };
                let texts = entries.iter().enumerate().map(|(at, entry)| entry.claim(own(at).as_ref(), traits));
                matrix_text(*cols, &texts.collect::<Vec<_>>())
            }
            &Stored::Number { re, im: 0.0 } => {
                let is_whole = re.fract() == 0.0 && re.abs() < 2f64.powi(53);
                match re {
                    _ if re.abs() == MATHCAD_INFINITY => if re < 0.0 { "-∞" } else { "∞" }.to_owned(),
                    _ if is_whole && ours.map_or(re != 0.0 || !traits.cancels, |ours| ours.as_i64().is_some()) => {
                        (re as i64).to_string()
                    }
                    _ => decimal(re, re.abs(), traits),
                }
            }
            &Stored::Number { re, im } => {
                let size = self.largest();
                let sign = if im < 0.0 { '-' } else { '+' };
                format!("{} {sign} {}·i", decimal(re, size, traits), decimal(im.abs(), size, traits))
            }
        }
    }
}

/// `x` to the decimal place that a number of this `size` can bear.
fn decimal(x: f64, size: f64, traits: Traits) -> String {
    let exponent_of = |x: f64| if x == 0.0 { 0 } else { x.abs().log10().floor() as i32 };
    let mut places = traits.digits as i32 - 1 - exponent_of(size);
    if traits.cancels {
        places = places.min(if size < NOISE { 9 } else { LAST_PLACE });
    }
    // Near a tie, the slightest error would round the other way. One digit fewer is then far from a tie, unless
    // that digit is a 4 or a 5.
    let margin = if traits.digits < 6 { 0.3 } else { 0.1 };
    for _ in 0..2 {
        let scaled = x.abs() * 10f64.powi(places / 2) * 10f64.powi(places - places / 2);
        if (scaled.fract() - 0.5).abs() < margin && scaled >= 100.0 {
            places -= 1;
        }
    }
    let significant = exponent_of(x) + places;
    match places {
        1..=15 => {
            let text = format!("{x:.*}", places as usize);
            if text.bytes().any(|byte| matches!(byte, b'1'..=b'9')) { text } else { text.replace('-', "") }
        }
        _ if significant < 1 || x == 0.0 => {
            format!("{:.1}e{}", x / 10f64.powi(1 - places).max(f64::MIN_POSITIVE), 1 - places)
        }
        _ => format!("{x:.*e}", significant as usize),
    }
}
