//! Why a load failed.

use std::fmt;

use wasmp_kernel::{Exception, ExceptionKind};
use wasmp_xml::{Diagnostic, Diagnostics, Position};

/// The problems that made a load fail. It prints each with its `FILE:LINE:COLUMN`.
#[derive(Clone)]
pub struct Error {
    kind: ExceptionKind,
    problems: Box<Diagnostics>,
}

impl Error {
    pub(crate) fn new(kind: ExceptionKind, problems: impl Into<Diagnostics>) -> Self {
        Self { kind, problems: Box::new(problems.into()) }
    }

    /// The SMP exception that this is, which for a problem in a file is `InvalidFile`.
    pub fn kind(&self) -> &ExceptionKind {
        &self.kind
    }

    /// The errors, and the warnings that were found with them.
    pub fn problems(&self) -> &Diagnostics {
        &self.problems
    }
}

impl From<Diagnostics> for Error {
    fn from(problems: Diagnostics) -> Self {
        Self::new(ExceptionKind::InvalidFile, problems)
    }
}

impl From<Error> for Exception {
    fn from(error: Error) -> Self {
        error.kind.with(error.problems)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.problems.fmt(f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// What the kernel or a model threw, as a problem of the element that led to it.
pub(crate) fn thrown(at: &Position, exception: &Exception) -> Diagnostic {
    at.error(exception.to_string())
}

/// A kind of element that the reader has learnt before the loader.
pub(crate) fn unsupported(at: &Position, kind: &str) -> Diagnostic {
    at.error(format!("a `{kind}` cannot be applied"))
}
