//! A running cell's reports, as the outputs of a notebook.

use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};

use super::wire::{Channel, Message, Outbox};
use crate::cli::progress::Meter;
use crate::math::Progress;
use crate::render::terminal::{self, Renderer};
use crate::render::{exhibit, typeset};
use crate::syntax;
use crate::value::{Exhibit, Outcome, Value};
use crate::worksheet::{Listener, Report, Shown};

/// Text is gathered for this long, as a message for each line would swamp the front end.
const DELAY: Duration = Duration::from_millis(100);
const MOST_GATHERED: usize = 1 << 20;

pub struct Cell<'a> {
    request: &'a Message,
    count: u64,
    /// A silent request has none.
    outbox: Option<&'a Outbox>,
    renderer: Renderer,
    /// Where the last statement starts. Its value is the cell's result.
    last_statement: Option<u32>,
    stream: &'static str,
    gathered: String,
    flushed: Instant,
    meter: Option<Meter>,
    /// The output that shows progress, once there is one.
    meter_id: Option<String>,
}

impl<'a> Cell<'a> {
    pub fn new(request: &'a Message, code: &str, count: u64, outbox: Option<&'a Outbox>, renderer: Renderer) -> Self {
        let last_statement = syntax::parse(code, 0).ok().and_then(|sheet| Some(sheet.statements.last()?.span.start));
        let (gathered, flushed) = (String::new(), Instant::now());
        Cell {
            request,
            count,
            outbox,
            renderer,
            last_statement,
            stream: "stdout",
            gathered,
            flushed,
            meter: None,
            meter_id: None,
        }
    }

    pub fn publish(&self, kind: &str, content: Json) {
        if let Some(outbox) = self.outbox {
            outbox.send(Channel::Broadcast, self.request.broadcast(kind, content));
        }
    }

    pub fn finish(&mut self) {
        self.flush();
        self.progress(None);
    }

    fn flush(&mut self) {
        let text = std::mem::take(&mut self.gathered);
        if !text.is_empty() {
            self.publish("stream", json!({ "name": self.stream, "text": text }));
            self.flushed = Instant::now();
        }
    }

    fn flush_if_due(&mut self) {
        if self.flushed.elapsed() >= DELAY || self.gathered.len() > MOST_GATHERED {
            self.flush();
        }
    }

    fn show(&mut self, shown: &Shown) -> Outcome<()> {
        let renderer = self.renderer.for_showing(&shown.value);
        let (media, rich) = match &shown.value {
            Value::Exhibit(exhibit) => match &**exhibit {
                // Front ends strip pictures from the HTML of a notebook that is not yet trusted, but keep images.
                Exhibit::Plot(plot) if plot.notes.is_empty() => ("image/svg+xml", exhibit::svg(plot)),
                other => ("text/html", exhibit::html(other)),
            },
            _ => ("text/html", typeset::shown_html(shown, &renderer.budget)?),
        };
        let data = json!({ "text/plain": renderer.shown(shown)?.trim_end(), media: rich });
        self.flush();
        if self.last_statement == Some(shown.statement.start) {
            self.publish("execute_result", json!({ "data": data, "metadata": {}, "execution_count": self.count }));
        } else {
            self.publish("display_data", json!({ "data": data, "metadata": {}, "transient": {} }));
        }
        Ok(())
    }

    /// Rewrites the line of progress. With no text, it leaves nothing to see.
    fn draw_meter(&mut self, text: Option<String>) {
        let kind = if self.meter_id.is_some() { "update_display_data" } else { "display_data" };
        let id = self.meter_id.get_or_insert_with(|| format!("progress-{:x}", fastrand::u64(..))).clone();
        let data = text.map_or(json!({}), |text| json!({ "text/plain": text }));
        self.publish(kind, json!({ "data": data, "metadata": {}, "transient": { "display_id": id } }));
    }
}

impl Listener for Cell<'_> {
    fn report(&mut self, report: Report) -> Outcome<()> {
        if let Report::Shown(shown) = &report {
            return self.show(shown);
        }
        let stream = if terminal::is_result(&report) { "stdout" } else { "stderr" };
        if stream != self.stream {
            self.flush();
            self.stream = stream;
        }
        self.gathered += &self.renderer.report(report)?;
        self.flush_if_due();
        Ok(())
    }

    fn progress(&mut self, progress: Option<&Progress>) {
        self.flush_if_due();
        let Some(progress) = progress else {
            if self.meter.take().is_some() && self.meter_id.is_some() {
                self.draw_meter(None);
            }
            return;
        };
        let now = Instant::now();
        if let Some(line) = self.meter.get_or_insert(Meter::new(now)).update(progress, now) {
            self.draw_meter(Some(line));
        }
    }
}
