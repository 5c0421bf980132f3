//! Choosing, for each loop, the tests that it makes and the methods that spare it values.

use super::axis::Axis;
use super::bounds::{Interval, Narrowing, Sight};
use super::equations::{Index, Relation, Roots, Shape, Solver};
use super::nest::{Nest, innermost};
use super::survey::Grid;
use super::tables::Tables;
use crate::syntax::ast::{BinderKind, CompareOp};
use crate::value::Outcome;
use crate::vm::Vm;

/// The fewest cases that one use of a method must be able to save, as it costs about so many passes of a plain loop.
const FOR_AN_EQUATION: f64 = 24.0;
const FOR_A_BOUND: f64 = 300.0;
const FOR_A_SOLVER: f64 = 3000.0;
/// How many times the loops would visit each value, before a table of them pays.
const FOR_A_TABLE: f64 = 4.0;
const FOR_AN_INDEX: f64 = 12.0;

pub enum Method {
    Roots(usize, Roots),
    Index(Box<Index>),
    Narrowing(usize, Narrowing),
}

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
    is_solved: bool,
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
    /// A loop whose join would fit in memory only a part at a time.
    pub oversized: Option<usize>,
}

impl Plan {
    /// Loops that visit every case and test nothing.
    pub fn unchosen(nest: Nest, vm: &mut Vm) -> Plan {
        let level = |level| Level { size: nest.typical_size(level, vm), ..Level::default() };
        let levels = (0..nest.depth()).map(level).collect();
        let tables = nest.tests.iter().map(|_| Tables::default()).collect();
        Plan { nest, levels, tables, oversized: None }
    }

