//! Going through the cases that a plan leaves. Wherever anything fails, the binder as written decides.

use std::sync::OnceLock;

use super::Harvest;
use super::loops::loops;
use crate::search::axis::Axis;
use crate::search::equations::with_quick_rejection;
use crate::search::plan::Plan;
use crate::search::steps::plus;
use crate::search::stretch::{Items, Standing, Stretch};
use crate::search::trees::{Case, Fragment};
use crate::syntax::ast::BinderKind;
use crate::value::{Array, Fault, FaultKind, Outcome, Value};

/// Fewer values than this are tried one by one.
const FOR_A_LOOP: i64 = 4;
/// The most values that are copied into one list for a loop.
const LONGEST_LIST: i64 = 1 << 16;

/// A plan, and the code for it that has been needed so far.
pub struct Walk<'p> {
    pub plan: &'p Plan,
    code: Vec<Code>,
    /// The first loop with no method in any loop inside it.
    plain_from: usize,
}

#[derive(Default)]
struct Code {
    /// By whether the values are proven, and then by whether they are listed.
    loops: [[OnceLock<Fragment>; 2]; 2],
    tests: [OnceLock<Fragment>; 2],
    as_written: OnceLock<Fragment>,
}

impl<'p> Walk<'p> {
    pub fn new(plan: &'p Plan) -> Walk<'p> {
        let plain_from = plan.levels.iter().rposition(|level| !level.is_plain()).unwrap_or(0);
        Walk { plan, code: (0..=plan.levels.len()).map(|_| Code::default()).collect(), plain_from }
    }

    /// Whether the loops inside the one at `level` try all their values.
    pub fn is_plain_below(&self, level: usize) -> bool {
        level >= self.plain_from
    }

    /// The values of the unknown at `level`, given the earlier ones. `None` where only the plain loops can tell.
    fn domain(&self, level: usize, case: &mut Case) -> Outcome<Option<Items<'p>>> {
        let axis = &self.plan.nest.axes[level];
        let Axis::Dependent(source) = axis else { return Ok(axis.items()) };
        // What the plan knows, it knows only inside the hull.
        Ok(source.items(case)?.map(|items| match (items, self.plan.nest.hulls[level]) {
            (Items::Steps(steps), Some(hull)) => Items::Steps(steps.within(&hull.window())),
            (items, _) => items,
        }))
    }

