//! Registered types and values, as a catalogue has them.

use wasmp_kernel::{FieldSpec, Part, Type, TypeKind as Registered};
use wasmp_smdl::types::{
    Array, AttributeType, Class, Enumeration, Field, Float, Integer, Literal, StringType,
    Structure, TypeKind, Visibility,
};
use wasmp_smdl::value::{Scalar, Value, ValueKind};
use wasmp_smdl::{Attribute, Metadata, MetadataKind, Named, Templated, Xlink};
use wasmp_types::{Simple, Uuid, View, uuid};
use wasmp_xml::Position;

use super::catalogue::{Builder, member, standard_link};
use crate::design::UNIT;

const UNIT_UUID: Uuid = uuid!("6d1c0b52-93a7-4e0f-b1d8-7c25e4a9f360");

impl Builder<'_> {
    /// The link to a registered type, which is defined unless it has been.
    pub fn value_type(&mut self, uuid: Uuid) -> Xlink {
        let ty = self.binary.kernel.get_type(uuid).expect("the simulator has checked every type");
        let def = ty.def();
        if let Some(link) = self.link(def.uuid) {
            return link;
        }
        let link = if self.binary.types.contains(&def.uuid) {
            self.place(def.uuid, &def.name)
        } else {
            self.place(def.uuid, &format!("wasmp::{}", def.name))
        };
        let (at, id) = (Position::default(), &link.href[1..]);
        let text = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        let kind = match &def.kind {
            Registered::Primitive(_) => TypeKind::Primitive(Default::default()),
            Registered::Integer { primitive, minimum, maximum, unit } => {
                TypeKind::Integer(Integer {
                    at,
                    primitive: self.link(primitive.uuid()),
                    minimum: minimum.map(Into::into),
                    maximum: maximum.map(Into::into),
                    unit: text(unit),
                })
            }
            &Registered::Float {
                primitive,
                minimum,
                maximum,
                min_inclusive,
                max_inclusive,
                ref unit,
            } => {
                let (primitive, unit) = (self.link(primitive.uuid()), text(unit));
                TypeKind::Float(Float {
                    at,
                    primitive,
                    minimum,
                    maximum,
                    min_inclusive,
                    max_inclusive,
                    unit,
                })
            }
            Registered::Enumeration(literals) => {
                let literals = literals.iter().map(|it| Literal {
                    named: member(id, &it.name, &it.description),
                    value: it.value,
                    ..Literal::default()
                });
                TypeKind::Enumeration(Enumeration { at, literals: literals.collect() })
            }
            &Registered::String { length } => {
                TypeKind::String(StringType { at, length: length.into() })
            }
            &Registered::Array { item, count } => {
                TypeKind::Array(Array { at, item: self.value_type(item), size: count.into() })
            }
            Registered::Structure(parts) => TypeKind::Structure(self.structure(id, parts)),
            Registered::Class { base, parts } => TypeKind::Class(Class {
                base: base.map(|base| self.value_type(base)),
                structure: self.structure(id, parts),
                ..Class::default()
            }),
        };
        self.define(&link, def.uuid, &def.description, kind);
        link
    }

    fn structure(&mut self, id: &str, parts: &[Part]) -> Structure {
        let field = |part: &Part| {
            self.field(viewed(member(id, &part.name, &part.description), part.view), &part.spec)
        };
        Structure { fields: parts.iter().map(field).collect(), ..Structure::default() }
    }

    pub fn field(&mut self, mut named: Named, spec: &FieldSpec) -> Field {
        if !spec.unit.is_empty() {
            let kind = TypeKind::Attribute(AttributeType {
                ty: standard_link("Smp.String8"),
                default: Some(simple("".into(), None)),
                usage: vec!["Field".into()],
                ..AttributeType::default()
            });
            let ty =
                self.made_up(UNIT_UUID, UNIT, "The unit of a field whose type has none.", kind);
            annotate(&mut named, ty, simple(spec.unit.as_str().into(), None));
        }
        let &FieldSpec { ty, state, input, output, .. } = spec;
        let (ty, visibility) = (self.value_type(ty), Some(Visibility::Public));
        Field { named, visibility, ty, state, input, output, ..Field::default() }
    }
}

/// Gives an element the attribute `View`, unless everybody sees it.
pub fn viewed(mut named: Named, view: View) -> Named {
    if view != View::All {
        let value = simple(Simple::Int32(view as i32), Some(format!("VK_{view:?}")));
        annotate(&mut named, standard_link("Smp.Attributes.View"), value);
    }
    named
}

pub fn annotate(named: &mut Named, ty: Xlink, value: Value) {
    let at = Position::default();
    named.metadata.push(Metadata {
        at: at.clone(),
        named: member(&named.id, ty.title.as_deref().unwrap_or_default(), ""),
        kind: MetadataKind::Attribute(Attribute { at, ty, value: Some(value) }),
    });
}

pub fn simple(value: Simple, literal: Option<String>) -> Value {
    let scalar =
        if literal.is_some() { Scalar::Enumeration } else { Scalar::Primitive(value.kind()) };
    unnamed(ValueKind::Simple { scalar, value: Templated::Known(value), literal })
}

fn unnamed(kind: ValueKind) -> Value {
    Value { at: Position::default(), field: None, kind }
}

/// A value of `ty`, from the next of `leaves`.
pub fn value(ty: &Type, leaves: &mut impl Iterator<Item = Simple>) -> Value {
    if let Some((item, count)) = ty.items() {
        let items: Vec<_> = (0..count).map(|_| value(item, leaves)).collect();
        let scalar = items.first().and_then(|item| match item.kind {
            ValueKind::Simple { scalar, .. } => Some(scalar),
            _ => None,
        });
        return unnamed(ValueKind::Array { scalar, start: None, items });
    }
    let Some(primitive) = ty.primitive() else {
        let parts = ty
            .parts()
            .map(|(part, ty)| Value { field: Some(part.name.clone()), ..value(ty, leaves) });
        return unnamed(ValueKind::Structure(parts.collect()));
    };
    let leaf = leaves.next().unwrap_or(Simple::zero(primitive));
    let literal = ty.literals().iter().find(|it| leaf == Simple::Int32(it.value));
    simple(leaf, literal.map(|literal| literal.name.clone()))
}
