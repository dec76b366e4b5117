//! Interfaces (3.12).

use strum::{Display, VariantArray};

use super::{About, Field};
use crate::{InterfaceId, PackageId, TypeId, Value};

/// A declared interface, with all that it inherits before its own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interface {
    /// Its name and description.
    pub about: About,
    /// Where it is declared.
    pub package: PackageId,
    /// Whether it is only a base for others.
    pub is_abstract: bool,
    /// The level of the system at which it operates.
    pub level: Level,
    /// The interfaces that it extends directly.
    pub bases: Vec<InterfaceId>,
    /// Its generic types that are not mapped yet.
    pub generics: Vec<TypeId>,
    /// The sets of mappings to choose between, where it maps a base with an `AlternateSet`.
    pub alternates: Vec<Vec<Binding>>,
    /// Its parameters.
    pub parameters: Vec<Parameter>,
    /// Its commands.
    pub commands: Vec<Command>,
}

/// Table 3-4, and the published schema's additions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, VariantArray)]
#[strum(serialize_all = "camelCase")]
#[non_exhaustive]
pub enum Level {
    /// Not directly related to device data.
    #[default]
    Application,
    /// An abstraction of device data.
    Functional,
    /// Device data as the device has it.
    Access,
    /// A raw channel to a device.
    Subnetwork,
    /// A physical connection.
    Physical,
    /// An exchange with the environment.
    Environment,
}

/// A `GenericTypeMap`. A `fixedValue` makes the type's range that one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binding {
    /// The generic type.
    pub generic: TypeId,
    /// The type that takes its place.
    pub ty: TypeId,
}

/// How primitives pair up (table 3-5).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, VariantArray)]
#[strum(serialize_all = "camelCase")]
pub enum Mode {
    /// A request is answered by an indication.
    #[default]
    Sync,
    /// A primitive travels alone.
    Async,
}

/// A parameter of an interface.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name and type.
    pub field: Field,
    /// Whether it is asked for or announced.
    pub mode: Mode,
    /// Whether it cannot be set.
    pub read_only: bool,
}

/// A command of an interface.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Command {
    /// Its name and description.
    pub about: About,
    /// Whether it is answered.
    pub mode: Mode,
    /// Its arguments.
    pub arguments: Vec<Argument>,
}

/// An argument of a command.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Argument {
    /// Its name and type.
    pub field: Field,
    /// Which primitives carry it.
    pub mode: ArgumentMode,
    /// Its value in a primitive that gives none.
    pub default: Option<Value>,
    /// Whether it travels encoded (4.7).
    pub data_unit: bool,
}

/// Which primitives carry an argument.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum ArgumentMode {
    /// The request.
    #[default]
    In,
    /// The indication.
    Out,
    /// Both.
    InOut,
    /// Indications that follow the request later.
    Notify,
}

impl ArgumentMode {
    /// Whether a request carries the argument.
    pub fn in_request(self) -> bool {
        matches!(self, Self::In | Self::InOut)
    }

    /// Whether an indication carries the argument.
    pub fn in_indication(self) -> bool {
        self != Self::In
    }
}
