//! `trace`: the passes of each loop, and the calls.

mod board;
mod recorder;
mod rewriting;

use super::Lesson;
use super::probes::{self, Probes, Watcher};
use crate::syntax::ast::{Expr, FunctionDef};
use crate::value::Outcome;
use crate::value::exhibit::Part;
use recorder::Recorder;

pub fn trace(lesson: &mut Lesson, expr: &Expr, rows: Option<&Expr>) -> Outcome {
    let recorder = Recorder::new(lesson.rows(rows)?);
    probes::watch(lesson, expr, recorder)
}

impl Watcher for Recorder {
    const FORM: &str = "trace";

    fn program(probes: &mut Probes<Self>, definition: &mut FunctionDef) -> bool {
        rewriting::program(probes, definition)
    }

    fn expression(probes: &mut Probes<Self>, expr: &mut Expr) {
        rewriting::outermost(probes, expr);
    }

    fn report(&mut self, lesson: &Lesson) -> Vec<Part> {
        self.resume(0, 0);
        board::parts(self, lesson)
    }
}
