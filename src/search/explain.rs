//! `explain(search(…))`: the plan in plain words, and how many cases it leaves.

use super::axis::{Axis, Source, named_range};
use super::equations::with_quick_rejection;
use super::method::Method;
use super::nest::{Nest, innermost};
use super::plan::Plan;
use super::run::Walk;
use super::stages::parts;
use super::stretch::{Items, Standing, Stretch};
use super::trees::Case;
use crate::compile::Scope;
use crate::syntax::ast::{BinderKind, CompareOp, Expr, ExprKind};
use crate::syntax::unparse;
use crate::value::{Exhibit, Fault, Outcome, Range, Value, text};
use crate::vm::{Domain, Vm};

/// About how many choices of the outer unknowns are looked at, to tell the number of cases.
const SAMPLES: usize = 20_000;

/// The plan for a binder, as an exhibit.
pub fn explain(vm: &mut Vm, expr: &Expr, scope: &Scope) -> Outcome {
    let binder = match &expr.bare().kind {
        ExprKind::Binder(binder) if binder.kind != BinderKind::Plot => binder,
        _ => {
            let fault = Fault::new("`explain` takes a `search`, `count`, `first`, `table`, `Σ` or `Π`, written out");
            return Err(fault.with_help("write explain(search(x ∈ 1..100, y ∈ 1..100, η(x) = 2y))").at(expr.span));
        }
    };
    let first = first_domain(vm, &binder.clauses[0].domain, scope)?;
    let lines = match Nest::new(vm, expr, scope.clone(), &first)? {
        Ok(nest) => describe(nest, vm)?,
        Err(reason) => vec![format!("The loops run as they are written, on one thread, because {reason}.")],
    };
    // Made-up names stand for the user's own.
    Ok(Exhibit::Lines(lines.iter().map(|line| line.replace('%', "")).collect()).into())
}

fn first_domain(vm: &mut Vm, domain: &Expr, scope: &Scope) -> Outcome<Domain> {
    if let Some(range) = named_range(domain, scope, &[]) {
        return Ok(Domain::Range(range.clone()));
    }
    match Source::new(domain, scope, &[]).items(&mut Case::new(vm, 0))? {
        Some(Items::Steps(steps)) => {
            Ok(Domain::Range(Range { last: steps.end(), first: steps.first, step: steps.step }))
        }
        Some(Items::Entries(array, _)) => Ok(Domain::Array(array)),
        _ => {
            match vm.evaluate(domain, scope)? {
                Value::Array(array) => Ok(Domain::Array(array)),
                other => Err(Fault::new(format!("a loop runs through a range or an array, not {}", other.kind()))
                    .at(domain.span)),
            }
        }
    }
}

fn describe(nest: Nest, vm: &mut Vm) -> Outcome<Vec<String>> {
    let as_written = Plan::unchosen(nest.clone(), vm);
    let before = Census::take(&as_written, vm)?;
    let cases = before.tried + before.counted;
    let mut lines = vec![format!("As written, the loops have {}.", before.phrase(cases))];
    let (mut plan, mut repeats) = (Plan::new(nest, vm)?, 1.0);
    if let Some((level, mut windows, count)) = parts(&plan, vm)
        && let Some(window) = windows.next()
    {
        let name = &plan.nest.names[level];
        lines.push(format!("To bound the memory, {name} is taken in {count} parts. For the first:"));
        (plan, repeats) = (Plan::new(plan.nest.restricted(level, &window), vm)?, count);
    }
    if plan.levels[0].size == 0.0 && cases > 0.0 {
        lines.push("The sizes of its terms show that the condition never holds, so no case is left.".to_owned());
        return Ok(lines);
    }
    for level in 0..plan.levels.len() {
        lines.push(format!("{}: {}.", plan.nest.names[level], steps(&plan, &as_written.nest, level, vm).join("; ")));
    }
    let mut after = Census::take(&plan, vm)?;
    after.is_exact &= repeats == 1.0;
    let mut last = format!("That leaves {} to try", after.phrase(after.tried * repeats));
    if after.counted > 0.0 {
        last += &format!(", and {} counted without being tried", after.phrase(after.counted * repeats));
    }
    lines.push(match vm.budget.threads() {
        1 => format!("{last}, on one thread."),
        threads => format!("{last}, on {threads} threads."),
    });
    match plan.nest.binder.kind {
        BinderKind::First => lines.push("It stops at the first solution.".to_owned()),
        BinderKind::Sum | BinderKind::Product => {
            lines.push("Floats would be taken in order, on one thread.".to_owned())
        }
        _ => {}
    }
    Ok(lines)
}

