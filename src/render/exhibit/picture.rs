//! Plots as SVG and PNG. Both are one drawing at twice the size shown, with a pixel for each step of the grid.

use std::error::Error;
use std::fmt::Write;
use std::sync::Once;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::marks;
use crate::value::exhibit::{Plot, Spot, spots_between};

/// The built-in font goes by this name, which also tells a viewer of SVG what may stand in for it.
const FONT: &str = "DejaVu Sans, Verdana, sans-serif";
const TEXT_SIZE: i32 = 30;
const LINE_HEIGHT: i32 = 44;
const KEY_WIDTH: i32 = 56;
const MARGIN: i32 = 20;
/// The side of the squares that stand for crowded dots.
const GRAIN: u16 = 3;
const INK: RGBColor = RGBColor(40, 40, 40);
const RULING: RGBColor = RGBColor(228, 228, 228);

type Drawn<T = ()> = Result<T, Box<dyn Error>>;

pub fn svg(plot: &Plot) -> String {
    let page = Page::of(plot);
    let mut text = String::new();
    // Drawing into a string with the built-in font cannot fail.
    let _ = page.draw(&SVGBackend::with_string(&mut text, page.size).into_drawing_area());
    // An element for each bar would take ten times the room of one path.
    let mut paths = String::new();
    for (at, series) in plot.series.iter().enumerate().filter(|(_, series)| marks::radius(series).is_none()) {
        let [red, green, blue] = marks::colour(at);
        let _ =
            write!(paths, "<path fill=\"none\" stroke=\"rgb({red},{green},{blue})\" stroke-width=\"{GRAIN}\" d=\"M0 0");
        let mut pen = (0, 0);
        for (corner, height) in marks::bars(&series.dots, GRAIN) {
            let (x, y) = page.pixel(corner);
            let _ = write!(paths, "m{} {}v-{height}", x + 1 - pen.0, y - pen.1);
            pen = (x + 1, y - i32::from(height));
        }
        paths += "\"/>\n";
    }
    let (width, height) = page.size;
    let sized = |width, height| format!("width=\"{width}\" height=\"{height}\"");
    text.insert_str(text.rfind("</svg>").unwrap_or(0), &paths);
    text.replacen(&sized(width, height), &sized(width / 2, height / 2), 1)
}

pub fn png(plot: &Plot) -> Drawn<Vec<u8>> {
    let page = Page::of(plot);
    let (width, height) = page.size;
    let mut pixels = vec![0; (width * height * 3) as usize];
    {
        let area = BitMapBackend::with_buffer(&mut pixels, page.size).into_drawing_area();
        page.draw(&area)?;
        // The crate's thick lines thin out where they are steep, so they are gone over with a square pen.
        for (at, series) in plot.series.iter().enumerate() {
            let segments = series.lines.iter().flat_map(|line| line.windows(2));
            for (x, y) in segments.flat_map(|ends| spots_between(ends[0], ends[1])).map(|spot| page.pixel(spot)) {
                area.draw(&Rectangle::new([(x - 1, y - 1), (x + 2, y + 2)], colour(at).filled()))?;
            }
        }
        for (at, series) in plot.series.iter().enumerate().filter(|(_, series)| marks::radius(series).is_none()) {
            for (corner, height) in marks::bars(&series.dots, GRAIN) {
                let (x, y) = page.pixel(corner);
                area.draw(&Rectangle::new(
                    [(x, y - i32::from(height)), (x + i32::from(GRAIN), y)],
                    colour(at).filled(),
                ))?;
            }
        }
    }
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish()?;
    Ok(bytes)
}

fn colour(series: usize) -> RGBColor {
    let [red, green, blue] = marks::colour(series);
    RGBColor(red, green, blue)
}

fn font(size: i32) -> FontDesc<'static> {
    static REGISTER: Once = Once::new();
    REGISTER.call_once(|| {
        let _ = plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular());
    });
    (FONT, size).into_font()
}

fn width_of(text: &str) -> i32 {
    font(TEXT_SIZE).box_size(text).map_or(0, |(width, _)| width as i32)
}

/// Where things go. The legend stands above the frame, where it hides no data.
struct Page<'a> {
    plot: &'a Plot,
    size: (u32, u32),
    /// The lower left corner of the frame.
    corner: (i32, i32),
    keys: Vec<(i32, i32)>,
}

