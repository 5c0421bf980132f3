//! What a run may spend. One budget reaches every long loop and every worker.

use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};
use std::time::{Duration, Instant};

use super::{Error, Result};

/// The limits of a run.
#[derive(Clone, Debug)]
pub struct Limits {
    /// Bits in one integer.
    pub number_bits: u64,
    /// Entries in one array, or bytes in one string.
    pub entries: usize,
    /// Calls in progress at once.
    pub call_depth: usize,
    /// Bytes by which the process may grow.
    pub memory: usize,
    /// Time for one run.
    pub time: Option<Duration>,
    /// Threads at work at once.
    pub threads: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            number_bits: 1 << 30,
            entries: 1 << 30,
            call_depth: 50_000,
            memory: usize::try_from(8u64 << 30).unwrap_or(usize::MAX),
            time: None,
            threads: std::thread::available_parallelism().map_or(1, usize::from),
        }
    }
}

/// A reason to end a run that no worksheet can catch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Interrupt = 1,
    Time = 2,
    Memory = 3,
}

/// How far a long piece of work has come.
#[derive(Clone, Debug)]
pub struct Progress {
    /// What is being done, such as "factoring 60 digits".
    pub task: String,
    /// The share that is done, from 0 to 1, where it is known.
    pub done: Option<f64>,
}

/// A handle on the limits, the stop signal and the worker threads of one engine. Clones share them.
#[derive(Clone, Default)]
pub struct Budget {
    shared: Arc<Shared>,
    signal: Arc<Signal>,
}

#[derive(Default)]
struct Signal {
    /// 0, or the [`Stop`] as a number.
    byte: AtomicU8,
    branches: Mutex<Vec<Weak<Signal>>>,
}

impl Signal {
    fn raise(&self, reason: u8) {
        let _ = self.byte.compare_exchange(0, reason, Relaxed, Relaxed);
        let branches = self.branches.lock().unwrap_or_else(PoisonError::into_inner);
        branches.iter().filter_map(Weak::upgrade).for_each(|branch| branch.raise(reason));
    }
}

#[derive(Default)]
struct Shared {
    limits: Limits,
    memory_in_use: AtomicUsize,
    progress: Mutex<Option<(Progress, Instant)>>,
    pool: OnceLock<Option<rayon::ThreadPool>>,
}

impl Budget {
    /// Stack for each thread that runs programs: room for the deepest calls that the limits allow.
    pub const STACK_BYTES: usize = if cfg!(target_pointer_width = "64") { 1 << 30 } else { 1 << 28 };

    pub fn new(limits: Limits) -> Self {
        Budget::default().with_limits(limits)
    }

    /// A budget with other limits and the same stop signal.
    pub fn with_limits(&self, limits: Limits) -> Self {
        Budget { shared: Arc::new(Shared { limits, ..Shared::default() }), signal: self.signal.clone() }
    }

    /// A budget for work that may be called off by itself, and that also stops when this one does.
    pub fn branch(&self) -> Self {
        let mut branches = self.signal.branches.lock().unwrap_or_else(PoisonError::into_inner);
        let signal = Arc::new(Signal { byte: self.signal.byte.load(Relaxed).into(), ..Signal::default() });
        branches.retain(|branch| branch.strong_count() > 0);
        branches.push(Arc::downgrade(&signal));
        Budget { shared: self.shared.clone(), signal }
    }

    pub fn limits(&self) -> &Limits {
        &self.shared.limits
    }

    /// Fails once the run must end. It costs one load, so call it in any loop that can run long.
    #[inline]
    pub fn check(&self) -> Result<()> {
        match self.signal.byte.load(Relaxed) {
            0 => Ok(()),
            1 => Err(Stop::Interrupt.into()),
            2 => Err(Stop::Time.into()),
            _ => Err(Stop::Memory.into()),
        }
    }

    /// Asks every loop and worker to end. The first reason stands.
    pub fn stop(&self, reason: Stop) {
        self.signal.raise(reason as u8);
    }

    /// Withdraws the request to stop, ready for the next run.
    pub fn resume(&self) {
        self.signal.byte.store(0, Relaxed);
    }

    /// The byte that is not zero once the run must end.
    pub fn stop_signal(&self) -> &AtomicU8 {
        &self.signal.byte
    }

