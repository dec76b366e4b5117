//! The types of the standard catalogue, which every catalogue links to and nobody downloads.
//!
//! They have their names, UUIDs, bases and layouts, but not the members of their C++ interfaces.

use wasmp_types::{Primitive, Uuid, uuid};

use crate::types::{
    Array, AttributeType, Class, Enumeration, Field, Integer, Literal, Structure, Type, TypeKind,
    Visibility,
};
use crate::{Edition, Named, Xlink, catalogue::Interface};

/// What links call the standard catalogue, in both editions.
pub const ADDRESS: &str = "http://www.ecss.nl/smp/2019/Smdl";

/// Whether the document part of a link names the standard catalogue or package.
pub fn is_standard(document: &str) -> bool {
    let name = document.rsplit(['/', '\\']).next().unwrap_or(document);
    Edition::of(document).is_some() || matches!(name, "ecss.smp.smpcat" | "ecss.smp.smppkg")
}

/// Every standard type. Its `Id` is its qualified name with dots, such as `Smp.Services.ILogger`.
pub fn types() -> Vec<Type> {
    let primitives =
        Primitive::all().filter(|kind| !matches!(kind, Primitive::None | Primitive::Bytes));
    let primitives = primitives
        .map(|kind| define(kind.type_name(), kind.uuid(), TypeKind::Primitive(Default::default())));
    let rows = include_str!("standard/types.txt")
        .lines()
        .filter(|row| !row.is_empty() && !row.starts_with('#'));
    primitives.chain(layouts()).chain(rows.map(listed)).collect()
}

fn layouts() -> [Type; 4] {
    let integer = |primitive, minimum, maximum| {
        TypeKind::Integer(Integer {
            primitive: Some(link(primitive)),
            minimum,
            maximum,
            ..Default::default()
        })
    };
    let field = |(name, ty)| Field {
        named: named(&format!("Uuid.{name}")),
        visibility: Some(Visibility::Public),
        ty: link(ty),
        ..Default::default()
    };
    let fields =
        [("Data1", "UInt32"), ("Data2", "UInt16"), ("Data3", "UuidBytes")].map(field).into();
    let bytes = Array { item: link("UInt8"), size: 6, ..Default::default() };
    [
        define(
            "Services.EventId",
            uuid!("d54589a4-e618-11dc-ab64-bf8df6d7b83a"),
            integer("Int64", None, None),
        ),
        define(
            "Services.LogMessageKind",
            uuid!("d543404f-e618-11dc-ab64-bf8df6d7b83a"),
            integer("Int32", Some(0), Some(i32::MAX.into())),
        ),
        define("UuidBytes", uuid!("d55b0e57-e618-11dc-ab64-bf8df6d7b83a"), TypeKind::Array(bytes)),
        define(
            "Uuid",
            uuid!("d55b0e59-e618-11dc-ab64-bf8df6d7b83a"),
            TypeKind::Structure(Structure { fields, ..Default::default() }),
        ),
    ]
}

fn listed(row: &str) -> Type {
    let words: Vec<_> = row.split(' ').collect();
    let (name, details) = (words[1], &words[3..]);
    let kind = match words[0] {
        "enumeration" => {
            let literal = |(value, literal)| Literal {
                named: named(&format!("{name}.{literal}")),
                value,
                ..Default::default()
            };
            TypeKind::Enumeration(Enumeration {
                literals: (0..).zip(details).map(literal).collect(),
                ..Default::default()
            })
        }
        "attribute" => TypeKind::Attribute(AttributeType {
            ty: link(details[0]),
            usage: details[1..]
                .iter()
                .filter(|&&word| word != "*")
                .map(|&word| word.into())
                .collect(),
            allow_multiple: details.contains(&"*"),
            ..Default::default()
        }),
        "interface" => TypeKind::Interface(Interface {
            bases: details.iter().copied().map(link).collect(),
            ..Default::default()
        }),
        "exception" => TypeKind::Exception(Class {
            base: (name != "Exception").then(|| link("Exception")),
            ..Default::default()
        }),
        _ => TypeKind::Native(Default::default()),
    };
    define(name, words[2].parse().unwrap_or_default(), kind)
}

fn define(name: &str, uuid: Uuid, kind: TypeKind) -> Type {
    let visibility = Some(Visibility::Public);
    Type { named: named(name), visibility, uuid, kind, ..Default::default() }
}

fn named(path: &str) -> Named {
    Named::new(format!("Smp.{path}"), path.rsplit('.').next().unwrap_or(path))
}

fn link(name: &str) -> Xlink {
    Xlink::new(format!("{ADDRESS}#Smp.{name}"))
}
