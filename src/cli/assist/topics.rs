//! Help on the words of the language that are not functions.

/// Each topic's words, and what is said of them.
const TOPICS: &[(&[&str], &str)] = &[
    (
        &["for", "in", "∈", "while", "break", "continue"],
        "for k ∈ 1..n, while condition
  Repeat the indented lines below. `in` spells ∈; 1, 3..n steps by 2; an array serves as a range.
  `break` leaves the loop and `continue` starts its next pass.

    for k ∈ 1..20
        continue if isprime(k)
        print(k, η(k))",
    ),
    (
        &["if", "otherwise", "else", "return"],
        "if condition, otherwise, return value
  `if` heads indented lines or ends a statement. Every true `if` runs; `otherwise` (or `else`) runs when
  none of those just above it did. `return` ends a program with a value.

    collatz(n) :=
        return n/2 if mod(n, 2) = 0
        return 3n + 1 otherwise",
    ),
    (
        &["and", "or", "not", "∧", "∨", "¬"],
        "a and b, a or b, not a\n  Also written ∧, ∨ and ¬. False is 0 and true is 1.",
    ),
    (
        &["on", "error"],
        "fallback on error attempt
  The value of the attempt, or of the fallback if the attempt fails.

    (0 on error 1/0) = 0",
    ),
    (&["use"], "use sieves, use \"other.mcd\"\n  Runs a library module or a file for its definitions."),
    (
        &["solve", "integer"],
        "e solve →, e solve, x →, e solve, [x, y], integer →
  The exact roots of an expression, an equation or a column of them; `integer` keeps to whole numbers.

    x^2 - x - 1 solve →
    3x + 5y = 7 solve, [x, y], integer →",
    ),
    (
        &["factor", "expand", "simplify", "substitute", "float"],
        "e factor →, e expand →, e simplify →, e substitute, n = 3 →, e float, 50 →
  A keyword before → (or ->) asks for the exact result in that form.

    x^4 - 1 factor →
    √2 float, 50 →",
    ),
    (&["ORIGIN"], "ORIGIN\n  The index of an array's first entry: 0, unless you write ORIGIN := 1 as the book does."),
    (&["ans"], "ans\n  The last value shown."),
];

pub fn words() -> impl Iterator<Item = &'static str> {
    TOPICS.iter().flat_map(|(words, _)| *words).copied()
}

pub fn find(word: &str) -> Option<&'static str> {
    TOPICS.iter().find(|(words, _)| words.contains(&word)).map(|(_, text)| *text)
}
