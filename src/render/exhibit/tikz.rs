//! Plots for LaTeX.

use super::marks;
use crate::value::exhibit::{Plot, Spot};

/// TeX is slow and its memory small, so crowded dots are coarser than in other pictures, and paths are short.
const GRAIN: u16 = 6;
const PIECE: usize = 50;

pub fn draw(plot: &Plot, escape: &dyn Fn(&str) -> String) -> String {
    let [across, up] = Plot::GRID;
    let mut lines = vec!["\\begin{tikzpicture}[x=0.25pt,y=0.25pt,font=\\small,line join=round]".to_owned()];
    for (place, text) in &plot.x.ticks {
        lines.push(format!("\\draw[black!12] ({place},{up}) -- ({place},0) node[below,black] {{{}}};", escape(text)));
    }
    for (place, text) in &plot.y.ticks {
        lines
            .push(format!("\\draw[black!12] ({across},{place}) -- (0,{place}) node[left,black] {{{}}};", escape(text)));
    }
    lines.push(format!("\\draw (0,0) rectangle ({across},{up});"));
    let label = escape(&plot.y.label);
    lines.push(format!("\\node[rotate=90,above] at (current bounding box.west |- 0,{}) {{{label}}};", up / 2));
    lines.push(format!("\\node[below] at ({},-60) {{{}}};", across / 2, escape(&plot.x.label)));
    lines.extend(
        plot.title.iter().map(|title| format!("\\node[above] at ({},{up}) {{{}}};", across / 2, escape(title))),
    );
    let point = |[x, y]: &Spot| format!("({x},{y})");
    for (at, series) in plot.series.iter().enumerate() {
        let [red, green, blue] = marks::colour(at);
        lines.push(format!("\\definecolor{{series}}{{RGB}}{{{red},{green},{blue}}}"));
        for line in &series.lines {
            for start in (0..line.len() - 1).step_by(PIECE) {
                let points: Vec<String> = line[start..].iter().take(PIECE + 1).map(point).collect();
                lines.push(format!("\\draw[series,thick] {};", points.join("--")));
            }
        }
        let (pen, strokes): (String, Vec<String>) = match marks::radius(series) {
            Some(radius) => (
                format!("line cap=round,line width={}pt", f64::from(radius) / 2.0),
                series.dots.iter().map(|spot| point(spot) + "--+(0,0)").collect(),
            ),
            None => {
                let bar = |([x, y], height): (Spot, u16)| format!("{}--+(0,{height})", point(&[x + GRAIN / 2, y]));
                (
                    format!("line width={}pt", f64::from(GRAIN) / 4.0),
                    marks::bars(&series.dots, GRAIN).into_iter().map(bar).collect(),
                )
            }
        };
        lines.extend(strokes.chunks(PIECE).map(|piece| format!("\\draw[series,{pen}] {};", piece.join(" "))));
        if at < plot.legend().len() {
            let key = if series.lines.is_empty() { "$\\bullet$" } else { "\\rule[.5ex]{1.2em}{1pt}" };
            let name = escape(&series.name);
            lines.push(format!("\\node[right] at (0,-{}) {{\\textcolor{{series}}{{{key}}} {name}}};", 150 + 48 * at));
        }
    }
    lines.join("\n") + "\n\\end{tikzpicture}"
}
