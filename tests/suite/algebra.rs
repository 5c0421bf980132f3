//! Linear algebra, roots, `solve` and `factor`, as a user meets them.

use fastrand::Rng;

use crate::support::{fails, passes, worksheets_pass};

#[track_caller]
fn says(text: &str, words: &str) {
    let output = passes(text);
    assert!(output.contains(words), "{text}\nshould say {words:?}:\n{output}");
}

#[test]
fn worksheets() {
    worksheets_pass("tests/worksheets/algebra", &[]);
}

#[test]
fn an_integer_answer_says_that_it_is_complete_or_why_it_is_empty() {
    for (equation, words) in [
        ("x + y = 1", "all the integer solutions, for any integer t_1"),
        ("x^2 - 3y^2 = 1", "all the integer solutions, for any integer n"),
        ("x^2 - 3y^2 = 1", "(1, 0), (2, 1) and (7, 4)"),
        ("x^2 + y^2 = 25", "all 12 integer solutions"),
        ("[x + y = 3; x - y = 1]", "the only integer solution"),
        ("1/x = 1/y", "provided that x ≠ 0"),
        ("6x + 9y = 20", "the gcd of the coefficients is 3, which does not divide 20"),
        ("[x + y = 2; x - y = 1]", "modulo 2"),
        ("[x + y = 2; x + y = 1]", "contradict"),
        ("x^2 + y^2 = 1003", "modulo 4"),
        ("x^2 - 1009y^2 = 11·19^2", "no integer solution"),
        ("x^2 + y^2 + 1", "no real solution"),
        ("x^2 - 34y^2 = -1", "no integer point on this hyperbola"),
    ] {
        says(&format!("{equation} solve, [x, y], integer →"), words);
    }
}

#[test]
fn solve_says_what_is_inexact_or_assumed() {
    says("(x^3 - 2)(x - 1) solve →", "3 of the 4 solutions are given as decimals");
    says("x^3 = 2 solve, float, 40 →", "1.259921049894873164767210607278228350570");
    says("a·x = 1 solve, x →", "provided that a ≠ 0");
    says("[x = 1; x = a] solve, x →", "only if");
    says("x/x = 0 solve →", "no solution");
    says("x + y = 1 solve, [x, y] →", "for any value of y");
}

#[test]
fn other_equations_point_to_search() {
    for equation in ["y^2 = x^3 - 2", "2^x = y^2", "mod(x^2, 7) = y", "x! = y", "η(x) = y", "√2·x = y", "x < y"] {
        fails(&format!("{equation} solve, [x, y], integer →"), 1, &["search("]);
    }
    fails("x^2 + y^2 = z^2 solve, [x, y, z], integer →", 1, &["degree 2 in 3 unknowns", "search("]);
    fails("√x = x - 2 solve →", 1, &["`x` is in a root"]);
}

#[test]
fn mistakes_are_named() {
    for (text, words) in [
        ("x + y solve →", "which of x and y"),
        ("x := 3\nx^2 = 4 solve →", "`solve, x`"),
        ("f(x) := (x^2 = 4)\nf(x) solve, x →", "depends on"),
        ("mod(x, 3) = 1 solve →", "add `integer`"),
        ("x = a solve, x, integer →", "`a` has no value"),
        ("π·x = y solve, [x, y], integer →", "rounded float"),
        ("x^(10^9) = 1 solve →", "degree 1000000000"),
        ("x^5 + a·x + 1 solve, x →", "degree 5"),
        ("[1, 2]·[3, 4] =", "cannot multiply a 1×2 array by a 1×2 array"),
        ("[1, 2; 2, 4]^-1 =", "singular"),
        ("det([1, 2, 3]) =", "1×3"),
        ("lsolve([1, 2; 2, 4], [1; 2]) =", "infinitely many"),
        ("lsolve([1, 2; 2, 4], [1; 3]) =", "no solution"),
        ("rank([1, \"a\"]) =", "a string"),
        ("smith([1, 1/2]) =", "integer entries"),
        ("eigenvec([1, 2; 3, 4], 5) =", "not an eigenvalue"),
        ("polyroots([0; 0]) =", "every number is a root"),
        ("polyroots([-2·10^1000; 0; 1]) =", "range of floats"),
        ("pell(49) =", "perfect square"),
    ] {
        fails(text, 1, &[words]);
    }
}

/// Families are substituted with their parameters still symbols, so every member is checked at once.
#[test]
fn integer_solutions_substitute_back() {
    let (mut random, mut sheet) = (Rng::with_seed(1), String::new());
    for _ in 0..150 {
        let [a, b, c, d, e, x, y] = [(); 7].map(|()| random.i32(-5..=5));
        let form = format!("({a})·x^2 + ({b})·x·y + ({c})·y^2 + ({d})·x + ({e})·y");
        sheet += &format!(
            "f(x, y) := {form}\nS := f(x, y) = f({x}, {y}) solve, [x, y], integer →\n\
             T := f({x}, {y}) = f(x, y) solve, [y, x], integer →\n\
             assert(rows(S) > 0)\nrows(T) = rows(S)\n\
             count(k ∈ 0..rows(S) - 1, f(S[k, 0], S[k, 1]) = f({x}, {y}) ∧ f(T[k, 1], T[k, 0]) = f({x}, {y})) = rows(S)\n"
        );
    }
    passes(&sheet);
}

#[test]
fn a_system_built_through_a_point_has_it_among_its_solutions() {
    let (mut random, mut sheet) = (Rng::with_seed(2), String::new());
    for _ in 0..40 {
        let [a, b, c, d, e, x, y] = [(); 7].map(|()| random.i32(-3..=3));
        sheet += &format!(
            "f(x, y) := x^2 + ({a})·x·y + ({b})·y + 7y^2\ng(x, y) := ({c})·x^2 + 5x·y + ({d})·x + ({e})·y\n\
             S := [f(x, y) = f({x}, {y}); g(x, y) = g({x}, {y})] solve, [x, y] →\n\
             count(k ∈ 0..rows(S) - 1, S[k, 0] = {x} ∧ S[k, 1] = {y}) = 1\n\
             miss(x, y) := |f(x, y) - f({x}, {y})| + |g(x, y) - g({x}, {y})|\n\
             count(k ∈ 0..rows(S) - 1, miss(1.0·S[k, 0], 1.0·S[k, 1]) < 10^-9) = rows(S)\n"
        );
    }
    passes(&sheet);
}
