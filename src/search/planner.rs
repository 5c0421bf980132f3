//! Choosing the methods for each loop, by what they cost and save.

use super::axis::Axis;
use super::bounds::{Interval, Narrowing, Sight};
use super::equations::{Congruence, Index, Relation, Roots, Shape, Solver};
use super::method::Method;
use super::plan::{Level, Plan};
use super::survey::Grid;
use super::tables::Tables;
use crate::syntax::ast::{BinaryOp, BinderKind, CompareOp, Expr, ExprKind};
use crate::value::Outcome;
use crate::vm::Vm;

/// The fewest cases that one use of a method must be able to save, as it costs about so many passes of a plain loop.
const FOR_AN_EQUATION: f64 = 24.0;
const FOR_A_BOUND: f64 = 300.0;
const FOR_A_SOLVER: f64 = 3000.0;
/// How many times the loops would visit each value, before a table of them pays.
const FOR_A_TABLE: f64 = 4.0;
const FOR_AN_INDEX: f64 = 12.0;
const FOR_A_SIEVE: f64 = 12.0;

/// Gives each loop its methods, from the outermost in.
pub fn choose_methods(plan: &mut Plan, vm: &mut Vm) -> Outcome<()> {
    let (nest, tests) = (&plan.nest, &plan.nest.tests);
    let relations: Vec<_> = tests.iter().map(|test| Relation::new(&test.expr, nest, vm)).collect();
    let congruences: Vec<_> = tests.iter().map(|test| Relation::congruence(&test.expr, nest)).collect();
    (0..nest.depth()).try_for_each(|level| {
        vm.budget.check()?;
        Planner { plan, relations: &relations, congruences: &congruences, level, vm }.choose()
    })
}

struct Planner<'a> {
    plan: &'a mut Plan,
    relations: &'a [Option<Relation>],
    congruences: &'a [Option<Relation>],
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
            self.unite()?;
        }
        self.join(true)?;
        self.filter()?;
        if is_ordered {
            self.solve_congruences();
        }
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
                && let Some(roots) = Roots::new(&self.plan.nest, self.level, test, relation, self.vm)
                && roots.degree() > 0
                && is_wanted(&roots)
            {
                self.this().is_solved |= roots.op == CompareOp::Equal;
                self.add(Method::Roots(test, roots), &[test]);
            }
        }
    }

    fn solve_congruences(&mut self) {
        for test in self.tests(false) {
            if !self.this().is_solved
                && self.work() >= FOR_A_BOUND
                && let Some(relation) = &self.congruences[test]
                && let Some(congruence) = Congruence::new(&self.plan.nest, self.level, test, relation, self.vm)
            {
                self.add(Method::Congruence(test, congruence), &[test]);
            }
        }
    }

    /// Takes together the solutions of the branches of an `∨`, if each can be solved or joined on.
    fn unite(&mut self) -> Outcome<()> {
        for test in self.tests(false) {
            let whole = self.plan.nest.tests[test].expr.clone();
            let branches = operands(&whole, BinaryOp::Or);
            // Each branch guards those after it.
            let is_safe = branches[1..].iter().all(|branch| !self.plan.nest.is_risky(branch, self.vm));
            if branches.len() == 1 || !is_safe || self.this().is_solved || self.work() < FOR_A_BOUND {
                continue;
            }
            let methods = branches.iter().map(|branch| self.method_for(branch, test));
            if let Some(methods) = methods.collect::<Outcome<Option<Vec<Method>>>>()? {
                let is_bound = |method: &Method| matches!(method, Method::Roots(_, it) if it.op != CompareOp::Equal);
                self.this().is_solved = !methods.iter().any(is_bound);
                self.add(Method::Union(test, methods), &[]);
            }
        }
        Ok(())
    }

    /// A method that leaves every value at which one branch of a test holds.
    fn method_for(&mut self, branch: &Expr, test: usize) -> Outcome<Option<Method>> {
        let mut bound = None;
        for (position, part) in operands(branch, BinaryOp::And).into_iter().enumerate() {
            let nest = &self.plan.nest;
            let is_safe = position == 0 || !nest.is_risky(part, self.vm);
            let Some(relation) = Relation::new(part, nest, self.vm).filter(|_| is_safe) else { continue };
            match Roots::new(nest, self.level, test, &relation, self.vm).filter(|roots| roots.degree() <= 2) {
                Some(roots) if roots.op == CompareOp::Equal => return Ok(Some(Method::Roots(test, roots))),
                Some(roots) if roots.op != CompareOp::NotEqual => bound = Some(Method::Roots(test, roots)),
                _ if let Some(shape) = Shape::new(nest, self.level, Some((test, &relation)), self.vm)
                    && let Some(entries) = self.entries_worth_sorting(&shape)
                    && let Some(index) = self.index(shape, entries)? =>
                {
                    return Ok(Some(Method::Index(Box::new(index))));
                }
                _ => {}
            }
        }
        Ok(bound)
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
        let pending: Vec<_> =
            pending.map(|&test| (test, self.congruences[test].as_ref().or(self.relations[test].as_ref()))).collect();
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
            let Plan { sieves, nest, .. } = self.plan;
            sieves.extend(&nest.tests[test].expr, visits / FOR_A_SIEVE, nest, self.vm)?;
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
                let pieces = narrowing.pieces(whole, &mut Sight::new(unknowns.clone(), self.vm));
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

/// The parts that `op` joins.
fn operands(expr: &Expr, op: BinaryOp) -> Vec<&Expr> {
    match &expr.bare().kind {
        ExprKind::Binary(joins, a, b) if *joins == op => [operands(a, op), operands(b, op)].concat(),
        _ => vec![expr.bare()],
    }
}
