//! How scalars appear on the wire (3.7).

use strum::{Display, VariantArray};

/// Which end of a number comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, VariantArray)]
#[strum(serialize_all = "camelCase")]
pub enum ByteOrder {
    /// The most significant byte.
    #[default]
    BigEndian,
    /// The least significant byte.
    LittleEndian,
}

/// How an integer becomes bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, VariantArray)]
#[strum(serialize_all = "camelCase")]
#[non_exhaustive]
pub enum IntegerFormat {
    /// Plain binary.
    #[default]
    Unsigned,
    /// A sign bit, then the magnitude.
    SignMagnitude,
    /// Two's complement.
    TwosComplement,
    /// Ones' complement.
    OnesComplement,
    /// A decimal digit in each byte.
    #[strum(serialize = "BCD")]
    Bcd,
    /// Two decimal digits in each byte.
    #[strum(serialize = "packedBCD")]
    PackedBcd,
}

/// An `IntegerDataEncoding`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IntegerEncoding {
    /// Its `encoding`.
    pub format: IntegerFormat,
    /// Its `sizeInBits`.
    pub bits: usize,
    /// Its `byteOrder`.
    pub order: ByteOrder,
}

impl IntegerEncoding {
    /// The least and the greatest integer that it can hold.
    pub fn bounds(&self) -> (i128, i128) {
        let below = |base: i128, digits: usize| {
            let power = u32::try_from(digits).ok().and_then(|digits| base.checked_pow(digits));
            power.map_or(i128::MAX, |power| power - 1)
        };
        let half = below(2, self.bits - 1);
        match self.format {
            IntegerFormat::Unsigned => (0, below(2, self.bits)),
            IntegerFormat::TwosComplement => (-half - 1, half),
            IntegerFormat::SignMagnitude | IntegerFormat::OnesComplement => (-half, half),
            IntegerFormat::Bcd => (0, below(10, self.bits / 8)),
            // An ASCII minus sign takes the place of the first two digits.
            IntegerFormat::PackedBcd => {
                (-below(10, (self.bits / 4).saturating_sub(2)), below(10, self.bits / 4))
            }
        }
    }
}

/// How a float becomes bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, VariantArray)]
#[non_exhaustive]
pub enum FloatFormat {
    /// IEEE 754 binary32.
    #[strum(serialize = "IEEE754_2008_single")]
    Single,
    /// IEEE 754 binary64.
    #[strum(serialize = "IEEE754_2008_double")]
    Double,
    /// IEEE 754 binary128.
    #[strum(serialize = "IEEE754_2008_quad")]
    Quad,
    /// MIL-STD-1750A, in 32 bits.
    #[strum(serialize = "MILSTD_1750A_simple")]
    MilSimple,
    /// MIL-STD-1750A, in 48 bits.
    #[strum(serialize = "MILSTD_1750A_extended")]
    MilExtended,
}

impl FloatFormat {
    /// Its size.
    pub fn bits(self) -> usize {
        match self {
            Self::Single | Self::MilSimple => 32,
            Self::MilExtended => 48,
            Self::Double => 64,
            Self::Quad => 128,
        }
    }
}

/// A `FloatDataEncoding`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FloatEncoding {
    /// Its `encodingAndPrecision`.
    pub format: FloatFormat,
    /// Its `byteOrder`.
    pub order: ByteOrder,
}

/// A `BooleanDataEncoding`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BooleanEncoding {
    /// Its `sizeInBits`.
    pub bits: usize,
    /// Its `byteOrder`.
    pub order: ByteOrder,
    /// Whether zero is true.
    pub inverted: bool,
}

/// The characters that a string may hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, VariantArray)]
#[non_exhaustive]
pub enum Charset {
    /// US ASCII.
    #[default]
    #[strum(serialize = "ASCII")]
    Ascii,
    /// Any, as UTF-8.
    #[strum(serialize = "UTF-8")]
    Utf8,
    /// The visible ones of ASCII, `!` to `~`.
    #[strum(serialize = "VCHAR")]
    Visible,
}

/// A `StringDataEncoding`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StringEncoding {
    /// Its `encoding`.
    pub charset: Charset,
    /// Its `terminationByte`.
    pub terminator: Option<u8>,
}
