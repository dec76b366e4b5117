//! What a client can ask. `docs/control.md` describes each method.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value as Json, json};

use super::Refusal;
use crate::Duration;
use crate::scenario::explain;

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
        #[serde(default)]
        by: Stride,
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
    Forced {},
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
    /// What a socket sends to a watcher.
    #[serde(skip)]
    Update {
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

/// How far a step goes.
#[derive(Clone, Copy, Default)]
pub(crate) enum Stride {
    #[default]
    Event,
    TimeStep,
    Span(Duration),
}

impl<'de> Deserialize<'de> for Stride {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Json::deserialize(deserializer)? {
            word if word == "event" => Ok(Self::Event),
            word if word == "time-step" => Ok(Self::TimeStep),
            span => Time::deserialize(span).map(|span| Self::Span(span.0)).map_err(|_| {
                D::Error::custom("step by \"event\", \"time-step\" or a time such as \"10s\"")
            }),
        }
    }
}

impl Request {
    pub fn parse(method: &str, parameters: Json) -> Result<Self, Refusal> {
        let parameters = match parameters {
            Json::Null => Map::new(),
            Json::Object(named) => named,
            _ => return Err(Refusal::invalid("the parameters are a JSON object")),
        };
        serde_json::from_value(json!({ method: parameters })).map_err(|error| {
            Refusal::invalid(explain(&error.to_string()).replacen(
                "unknown variant",
                "unknown method",
                1,
            ))
        })
    }
}
