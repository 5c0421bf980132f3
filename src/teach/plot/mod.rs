//! `plot`: from a binder or from arrays to a picture.

mod options;
mod scale;
mod thinning;

use std::sync::Arc;

use super::{Lesson, counted};
use crate::builtins::files::DataFile;
use crate::compile::mentioned_names;
use crate::render::exhibit;
use crate::syntax::ast::*;
use crate::value::exhibit::{Plot, Series};
use crate::value::{Array, Exhibit, Fault, Outcome, Value};
use crate::worksheet::tabulated;
use options::Options;
use scale::Scale;

const MOST_SERIES: usize = 12;

/// The values of one coordinate: a column of an array.
struct Data {
    name: String,
    array: Arc<Array>,
    col: usize,
    span: Span,
}

impl Data {
    fn values(&self) -> impl Iterator<Item = Value> {
        (0..self.array.rows()).map(|row| self.array.at(row, self.col))
    }
}

pub fn of_binder(lesson: &mut Lesson, binder: &Binder, span: Span) -> Outcome {
    let mut options = Options::default();
    let varies =
        |arg: &&Expr| binder.clauses.len() == 1 && mentioned_names(arg).contains(&binder.clauses[0].variable.name);
    let (more_series, written_options): (Vec<&Expr>, Vec<&Expr>) = binder.options.iter().partition(varies);
    for option in written_options {
        options.add(&lesson.value(option)?).map_err(|fault| fault.at(option.span))?;
    }
    let data = match &binder.clauses[..] {
        [clause] if more_series.is_empty() => graph(lesson, clause, &binder.body)?,
        [clause] => {
            let row = [&binder.body].into_iter().chain(more_series).cloned().collect();
            graph(lesson, clause, &Expr::new(ExprKind::Matrix(vec![row]), span))?
        }
        [x, y] if is_condition(&binder.body) => {
            let search = gathered(BinderKind::Search, &binder.clauses, &binder.body);
            let solutions = as_array(lesson.vm.evaluate(&search, lesson.scope)?);
            options.title.get_or_insert_with(|| lesson.quote(binder.body.span));
            let data = |(col, Clause { variable, .. }): (usize, &Clause)| Data {
                name: variable.name.to_string(),
                array: solutions.clone(),
                col,
                span: variable.span,
            };
            [x, y].into_iter().enumerate().map(data).collect()
        }
        _ => {
            let fault = Fault::new("`plot` takes one range and an expression, or two ranges and a condition");
            return Err(fault
                .with_help("write `plot(n ∈ 1..100, η(n))` or `plot(x ∈ 1..50, y ∈ 1..50, gcd(x, y) = 1)`")
                .at(span));
        }
    };
    draw(lesson, &data, options)
}

fn is_condition(expr: &Expr) -> bool {
    use {BinaryOp::*, ExprKind::*};
    match &expr.bare().kind {
        Call { callee, .. } => callee.name.to_lowercase().starts_with("is"),
        kind => matches!(kind, Compare(..) | Binary(And | Or, ..) | Unary(UnaryOp::Not, _)),
    }
}

fn gathered(kind: BinderKind, clauses: &[Clause], body: &Expr) -> Expr {
    let binder = Binder { kind, clauses: clauses.to_vec(), body: body.clone(), options: Vec::new(), plain: false };
    Expr::new(ExprKind::Binder(Arc::new(binder)), body.span)
}