impl Page<'_> {
    fn of(plot: &Plot) -> Page<'_> {
        let [across, up] = Plot::GRID.map(i32::from);
        let left = 2 * MARGIN + LINE_HEIGHT + plot.y.ticks.iter().map(|(_, text)| width_of(text)).max().unwrap_or(0);
        let (mut x, mut y) = (left, MARGIN + if plot.title.is_some() { 3 * LINE_HEIGHT / 2 } else { 0 });
        let mut keys = Vec::new();
        for series in plot.legend() {
            let width = KEY_WIDTH + width_of(&series.name);
            if x > left && x + width > left + across {
                (x, y) = (left, y + LINE_HEIGHT);
            }
            keys.push((x, y + LINE_HEIGHT / 3));
            x += width + 2 * MARGIN;
        }
        let bottom = y + if keys.is_empty() { 0 } else { LINE_HEIGHT } + up;
        let overhang = plot.x.ticks.last().map_or(0, |(place, text)| i32::from(*place) + width_of(text) / 2 - across);
        let size = (left + across + overhang.max(0) + MARGIN, bottom + 2 * LINE_HEIGHT + MARGIN);
        Page { plot, size: (size.0 as u32, size.1 as u32), corner: (left, bottom), keys }
    }

    fn pixel(&self, [x, y]: Spot) -> (i32, i32) {
        (self.corner.0 + i32::from(x), self.corner.1 - i32::from(y))
    }

    /// Draws all but the crowded dots.
    fn draw<B: DrawingBackend<ErrorType: 'static>>(&self, area: &DrawingArea<B, Shift>) -> Drawn {
        let (plot, [across, up]) = (self.plot, Plot::GRID);
        let style = |font: FontDesc<'static>, side| font.color(&INK).pos(Pos::new(side, VPos::Center));
        let label = |text: &str, side, at| area.draw_text(text, &style(font(TEXT_SIZE), side), at);
        let rule = |from, to| area.draw(&PathElement::new([self.pixel(from), self.pixel(to)], RULING.stroke_width(2)));
        let ((left, bottom), middle) = (self.corner, self.pixel([across / 2, up / 2]));
        area.fill(&WHITE)?;
        for (place, text) in &plot.x.ticks {
            rule([*place, 0], [*place, up])?;
            label(text, HPos::Center, (left + i32::from(*place), bottom + 2 * LINE_HEIGHT / 3))?;
        }
        for (place, text) in &plot.y.ticks {
            rule([0, *place], [across, *place])?;
            label(text, HPos::Right, (left - MARGIN / 2, bottom - i32::from(*place)))?;
        }
        area.draw(&Rectangle::new([self.pixel([0, up]), self.pixel([across, 0])], INK.stroke_width(2)))?;
        label(&plot.x.label, HPos::Center, (middle.0, bottom + 5 * LINE_HEIGHT / 3))?;
        let upright = style(font(TEXT_SIZE).transform(FontTransform::Rotate270), HPos::Center);
        area.draw_text(&plot.y.label, &upright, (MARGIN + LINE_HEIGHT / 3, middle.1))?;
        if let Some(title) = &plot.title {
            let size = (TEXT_SIZE * i32::from(across) / width_of(title).max(1)).min(TEXT_SIZE * 5 / 4);
            area.draw_text(title, &style(font(size), HPos::Center), (middle.0, MARGIN + LINE_HEIGHT / 2))?;
        }
        for (at, series) in plot.series.iter().enumerate() {
            let (stroke, fill) = (colour(at).stroke_width(3), colour(at).filled());
            for line in &series.lines {
                area.draw(&PathElement::new(line.iter().map(|&spot| self.pixel(spot)).collect::<Vec<_>>(), stroke))?;
            }
            if let Some(radius) = marks::radius(series) {
                let dot = |&spot: &Spot| area.draw(&Circle::new(self.pixel(spot), i32::from(radius), fill));
                series.dots.iter().try_for_each(dot)?;
            }
            if let Some(&(x, y)) = self.keys.get(at) {
                match series.lines.is_empty() {
                    true => area.draw(&Circle::new((x + KEY_WIDTH / 2, y), 7, fill))?,
                    false => area.draw(&PathElement::new([(x, y), (x + KEY_WIDTH - 12, y)], stroke))?,
                }
                label(&series.name, HPos::Left, (x + KEY_WIDTH, y))?;
            }
        }
        Ok(area.present()?)
    }
}
