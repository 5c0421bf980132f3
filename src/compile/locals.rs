//! Resolving names: to locals, to what the worksheet defined above, or to a look-up at run time.

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::Builder;
use super::bytecode::{Action, Instr, LateName, Operand, Reg, Usage};
use super::{Scope, Space, Variable, nearest};
use crate::syntax::ast::{Name, Span, Stmt, StmtKind};
use crate::value::{Range, Value};

pub type Layer = FxHashMap<(Name, Space), Local>;

#[derive(Clone, Copy)]
pub struct Local {
    pub reg: Reg,
    pub is_param: bool,
    /// Whether the program assigns its entries, which shows that it is an array.
    pub is_filled: bool,
    /// Whether an assignment to it stands above the place being compiled.
    pub is_written: bool,
    /// Whether late names elsewhere must see each new value.
    pub is_published: bool,
    /// The room left for giving it the value that its name had outside. Filled only if a read may need that.
    pub inherits: Option<usize>,
}

impl Local {
    pub fn new(reg: Reg) -> Local {
        Local { reg, is_param: false, is_filled: false, is_written: false, is_published: false, inherits: None }
    }
}

pub struct Assigned {
    pub name: Name,
    pub space: Space,
    pub is_filled: bool,
}

/// The names that a program assigns, once each, in order.
pub fn assigned_in(body: &[Stmt]) -> Vec<Assigned> {
    let (mut names, mut filled) = (Vec::new(), FxHashSet::default());
    for stmt in body {
        stmt.walk(&mut |stmt| match &stmt.kind {
            StmtKind::Assign { target, .. } => target.each(&mut |ident, indices| {
                names.push((&ident.name, Space::Variable));
                filled.extend(indices.first().map(|_| &ident.name));
            }),
            StmtKind::For { variable, .. } => names.push((&variable.name, Space::Variable)),
            StmtKind::Function(definition) => names.push((&definition.name.name, Space::Function)),
            _ => {}
        });
    }
    let mut known = FxHashSet::default();
    names.retain(|key| known.insert(*key));
    names
        .into_iter()
        .map(|(name, space)| Assigned { name: name.clone(), space, is_filled: filled.contains(name) })
        .collect()
}

impl Builder<'_, '_> {
    /// The innermost local of this name among the first `depth` layers, and its layer.
    fn local_below(&self, depth: usize, name: &Name, space: Space) -> Option<(usize, Local)> {
        let key = (name.clone(), space);
        (0..depth).rev().find_map(|layer| Some((layer, *self.layers[layer].get(&key)?)))
    }

    pub fn local(&self, name: &Name, space: Space) -> Option<Local> {
        self.local_below(self.layers.len(), name, space).map(|(_, local)| local)
    }

    /// Notes that a local has just been assigned.
    pub fn mark_written(&mut self, name: &Name, space: Space, span: Span) {
        let key = (name.clone(), space);
        let Some(local) = self.layers.iter_mut().rev().find_map(|layer| layer.get_mut(&key)) else { return };
        local.is_written = true;
        let local = *local;
        self.assigned.insert(local.reg);
        if local.is_published {
            self.apply(None, Action::Publish(name.clone(), space), vec![local.reg.into()], span);
        }
    }

    /// The register of a local that is about to be read, made to start with the value that its name had outside.
    /// Also tells whether it certainly has a value.
    pub fn local_to_read(&mut self, name: &Name, space: Space) -> Option<(Reg, bool)> {
        let (layer, local) = self.local_below(self.layers.len(), name, space)?;
        let certain = self.assigned.contains(&local.reg) || self.inherit(layer, local, name, space);
        Some((local.reg, certain))
    }