/// The values of a variable, then those of each expression in `body`.
fn graph(lesson: &mut Lesson, Clause { variable, domain }: &Clause, body: &Expr) -> Outcome<Vec<Data>> {
    if matches!(&domain.bare().kind, ExprKind::Range { last, .. } if matches!(last.kind, ExprKind::Infinity)) {
        return Err(Fault::new("a plot needs a range that ends").with_help("write a number for ∞").at(domain.span));
    }
    let clause = |domain: Expr| [Clause { variable: variable.clone(), domain }];
    let places = gathered(BinderKind::Table, &clause(domain.clone()), &Expr::name(&variable.name, domain.span));
    let places = as_array(lesson.vm.evaluate(&places, lesson.scope)?);
    if places.is_empty() {
        return Err(Fault::new("there is nothing to plot: this is empty").at(domain.span));
    }
    // The domain is evaluated once, as it may be costly or random.
    let (holder, mut scope) = (Name::from("%places"), lesson.scope.clone());
    scope.set(holder.clone(), Value::Array(places.clone()));
    let values =
        lesson.vm.evaluate(&gathered(BinderKind::Table, &clause(Expr::name(&holder, domain.span)), body), &scope)?;
    let values = as_array(values);
    if values.rows() != places.rows() {
        let fault = Fault::new("`plot` needs one number, or one row of numbers, at each place");
        return Err(fault.with_help("several series go in a row, with commas: `[f(n), g(n)]`").at(body.span));
    }
    let name = variable.name.trim_start_matches('%').to_owned();
    let x = Data { name, array: places, col: 0, span: domain.span };
    Ok([x].into_iter().chain(columns(lesson, body, &values)).collect())
}

pub fn of_arrays(lesson: &mut Lesson, args: &[Expr]) -> Outcome {
    let (mut options, mut data, mut steps) = (Options::default(), Vec::new(), None);
    for arg in args {
        // An expression in a range variable is drawn against it, unless another is given to draw against.
        if let Some(Expr { kind: ExprKind::Binder(binder), .. }) = tabulated(arg, lesson.scope)
            && let [clause] = &binder.clauses[..]
        {
            let mut found = graph(lesson, clause, &binder.body)?;
            let places = found.remove(0);
            steps = data.is_empty().then_some(places);
            data.extend(found);
            continue;
        }
        match lesson.value(arg)? {
            Value::Array(array) => {
                steps = None;
                data.extend(arrays(lesson, arg, array)?);
            }
            option if !data.is_empty() => options.add(&option).map_err(|fault| fault.at(arg.span))?,
            other => return Err(not_data(&other).at(arg.span)),
        }
    }
    if let Some(places) = steps {
        data.insert(0, places);
    } else if let [y] = &data[..] {
        let indices = Array::int_column((lesson.scope.origin..).take(y.array.rows()).collect());
        data.insert(0, Data { name: "index".to_owned(), array: Arc::new(indices), col: 0, span: y.span });
    }
    draw(lesson, &data, options)
}

fn not_data(value: &Value) -> Fault {
    let help = match value {
        Value::Function(function) => format!("give it a range: `plot(n ∈ 1..100, {}(n))`", function.name),
        _ => "write `plot(n ∈ 1..100, η(n))`, `plot(y)` or `plot(x, y)`".to_owned(),
    };
    Fault::new(format!("`plot` needs a range or an array to draw, not {}", value.kind())).with_help(help)
}

fn as_array(value: Value) -> Arc<Array> {
    match value {
        Value::Array(array) => array,
        value => Arc::new(Array::column([value])),
    }
}

/// The coordinates in an argument: a vector, the columns of a matrix, or a row of vectors.
fn arrays(lesson: &Lesson, expr: &Expr, array: Arc<Array>) -> Outcome<Vec<Data>> {
    let upright = |array: Arc<Array>| if array.rows() == 1 { Arc::new(array.transposed()) } else { array };
    if array.is_empty() {
        return Err(Fault::new("there is nothing to plot: this is empty").at(expr.span));
    }
    if array.rows() == 1
        && array.iter().all(|entry| entry.as_array().is_some_and(|inner| inner.is_vector() && inner.len() > 1))
    {
        let inner = |data: Data| Data { array: upright(as_array(array.entry(data.col))), col: 0, ..data };
        return Ok(columns(lesson, expr, &array).into_iter().map(inner).collect());
    }
    Ok(columns(lesson, expr, &upright(array)))
}

