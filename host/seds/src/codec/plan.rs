//! The layout of a type, worked out once so that a packet needs no look-up.

use std::borrow::Cow;
use std::sync::Arc;

use super::error::Fault;
use super::float::Float;
use super::integer::{Integer, Word};
use super::text::Text;
use super::{Codec, PacketErrorKind};
use crate::model::{Constraint, Entry, Role, Test};
use crate::{TypeId, Value};

#[derive(Clone, Debug)]
pub(super) enum Node {
    Boolean {
        integer: Arc<Integer>,
        inverted: bool,
    },
    Integer(Arc<Integer>),
    Float(Arc<Float>),
    Text(Arc<Text>),
    /// Unless it is fixed, it may be shorter where what follows has a fixed size.
    Binary {
        bits: usize,
        fixed: bool,
    },
    Array {
        element: Arc<Node>,
        length: usize,
    },
    Record(Arc<Record>),
    /// An index into [`Codec::choices`], which lets a container hold one of its own base type.
    Choice(usize),
    /// A choice that is padded to the size of its largest container.
    Union {
        choice: usize,
        bits: usize,
    },
}

/// A concrete container.
#[derive(Debug)]
pub(super) struct Record {
    pub(super) ty: TypeId,
    pub(super) name: String,
    /// In the order of the wire.
    pub(super) slots: Vec<Slot>,
    pub(super) bits: Option<usize>,
    /// Whether length or error control entries cover just this container.
    pub(super) is_scope: bool,
    /// Whether it is a scope with a length entry.
    pub(super) has_length: bool,
    /// Whether an entry has a `PresentWhen`.
    pub(super) is_conditional: bool,
    /// How much it demands of a packet: its constraints and fixed values.
    pub(super) demands: usize,
}

#[derive(Debug)]
pub(super) struct Slot {
    /// Where its value is among the container's.
    pub(super) index: usize,
    pub(super) shortcut: Shortcut,
    pub(super) entry: Arc<Entry>,
    pub(super) node: Node,
    /// The slope and offset of its calibration, if that is a straight line.
    pub(super) line: Option<(f64, f64)>,
    /// The size of the entries after it, if that is fixed.
    pub(super) after: Option<usize>,
    /// The constraints that can be decided once this entry is known.
    pub(super) constraints: Vec<Check>,
}

/// A quicker way through a plain entry that is always present and has a fixed size.
#[derive(Debug)]
pub(super) enum Shortcut {
    Word(Word),
    Record(Arc<Record>),
    None,
}

#[derive(Debug)]
pub(super) struct Check {
    pub(super) constraint: Arc<Constraint>,
    /// What it demands, in words.
    pub(super) demand: String,
    /// The first entry that it tests.
    pub(super) node: Node,
}

/// The containers that a packet may be.
#[derive(Clone, Debug, Default)]
pub(super) struct Choice {
    pub(super) name: String,
    /// The container itself, unless it is abstract.
    pub(super) own: Option<Arc<Record>>,
    /// Its concrete descendants, each with its ancestors.
    pub(super) candidates: Vec<(Arc<Record>, Vec<TypeId>)>,
}

impl Choice {
    pub(super) fn find(&self, value: &Value) -> Option<&Record> {
        let Value::Container(ty, _) = value else { return None };
        let mut records = self.own.iter().chain(self.candidates.iter().map(|(record, _)| record));
        records.find(|record| record.ty == *ty).map(Arc::as_ref)
    }
}

impl Node {
    /// Its size, if that is fixed.
    pub(super) fn bits(&self) -> Option<usize> {
        match self {
            Self::Boolean { integer, .. } | Self::Integer(integer) => Some(integer.bits),
            Self::Float(float) => Some(float.format.bits()),
            Self::Text(text) => text.padded.then_some(text.length * 8),
            Self::Binary { bits, fixed } => fixed.then_some(*bits),
            Self::Array { element, length } => Some(element.bits()?.saturating_mul(*length)),
            Self::Record(record) => record.bits,
            Self::Choice(_) => None,
            Self::Union { bits, .. } => Some(*bits),
        }
    }

