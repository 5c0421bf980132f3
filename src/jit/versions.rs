//! The compiled versions of a function: which to run, when to make one, and when to stop trusting one.

use std::sync::PoisonError;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::magnitudes::SMALL;
use super::module::Code;
use super::runtime::Exit;
use super::types::{Ty, Types};
use crate::compile::{Function, Profile};
use crate::value::Value;

/// After this many versions have failed, a function is compiled without guesses.
const MAX_FAILURES: u32 = 12;

/// Compiling cannot be interrupted, so a function larger than this stays with the interpreter.
const MAX_INSTRUCTIONS: usize = 3000;

#[derive(Default)]
struct Versions {
    /// Retired versions stay, since some thread or outer call may still be inside one.
    all: Vec<Version>,
    failures: u32,
    is_refused: bool,
    /// Whether a guess that an integer is small has failed.
    meets_large: bool,
}

struct Version {
    code: Code,
    start: Start,
    is_retired: bool,
}

/// Where a version takes over, and what it guesses about the frame there.
pub struct Start {
    pub version: usize,
    pub pc: usize,
    pub types: Vec<Ty>,
    /// Which registers hold small integers, unless this version makes no guesses about size.
    pub small: Option<Vec<bool>>,
}

fn is_small(value: &Value) -> bool {
    matches!(value, Value::Int(n) if n.unsigned_abs() < SMALL)
}

fn with_versions<T>(function: &Function, work: impl FnOnce(&mut Versions) -> T) -> T {
    let mut slot = function.profile.native.lock().unwrap_or_else(PoisonError::into_inner);
    work(
        slot.get_or_insert_with(|| Box::new(Versions::default()))
            .downcast_mut()
            .expect("only this module fills the slot"),
    )
}

/// The address of code that takes over `frame` at `entry`, compiled now if need be.
#[inline]
pub fn address(function: &Function, frame: &[Value], entry: usize) -> Option<usize> {
    let known = function.profile.entry.load(Acquire);
    if entry == 0 && known != 0 {
        return Some(known);
    }
    with_versions(function, |versions| {
        let mut here = versions.all.iter().rev().filter(|version| version.start.pc == entry).peekable();
        if let Some(version) = here.peek().filter(|version| !version.is_retired) {
            return Some(version.code.address);
        }
        let is_cautious = versions.failures >= MAX_FAILURES;
        let guess = |reg: usize| match Ty::of(&frame[reg]) {
            _ if is_cautious => Ty::Boxed,
            ty => here.clone().fold(ty, |ty, earlier| ty.join(earlier.start.types[reg])),
        };
        let types: Vec<Ty> = (0..function.registers).map(guess).collect();
        let small = types.iter().zip(frame).map(|(&ty, value)| ty == Ty::Int && is_small(value));
        let small = (!is_cautious && !versions.meets_large).then(|| small.collect());
        let start = Start { version: versions.all.len(), pc: entry, types, small };
        versions.is_refused |= function.code.len().max(function.registers) > MAX_INSTRUCTIONS;
        let compile = || Code::compile(&Types::infer(function, entry, &start.types, is_cautious), &start);
        let Some(code) = (!versions.is_refused).then(compile).flatten() else {
            versions.is_refused = true;
            function.profile.coolness.store(u32::MAX, Relaxed);
            return None;
        };
        let address = code.address;
        versions.all.push(Version { code, start, is_retired: false });
        if entry == 0 {
            function.profile.entry.store(address, Release);
        }
        Some(address)
    })
}

/// Stops entering a version whose guess has failed, and has the interpreter learn more before the next.
pub fn retire(function: &Function, version: usize, reason: Exit, frame: &[Value]) {
    with_versions(function, |versions| {
        let version = &mut versions.all[version];
        versions.meets_large |= reason == Exit::Large;
        if reason == Exit::Entry {
            version.start.types.iter_mut().zip(frame).for_each(|(ty, value)| *ty = ty.join(Ty::of(value)));
        }
        if std::mem::replace(&mut version.is_retired, true) {
            return;
        }
        if version.start.pc == 0 {
            function.profile.entry.store(0, Relaxed);
        }
        versions.failures += 1;
        function.profile.coolness.store(Profile::passes_to_warm(function.code.len()), Relaxed);
    });
}
