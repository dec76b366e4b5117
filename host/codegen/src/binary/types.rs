//! Registered types and values, as a catalogue has them.

use wasmp_kernel::{FieldSpec, Part, Type, TypeKind as Registered};
use wasmp_smdl::types::{
    Array, AttributeType, Class, Enumeration, Field, Float, Integer, Literal, StringType,
    Structure, TypeKind, Visibility,
};
use wasmp_smdl::value::{Value, ValueKind};
use wasmp_smdl::{Attribute, Metadata, MetadataKind, Named, Xlink};
use wasmp_types::{Simple, Uuid, View, uuid};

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
        let id = &link.href[1..];
        let text = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        let kind = match &def.kind {
            Registered::Primitive(_) => TypeKind::Primitive(Default::default()),
            Registered::Integer { primitive, minimum, maximum, unit } => TypeKind::Integer(
                Integer::default()
                    .with_primitive(self.link(primitive.uuid()))
                    .with_minimum(minimum.map(i128::from))
                    .with_maximum(maximum.map(i128::from))
                    .with_unit(text(unit)),
            ),
            &Registered::Float {
                primitive,
                minimum,
                maximum,
                min_inclusive,
                max_inclusive,
                ref unit,
            } => TypeKind::Float(
                Float::default()
                    .with_primitive(self.link(primitive.uuid()))
                    .with_minimum(minimum)
                    .with_maximum(maximum)
                    .with_min_inclusive(min_inclusive)
                    .with_max_inclusive(max_inclusive)
                    .with_unit(text(unit)),
            ),
            Registered::Enumeration(literals) => {
                let literals = literals.iter().map(|it| {
                    Literal::default()
                        .with_named(member(id, &it.name, &it.description))
                        .with_value(it.value)
                });
                TypeKind::Enumeration(
                    Enumeration::default().with_literals(Vec::from_iter(literals)),
                )
            }
            &Registered::String { length } => {
                TypeKind::String(StringType::default().with_length(length))
            }
            &Registered::Array { item, count } => {
                TypeKind::Array(Array::default().with_item(self.value_type(item)).with_size(count))
            }
            Registered::Structure(parts) => TypeKind::Structure(self.structure(id, parts)),
            Registered::Class { base, parts } => TypeKind::Class(
                Class::default()
                    .with_base(base.map(|base| self.value_type(base)))
                    .with_structure(self.structure(id, parts)),
            ),
        };
        self.define(&link, def.uuid, &def.description, kind);
        link
    }

    fn structure(&mut self, id: &str, parts: &[Part]) -> Structure {
        let field = |part: &Part| {
            self.field(viewed(member(id, &part.name, &part.description), part.view), &part.spec)
        };
        Structure::default().with_fields(Vec::from_iter(parts.iter().map(field)))
    }

    pub fn field(&mut self, mut named: Named, spec: &FieldSpec) -> Field {
        if !spec.unit.is_empty() {
            let kind = TypeKind::Attribute(
                AttributeType::default()
                    .with_ty(standard_link("Smp.String8"))
                    .with_default(Value::from(Simple::from("")))
                    .with_usage(["Field".to_owned()]),
            );
            let ty =
                self.made_up(UNIT_UUID, UNIT, "The unit of a field whose type has none.", kind);
            annotate(&mut named, ty, Simple::from(spec.unit.as_str()).into());
        }
        Field::default()
            .with_named(named)
            .with_visibility(Visibility::Public)
            .with_ty(self.value_type(spec.ty))
            .with_state(spec.state)
            .with_input(spec.input)
            .with_output(spec.output)
    }
}

/// Gives an element the attribute `View`, unless everybody sees it.
pub fn viewed(mut named: Named, view: View) -> Named {
    if view != View::All {
        let value = Value::literal(format!("VK_{view:?}"), view as i32);
        annotate(&mut named, standard_link("Smp.Attributes.View"), value);
    }
    named
}

pub fn annotate(named: &mut Named, ty: Xlink, value: Value) {
    let own = member(&named.id, ty.title.as_deref().unwrap_or_default(), "");
    let kind = MetadataKind::Attribute(Attribute::default().with_ty(ty).with_value(value));
    named.metadata.push(Metadata::default().with_named(own).with_kind(kind));
}

/// A value of `ty`, from the next of `leaves`.
pub fn value(ty: &Type, leaves: &mut impl Iterator<Item = Simple>) -> Value {
    if let Some((item, count)) = ty.items() {
        let items: Vec<_> = (0..count).map(|_| value(item, leaves)).collect();
        let scalar = items.first().and_then(|item| match item.kind {
            ValueKind::Simple { scalar, .. } => Some(scalar),
            _ => None,
        });
        return ValueKind::Array { scalar, start: None, items }.into();
    }
    let Some(primitive) = ty.primitive() else {
        let parts = ty.parts().map(|(part, ty)| value(ty, leaves).with_field(part.name.clone()));
        return ValueKind::Structure(parts.collect()).into();
    };
    let leaf = leaves.next().unwrap_or(Simple::zero(primitive));
    let literal = ty.literals().iter().find(|it| leaf == Simple::Int32(it.value));
    literal.map_or_else(|| leaf.into(), |it| Value::literal(&it.name, it.value))
}
