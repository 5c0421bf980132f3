//! Any text as LaTeX that shows that text, under pdfLaTeX too.

/// Characters that TeX sets in math mode, each followed by its command.
const SYMBOLS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi
    χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
    Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N}
    Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X} ℕ\mathbb{N} ℤ\mathbb{Z} ℚ\mathbb{Q} ℝ\mathbb{R} ℂ\mathbb{C} ℓ\ell
    ←\leftarrow →\rightarrow ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ↦\mapsto ∈\in ∉\notin ≠\neq ≤\leq
    ≥\geq ≈\approx ≡\equiv ≢\not\equiv ∼\sim ≪\ll ≫\gg ∣\mid ∤\nmid ∧\wedge ∨\vee ¬\neg ·\cdot ⋅\cdot ×\times ÷\div ±\pm ∓\mp
    −- ∗* √\surd ∞\infty ∑\sum ∏\prod ∫\int ∂\partial ∀\forall ∃\exists ∅\emptyset ∪\cup ∩\cap ⊂\subset ⊆\subseteq
    ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⟨\langle ⟩\rangle ⋮\vdots ⋯\cdots ✓\checkmark ✗\times ′{}^{\prime} ≔:= ∎\blacksquare";

const RAISED: (&str, &str) = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵏˣᵀ", "0123456789+-()nikxT");
const LOWERED: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉₊₋ₙᵢⱼₖₘ", "0123456789+-nijkm");

/// A run of this many characters without a space may be broken.
const LONGEST_WORD: usize = 40;

/// The math-mode command for a character that is not ASCII, if TeX has one.
pub fn symbol(c: char) -> Option<String> {
    let script = |(from, to): (&str, &str)| from.chars().zip(to.chars()).find(|pair| pair.0 == c).map(|pair| pair.1);
    let command = || SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(c)).map(str::to_owned);
    if c.is_ascii() {
        return None;
    }
    command()
        .or_else(|| script(RAISED).map(|c| format!("{{}}^{{{c}}}")))
        .or_else(|| script(LOWERED).map(|c| format!("{{}}_{{{c}}}")))
}

/// Whether the T1 fonts have it.
fn is_latin(c: char) -> bool {
    matches!(c, '¡'..='ž' | 'Ș'..='ț' | '–' | '—' | '‘' | '’' | '“' | '”' | '„' | '…' | '•' | '€' | '†')
        && !"\u{AD}ĦħĸĿŀŉŦŧ".contains(c)
}

pub fn escape(text: &str) -> String {
    let mut out = String::new();
    let (mut word, mut line_start) = (0, 0);
    for c in text.chars() {
        word = if c.is_whitespace() { 0 } else { word + 1 };
        if word > LONGEST_WORD && word % 5 == 0 {
            out += "\\allowbreak{}";
        }
        // TeX reads lines of limited length.
        if out.len() - line_start > 500 {
            out += "%\n{}";
            line_start = out.len();
        }
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            '\\' => out += "\\textbackslash{}",
            '^' => out += "\\textasciicircum{}",
            '~' => out += "\\textasciitilde{}",
            '`' => out += "\\textasciigrave{}",
            '"' => out += "\\textquotedbl{}",
            '\'' => out += "\\textquotesingle{}",
            // These would form ligatures, or be taken for an option of the command before.
            '-' | '<' | '>' | ',' if out.ends_with(c) => out.extend(['{', '}', c]),
            '[' | '*' if out.is_empty() => out.extend(['{', c, '}']),
            ' ' if out.is_empty() || out.ends_with(' ') => out += "\\ ",
            _ if c.is_whitespace() => out.push(' '),
            '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' => {}
            _ if c.is_control() => out += &format!("\\unichar{{{:04X}}}{{}}", u32::from(c)),
            _ => match symbol(c) {
                Some(command) => out.extend(["\\ensuremath{", &command, "}"]),
                None if c.is_ascii() || is_latin(c) => out.push(c),
                None => out += &format!("\\unichar{{{:04X}}}{{{c}}}", u32::from(c)),
            },
        }
    }
    out
}
