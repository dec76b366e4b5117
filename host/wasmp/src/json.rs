//! Values as JSON.

use serde_json::Value as Json;

use crate::Value;
use crate::smp::Simple;

/// Durations are integer nanoseconds. Dates, literals, bytes and floats that are not finite are text.
pub fn to_json(value: &Value) -> Json {
    match value {
        Value::Literal(name, _) => name.as_str().into(),
        Value::Array(items) => items.iter().map(to_json).collect(),
        Value::Structure(parts) => {
            Json::Object(parts.iter().map(|(name, part)| (name.clone(), to_json(part))).collect())
        }
        Value::Simple(Simple::None) => Json::Null,
        &Value::Simple(Simple::Bool(b)) => b.into(),
        &Value::Simple(Simple::Duration(nanos)) => nanos.into(),
        Value::Simple(simple) => {
            // By way of text, a Float32 keeps its shortest digits.
            let text = simple.to_string();
            let is_number = simple.kind().is_integer() || simple.kind().is_float();
            text.parse().ok().filter(|_| is_number).map_or(Json::String(text), Json::Number)
        }
    }
}

/// Numbers become text, so that they are read exactly as the type that they are written to.
pub fn from_json(json: Json) -> Value {
    match json {
        Json::Null => Simple::None.into(),
        Json::Bool(b) => b.into(),
        Json::Number(n) => n.to_string().into(),
        Json::String(text) => text.into(),
        Json::Array(items) => Value::Array(items.into_iter().map(from_json).collect()),
        Json::Object(parts) => Value::Structure(
            parts.into_iter().map(|(name, part)| (name, from_json(part))).collect(),
        ),
    }
}
