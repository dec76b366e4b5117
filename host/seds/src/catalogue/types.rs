//! Data types as SMP value types.

use std::ops::Bound;

use wasmp_smdl::types::{
    Array, Enumeration, Field, Float, Integer, Literal, StringType, Structure, TypeKind,
};
use wasmp_smdl::value::{self, Scalar, ValueKind};
use wasmp_smdl::{Named, Templated, Xlink, standard};
use wasmp_types::{Primitive, Simple};

use super::{PUBLIC, Writer};
use crate::model::{About, Container, DataType, FloatFormat, Kind, Precision, Range, Role};
use crate::{TypeId, Value};

/// The most elements that a list or a generic data unit has in a structure of fixed size.
const OPEN_ENDED: i128 = 65_536;

const INTEGERS: [(Primitive, i128, i128); 8] = [
    (Primitive::UInt8, 0, u8::MAX as i128),
    (Primitive::Int8, i8::MIN as i128, i8::MAX as i128),
    (Primitive::UInt16, 0, u16::MAX as i128),
    (Primitive::Int16, i16::MIN as i128, i16::MAX as i128),
    (Primitive::UInt32, 0, u32::MAX as i128),
    (Primitive::Int32, i32::MIN as i128, i32::MAX as i128),
    (Primitive::UInt64, 0, u64::MAX as i128),
    (Primitive::Int64, i64::MIN as i128, i64::MAX as i128),
];

impl Writer<'_> {
    /// The SMP type for `ty`, which is called `hint` if it has no name of its own.
    pub(super) fn data_type(&mut self, ty: TypeId, hint: &str) -> Xlink {
        let data = &self.sheets[ty];
        let same_as_base = data.about.name.is_empty() && !matches!(data.kind, Kind::Array { .. });
        match (&data.kind, data.base, self.types.get(&ty)) {
            (.., Some(link)) => return link.clone(),
            (Kind::Boolean(_), ..) => return primitive(Primitive::Bool),
            (Kind::Generic, Some(base), _) => return self.data_type(base, hint),
            (_, Some(base), _) if same_as_base && self.sheets[base].range == data.range => {
                return self.data_type(base, hint);
            }
            _ => {}
        }
        let name = if data.about.name.is_empty() { hint } else { &data.about.name };
        let named = self.declare(data.package, name, &data.about);
        let unit = self.sheets.unit(ty).map(String::from);
        let bytes = |size| {
            TypeKind::Array(Array { item: primitive(Primitive::UInt8), size, ..Array::default() })
        };
        let kind = match &data.kind {
            Kind::Enumerated(..) if is_enumeration(data) => {
                let valid = data.labels().iter().filter(|it| {
                    data.range.as_ref().is_none_or(|range| range.contains(&it.value.into()))
                });
                let mut seen = std::collections::BTreeSet::new();
                let literals = valid.filter(|label| seen.insert(label.value)).map(|label| {
                    let named = self.names.member(&named.id, &label.about.name, &label.about);
                    Literal { named, value: label.value as i32, ..Literal::default() }
                });
                TypeKind::Enumeration(Enumeration {
                    literals: literals.collect(),
                    ..Enumeration::default()
                })
            }
            Kind::Integer(_) | Kind::Enumerated(..) | Kind::Boolean(_) => {
                let (kind, minimum, maximum) = integer(data);
                // The schema's bounds are signed.
                let [minimum, maximum] =
                    [minimum, maximum].map(|it| i64::try_from(it).ok().map(i128::from));
                let primitive = Some(primitive(kind));
                TypeKind::Integer(Integer {
                    primitive,
                    minimum,
                    maximum,
                    unit,
                    ..Integer::default()
                })
            }
            Kind::Float(..) => TypeKind::Float(float(data, unit)),
            Kind::String { length, .. } => {
                TypeKind::String(StringType { at: Default::default(), length: *length as i64 })
            }
            Kind::Binary { bits, .. } => bytes(bits.div_ceil(8) as i64),
            Kind::Generic => bytes(OPEN_ENDED as i64),
            Kind::Array { element, length, .. } => {
                let item = self.data_type(*element, &format!("{}_Item", named.name));
                TypeKind::Array(Array { item, size: *length as i64, ..Array::default() })
            }
            Kind::Container(container) => {
                TypeKind::Structure(self.structure(data, container, &named))
            }
        };
        let link = self.add(data.package, named, kind);
        self.types.insert(ty, link.clone());
        link
    }

    fn structure(&mut self, data: &DataType, container: &Container, owner: &Named) -> Structure {
        let mut fields = Vec::new();
        for entry in container.order.iter().map(|&index| &container.entries[index]) {
            if entry.role == Role::Padding {
                continue;
            }
            let (named, mut ty) = self.member(owner, &entry.field);
            let mut default = None;
            if let Role::Fixed(value) = &entry.role {
                default = self.default(entry.field.ty, value);
            } else if let Role::List(count) = &entry.role {
                let size = self.sheets[count.ty]
                    .bounds()
                    .map_or(OPEN_ENDED, |it| it.1)
                    .clamp(1, OPEN_ENDED) as i64;
                let list = self.declare(
                    data.package,
                    &format!("{}_{}", owner.name, named.name),
                    &About::default(),
                );
                ty = self.add(
                    data.package,
                    list,
                    TypeKind::Array(Array { item: ty, size, ..Array::default() }),
                );
            }
            fields.push(Field {
                named,
                visibility: PUBLIC,
                ty,
                default,
                state: true,
                ..Field::default()
            });
        }
        Structure { fields, ..Structure::default() }
    }

    /// A scalar as the default of a field.
    pub(super) fn default(&self, ty: TypeId, value: &Value) -> Option<value::Value> {
        let data = &self.sheets[ty];
        let kind = match (value, &data.kind) {
            (Value::Boolean(_), _) => Primitive::Bool,
            (Value::String(_), _) => Primitive::String8,
            (Value::Float(_), _) => precision(data),
            (Value::Integer(_), _) if is_enumeration(data) => Primitive::Int32,
            (Value::Integer(_), _) => integer(data).0,
            _ => return None,
        };
        let text = if let Value::String(text) = value { text.clone() } else { value.to_string() };
        let scalar =
            if is_enumeration(data) { Scalar::Enumeration } else { Scalar::Primitive(kind) };
        let value = Templated::Known(Simple::parse(kind, &text).ok()?);
        Some(value::Value {
            at: Default::default(),
            field: None,
            kind: ValueKind::Simple { scalar, value, literal: None },
        })
    }
}

