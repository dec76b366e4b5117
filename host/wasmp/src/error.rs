//! Why a simulation could not be built or run.

use std::fmt;
use std::path::Path;

use crate::{Exception, ExceptionKind, Kernel, printable};

/// Why a simulation could not be built or run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or a setting is wrong. The message names it.
    #[error("{0}")]
    Input(String),
    /// SMP documents are wrong.
    #[error(transparent)]
    Documents(#[from] wasmp_level2::Error),
    /// A model threw an exception that nobody caught, or its package trapped.
    #[error("{exception}")]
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

impl Error {
    /// Bad input in this file.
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
