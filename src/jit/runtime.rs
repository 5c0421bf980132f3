//! The edge between Rust and compiled code: entering it, leaving it, and the helpers that it calls.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::AtomicU8;

use super::types::SEEN_MISS;
use super::versions;
use crate::compile::{Function, Profile};
use crate::math::big;
use crate::math::number_theory::Window;
use crate::value::{Fault, Outcome, Value};
use crate::vm::{self, Flow, Handover, Vm, integers};

/// What one entry into compiled code shares with all the direct calls below it.
#[repr(C)]
pub struct Context {
    pub stop: *const AtomicU8,
    pub stack_end: *mut Value,
    pub call_depth: usize,
    pub max_entries: usize,
    pub windows: *const Window,
    /// What the last helper called through the gate gave.
    pub answer: i64,
    vm: *mut Vm,
    fault: Option<Fault>,
    /// A panic cannot unwind through compiled code, so it is carried past it.
    panic: Option<Box<dyn Any + Send>>,
}

/// Takes the context, the frame and the depth of calls, and gives a status.
type Compiled = unsafe extern "C" fn(*mut Context, *mut Value, usize) -> i64;

/// Statuses. With `RETURNED` the value is in the frame's first slot, and no other slot owns anything.
pub const RETURNED: i64 = -1;
pub const FAILED: i64 = -2;

/// Why compiled code hands its frame to the interpreter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    /// The instruction is the interpreter's to run; nothing is wrong with the code.
    Plain,
    /// The instruction's inline cases do not cover its operands.
    Miss,
    /// The instruction has run, and its result is not of the type guessed.
    Surprise,
    /// The frame at the entry is not of the types guessed.
    Entry,
    /// An integer that was guessed to be small is not.
    Large,
}

impl Exit {
    pub fn resumes_at(self, pc: usize) -> usize {
        pc + usize::from(self == Exit::Surprise)
    }

    pub fn status(self, pc: usize, version: usize) -> i64 {
        (version as i64) << 32 | (pc as i64) << 3 | self as i64
    }
}

/// What a helper that runs an instruction gives back.
pub const GO_ON: i64 = 0;
pub const JUMP: i64 = 1;
pub const CAUGHT: i64 = 2;
pub const UNCAUGHT: i64 = 3;

/// What a helper on integers gives when the general routine must decide.
pub const UNDECIDED: i64 = i64::MIN;

pub fn run(vm: &mut Vm, function: &Function, stack: &mut [Value], pc: usize) -> Handover {
    let Some(address) = versions::address(function, stack, pc) else { return Handover::Resume(pc) };
    let (depth, limits, frames) = (vm.depth, vm.budget.limits(), stack.as_mut_ptr_range());
    let (call_depth, max_entries, stop) =
        (limits.call_depth, limits.entries, std::ptr::from_ref(vm.budget.stop_signal()));
    let machine = std::ptr::from_mut(vm);
    // SAFETY: the code was compiled for this function and entry, and lives as long as the function. The frame is
    // whole, and the machine and the stack are used only through these pointers until the call returns.
    let (status, context) = unsafe {
        let windows = (&raw const (*machine).lookups.windows).cast();
        let mut context = Context {
            stop,
            stack_end: frames.end,
            call_depth,
            max_entries,
            windows,
            answer: 0,
            vm: machine,
            fault: None,
            panic: None,
        };
        (std::mem::transmute::<usize, Compiled>(address)(&raw mut context, frames.start, depth), context)
    };
    vm.depth = depth;
    if let Some(panic) = context.panic {
        resume_unwind(panic);
    }
    hand_over(function, stack, status, context.fault)
}

#[inline]
fn hand_over(function: &Function, stack: &mut [Value], status: i64, fault: Option<Fault>) -> Handover {
    match status {
        RETURNED => Handover::Finished(Ok(std::mem::take(&mut stack[0]))),
        FAILED => Handover::Finished(Err(fault.expect("a failure leaves its fault"))),
        _ => Handover::Resume(learn(function, stack, status)),
    }
}

/// Notes why compiled code left, and tells where the interpreter goes on.
fn learn(function: &Function, frame: &[Value], status: i64) -> usize {
    let (version, pc) = ((status >> 32) as usize, status as u32 as usize >> 3);
    let reason = [Exit::Plain, Exit::Miss, Exit::Surprise, Exit::Entry, Exit::Large][status as usize & 7];
    match (reason, function.code[pc].written()) {
        (Exit::Plain, _) => return pc,
        (Exit::Miss, _) => function.profile.record(pc, SEEN_MISS),
        (Exit::Surprise, Some(dst)) => function.profile.record(pc, Profile::flag_of(&frame[dst.index()])),
        _ => {}
    }
    versions::retire(function, version, reason, frame);
    reason.resumes_at(pc)
}

