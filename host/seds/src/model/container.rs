//! Containers (3.10).

use std::sync::Arc;

use strum::{Display, VariantArray};
use wasmp_xml::Position;

use super::{Field, Range};
use crate::{TypeId, Value};

/// A container, with all that it inherits.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Container {
    /// Whether it is only a base for others.
    pub is_abstract: bool,
    /// The entries and trailer of its base, then its own. So an entry has the same index in every
    /// container that inherits it.
    pub entries: Vec<Arc<Entry>>,
    /// The indices of the entries as they lie on the wire, where the base's trailer comes last.
    pub order: Vec<usize>,
    /// What must hold of its entries.
    pub constraints: Vec<Arc<Constraint>>,
}

impl Container {
    /// The index of the entry with this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.entries.iter().position(|entry| !name.is_empty() && entry.field.about.name == name)
    }
}

/// An entry of a container.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// Its name and type. Padding has no name, and its type is binary data of its size.
    pub field: Field,
    /// Where its value comes from.
    pub role: Role,
    /// Whether it is in a `TrailerEntryList`.
    pub trailer: bool,
    /// It is present if all of these hold. They concern entries before it.
    pub present_when: Vec<Constraint>,
}

/// Where an entry's value comes from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Role {
    /// From the user.
    Plain,
    /// It is always this.
    Fixed(Value),
    /// It has none, and is zeros on the wire.
    Padding,
    /// It is an array of as many values of its type as an earlier entry says.
    List(EntryPath),
    /// Calibrated, it is the container's length in bytes.
    Length,
    /// It is computed over the container.
    ErrorControl(ErrorControl),
}

/// An `errorControlType`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, VariantArray)]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
#[non_exhaustive]
pub enum ErrorControl {
    /// The CRC of CCSDS transfer frames: x^16 + x^12 + x^5 + 1, from all ones.
    Crc16Ccitt,
    /// The CRC of SpaceWire's RMAP: x^8 + x^2 + x + 1, reflected, from zero.
    Crc8,
    /// x^8 + x^2 + x + 1, not reflected, from zero.
    Crc8Ccitt,
    /// The sum of big-endian 32-bit words.
    Checksum,
    /// The exclusive or of all bytes.
    ChecksumLongitudinal,
    /// The CRC of X.25.
    Crc16,
    /// The CRC of IEEE 802.3.
    Crc32,
    /// Castagnoli's CRC.
    #[strum(serialize = "CRC32C")]
    Crc32c,
}

impl ErrorControl {
    /// The size of its result.
    pub fn bits(self) -> usize {
        match self {
            Self::Crc8 | Self::Crc8Ccitt | Self::ChecksumLongitudinal => 8,
            Self::Crc16Ccitt | Self::Crc16 => 16,
            Self::Checksum | Self::Crc32 | Self::Crc32c => 32,
        }
    }
}

/// The way from a container to one of its entries, or to a part of one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EntryPath {
    /// As written, such as `Sec.FunctionCode`.
    pub text: String,
    /// As [`Value::at`] takes it. There is at least one.
    pub steps: Vec<usize>,
    /// The type at its end.
    pub ty: TypeId,
}

/// A condition on the entries of a container.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constraint {
    /// Where it is declared.
    pub at: Position,
    /// What it tests.
    pub test: Test,
    /// Whether the test must fail.
    pub negate: bool,
}

/// What a constraint tests.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Test {
    /// The entry is in a range. A `ValueConstraint` and a `TypeConstraint` on a scalar are this too.
    In(EntryPath, Range),
    /// The entry is one of these containers: the one named, and those that descend from it.
    Is(EntryPath, Vec<TypeId>),
    /// At least one of these holds.
    Any(Vec<Constraint>),
}

impl Constraint {
    /// Whether it holds of a container's entries. An absent entry passes no test.
    pub fn holds(&self, entries: &[Value]) -> bool {
        self.negate
            != match &self.test {
                Test::In(path, range) => path.find(entries).is_some_and(|it| range.contains(it)),
                Test::Is(path, types) => {
                    matches!(path.find(entries), Some(Value::Container(ty, _)) if types.contains(ty))
                }
                Test::Any(options) => options.iter().any(|option| option.holds(entries)),
            }
    }

    /// The entries that it tests.
    pub(crate) fn paths(&self) -> Vec<&EntryPath> {
        match &self.test {
            Test::In(path, _) | Test::Is(path, _) => vec![path],
            Test::Any(options) => options.iter().flat_map(Self::paths).collect(),
        }
    }
}

impl EntryPath {
    /// The value at its end, among a container's entries.
    pub fn find<'a>(&self, entries: &'a [Value]) -> Option<&'a Value> {
        let (first, rest) = self.steps.split_first()?;
        entries.get(*first)?.at(rest)
    }
}
