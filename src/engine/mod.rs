//! The embedding API: the language inside another Rust program.

mod convert;
mod error;
mod host;
mod limits;
mod output;
mod value;

use std::fmt;
use std::path::PathBuf;

pub use convert::{FromValue, IntoValue};
pub use error::{Error, ErrorKind, Location};
pub use host::{Arguments, HostFunction};
pub use limits::{Interrupter, Limits};
pub use num_bigint::BigInt;
pub use output::{Output, OutputKind};
pub use value::Value;

use crate::value::Outcome;
use crate::worksheet::{Session, Settings};
use output::{Capture, Handler};

/// A worksheet in progress: its definitions, its limits and where its output goes.
///
/// A new engine prints nothing, touches no file and shares nothing with any other.
///
/// ```
/// use diophant::{BigInt, Engine};
///
/// let mut engine = Engine::new();
/// engine.run("mersenne(p) := 2^p - 1")?;
/// let prime: BigInt = engine.call("mersenne", (127,))?;
/// engine.set("n", prime)?;
/// assert!(engine.eval::<bool>("isprime(n)")?);
/// # Ok::<(), diophant::Error>(())
/// ```
pub struct Engine {
    session: Session,
    handler: Option<Handler>,
    runs: usize,
}

impl Engine {
    /// An engine with the default [`Limits`] and nothing defined.
    pub fn new() -> Engine {
        Engine { session: Session::new(Settings::default()), handler: None, runs: 0 }
    }

    /// Runs worksheet text. Its definitions stay, even those made before an error.
    ///
    /// # Errors
    /// The first error ends the run. A false claim does not, but is the error of a run that had no other.
    pub fn run(&mut self, text: &str) -> Result<(), Error> {
        self.last_value(text).map(drop)
    }

    /// Runs worksheet text, and gives the value of its last statement.
    ///
    /// # Errors
    /// As for [`Engine::run`], and [`ErrorKind::Conversion`] if there is no such value or it is not a `T`.
    pub fn eval<T: FromValue>(&mut self, text: &str) -> Result<T, Error> {
        let value = self.last_value(text)?;
        Value(value.ok_or_else(|| Error::conversion("the text does not end in an expression".into()))?).to()
    }

    /// The value of a variable.
    ///
    /// # Errors
    /// [`ErrorKind::Runtime`] if it has none, and [`ErrorKind::Conversion`] if that is not a `T`.
    pub fn get<T: FromValue>(&self, name: &str) -> Result<T, Error> {
        Value(self.session.get(name).ok_or_else(|| Error::runtime(format!("`{name}` has no value")))?).to()
    }

    /// Defines a variable, as `name := value` would.
    ///
    /// # Errors
    /// If the language has no such value, as for NaN or rows of unequal length, or if `name` cannot hold it.
    pub fn set(&mut self, name: &str, value: impl IntoValue) -> Result<(), Error> {
        let outcome = self.session.set(name, value.into_value()?.0);
        outcome.map_err(|fault| Error::from_fault(&fault, &self.session))
    }

    /// Calls a function of the worksheet, or a built-in, with a tuple of arguments.
    ///
    /// # Errors
    /// Whatever the call raises, and [`ErrorKind::Conversion`] if its value is not a `T`.
    pub fn call<T: FromValue>(&mut self, name: &str, arguments: impl Arguments) -> Result<T, Error> {
        let arguments: Vec<_> = arguments.into_values()?.into_iter().map(|value| value.0).collect();
        Value(self.capturing(|session, capture| session.call(name, &arguments, capture))?).to()
    }

    /// Defines a function that a closure computes. An `Err` from it is an error that `on error` can catch.
    ///
    /// It is called on another thread, one call at a time and in the program's order. No limit or interrupt can stop
    /// the closure itself.
    ///
    /// ```
    /// let mut engine = diophant::Engine::new();
    /// engine.register("ones", |n: u64| n.count_ones());
    /// assert_eq!(engine.eval::<u32>("ones(2^10 - 1)")?, 10);
    /// # Ok::<(), diophant::Error>(())
    /// ```
    pub fn register<Parameters, F: HostFunction<Parameters>>(&mut self, name: &str, function: F) {
        let called = name.to_owned();
        self.session.register(name, F::ARITY, move |arguments| host::invoke(&called, &function, arguments));
    }

    /// Sends what worksheets print, show and warn of to `handler`, on the thread that calls the engine.
    pub fn on_output(&mut self, handler: impl FnMut(Output) + Send + 'static) {
        self.handler = Some(Box::new(handler));
    }

    /// Lets worksheets read and write files, with relative names starting from `folder`. That is no sandbox: `..`
    /// and absolute names reach whatever the process can.
    pub fn allow_files(&mut self, folder: impl Into<PathBuf>) {
        self.session.configure(Settings { folder: Some(folder.into()), ..self.session.settings().clone() });
    }

    /// The limits in force.
    pub fn limits(&self) -> Limits {
        Limits::from_budget(&self.session.settings().limits)
    }

    /// Changes the limits, and keeps the definitions.
    pub fn set_limits(&mut self, limits: Limits) {
        self.session.configure(Settings { limits: limits.for_budget(), ..self.session.settings().clone() });
    }

    /// A handle with which another thread can stop this engine's runs.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.session.budget().clone())
    }

    fn last_value(&mut self, text: &str) -> Result<Option<crate::value::Value>, Error> {
        self.runs += 1;
        let name = format!("text {}", self.runs);
        self.capturing(|session, capture| session.run(&name, text, None, capture))
    }

    fn capturing<T>(&mut self, work: impl FnOnce(&mut Session, &mut Capture) -> Outcome<T>) -> Result<T, Error> {
        self.session.budget().resume();
        let mut capture = Capture::new(&self.session, self.handler.as_mut());
        let outcome = work(&mut self.session, &mut capture);
        let value = outcome.map_err(|fault| Error::from_fault(&fault, &self.session))?;
        capture.false_claim.map_or(Ok(value), Err)
    }
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Engine").field("limits", &self.limits()).finish_non_exhaustive()
    }
}
