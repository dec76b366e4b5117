//! A sheet's data types as SMP types.

use std::collections::BTreeSet;
use std::ops::Bound;
use std::rc::Rc;

use wasmp_kernel::{FieldSpec, Literal, Part, Primitive, Simple, TypeDef, TypeKind, Uuid, View};
use wasmp_seds::model::{About, Container, DataType, Field, FloatFormat, Kind, Label, Range, Role};
use wasmp_seds::{TypeId, Value};

use super::Layout;
use super::names::{Scope, description, identifier, uuid_of};
use super::shape::{Form, Shape};

impl Layout<'_> {
    pub fn shape(&mut self, ty: TypeId) -> Rc<Shape> {
        if let Some(shape) = self.shapes.get(&ty) {
            return shape.clone();
        }
        let shape = self.new_shape(ty);
        self.shapes.insert(ty, shape.clone());
        shape
    }

    /// The SMP attributes of a variable or an entry.
    pub(super) fn spec(&mut self, field: &Field) -> FieldSpec {
        let unit = field.about.semantic("unit").filter(|_| field.calibrator.is_none());
        FieldSpec {
            unit: unit.unwrap_or_default().into(),
            ..FieldSpec::state(self.shape(field.ty).uuid)
        }
    }

    /// An enumeration of these names and numbers. Of several names for one number, the first counts.
    pub(super) fn enumeration<'a>(
        &mut self,
        name: &str,
        about: &About,
        labels: impl IntoIterator<Item = (&'a About, i32)>,
    ) -> Shape {
        let (mut names, mut numbers) = (Scope::default(), BTreeSet::new());
        let literal = |(about, value): (&About, i32)| Literal {
            name: names.take(identifier(&about.name)),
            description: description(about),
            value,
        };
        let literals: Vec<_> =
            labels.into_iter().filter(|it| numbers.insert(it.1)).map(literal).collect();
        let zero = Simple::Int32(literals.first().map_or(0, |it| it.value));
        Shape::simple(self.define(name, about, TypeKind::Enumeration(literals)), zero)
    }

    fn new_shape(&mut self, ty: TypeId) -> Rc<Shape> {
        let data = &self.sheets[ty];
        let own = self.names.of_type(ty).map(String::from);
        Rc::new(match (&data.kind, own) {
            (Kind::Boolean(_), _) => return Shape::primitive(Primitive::Bool),
            (Kind::Binary { bits, .. }, _) => {
                Shape { weight: 1 + bits / 8 / size_of::<Value>(), ..bytes() }
            }
            (&Kind::Array { element, length, .. }, name) => self.array(ty, name, element, length),
            (Kind::Container(container), Some(name)) => self.structure(ty, &name, container),
            (Kind::Generic, _) | (_, None) => match data.base {
                Some(base) if self.sheets[base].container().is_none() => {
                    return self.narrowed(data, base);
                }
                _ => Shape { is_partial: true, ..bytes() },
            },
            (_, Some(name)) => self.scalar(&name, ty),
        })
    }

    /// An inline type shows as its base does, unless its own encoding lets it hold more.
    fn narrowed(&mut self, data: &DataType, base: TypeId) -> Rc<Shape> {
        match (&data.kind, &self.sheets[base]) {
            (Kind::Float(..), base) if is_single(base) && !is_single(data) => {
                Shape::primitive(Primitive::Float64)
            }
            (Kind::Integer(_), base) if exceeds(data, base) => {
                let (primitive, is_partial) = integer_primitive(data);
                Rc::new(Shape {
                    is_partial,
                    ..Shape::simple(primitive.uuid(), Simple::zero(primitive))
                })
            }
            _ => self.shape(base),
        }
    }

    fn scalar(&mut self, name: &str, ty: TypeId) -> Shape {
        let data = &self.sheets[ty];
        let is_valid =
            |it: &&Label| data.range.as_ref().is_none_or(|range| range.contains(&it.value.into()));
        let labels = data
            .labels()
            .iter()
            .filter(is_valid)
            .map(|it| Some((&it.about, it.value.try_into().ok()?)));
        if let Some(labels) = labels.collect::<Option<Vec<_>>>().filter(|all| !all.is_empty()) {
            return self.enumeration(name, &data.about, labels);
        }
        // A unit is that of the calibrated value, and fields are raw.
        let unit = self.sheets.unit(ty).filter(|_| data.calibrator.is_none());
        let unit = unit.unwrap_or_default().to_owned();
        let (primitive, is_partial, kind) = match data.kind {
            Kind::String { length, .. } => {
                (Primitive::String8, false, TypeKind::String { length: length as u32 })
            }
            Kind::Float(..) => {
                let primitive =
                    if is_single(data) { Primitive::Float32 } else { Primitive::Float64 };
                let [(minimum, min_inclusive), (maximum, max_inclusive)] = match &data.range {
                    Some(Range::Between(min, max)) => [min, max].map(float_bound),
                    _ => [(None, true); 2],
                };
                let kind = TypeKind::Float {
                    primitive,
                    minimum,
                    maximum,
                    min_inclusive,
                    max_inclusive,
                    unit,
                };
                (primitive, false, kind)
            }
            _ => {
                let ((primitive, is_partial), bounds) = (integer_primitive(data), data.bounds());
                let minimum = bounds.and_then(|(min, _)| min.try_into().ok());
                let maximum = bounds.and_then(|(_, max)| max.try_into().ok());
                (primitive, is_partial, TypeKind::Integer { primitive, minimum, maximum, unit })
            }
        };
        Shape {
            is_partial,
            ..Shape::simple(self.define(name, &data.about, kind), Simple::zero(primitive))
        }
    }

    fn array(&mut self, ty: TypeId, name: Option<String>, element: TypeId, length: usize) -> Shape {
        let item = self.shape(element);
        let name = name.unwrap_or_else(|| {
            let known = self.definitions.iter().rev().find(|it| it.uuid == item.uuid);
            let primitive = || Primitive::from_uuid(item.uuid).map(|it| it.to_string());
            format!(
                "{}[{length}]",
                known.map(|it| it.name.clone()).or_else(primitive).unwrap_or_default()
            )
        });
        let kind = TypeKind::Array { item: item.uuid, count: length as u32 };
        Shape {
            uuid: self.define(&name, &self.sheets[ty].about, kind),
            leaves: item.leaves * length,
            weight: 1 + item.weight * length,
            is_partial: item.is_partial,
            form: Form::Items(ty, item, length),
        }
    }

    fn structure(&mut self, ty: TypeId, name: &str, container: &Container) -> Shape {
        let (mut names, mut parts, mut shown) = (Scope::default(), Vec::new(), Vec::new());
        let mut is_partial = container.is_abstract;
        for (index, entry) in container.entries.iter().enumerate() {
            match entry.role {
                Role::Padding => {}
                Role::List(_) => is_partial = true,
                _ => {
                    parts.push(Part {
                        name: names.take(identifier(&entry.field.about.name)),
                        description: description(&entry.field.about),
                        view: View::All,
                        spec: self.spec(&entry.field),
                    });
                    shown.push((index, self.shape(entry.field.ty)));
                }
            }
        }
        Shape {
            uuid: self.define(name, &self.sheets[ty].about, TypeKind::Structure(parts)),
            leaves: shown.iter().map(|(_, part)| part.leaves).sum(),
            weight: container.entries.len()
                + shown.iter().map(|(_, part)| part.weight).sum::<usize>(),
            is_partial: is_partial || shown.iter().any(|(_, part)| part.is_partial),
            form: Form::Parts(ty, shown),
        }
    }

    fn define(&mut self, name: &str, about: &About, kind: TypeKind) -> Uuid {
        let uuid = uuid_of(name);
        self.definitions.push(TypeDef {
            uuid,
            name: name.into(),
            description: description(about),
            kind,
        });
        uuid
    }
}

