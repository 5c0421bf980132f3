//! The compiled versions of a function: which to run, when to make one, and when to stop trusting one.

use std::sync::PoisonError;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::module::Code;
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
}

struct Version {
    code: Code,
    entry: usize,
    at_entry: Vec<Ty>,
    is_retired: bool,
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
        let mut here = versions.all.iter().rev().filter(|version| version.entry == entry).peekable();
        if let Some(version) = here.peek().filter(|version| !version.is_retired) {
            return Some(version.code.address);
        }
        let is_cautious = versions.failures >= MAX_FAILURES;
        let guess = |reg: usize| match Ty::of(&frame[reg]) {
            _ if is_cautious => Ty::Boxed,
            ty => here.clone().fold(ty, |ty, earlier| ty.join(earlier.at_entry[reg])),
        };
        let at_entry: Vec<Ty> = (0..function.registers).map(guess).collect();
        versions.is_refused |= function.code.len().max(function.registers) > MAX_INSTRUCTIONS;
        let compile = || {
            Code::compile(&Types::infer(function, entry, &at_entry, is_cautious), entry, &at_entry, versions.all.len())
        };
        let Some(code) = (!versions.is_refused).then(compile).flatten() else {
            versions.is_refused = true;
            function.profile.coolness.store(u32::MAX, Relaxed);
            return None;
        };
        let address = code.address;
        versions.all.push(Version { code, entry, at_entry, is_retired: false });
        if entry == 0 {
            function.profile.entry.store(address, Release);
        }
        Some(address)
    })
}

/// Stops entering a version whose guess has failed, and has the interpreter learn more before the next.
/// `at_entry` is the frame, if it was the guess about that which failed.
pub fn retire(function: &Function, version: usize, at_entry: Option<&[Value]>) {
    with_versions(function, |versions| {
        let version = &mut versions.all[version];
        version
            .at_entry
            .iter_mut()
            .zip(at_entry.unwrap_or_default())
            .for_each(|(ty, value)| *ty = ty.join(Ty::of(value)));
        if std::mem::replace(&mut version.is_retired, true) {
            return;
        }
        if version.entry == 0 {
            function.profile.entry.store(0, Relaxed);
        }
        versions.failures += 1;
        function.profile.coolness.store(Profile::passes_to_warm(function.code.len()), Relaxed);
    });
}
