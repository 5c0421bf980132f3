//! Why a computation gave no result.

use super::Stop;

/// A failure, in words that a user can read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The run was interrupted or ran out of time or memory.
    Stopped(Stop),
    /// One number or array would pass its size limit.
    TooLarge(String),
    /// An argument is outside the function's domain.
    Domain(String),
}

pub type Result<T> = std::result::Result<T, Error>;

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Error::Stopped(stop)
    }
}
