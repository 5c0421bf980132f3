//! A plan: for each loop, the tests that it makes and the methods that spare it values.

use super::equations::Solver;
use super::method::Method;
use super::nest::{Nest, innermost};
use super::planner::choose_methods;
use super::sieves::Sieves;
use super::tables::Tables;
use crate::value::Outcome;
use crate::vm::Vm;

/// What is planned for one loop.
#[derive(Default)]
pub struct Level {
    /// The numbers of the tests that are made in it.
    pub tests: Vec<usize>,
    /// Those among them that the methods do not settle.
    pub rest: Vec<usize>,
    pub methods: Vec<Method>,
    pub solver: Option<Solver>,
    /// About how many values it runs through each time.
    pub size: f64,
    /// Whether an equation leaves it few values.
    pub is_solved: bool,
}

impl Level {
    pub fn is_plain(&self) -> bool {
        self.methods.is_empty() && self.solver.is_none()
    }
}

pub struct Plan {
    pub nest: Nest,
    pub levels: Vec<Level>,
    /// For each test, the tables that it reads.
    pub tables: Vec<Tables>,
    pub sieves: Sieves,
    /// A loop whose join would fit in memory only a part at a time.
    pub oversized: Option<usize>,
}

impl Plan {
    /// Loops that visit every case and test nothing.
    pub fn unchosen(nest: Nest, vm: &mut Vm) -> Plan {
        let level = |level| Level { size: nest.typical_size(level, vm), ..Level::default() };
        let levels = (0..nest.depth()).map(level).collect();
        let tables = nest.tests.iter().map(|_| Tables::default()).collect();
        Plan { nest, levels, tables, sieves: Sieves::default(), oversized: None }
    }

    pub fn new(mut nest: Nest, vm: &mut Vm) -> Outcome<Plan> {
        nest.bound_unknowns(vm);
        let mut plan = Plan::unchosen(nest, vm);
        plan.place_tests(vm);
        if plan.nest.has_condition() && plan.levels[0].size > 0.0 {
            choose_methods(&mut plan, vm)?;
        }
        Ok(plan)
    }

    /// Each test goes to the outermost loop that can make it. One that might run for ever stays behind its guards.
    fn place_tests(&mut self, vm: &mut Vm) {
        let may_be_empty = (1..self.nest.depth()).rev().find(|&level| !self.nest.is_never_empty(level, vm));
        let mut guarded_until = may_be_empty.unwrap_or(0);
        for (number, test) in self.nest.tests.iter().enumerate() {
            let mut level = innermost(test.unknowns);
            if level < guarded_until && self.nest.is_risky(&test.expr, vm) {
                level = guarded_until;
            }
            guarded_until = guarded_until.max(level);
            self.levels[level].tests.push(number);
            self.levels[level].rest.push(number);
        }
    }

    /// Whether it does less work than the plain loops would.
    pub fn saves_work(&self) -> bool {
        let outer = &self.levels[..self.levels.len() - 1];
        self.levels.iter().any(|level| !level.is_plain())
            || outer.iter().any(|level| !level.tests.is_empty())
            || self.tables.iter().any(|tables| !tables.0.is_empty())
    }

    /// About how many cases lie under one value of the unknown at `level`.
    pub fn cases_below(&self, level: usize) -> f64 {
        self.levels[level + 1..].iter().map(|inner| inner.size.max(1.0)).product()
    }
}
