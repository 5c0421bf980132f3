//! A LaTeX document that needs only the standard packages.

use super::page::Part;
use super::program::Line;
use super::tex_math::latex;
use super::tex_text::escape;
use crate::render::exhibit;

/// A longer name and parameters stand above their program rather than beside it.
const WIDEST_HEAD: usize = 22;

pub fn document(title: &str, parts: &[Part]) -> String {
    let mut out = include_str!("preamble.tex").to_owned();
    if parts.iter().any(|part| matches!(part, Part::Exhibit(_))) {
        out += "\\usepackage{tikz}\n";
    }
    out += &format!("\n\\begin{{document}}\n\\begin{{center}}\\LARGE\\bfseries {}\\end{{center}}\n\n", escape(title));
    for part in parts {
        let lines =
            |lines: &[String], separator| lines.iter().map(|line| escape(line)).collect::<Vec<_>>().join(separator);
        out += &match part {
            Part::Heading(text) => format!("\\subsection*{{{}}}", escape(text)),
            Part::Prose(text) => format!("\\leavevmode {}", lines(text, "\\newline\n")),
            Part::Statement { line, holds, .. } => statement(line, *holds),
            Part::Found { math, .. } => format!("\\below{{The value found is {}}}", latex(math)),
            Part::Printed(text) => {
                format!("\\below{{\\small\\ttfamily\\strut {}}}", lines(text, "\\endgraf\\noindent\\strut\n"))
            }
            Part::Exhibit(shown) => exhibit::tex(shown, &escape),
            Part::Remark(text) => format!("\\below{{\\comment{{{}}}}}", escape(text)),
            Part::Trouble(text) => format!("\\below{{\\bfseries {}}}", escape(text)),
        };
        out += "\n\n";
    }
    out + "\\end{document}\n"
}

fn content(line: &Line, mark: &str) -> String {
    let math = if line.math.parts().is_empty() { String::new() } else { latex(&line.math) + mark };
    match (math.is_empty(), line.comment.is_empty()) {
        (_, true) => math,
        (true, _) => format!("\\comment{{{}}}", escape(&line.comment)),
        _ => format!("{math}\\qquad\\comment{{{}}}", escape(&line.comment)),
    }
}

fn statement(line: &Line, holds: Option<bool>) -> String {
    if line.block.is_empty() {
        let mark =
            holds.map_or("", |holds| if holds { "\\nobreak\\quad$\\checkmark$" } else { "\\quad\\textbf{false}" });
        return format!("\\statement{{{}}}", content(line, mark));
    }
    let mut out = String::from("\\par\\medskip\n");
    if line.is_value && line.comment.is_empty() && line.math.width() <= WIDEST_HEAD {
        let head = latex(&line.math).replace("\\allowbreak\n", "");
        out += &format!("\\settowidth\\headwidth{{{head}\\ }}\n");
        let margin = "\\step\\hspace*{\\headwidth}\\progbar";
        let mut body = String::new();
        line.block.iter().for_each(|line| program(&mut body, line, margin));
        out += &body.replacen("\\step", &format!("\\step\\rlap{{{head}}}"), 1);
    } else {
        program(&mut out, line, "\\step");
    }
    out + "\\smallskip"
}

fn program(out: &mut String, line: &Line, margin: &str) {
    *out += &format!("\\progline{{{margin}}}{{{}}}\n", content(line, ""));
    let inner = format!("{margin}\\step{}", if line.has_bar() { "\\progbar" } else { "" });
    line.block.iter().for_each(|line| program(out, line, &inner));
}
