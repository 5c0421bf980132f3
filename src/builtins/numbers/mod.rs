//! Functions of numbers.

mod integers;
mod parts;
mod transcendental;

use super::Body::{Arrays, Each, Effect, Numbers};
use super::{Body, Builtin};
use crate::value::Value;
use crate::value::ops::{self, Rounding, Written};
use transcendental::{circular, of_reciprocal, real_or_complex, reciprocal};

const ANY: usize = usize::MAX;

const fn record(
    names: &'static [&'static str],
    signature: &'static str,
    (least, most): (usize, usize),
    summary: &'static str,
    examples: &'static [&'static str],
    body: Body,
) -> Builtin {
    Builtin { names, signature, summary, examples, arity: least..=most, body }
}

/// A function of one number that gives a float.
macro_rules! elementary {
    ($name:literal, $summary:literal, $example:literal, $function:expr) => {
        record(
            &[$name],
            concat!($name, "(x)"),
            (1, 1),
            $summary,
            &[$example],
            Each(|machine, args| transcendental::apply($name, &args[0], machine.budget(), $function)),
        )
    };
}

#[rustfmt::skip]
pub const BUILTINS: &[Builtin] = &[
    record(&["mod"], "mod(x, y)", (2, 2), "The remainder of x divided by y. It has the sign of x.",
        &["mod(17, 5) = 2", "mod(-17, 5) = -2", "mod(9/2, 2) → 1/2"],
        Each(|m, args| ops::modulo(&args[0], &args[1], m.budget()))),
    record(&["gcd"], "gcd(a, b, …)", (1, ANY), "The greatest common divisor of integers, or of all the entries of arrays.",
        &["gcd(84, 120) = 12", "gcd([12; 18; 27]) = 3", "gcd(x^2 - 1, x^2 + x) → x + 1"],
        Numbers(|m, args| integers::gcd(args, m.budget()))),
    record(&["lcm"], "lcm(a, b, …)", (1, ANY), "The least common multiple of integers, or of all the entries of arrays.",
        &["lcm(4, 6) = 12", "lcm(1..10) = 2520"],
        Numbers(|m, args| integers::lcm(args, m.budget()))),
    record(&["floor"], "floor(x)", (1, 1), "The greatest integer that is not above x. Also written ⌊x⌋.",
        &["floor(-5/2) = -3", "floor(10^20·√2) = 141421356237309504880"],
        Each(|m, args| ops::round(Written::Plain(&args[0]), Rounding::Floor, m.budget()))),
    record(&["ceil"], "ceil(x)", (1, 1), "The least integer that is not below x. Also written ⌈x⌉.",
        &["ceil(5/2) = 3", "ceil(log(1025, 2)) = 11"],
        Each(|m, args| ops::round(Written::Plain(&args[0]), Rounding::Ceil, m.budget()))),
    record(&["trunc"], "trunc(x)", (1, 1), "The integer part of x, rounding towards zero.",
        &["trunc(-5/2) = -2"],
        Each(|m, args| ops::round(Written::Plain(&args[0]), Rounding::Trunc, m.budget()))),
    record(&["round"], "round(x), round(x, n)", (1, 2),
        "The nearest integer, or the nearest number with n decimal places. Halves go away from zero.",
        &["round(-5/2) = -3", "round(2/3, 2) → 67/100", "round(1234, -2) = 1200"],
        Each(|m, args| match args {
            [x, places] => parts::round_to_places(x, places, m.budget()),
            _ => ops::round(Written::Plain(&args[0]), Rounding::Round, m.budget()),
        })),
    record(&["abs"], "abs(x)", (1, 1), "The absolute value of a number, or of each entry of an array.",
        &["abs(1 - √2) → √2 - 1", "abs(3 + 4i) = 5"],
        Each(|m, args| ops::abs(&args[0], m.budget()))),
    record(&["sign"], "sign(x)", (1, 1), "-1, 0 or 1, as the real number x is negative, zero or positive.",
        &["sign(7 - 5√2) = -1"],
        Each(|m, args| parts::sign(&args[0], m.budget()))),
    record(&["min"], "min(a, b, …)", (1, ANY), "The least of some real numbers, or of all the entries of arrays.",
        &["min(3/2, √2) → √2", "min([4, 2; 7, 5], 3) = 2"],
        Arrays(|m, args| parts::extreme("min", std::cmp::Ordering::Less, args, m.budget()))),
    record(&["max"], "max(a, b, …)", (1, ANY), "The greatest of some real numbers, or of all the entries of arrays.",
        &["max(3/2, √2) → 3/2", "max([4, 2; 7, 5]) = 7"],
        Arrays(|m, args| parts::extreme("max", std::cmp::Ordering::Greater, args, m.budget()))),
    record(&["sum"], "sum(v), sum(k ∈ a..b, term)", (1, 1), "The sum of the entries of an array. Also written Σ v.",
        &["sum([1; 2; 3]) = 6", "sum(k ∈ 1..4, 1/k) → 25/12"],
        Arrays(|m, args| ops::sum(&args[0], m.budget()))),
    record(&["product"], "product(v), product(k ∈ a..b, factor)", (1, 1),
        "The product of the entries of an array. Also written Π v.",
        &["product([2; 3; 7]) = 42", "product(k ∈ 2..9, 1 - 1/k) → 1/9"],
        Arrays(|m, args| ops::product(&args[0], m.budget()))),
    record(&["sqrt"], "sqrt(x)", (1, 1), "The square root, exact when x is rational. Also written √x.",
        &["sqrt(12) → 2√3", "sqrt(-9) → 3i", "sqrt(3 + 2√2) → 1 + √2"],
        Each(|m, args| ops::sqrt(&args[0], m.budget()))),
    record(&["isqrt"], "isqrt(n)", (1, 1), "The greatest integer whose square is not above n.",
        &["isqrt(99) = 9", "isqrt(10^50) = 10^25"],
        Each(|m, args| integers::isqrt(&args[0], m.budget()))),
    record(&["numer"], "numer(x)", (1, 1), "The numerator of a fraction in lowest terms. It carries the sign.",
        &["numer(-6/4) = -3"],
        Each(|m, args| Ok(parts::fraction("`numer`", &args[0], m.budget())?.0))),
    record(&["denom"], "denom(x)", (1, 1), "The denominator of a fraction in lowest terms.",
        &["denom(-6/4) = 2", "denom(1/x + 1/y) → x·y"],
        Each(|m, args| Ok(parts::fraction("`denom`", &args[0], m.budget())?.1))),
    record(&["Re"], "Re(z)", (1, 1), "The real part of z.",
        &["Re((1 + 2i)^2) = -3"],
        Each(|m, args| ops::real_part(&args[0], m.budget()))),
    record(&["Im"], "Im(z)", (1, 1), "The imaginary part of z.",
        &["Im((1 + 2i)^2) = 4"],
        Each(|m, args| ops::imaginary_part(&args[0], m.budget()))),
    record(&["combin"], "combin(n, k)", (2, 2), "The binomial coefficient: the ways to choose k of n things.",
        &["combin(49, 6) = 13983816", "combin(3, 5) = 0", "combin(n, 2) → n·(n - 1)/2"],
        Each(|m, args| integers::combinations(&args[0], &args[1], m.budget()))),
    record(&["permut"], "permut(n, k)", (2, 2), "The ways to put k of n things in order.",
        &["permut(10, 3) = 720"],
        Each(|m, args| integers::permutations(&args[0], &args[1], m.budget()))),
    record(&["float"], "float(x)", (1, 1), "The 64-bit float nearest to x.",
        &["float(1/8) → 0.125"],
        Each(|m, args| parts::float(&args[0], m.budget()))),
    record(&["rnd"], "rnd(x)", (1, 1), "A random float from 0 up to x, but not x itself.",
        &["(0 ≤ rnd(6) < 6) = 1"],
        Effect(|m, args| parts::random(m, &args[0]))),
    record(&["Seed"], "Seed(n)", (1, 1), "Restarts the random numbers from the integer n, and gives n.",
        &["Seed(7)", "a := rnd(1)", "Seed(7)", "rnd(1) = a"],
        Effect(|m, args| parts::seed(m, &args[0]))),
    record(&["log"], "log(x), log(x, b)", (1, 2), "The logarithm to base 10, or to base b. It is exact when it is rational.",
        &["log(1000) → 3", "log(32, 4) → 5/2", "log(2) = 0.30103"],
        Each(|m, args| ops::evaluate(Written::Log(&args[0], args.get(1).unwrap_or(&Value::Int(10))), m.budget()))),
    record(&["ln"], "ln(x)", (1, 1), "The natural logarithm, of a number of any size.",
        &["ln(2) = 0.693147", "ln(10^1000) = 2302.585"],
        Each(|m, args| ops::ln(&args[0], m.budget()))),
    elementary!("exp", "e to the power x.", "exp(2) = 7.389056", real_or_complex!(exp)),
    elementary!("sin", "The sine of an angle in radians.", "sin(1) = 0.841471", circular(|sin, _| (sin, 1.0.into()))),
    elementary!("cos", "The cosine of an angle in radians.", "cos(1) = 0.540302", circular(|_, cos| (cos, 1.0.into()))),
    elementary!("tan", "The tangent of an angle in radians.", "tan(1) = 1.557408", circular(|sin, cos| (sin, cos))),
    elementary!("cot", "The cotangent, 1/tan(x).", "cot(1) = 0.642093", circular(|sin, cos| (cos, sin))),
    elementary!("sec", "The secant, 1/cos(x).", "sec(1) = 1.850816", circular(|_, cos| (1.0.into(), cos))),
    elementary!("csc", "The cosecant, 1/sin(x).", "csc(1) = 1.188395", circular(|sin, _| (1.0.into(), sin))),
    elementary!("sinc", "sin(x)/x, and 1 at 0.", "sinc(2) = 0.454649", transcendental::sinc),
    elementary!("asin", "The angle from -π/2 to π/2 whose sine is x.", "asin(1/2) = π/6", real_or_complex!(asin)),
    elementary!("acos", "The angle from 0 to π whose cosine is x.", "acos(1/2) = π/3", real_or_complex!(acos)),
    elementary!("atan", "The angle between -π/2 and π/2 whose tangent is x.", "atan(1) = π/4", real_or_complex!(atan)),
    elementary!("acot", "The angle between 0 and π whose cotangent is x.", "acot(-1) = 3π/4", transcendental::acot),
    elementary!("asec", "The angle whose secant is x.", "asec(2) = π/3", of_reciprocal(real_or_complex!(acos))),
    elementary!("acsc", "The angle whose cosecant is x.", "acsc(2) = π/6", of_reciprocal(real_or_complex!(asin))),
    elementary!("arg", "The angle of a complex number, above -π and up to π.", "arg(1 + i) = π/4", transcendental::arg),
    record(&["atan2"], "atan2(x, y)", (2, 2), "The angle of the point (x, y), above -π and up to π. As in Mathcad, x is first.",
        &["atan2(0, -1) = -π/2"],
        Each(|m, args| transcendental::direction("`atan2`", args, m.budget()).map(Value::Float))),
    record(&["angle"], "angle(x, y)", (2, 2), "The angle of the point (x, y), from 0 up to 2π.",
        &["angle(0, -1) = 3π/2"],
        Each(|m, args| {
            Ok(Value::Float(transcendental::direction("`angle`", args, m.budget())?.rem_euclid(std::f64::consts::TAU)))
        })),
    elementary!("sinh", "The hyperbolic sine.", "sinh(1) = 1.175201", real_or_complex!(sinh)),
    elementary!("cosh", "The hyperbolic cosine.", "cosh(1) = 1.543081", real_or_complex!(cosh)),
    elementary!("tanh", "The hyperbolic tangent.", "tanh(1) = 0.761594", real_or_complex!(tanh)),
    elementary!("coth", "The hyperbolic cotangent, 1/tanh(x).", "coth(1) = 1.313035", reciprocal(real_or_complex!(tanh))),
    elementary!("sech", "The hyperbolic secant, 1/cosh(x).", "sech(1) = 0.648054", reciprocal(real_or_complex!(cosh))),
    elementary!("csch", "The hyperbolic cosecant, 1/sinh(x).", "csch(1) = 0.850918", reciprocal(real_or_complex!(sinh))),
    elementary!("asinh", "The inverse of sinh.", "asinh(1) = 0.881374", real_or_complex!(asinh)),
    elementary!("acosh", "The inverse of cosh.", "acosh(2) = 1.316958", real_or_complex!(acosh)),
    elementary!("atanh", "The inverse of tanh.", "atanh(1/2) = 0.549306", real_or_complex!(atanh)),
    elementary!("acoth", "The inverse of coth.", "acoth(2) = 0.549306", of_reciprocal(real_or_complex!(atanh))),
    elementary!("asech", "The inverse of sech.", "asech(1/2) = 1.316958", of_reciprocal(real_or_complex!(acosh))),
    elementary!("acsch", "The inverse of csch.", "acsch(1) = 0.881374", of_reciprocal(real_or_complex!(asinh))),
];
