//! The errors of the control API.

use serde::Serialize;

use crate::{Error, Exception};

/// An SMP exception, or an objection of the server's own.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Refusal {
    kind: String,
    /// A model may give its exception any name, so the kind does not tell the two apart.
    smp: bool,
    message: String,
    sender: String,
    backtrace: Vec<String>,
    /// The HTTP status.
    #[serde(skip)]
    pub code: u16,
}

impl Refusal {
    fn own(code: u16, kind: &str, message: impl ToString) -> Self {
        let (kind, message) = (kind.into(), message.to_string());
        Self { kind, smp: false, message, sender: String::new(), backtrace: Vec::new(), code }
    }

    pub fn invalid(message: impl ToString) -> Self {
        Self::own(400, "InvalidRequest", message)
    }

    pub fn not_permitted(message: &str) -> Self {
        Self::own(403, "NotPermitted", message)
    }

    pub fn unavailable(message: &str) -> Self {
        Self::own(503, "Unavailable", message)
    }

    pub fn with_code(self, code: impl Into<u16>) -> Self {
        Self { code: code.into(), ..self }
    }
}

impl From<Exception> for Refusal {
    fn from(exception: Exception) -> Self {
        let own = Self::own(422, &exception.kind().to_string(), exception.message());
        Self { smp: true, sender: exception.sender().into(), ..own }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::Failed { exception, backtrace } => Self { backtrace, ..exception.into() },
            _ if error.is_bad_input() => Self::invalid(error),
            _ => Self::own(422, "RunFailed", error),
        }
    }
}