    /// Fills in a local's first value, and tells whether there certainly is one.
    fn inherit(&mut self, layer: usize, local: Local, name: &Name, space: Space) -> bool {
        let Some(position) = local.inherits else { return false };
        let dst = local.reg;
        let (instr, certain) = if let Some((outer_layer, outer)) = self.local_below(layer, name, space) {
            let certain = self.inherit(outer_layer, outer, name, space);
            (Instr::Move { dst, src: outer.reg.into() }, certain)
        } else if let Some(range) = self.worksheet_range(name).filter(|_| space == Space::Variable) {
            let args = self.range_constants(range);
            (Instr::Apply { dst, site: self.site(Action::Range { through: None, sum: false }, args) }, true)
        } else if let Some(value) = self.compiler.scope.value(name).filter(|_| space == Space::Variable) {
            self.held.insert((name.clone(), space));
            (Instr::Move { dst, src: self.constant(value) }, true)
        } else {
            (Instr::Clear { dst }, false)
        };
        self.fill(position, instr);
        certain
    }

    pub fn worksheet_range(&self, name: &Name) -> Option<Range> {
        match self.compiler.scope.variables.get(name)? {
            Variable::Range { range, .. } => Some(range.clone()),
            Variable::Value(_) => None,
        }
    }

    pub fn range_constants(&mut self, range: Range) -> Vec<Operand> {
        [range.first, range.step, range.last].map(|value| self.constant(value)).to_vec()
    }

    pub fn is_own_name(&self, name: &Name) -> bool {
        self.definition.as_ref().is_some_and(|definition| definition.name.name == *name)
    }

    pub fn is_function(&self, name: &Name) -> bool {
        self.local(name, Space::Function).is_some()
            || self.is_own_name(name)
            || self.compiler.scope.function(name).is_some()
    }

    /// The value of a name.
    pub fn variable(&mut self, name: &Name, usage: Usage, span: Span) -> Operand {
        if let Some((local, certain)) = self.local_to_read(name, Space::Variable) {
            self.warn_of_subscript(name, span);
            if !certain {
                self.emit_about(Instr::Require { local }, span, Some(name));
                self.assigned.insert(local);
            }
            if usage == Usage::Callable {
                self.note_called(local);
            }
            return local.into();
        }
        let scope: &Scope = self.compiler.scope;
        if scope.has_variable(name) {
            self.held.insert((name.clone(), Space::Variable));
            self.warn_of_subscript(name, span);
        }
        if let Some(range) = self.worksheet_range(name) {
            let args = self.range_constants(range);
            return self.apply(None, Action::Range { through: None, sum: false }, args, span);
        }
        let wants_function = usage == Usage::Callable && !scope.variables.contains_key(name) && self.is_function(name);
        if let Some(value) = scope.value(name).filter(|_| !wants_function) {
            return self.constant(value);
        }
        if (wants_function || usage == Usage::Passed && !self.compiler.symbolic)
            && let Some(function) = self.function_value(name, span)
        {
            return function;
        }
        let late = self.late_name(name, usage);
        self.apply(None, Action::Late(late), Vec::new(), span)
    }

    pub fn note_called(&mut self, local: Reg) {
        if let Some(called) = self.calls_param.get_mut(local.index()) {
            *called = true;
        }
    }

    /// The function of this name, as a value.
    pub fn function_value(&mut self, name: &Name, span: Span) -> Option<Operand> {
        if let Some((local, certain)) = self.local_to_read(name, Space::Function) {
            if !certain {
                self.emit_about(Instr::Require { local }, span, Some(name));
            }
            return Some(local.into());
        }
        if self.is_own_name(name) {
            return Some(self.apply(None, Action::Closure(None), self.captured.clone(), span));
        }
        let function: Value = self.compiler.scope.function(name)?.into_value();
        self.held.insert((name.clone(), Space::Function));
        Some(self.constant(function))
    }

    pub fn late_name(&mut self, name: &Name, usage: Usage) -> LateName {
        if self.definition.is_some() {
            self.compiler.late.push(name.clone());
        }
        let locals = self.layers.iter().flat_map(|layer| layer.keys()).map(|(name, _)| &**name);
        let own_name = self.definition.as_ref().map(|definition| &*definition.name.name);
        LateName {
            name: name.clone(),
            module: self.compiler.scope.module,
            usage,
            near_local: nearest(name, locals.chain(own_name)).map(Name::from),
            subscript: self.loop_subscript(name),
        }
    }
}
