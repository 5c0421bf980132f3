//! Sharing tasks among the threads, and putting their results together in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::cursor::{Cursor, Task};
use super::{Harvest, Walk, enter, is_nested};
use crate::math::{Budget, Stop};
use crate::search::nest::Nest;
use crate::search::plan::Plan;
use crate::search::trees::Case;
use crate::syntax::ast::BinderKind;
use crate::value::{Fault, Outcome, Value, text};
use crate::vm::Vm;

/// How many of its rows a search shows when it is stopped.
const ROWS_SHOWN: usize = 20;
const BETWEEN_TASKS: usize = usize::MAX;

/// The part of a binder's whole work that one plan does.
#[derive(Clone, Copy)]
pub struct Stage {
    pub start: f64,
    pub weight: f64,
}

impl Stage {
    pub const WHOLE: Stage = Stage { start: 0.0, weight: 1.0 };
}

struct Worker {
    /// Has its own stop signal, for when the worker has run ahead of the answer.
    budget: Budget,
    task: AtomicUsize,
}

/// Where a task begins.
#[derive(Default)]
struct Start {
    values: Vec<Value>,
    share: Option<f64>,
}

struct Ledger<'h> {
    found: &'h mut Harvest,
    /// The number of the first task that is not in `found`.
    next: usize,
    /// Finished tasks that wait for earlier ones.
    waiting: BTreeMap<usize, (Start, Outcome<Harvest>)>,
    failure: Option<(Start, Fault)>,
}

struct Team<'w, 'p> {
    walk: &'w Walk<'p>,
    /// With the number of tasks that it has given out.
    cursor: Mutex<(Cursor<'w, 'p>, usize)>,
    ledger: Mutex<Ledger<'w>>,
    workers: Vec<Worker>,
    /// The last task that matters.
    last: AtomicUsize,
    stage: Option<Stage>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Adds the plan's cases to `found`.
pub fn run(plan: &Plan, stage: Stage, found: &mut Harvest, vm: &mut Vm) -> Outcome<()> {
    let (walk, depth) = (Walk::new(plan), plan.nest.depth());
    let outermost = walk.candidates(0, &mut Case::new(vm, depth))?.expect("the first domain is known");
    let worker = |_| Worker { budget: vm.budget.branch(), task: BETWEEN_TASKS.into() };
    let team = Team {
        walk: &walk,
        cursor: Mutex::new((Cursor::new(&walk, outermost), 0)),
        ledger: Mutex::new(Ledger { found, next: 0, waiting: BTreeMap::new(), failure: None }),
        workers: (0..vm.budget.threads()).map(worker).collect(),
        last: usize::MAX.into(),
        stage: (!is_nested()).then_some(stage),
    };
    let vm = &*vm;
    vm.budget.on_each_thread(|thread| {
        let (mut own, _inside) = (vm.fork(), enter());
        own.budget = team.workers[thread].budget.clone();
        team.work(&team.workers[thread], &mut Case::new(&mut own, depth), &vm.budget);
    });
    let is_watched = team.stage.is_some();
    if is_watched {
        vm.budget.set_progress(None);
    }
    let ledger = team.ledger.into_inner().unwrap_or_else(PoisonError::into_inner);
    let Some((start, fault)) = ledger.failure else { return Ok(()) };
    let fault = fault.at(plan.nest.span);
    if fault.is_catchable() || !is_watched {
        return Err(fault);
    }
    let share = start.share.map(|share| stage.start + stage.weight * share);
    Err(fault.with_help(account(&plan.nest, &start.values, share, ledger.found)))
}

impl Team<'_, '_> {
    fn work(&self, worker: &Worker, case: &mut Case, budget: &Budget) {
        let (nest, mut lesson) = (&self.walk.plan.nest, None);
        while self.last.load(SeqCst) == usize::MAX {
            let (number, task) = {
                let (cursor, given) = &mut *lock(&self.cursor);
                if let Some((level, length, took)) = lesson.take() {
                    cursor.adjust(level, length, took);
                }
                worker.task.store(*given, SeqCst);
                if *given > self.last.load(SeqCst) {
                    return;
                }
                let Some(task) = cursor.next(case).transpose() else { return };
                *given += 1;
                (*given - 1, task)
            };
            let mut start = Start::default();
            let outcome = task.and_then(|Task { earlier, stretch, share }| {
                let (level, began, mut found) = (earlier.len(), Instant::now(), Harvest::new(nest));
                case.values[..level].clone_from_slice(&earlier);
                start = Start { values: earlier, share };
                if let Some(stage) = self.stage {
                    budget.report(
                        activity(nest),
                        share.map(|share| stage.start + stage.weight * share).filter(|it| it.is_finite()),
                    );
                }
                match stretch {
                    Some(stretch) => {
                        let length = stretch.items.len();
                        start.values.push(stretch.items.get(0));
                        self.walk.gather(level, stretch, case, &mut found)?;
                        lesson = Some((level, length, began.elapsed()));
                    }
                    None => self.walk.as_written(level, case, &mut found)?,
                }
                Ok(found)
            });
            worker.task.store(BETWEEN_TASKS, SeqCst);
            self.hand_in(number, start, outcome, budget);
        }
    }

