//! What a worksheet says, as a host sees it.

use super::{Error, Value};
use crate::render::terminal::{Look, Renderer};
use crate::value::Outcome;
use crate::worksheet::{Listener, Report, Session};

/// One piece of a worksheet's output.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// What wrote it.
    pub kind: OutputKind,
    /// Whole lines, as the command line would write them.
    pub text: String,
    /// The value that was shown, or that a claim found.
    pub value: Option<Value>,
}

/// The sort of an [`Output`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OutputKind {
    /// Text from `print`.
    Printed,
    /// The value of `e`, `e =` or `e →`.
    Shown,
    /// The tick for a claim that holds.
    TrueClaim,
    /// A claim that does not.
    FalseClaim,
    /// Something that runs but is probably a slip.
    Warning,
    /// A remark on a result, such as that it is only probable.
    Note,
}

pub type Handler = Box<dyn FnMut(Output) + Send>;

/// Passes one run's reports to the host, and keeps its first false claim.
pub struct Capture<'a> {
    renderer: Renderer,
    handler: Option<&'a mut Handler>,
    pub false_claim: Option<Error>,
}

impl<'a> Capture<'a> {
    pub fn new(session: &Session, handler: Option<&'a mut Handler>) -> Self {
        Capture { renderer: Renderer::new(session, Look::PLAIN), handler, false_claim: None }
    }
}

impl Listener for Capture<'_> {
    fn report(&mut self, report: Report) -> Outcome<()> {
        let (kind, shown) = match &report {
            Report::Printed { .. } => (OutputKind::Printed, None),
            Report::Shown(shown) => (OutputKind::Shown, Some(shown)),
            Report::Claim(claim) if claim.holds => (OutputKind::TrueClaim, Some(&claim.found)),
            Report::Claim(claim) => (OutputKind::FalseClaim, Some(&claim.found)),
            Report::Warning(_) => (OutputKind::Warning, None),
            Report::Note { .. } => (OutputKind::Note, None),
        };
        if let (OutputKind::FalseClaim, Some(found), None) = (kind, shown, &self.false_claim) {
            let (value, drawn) = (self.renderer.summary(&found.value)?, self.renderer.report(report.clone())?);
            self.false_claim = Some(Error::false_claim(&value, found.statement, drawn, &self.renderer.sources));
        }
        if let Some(handler) = &mut self.handler {
            let value = shown.map(|shown| Value(shown.value.clone()));
            handler(Output { kind, text: self.renderer.report(report)?, value });
        }
        Ok(())
    }
}
