//! The standard's enumerations. Discriminants are the standard's numbers, and the WIT's.

use strum::{Display, EnumString, FromRepr, IntoStaticStr};
use uuid::Uuid;

macro_rules! enumerations {
    ($($item:item)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(Display, EnumString, FromRepr, IntoStaticStr)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[repr(u8)]
        $item
    )*};
}

enumerations! {
    /// The kind of a [`Simple`](crate::Simple) value (Table 5-1). It prints as the standard spells it.
    #[expect(missing_docs, reason = "the names say it all")]
    pub enum Primitive {
        None, Char8, Bool,
        Int8,
        #[strum(serialize = "UInt8")]
        Uint8,
        Int16,
        #[strum(serialize = "UInt16")]
        Uint16,
        Int32,
        #[strum(serialize = "UInt32")]
        Uint32,
        Int64,
        #[strum(serialize = "UInt64")]
        Uint64,
        Float32, Float64, Duration, DateTime, String8,
        /// A byte buffer of any length: wasmp's addition, in place of a C++ pointer and size.
        Bytes,
    }

    /// Where the simulator is in its life (Table 4-1).
    pub enum SimulatorState {
        /// Models are created, published and configured.
        Building,
        /// Models are connected.
        Connecting,
        /// Initialisation entry points run.
        Initialising,
        /// Time stands still. Only Zulu events run.
        Standby,
        /// Time moves.
        Executing,
        /// A breakpoint is written.
        Storing,
        /// A breakpoint is read.
        Restoring,
        /// Models added since Connect are brought up.
        Reconnecting,
        /// The simulation has ended normally.
        Exiting,
        /// The simulation has ended abnormally.
        Aborting,
    }

    /// Where a component is in its life (Table 5-2).
    pub enum ComponentState {
        /// It exists.
        Created,
        /// It has been asked to publish.
        Publishing,
        /// It has read its configuration.
        Configured,
        /// It may use the simulator.
        Connected,
        /// It has let go of the simulator.
        Disconnected,
    }

    /// The four clocks (5.1.2).
    pub enum TimeKind {
        /// Time since the simulation began.
        Simulation,
        /// Time since the mission began.
        Mission,
        /// The simulated date.
        Epoch,
        /// The real date.
        Zulu,
    }

    /// Who is shown a member (Table 4-2).
    #[derive(Default)]
    pub enum View {
        /// Nobody.
        None,
        /// Those who debug.
        Debug,
        /// Experts, and those who debug.
        Expert,
        /// Everybody.
        #[default]
        All,
    }

    /// What may be done with a property.
    #[derive(Default)]
    pub enum Access {
        /// Get and set.
        #[default]
        ReadWrite,
        /// Get only.
        ReadOnly,
        /// Set only.
        WriteOnly,
    }

    /// Which way an operation's parameter travels.
    #[derive(Default)]
    pub enum Direction {
        /// To the operation.
        #[default]
        In,
        /// Back to the caller.
        Out,
        /// Both ways.
        InOut,
        /// The operation's result.
        Return,
    }
}

/// wit-bindgen calls `_lift` to make a case from its number, so the SDK needs no second `View`.
macro_rules! liftable {
    ($($name:ident)*) => {$(
        impl $name {
            #[doc(hidden)]
            pub fn _lift(case: u8) -> Self {
                Self::from_repr(case).expect("the WIT has the same cases")
            }
        }
    )*};
}

liftable!(SimulatorState ComponentState View Access Direction);

impl Primitive {
    /// Every kind, in the standard's order.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..).map_while(Self::from_repr)
    }

    /// The name of the primitive type, which for `None` is `Void`.
    pub fn type_name(self) -> &'static str {
        if self == Self::None { "Void" } else { self.into() }
    }

    /// The predefined UUID: eight zero bytes, then the name padded on the left with spaces.
    pub fn uuid(self) -> Uuid {
        let name = self.type_name().as_bytes();
        let mut bytes = *b"\0\0\0\0\0\0\0\0        ";
        bytes[16 - name.len()..].copy_from_slice(name);
        Uuid::from_bytes(bytes)
    }

    /// The kind with this UUID, also as the 2020 standard catalogue misspells it (`Inr32`).
    pub fn from_uuid(uuid: Uuid) -> Option<Self> {
        Self::all().find(|kind| {
            let misspelt = kind.uuid().into_bytes().map(|b| if b == b't' { b'r' } else { b });
            kind.uuid() == uuid
                || (kind.is_integer() || kind.is_float()) && *uuid.as_bytes() == misspelt
        })
    }

    /// Whether this is one of the eight integer kinds.
    pub fn is_integer(self) -> bool {
        (Self::Int8..=Self::Uint64).contains(&self)
    }

    /// Whether this is `Float32` or `Float64`.
    pub fn is_float(self) -> bool {
        matches!(self, Self::Float32 | Self::Float64)
    }
}

impl Direction {
    /// Whether the caller gives this parameter a value.
    pub fn is_input(self) -> bool {
        matches!(self, Self::In | Self::InOut)
    }

    /// Whether the operation gives this parameter a value.
    pub fn is_output(self) -> bool {
        self != Self::In
    }
}