    /// Refuses an integer of about this many bits, before it is built.
    pub fn allow_bits(&self, bits: f64) -> Result<()> {
        let limit = self.limits().number_bits as f64;
        if bits <= limit {
            return self.allow_bytes((bits / 8.0) as usize);
        }
        let digits = bits * std::f64::consts::LOG10_2;
        let size = match digits {
            ..1e15 => format!("about {digits:.0} digits"),
            ..f64::INFINITY => format!("about 10^{:.0} digits", digits.log10()),
            _ => "more than 10^308 digits".to_owned(),
        };
        let most = (limit * std::f64::consts::LOG10_2).floor();
        Err(Error::TooLarge(format!(
            "this number is too large to build: it has {size}, and the limit for one number is {most} digits"
        )))
    }

    /// Refuses an array of `count` entries of `entry_bytes` each, before it is built.
    pub fn allow_entries(&self, count: u128, entry_bytes: usize) -> Result<usize> {
        let limit = self.limits().entries;
        match usize::try_from(count) {
            Ok(count) if count <= limit => self.allow_bytes(count.saturating_mul(entry_bytes)).map(|()| count),
            _ => Err(Error::TooLarge(format!(
                "this array is too large to build: it has {}{count} entries, and the limit for one array is {limit}",
                if count == u128::MAX { "more than " } else { "" }
            ))),
        }
    }

    /// Refuses an allocation that would pass the memory limit.
    pub fn allow_bytes(&self, bytes: usize) -> Result<()> {
        if bytes.saturating_add(self.shared.memory_in_use.load(Relaxed)) > self.limits().memory {
            return Err(Stop::Memory.into());
        }
        Ok(())
    }

    /// Records how much memory the run holds, and stops the run if that is past the limit.
    pub fn observe_memory(&self, bytes: usize) {
        self.shared.memory_in_use.store(bytes, Relaxed);
        if bytes > self.limits().memory {
            self.stop(Stop::Memory);
        }
    }

    /// Says how far long work has come. Front ends poll it, so it may be called a few thousand times a second.
    pub fn report(&self, task: impl Into<String>, done: Option<f64>) {
        self.set_progress(Some(Progress { task: task.into(), done }));
    }

    pub fn set_progress(&self, progress: Option<Progress>) {
        *self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner) =
            progress.map(|progress| (progress, Instant::now()));
    }

    /// The latest report. Work that has been silent for two seconds is taken to be over.
    pub fn progress(&self) -> Option<Progress> {
        let latest = self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner).clone();
        latest.filter(|(_, when)| when.elapsed() < Duration::from_secs(2)).map(|(progress, _)| progress)
    }

    /// The threads that new parallel work can count on: 1 inside a worker, where the others are busy already.
    pub fn threads(&self) -> usize {
        if self.in_worker() { 1 } else { self.limits().threads.max(1) }
    }

    fn in_worker(&self) -> bool {
        self.shared.pool.get().and_then(Option::as_ref).is_some_and(|pool| pool.current_thread_index().is_some())
    }

    /// Runs `work(0)` to `work(n - 1)` at once, for `n = self.threads()`, and gives their results in order.
    /// Workers usually draw their tasks from a shared atomic counter.
    pub fn on_each_thread<T: Send>(&self, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
        let threads = self.threads();
        let build = || rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(Self::STACK_BYTES).build().ok();
        match (threads > 1).then(|| self.shared.pool.get_or_init(build)) {
            Some(Some(pool)) => pool.broadcast(|context| work(context.index())),
            _ => (0..threads).map(work).collect(),
        }
    }

    /// Maps `work` over `0..tasks` on all threads, keeping the order. The error is that of the first task that fails.
    pub fn map<T: Send>(&self, tasks: usize, work: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
        let run = |task: usize| self.check().and_then(|()| work(task));
        if tasks < 2 || self.threads() == 1 {
            return (0..tasks).map(run).collect();
        }
        let next = AtomicUsize::new(0);
        let shares = self.on_each_thread(|_| {
            let mut done = Vec::new();
            loop {
                let task = next.fetch_add(1, Relaxed);
                if task >= tasks {
                    return done;
                }
                let result = run(task);
                if result.is_err() {
                    next.store(tasks, Relaxed);
                }
                done.push((task, result));
            }
        });
        let mut done: Vec<_> = shares.into_iter().flatten().collect();
        done.sort_by_key(|(task, _)| *task);
        done.into_iter().map(|(_, result)| result).collect()
    }
}