/// Whether a float has only the precision of binary32.
pub fn is_single(data: &DataType) -> bool {
    data.float_format() == Some(FloatFormat::Single)
}

fn bytes() -> Shape {
    Shape::simple(Primitive::Bytes.uuid(), Simple::Bytes(Vec::new()))
}

fn exceeds(data: &DataType, base: &DataType) -> bool {
    data.bounds().zip(base.bounds()).is_some_and(|(own, base)| own.0 < base.0 || own.1 > base.1)
}

/// The least primitive that holds every value, or else the nearest and `true`.
fn integer_primitive(data: &DataType) -> (Primitive, bool) {
    use Primitive::{Int8, Int16, Int32, Int64, Uint8, Uint16, Uint32, Uint64};
    let (min, max) = data.bounds().unwrap_or_default();
    let holds =
        |kind: &Primitive| [min, max].iter().all(|&end| Simple::from_integer(*kind, end).is_some());
    match [Uint8, Int8, Uint16, Int16, Uint32, Int32, Uint64, Int64].into_iter().find(holds) {
        Some(primitive) => (primitive, false),
        None => (if min < 0 { Int64 } else { Uint64 }, true),
    }
}

fn float_bound(bound: &Bound<Value>) -> (Option<f64>, bool) {
    match bound {
        Bound::Included(end) => (end.as_float().filter(|it| it.is_finite()), true),
        Bound::Excluded(end) => (end.as_float().filter(|it| it.is_finite()), false),
        Bound::Unbounded => (None, true),
    }
}
