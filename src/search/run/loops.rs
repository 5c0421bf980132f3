//! Writing the inner loops of a plan as a program, with each part of a test computed in the outermost loop that can.

use std::sync::Arc;

use crate::builtins;
use crate::compile::{Callee, Scope};
use crate::search::axis::Axis;
use crate::search::equations::with_quick_rejection;
use crate::search::inline::is_exact_as_written;
use crate::search::nest::{builtin_call, innermost};
use crate::search::plan::Plan;
use crate::search::steps::Window;
use crate::search::trees::*;
use crate::syntax::ast::*;
use crate::value::{Array, Value};
use crate::vm::Vm;

const FOUND: &str = "%found";

/// The loops from `level` on, as code that takes the values for the first: a list, or the parts of a stepped range.
/// It gives the binder's value on those cases.
pub fn loops(plan: &Plan, level: usize, is_listed: bool, is_proven: bool, vm: &mut Vm) -> Fragment {
    let nest = &plan.nest;
    let extras: &[&str] = if is_listed { &["%list"] } else { &["%first", "%second", "%last"] };
    let domain = if is_listed { name("%list") } else { stepped(name("%first"), name("%second"), name("%last")) };
    if !nest.has_condition() {
        let mut binder = Binder { clauses: nest.binder.clauses[level..].to_vec(), plain: true, ..nest.binder.clone() };
        binder.clauses[0].domain.kind = domain.kind;
        let code = statement(StmtKind::Return(Expr::new(ExprKind::Binder(Arc::new(binder)), nest.span)));
        return Fragment::program(&nest.scope, &nest.names[..level], extras, vec![code]);
    }
    let preludes = vec![Vec::new(); nest.depth()];
    let mut writer = Writer { plan, vm, scope: nest.scope.clone(), outermost: level, preludes, names: 0 };
    let start = match nest.binder.kind {
        BinderKind::Count => integer(0),
        _ => writer.constant(Array::empty(nest.depth()).into()),
    };
    let tests = if is_proven { &plan.levels[level].rest } else { &plan.levels[level].tests };
    let mut code = vec![assign(FOUND, start)];
    code.extend(writer.write_loop(level, domain, tests));
    code.push(statement(StmtKind::Return(name(FOUND))));
    Fragment::program(&writer.scope, &nest.names[..level], extras, code)
}

struct Writer<'a> {
    plan: &'a Plan,
    vm: &'a mut Vm,
    scope: Scope,
    outermost: usize,
    /// For each loop, what is computed just before it starts.
    preludes: Vec<Vec<Stmt>>,
    names: usize,
}

