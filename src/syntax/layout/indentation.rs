//! The indentation of the blocks that are open.

use std::cmp::Ordering;

use crate::syntax::SyntaxError;
use crate::syntax::clean::clean;
use crate::syntax::input::{Input, Parsed};
use crate::syntax::token::Token;

/// A line's indentation with tabs of 4 columns and of 8. It is understood only where the two agree.
#[derive(Clone, Copy)]
struct Width([usize; 2]);

impl Width {
    fn of(blanks: &str) -> Width {
        let blanks = clean(blanks).text;
        Width([4, 8].map(|tab| blanks.chars().fold(0, |at, c| if c == '\t' { at + tab - at % tab } else { at + 1 })))
    }

    fn compare(self, other: Width) -> Option<Ordering> {
        let order = self.0[0].cmp(&other.0[0]);
        (order == self.0[1].cmp(&other.0[1])).then_some(order)
    }
}

/// The first level is that of the first line, so that a worksheet pasted with a margin runs.
#[derive(Default)]
pub struct Indentation(Vec<Width>);

impl Indentation {
    pub fn depth(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// Moves to the line that starts with `first`, and gives the change in depth.
    pub fn move_to(&mut self, input: Input, first: Token) -> Parsed<isize> {
        let start = input.line_start(first.start).unwrap_or(first.start);
        let width = Width::of(&input.text[start as usize..first.start as usize]);
        let span = input.span(start, first.end);
        let before = self.0.len();
        if before == 0 {
            self.0.push(width);
            return Ok(0);
        }
        for level in (0..before).rev() {
            match width.compare(self.0[level]) {
                Some(Ordering::Less) => {}
                Some(Ordering::Equal) => {
                    self.0.truncate(level + 1);
                    return Ok(self.0.len() as isize - before as isize);
                }
                Some(Ordering::Greater) if level + 1 == before => {
                    self.0.push(width);
                    return Ok(1);
                }
                Some(Ordering::Greater) => break,
                None => {
                    let message = "the indentation mixes tabs (U+0009) and spaces, so its depth depends on the editor";
                    return Err(SyntaxError::new(span, message, "indent with only spaces, or only tabs"));
                }
            }
        }
        let levels: Vec<String> = self.0.iter().rev().take(8).rev().map(|level| level.0[0].to_string()).collect();
        let help = format!("it is indented by {}; line it up with one of: {}", width.0[0], levels.join(", "));
        Err(SyntaxError::new(span, "this line's indentation matches none of the blocks above it", help))
    }
}
