//! Typing the book's symbols by their TeX names.

use super::Suggestion;

/// Pairs of a name and its symbol.
const SYMBOLS: &str = "
    in ∈  le ≤  leq ≤  ge ≥  geq ≥  ne ≠  neq ≠  gets ←  leftarrow ←  to →  rightarrow →
    and ∧  land ∧  wedge ∧  or ∨  lor ∨  vee ∨  not ¬  neg ¬  lnot ¬
    cdot ·  times ×  div ÷  sqrt √  sum Σ  prod Π  inf ∞  infty ∞  prime ′
    lfloor ⌊  rfloor ⌋  lceil ⌈  rceil ⌉  langle ⟨  rangle ⟩
    alpha α  beta β  gamma γ  delta δ  epsilon ε  zeta ζ  eta η  theta θ  iota ι  kappa κ  lambda λ  mu μ  nu ν
    xi ξ  pi π  rho ρ  sigma σ  tau τ  upsilon υ  phi φ  varphi φ  chi χ  psi ψ  omega ω
    Gamma Γ  Delta Δ  Theta Θ  Lambda Λ  Xi Ξ  Pi Π  Sigma Σ  Phi Φ  Psi Ψ  Omega Ω
    ^T ᵀ  ^-1 ⁻¹  ^0 ⁰  ^1 ¹  ^2 ²  ^3 ³  ^4 ⁴  ^5 ⁵  ^6 ⁶  ^7 ⁷  ^8 ⁸  ^9 ⁹
    _0 ₀  _1 ₁  _2 ₂  _3 ₃  _4 ₄  _5 ₅  _6 ₆  _7 ₇  _8 ₈  _9 ₉";

/// The symbol that `typed` names in full or beyond doubt, or else the names that start so.
pub fn suggest(typed: &str) -> Vec<Suggestion> {
    let words: Vec<&str> = SYMBOLS.split_whitespace().collect();
    let matches: Vec<&[&str]> = words.chunks(2).filter(|pair| pair[0].starts_with(typed)).collect();
    let only = matches.first().filter(|first| matches.iter().all(|pair| pair[1] == first[1]));
    if let Some(pair) = matches.iter().find(|pair| pair[0] == typed).or(only) {
        return vec![Suggestion { label: pair[1].to_owned(), text: pair[1].to_owned() }];
    }
    let named =
        |pair: &&[&str]| Suggestion { label: format!("\\{} {}", pair[0], pair[1]), text: format!("\\{}", pair[0]) };
    matches.iter().map(named).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_name_wins_over_the_longer_ones_that_it_starts() {
        let texts = |typed| suggest(typed).into_iter().map(|suggestion| suggestion.text).collect::<Vec<_>>().join(" ");
        assert_eq!([texts("in"), texts("le"), texts("lam"), texts("inf"), texts("_9")], ["∈", "≤", "λ", "∞", "₉"]);
        assert_eq!([texts("ps"), texts("pr"), texts("zz")], ["ψ", "\\prod \\prime", ""]);
    }
}