/// The columns of the value of `expr`, named by their own text where it shows them.
fn columns(lesson: &Lesson, expr: &Expr, array: &Arc<Array>) -> Vec<Data> {
    let written = match &expr.bare().kind {
        ExprKind::Binder(binder) if binder.kind == BinderKind::Table => return columns(lesson, &binder.body, array),
        ExprKind::Binder(binder) if binder.kind == BinderKind::Search => {
            binder.clauses.iter().map(|clause| clause.variable.span).collect()
        }
        ExprKind::Matrix(rows) if rows.len() == 1 && array.cols() > 1 => {
            rows[0].iter().map(|entry| entry.span).collect()
        }
        ExprKind::Call { callee, args } if &*callee.name == "augment" => args.iter().map(|arg| arg.span).collect(),
        _ => vec![expr.span],
    };
    let data = |col: usize| {
        let (name, span) = match written.len() == array.cols() {
            true => (lesson.quote(written[col]), written[col]),
            false => (format!("{}⟨{}⟩", lesson.quote(expr.span), lesson.scope.origin + col as i64), expr.span),
        };
        Data { name, array: array.clone(), col, span }
    };
    // One more than can be drawn is enough to refuse them.
    (0..array.cols().min(MOST_SERIES + 2)).map(data).collect()
}

/// Draws the other coordinates against the first.
fn draw(lesson: &mut Lesson, data: &[Data], options: Options) -> Outcome {
    let (budget, (x, ys)) = (&lesson.vm.budget, data.split_at(1));
    if ys.len() > MOST_SERIES {
        let fault = Fault::new(format!("a plot has room for {MOST_SERIES} series, and this has more"));
        return Err(fault.with_help("each column is a series; `Mᵀ` turns rows into columns").at(ys[MOST_SERIES].span));
    }
    let count = x[0].array.rows();
    if let Some(y) = ys.iter().find(|y| y.array.rows() != count) {
        let (values, name) = (counted(count as u64, "value", "values"), &x[0].name);
        return Err(Fault::new(format!("`{name}` has {values}, but `{}` has {}", y.name, y.array.rows())).at(y.span));
    }
    let names = options.names(ys.iter().map(|y| y.name.clone()).collect())?;
    let (across, up) = (Scale::of(x, 0, options.is_log[0], budget)?, Scale::of(ys, 1, options.is_log[1], budget)?);
    let is_curve = || x[0].values().any(|x| x.as_integer().is_none()) && across.places[0].is_sorted();
    let (dots, lines) =
        if options.points || options.lines { (options.points, options.lines) } else { (!is_curve(), is_curve()) };

    let (mut series, mut missing) = (Vec::new(), 0);
    for (name, heights) in names.iter().zip(&up.places) {
        let spots: Vec<_> = across.places[0].iter().zip(heights).map(|(x, y)| Some([(*x)?, (*y)?])).collect();
        missing += spots.iter().filter(|spot| spot.is_none()).count() as u64;
        let (dots, lines) = thinning::thin(&spots, dots, lines, budget)?;
        series.push(Series { name: name.clone(), dots, lines });
    }
    let mut notes = Vec::new();
    if missing > 0 {
        let why = if options.is_log.contains(&true) {
            "a log scale has only finite numbers above 0"
        } else {
            "∞ has no place"
        };
        notes.push(format!("{} left out: {why}", counted(missing, "point is", "points are")));
    }
    let [x_label, y_label] = options.labels;
    let y_label = y_label.unwrap_or_else(|| {
        Some(names.join(", "))
            .filter(|all| all.chars().count() <= 40 || names.len() == 1)
            .unwrap_or_else(|| "value".to_owned())
    });
    let (x, y) = (across.axis(&x_label.unwrap_or_else(|| x[0].name.clone())), up.axis(&y_label));
    let plot = Plot { title: options.title, x, y, series, notes };
    options.files.iter().try_for_each(|name| save(lesson, &plot, name))?;
    Ok(Exhibit::Plot(plot).into())
}

fn save(lesson: &Lesson, plot: &Plot, name: &str) -> Outcome<()> {
    let file = DataFile { name, path: lesson.vm.host.path(name)? };
    let bytes = match name.to_lowercase().ends_with(".png") {
        true => exhibit::png(plot).map_err(|error| Fault::new(format!("cannot draw \"{name}\": {error}")))?,
        false => exhibit::svg(plot).into_bytes(),
    };
    file.replace(|sink| sink(&bytes))?;
    lesson.vm.host.note(&format!("the plot is saved as \"{name}\""));
    Ok(())
}
