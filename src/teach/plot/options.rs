//! The strings at the end of a `plot`.

use crate::compile::nearest;
use crate::render::terminal::clip;
use crate::teach::counted;
use crate::value::{Fault, Outcome, Value};

const WORDS: [&str; 6] = ["points", "lines", "log", "log x", "log y", "log xy"];
const OTHER_FORMATS: [&str; 9] = ["jpg", "jpeg", "gif", "bmp", "pdf", "eps", "tif", "tiff", "webp"];
const LIST: &str = "the options are \"points\", \"lines\", \"log x\", \"log y\", \"x: label\", \"y: label\", \
                    \"legend: one; two\", a title, and a file name ending in .svg or .png";

#[derive(Default)]
pub struct Options {
    pub points: bool,
    pub lines: bool,
    pub is_log: [bool; 2],
    pub labels: [Option<String>; 2],
    pub title: Option<String>,
    pub files: Vec<String>,
    legend: Option<Vec<String>>,
}

impl Options {
    pub fn add(&mut self, option: &Value) -> Outcome<()> {
        let Value::Str(text) = option else {
            let fault = Fault::new(format!("an option of `plot` is a string, not {}", option.kind()));
            return Err(fault.with_help(format!("several series go in a row, as in `[f(n), g(n)]`; {LIST}")));
        };
        let word: String = text.to_lowercase().split([' ', '-', '_']).collect();
        let (key, rest) = text.split_once(':').unwrap_or_default();
        let ending = word.rsplit_once('.').map_or("", |(_, ending)| ending);
        match (&*word, &*key.trim().to_lowercase()) {
            ("points" | "dots" | "scatter", _) => self.points = true,
            ("lines" | "line", _) => self.lines = true,
            ("logx" | "xlog", _) => self.is_log[0] = true,
            ("log" | "logy" | "ylog" | "logscale", _) => self.is_log[1] = true,
            ("logxy" | "loglog", _) => self.is_log = [true; 2],
            (_, "title") => self.set_title(rest)?,
            _ if matches!(ending, "svg" | "png") => self.files.push(text.to_string()),
            (_, "x") => self.labels[0] = Some(caption(rest)),
            (_, "y") => self.labels[1] = Some(caption(rest)),
            (_, "legend") => self.legend = Some(rest.split(';').map(caption).collect()),
            _ if OTHER_FORMATS.contains(&ending) => {
                return Err(Fault::new(format!("a plot cannot be saved as .{ending}"))
                    .with_help("end the name in .svg or .png"));
            }
            _ if let Some(near) = nearest(text, WORDS.into_iter()) => {
                let fault = Fault::new(format!("`plot` has no option \"{text}\""));
                return Err(fault.with_help(format!("did you mean \"{near}\"? For a title, write \"title: {text}\"")));
            }
            _ => self.set_title(text)?,
        }
        Ok(())
    }

    fn set_title(&mut self, text: &str) -> Outcome<()> {
        let title = caption(text);
        match self.title.replace(title.clone()) {
            Some(first) => {
                Err(Fault::new(format!("the plot has two titles, \"{first}\" and \"{title}\"")).with_help(LIST))
            }
            None => Ok(()),
        }
    }

    /// The names of the series, which are `written` unless a legend is given.
    pub fn names(&self, written: Vec<String>) -> Outcome<Vec<String>> {
        match &self.legend {
            None => Ok(written.iter().map(|name| caption(name)).collect()),
            Some(names) if names.len() == written.len() => Ok(names.clone()),
            Some(names) => {
                let names = counted(names.len() as u64, "name", "names");
                let fault = Fault::new(format!("the legend has {names} for {} series", written.len()));
                Err(fault.with_help("separate the names with semicolons: \"legend: one; two\""))
            }
        }
    }
}

/// Text that fits on a picture, without the characters that XML forbids.
fn caption(text: &str) -> String {
    clip(text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ").trim(), 100)
}
