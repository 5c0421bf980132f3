//! A zero of a function, in floats: by the secant method from a guess, and by Ridders' method between bounds.
//!
//! Neither method can tell a zero from a pole, a jump or a flat stretch, so each result is checked against the
//! values beside it.

use std::sync::Arc;

use num_complex::Complex64;

use crate::builtins::Machine;
use crate::value::{Fault, Outcome, Value, ops};

const SECANT_STEPS: usize = 300;

/// Takes `(function, guess)` or `(function, a, b)`.
pub fn root(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let mut function = Function { machine, callee: &args[0] };
    let start = function.complex(&args[1])?;
    if let Some(end) = args.get(2) {
        return function.between(ops::to_float(&args[1])?, ops::to_float(end)?).map(Value::Float);
    }
    let found = match function.secant(start)? {
        None if start.im == 0.0 => function.outwards(start.re)?.map(Complex64::from),
        found => found,
    };
    found.map(value).ok_or_else(|| {
        Fault::new(format!("`root` found no zero from the guess {}", crate::value::text::brief(&args[1])))
            .with_help("try another guess, a complex one for a complex zero, or bounds: root(f(x), x, a, b)")
    })
}

fn value(z: Complex64) -> Value {
    if z.im.abs() <= f64::EPSILON * z.re.abs() { Value::Float(z.re) } else { Value::Complex(Arc::new(z)) }
}

/// `None` in place of an error that only shows a point to be outside the domain.
fn tolerated<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(fault) if fault.is_catchable() => Ok(None),
        outcome => outcome.map(Some),
    }
}

struct Function<'a> {
    machine: &'a mut dyn Machine,
    callee: &'a Value,
}

impl Function<'_> {
    fn complex(&self, number: &Value) -> Outcome<Complex64> {
        let number = number.sole_entry().unwrap_or_else(|| number.clone());
        if !number.is_number() {
            return Err(Fault::new(format!("`root` works with numbers, not with {}", number.kind())));
        }
        match ops::multiply(&number, &Value::Float(1.0), self.machine.budget())? {
            Value::Complex(z) => Ok(*z),
            real => ops::to_float(&real).map(Complex64::from),
        }
    }

    fn at(&mut self, z: Complex64) -> Outcome<Complex64> {
        self.machine.budget().check()?;
        if !z.is_finite() {
            return Err(Fault::new("`root` needs a finite guess or finite bounds"));
        }
        let result = self.machine.call(self.callee, &[value(z)])?;
        self.complex(&result)
    }

    fn real_at(&mut self, x: f64) -> Outcome<f64> {
        match self.at(x.into())? {
            y if y.im == 0.0 => Ok(y.re),
            _ => Err(Fault::new(format!("`root` needs real values between its bounds, but the one at {x} is complex"))),
        }
    }

    fn secant(&mut self, guess: Complex64) -> Outcome<Option<Complex64>> {
        let (mut x, mut y) = (guess, self.at(guess)?);
        let stays_real = x.im == 0.0 && y.im == 0.0;
        let scale = if guess == Complex64::ZERO { 1.0 } else { guess.norm() };
        let mut step = Complex64::from(1e-4 * scale);
        for _ in 0..SECANT_STEPS {
            if y == Complex64::ZERO || !step.is_finite() || step.norm() <= f64::EPSILON * x.norm() {
                break;
            }
            match tolerated(self.at(x + step))?.filter(|next| next.im == 0.0 || !stays_real) {
                Some(next) => (x, y, step) = (x + step, next, step * next.fdiv(y - next)),
                None => step /= 2.0,
            }
        }
        if y == Complex64::ZERO && x == guess {
            return Ok(Some(x));
        }
        // A multiple zero at 0 is approached but never reached.
        if x.norm() < 1e-20 * scale && tolerated(self.at(Complex64::ZERO))? == Some(Complex64::ZERO) {
            return Ok(Some(Complex64::ZERO));
        }
        let reach = 1e-3 * x.norm().max(1e-3 * scale);
        let beside = [tolerated(self.at(x - reach))?, tolerated(self.at(x + reach))?];
        let least = beside.into_iter().flatten().map(Complex64::norm).reduce(f64::min);
        Ok(least.is_some_and(|least| y.norm() < 1e-6 * least).then_some(x))
    }

    /// Looks for a change of sign ever farther from the guess, on both sides.
    fn outwards(&mut self, guess: f64) -> Outcome<Option<f64>> {
        let start = tolerated(self.real_at(guess))?.map(|y| (guess, y));
        let mut nearer = [start, start];
        for doubling in -8..60 {
            for (side, nearer) in [1.0, -1.0].into_iter().zip(&mut nearer) {
                let x = guess + side * guess.abs().max(1.0) * 2f64.powi(doubling);
                // Far out, a value of 0 is more likely an underflow than a zero.
                let Some(y) = tolerated(self.real_at(x))?.filter(|&y| y != 0.0) else { continue };
                if let Some((before, _)) = nearer.replace((x, y)).filter(|&(_, before)| (before < 0.0) != (y < 0.0))
                    && let Some(zero) = tolerated(self.between(before, x))?
                {
                    return Ok(Some(zero));
                }
            }
        }
        Ok(None)
    }

    fn between(&mut self, a: f64, b: f64) -> Outcome<f64> {
        let (mut low, mut high) = (self.point(a.min(b))?, self.point(a.max(b))?);
        if low.y != 0.0 && high.y != 0.0 && (low.y < 0.0) == (high.y < 0.0) {
            return Err(Fault::new(format!("the expression has the same sign at {a} and at {b}"))
                .with_help("choose bounds at which its signs differ"));
        }
        let (first, last) = (low.x, high.x);
        // Each pass at least halves the interval, so this ends within the 2,100 halvings that floats allow.
        while low.y != 0.0 && high.y != 0.0 && low.x.next_up() < high.x {
            let middle = self.point(low.x.midpoint(high.x))?;
            let pull = middle.y / middle.y.hypot(low.y.abs().sqrt() * high.y.abs().sqrt());
            let estimate = middle.x + (middle.x - low.x) * low.y.signum() * pull;
            middle.narrow(&mut low, &mut high);
            if middle.y != 0.0 && low.x < estimate && estimate < high.x {
                self.point(estimate)?.narrow(&mut low, &mut high);
            }
        }
        let best = if low.y.abs() <= high.y.abs() { low } else { high };
        let reach = (1e-3 * best.x.abs()).max(1e-6 * last - 1e-6 * first);
        let beside = [self.real_at((best.x - reach).max(first))?, self.real_at((best.x + reach).min(last))?];
        if best.y.abs() > 0.1 * beside[0].abs().max(beside[1].abs()) {
            return Err(Fault::new(format!(
                "the expression changes sign near {:?} without becoming zero",
                best.x as f32
            ))
            .with_help("it has a pole or a jump there; choose bounds that leave it out"));
        }
        Ok(best.x)
    }

    fn point(&mut self, x: f64) -> Outcome<Point> {
        self.real_at(x).map(|y| Point { x, y })
    }
}

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

impl Point {
    /// Replaces the end that has this point's sign.
    fn narrow(self, low: &mut Point, high: &mut Point) {
        *(if (self.y < 0.0) == (low.y < 0.0) { low } else { high }) = self;
    }
}
