//! From numbers of any size to places on the grid, and the ticks that explain them.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

use super::Data;
use crate::math::Budget;
use crate::value::exhibit::{Axis, Plot};
use crate::value::ops::{self, Rounding, Written};
use crate::value::{Fault, Outcome, Value, text};

/// The most ticks across and up.
const MOST_TICKS: [usize; 2] = [11, 8];
/// The room beside the data, as a part of their spread.
const PADDING: [f64; 2] = [0.015, 0.025];
/// Leaves room to add and to pad without overflow.
const LARGEST: f64 = 1e300;
/// Values that differ by less than this part of their size are drawn as their distances from a number near them.
const CROWDED: f64 = 1e-6;

pub struct Scale {
    /// For each coordinate, the place of each value that has one.
    pub places: Vec<Vec<Option<u16>>>,
    ticks: Vec<(u16, String)>,
    /// What is done to the values, to follow the label.
    remark: String,
}

impl Scale {
    /// One scale for all of `data`, across if `direction` is 0 and up if it is 1.
    pub fn of(data: &[Data], direction: usize, is_log: bool, budget: &Budget) -> Outcome<Scale> {
        budget.allow_entries(data.iter().map(|data| data.array.rows() as u128).sum(), 24)?;
        let mut remark = if is_log { " (log scale)".to_owned() } else { String::new() };
        let mut numbers =
            floats(data, budget, |value| if is_log { logarithm(value, budget) } else { Ok(float(value)) })?;
        let Some((mut low, mut high)) = extent(&numbers) else {
            let wanted = if is_log { "a finite number above 0, as a log scale needs" } else { "finite" };
            let why = if data[0].array.is_empty() {
                "there is no solution".to_owned()
            } else {
                format!("no value of `{}` is {wanted}", data[0].name)
            };
            return Err(Fault::new(format!("there is nothing to plot: {why}")).at(data[0].span));
        };
        if !is_log
            && high - low < CROWDED * high.abs()
            && let Some(base) = base(data, budget)?
        {
            numbers = floats(data, budget, |value| Ok(float(&ops::subtract(value, &base, budget)?)))?;
            (low, high) = extent(&numbers).unwrap_or_default();
            remark = format!(" - {}", text::brief(&base)).replace("- -", "+ ");
        }
        let size = low.abs().max(high.abs());
        let vanishes = |value: Value| !value.is_zero() && float(&value).abs() < 1.0 / LARGEST;
        if size >= LARGEST || !is_log && size < 1.0 / LARGEST && data.iter().flat_map(Data::values).any(vanishes) {
            let fault = Fault::new("these values are beyond a linear scale, which reaches from 10^-300 to 10^300");
            return Err(fault.with_help(format!("add the option \"log {}\"", ["x", "y"][direction])).at(data[0].span));
        }
        let padding = match high - low {
            spread if spread < 1.0 / LARGEST => (size / 10.0).max(1.0),
            // Ticks need some digits to differ in.
            spread => (spread * PADDING[direction]).max(1e-11 * size),
        };
        let (low, high) = (low - padding, high + padding);
        let place = |x: f64| ((x - low) / (high - low) * f64::from(Plot::GRID[direction])).round() as u16;
        let ticks = match is_log {
            true => log_ticks(low, high, MOST_TICKS[direction]),
            false => {
                let is_whole = numbers.iter().flatten().all(|x| x.is_nan() || x.fract() == 0.0);
                linear_ticks(low, high, MOST_TICKS[direction], is_whole)
            }
        };
        Ok(Scale {
            places: numbers.iter().map(|xs| xs.iter().map(|&x| (!x.is_nan()).then(|| place(x))).collect()).collect(),
            ticks: ticks.into_iter().map(|(x, text)| (place(x), text)).collect(),
            remark,
        })
    }

    pub fn axis(self, label: &str) -> Axis {
        Axis { label: format!("{label}{}", self.remark), ticks: self.ticks }
    }
}

/// Each value through `convert`, which gives NaN for one that has no place.
fn floats(data: &[Data], budget: &Budget, convert: impl Fn(&Value) -> Outcome<f64>) -> Outcome<Vec<Vec<f64>>> {
    let one = |data: &Data, value: Value| {
        budget.check()?;
        match value.sole_entry().unwrap_or(value) {
            Value::Float(x) if x.is_infinite() => Ok(f64::NAN),
            value if ops::is_real(&value) => convert(&value),
            value => {
                let message =
                    format!("`plot` draws real numbers, but one value of `{}` is {}", data.name, text::brief(&value));
                let fault = Fault::new(message).at(data.span);
                Err(if value.is_number() { fault.with_help("draw its parts, with `Re` and `Im`") } else { fault })
            }
        }
    };
    data.iter().map(|data| data.values().map(|value| one(data, value)).collect()).collect()
}