    /// Those of them that the methods leave, in order. None of the stretches is empty.
    pub fn candidates(&self, level: usize, case: &mut Case) -> Outcome<Option<Vec<Stretch<'p>>>> {
        let Some(mut items) = self.domain(level, case)? else { return Ok(None) };
        let planned = &self.plan.levels[level];
        if items.len() == 0 {
            return Ok(Some(Vec::new()));
        }
        let descends = matches!(&items, Items::Steps(steps) if !steps.ascends());
        match &items {
            _ if planned.is_plain() => return Ok(Some(vec![Stretch::new(items, true)])),
            Items::Steps(steps) if descends && let Some(rising) = steps.reversed() => items = Items::Steps(rising),
            Items::Steps(_) | Items::Integers(_) if !descends => {}
            _ => return Ok(Some(vec![Stretch::new(items, false)])),
        }
        let (mut stretches, mut kept) = (vec![Stretch::new(items, true)], Vec::new());
        for method in &planned.methods {
            for stretch in stretches.drain(..) {
                method.cut(&stretch, case, &mut kept)?;
            }
            std::mem::swap(&mut stretches, &mut kept);
        }
        if descends {
            stretches = stretches.into_iter().rev().map(Stretch::reversed).collect();
        }
        if planned.solver.is_some() {
            stretches.iter_mut().for_each(|stretch| stretch.standing = Standing::Unsolved);
        }
        Ok(Some(stretches))
    }

    /// The stretches that an unsolved one comes to, the last of which may be unsolved again.
    pub fn solve(&self, level: usize, items: Items<'p>, case: &mut Case) -> Outcome<Vec<Stretch<'p>>> {
        self.plan.levels[level].solver.as_ref().expect("only a solver leaves values unsolved").pick(items, case)
    }

    /// Whether the solutions under a stretch are counted without being visited.
    pub fn counts_at_once(&self, level: usize, stretch: &Stretch) -> bool {
        let planned = &self.plan.levels[level];
        match stretch.standing {
            Standing::Unsolved => planned.solver.as_ref().is_some_and(|solver| solver.counts),
            Standing::Proven => {
                let is_last = level + 1 == self.plan.levels.len();
                is_last && planned.rest.is_empty() && self.plan.nest.binder.kind == BinderKind::Count
            }
            Standing::Open => false,
        }
    }

    /// Whether the unknown's value in `case` passes the tests of its loop; `None` if one fails.
    pub fn passes(&self, level: usize, is_proven: bool, case: &mut Case) -> Outcome<Option<bool>> {
        let (nest, planned) = (&self.plan.nest, &self.plan.levels[level]);
        let tests = if is_proven { &planned.rest } else { &planned.tests };
        if tests.is_empty() {
            return Ok(Some(true));
        }
        let code = self.code[level].tests[usize::from(is_proven)].get_or_init(|| {
            let mut scope = nest.scope.clone();
            let quickened = |&test: &usize| {
                let test = &nest.tests[test].expr;
                with_quick_rejection(test, nest, &mut scope, case.vm).unwrap_or_else(|| test.clone())
            };
            let tests: Vec<_> = tests.iter().map(quickened).collect();
            Fragment::condition(&scope, &nest.names[..=level], tests)
        });
        case.holds(code)
    }

    /// Adds all that lies under a stretch of the unknown at `level`.
    pub fn gather(&self, level: usize, mut stretch: Stretch<'p>, case: &mut Case, found: &mut Harvest) -> Outcome<()> {
        while stretch.standing == Standing::Unsolved {
            let solver = self.plan.levels[level].solver.as_ref();
            if let Some(count) = solver.map_or(Ok(None), |solver| solver.count(&stretch.items, case))? {
                return found.add(&count, &case.vm.budget);
            }
            let mut picked = self.solve(level, stretch.items, case)?;
            let last = picked.pop();
            self.gather_all(level, picked, case, found)?;
            let Some(last) = last.filter(|_| !found.is_settled()) else { return Ok(()) };
            stretch = last;
        }
        if self.counts_at_once(level, &stretch) {
            let count =
                stretch.items.count().ok_or_else(|| Fault::new("this count has no end").at(self.plan.nest.span))?;
            return found.add(&count, &case.vm.budget);
        }
        let is_proven = stretch.is_proven();
        while !matches!(stretch.items, Items::Steps(_)) && stretch.items.len() > LONGEST_LIST && !found.is_settled() {
            self.try_all(level, &stretch.items.take_front(LONGEST_LIST), is_proven, case, found)?;
        }
        if found.is_settled() { Ok(()) } else { self.try_all(level, &stretch.items, is_proven, case, found) }
    }

    fn gather_all(&self, level: usize, all: Vec<Stretch<'p>>, case: &mut Case, found: &mut Harvest) -> Outcome<()> {
        for stretch in all {
            if !found.is_settled() {
                self.gather(level, stretch, case, found)?;
            }
        }
        Ok(())
    }

    fn try_all(
        &self,
        level: usize,
        items: &Items,
        is_proven: bool,
        case: &mut Case,
        found: &mut Harvest,
    ) -> Outcome<()> {
        let (len, is_last) = (items.len(), level + 1 == self.plan.levels.len());
        let has_condition = self.plan.nest.has_condition();
        if !has_condition || self.is_plain_below(level) && (len >= FOR_A_LOOP || !is_last) {
            match self.run_loops(level, items, is_proven, case) {
                Ok(part) => return found.add(&part, &case.vm.budget),
                Err(fault) if !has_condition || !fault.is_catchable() => return Err(fault),
                Err(_) => {}
            }
        }
        for index in 0..len {
            case.vm.budget.check()?;
            case.values[level] = items.get(index);
            match self.passes(level, is_proven, case)? {
                Some(false) => {}
                Some(true) if is_last => found.add_solution(&case.values, &case.vm.budget)?,
                Some(true) if let Some(inner) = self.candidates(level + 1, case)? => {
                    self.gather_all(level + 1, inner, case, found)?;
                }
                _ => self.as_written(level + 1, case, found)?,
            }
            if found.is_settled() {
                break;
            }
        }
        Ok(())
    }

    fn run_loops(&self, level: usize, items: &Items, is_proven: bool, case: &mut Case) -> Outcome {
        let is_listed = !matches!(items, Items::Steps(_));
        let code = &self.code[level].loops[usize::from(is_proven)][usize::from(is_listed)];
        let code = code.get_or_init(|| loops(self.plan, level, is_listed, is_proven, case.vm));
        match items {
            Items::Steps(steps) => case.run(code, &[steps.first.clone(), plus(&steps.first, &steps.step), steps.end()]),
            Items::Integers(list) => case.run(code, &[Array::int_column(list.to_vec()).into()]),
            Items::Entries(array, places) => {
                case.run(code, &[Array::column(places.clone().map(|at| array.entry(at))).into()])
            }
        }
    }

    /// Runs the binder as it is written from the loop at `level` on.
    pub fn as_written(&self, level: usize, case: &mut Case, found: &mut Harvest) -> Outcome<()> {
        let nest = &self.plan.nest;
        let outcome = case.run(self.code[level].as_written.get_or_init(|| nest.plain(level)), &[]);
        let budget = &case.vm.budget;
        match (nest.binder.kind, outcome) {
            (BinderKind::First, Err(fault)) if fault.kind == FaultKind::Runtime && fault.span == Some(nest.span) => {
                Ok(())
            }
            (_, Err(fault)) => Err(fault),
            (BinderKind::First | BinderKind::Search, Ok(Value::Array(rows))) => (0..rows.rows()).try_for_each(|row| {
                (level..nest.depth()).for_each(|at| case.values[at] = rows.at(row, at - level));
                found.add_solution(&case.values, budget)
            }),
            (BinderKind::First | BinderKind::Search, Ok(truth)) if truth.is_zero() => Ok(()),
            (BinderKind::First | BinderKind::Search, Ok(_)) => found.add_solution(&case.values, budget),
            (_, Ok(part)) => found.add(&part, budget),
        }
    }
}
