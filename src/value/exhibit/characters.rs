//! Plots in a terminal. A lone curve or crowd is drawn in Braille dots; other series take a sign each, as there may be no colour.

use unicode_width::UnicodeWidthStr;

use super::{Plot, Series, Spot, spots_between};

const SIGNS: [char; 12] = ['•', '+', 'o', 'x', '*', '#', '=', '%', '@', '&', '~', '^'];
const ROWS: usize = 16;
const WIDEST: usize = 80;
const NARROWEST_FRAME: usize = 10;
/// The bit of each dot in a Braille cell, by column and then by row from the top.
const BRAILLE: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
const BLANK_BRAILLE: u32 = 0x2800;

pub fn draw(plot: &Plot, width: usize) -> Vec<String> {
    let indent = plot.y.ticks.iter().map(|(_, text)| text.width()).max().unwrap_or(0) + 1;
    let cols = width.min(WIDEST).saturating_sub(indent + 2).max(NARROWEST_FRAME);
    let centred = |text: &str| " ".repeat(indent + 1 + cols.saturating_sub(text.width()) / 2) + text;
    let mut lines: Vec<String> = plot.title.iter().map(|title| centred(title)).collect();
    lines.extend((!plot.y.label.is_empty()).then(|| plot.y.label.clone()));
    for (row, cells) in canvas(plot, cols).iter().enumerate() {
        let tick = plot.y.ticks.iter().find(|(place, _)| dot([0, *place], cols)[1] / 4 == row);
        let (text, edge) = tick.map_or(("", '│'), |(_, text)| (text, '┤'));
        lines.push(format!("{}{text} {edge}{}", " ".repeat(indent - 1 - text.width()), String::from_iter(cells)));
    }
    let (mut edge, mut values) = (vec!['─'; cols], String::new());
    for (place, text) in &plot.x.ticks {
        let col = dot([*place, 0], cols)[0] / 2;
        let start = (indent + 1 + col).saturating_sub(text.width() / 2);
        if start > values.width() && start + text.width() <= indent + 2 + cols {
            edge[col] = '┬';
            values += &(" ".repeat(start - values.width()) + text);
        }
    }
    lines.extend([format!("{:indent$}└{}", "", String::from_iter(edge)), values, centred(&plot.x.label)]);
    let keys = plot.legend().iter().zip(SIGNS.iter().cycle());
    lines.extend(keys.map(|(series, sign)| format!("{:indent$} {sign} {}", "", series.name)));
    lines.extend(plot.notes.iter().map(|note| format!("# {note}")));
    lines
}

/// The column and the row, from the top, of the Braille dot at a spot.
fn dot([x, y]: Spot, cols: usize) -> [usize; 2] {
    let [across, up] = Plot::GRID.map(|last| usize::from(last) + 1);
    [usize::from(x) * 2 * cols / across, (up - 1 - usize::from(y)) * 4 * ROWS / up]
}

fn spots(series: &Series) -> impl Iterator<Item = Spot> {
    let segments = series.lines.iter().flat_map(|line| line.windows(2));
    segments.flat_map(|ends| spots_between(ends[0], ends[1])).chain(series.dots.iter().copied())
}

fn canvas(plot: &Plot, cols: usize) -> Vec<Vec<char>> {
    let is_fine = matches!(&plot.series[..], [series] if !series.lines.is_empty() || series.dots.len() > cols);
    let mut cells = vec![vec![' '; cols]; ROWS];
    for (series, &sign) in plot.series.iter().zip(SIGNS.iter().cycle()) {
        for [x, y] in spots(series).map(|spot| dot(spot, cols)) {
            let cell = &mut cells[y / 4][x / 2];
            let braille = char::from_u32(u32::from(*cell).max(BLANK_BRAILLE) | BRAILLE[x % 2][y % 4]);
            *cell = braille.filter(|_| is_fine).unwrap_or(sign);
        }
    }
    cells
}
