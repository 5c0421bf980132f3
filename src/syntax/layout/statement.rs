//! What only a whole statement shows: a trailing `=`, keywords before `→`, and `on error` between statements.

use super::Layout;
use crate::syntax::token::{KEYWORDS, Kind, Token};

impl Layout<'_> {
    pub(super) fn end_statement(&mut self) {
        let Some(last) = self.previous() else { return };
        let outermost = std::mem::take(&mut self.outermost);
        if last.kind == Kind::Equal {
            self.out.pop();
            self.out.push(last.with_kind(Kind::Show));
        }
        self.out.push(Token::unwritten(Kind::End, last.end));
        self.mark_keywords(&outermost);
        self.mark_joins(&outermost);
        self.statement = self.out.len();
    }

    fn mark_keywords(&mut self, outermost: &[usize]) {
        let Some(arrow) = outermost.iter().position(|&at| self.out[at].kind == Kind::Arrow) else { return };
        let mut among_keywords = false;
        for &at in outermost[..arrow].iter().skip(1) {
            let (before, token) = (self.out[at - 1].kind, self.out[at]);
            if among_keywords && token.kind == Kind::StepComma {
                self.out[at].kind = Kind::Comma;
            }
            if token.kind != Kind::Name || !KEYWORDS.contains(&&*self.input.word(token)) {
                continue;
            }
            let stands_alone = matches!(self.out[at + 1].kind, Kind::StepComma | Kind::Arrow);
            if before.is_comma() && stands_alone {
                self.out[at - 1].kind = Kind::KeywordComma;
            } else if !before.ends_operand() && before != Kind::Keyword {
                continue;
            }
            self.out[at].kind = Kind::Keyword;
            among_keywords = true;
        }
    }

    fn mark_joins(&mut self, outermost: &[usize]) {
        let mut statement_follows = false;
        for &at in outermost.iter().skip(1).rev() {
            match self.out[at].kind {
                Kind::Assign | Kind::Return | Kind::Break | Kind::Continue => statement_follows = true,
                Kind::OnError => {
                    let after_jump = matches!(self.out[at - 1].kind, Kind::Break | Kind::Continue);
                    if std::mem::take(&mut statement_follows) || after_jump {
                        self.out[at].kind = Kind::OnErrorStatement;
                    }
                }
                _ => {}
            }
        }
    }
}
