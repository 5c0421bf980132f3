//! Bounding and stopping a run.

use std::fmt;
use std::time::Duration;

use crate::math::{self, Budget, Stop};

/// What each run may spend. Start from [`Limits::default`] or [`Engine::limits`](super::Engine::limits), and change
/// the fields that matter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Time for one run; by default there is no limit.
    pub time: Option<Duration>,
    /// Bytes by which the process may grow. What the host's other threads take meanwhile counts too.
    pub memory: usize,
    /// Threads at work at once; by default one for each core.
    pub threads: usize,
    /// Bits in one integer.
    pub number_bits: u64,
    /// Entries in one array, or bytes in one string.
    pub array_entries: usize,
    /// Calls in progress at once. It can only be lowered, as the default is what the stack has room for.
    pub call_depth: usize,
}

impl Limits {
    pub(super) fn from_budget(limits: &math::Limits) -> Limits {
        let &math::Limits { time, memory, threads, number_bits, entries, call_depth } = limits;
        Limits { time, memory, threads, number_bits, array_entries: entries, call_depth }
    }

    pub(super) fn for_budget(&self) -> math::Limits {
        let &Limits { time, memory, threads, number_bits, array_entries, call_depth } = self;
        let call_depth = call_depth.min(math::Limits::default().call_depth);
        math::Limits { time, memory, threads: threads.max(1), number_bits, entries: array_entries, call_depth }
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::from_budget(&math::Limits::default())
    }
}

/// Stops one engine's runs from any thread.
#[derive(Clone)]
pub struct Interrupter(pub(super) Budget);

impl Interrupter {
    /// Ends the run in progress with [`ErrorKind::Interrupted`](super::ErrorKind::Interrupted), within about a
    /// second. Between runs it does nothing.
    pub fn interrupt(&self) {
        self.0.stop(Stop::Interrupt);
    }
}

impl fmt::Debug for Interrupter {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Interrupter").finish_non_exhaustive()
    }
}
