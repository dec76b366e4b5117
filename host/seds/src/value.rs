//! Values of a sheet's data types.

use std::cmp::Ordering;
use std::fmt;

use crate::TypeId;

/// A value of a [data type](crate::model::DataType). The type holds the names of its parts.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// Padding, an entry whose `PresentWhen` does not hold, or a value of an unmapped generic type.
    #[default]
    Absent,
    /// A Boolean.
    Boolean(bool),
    /// An integer, or the number of an enumeration's label.
    Integer(i128),
    /// A float of any encoding. A quad is rounded to the nearest double.
    Float(f64),
    /// A string, without its terminator or padding.
    String(String),
    /// Binary data. Bits that do not fill the last byte are its most significant ones.
    Binary(Vec<u8>),
    /// The elements of an array or of a list entry.
    Array(Vec<Value>),
    /// A container: its actual type, and one value for each of that type's
    /// [entries](crate::model::Container::entries).
    Container(TypeId, Vec<Value>),
}

impl Value {
    /// The integer, or the float if it is whole.
    pub fn as_integer(&self) -> Option<i128> {
        match *self {
            Self::Integer(integer) => Some(integer),
            Self::Float(float) if float.fract() == 0.0 && float.abs() < i128::MAX as f64 => {
                Some(float as i128)
            }
            _ => None,
        }
    }

    /// The float, or the float nearest to the integer.
    pub fn as_float(&self) -> Option<f64> {
        match *self {
            Self::Integer(integer) => Some(integer as f64),
            Self::Float(float) => Some(float),
            _ => None,
        }
    }

    /// The elements of an array or the entries of a container. Other values have none.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Array(parts) | Self::Container(_, parts) => parts,
            _ => &[],
        }
    }

    /// As [`parts`](Self::parts), to change them.
    pub fn parts_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Array(parts) | Self::Container(_, parts) => parts,
            _ => &mut [],
        }
    }

    /// The value that `path` leads to, each step being an index into [`parts`](Self::parts).
    pub fn at(&self, path: &[usize]) -> Option<&Self> {
        path.iter().try_fold(self, |value, &index| value.parts().get(index))
    }

    /// As [`at`](Self::at), to change it.
    pub fn at_mut(&mut self, path: &[usize]) -> Option<&mut Self> {
        path.iter().try_fold(self, |value, &index| value.parts_mut().get_mut(index))
    }

    /// Orders numbers, strings and Booleans, each among themselves. Other values are equal or
    /// have no order.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        if let (Some(a), Some(b)) = (self.as_integer(), other.as_integer()) {
            return Some(a.cmp(&b));
        }
        match (self, other) {
            (Self::Boolean(a), Self::Boolean(b)) => Some(a.cmp(b)),
            (Self::String(a), Self::String(b)) => Some(a.cmp(b)),
            _ if self == other => Some(Ordering::Equal),
            _ => self.as_float()?.partial_cmp(&other.as_float()?),
        }
    }
}

/// Prints without names or labels, for which there is [`Sheets::show`](crate::Sheets::show).
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Absent => f.write_str("nothing"),
            Self::Boolean(boolean) => write!(f, "{boolean}"),
            Self::Integer(integer) => write!(f, "{integer}"),
            Self::Float(float) => write!(f, "{float:?}"),
            Self::String(text) => write!(f, "{text:?}"),
            Self::Binary(bytes) => f.write_str(&hex::encode(bytes)),
            Self::Array(parts) | Self::Container(_, parts) => {
                write!(f, "[{}]", parts.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
            }
        }
    }
}

macro_rules! from {
    ($($variant:ident: $($source:ty),+;)+) => {$($(
        impl From<$source> for Value {
            fn from(source: $source) -> Self {
                Self::$variant(source.into())
            }
        }
    )+)+};
}

from! {
    Boolean: bool;
    Integer: u8, u16, u32, u64, i8, i16, i32, i64, i128;
    Float: f32, f64;
    String: &str, String;
    Binary: &[u8], Vec<u8>;
    Array: Vec<Value>;
}
