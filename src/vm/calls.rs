//! Calling functions: frames, the limit on depth, and the trail of calls in an error.

use std::cell::Cell;

use super::actions::with_values;
use super::interpreter::{copy, read, release, write};
use super::{Handover, Vm};
use crate::compile::bytecode::{CallTarget, Operand};
use crate::compile::{Callee, Function};
use crate::math::Budget;
use crate::syntax::ast::{Name, Span};
use crate::value::{Call, Fault, FaultKind, Outcome, Value};

/// Slots in a stretch of the stack of frames: for a run, for a recursion that has outgrown that, and for each call
/// from a built-in deep inside a recursion, of which there can be very many.
const FIRST_STRETCH: usize = 1 << 12;
const LONG_STRETCH: usize = 1 << 16;
const SHORT_STRETCH: usize = 1 << 6;

/// An error keeps this many of the innermost calls, and as many of the outermost.
const CALLS_KEPT: usize = 16;

impl Vm {
    /// Calls any function from outside a program.
    pub fn invoke(&mut self, callee: &Callee, args: &[Value]) -> Outcome {
        match callee {
            Callee::Builtin(builtin) => builtin.call(self, args),
            Callee::Host(host) => {
                check_arity(&host.name, &host.params, args.len())?;
                (host.body)(args, &self.budget)
            }
            Callee::Program { function, captured } => {
                if args.len() != function.params {
                    return Err(wrong_arity(function, args.len()));
                }
                self.on_new_stack(function, self.usual_stretch(), |vm, stack| {
                    stack
                        .iter_mut()
                        .zip(args.iter().chain(captured.iter()))
                        .for_each(|(slot, value)| write(slot, copy(value)));
                    vm.enter(function, stack)
                })
            }
        }
    }

    /// Calls a function as a statement of the worksheet would, with its `ORIGIN`.
    pub fn invoke_from_worksheet(&mut self, callee: &Callee, args: &[Value]) -> Outcome {
        self.origin = self.globals.origin;
        self.invoke(callee, args)
    }

    /// Runs code that is no call of the user's, so it does not count towards the depth.
    /// Its first registers are `variables`, which get their last values back even if it fails.
    pub fn run_fragment(&mut self, function: &Function, variables: &mut [Value]) -> Outcome {
        self.on_new_stack(function, self.usual_stretch(), |vm, stack| {
            stack[..variables.len()].swap_with_slice(variables);
            let outcome = vm.run(function, stack);
            stack[..variables.len()].swap_with_slice(variables);
            clear_frame(function, stack);
            outcome
        })
    }

    fn usual_stretch(&self) -> usize {
        if self.depth < 16 { FIRST_STRETCH } else { SHORT_STRETCH }
    }

    fn on_new_stack(
        &mut self,
        function: &Function,
        slots: usize,
        work: impl FnOnce(&mut Vm, &mut [Value]) -> Outcome,
    ) -> Outcome {
        if thread_stack_is_low() {
            return Err(too_deep(self.depth));
        }
        let mut stack = self.spare_stacks.pop().unwrap_or_default();
        if stack.len() < function.registers.max(slots) {
            self.budget.allow_bytes(function.registers * size_of::<Value>())?;
            stack.resize(function.registers.max(slots), Value::Unset);
        }
        let outcome = work(self, &mut stack);
        if self.spare_stacks.len() < 8 {
            self.spare_stacks.push(stack);
        }
        outcome
    }

    /// Runs a call whose arguments are in place at the start of `stack`.
    #[inline(always)]
    fn enter(&mut self, function: &Function, stack: &mut [Value]) -> Outcome {
        self.depth += 1;
        let outcome = match self.budget.check() {
            Ok(()) if self.depth <= self.budget.limits().call_depth => self.run(function, stack),
            Ok(()) => Err(too_deep(self.depth - 1)),
            Err(stop) => Err(stop.into()),
        };
        self.depth -= 1;
        clear_frame(function, stack);
        outcome
    }

    #[inline(always)]
    fn run(&mut self, function: &Function, stack: &mut [Value]) -> Outcome {
        match self.accelerate(function, stack, 0) {
            Handover::Finished(outcome) => outcome,
            Handover::Resume(pc) => self.interpret(function, stack, pc),
        }
    }

