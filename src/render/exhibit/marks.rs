//! What the pictures of a plot have in common.

use crate::value::exhibit::{Plot, Series, Spot};

/// After Okabe and Ito, whose colours stay distinct to the colour-blind.
const COLOURS: [[u8; 3]; 8] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [230, 159, 0],
    [86, 180, 233],
    [40, 40, 40],
    [140, 110, 60],
];

pub fn colour(series: usize) -> [u8; 3] {
    COLOURS[series % COLOURS.len()]
}

/// The radius of a series' dots in steps of the grid, or `None` if they are too many to draw one by one.
pub fn radius(series: &Series) -> Option<u16> {
    match series.dots.len() {
        0..=150 => Some(6),
        151..=600 => Some(4),
        601..=1500 => Some(3),
        _ => None,
    }
}

/// Upright bars `side` wide that cover the dots: the lower left corner of each, and its height.
pub fn bars(dots: &[Spot], side: u16) -> Vec<(Spot, u16)> {
    let mut cells: Vec<Spot> = dots.iter().map(|spot| spot.map(|place| place - place % side)).collect();
    cells.sort();
    cells.dedup();
    let runs = cells.chunk_by(|below, above| *above == [below[0], below[1] + side]);
    runs.map(|run| (run[0], run.len() as u16 * side)).collect()
}

/// The plot in words, for those who cannot see it.
pub fn description(plot: &Plot) -> String {
    let names: Vec<&str> = plot.series.iter().map(|series| &*series.name).collect();
    plot.title.clone().unwrap_or_else(|| format!("{} against {}", names.join(", "), plot.x.label))
}
