//! What is wrong with a packet, and where.

use std::fmt;

use super::Codec;
use crate::Value;

/// Why a value cannot be encoded, or a packet decoded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PacketError {
    /// The kind of problem.
    pub kind: PacketErrorKind,
    /// The entry, such as `Payload.Wheels[2].Speed`. It is empty for the packet as a whole.
    pub path: String,
    /// Where the entry starts, in bits from the start of the packet.
    pub offset: usize,
    /// What is wrong with it.
    pub message: String,
}

/// The kinds of [`PacketError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PacketErrorKind {
    /// The packet ends too soon.
    Short,
    /// The packet is longer than its type, or a length entry does not suit it.
    Length,
    /// An error control entry is wrong.
    ErrorControl,
    /// A value is not one of its type.
    Invalid,
    /// A constraint or a fixed value does not hold, so this is some other packet.
    Mismatch,
    /// The packet fits several containers equally well.
    Ambiguous,
    /// One of the [`limits`](crate::limits) is passed.
    Limit,
}

impl fmt::Display for PacketError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { path, offset, message, .. } = self;
        let entry = if path.is_empty() { String::new() } else { format!("`{path}` ") };
        f.write_str(&wasmp_xml::printable(&format!("{entry}at bit {offset}: {message}")))
    }
}

impl std::error::Error for PacketError {}

pub(super) fn expected(what: &str, value: &Value) -> String {
    let found = match value {
        Value::Absent => return format!("it has no value, and needs {what}"),
        Value::Array(items) => format!("{} elements", items.len()),
        Value::Container(..) => "another container".into(),
        Value::Binary(bytes) => format!("{} bytes", bytes.len()),
        _ => value.to_string(),
    };
    format!("expected {what}, found {found}")
}

/// An error on its way out, which gathers its path as it goes. The box keeps results small.
#[derive(Debug)]
pub(super) struct Fault(Box<(PacketError, bool)>);

impl Fault {
    #[cold]
    pub(super) fn new(kind: PacketErrorKind, offset: usize, message: String) -> Self {
        Self(Box::new((PacketError { kind, path: String::new(), offset, message }, false)))
    }

    /// For a fault that is found long after its entry, which is then looked up by its offset.
    pub(super) fn late(mut self) -> Self {
        self.0.1 = true;
        self
    }

    /// Puts an entry's name, or an `[index]`, before the path.
    #[cold]
    pub(super) fn within(mut self, step: &str) -> Self {
        let path = &mut self.0.0.path;
        let dot = if path.is_empty() || path.starts_with('[') { "" } else { "." };
        *path = format!("{step}{dot}{path}");
        self
    }

    pub(super) fn error(&self) -> &PacketError {
        &self.0.0
    }

    /// Puts a wider reason before the message.
    pub(super) fn explain(&mut self, reason: &str) {
        self.0.0.message.insert_str(0, &format!("{reason}: "));
    }

    #[cold]
    pub(super) fn finish(self, codec: &Codec, value: &Value) -> PacketError {
        let (mut error, late) = *self.0;
        if late {
            let found =
                codec.locate(value).into_iter().find(|it| it.offset == error.offset && it.bits > 0);
            error.path = found.map(|it| it.path).unwrap_or_default();
        }
        error
    }
}