fn primitive(kind: Primitive) -> Xlink {
    let href = format!("{}#Smp.{}", standard::ADDRESS, kind.type_name());
    Xlink { href, title: Some(kind.type_name().into()), ..Xlink::default() }
}

/// SMP's enumerations have 32 bits, so a wider one is an integer.
fn is_enumeration(data: &DataType) -> bool {
    !data.labels().is_empty()
        && data.labels().iter().all(|label| i32::try_from(label.value).is_ok())
}

/// The narrowest primitive for an integer, and as much of its range as 64 bits hold.
fn integer(data: &DataType) -> (Primitive, i128, i128) {
    let (min, max) = data.bounds().unwrap_or_default();
    let widest = INTEGERS[if min < 0 { 7 } else { 6 }];
    let (kind, least, greatest) =
        INTEGERS.into_iter().find(|it| it.1 <= min && max <= it.2).unwrap_or(widest);
    (kind, min.clamp(least, greatest), max.clamp(least, greatest))
}

fn precision(data: &DataType) -> Primitive {
    match data.kind {
        Kind::Float(Some(encoding), _) if encoding.format == FloatFormat::Single => {
            Primitive::Float32
        }
        Kind::Float(None, Some(Precision::Single)) => Primitive::Float32,
        _ => Primitive::Float64,
    }
}

fn float(data: &DataType, unit: Option<String>) -> Float {
    let end = |bound: &Bound<Value>| match bound {
        Bound::Included(value) => (value.as_float(), true),
        Bound::Excluded(value) => (value.as_float(), false),
        Bound::Unbounded => (None, true),
    };
    let ((minimum, min_inclusive), (maximum, max_inclusive)) = match &data.range {
        Some(Range::Between(min, max)) => (end(min), end(max)),
        _ => ((None, true), (None, true)),
    };
    let primitive = Some(primitive(precision(data)));
    Float {
        at: Default::default(),
        primitive,
        minimum,
        maximum,
        min_inclusive,
        max_inclusive,
        unit,
    }
}
