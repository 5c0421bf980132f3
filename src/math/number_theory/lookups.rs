//! A cache that makes single calls of the arithmetic functions cost about a look-up.
//!
//! Scattered small arguments earn a table that all threads share. A scan earns a block that slides along with it.
//! Both grow only in step with the work already spent, so a few calls never pay for a large sieve.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use super::arithmetic::Arithmetic;
use super::counting::{counting_cost, prime_pi_from};
use super::tables::{BLOCK, fill};
use crate::math::{Budget, Result};

const LEAST_TABLE: u64 = 1 << 10;
const LARGEST_TABLE: u64 = 1 << 24;
/// What a single value costs, in entries of a sieve.
const SINGLE_COST: u64 = 24;
/// What it costs to find a value in a block that native code does not see.
const DETOUR_COST: u64 = 4;
/// The arguments that a block holds behind a scan, for one that steps back a little.
const MARGIN: i64 = 64;
const LEAST_BLOCK: usize = 128;
/// The calls in a row that make a scan.
const STREAK: u32 = 6;
/// The scans of one function that a thread follows at once.
const SCANS: usize = 4;

/// Where native code finds `f(start)` to `f(start + len - 1)`: `len` values of `i64` at `address`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Window {
    pub start: i64,
    pub len: u64,
    pub address: usize,
}

/// One thread's view of the cached values of the arithmetic functions.
#[derive(Default)]
#[repr(C)]
pub struct Lookups {
    /// For each function, a table of small arguments and a block that follows a scan. Always valid.
    pub windows: [[Window; 2]; Arithmetic::COUNT],
    views: [View; Arithmetic::COUNT],
    shared: Arc<[Table; Arithmetic::COUNT]>,
}

/// The values from 1 on.
#[derive(Default)]
struct Table {
    values: Mutex<Arc<Vec<i64>>>,
    len: AtomicU64,
    /// The work that a larger table would have saved, in entries of a sieve.
    credit: AtomicU64,
}

#[derive(Default)]
struct View {
    table: Arc<Vec<i64>>,
    /// The one that moved last comes first.
    blocks: Vec<Block>,
    /// Recent arguments, each with the number of near ones that led to it.
    trails: [(i64, u32); SCANS],
    oldest_trail: usize,
    /// The highest argument that a block has held.
    reached: i64,
    /// The last `(x, π(x))` that was counted.
    anchor: (i64, i64),
}

#[derive(Default)]
struct Block {
    start: i64,
    values: Vec<i64>,
}

#[inline]
fn entry(start: i64, values: &[i64], n: i64) -> Option<i64> {
    values.get(usize::try_from(n.wrapping_sub(start)).ok()?).copied()
}

fn window(start: i64, values: &[i64]) -> Window {
    Window { start, len: values.len() as u64, address: values.as_ptr().expose_provenance() }
}

/// The longest step of a scan near `n` for which sieving everything between is cheaper than single values.
fn longest_stride(function: Arithmetic, n: i64) -> u64 {
    match (function, n.ilog2()) {
        (Arithmetic::PrimePi, _) => 64,
        (Arithmetic::IsPrime, ..36) => 32,
        (Arithmetic::IsPrime, _) => 2,
        (_, ..36) => 64,
        (_, 36..46) => 24,
        _ => 3,
    }
}

impl Lookups {
    /// A view for another thread, which shares the tables of small arguments.
    pub fn fork(&self) -> Lookups {
        Lookups {
            windows: self.windows.map(|[table, _]| [table, Window::default()]),
            views: self.views.each_ref().map(|view| View { table: view.table.clone(), ..View::default() }),
            shared: self.shared.clone(),
        }
    }

    /// `function(n)`, if this view holds it.
    #[inline]
    pub fn cached(&self, function: Arithmetic, n: i64) -> Option<i64> {
        let view = &self.views[function as usize];
        entry(1, &view.table, n).or_else(|| view.blocks.iter().find_map(|block| entry(block.start, &block.values, n)))
    }

    /// `function(n)`, from the cache where that pays. `None` outside the domain, or if the value passes `i64`.
    #[inline]
    pub fn get(&mut self, function: Arithmetic, n: i64, budget: &Budget) -> Result<Option<i64>> {
        let is_in = |window: &Window| (n.wrapping_sub(window.start) as u64) < window.len;
        match self.cached(function, n) {
            Some(value) if self.windows[function as usize].iter().any(is_in) => Ok(Some(value)),
            // Native code sees one block only, so a hit in another has cost it a call, which a table would save.
            Some(value) if !self.shared[function as usize].earns(n, DETOUR_COST, budget) => Ok(Some(value)),
            _ => self.miss(function, n, budget),
        }
    }

