//! A function under construction: its instructions, registers, labels and constants.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bytecode::{Action, Instr, Label, Operand, Reg, Site};
use super::function::{Function, Handler, Profile, Subject};
use super::locals::Layer;
use super::statements::Program;
use super::{Compiler, Space};
use crate::syntax::ast::{FunctionDef, Name, Span};
use crate::value::{Fault, Value};

pub struct Builder<'c, 'a> {
    pub compiler: &'c mut Compiler<'a>,
    pub definition: Option<Arc<FunctionDef>>,
    pub calls_param: Vec<bool>,
    /// The registers of the values that a local function captured.
    pub captured: Vec<Operand>,
    /// Locals, from the outermost program or binder inwards.
    pub layers: Vec<Layer>,
    /// The locals that certainly have a value here.
    pub assigned: FxHashSet<Reg>,
    /// The names whose meaning in the worksheet it has taken.
    pub held: FxHashSet<(Name, Space)>,
    pub programs: Vec<Program>,
    /// The variables of the loops and binders that enclose this place.
    pub loop_variables: Vec<Name>,
    /// An instruction that turns out to be unnecessary stays `None`.
    code: Vec<(Option<Instr>, Span, Option<Subject>)>,
    labels: Vec<usize>,
    handlers: Vec<[Label; 3]>,
    constants: Vec<Value>,
    known_ints: FxHashMap<i64, Operand>,
    sites: Vec<Site>,
    /// Registers are handed out as a stack; this is its height.
    pub height: u32,
    registers: u32,
}

impl<'c, 'a> Builder<'c, 'a> {
    pub fn new(compiler: &'c mut Compiler<'a>, definition: Option<Arc<FunctionDef>>) -> Self {
        Builder {
            compiler,
            calls_param: vec![false; definition.as_ref().map_or(0, |definition| definition.params.len())],
            definition,
            captured: Vec::new(),
            layers: Vec::new(),
            assigned: FxHashSet::default(),
            held: FxHashSet::default(),
            programs: Vec::new(),
            loop_variables: Vec::new(),
            code: Vec::new(),
            labels: Vec::new(),
            handlers: Vec::new(),
            constants: Vec::new(),
            known_ints: FxHashMap::default(),
            sites: Vec::new(),
            height: 0,
            registers: 1,
        }
    }

    pub fn emit(&mut self, instr: Instr, span: Span) {
        self.code.push((Some(instr), span, None));
    }

    /// Emits an instruction whose errors name a variable.
    pub fn emit_about(&mut self, instr: Instr, span: Span, name: Option<&Name>) {
        let subject = name.map(|name| Subject { name: name.clone(), is_also_function: self.is_function(name) });
        self.code.push((Some(instr), span, subject));
    }

    /// Leaves room for an instruction that [`Builder::fill`] may supply later.
    pub fn reserve(&mut self, span: Span) -> usize {
        self.code.push((None, span, None));
        self.code.len() - 1
    }

    pub fn fill(&mut self, position: usize, instr: Instr) {
        self.code[position].0 = Some(instr);
    }

    /// Emits a second copy of the instruction at `label`.
    pub fn repeat_instruction(&mut self, label: Label) {
        self.code.push(self.code[self.labels[label as usize]].clone());
    }

    pub fn site(&mut self, action: Action, args: Vec<Operand>) -> u32 {
        self.sites.push(Site { action, args });
        self.sites.len() as u32 - 1
    }

    /// Emits an action, with its result in `dst` or a new register.
    pub fn apply(&mut self, dst: Option<Reg>, action: Action, args: Vec<Operand>, span: Span) -> Operand {
        let (dst, site) = (self.destination(dst), self.site(action, args));
        self.emit(Instr::Apply { dst, site }, span);
        dst.into()
    }

    /// Emits a failure that happens only if the program gets here.
    pub fn fail(&mut self, fault: Fault, span: Span) -> Operand {
        self.apply(None, Action::Fail(fault), Vec::new(), span)
    }

    pub fn copy(&mut self, dst: Reg, src: Operand, span: Span) {
        if src != dst.into() {
            self.emit(Instr::Move { dst, src }, span);
        }
    }

    pub fn register(&mut self) -> Reg {
        let reg = Reg(self.height);
        self.height += 1;
        self.registers = self.registers.max(self.height);
        self.assigned.remove(&reg);
        reg
    }

    pub fn destination(&mut self, dst: Option<Reg>) -> Reg {
        dst.unwrap_or_else(|| self.register())
    }

    pub fn constant(&mut self, value: impl Into<Value>) -> Operand {
        let (value, fresh) = (value.into(), Operand::constant(self.constants.len()));
        let operand = match value {
            Value::Int(n) => *self.known_ints.entry(n).or_insert(fresh),
            _ => fresh,
        };
        if operand == fresh {
            self.constants.push(value);
        }
        operand
    }

    pub fn int(&mut self, n: i64) -> Operand {
        self.constant(n)
    }

    /// The value of an operand that is a constant.
    pub fn known(&self, operand: Operand) -> Option<&Value> {
        operand.place().err().map(|index| &self.constants[index])
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(0);
        self.labels.len() as Label - 1
    }

    pub fn place(&mut self, label: Label) {
        self.labels[label as usize] = self.code.len();
    }

    pub fn label_here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    /// Sends failures between `start` and here to `target`.
    pub fn guard(&mut self, start: Label, target: Label) {
        let end = self.label_here();
        self.handlers.push([start, end, target]);
    }

    /// Compiles code that may not run, so that what it assigns does not count as assigned afterwards.
    pub fn conditionally<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let assigned = self.assigned.clone();
        let result = compile(self);
        self.assigned = assigned;
        result
    }

    pub fn finish(self, exported: usize) -> Arc<Function> {
        let mut positions = Vec::with_capacity(self.code.len() + 1);
        let (mut code, mut spans, mut subjects) = (Vec::new(), Vec::new(), FxHashMap::default());
        for (instr, span, subject) in self.code {
            positions.push(code.len());
            subjects.extend(subject.map(|subject| (code.len(), subject)));
            spans.extend(instr.map(|_| span));
            code.extend(instr);
        }
        positions.push(code.len());
        let position = |label: Label| positions[self.labels[label as usize]];
        for target in code.iter_mut().filter_map(Instr::target_mut) {
            *target = position(*target) as Label;
        }
        let handler = |&[start, end, target]: &[Label; 3]| Handler {
            covers: position(start)..position(end),
            target: position(target),
        };
        let scope = self.compiler.scope;
        Arc::new_cyclic(|itself| Function {
            name: self.definition.as_ref().map_or_else(Name::default, |definition| definition.name.name.clone()),
            params: self.calls_param.len(),
            captured: self.captured.len(),
            calls_param: self.calls_param,
            registers: self.registers as usize,
            exported,
            origin: scope.origin,
            profile: Profile::new(code.len()),
            code,
            spans,
            constants: self.constants,
            sites: self.sites,
            handlers: self.handlers.iter().map(handler).collect(),
            subjects,
            source: self.definition.map(|definition| (definition.clone(), scope.restricted_to(&definition.body))),
            held: self.held,
            itself: itself.clone(),
        })
    }
}
