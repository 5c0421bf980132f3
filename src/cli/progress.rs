//! The line that says how far long work has come.

use std::time::{Duration, Instant};

use crate::math::Progress;

/// Work that ends sooner than this is never announced.
const PATIENCE: Duration = Duration::from_millis(700);
const REFRESH: Duration = Duration::from_millis(200);

/// Follows one piece of work, and estimates the time left from its pace so far.
pub struct Meter {
    began: Instant,
    /// When the share done was first seen, and what it was.
    first: Option<(Instant, f64)>,
    latest_share: f64,
    next_line: Instant,
}

impl Meter {
    pub fn new(now: Instant) -> Meter {
        Meter { began: now, first: None, latest_share: 0.0, next_line: now + PATIENCE }
    }

    /// The line to show, when a new one is due.
    pub fn update(&mut self, progress: &Progress, now: Instant) -> Option<String> {
        let share = progress.done.filter(|share| share.is_finite()).map(|share| share.clamp(0.0, 1.0));
        // A share that falls belongs to a new stage, with its own pace.
        if share.is_none_or(|share| share < self.latest_share) {
            self.first = None;
        }
        self.latest_share = share.unwrap_or(0.0);
        self.first = self.first.or(share.map(|share| (now, share)));
        if now < self.next_line {
            return None;
        }
        self.next_line = now + REFRESH;
        let Some((share, (then, earlier))) = share.zip(self.first) else {
            return Some(format!("{}: {} so far", progress.task, roughly((now - self.began).as_secs_f64())));
        };
        let left = (now - then).as_secs_f64() * (1.0 - share) / (share - earlier);
        let left = if left.is_finite() { format!(", about {} left", roughly(left)) } else { String::new() };
        Some(format!("{}: {:.1}%{left}", progress.task, (share * 1000.0).floor() / 10.0))
    }
}

fn roughly(seconds: f64) -> String {
    const YEAR: f64 = 365.25 * 86_400.0;
    match seconds {
        ..100.0 => format!("{} s", seconds.ceil()),
        ..6000.0 => format!("{:.0} min", seconds / 60.0),
        ..172_800.0 => format!("{:.1} h", seconds / 3600.0),
        _ if seconds < 2.0 * YEAR => format!("{:.0} days", seconds / 86_400.0),
        _ if seconds < 1e6 * YEAR => format!("{:.0} years", seconds / YEAR),
        _ => format!("10^{:.0} years", (seconds / YEAR).log10()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_follows_the_pace_of_the_present_stage() {
        let start = Instant::now();
        let mut meter = Meter::new(start);
        let mut at = |seconds, done| {
            meter.update(&Progress { task: "sieving".into(), done }, start + Duration::from_secs(seconds))
        };
        assert_eq!(at(0, Some(0.0)), None);
        assert_eq!(at(10, Some(0.25)).unwrap(), "sieving: 25.0%, about 30 s left");
        assert_eq!(at(20, Some(0.0)).unwrap(), "sieving: 0.0%");
        assert_eq!(at(620, Some(0.5)).unwrap(), "sieving: 50.0%, about 10 min left");
        assert_eq!(at(660, None).unwrap(), "sieving: 11 min so far");
    }
}
