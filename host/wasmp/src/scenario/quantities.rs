//! Times, sizes and other values as a scenario file writes them.

use std::fmt::Display;
use std::str::FromStr;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use crate::Duration;

/// A time that is not negative, such as `"90min"`.
#[derive(Clone, Copy)]
pub(super) struct Time(pub Duration);

impl<'de> Deserialize<'de> for Time {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer).map_err(|_| {
            D::Error::custom("write a time in quotes with its unit, such as \"90min\"")
        })?;
        match text.parse().map_err(D::Error::custom)? {
            time if time < Duration::ZERO => Err(D::Error::custom("this time cannot be negative")),
            time => Ok(Self(time)),
        }
    }
}

/// A number of bytes, or text such as `"64MiB"`.
#[derive(Clone, Copy)]
pub(super) struct Size(pub usize);

impl<'de> Deserialize<'de> for Size {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const UNITS: [(&str, usize); 7] = [
            ("KiB", 1 << 10),
            ("MiB", 1 << 20),
            ("GiB", 1 << 30),
            ("kB", 1_000),
            ("MB", 1_000_000),
            ("GB", 1_000_000_000),
            ("B", 1),
        ];
        let bytes = match toml::Value::deserialize(deserializer)? {
            toml::Value::Integer(bytes) => bytes.try_into().ok(),
            toml::Value::String(text) => UNITS.iter().find_map(|(unit, size)| {
                text.trim().strip_suffix(unit)?.trim().parse::<usize>().ok()?.checked_mul(*size)
            }),
            _ => None,
        };
        bytes.map(Self).ok_or_else(|| {
            D::Error::custom("write a size as a whole number and a unit, such as \"64MiB\"")
        })
    }
}

/// Text that is read as a `T`.
pub(super) struct Parsed<T>(pub T);

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Parsed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(D::Error::custom)
    }
}

/// One path, or a list of them.
#[derive(Default)]
pub(super) struct Paths(pub Vec<String>);

impl<'de> Deserialize<'de> for Paths {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match toml::Value::deserialize(deserializer)? {
            toml::Value::String(path) => Ok(Self(vec![path])),
            list => list
                .try_into()
                .map(Self)
                .map_err(|_| D::Error::custom("write a path in quotes, or a list of them")),
        }
    }
}

/// A number, which may stand in quotes, as TOML's own end at 63 bits.
pub(super) struct Seed(pub u64);

impl<'de> Deserialize<'de> for Seed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let seed = match toml::Value::deserialize(deserializer)? {
            toml::Value::Integer(seed) => seed.try_into().ok(),
            other => other.as_str().and_then(|text| text.parse().ok()),
        };
        seed.map(Self)
            .ok_or_else(|| D::Error::custom("a seed is a whole number that is not negative"))
    }
}
