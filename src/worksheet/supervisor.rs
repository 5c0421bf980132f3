//! Runs work on a thread with room for deep recursion, passes on its reports, and holds it to its limits.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::world::World;
use super::{Listener, Report};
use crate::math::{Budget, Stop};
use crate::value::{Fault, Outcome};

const TICK: Duration = Duration::from_millis(20);

/// A slow reader holds the run up once this many reports are waiting.
const REPORTS_IN_FLIGHT: usize = 256;

pub fn resident_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}

/// `baseline` is the memory that the process held before the session began.
pub fn supervise<T: Send>(
    world: &World,
    budget: &Budget,
    baseline: usize,
    listener: &mut dyn Listener,
    work: impl FnOnce() -> Outcome<T> + Send,
) -> Outcome<T> {
    /// Ends the reports when the work ends, even in a panic.
    struct Closer<'a>(&'a World);
    impl Drop for Closer<'_> {
        fn drop(&mut self) {
            self.0.state().reports = None;
        }
    }

    let (sender, reports) = mpsc::sync_channel(REPORTS_IN_FLIGHT);
    world.state().reports = Some(sender);
    let closer = Closer(world);
    let outcome = thread::scope(|scope| {
        let no_thread = |error| Fault::new(format!("cannot start a thread: {error}"));
        let (_watching, finished) = mpsc::channel::<()>();
        thread::Builder::new().spawn_scoped(scope, move || watch(budget, baseline, &finished)).map_err(no_thread)?;
        let worker = thread::Builder::new().stack_size(Budget::STACK_BYTES).spawn_scoped(scope, move || {
            let _closer = closer;
            work()
        });
        let worker = worker.map_err(no_thread)?;
        let heard = listen(reports, budget, listener).inspect_err(|_| budget.stop(Stop::Interrupt));
        let outcome =
            worker.join().unwrap_or_else(|_| Err(Fault::new("an internal error stopped the run; please report it")));
        heard.and(outcome)
    });
    budget.set_progress(None);
    listener.progress(None);
    budget.observe_memory(0);
    budget.resume();
    outcome
}

fn listen(reports: Receiver<Report>, budget: &Budget, listener: &mut dyn Listener) -> Outcome<()> {
    let mut next_tick = Instant::now() + TICK;
    loop {
        match reports.recv_timeout(next_tick.saturating_duration_since(Instant::now())) {
            Ok(report) => listener.report(report)?,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
        if Instant::now() >= next_tick {
            listener.progress(budget.progress().as_ref());
            next_tick = Instant::now() + TICK;
        }
    }
}

fn watch(budget: &Budget, baseline: usize, finished: &Receiver<()>) {
    let start = Instant::now();
    while finished.recv_timeout(TICK / 2) == Err(RecvTimeoutError::Timeout) {
        budget.observe_memory(resident_bytes().saturating_sub(baseline));
        if budget.limits().time.is_some_and(|limit| start.elapsed() >= limit) {
            budget.stop(Stop::Time);
        }
    }
}
