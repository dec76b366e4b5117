//! What a client can ask, and why it may be refused. `docs/control.md` describes each method.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value as Json, json};

use crate::scenario::explain;
use crate::{Duration, Error, Exception};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Request {
    Status {},
    Run {
        until: Option<Time>,
        r#for: Option<Time>,
    },
    Wait {},
    Hold {},
    Step {
        by: String,
    },
    Speed {
        factor: Option<f64>,
    },
    HoldOn {
        #[serde(default)]
        when: Vec<String>,
        #[serde(default)]
        before: Vec<String>,
    },
    Store {
        name: Option<String>,
        file: Option<String>,
    },
    Restore {
        name: Option<String>,
        file: Option<String>,
    },
    Forget {
        name: String,
    },
    Tree {},
    Describe {
        path: String,
    },
    Links {
        path: Option<String>,
        limit: Option<usize>,
    },
    Queue {
        limit: Option<usize>,
    },
    Failures {},
    Log {
        #[serde(default)]
        since: u64,
        limit: Option<usize>,
    },
    Expectations {},
    Journal {},
    Read {
        paths: Vec<String>,
    },
    Look {
        paths: Vec<String>,
    },
    Set {
        path: String,
        value: Json,
    },
    Force {
        path: String,
        #[serde(default)]
        value: Json,
    },
    Unforce {
        path: String,
    },
    Fail {
        path: String,
    },
    Unfail {
        path: String,
    },
    Call {
        path: String,
        #[serde(default)]
        arguments: Map<String, Json>,
    },
    Record(Wanted),
    Rows {
        id: u64,
        #[serde(default)]
        since: u64,
    },
    Discard {
        id: u64,
    },
}

/// A recording in memory.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Wanted {
    pub paths: Vec<String>,
    pub every: Option<Time>,
    #[serde(default)]
    pub on_change: bool,
    /// How many of the latest rows to keep.
    pub rows: Option<usize>,
}

/// Nanoseconds, or text such as `"90min"`.
#[derive(Clone, Copy)]
pub(crate) struct Time(pub Duration);

impl<'de> Deserialize<'de> for Time {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Json::deserialize(deserializer)? {
            Json::String(text) => text.parse().map(Self).map_err(D::Error::custom),
            other => (other.as_i64().map(Duration::from_nanos).map(Self)).ok_or_else(|| {
                D::Error::custom("a time is whole nanoseconds, or text such as \"90min\"")
            }),
        }
    }
}

impl Request {
    pub fn parse(method: &str, parameters: Json) -> Result<Self, Refusal> {
        let parameters = if parameters.is_null() { json!({}) } else { parameters };
        serde_json::from_value(json!({ method: parameters })).map_err(|error| {
            Refusal::invalid(explain(&error.to_string()).replacen(
                "unknown variant",
                "unknown method",
                1,
            ))
        })
    }
}

/// An SMP exception, or a request that makes no sense.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Refusal {
    pub kind: String,
    pub message: String,
    pub sender: String,
    pub backtrace: Vec<String>,
}

impl Refusal {
    pub const INVALID: &str = "InvalidRequest";
    pub const UNAVAILABLE: &str = "Unavailable";

    pub fn new(kind: &str, message: impl ToString) -> Self {
        Self { kind: kind.into(), message: message.to_string(), ..Self::default() }
    }

    pub fn invalid(message: impl ToString) -> Self {
        Self::new(Self::INVALID, message)
    }
}

impl From<Exception> for Refusal {
    fn from(exception: Exception) -> Self {
        let kind = exception.kind().to_string();
        Self { sender: exception.sender().into(), ..Self::new(&kind, exception.message()) }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::Failed { exception, backtrace } => Self { backtrace, ..exception.into() },
            _ if error.is_bad_input() => Self::invalid(error),
            _ => Self::new("RunFailed", error),
        }
    }
}
