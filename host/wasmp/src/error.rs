//! Why a simulation could not be built or run.

use std::fmt;
use std::path::Path;

use wasmp_kernel::printable;

use crate::Exception;
use crate::smp::{ExceptionKind, Kernel};

/// Why a simulation could not be built or run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or a setting is wrong. The message names it.
    #[error("{0}")]
    Input(String),
    /// SMP documents are wrong.
    #[error(transparent)]
    Documents(#[from] crate::documents::Error),
    /// A model threw an exception that nobody caught, or its package trapped.
    #[error("{exception}")]
    #[non_exhaustive]
    Failed {
        /// What was thrown.
        exception: Exception,
        /// After a trap, the package's functions that were under way, innermost first.
        backtrace: Vec<String>,
    },
    /// The simulation did not do what its scenario said that it would.
    #[error("{0}")]
    Unexpected(String),
    /// A result could not be written.
    #[error("{0}")]
    Output(String),
}

impl From<Exception> for Error {
    fn from(exception: Exception) -> Self {
        Self::Failed { exception, backtrace: Vec::new() }
    }
}

impl Error {
    /// Bad input in this file.
    #[doc(hidden)]
    pub fn in_file(file: &Path, problem: impl fmt::Display) -> Self {
        Self::Input(format!("{}: {problem}", printable(&file.to_string_lossy())))
    }

    /// A failure of the simulation, with the backtrace of the fault that lies behind it.
    pub fn failed(kernel: &Kernel, exception: Exception) -> Self {
        let fault =
            kernel.faults().into_iter().find(|fault| fault.to_string() == exception.to_string());
        Self::Failed {
            exception,
            backtrace: fault.map(|fault| fault.backtrace).unwrap_or_default(),
        }
    }

    /// Bad input in `what`, unless using it made a package trap.
    #[doc(hidden)]
    pub fn refused(kernel: &Kernel, what: impl fmt::Display, exception: Exception) -> Self {
        match exception.kind() {
            ExceptionKind::Fault => Self::failed(kernel, exception),
            _ => Self::Input(format!("{}: {}", printable(&what.to_string()), exception.message())),
        }
    }

    /// Whether the input is to blame, rather than the simulation.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::Input(_) | Self::Documents(_))
    }
}
