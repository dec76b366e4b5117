//! Defaults and constants, with all that they leave unsaid filled in.

use std::collections::HashMap;

use wasmp_smdl::TypeId;
use wasmp_smdl::types::{Field, TypeKind};
use wasmp_smdl::value::{Value, ValueKind};
use wasmp_types::{Primitive, Simple};
use wasmp_xml::Diagnostic;

use super::Design;

// The simulator's limits, which also bound the memory and the recursion here.
const MAX_ELEMENTS: u64 = 1 << 22;
const MAX_DEPTH: u32 = 32;

/// A whole value.
#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Simple(Simple),
    /// The items of an array, or the fields of a structure with inherited ones first.
    Parts(Vec<Datum>),
}

impl Datum {
    pub fn leaves(&self) -> Vec<Simple> {
        match self {
            Self::Simple(simple) => vec![simple.clone()],
            Self::Parts(parts) => parts.iter().flat_map(Self::leaves).collect(),
        }
    }
}

impl Design {
    /// The value that a field starts with.
    pub(crate) fn initial(&self, field: &Field) -> Datum {
        self.value(self.target(&field.ty), field.default.as_ref())
    }

    /// A value of a type. What `given` leaves out has its default, or else is zero.
    pub(crate) fn value(&self, id: TypeId, given: Option<&Value>) -> Datum {
        let mut datum = match self.kind(id) {
            TypeKind::Array(array) => {
                Datum::Parts(vec![self.value(self.target(&array.item), None); array.size as usize])
            }
            TypeKind::Enumeration(it) => Datum::Simple(Simple::Int32(it.literals[0].value)),
            kind if kind.is_simple() => {
                Datum::Simple(Simple::zero(self.all.primitive(id).unwrap_or(Primitive::None)))
            }
            _ => Datum::Parts(self.parts(id).into_iter().map(|it| self.initial(it)).collect()),
        };
        given.inspect(|given| self.apply(id, given, &mut datum));
        datum
    }

    /// The published fields of a type, inherited ones first.
    pub(crate) fn parts(&self, id: TypeId) -> Vec<&Field> {
        let inherited = self.base(id).map(|base| self.parts(base)).unwrap_or_default();
        inherited.into_iter().chain(self.fields(id)).collect()
    }

    fn apply(&self, id: TypeId, given: &Value, datum: &mut Datum) {
        match (&given.kind, datum, self.kind(id)) {
            (ValueKind::Simple { .. }, Datum::Simple(simple), _) => {
                if let Some(value) = given.simple().and_then(|it| it.convert(simple.kind())) {
                    *simple = value;
                }
            }
            (
                ValueKind::Array { start, items, .. },
                Datum::Parts(parts),
                TypeKind::Array(array),
            ) => {
                for (part, item) in parts.iter_mut().skip(start.unwrap_or(0) as usize).zip(items) {
                    self.apply(self.target(&array.item), item, part);
                }
            }
            (ValueKind::Structure(values), Datum::Parts(parts), _) => {
                // A position counts the fields that cannot be published too.
                let lineage = self.all.lineage(id);
                let declared: Vec<_> =
                    lineage.iter().flat_map(|&it| self.kind(it).fields()).collect();
                for (field, part) in self.parts(id).into_iter().zip(parts) {
                    let is_for_field = |(position, value): &(usize, &Value)| {
                        let by_position = declared.get(*position).map(|field| &field.named.name);
                        value.field.as_ref().or(by_position) == Some(&field.named.name)
                    };
                    if let Some((_, value)) = values.iter().enumerate().find(is_for_field) {
                        self.apply(self.target(&field.ty), value, part);
                    }
                }
            }
            _ => {}
        }
    }

    /// Refuses a type that no simulator could register.
    pub(super) fn check_sizes(&self) -> Result<(), Diagnostic> {
        let mut sizes = HashMap::new();
        self.all.types().try_for_each(|(id, _)| self.size(id, 0, &mut sizes).map(drop))
    }

    /// The number of a type's elements, and of its levels.
    fn size(
        &self,
        id: TypeId,
        above: u32,
        sizes: &mut HashMap<TypeId, (u64, u32)>,
    ) -> Result<(u64, u32), Diagnostic> {
        if let Some(&known) = sizes.get(&id) {
            return Ok(known);
        }
        let too_large = || {
            let limits = format!("{MAX_ELEMENTS} elements or {MAX_DEPTH} levels");
            self[id].ty.at.error(format!("`{}` has more than {limits}", self[id].name))
        };
        if above > MAX_DEPTH {
            return Err(too_large());
        }
        let inner = match self.kind(id) {
            TypeKind::Array(array) => vec![(&array.item, array.size as u64)],
            kind => {
                let fields = kind.fields().iter().map(|field| &field.ty);
                fields.chain(kind.bases()).map(|link| (link, 1)).collect()
            }
        };
        let (mut elements, mut levels) = (1u64, 1);
        for (link, count) in inner {
            let (each, below) = self.size(self.target(link), above + 1, sizes)?;
            elements = elements.saturating_add(each.saturating_mul(count));
            levels = levels.max(below + 1);
        }
        if levels > MAX_DEPTH || elements > MAX_ELEMENTS && self.kind(id).is_value() {
            return Err(too_large());
        }
        sizes.insert(id, (elements, levels));
        Ok((elements, levels))
    }
}
