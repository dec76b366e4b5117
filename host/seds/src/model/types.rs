//! Data types and their instances (3.6 to 3.11).

use std::sync::Arc;

use strum::{Display, VariantArray};

use super::{
    About, BooleanEncoding, Calibrator, Container, FloatEncoding, FloatFormat, IntegerEncoding,
    Range, StringEncoding,
};
use crate::{PackageId, TypeId};

/// A data type, complete in itself: a sub-range or an alias repeats the kind of its base.
///
/// An entry, argument or variable with its own encoding, range or dimensions has an inline type,
/// which has no name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DataType {
    /// Its name and description.
    pub about: About,
    /// Where it is declared.
    pub package: PackageId,
    /// The type that it narrows, renames or extends.
    pub base: Option<TypeId>,
    /// What its values are.
    pub kind: Kind,
    /// The valid values of a scalar, within those of its base.
    pub range: Option<Range>,
    /// From a raw value to an engineering value.
    pub calibrator: Option<Calibrator>,
}

/// What the values of a type are.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// True or false.
    Boolean(Option<BooleanEncoding>),
    /// An integer.
    Integer(Option<IntegerEncoding>),
    /// An integer that has a label.
    Enumerated(Option<IntegerEncoding>, Arc<[Label]>),
    /// A float, and its `PrecisionRange` if it has one.
    Float(Option<FloatEncoding>, Option<Precision>),
    /// Text.
    #[non_exhaustive]
    String {
        /// The most bytes that it has.
        length: usize,
        /// Whether it always takes that many.
        fixed: bool,
        /// Its encoding.
        encoding: StringEncoding,
    },
    /// Raw data.
    #[non_exhaustive]
    Binary {
        /// The most bits that it has.
        bits: usize,
        /// Whether it always has that many.
        fixed: bool,
    },
    /// One dimension of an array. Further ones are in the type of the element.
    #[non_exhaustive]
    Array {
        /// The type of each element.
        element: TypeId,
        /// The number of elements.
        length: usize,
        /// Its `indexTypeRef`.
        index: Option<TypeId>,
    },
    /// Named entries.
    Container(Container),
    /// An interface's placeholder, for a type that descends from [`DataType::base`].
    Generic,
}

impl DataType {
    /// Its entries and constraints, if it is a container.
    pub fn container(&self) -> Option<&Container> {
        if let Kind::Container(container) = &self.kind { Some(container) } else { None }
    }

    /// Its labels, if it is an enumeration. [`range`](Self::range) may exclude some.
    pub fn labels(&self) -> &[Label] {
        if let Kind::Enumerated(_, labels) = &self.kind { labels } else { &[] }
    }

    /// The format of a float: that of its encoding, else that of its `PrecisionRange`.
    pub fn float_format(&self) -> Option<FloatFormat> {
        let Kind::Float(encoding, precision) = self.kind else { return None };
        encoding.map(|it| it.format).or(precision.map(|precision| match precision {
            Precision::Single => FloatFormat::Single,
            Precision::Double => FloatFormat::Double,
            Precision::Quad => FloatFormat::Quad,
        }))
    }

    /// The least and the greatest value of an integer or enumeration, as its range, labels and
    /// encoding allow.
    pub fn bounds(&self) -> Option<(i128, i128)> {
        let all = (i128::MIN, i128::MAX);
        let (min, max) = match &self.kind {
            Kind::Integer(encoding) => encoding.map_or(all, |encoding| encoding.bounds()),
            Kind::Enumerated(_, labels) => {
                let values = || labels.iter().map(|label| label.value);
                (values().min()?, values().max()?)
            }
            _ => return None,
        };
        let (least, greatest) = self.range.as_ref().map_or(all, Range::integers);
        Some((min.max(least), max.min(greatest)))
    }
}

impl Kind {
    /// What to call it in a sentence, such as "an integer".
    pub(crate) fn noun(&self) -> &'static str {
        match self {
            Self::Boolean(_) => "a Boolean",
            Self::Integer(_) => "an integer",
            Self::Enumerated(..) => "an enumeration",
            Self::Float(..) => "a float",
            Self::String { .. } => "a string",
            Self::Binary { .. } => "binary data",
            Self::Array { .. } => "an array",
            Self::Container(_) => "a container",
            Self::Generic => "a generic type",
        }
    }
}

/// One value of an enumeration.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// The label and its description.
    pub about: About,
    /// Its number.
    pub value: i128,
}

/// The IEEE 754 format whose range a float has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, VariantArray)]
#[strum(serialize_all = "camelCase")]
#[non_exhaustive]
pub enum Precision {
    /// binary32.
    Single,
    /// binary64.
    Double,
    /// binary128.
    Quad,
}

/// A type instance (3.11): an entry, a parameter, an argument or a variable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// Its name and description.
    pub about: About,
    /// Its type, with its own encoding, valid range and dimensions applied.
    pub ty: TypeId,
    /// Its own calibrator, else that of its type. For an array, that of each element.
    pub calibrator: Option<Calibrator>,
    /// Its nominal operating limits, which are calibrated values if it has a calibrator.
    pub nominal: Option<Range>,
    /// Its safe operating limits, likewise.
    pub safe: Option<Range>,
}
