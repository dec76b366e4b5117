//! AnySimple: one value of any primitive type (5.1.1f).

use std::fmt;

use crate::{DateTime, Duration, Exception, ExceptionKind, Primitive};

/// A value of a primitive type. An enumeration's value is an `Int32`.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Simple {
    #[default]
    None,
    Char8(u8),
    Bool(bool),
    Int8(i8),
    Uint8(u8),
    Int16(i16),
    Uint16(u16),
    Int32(i32),
    Uint32(u32),
    Int64(i64),
    Uint64(u64),
    Float32(f32),
    Float64(f64),
    /// Nanoseconds.
    Duration(i64),
    /// Nanoseconds from 2000-01-01T12:00:00Z.
    DateTime(i64),
    String8(String),
    Bytes(Vec<u8>),
}

impl Simple {
    /// The zero, false or empty value of a kind.
    pub fn zero(kind: Primitive) -> Self {
        match kind {
            Primitive::None => Self::None,
            Primitive::Char8 => Self::Char8(0),
            Primitive::Bool => Self::Bool(false),
            Primitive::Int8 => Self::Int8(0),
            Primitive::Uint8 => Self::Uint8(0),
            Primitive::Int16 => Self::Int16(0),
            Primitive::Uint16 => Self::Uint16(0),
            Primitive::Int32 => Self::Int32(0),
            Primitive::Uint32 => Self::Uint32(0),
            Primitive::Int64 => Self::Int64(0),
            Primitive::Uint64 => Self::Uint64(0),
            Primitive::Float32 => Self::Float32(0.0),
            Primitive::Float64 => Self::Float64(0.0),
            Primitive::Duration => Self::Duration(0),
            Primitive::DateTime => Self::DateTime(0),
            Primitive::String8 => Self::String8(String::new()),
            Primitive::Bytes => Self::Bytes(Vec::new()),
        }
    }

    /// The kind of this value.
    #[inline]
    pub fn kind(&self) -> Primitive {
        match self {
            Self::None => Primitive::None,
            Self::Char8(_) => Primitive::Char8,
            Self::Bool(_) => Primitive::Bool,
            Self::Int8(_) => Primitive::Int8,
            Self::Uint8(_) => Primitive::Uint8,
            Self::Int16(_) => Primitive::Int16,
            Self::Uint16(_) => Primitive::Uint16,
            Self::Int32(_) => Primitive::Int32,
            Self::Uint32(_) => Primitive::Uint32,
            Self::Int64(_) => Primitive::Int64,
            Self::Uint64(_) => Primitive::Uint64,
            Self::Float32(_) => Primitive::Float32,
            Self::Float64(_) => Primitive::Float64,
            Self::Duration(_) => Primitive::Duration,
            Self::DateTime(_) => Primitive::DateTime,
            Self::String8(_) => Primitive::String8,
            Self::Bytes(_) => Primitive::Bytes,
        }
    }

    /// The value of any of the eight integer kinds.
    pub fn as_integer(&self) -> Option<i128> {
        Some(match *self {
            Self::Int8(n) => n.into(),
            Self::Uint8(n) => n.into(),
            Self::Int16(n) => n.into(),
            Self::Uint16(n) => n.into(),
            Self::Int32(n) => n.into(),
            Self::Uint32(n) => n.into(),
            Self::Int64(n) => n.into(),
            Self::Uint64(n) => n.into(),
            _ => return None,
        })
    }

    /// The value of either float kind.
    pub fn as_float(&self) -> Option<f64> {
        match *self {
            Self::Float32(x) => Some(x.into()),
            Self::Float64(x) => Some(x),
            _ => None,
        }
    }

    /// `n` as a number of `kind`, or `None` if that kind cannot hold it exactly.
    pub fn from_integer(kind: Primitive, n: i128) -> Option<Self> {
        Some(match kind {
            Primitive::Int8 => Self::Int8(n.try_into().ok()?),
            Primitive::Uint8 => Self::Uint8(n.try_into().ok()?),
            Primitive::Int16 => Self::Int16(n.try_into().ok()?),
            Primitive::Uint16 => Self::Uint16(n.try_into().ok()?),
            Primitive::Int32 => Self::Int32(n.try_into().ok()?),
            Primitive::Uint32 => Self::Uint32(n.try_into().ok()?),
            Primitive::Int64 => Self::Int64(n.try_into().ok()?),
            Primitive::Uint64 => Self::Uint64(n.try_into().ok()?),
            Primitive::Float32 if n as f32 as i128 == n => Self::Float32(n as f32),
            Primitive::Float64 if n as f64 as i128 == n => Self::Float64(n as f64),
            _ => return None,
        })
    }