/// What is done for the unknown at `level`.
fn steps(plan: &Plan, written: &Nest, level: usize, vm: &mut Vm) -> Vec<String> {
    let (nest, planned) = (&plan.nest, &plan.levels[level]);
    let shown = |test: &usize| unparse(&nest.tests[*test].expr);
    let all = |tests: &[usize]| tests.iter().map(shown).collect::<Vec<_>>().join(" and ");
    let size = |axis: &Axis| axis.items().map(|items| items.size());
    let mut steps = Vec::new();
    let is_cut = !planned.is_solved && size(&nest.axes[level]) < size(&written.axes[level]);
    if let Some(items) = nest.axes[level].items().filter(|_| is_cut) {
        steps.push(match (items.len(), items.window().high) {
            (1.., Some(high)) if nest.axes[level].ascends() => {
                format!(
                    "by the sizes of the terms, only {}..{} can hold",
                    text::brief(&items.get(0)),
                    text::brief(&high)
                )
            }
            _ => "the sizes of the terms rule out some values".to_owned(),
        });
    }
    steps.extend(planned.methods.iter().map(|method| match method {
        Method::Roots(test, roots) if roots.op == CompareOp::Equal => format!("solve {} for it", shown(test)),
        Method::Roots(test, _) => format!("bound it by {}", shown(test)),
        Method::Congruence(test, _) => format!("step through the solutions of {}", shown(test)),
        Method::Union(test, _) => format!("solve or join on each branch of {}", shown(test)),
        Method::Narrowing(test, _) => format!("bound it by the sizes in {}, and test that", shown(test)),
        Method::Index(index) => {
            let (shape, entries) = (&index.shape, index.len());
            let passing =
                if shape.filters.is_empty() { String::new() } else { format!(" with {}", all(&shape.filters)) };
            let what = match innermost(shape.unknowns) {
                later if later > level => format!("entries for it and {}", nest.names[later]),
                _ => "values".to_owned(),
            };
            match &shape.equation {
                Some(test) => format!("join on {}, looking it up in a table of {entries} {what}{passing}", shown(test)),
                None => format!("list once the {entries} values{passing}"),
            }
        }
    }));
    steps.extend(planned.solver.iter().map(|solver| match solver.is_conic {
        true => format!("take it from the integer points of the conic {}", all(&solver.tests)),
        false if solver.tests.is_empty() => "take it from the ends of the ranges".to_owned(),
        false => format!("take it from the integer solutions of {}", all(&solver.tests)),
    }));
    if planned.is_plain() {
        steps.push("try each value".to_owned());
    }
    for test in &planned.rest {
        if planned
            .methods
            .iter()
            .any(|method| matches!(method, Method::Union(it, _) | Method::Narrowing(it, _) if it == test))
        {
            continue;
        }
        steps.extend(plan.tables[*test].0.iter().map(|table| format!("tabulate {}", table.text)));
        let by_residue = with_quick_rejection(&nest.tests[*test].expr, nest, &mut nest.scope.clone(), vm).is_some();
        steps.push(format!("test {}{}", shown(test), if by_residue { ", by its residue first" } else { "" }));
    }
    steps
}

/// The numbers of cases, found by following evenly spread choices of the outer unknowns.
struct Census {
    tried: f64,
    counted: f64,
    is_exact: bool,
    random: fastrand::Rng,
}

impl Census {
    fn take(plan: &Plan, vm: &mut Vm) -> Outcome<Census> {
        let mut census = Census { tried: 0.0, counted: 0.0, is_exact: true, random: fastrand::Rng::with_seed(0) };
        census.add(&Walk::new(plan), 0, 1.0, SAMPLES, &mut Case::new(vm, plan.nest.depth()))?;
        Ok(census)
    }

    fn add(&mut self, walk: &Walk, level: usize, weight: f64, samples: usize, case: &mut Case) -> Outcome<()> {
        let plan = walk.plan;
        let is_box = |level: usize| {
            plan.levels[level].is_plain()
                && plan.nest.axes[level].items().is_some()
                && plan.levels[level - 1].tests.is_empty()
        };
        let is_box_below = (level + 1..plan.levels.len()).all(is_box);
        let mut stretches = Vec::new();
        for stretch in walk.candidates(level, case)?.unwrap_or_default() {
            let solver = plan.levels[level].solver.as_ref();
            match stretch.standing {
                Standing::Unsolved
                    if let Some(count) = solver.map_or(Ok(None), |it| it.count(&stretch.items, case))? =>
                {
                    self.counted += weight * crate::value::ops::to_float(&count).unwrap_or(f64::INFINITY);
                }
                Standing::Unsolved => stretches.extend(walk.solve(level, stretch.items, case)?),
                _ if walk.counts_at_once(level, &stretch) => self.counted += weight * stretch.items.size(),
                _ => stretches.push(stretch),
            }
        }
        let size: f64 = stretches.iter().map(|stretch| stretch.items.size()).sum();
        if is_box_below || size.is_infinite() || size == 0.0 {
            let inner = (level + 1..plan.levels.len()).map(|inner| plan.levels[inner].size);
            self.tried += if size == 0.0 { 0.0 } else { weight * size * inner.product::<f64>() };
            return Ok(());
        }
        // A solver takes about as long as a hundred look-ups.
        let samples = if plan.levels[level + 1].solver.is_some() { samples.div_ceil(100) } else { samples };
        for Stretch { items, standing } in stretches {
            let taken = (samples as f64 * items.size() / size).ceil().min(items.size());
            let gap = items.size() / taken;
            self.is_exact &= gap == 1.0;
            for turn in 0..taken as usize {
                case.vm.budget.check()?;
                let index = ((turn as f64 + self.random.f64()) * gap) as i64;
                case.values[level] = items.get(index.min(items.len() - 1));
                if walk.passes(level, standing == Standing::Proven, case)? != Some(false) {
                    self.add(walk, level + 1, weight * gap, (samples as f64 / size).ceil() as usize, case)?;
                }
            }
        }
        Ok(())
    }

    fn phrase(&self, cases: f64) -> String {
        let scientific = format!("{cases:.1e}");
        let rounded: f64 = scientific.parse().unwrap_or(cases);
        let power = scientific.replace(".0e", "e").replace('e', "·10^");
        let power = power.strip_prefix("1·").unwrap_or(&power);
        match () {
            () if cases.is_infinite() => "endlessly many cases".to_owned(),
            () if self.is_exact && cases == 1.0 => "1 case".to_owned(),
            () if self.is_exact && cases >= 1e6 && cases == rounded => format!("{power} cases"),
            () if self.is_exact && cases < 1e15 => format!("{cases:.0} cases"),
            () if cases == 0.0 => "very few cases".to_owned(),
            () if cases < 1e6 => format!("about {rounded:.0} cases"),
            () => format!("about {power} cases"),
        }
    }
}