impl Context {
    /// Runs `work` for the instruction at `pc` of `function`, on the stack from `frame` up.
    ///
    /// # Safety
    /// `frame` must lie in the stack that this context was made for.
    #[inline(always)]
    unsafe fn serve(
        &mut self,
        function: &Function,
        pc: usize,
        frame: *mut Value,
        work: impl FnOnce(&mut Vm, &mut [Value]) -> Outcome<Flow>,
    ) -> i64 {
        // SAFETY: by the caller's promise; and compiled code is waiting for this, so nothing else uses either.
        let (vm, stack) = unsafe {
            (&mut *self.vm, std::slice::from_raw_parts_mut(frame, self.stack_end.offset_from_unsigned(frame)))
        };
        match catch_unwind(AssertUnwindSafe(|| work(vm, stack))) {
            Ok(Ok(Flow::Next)) => return GO_ON,
            Ok(Ok(Flow::Jump(_))) => return JUMP,
            Ok(Err(fault)) if fault.is_catchable() && function.handler(pc).is_some() => return CAUGHT,
            Ok(Err(fault)) => self.fault = Some(fault),
            Err(panic) => self.panic = Some(panic),
        }
        UNCAUGHT
    }
}

/// Runs one instruction by the general routine. Its operands are in the frame.
pub unsafe extern "C" fn step(
    context: &mut Context,
    function: &Function,
    frame: *mut Value,
    pc: usize,
    depth: usize,
) -> i64 {
    let work = |vm: &mut Vm, stack: &mut [Value]| {
        vm.depth = depth;
        // Tight loops look at the stop signal only now and then, which is too seldom if this is slow.
        vm.budget.check().map_err(|stop| Fault::from(stop).at(function.spans[pc]))?;
        vm.step(function, stack, pc)
    };
    // SAFETY: compiled code passes its own frame.
    unsafe { context.serve(function, pc, frame, work) }
}

/// Sees through a direct call that gave a status other than `RETURNED`, leaving any value in the callee's first slot.
pub unsafe extern "C" fn finish_call(
    context: &mut Context,
    caller: &Function,
    frame: *mut Value,
    pc: usize,
    depth: usize,
    callee: &Function,
    status: i64,
) -> i64 {
    if context.panic.is_some() {
        return UNCAUGHT;
    }
    let fault = context.fault.take();
    let work = |vm: &mut Vm, stack: &mut [Value]| {
        vm.depth = depth;
        let outcome = match hand_over(callee, stack, status, fault) {
            Handover::Finished(outcome) => outcome,
            Handover::Resume(position) => vm.interpret(callee, stack, position),
        };
        vm::clear_frame(callee, stack);
        stack[0] = outcome.map_err(|fault| fault.called_from(callee, caller.spans[pc]))?;
        Ok(Flow::Next)
    };
    // SAFETY: compiled code passes the frame that it made for the callee, after checking that it fits.
    unsafe { context.serve(caller, pc, frame, work) }
}

pub extern "C" fn release(_: &mut Context, slot: &mut Value, _: usize, _: usize, _: usize) -> i64 {
    vm::release(slot);
    GO_ON
}

pub extern "C" fn power(base: i64, exponent: i64) -> i64 {
    integers::power(base, exponent).unwrap_or(UNDECIDED)
}

pub extern "C" fn product_modulo(a: i64, b: i64, modulus: i64) -> i64 {
    integers::product_modulo(a, b, modulus).unwrap_or(UNDECIDED)
}

pub extern "C" fn power_modulo(base: i64, exponent: i64, modulus: i64) -> i64 {
    integers::power_modulo(base, exponent, modulus).unwrap_or(UNDECIDED)
}

pub extern "C" fn factorial(n: i64) -> i64 {
    integers::factorial(n).unwrap_or(UNDECIDED)
}

/// The one gcd that does not fit, 2^63, comes out as `UNDECIDED`.
pub extern "C" fn gcd(a: i64, b: i64) -> i64 {
    big::gcd_u64(a.unsigned_abs(), b.unsigned_abs()) as i64
}
