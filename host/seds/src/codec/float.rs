//! Floats as bits: IEEE 754 and MIL-STD-1750A. Every conversion rounds to nearest, ties to even.

use std::ops::Bound;

use super::bits::{Order, mask};
use super::error::expected;
use crate::Value;
use crate::model::{FloatFormat, Range};

#[derive(Clone, Debug)]
pub(super) struct Float {
    pub(super) format: FloatFormat,
    order: Order,
    range: Option<Range>,
    /// The range with its ends rounded as values are, so that an end survives the trip.
    rounded: Option<Range>,
}

impl Float {
    pub(super) fn new(format: FloatFormat, order: Order, range: Option<Range>) -> Self {
        let rounded = range.as_ref().map(|range| range.rounded(format));
        Self { format, order, range, rounded }
    }

    pub(super) fn encode(&self, value: &Value) -> Result<u128, String> {
        let float = value.as_float().ok_or_else(|| expected("a number", value))?;
        let bits = to_bits(self.format, float);
        let bits =
            bits.ok_or_else(|| format!("{float:?} is out of range for `{}`", self.format))?;
        self.check(bits, Some(float))?;
        Ok(self.order.to_wire(bits, self.format.bits()))
    }

    pub(super) fn decode(&self, wire: u128) -> Result<f64, String> {
        self.check(self.order.to_number(wire, self.format.bits()), None)
    }

    fn check(&self, bits: u128, given: Option<f64>) -> Result<f64, String> {
        let float = to_float(self.format, bits);
        match self.rounded.as_ref().zip(self.range.as_ref()) {
            Some((rounded, range)) if !rounded.contains(&Value::Float(float)) => {
                Err(format!("{:?} is out of range: it must be {range}", given.unwrap_or(float)))
            }
            _ => Ok(float),
        }
    }
}

impl Range {
    /// The range with its ends rounded as `format` rounds values.
    pub(crate) fn rounded(&self, format: FloatFormat) -> Self {
        let round = |value: &Value| {
            let bits = value.as_float().and_then(|float| to_bits(format, float));
            bits.map_or(value.clone(), |bits| Value::Float(to_float(format, bits)))
        };
        let end = |end: &Bound<Value>| end.as_ref().map(round);
        match self {
            Self::Between(min, max) => Self::Between(end(min), end(max)),
            Self::OneOf(values) => Self::OneOf(values.iter().map(round).collect()),
        }
    }
}

/// `None` if the format has nothing so large.
fn to_bits(format: FloatFormat, float: f64) -> Option<u128> {
    match format {
        FloatFormat::Single => ((float as f32).is_finite() == float.is_finite())
            .then(|| (float as f32).to_bits().into()),
        FloatFormat::Double => Some(float.to_bits().into()),
        FloatFormat::Quad => Some(to_quad(float)),
        FloatFormat::MilSimple => {
            to_1750a(float, 24).map(|(mantissa, exponent)| mantissa << 8 | exponent)
        }
        // The exponent lies between the mantissa's high 24 bits and its low 16.
        FloatFormat::MilExtended => to_1750a(float, 40)
            .map(|(mantissa, exponent)| mantissa >> 16 << 24 | exponent << 16 | mantissa & 0xffff),
    }
}

fn to_float(format: FloatFormat, bits: u128) -> f64 {
    match format {
        FloatFormat::Single => f32::from_bits(bits as u32).into(),
        FloatFormat::Double => f64::from_bits(bits as u64),
        FloatFormat::Quad => from_quad(bits),
        FloatFormat::MilSimple => from_1750a(bits >> 8, 24, bits as i8),
        FloatFormat::MilExtended => {
            from_1750a(bits >> 24 << 16 | bits & 0xffff, 40, (bits >> 16) as i8)
        }
    }
}

/// The mantissa is a two's complement fraction, from 0.5 up to 1 or from -1 up to -0.5.
fn to_1750a(float: f64, width: i32) -> Option<(u128, u128)> {
    let (fraction, mut exponent) = float.is_finite().then(|| libm::frexp(float))?;
    let one = 1_i64 << (width - 1);
    let mut mantissa = libm::rint(libm::ldexp(fraction, width - 1)) as i64;
    if mantissa == one {
        (mantissa, exponent) = (one / 2, exponent + 1);
    } else if mantissa == -one / 2 {
        (mantissa, exponent) = (-one, exponent - 1);
    }
    if exponent < i8::MIN.into() {
        return Some((0, 0));
    }
    Some((mantissa as u128 & mask(width as usize), (i8::try_from(exponent).ok()? as u8).into()))
}

fn from_1750a(mantissa: u128, width: i32, exponent: i8) -> f64 {
    let signed = (mantissa as i64) << (64 - width) >> (64 - width);
    libm::ldexp(signed as f64, i32::from(exponent) - (width - 1))
}

const QUAD_BIAS: i32 = 16383;
const QUAD_FRACTION: i32 = 112;

fn to_quad(float: f64) -> u128 {
    let (exponent, source) = match libm::frexp(float) {
        (0.0, _) => (0, 0.0),
        _ if !float.is_finite() => (0x7fff, float),
        (fraction, exponent) => (exponent - 1 + QUAD_BIAS, fraction),
    };
    let fraction = (u128::from(source.to_bits()) & mask(52)) << (QUAD_FRACTION - 52);
    u128::from(float.is_sign_negative()) << 127 | (exponent as u128) << QUAD_FRACTION | fraction
}

fn from_quad(bits: u128) -> f64 {
    let fraction = bits & mask(QUAD_FRACTION as usize);
    let magnitude = match (bits >> QUAD_FRACTION & 0x7fff) as i32 {
        0x7fff if fraction == 0 => f64::INFINITY,
        0x7fff => f64::NAN,
        biased => {
            // A double has fewer bits the further it is below 2^-1022, and is rounded only once.
            let exponent = biased - QUAD_BIAS;
            let dropped = (QUAD_FRACTION - 52 + (-1022 - exponent).max(0)).min(127);
            let whole = fraction | 1 << QUAD_FRACTION;
            let kept = (whole + mask(dropped as usize - 1) + (whole >> dropped & 1)) >> dropped;
            libm::ldexp(kept as f64, exponent - QUAD_FRACTION + dropped)
        }
    };
    if bits >> 127 == 1 { -magnitude } else { magnitude }
}
