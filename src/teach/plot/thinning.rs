//! Dropping the points that would not change the picture. No spike or stray point is ever lost.

use crate::math::Budget;
use crate::value::Outcome;
use crate::value::exhibit::{Plot, Spot, spots_between};

/// Lines with more corners than this, which must double back, are kept as the dots that they cover.
const MOST_CORNERS: usize = 6000;
const HEIGHT: usize = Plot::GRID[1] as usize + 1;

/// The dots and the lines that draw `spots`. A line breaks where a spot is missing.
pub fn thin(spots: &[Option<Spot>], dots: bool, lines: bool, budget: &Budget) -> Outcome<(Vec<Spot>, Vec<Vec<Spot>>)> {
    let mut inked = vec![false; (usize::from(Plot::GRID[0]) + 1) * HEIGHT];
    let mut ink = |[x, y]: Spot| inked[usize::from(x) * HEIGHT + usize::from(y)] = true;
    if dots {
        spots.iter().flatten().copied().for_each(&mut ink);
    }
    let stretches = spots.split(Option::is_none).filter(|stretch| lines && !stretch.is_empty());
    let mut paths: Vec<Vec<Spot>> = stretches.map(corners).collect();
    paths.extract_if(.., |path| path.len() == 1).for_each(|path| ink(path[0]));
    if paths.iter().map(Vec::len).sum::<usize>() > MOST_CORNERS {
        for ends in std::mem::take(&mut paths).iter().flat_map(|path| path.windows(2)) {
            budget.check()?;
            spots_between(ends[0], ends[1]).for_each(&mut ink);
        }
    }
    let paths = paths.iter().map(|path| straightened(path)).collect();
    let inked = inked.iter().enumerate().filter(|(_, is_inked)| **is_inked);
    Ok((inked.map(|(at, _)| [(at / HEIGHT) as u16, (at % HEIGHT) as u16]).collect(), paths))
}

/// Of each run of spots in one column, only the first, the lowest, the highest and the last show (Jugel's M4).
fn corners(stretch: &[Option<Spot>]) -> Vec<Spot> {
    let column = |spot: &Option<Spot>| spot.map(|[x, _]| x);
    let mut corners = Vec::new();
    for run in stretch.chunk_by(|a, b| column(a) == column(b)) {
        corners.extend([run.first(), run.iter().min(), run.iter().max(), run.last()].into_iter().flatten().flatten());
    }
    corners.dedup();
    corners
}

/// Without the corners that only rounding to the grid has made (Douglas and Peucker).
fn straightened(path: &[Spot]) -> Vec<Spot> {
    let (mut kept, mut start, mut ends) = (vec![path[0]], 0, vec![path.len() - 1]);
    while let Some(&end) = ends.last() {
        let distances = (start + 1..end).map(|at| (distance(path[at], path[start], path[end]), at));
        match distances.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((distance, at)) if distance > 1.0 => ends.push(at),
            _ => {
                kept.push(path[end]);
                start = end;
                ends.pop();
            }
        }
    }
    kept
}

/// From a spot to the nearest point of a segment.
fn distance(spot: Spot, from: Spot, to: Spot) -> f32 {
    let [[x, y], [dx, dy]] = [spot, to].map(|spot| [0, 1].map(|axis| f32::from(spot[axis]) - f32::from(from[axis])));
    let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
    (x - along * dx).hypot(y - along * dy)
}
