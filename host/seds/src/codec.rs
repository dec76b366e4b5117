//! From values to bits and back (3.7 to 3.10, 4.7).

mod bits;
mod compile;
mod control;
mod decode;
mod encode;
mod error;
mod float;
mod integer;
mod locate;
mod plan;
mod text;

use std::collections::BTreeSet;
use std::str::FromStr;

use strum::Display;
use wasmp_xml::{Diagnostic, Diagnostics, Position};

use crate::model::Kind;
use crate::{Sheets, TypeId, Value};
pub(crate) use compile::Compiler;
pub use error::{PacketError, PacketErrorKind};
pub use locate::Located;
use plan::{Choice, Node};

/// Whose conventions apply where the standard and NASA's EdsLib differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// The standard's.
    #[default]
    Standard,
    /// EdsLib's, which cFS uses.
    EdsLib,
}

/// Reads `standard` or `edslib`, in any letter case.
impl FromStr for Dialect {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        match &*name.to_lowercase() {
            "standard" => Ok(Self::Standard),
            "edslib" => Ok(Self::EdsLib),
            _ => Err(Position::default().error("the dialect is `standard` or `edslib`")),
        }
    }
}

/// Encodes and decodes values of one type. Make it once, and use it for many packets.
///
/// A packet is padded with zeros to a whole number of bytes.
#[derive(Clone, Debug)]
pub struct Codec {
    root: Node,
    choices: Vec<Choice>,
    dialect: Dialect,
}

impl Sheets {
    /// Warns of each data unit of a component that cannot be encoded (4.7).
    pub fn check_data_units(&self, dialect: Dialect) -> Diagnostics {
        let mut units = BTreeSet::new();
        for port in self.components().flat_map(|(_, component)| &component.ports) {
            let arguments = port.commands.iter().flat_map(|command| &command.arguments);
            for ty in arguments.filter(|it| it.data_unit).map(|it| it.field.ty) {
                let alternates = port.alternates.iter().flatten().filter(|it| it.generic == ty);
                units.extend(alternates.map(|it| it.ty).chain([ty]));
            }
        }
        let mut problems = Diagnostics::default();
        for ty in units.into_iter().filter(|&ty| self[self.innermost(ty)].kind != Kind::Generic) {
            problems.note(Codec::new(self, ty, dialect).map_err(Diagnostic::lenient));
        }
        problems
    }
}

impl Codec {
    /// Works out the layout of `ty`. It fails if a part of the type has no encoding.
    pub fn new(sheets: &Sheets, ty: TypeId, dialect: Dialect) -> Result<Self, Diagnostic> {
        Compiler::new(sheets, dialect).codec(ty)
    }

    /// The size of a packet, if all have the same.
    pub fn bits(&self) -> Option<usize> {
        self.root.bits()
    }

    /// Encodes a value, which for a container may be of a type that extends the codec's.
    ///
    /// Length and error control entries are computed, whatever the value holds for them, and
    /// entries whose `PresentWhen` does not hold are left out.
    pub fn encode(&self, value: &Value) -> Result<Vec<u8>, PacketError> {
        let mut bytes = Vec::new();
        self.encode_into(value, &mut bytes).map(|()| bytes)
    }

    /// As [`encode`](Self::encode), in place of what `bytes` holds, and so with no allocation.
    pub fn encode_into(&self, value: &Value, bytes: &mut Vec<u8>) -> Result<(), PacketError> {
        encode::packet(self, value, bytes).map_err(|fault| fault.finish(self, value))
    }

    /// Decodes exactly one packet.
    ///
    /// An abstract container gives the concrete one that the packet is. So does any other
    /// container, if the packet is not simply one of its own.
    pub fn decode(&self, bytes: &[u8]) -> Result<Value, PacketError> {
        let mut value = Value::Absent;
        self.decode_into(bytes, &mut value).map(|()| value)
    }

    /// As [`decode`](Self::decode), reusing the memory of `value`, which an error leaves part done.
    pub fn decode_into(&self, bytes: &[u8], value: &mut Value) -> Result<(), PacketError> {
        decode::packet(self, bytes, true, value)
            .map(drop)
            .map_err(|fault| fault.finish(self, value))
    }

    /// Decodes the packet at the start of a stream, and gives the number of bytes that it takes.
    pub fn decode_prefix(&self, bytes: &[u8]) -> Result<(Value, usize), PacketError> {
        let mut value = Value::Absent;
        match decode::packet(self, bytes, false, &mut value) {
            Ok(length) => Ok((value, length)),
            Err(fault) => Err(fault.finish(self, &value)),
        }
    }
}