    #[inline(never)]
    fn miss(&mut self, function: Arithmetic, n: i64, budget: &Budget) -> Result<Option<i64>> {
        if n < 1 {
            return Ok(function.takes_any_integer().then_some(0));
        }
        let index = function as usize;
        let view = &mut self.views[index];
        let value = view.compute(function, n, &self.shared[index], budget);
        let block = view.blocks.first().map_or_else(Window::default, |block| window(block.start, &block.values));
        self.windows[index] = [window(1, &view.table), block];
        value
    }
}

impl Table {
    /// Records `work` spent on `n`, and tells whether the table now holds `n` or has earned the right to.
    fn earns(&self, n: i64, work: u64, budget: &Budget) -> bool {
        let len = Table::len_for(n);
        if len > LARGEST_TABLE.min(budget.limits().memory as u64 / 256) {
            return false;
        }
        let held = self.len.load(Relaxed);
        len <= held.max(LEAST_TABLE)
            || self.credit.fetch_add(work, Relaxed) + work >= len - held
                && budget.allow_bytes(32 * len as usize).is_ok()
    }

    fn len_for(n: i64) -> u64 {
        (n as u64).next_power_of_two().max(LEAST_TABLE)
    }

    fn reaching(&self, function: Arithmetic, n: i64, budget: &Budget) -> Result<Arc<Vec<i64>>> {
        let mut held = self.values.lock().unwrap_or_else(PoisonError::into_inner);
        let (old, len) = (held.len(), Table::len_for(n) as usize);
        if old < len {
            let mut values = vec![0; len];
            values[..old].copy_from_slice(&held);
            fill(function, old as u64 + 1, &mut values[old..], |_| Ok(held.last().copied().unwrap_or(0)), budget)?;
            *held = Arc::new(values);
            self.len.store(len as u64, Relaxed);
            self.credit.store(0, Relaxed);
        }
        Ok(held.clone())
    }
}

impl View {
    fn compute(&mut self, function: Arithmetic, n: i64, table: &Table, budget: &Budget) -> Result<Option<i64>> {
        let scan = self.follow(n, longest_stride(function, n));
        let work = match scan {
            // A first pass earns nothing, or one long sum would fill the memory.
            Some((start, len)) if start.saturating_add(len as i64) > self.reached => 0,
            Some((_, len)) => len as u64 / 4,
            None if function == Arithmetic::PrimePi => counting_cost(n),
            None => SINGLE_COST,
        };
        if table.earns(n, work, budget) {
            self.table = table.reaching(function, n, budget)?;
            return Ok(entry(1, &self.table, n));
        }
        let mut count_primes = |x| {
            self.anchor = (x, prime_pi_from(self.anchor, x, budget)?);
            Ok(self.anchor.1)
        };
        if let Some((start, len)) = scan {
            let mut values = vec![0; len];
            if fill(function, start as u64, &mut values, &mut count_primes, budget)? {
                let (value, last) = (entry(start, &values, n), start + (len as i64 - 1));
                self.reached = self.reached.max(last);
                self.anchor = (last, values[len - 1]);
                self.blocks.truncate(SCANS - 1);
                self.blocks.insert(0, Block { start, values });
                return Ok(value);
            }
        }
        if function == Arithmetic::PrimePi { count_primes(n).map(Some) } else { function.at(n as u64, budget) }
    }

    /// The start and length of the block to sieve, if `n` continues a scan. The block that it replaces is dropped.
    fn follow(&mut self, n: i64, stride: u64) -> Option<(i64, usize)> {
        let near = |block: &Block| {
            n.abs_diff(block.start + block.values.len() as i64 / 2) <= block.values.len() as u64 / 2 + stride
        };
        let (len, ascending) = match self.blocks.iter().position(near).map(|index| self.blocks.remove(index)) {
            Some(block) => ((2 * block.values.len()).min(BLOCK), n > block.start),
            None => (LEAST_BLOCK, self.extend_trail(n, stride)?),
        };
        let behind = (len as i64 / 4).min(MARGIN);
        let start = if ascending { n - behind } else { n - (len as i64 - behind) };
        Some((start.clamp(1, i64::MAX - len as i64 + 1), len))
    }

    /// Notes `n`. If that completes a streak, tells whether it ascends.
    fn extend_trail(&mut self, n: i64, stride: u64) -> Option<bool> {
        let Some(trail) = self.trails.iter_mut().find(|(last, _)| n.abs_diff(*last) <= stride) else {
            self.trails[self.oldest_trail] = (n, 0);
            self.oldest_trail = (self.oldest_trail + 1) % SCANS;
            return None;
        };
        let (last, streak) = *trail;
        *trail = (n, (streak + 1) % STREAK);
        (trail.1 == 0).then_some(n >= last)
    }
}