fn float(value: &Value) -> f64 {
    ops::to_float(value).unwrap_or(LARGEST)
}

fn logarithm(value: &Value, budget: &Budget) -> Outcome<f64> {
    if ops::order(value, &Value::Int(0), budget)?.is_le() {
        return Ok(f64::NAN);
    }
    Ok(ops::to_float(&ops::ln(value, budget)?)? / std::f64::consts::LN_10)
}

fn extent(numbers: &[Vec<f64>]) -> Option<(f64, f64)> {
    let numbers = numbers.iter().flatten().filter(|x| !x.is_nan());
    numbers.map(|&x| (x, x)).reduce(|(low, high), (x, _)| (low.min(x), high.max(x)))
}

/// An integer near crowded values, unless they are all one or are too small to need it.
fn base(data: &[Data], budget: &Budget) -> Outcome<Option<Value>> {
    let mut values =
        data.iter().flat_map(Data::values).filter(|value| !matches!(value, Value::Float(x) if x.is_infinite()));
    let Some(first) = values.next() else { return Ok(None) };
    for value in values {
        budget.check()?;
        if !ops::same(&first, &value, budget)? {
            let base = ops::round(Written::Plain(&first), Rounding::Floor, budget)?;
            return Ok(Some(base).filter(|base| !base.is_zero()));
        }
    }
    Ok(None)
}

fn round_numbers(low: f64, high: f64, most: usize) -> Vec<f64> {
    // The crate's search for round numbers is safe only at moderate sizes.
    let unit = 10f64.powf((high - low).log10().floor());
    let found = RangedCoordf64::from(low / unit..high / unit).key_points(most);
    found.into_iter().map(|x| x * unit).filter(|x| (low..=high).contains(x)).collect()
}

fn linear_ticks(low: f64, high: f64, most: usize, is_whole: bool) -> Vec<(f64, String)> {
    let most = if is_whole { most.min((high - low + 1.0) as usize) } else { most };
    let ticks = round_numbers(low, high, most);
    let step = if let [first, second, ..] = ticks[..] { second - first } else { (high - low) / 10.0 };
    let magnitude = |x: f64| (x.abs().log10() + 1e-12).floor() as i32;
    let is_plain = (-4..6).contains(&magnitude(low.abs().max(high.abs())));
    let label = |x: f64| match () {
        () if x.abs() < step / 1000.0 => "0".to_owned(),
        () if is_plain => format!("{x:.*}", (-magnitude(step)).max(0) as usize),
        () => scientific(
            x / 10f64.powi(magnitude(x)),
            magnitude(x).into(),
            (magnitude(x) - magnitude(step)).max(0) as usize,
        ),
    };
    ticks.into_iter().map(|x| (x, label(x))).collect()
}

/// `low` and `high` are logarithms, and so are the ticks.
fn log_ticks(low: f64, high: f64, most: usize) -> Vec<(f64, String)> {
    let label = |leading: f64, power: f64, decimals: usize| match (-3.0..5.0).contains(&power) {
        true => format!("{:.*}", (decimals as f64 - power).max(0.0) as usize, leading * 10f64.powf(power)),
        false => scientific(leading, power as i64, decimals),
    };
    let spread = high - low;
    if spread > 2.5 {
        let powers = round_numbers(low, high, most.min(spread as usize + 1));
        return powers.into_iter().map(|power| (power, label(1.0, power.round(), 0))).collect();
    }
    if spread > 1.0 {
        let ticks =
            (0..4).flat_map(|decade| [1.0, 2.0, 5.0].map(|leading: f64| (leading, low.floor() + f64::from(decade))));
        let ticks = ticks.map(|(leading, power)| (power + leading.log10(), label(leading, power, 0)));
        return ticks.filter(|(x, _)| (low..=high).contains(x)).collect();
    }
    let power = low.floor();
    let ticks = linear_ticks(10f64.powf(low - power), 10f64.powf(high - power), most.min(8), false);
    let decimals = |text: &str| text.split_once('.').map_or(0, |(_, digits)| digits.len());
    ticks.into_iter().map(|(leading, text)| (power + leading.log10(), label(leading, power, decimals(&text)))).collect()
}

/// `10⁶`, `2.5·10⁻⁷`.
fn scientific(leading: f64, power: i64, decimals: usize) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised: String =
        power.to_string().chars().map(|c| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize])).collect();
    let digits = format!("{leading:.decimals$}");
    match if decimals > 0 { digits.trim_end_matches('0').trim_end_matches('.') } else { &digits } {
        "1" => format!("10{raised}"),
        "-1" => format!("-10{raised}"),
        digits => format!("{digits}·10{raised}"),
    }
}
