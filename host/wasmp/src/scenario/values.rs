//! Values as TOML.

use crate::Value;
use crate::smp::Simple;

pub(super) fn from_toml(value: toml::Value) -> Value {
    match value {
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(n) => n.into(),
        toml::Value::Float(x) => x.into(),
        toml::Value::Boolean(b) => b.into(),
        toml::Value::Datetime(time) => time.to_string().into(),
        toml::Value::Array(items) => Value::Array(items.into_iter().map(from_toml).collect()),
        toml::Value::Table(parts) => Value::Structure(
            parts.into_iter().map(|(name, part)| (name, from_toml(part))).collect(),
        ),
    }
}

/// What TOML has no type for is text, which reads back exactly.
pub(crate) fn to_toml(value: &Value) -> toml::Value {
    match value {
        Value::Literal(name, _) => name.as_str().into(),
        Value::Array(items) => items.iter().map(to_toml).collect::<Vec<_>>().into(),
        Value::Structure(parts) => toml::Value::Table(
            parts.iter().map(|(name, part)| (name.clone(), to_toml(part))).collect(),
        ),
        &Value::Simple(Simple::Bool(b)) => b.into(),
        Value::Simple(simple) => {
            match (simple.as_float(), simple.as_integer().map(i64::try_from)) {
                (Some(float), _) => float.into(),
                (_, Some(Ok(integer))) => integer.into(),
                _ => simple.to_string().into(),
            }
        }
    }
}
