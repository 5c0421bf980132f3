//! Which functions may be called out of order, more or less often, and on several threads.

use rustc_hash::FxHashSet;

use super::Vm;
use crate::builtins::Body;
use crate::compile::bytecode::{Action, CallTarget, LateName};
use crate::compile::{Callee, Function};
use crate::value::{Entries, Value};

impl Vm {
    /// Whether running `function` can do nothing but give a value or fail. Functions passed to it are not looked at.
    pub fn is_pure(&self, function: &Function) -> bool {
        Inspection { vm: self, visited: FxHashSet::default() }.function(function)
    }

    /// Whether every function in a value is pure.
    pub fn holds_only_pure(&self, value: &Value) -> bool {
        Inspection { vm: self, visited: FxHashSet::default() }.value(value)
    }
}

struct Inspection<'a> {
    vm: &'a Vm,
    visited: FxHashSet<*const Function>,
}

impl Inspection<'_> {
    fn function(&mut self, function: &Function) -> bool {
        !self.visited.insert(function)
            || function.constants.iter().all(|value| self.value(value))
                && function.sites.iter().all(|site| self.action(&site.action))
    }

    fn action(&mut self, action: &Action) -> bool {
        match action {
            Action::Builtin(builtin) => self.callee(&Callee::Builtin(builtin)),
            Action::Call(target) => self.target(target),
            Action::Late(late) => self.late(late),
            Action::Closure(Some(function)) => self.function(function),
            Action::Form(_) | Action::Publish(..) => false,
            _ => true,
        }
    }

    fn target(&mut self, target: &CallTarget) -> bool {
        match target {
            CallTarget::Known(callee) => self.callee(callee),
            CallTarget::Itself => true,
            CallTarget::Held(otherwise) => self.target(otherwise),
            CallTarget::Late(late) => self.late(late),
        }
    }

    fn late(&mut self, late: &LateName) -> bool {
        self.vm.find_function(late).is_none_or(|callee| self.callee(&callee))
            && self.vm.find_variable(late).is_ok_and(|found| found.is_none_or(|value| self.value(&value)))
    }

    fn callee(&mut self, callee: &Callee) -> bool {
        match callee {
            Callee::Builtin(builtin) => !matches!(builtin.body, Body::Effect(_) | Body::Form),
            Callee::Host(host) => host.pure,
            Callee::Program { function, captured } => {
                self.function(function) && captured.iter().all(|value| self.value(value))
            }
        }
    }

    fn value(&mut self, value: &Value) -> bool {
        match value.as_array().filter(|_| value.nesting() > 1).map(|array| array.entries()) {
            Some(Entries::Mixed(values)) => values.iter().all(|value| self.value(value)),
            _ => Callee::of(value).is_none_or(|callee| self.callee(callee)),
        }
    }
}
