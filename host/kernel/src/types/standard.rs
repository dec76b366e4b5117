//! The types that every registry starts with (5.3.11.1b).

use super::{Literal, TypeDef, TypeKind};
use crate::{Primitive, Uuid, uuid};

/// Name, literal prefix, UUID in the headers, UUID in the 2025 catalogue, literals.
#[rustfmt::skip]
const ENUMERATIONS: [(&str, &str, Uuid, Uuid, &str); 7] = [
    ("PrimitiveTypeKind", "PTK",
     uuid!("d55b0e31-e618-11dc-ab64-bf8df6d7b83a"), uuid!("0aefd3d3-d00a-35a7-bf42-4bfacb538dec"),
     "None Char8 Bool Int8 UInt8 Int16 UInt16 Int32 UInt32 Int64 UInt64 Float32 Float64 Duration DateTime String8"),
    ("TimeKind", "TK",
     uuid!("d54589a6-e618-11dc-ab64-bf8df6d7b83a"), uuid!("138883e1-4773-31ed-87d4-fe3952ba27a3"),
     "SimulationTime MissionTime EpochTime ZuluTime"),
    ("ViewKind", "VK",
     uuid!("d579e033-e618-11dc-ab64-bf8df6d7b83a"), uuid!("d28d5023-fcb4-3dd0-be4b-d59e2183fa5f"),
     "None Debug Expert All"),
    ("ParameterDirectionKind", "PDK",
     uuid!("1b3641ad-f0f0-11dc-b3ae-77a8f1ab4ab6"), uuid!("6804426b-65b0-3a06-bcdd-5a260beb0f0b"),
     "In Out InOut Return"),
    ("ComponentStateKind", "CSK",
     uuid!("d55d57c7-e618-11dc-ab64-bf8df6d7b83a"), uuid!("c5b73a2f-8443-33f4-9e56-953af43ad4a9"),
     "Created Publishing Configured Connected Disconnected"),
    ("AccessKind", "AK",
     uuid!("e7d5e125-eb8a-11dc-8642-c38618fe0a20"), uuid!("5c0d9bf1-b38a-3f23-a3db-3f3138551204"),
     "ReadWrite ReadOnly WriteOnly"),
    ("SimulatorStateKind", "SSK",
     uuid!("d56483dc-e618-11dc-ab64-bf8df6d7b83a"), uuid!("da4b5c6f-f9af-389c-be25-b1b8dc93dd29"),
     "Building Connecting Initialising Standby Executing Storing Restoring Reconnecting Exiting Aborting"),
];

pub(super) fn types() -> impl Iterator<Item = TypeDef> {
    let def = |name: &str, uuid, kind| TypeDef {
        uuid,
        name: name.into(),
        description: String::new(),
        kind,
    };
    let integer = |primitive| TypeKind::Integer {
        primitive,
        minimum: None,
        maximum: None,
        unit: String::new(),
    };
    let primitives =
        Primitive::all().map(move |p| def(p.type_name(), p.uuid(), TypeKind::Primitive(p)));
    let enumerations = ENUMERATIONS.into_iter().map(move |(name, prefix, uuid, _, literals)| {
        let literal = |(value, name)| Literal {
            name: format!("{prefix}_{name}"),
            description: String::new(),
            value,
        };
        def(
            name,
            uuid,
            TypeKind::Enumeration((0..).zip(literals.split(' ')).map(literal).collect()),
        )
    });
    let bytes = TypeKind::Array { item: Primitive::Uint8.uuid(), count: 16 };
    primitives.chain(enumerations).chain([
        def("Uuid", uuid!("00000000-0000-0000-2020-202055756964"), bytes),
        def("EventId", uuid!("d54589a4-e618-11dc-ab64-bf8df6d7b83a"), integer(Primitive::Int64)),
        def(
            "LogMessageKind",
            uuid!("d543404f-e618-11dc-ab64-bf8df6d7b83a"),
            integer(Primitive::Uint32),
        ),
    ])
}

/// The UUID in the standard's headers of a type that its catalogues give another one.
pub(super) fn alias(uuid: Uuid) -> Option<Uuid> {
    let enumeration = ENUMERATIONS.iter().find(|(.., alias, _)| *alias == uuid);
    enumeration
        .map(|&(_, _, uuid, ..)| uuid)
        .or_else(|| Primitive::from_uuid(uuid).map(Primitive::uuid))
}