    /// The same value as another kind: an integer that fits, or a float rounded to its new size.
    pub fn convert(&self, kind: Primitive) -> Option<Self> {
        match (self, kind) {
            _ if self.kind() == kind => Some(self.clone()),
            (&Self::Float32(x), Primitive::Float64) => Some(Self::Float64(x.into())),
            (&Self::Float64(x), Primitive::Float32) => {
                ((x as f32).is_finite() == x.is_finite()).then_some(Self::Float32(x as f32))
            }
            _ => Self::from_integer(kind, self.as_integer()?),
        }
    }

    /// Reads a value of `kind` as it prints.
    pub fn parse(kind: Primitive, text: &str) -> Result<Self, Exception> {
        let invalid = |error| ExceptionKind::InvalidAnyType.with(error);
        let word = text.trim();
        let value = match kind {
            Primitive::None => word.is_empty().then_some(Self::None),
            Primitive::Char8 => {
                text.parse::<char>().ok().and_then(|c| c.try_into().ok()).map(Self::Char8)
            }
            Primitive::Bool => word.to_ascii_lowercase().parse().ok().map(Self::Bool),
            Primitive::Float32 => float(word, f32::is_finite).map(Self::Float32),
            Primitive::Float64 => float(word, f64::is_finite).map(Self::Float64),
            Primitive::Duration => Some(word.parse::<Duration>().map_err(invalid)?.into()),
            Primitive::DateTime => Some(word.parse::<DateTime>().map_err(invalid)?.into()),
            Primitive::String8 => Some(text.into()),
            Primitive::Bytes => hexadecimal(word).map(Self::Bytes),
            _ => word
                .strip_prefix("0x")
                .filter(|digits| !digits.starts_with(['+', '-']))
                .map_or_else(|| word.parse(), |digits| i128::from_str_radix(digits, 16))
                .ok()
                .and_then(|n| Self::from_integer(kind, n)),
        };
        value.ok_or_else(|| {
            ExceptionKind::InvalidAnyType
                .with(format!("`{}` is not a valid {kind}", text.escape_debug()))
        })
    }
}

/// Refuses digits that overflow to infinity, which the standard parser accepts.
fn float<F: std::str::FromStr + Copy>(text: &str, is_finite: fn(F) -> bool) -> Option<F> {
    text.parse().ok().filter(|&x| is_finite(x) || !text.contains(|c: char| c.is_ascii_digit()))
}

fn hexadecimal(text: &str) -> Option<Vec<u8>> {
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
    text.as_bytes()
        .chunks(2)
        .map(|pair| Some(digit(pair[0])? << 4 | digit(*pair.get(1)?)?))
        .collect()
}

/// Floats print with the fewest digits that read back exactly, and bytes in hexadecimal.
impl fmt::Display for Simple {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Char8(c) => char::from(*c).fmt(f),
            Self::Bool(b) => b.fmt(f),
            Self::Float32(x) => fmt::Debug::fmt(x, f),
            Self::Float64(x) => fmt::Debug::fmt(x, f),
            Self::Duration(nanos) => Duration::from_nanos(*nanos).fmt(f),
            Self::DateTime(nanos) => DateTime::from_nanos(*nanos).fmt(f),
            Self::String8(text) => text.fmt(f),
            Self::Bytes(bytes) => bytes.iter().try_for_each(|byte| write!(f, "{byte:02x}")),
            other => other.as_integer().map_or(Ok(()), |n| n.fmt(f)),
        }
    }
}

#[cold]
fn mismatch(value: &Simple, wanted: Primitive) -> Exception {
    ExceptionKind::InvalidAnyType.with(format!("the {} `{value}` is not a {wanted}", value.kind()))
}

macro_rules! conversions {
    ($($type:ty: $variant:ident $(, $wrap:path, $unwrap:path)?;)*) => {$(
        impl From<$type> for Simple {
            #[inline]
            fn from(value: $type) -> Self {
                Self::$variant($($unwrap)?(value))
            }
        }

        /// Converts as [`Simple::convert`] does, and throws `InvalidAnyType` where it cannot.
        impl TryFrom<Simple> for $type {
            type Error = Exception;

            #[inline]
            fn try_from(value: Simple) -> Result<Self, Exception> {
                match value {
                    Simple::$variant(inner) => Ok($($wrap)?(inner)),
                    other => match other.convert(Primitive::$variant) {
                        Some(Simple::$variant(inner)) => Ok($($wrap)?(inner)),
                        _ => Err(mismatch(&other, Primitive::$variant)),
                    },
                }
            }
        }
    )*};
}

conversions! {
    bool: Bool;
    i8: Int8;
    u8: Uint8;
    i16: Int16;
    u16: Uint16;
    i32: Int32;
    u32: Uint32;
    i64: Int64;
    u64: Uint64;
    f32: Float32;
    f64: Float64;
    String: String8;
    Vec<u8>: Bytes;
    Duration: Duration, Duration::from_nanos, Duration::as_nanos;
    DateTime: DateTime, DateTime::from_nanos, DateTime::as_nanos;
}

impl From<&str> for Simple {
    fn from(text: &str) -> Self {
        Self::String8(text.into())
    }
}