    pub fn new(mut nest: Nest, vm: &mut Vm) -> Outcome<Plan> {
        nest.bound_unknowns(vm);
        let mut plan = Plan::unchosen(nest, vm);
        plan.place_tests(vm);
        if plan.nest.has_condition() && plan.levels[0].size > 0.0 {
            let relations: Vec<_> =
                plan.nest.tests.iter().map(|test| Relation::new(&test.expr, &plan.nest, vm)).collect();
            for level in 0..plan.nest.depth() {
                vm.budget.check()?;
                Planner { plan: &mut plan, relations: &relations, level, vm }.choose()?;
            }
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

struct Planner<'a> {
    plan: &'a mut Plan,
    relations: &'a [Option<Relation>],
    level: usize,
    vm: &'a mut Vm,
}

impl Planner<'_> {
    fn choose(&mut self) -> Outcome<()> {
        let is_ordered = self.plan.nest.axes[self.level].is_ordered();
        if is_ordered {
            self.solve(FOR_AN_EQUATION, |roots| roots.op == CompareOp::Equal && roots.degree() <= 2);
            self.solve(FOR_A_BOUND, |roots| !matches!(roots.op, CompareOp::Equal | CompareOp::NotEqual));
        }
        let is_oversized = self.join(false)?;
        if is_ordered {
            let least = if self.level == 0 { FOR_AN_EQUATION } else { FOR_A_SOLVER };
            self.solve(least, |roots| roots.op == CompareOp::Equal);
            self.call_solver();
        }
        self.join(true)?;
        self.filter()?;
        self.tabulate()?;
        if is_ordered && !self.this().is_solved {
            self.narrow();
        }
        // Leaving out single values pays only where all the others are then counted at once.
        let is_exclusion = |&test: &usize| self.relations[test].as_ref().is_some_and(|it| it.op == CompareOp::NotEqual);
        if is_ordered && self.is_counted() && self.plan.levels[self.level].rest.iter().all(is_exclusion) {
            self.solve(FOR_A_BOUND, |_| true);
        }
        let size = self.this().size;
        if is_oversized && !self.this().is_solved && size > FOR_A_SOLVER {
            self.plan.oversized = Some(self.level);
        }
        if self.this().is_solved {
            self.this().size = size.min(if self.this().solver.is_some() { 30.0 } else { 1.0 });
        }
        Ok(())
    }

    fn this(&mut self) -> &mut Level {
        &mut self.plan.levels[self.level]
    }

    fn is_last(&self) -> bool {
        self.level + 1 == self.plan.nest.depth()
    }

    fn is_counted(&self) -> bool {
        self.is_last() && self.plan.nest.binder.kind == BinderKind::Count
    }

    /// About how many times the loop runs.
    fn runs(&self) -> f64 {
        self.plan.levels[..self.level].iter().map(|outer| outer.size.max(1.0)).product()
    }

    /// About how many cases one run of the loop stands for.
    fn work(&self) -> f64 {
        self.plan.levels[self.level].size * self.plan.cases_below(self.level)
    }

    /// The unsettled tests that mention this loop's unknown, and later ones or not.
    fn tests(&self, with_later: bool) -> Vec<usize> {
        let pending = self.plan.levels[self.level..].iter().flat_map(|level| level.rest.iter().copied());
        let fits = |&test: &usize| {
            let unknowns = self.plan.nest.tests[test].unknowns >> self.level;
            unknowns & 1 == 1 && (unknowns > 1) == with_later
        };
        pending.filter(fits).collect()
    }

    fn add(&mut self, method: Method, settled: &[usize]) {
        self.this().rest.retain(|test| !settled.contains(test));
        self.this().methods.push(method);
    }

    fn solve(&mut self, least_work: f64, is_wanted: impl Fn(&Roots) -> bool) {
        for test in self.tests(false) {
            if self.work() >= least_work
                && !self.this().is_solved | self.is_counted()
                && let Some(relation) = &self.relations[test]
                && let Some(roots) = Roots::new(&self.plan.nest, self.level, test, relation, self.vm).filter(&is_wanted)
            {
                self.this().is_solved |= roots.op == CompareOp::Equal;
                self.add(Method::Roots(test, roots), &[test]);
            }
        }
    }

    fn call_solver(&mut self) {
        let least = if self.level == 0 { FOR_AN_EQUATION } else { FOR_A_SOLVER };
        if self.this().is_solved
            || self.this().size < least
            || matches!(self.plan.nest.axes[self.level], Axis::Integers(..))
        {
            return;
        }
        let pending = self.plan.levels[self.level..].iter().flat_map(|level| &level.tests);
        let pending: Vec<_> = pending.map(|&test| (test, self.relations[test].as_ref())).collect();
        self.this().solver = Solver::new(&self.plan.nest, self.level, &pending, self.vm);
        self.this().is_solved = self.this().solver.is_some();
    }

    /// Joins on an equation in this unknown, with or without later ones. Tells whether one was too large for that.
    fn join(&mut self, with_later: bool) -> Outcome<bool> {
        let mut is_oversized = false;
        for test in self.tests(with_later) {
            if !self.this().is_solved
                && let Some(relation) = &self.relations[test]
                && let Some(shape) = Shape::new(&self.plan.nest, self.level, Some((test, relation)), self.vm)
                && let Some(entries) = self.entries_worth_sorting(&shape)
            {
                is_oversized |= entries > Index::capacity(self.vm);
                if let Some(index) = self.index(shape, entries)? {
                    self.this().is_solved = true;
                    let settled = index.shape.filters.iter().chain(&index.shape.equation).copied();
                    let settled: Vec<usize> = settled.filter(|_| !with_later).collect();
                    self.add(Method::Index(Box::new(index)), &settled);
                }
            }
        }
        Ok(is_oversized)
    }

    /// Lists once the values that pass the tests of this unknown alone.
    fn filter(&mut self) -> Outcome<()> {
        if !self.this().is_solved
            && self.work() >= FOR_A_BOUND
            && let Some(shape) = Shape::new(&self.plan.nest, self.level, None, self.vm)
            && shape.filters.iter().any(|test| self.plan.levels[self.level].rest.contains(test))
            && let Some(entries) = self.entries_worth_sorting(&shape)
            && let Some(index) = self.index(shape, entries)?
        {
            let settled = index.shape.filters.clone();
            let settles_all = self.is_counted() && self.this().rest.iter().all(|test| settled.contains(test));
            if settles_all || (index.len() as f64) < 0.7 * entries {
                self.add(Method::Index(Box::new(index)), &settled);
            }
        }
        Ok(())
    }

    fn entries_worth_sorting(&mut self, shape: &Shape) -> Option<f64> {
        let nest = &self.plan.nest;
        let entries = Grid::new(nest, shape.unknowns)?.size();
        let is_risky =
            shape.filters.iter().chain(&shape.equation).any(|&at| nest.is_risky(&nest.tests[at].expr, self.vm));
        // Between the values of such a domain lie some that the user never meant to try.
        let has_gaps = (0..nest.depth()).any(|level| shape.unknowns >> level & 1 == 1 && nest.axes[level].is_stepped());
        let is_usable = nest.axes[self.level].is_ordered() || matches!(nest.axes[self.level], Axis::Integers(..));
        let visits = self.runs() * self.plan.levels[self.level].size;
        let pays = match shape.unknowns.is_power_of_two() {
            true if is_risky => visits >= FOR_A_TABLE * entries,
            true => visits >= FOR_AN_INDEX * entries && self.work() >= FOR_AN_EQUATION,
            false => visits >= 2.0 * entries && self.work() >= FOR_AN_EQUATION,
        };
        (pays && is_usable && !(is_risky && has_gaps)).then_some(entries)
    }

    fn index(&mut self, shape: Shape, entries: f64) -> Outcome<Option<Index>> {
        match Grid::new(&self.plan.nest, shape.unknowns).filter(|_| entries <= Index::capacity(self.vm)) {
            Some(grid) => Index::build(shape, &grid, &self.plan.nest, self.vm),
            None => Ok(None),
        }
    }

    fn tabulate(&mut self) -> Outcome<()> {
        if self.this().is_solved || self.level == 0 {
            return Ok(());
        }
        let (level, visits) = (self.level, self.runs() * self.this().size);
        let is_lazy = self.plan.nest.binder.kind == BinderKind::First;
        // A table for an earlier unknown serves only to bound this one.
        let most = |of: usize| {
            if of == level {
                visits / FOR_A_TABLE
            } else if is_lazy {
                0.0
            } else {
                visits / 1e4
            }
        };
        for test in self.this().rest.clone() {
            self.plan.tables[test] = Tables::of(test, &self.plan.nest, &most, self.vm)?;
        }
        Ok(())
    }

    /// Keeps the tests whose intervals rule out a good share of the values, in a few trials.
    fn narrow(&mut self) {
        if self.work() < FOR_A_BOUND {
            return;
        }
        let samples = self.plan.nest.samples(self.level, self.vm);
        for test in [self.tests(false), self.tests(true)].concat() {
            let (nest, tables) = (&self.plan.nest, &self.plan.tables[test]);
            let narrowing = Narrowing::new(nest, self.level, &nest.tests[test], tables, self.is_last());
            let is_counted = self.is_counted();
            let share_left = |unknowns: &Vec<Option<Interval>>| {
                let whole = unknowns[self.level].filter(|it| it.is_whole)?;
                let pieces = narrowing.pieces(whole, &mut Sight { unknowns: unknowns.clone(), vm: self.vm });
                let tried = pieces.iter().filter(|piece| !(piece.holds && is_counted));
                let left: f64 = tried.map(|piece| piece.interval().size()).sum();
                Some(if left.is_finite() { left / whole.size() } else { 1.0 })
            };
            let shares: Vec<f64> = samples.iter().filter_map(share_left).collect();
            let share = shares.iter().sum::<f64>() / shares.len() as f64;
            if share < 0.75 {
                // A table tells nothing of the values that fail the tests before it.
                let is_settled = self.plan.tables[test].0.is_empty();
                self.this().size *= share;
                self.add(
                    Method::Narrowing(test, narrowing),
                    if is_settled { std::slice::from_ref(&test) } else { &[] },
                );
            }
        }
    }
}
