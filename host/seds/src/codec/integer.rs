//! Integers and enumerations as bits (3.7).

use std::sync::Arc;

use wasmp_xml::Position;

use super::bits::{Order, mask};
use super::error::expected;
use crate::Value;
use crate::model::{IntegerFormat, Label, Range};

/// The ASCII sign that starts a negative number in packed BCD.
const MINUS: u128 = b'-' as u128;

#[derive(Clone, Debug)]
pub(super) struct Integer {
    pub(super) bits: usize,
    pub(super) format: IntegerFormat,
    pub(super) order: Order,
    /// What the range, the labels and the encoding all allow.
    pub(super) bounds: (i128, i128),
    /// The valid values in order, if there are gaps between them.
    pub(super) only: Option<Box<[i128]>>,
    pub(super) labels: Arc<[Label]>,
    pub(super) word: Option<Word>,
}

impl Integer {
    pub(super) fn encode(&self, value: &Value) -> Result<u128, String> {
        let integer = value.as_integer().ok_or_else(|| match value {
            Value::String(text) if !self.labels.is_empty() => {
                let labels = self.labels.iter().map(|label| &label.about.name);
                let help = Position::default().error("").suggest(text, labels).help;
                format!(
                    "no label is called `{text}`{}",
                    help.map_or(String::new(), |it| format!("; {it}"))
                )
            }
            _ => expected("an integer", value),
        })?;
        self.check(integer).map(|integer| self.to_wire(integer))
    }

    pub(super) fn decode(&self, wire: u128) -> Result<i128, String> {
        self.check(self.to_integer(wire)?)
    }

    fn check(&self, integer: i128) -> Result<i128, String> {
        let (min, max) = self.bounds;
        let listed = self.only.as_ref().is_none_or(|only| only.binary_search(&integer).is_ok());
        if listed && (min..=max).contains(&integer) {
            return Ok(integer);
        }
        let show = |value: &Value| self.show(value);
        let valid = match &self.only {
            _ if !self.labels.is_empty() && self.labels.iter().all(|it| it.value != integer) => {
                return Err(format!("{integer} is out of range: no label has that value"));
            }
            Some(only) => Range::OneOf(only.iter().map(|&it| it.into()).collect()).describe(show),
            None => format!("{} to {}", show(&min.into()), show(&max.into())),
        };
        Err(format!("{} is out of range: it must be {valid}", show(&integer.into())))
    }

    pub(super) fn show(&self, value: &Value) -> String {
        let label = self.labels.iter().find(|label| Value::Integer(label.value) == *value);
        label.map_or_else(|| value.to_string(), |label| label.about.name.clone())
    }

    /// The bits of an integer that the encoding can hold.
    pub(super) fn to_wire(&self, integer: i128) -> u128 {
        let (bits, magnitude) = (self.bits, integer.unsigned_abs());
        let digits = |width: usize| {
            let places = (0..bits / width).map(|place| (place * width, 10_u128.pow(place as u32)));
            places.fold(0, |all, (shift, power)| all | (magnitude / power % 10) << shift)
        };
        let number = match (self.format, integer < 0) {
            (IntegerFormat::Bcd, _) => digits(8),
            (IntegerFormat::PackedBcd, false) => digits(4),
            (IntegerFormat::PackedBcd, true) => MINUS << (bits - 8) | digits(4),
            (IntegerFormat::SignMagnitude, true) => 1 << (bits - 1) | magnitude,
            (IntegerFormat::OnesComplement, true) => !magnitude,
            _ => integer as u128,
        };
        self.order.to_wire(number & mask(bits), bits)
    }

    pub(super) fn to_integer(&self, wire: u128) -> Result<i128, String> {
        let (bits, number) = (self.bits, self.order.to_number(wire, self.bits));
        let digits = |width: usize, bits: usize| {
            let mut digits =
                (0..bits / width).rev().map(|place| number >> (place * width) & mask(width));
            let sum =
                digits.try_fold(0, |sum, digit| (digit < 10).then_some(sum * 10 + digit as i128));
            sum.ok_or_else(|| format!("{number:#x} is not `{}`: a digit is above 9", self.format))
        };
        match (self.format, number >> (bits - 1) == 1) {
            (IntegerFormat::Bcd, _) => digits(8, bits),
            (IntegerFormat::PackedBcd, _) if bits > 8 && number >> (bits - 8) == MINUS => {
                Ok(-digits(4, bits - 8)?)
            }
            (IntegerFormat::PackedBcd, _) => digits(4, bits),
            (IntegerFormat::TwosComplement, true) => Ok((number | !mask(bits)) as i128),
            (IntegerFormat::SignMagnitude, true) => Ok(-((number & mask(bits - 1)) as i128)),
            (IntegerFormat::OnesComplement, true) => Ok(-((!number & mask(bits)) as i128)),
            _ => number
                .try_into()
                .map_err(|_| format!("{number} is out of range: it must be below 2^127")),
        }
    }

    /// The shortcut for this integer, if it is of the usual kind.
    pub(super) fn as_word(&self) -> Option<Word> {
        let signed = self.format == IntegerFormat::TwosComplement;
        let swap = self.order != Order::Big && self.bits > 8;
        let clamp = |end: i128| end.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        let (min, max) = (i64::try_from(self.bounds.0).ok()?, clamp(self.bounds.1));
        let usual = (signed || self.format == IntegerFormat::Unsigned)
            && self.bits <= 64
            && (!swap || self.bits.is_multiple_of(8))
            && self.only.is_none()
            && self.bounds.0 <= self.bounds.1
            && i128::from(max) <= self.bounds.1;
        usual.then(|| Word {
            min,
            span: max.abs_diff(min),
            sign: u64::from(signed) << (self.bits - 1),
            bits: self.bits as u32,
            swap,
        })
    }
}

/// An integer in plain binary that a machine word holds. Whatever its methods decline is left to
/// [`Integer`], which also says what is wrong.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word {
    min: i64,
    span: u64,
    sign: u64,
    pub(super) bits: u32,
    swap: bool,
}

impl Word {
    /// The bits of a value, at the high end of a word.
    #[inline]
    pub(super) fn encode(&self, value: &Value) -> Option<u64> {
        let &Value::Integer(integer) = value else { return None };
        let integer = self.valid(integer.try_into().ok()?)?;
        let high = (integer as u64) << (64 - self.bits);
        Some(if self.swap { (high >> (64 - self.bits)).swap_bytes() } else { high })
    }

    #[inline]
    pub(super) fn decode(&self, bytes: &[u8], offset: usize) -> Option<i64> {
        // Near the end, the last eight bytes serve.
        let start = (offset / 8).min(bytes.len().checked_sub(8)?);
        let skip = offset - start * 8;
        if skip + self.bits as usize > 64 {
            return None;
        }
        let high = u64::from_be_bytes(*bytes[start..].first_chunk()?) << skip;
        let unused = 64 - self.bits;
        let number = if self.swap { high.swap_bytes() << unused } else { high } >> unused;
        self.valid((number ^ self.sign).wrapping_sub(self.sign) as i64)
    }

    #[inline]
    fn valid(&self, integer: i64) -> Option<i64> {
        (integer.wrapping_sub(self.min) as u64 <= self.span).then_some(integer)
    }
}
