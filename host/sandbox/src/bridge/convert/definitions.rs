//! Types, members and factories.

use wasmp_kernel::{
    Access, Bounds, ComponentState, Direction, Factory, FieldSpec, Literal, MemberDef, MemberKind,
    Parameter, Part, Primitive, SimulatorState, TypeDef, TypeKind, View,
};

use super::{Lift, Lower, convert, same_cases};
use crate::wit::{objects, publication, simulator, type_registry as registry, types};

same_cases!(types::View, View: None, Debug, Expert, All);
same_cases!(publication::Access, Access: ReadWrite, ReadOnly, WriteOnly);
same_cases!(publication::Direction, Direction: In, Out, InOut, Return);
same_cases!(objects::ComponentState, ComponentState: Created, Publishing, Configured, Connected, Disconnected);
same_cases!(simulator::SimulatorState, SimulatorState: Building, Connecting, Initialising, Standby, Executing, Storing,
    Restoring, Reconnecting, Exiting, Aborting);

/// Implements both directions for records: fields that are the same, then pairs that convert.
macro_rules! same_fields {
    ($wit:ty, $kernel:ty: $($same:ident)*; $($theirs:ident $ours:ident),* $(; $open:ident)?) => {
        convert!(Lift lift: $wit => $kernel, |it| Self::To { $($same: it.$same,)* $($ours: it.$theirs.lift(),)* });
        convert!(Lower lower: $kernel => $wit, |it| Self::To { $($same: it.$same,)* $($theirs: it.$ours.lower(),)* $($open: Vec::new())? });
    };
}

same_fields!(registry::Literal, Literal: name description value;);
same_fields!(registry::FieldSpec, FieldSpec: unit state input output automatic; type_ ty);
same_fields!(registry::Part, Part: name description; view view, spec spec);
same_fields!(registry::TypeDef, TypeDef: name description; uuid uuid, kind kind; attributes);
same_fields!(publication::Parameter, Parameter: name description; type_ ty, direction direction);
same_fields!(publication::Bounds, Bounds: lower upper; interface interface);
same_fields!(publication::MemberDef, MemberDef: name description; view view, kind kind; attributes);
same_fields!(publication::FactoryDef, Factory: name description persistent linking; uuid uuid, interfaces interfaces, members members; attributes);

/// The kernel refuses `None` wherever a package could name it.
fn primitive(uuid: types::Uuid) -> Primitive {
    Primitive::from_uuid(uuid.lift()).unwrap_or(Primitive::None)
}

convert!(Lift lift: registry::TypeKind => TypeKind, |kind| match kind {
    Self::Primitive => TypeKind::Primitive(Primitive::None),
    Self::Integer(registry::IntegerType { primitive: uuid, minimum, maximum, unit }) => {
        TypeKind::Integer { primitive: primitive(uuid), minimum, maximum, unit }
    }
    Self::Float(registry::FloatType { primitive: uuid, minimum, maximum, min_inclusive, max_inclusive, unit }) => {
        TypeKind::Float { primitive: primitive(uuid), minimum, maximum, min_inclusive, max_inclusive, unit }
    }
    Self::Enumeration(literals) => TypeKind::Enumeration(literals.lift()),
    Self::String(length) => TypeKind::String { length },
    Self::Array(array) => TypeKind::Array { item: array.item.lift(), count: array.count },
    Self::Structure(parts) => TypeKind::Structure(parts.lift()),
    Self::Class(class) => TypeKind::Class { base: class.base.lift(), parts: class.parts.lift() },
});

convert!(Lower lower: TypeKind => registry::TypeKind, |kind| match kind {
    Self::Primitive(_) => Self::To::Primitive,
    Self::Integer { primitive, minimum, maximum, unit } => {
        Self::To::Integer(registry::IntegerType { primitive: primitive.uuid().lower(), minimum, maximum, unit })
    }
    Self::Float { primitive, minimum, maximum, min_inclusive, max_inclusive, unit } => {
        let primitive = primitive.uuid().lower();
        Self::To::Float(registry::FloatType { primitive, minimum, maximum, min_inclusive, max_inclusive, unit })
    }
    Self::Enumeration(literals) => Self::To::Enumeration(literals.lower()),
    Self::String { length } => Self::To::String(length),
    Self::Array { item, count } => Self::To::Array(registry::ArrayType { item: item.lower(), count }),
    Self::Structure(parts) => Self::To::Structure(parts.lower()),
    Self::Class { base, parts } => Self::To::Class(registry::ClassType { base: base.lower(), parts: parts.lower() }),
});

macro_rules! member_kinds {
    ($method:ident, $kind:ident, $($property:tt)*) => {
        match $kind {
            Self::Field(spec) => Self::To::Field(spec.$method()),
            Self::Failure => Self::To::Failure,
            Self::EntryPoint => Self::To::EntryPoint,
            Self::EventSource(ty) => Self::To::EventSource(ty.$method()),
            Self::EventSink(ty) => Self::To::EventSink(ty.$method()),
            Self::Operation(parameters) => Self::To::Operation(parameters.$method()),
            Self::Container(bounds) => Self::To::Container(bounds.$method()),
            Self::Reference(bounds) => Self::To::Reference(bounds.$method()),
            $($property)*
        }
    };
}

convert!(Lift lift: publication::MemberKind => MemberKind, |kind| member_kinds!(lift, kind,
    Self::Property(spec) => MemberKind::Property(spec.type_.lift(), spec.access.lift())
));
convert!(Lower lower: MemberKind => publication::MemberKind, |kind| member_kinds!(lower, kind,
    Self::Property(ty, access) => Self::To::Property(publication::PropertySpec { type_: ty.lower(), access: access.lower() })
));
