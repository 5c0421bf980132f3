//! Results that are there to be looked at, and their plain text.

mod characters;
mod working;

pub use working::matrix_lines;

/// What `plot`, `trace`, `profile`, `steps` and `explain` give.
#[derive(Clone, Debug)]
pub enum Exhibit {
    /// Plain lines of text.
    Lines(Vec<String>),
    /// Sentences and tables, as on a blackboard.
    Working(Vec<Part>),
    Plot(Plot),
}

impl Exhibit {
    /// The width of the text where there is no screen to measure.
    pub const USUAL_WIDTH: usize = 80;

    /// Lines for a terminal `width` columns wide, each ending in a line break.
    pub fn text(&self, width: usize) -> String {
        let lines = match self {
            Exhibit::Lines(lines) => lines.clone(),
            Exhibit::Working(parts) => working::lines(parts),
            Exhibit::Plot(plot) => characters::draw(plot, width),
        };
        lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
    }
}

#[derive(Clone, Debug)]
pub enum Part {
    Text(String),
    Table(Table),
    /// The entries, row by row.
    Matrix(Vec<Vec<String>>),
}

#[derive(Clone, Debug)]
pub struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn headings(&self) -> Vec<String> {
        self.columns.iter().map(|column| column.heading.clone()).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Column {
    pub heading: String,
    /// Code is set to the left and keeps its indentation; numbers are set to the right.
    pub is_code: bool,
}

impl Column {
    pub fn numbers(heading: impl Into<String>) -> Column {
        Column { heading: heading.into(), is_code: false }
    }

    pub fn code(heading: impl Into<String>) -> Column {
        Column { heading: heading.into(), is_code: true }
    }
}

#[derive(Clone, Debug)]
pub enum Row {
    /// One for each column.
    Cells(Vec<String>),
    /// Says what is left out here.
    Gap(String),
}

/// A picture, already scaled and thinned to a grid, so that its size does not grow with the data.
#[derive(Clone, Debug)]
pub struct Plot {
    pub title: Option<String>,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// What the reader should know, such as that some points could not be drawn.
    pub notes: Vec<String>,
}

/// A place on the grid, from the lower left corner up to and including [`Plot::GRID`].
pub type Spot = [u16; 2];

impl Plot {
    pub const GRID: Spot = [1380, 760];

    /// The series that need a key: none if there is only one.
    pub fn legend(&self) -> &[Series] {
        if self.series.len() > 1 { &self.series } else { &[] }
    }
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub label: String,
    /// Places on the grid, ascending, and their values.
    pub ticks: Vec<(u16, String)>,
}

#[derive(Clone, Debug)]
pub struct Series {
    pub name: String,
    /// Distinct and sorted.
    pub dots: Vec<Spot>,
    pub lines: Vec<Vec<Spot>>,
}

/// The spots on a straight line, with both its ends.
pub fn spots_between(from: Spot, to: Spot) -> impl Iterator<Item = Spot> {
    let steps = from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1]));
    let slope = [0, 1].map(|axis| (f32::from(to[axis]) - f32::from(from[axis])) / f32::from(steps.max(1)));
    (0..=steps).map(move |step| [0, 1].map(|axis| (f32::from(from[axis]) + slope[axis] * f32::from(step) + 0.5) as u16))
}