impl Writer<'_> {
    fn new_name(&mut self) -> String {
        self.names += 1;
        format!("%part{}", self.names)
    }

    fn constant(&mut self, value: Value) -> Expr {
        let made = self.new_name();
        self.scope.set(made.as_str().into(), value);
        name(&made)
    }

    fn write_loop(&mut self, level: usize, domain: Expr, tests: &[usize]) -> Vec<Stmt> {
        let (plan, mut body) = (self.plan, Vec::new());
        let unknown = &plan.nest.names[level];
        let skip_unless = |test: Expr, exit: StmtKind| when(unary(UnaryOp::Not, test), vec![statement(exit)]);
        if level > self.outermost
            && let (axis @ Axis::Dependent(_), Some(hull)) = (&plan.nest.axes[level], plan.nest.hulls[level])
            && hull.is_whole
        {
            // Tables end where the solutions do, and so does what is known to be safe.
            let Window { low, high } = hull.window();
            let past = if axis.ascends() { StmtKind::Break } else { StmtKind::Continue };
            let mut keep =
                |op, end: Value, exit| body.push(skip_unless(compare(name(unknown), op, literal(&end)), exit));
            high.into_iter().for_each(|high| keep(CompareOp::LessOrEqual, high, past.clone()));
            low.filter(|_| !axis.ascends())
                .into_iter()
                .for_each(|low| keep(CompareOp::GreaterOrEqual, low, past.clone()));
        }
        for &number in tests {
            let test = &plan.nest.tests[number];
            let guarded = with_quick_rejection(&test.expr, &plan.nest, &mut self.scope, self.vm);
            let mut expr = guarded.unwrap_or_else(|| test.expr.clone());
            plan.tables[number].apply(&mut expr, level, unknown, &mut self.scope);
            plan.sieves.apply(&mut expr, &plan.nest, &mut self.scope, self.vm);
            self.hoist(&mut expr, level, true, &mut body);
            let exit = if test.unknowns >> level == 0 { StmtKind::Break } else { StmtKind::Continue };
            body.push(skip_unless(expr, exit));
        }
        match plan.levels.get(level + 1) {
            Some(inner) => {
                let domain = self.domain(level + 1, &mut body);
                body.extend(self.write_loop(level + 1, domain, &inner.tests));
            }
            None => body.push(self.record()),
        }
        let mut code = std::mem::take(&mut self.preludes[level]);
        code.push(statement(StmtKind::For { variable: ident(unknown), domain, body }));
        code
    }

    fn record(&mut self) -> Stmt {
        let solution = row(self.plan.nest.names.iter().map(|unknown| name(unknown)).collect());
        match self.plan.nest.binder.kind {
            BinderKind::Count => assign(FOUND, Expr::binary(BinaryOp::Add, name(FOUND), integer(1))),
            BinderKind::First => statement(StmtKind::Return(solution)),
            _ => {
                self.scope.functions.extend(builtins::find("stack").map(|it| ("%stack".into(), Callee::Builtin(it))));
                assign(FOUND, call("%stack", vec![name(FOUND), solution]))
            }
        }
    }

    /// The domain of an inner loop, in a form that `for` reads as a binder does.
    fn domain(&mut self, level: usize, code: &mut Vec<Stmt>) -> Expr {
        let (nest, plus) = (&self.plan.nest, |a, b| Expr::binary(BinaryOp::Add, a, b));
        let written = &nest.binder.clauses[level].domain;
        match (&nest.axes[level], &written.bare().kind) {
            (Axis::Steps(steps), _) => {
                let last = self.constant(steps.end());
                stepped(literal(&steps.first), plus(literal(&steps.first), literal(&steps.step)), last)
            }
            (Axis::Integers(list, _), _) => self.constant(Array::int_column(list.to_vec()).into()),
            (Axis::Entries(array), _) => self.constant(Value::Array(array.clone())),
            (_, ExprKind::Range { first, second: None, last }) => {
                let start = self.new_name();
                code.push(assign(&start, (**first).clone()));
                if let Some(low) = nest.hulls[level].filter(|hull| hull.is_whole).and_then(|hull| hull.window().low) {
                    let is_below = compare(name(&start), CompareOp::Less, literal(&low));
                    code.push(when(is_below, vec![assign(&start, literal(&low))]));
                }
                let second = plus(name(&start), integer(1));
                if !nest.is_range_of_integers(level, self.vm) {
                    // Where rounding spoils the step, failing leaves these cases to the careful way.
                    let step = Expr::binary(BinaryOp::Subtract, second.clone(), name(&start));
                    let fail = assign(&start, Expr::binary(BinaryOp::Divide, integer(1), integer(0)));
                    code.push(when(compare(step, CompareOp::NotEqual, integer(1)), vec![fail]));
                }
                stepped(name(&start), second, (**last).clone())
            }
            _ => written.clone(),
        }
    }

    /// Replaces the parts of `expr` that do not change in the loop at `level` by variables.
    fn hoist(&mut self, expr: &mut Expr, level: usize, is_certain: bool, code: &mut Vec<Stmt>) {
        let nest = &self.plan.nest;
        let unknowns = nest.unknowns_in(expr);
        let is_work = |part: &Expr| matches!(part.kind, ExprKind::Call { .. } | ExprKind::Binder(_));
        let is_value = match &expr.kind {
            ExprKind::Binary(BinaryOp::Divide, ..) | ExprKind::Unary(UnaryOp::Sqrt, _) => false,
            ExprKind::Call { .. } if matches!(builtin_call(&nest.scope, expr), Some(("sqrt", _))) => false,
            ExprKind::Unary(..) | ExprKind::Binary(..) | ExprKind::Compare(..) | ExprKind::Call { .. } => true,
            kind => matches!(kind, ExprKind::Index { .. } | ExprKind::Binder(_)),
        };
        let is_movable = is_value
            && unknowns >> level == 0
            && !is_exact_as_written(expr, &nest.scope)
            && (unknowns != 0 || contains(expr, is_work));
        let is_risky = is_movable && nest.is_risky(expr, self.vm);
        if !is_movable || is_risky && !is_certain {
            return each_operand(expr, &mut |operand, always| self.hoist(operand, level, is_certain && always, code));
        }
        let home = if unknowns == 0 { 0 } else { innermost(unknowns) + 1 }.max(self.outermost);
        let made = self.new_name();
        let compute = assign(&made, std::mem::replace(expr, name(&made)));
        if is_risky {
            // It waits until the loops first need it.
            let is_missing = self.new_name();
            self.preludes[home].extend([assign(&made, integer(0)), assign(&is_missing, integer(1))]);
            code.push(when(name(&is_missing), vec![compute, assign(&is_missing, integer(0))]));
        } else {
            self.preludes[home].push(compute);
        }
    }
}
