//! Running each region as it is imported. Mathcad goes on past a region that fails and we do not, so one that fails
//! must not be written. The run is short, has no files, and prints nothing.

use std::time::{Duration, Instant};

use super::page::Lack;
use crate::math::{Budget, Limits};
use crate::value::{FaultKind, Outcome, Value};
use crate::worksheet::{Listener, Report, Session, Settings};

/// Far beyond Mathcad's largest number, so only fractions that never round come near it.
const NUMBER_BITS: u64 = 1 << 14;
const REGION_TIME: Duration = Duration::from_secs(2);
/// The time for all regions is this, and `TIME_PER_REGION` for each.
const BASE_TIME: Duration = Duration::from_secs(4);
const TIME_PER_REGION: Duration = Duration::from_millis(2);

pub struct Trial {
    session: Session,
    deadline: Instant,
}

pub enum Verdict {
    /// With the value of the last statement, if it has one.
    Ran(Option<Value>),
    /// A number passed the trial's limit, which is tighter than a real run's.
    TooLarge,
    /// It parses, but was not run to its end.
    Untried,
}

struct Deaf;

impl Listener for Deaf {
    fn report(&mut self, _: Report) -> Outcome<()> {
        Ok(())
    }
}

impl Trial {
    pub fn new() -> Trial {
        let limits = Limits { number_bits: NUMBER_BITS, memory: 1 << 30, time: Some(REGION_TIME), ..Limits::default() };
        Trial {
            session: Session::new(Settings { limits, ..Settings::default() }),
            deadline: Instant::now() + BASE_TIME,
        }
    }

    pub fn budget(&self) -> &Budget {
        self.session.budget()
    }

    /// Runs `text`, or with `untried` only parses it.
    pub fn run(&mut self, text: &str, untried: bool) -> Result<Verdict, Lack> {
        self.deadline += TIME_PER_REGION;
        if untried || Instant::now() > self.deadline {
            return crate::syntax::parse(text, 0)
                .map(|_| Verdict::Untried)
                .map_err(|error| Lack::FailsHere(error.message));
        }
        match self.session.run("import", text, None, &mut Deaf) {
            Ok(value) => Ok(Verdict::Ran(value)),
            Err(fault) if fault.kind == FaultKind::TooLarge => Ok(Verdict::TooLarge),
            Err(fault) if !fault.is_catchable() => Ok(Verdict::Untried),
            Err(fault) => Err(Lack::FailsHere(fault.message.clone())),
        }
    }

    pub fn integer(&self, name: &str) -> Option<i64> {
        self.session.get(name).filter(Value::is_number)?.as_i64()
    }
}