    fn hand_in(&self, number: usize, start: Start, outcome: Outcome<Harvest>, budget: &Budget) {
        if outcome.as_ref().map_or(true, Harvest::is_settled) {
            self.end_after(number);
        }
        let ledger = &mut *lock(&self.ledger);
        ledger.waiting.insert(number, (start, outcome));
        while ledger.failure.is_none()
            && ledger.next <= self.last.load(SeqCst)
            && let Some((start, outcome)) = ledger.waiting.remove(&ledger.next)
        {
            ledger.failure =
                outcome.and_then(|part| ledger.found.absorb(part, budget)).err().map(|fault| (start, fault));
            if ledger.failure.is_some() || ledger.found.is_settled() {
                self.end_after(ledger.next);
            }
            ledger.next += 1;
        }
    }

    /// Stops the work on every later task.
    fn end_after(&self, number: usize) {
        self.last.fetch_min(number, SeqCst);
        let ahead = self.workers.iter().filter(|worker| worker.task.load(SeqCst) > number);
        ahead.for_each(|worker| worker.budget.stop(Stop::Interrupt));
    }
}

fn activity(nest: &Nest) -> &'static str {
    match nest.binder.kind {
        BinderKind::Search | BinderKind::First => "searching",
        BinderKind::Count => "counting",
        BinderKind::Sum => "summing",
        BinderKind::Product => "multiplying",
        BinderKind::Table | BinderKind::Plot => "tabulating",
    }
}

/// How far a stopped run got, and what it found.
fn account(nest: &Nest, reached: &[Value], share: Option<f64>, found: &Harvest) -> String {
    let place = nest
        .names
        .iter()
        .zip(reached)
        .map(|(name, value)| format!("{} = {}", name.trim_start_matches('%'), text::brief(value)));
    let mut account = match reached {
        [] => "it had not finished".to_owned(),
        _ => format!("it had done every case before {}", place.collect::<Vec<_>>().join(", ")),
    };
    if let Some(share) = share.filter(|share| share.is_finite()) {
        account += &format!(" ({:.1}% of the way)", (share * 1000.0).floor() / 10.0);
    }
    let rows = &found.rows;
    let row = |row| (0..rows.cols()).map(|col| text::brief(&rows.at(row, col))).collect::<Vec<_>>().join(", ");
    let shown = (0..rows.rows().min(ROWS_SHOWN)).map(row).collect::<Vec<_>>().join("; ");
    let result = match (nest.binder.kind, rows.rows()) {
        (BinderKind::Count, _) => format!("counted {}", text::brief(&found.total)),
        (BinderKind::Sum | BinderKind::Product, _) => format!("come to {}", text::brief(&found.total)),
        (BinderKind::Table, rows) => format!("made {rows} rows"),
        (_, 0) => "found no solution".to_owned(),
        (_, 1) => format!("found 1 solution: [{shown}]"),
        (_, rows @ ..=ROWS_SHOWN) => format!("found {rows} solutions: [{shown}]"),
        (_, count) => format!("found {count} solutions: [{shown}; …; {}]", row(count - 1)),
    };
    format!("{account}, and {result}")
}