    fn show(&self, value: &Value) -> String {
        if let Self::Integer(integer) = self { integer.show(value) } else { value.to_string() }
    }

    /// Whether two values have the same bits, as a float and its rounding have.
    pub(super) fn is_same(&self, a: &Value, b: &Value) -> bool {
        a == b || matches!(self, Self::Float(float) if float.encode(a) == float.encode(b))
    }

    #[cold]
    pub(super) fn not_fixed(&self, value: &Value, fixed: &Value, offset: usize) -> Fault {
        let message = format!("it is {}, but is fixed at {}", self.show(value), self.show(fixed));
        Fault::new(PacketErrorKind::Mismatch, offset, message)
    }
}

impl Slot {
    pub(super) fn is_present(&self, entries: &[Value]) -> bool {
        self.entry.present_when.iter().all(|when| when.holds(entries))
    }

    /// Its size, if that is fixed.
    pub(super) fn bits(&self) -> Option<usize> {
        let varies =
            !self.entry.present_when.is_empty() || matches!(self.entry.role, Role::List(_));
        self.node.bits().filter(|_| !varies)
    }

    /// The length in bytes that a raw value stands for.
    pub(super) fn length_of(&self, raw: i64) -> Option<f64> {
        match self.line {
            Some((slope, offset)) => Some(slope * raw as f64 + offset),
            None => self.entry.field.calibrator.as_ref()?.apply(raw as f64),
        }
    }

    pub(super) fn name(&self) -> &str {
        if self.entry.role == Role::Padding { "(padding)" } else { &self.entry.field.about.name }
    }
}

impl Record {
    /// The entries as a decoder would see them, with nothing in those that are not present.
    pub(super) fn settle<'a>(&self, entries: &'a [Value]) -> Cow<'a, [Value]> {
        let mut entries = Cow::Borrowed(entries);
        for slot in self.slots.iter().filter(|_| self.is_conditional) {
            if entries.get(slot.index).is_some_and(|it| *it != Value::Absent)
                && !slot.is_present(&entries)
            {
                entries.to_mut()[slot.index] = Value::Absent;
            }
        }
        entries
    }

    /// Tests the constraints that `slot` completes, in a container that starts at `start`.
    #[inline]
    pub(super) fn check(
        &self,
        slot: &Slot,
        entries: &[Value],
        start: usize,
        codec: &Codec,
    ) -> Result<(), Fault> {
        match slot.constraints.iter().find(|check| !holds(&check.constraint, entries)) {
            Some(check) => Err(self.mismatch(check, entries, start, codec)),
            None => Ok(()),
        }
    }

    #[cold]
    fn mismatch(&self, check: &Check, entries: &[Value], start: usize, codec: &Codec) -> Fault {
        let path = check.constraint.paths()[0];
        let found = match path.find(entries).unwrap_or(&Value::Absent) {
            Value::Container(..) => "another container".into(),
            value => check.node.show(value),
        };
        let message = format!("it is {found}, but in `{}` {}", self.name, check.demand);
        let offset = start + codec.offset_in(self, entries, &path.steps);
        Fault::new(PacketErrorKind::Mismatch, offset, message).within(&path.text)
    }
}

/// As [`Constraint::holds`], but quicker for the usual one: an integer has a value.
#[inline]
fn holds(constraint: &Constraint, entries: &[Value]) -> bool {
    if let Test::In(path, crate::model::Range::OneOf(values)) = &constraint.test
        && let ([Value::Integer(wanted)], Some(Value::Integer(found))) =
            (&values[..], path.find(entries))
    {
        return (wanted == found) != constraint.negate;
    }
    constraint.holds(entries)
}

/// Whether a calibrated length is `bytes`, but for the rounding of a coefficient such as 1/3.
pub(super) fn is_length(calibrated: f64, bytes: usize) -> bool {
    (calibrated - bytes as f64).abs() < 1e-6
}