    #[inline(always)]
    pub(super) fn call_site(
        &mut self,
        caller: &Function,
        stack: &mut [Value],
        pc: usize,
        mut target: &CallTarget,
        mut args: &[Operand],
    ) -> Outcome {
        let found;
        let callee = loop {
            match target {
                CallTarget::Known(callee) => break callee,
                CallTarget::Itself => {
                    if args.len() != caller.params + caller.captured {
                        return Err(wrong_arity(caller, args.len() - caller.captured));
                    }
                    return self.call_program(caller, stack, pc, caller, args, &[]);
                }
                CallTarget::Held(otherwise) => {
                    let (&holder, rest) = args.split_last().expect("the holder is the last argument");
                    let held = read(caller, stack, holder);
                    if let Some(callee) = Callee::of(held) {
                        found = callee.clone();
                        args = &rest[..rest.len() - hidden_arguments(otherwise, caller)];
                        break &found;
                    }
                    if let CallTarget::Late(late) = &**otherwise
                        && !matches!(held, Value::Unset)
                    {
                        found = self.late_function(late).map_err(|_| super::late::not_a_function(&late.name, held))?;
                        args = rest;
                        break &found;
                    }
                    (target, args) = (otherwise, rest);
                }
                CallTarget::Late(late) => {
                    found = self.late_function(late)?;
                    break &found;
                }
            }
        };
        match callee {
            Callee::Program { function, .. } if args.len() != function.params => Err(wrong_arity(function, args.len())),
            Callee::Program { function, captured } => self.call_program(caller, stack, pc, function, args, captured),
            _ => {
                self.origin = caller.origin;
                with_values(caller, stack, args, |args| self.invoke(callee, args))
            }
        }
    }

    #[inline(always)]
    fn call_program(
        &mut self,
        caller: &Function,
        stack: &mut [Value],
        pc: usize,
        callee: &Function,
        args: &[Operand],
        captured: &[Value],
    ) -> Outcome {
        let (frame, rest) = stack.split_at_mut(caller.registers);
        let call = |vm: &mut Vm, stack: &mut [Value]| {
            let values = args.iter().map(|&arg| read(caller, frame, arg)).chain(captured);
            stack.iter_mut().zip(values).for_each(|(slot, value)| write(slot, copy(value)));
            vm.enter(callee, stack)
        };
        let outcome = if rest.len() >= callee.registers {
            call(self, rest)
        } else {
            self.on_new_stack(callee, LONG_STRETCH, call)
        };
        outcome.map_err(|fault| fault.called_from(callee, caller.spans[pc]))
    }
}

/// How many arguments at the end of a site are there only for `target`.
fn hidden_arguments(target: &CallTarget, caller: &Function) -> usize {
    match target {
        CallTarget::Itself => caller.captured,
        CallTarget::Held(otherwise) => 1 + hidden_arguments(otherwise, caller),
        CallTarget::Known(_) | CallTarget::Late(_) => 0,
    }
}

/// Frames above the top of the stack own nothing, so a new frame needs no clearing.
#[inline(always)]
pub fn clear_frame(function: &Function, stack: &mut [Value]) {
    stack[..function.registers].iter_mut().filter(|slot| slot.owns_memory()).for_each(release);
}

impl Fault {
    /// Adds a call to the trail of an error that came out of `callee`.
    #[cold]
    pub fn called_from(mut self, callee: &Function, span: Span) -> Fault {
        if self.span.is_none() || callee.name.starts_with('%') {
            return self;
        }
        match self.calls.last_mut() {
            Some(call) if call.span == span && call.function == callee.name => call.repeats += 1,
            _ => self.calls.push(Call { function: callee.name.clone(), span, repeats: 1 }),
        }
        if self.calls.len() > 2 * CALLS_KEPT {
            self.calls.remove(CALLS_KEPT);
        }
        self
    }
}

/// Calls through built-ins and planners take far more of the thread's stack than plain ones.
fn thread_stack_is_low() -> bool {
    thread_local!(static HIGHEST: Cell<usize> = const { Cell::new(0) });
    let marker = 0u8;
    let here = (&raw const marker).addr();
    HIGHEST.set(HIGHEST.get().max(here));
    HIGHEST.get() - here > Budget::STACK_BYTES / 4 * 3
}

#[cold]
fn too_deep(depth: usize) -> Fault {
    Fault::of_kind(FaultKind::Depth, format!("calls are nested {depth} deep, which is the limit on call depth"))
        .with_help("a recursion needs a case that ends it, and each call must come nearer to that case")
}

#[cold]
fn wrong_arity(function: &Function, given: usize) -> Fault {
    let params = function.source.iter().flat_map(|(definition, _)| &definition.params).map(|param| param.name.clone());
    arity_fault(&function.name, &params.collect::<Vec<_>>(), given)
}

fn check_arity(name: &str, params: &[Name], given: usize) -> Outcome<()> {
    if params.len() == given { Ok(()) } else { Err(arity_fault(name, params, given)) }
}

fn arity_fault(name: &str, params: &[Name], given: usize) -> Fault {
    let noun = if params.len() == 1 { "argument" } else { "arguments" };
    Fault::new(format!("`{name}` takes {} {noun}, not {given}", params.len()))
        .with_help(format!("it is defined as `{name}({})`", params.join(", ")))
}
