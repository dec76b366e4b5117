//! Values as C++ initialisers (6.1.4.1).

use wasmp_smdl::TypeId;
use wasmp_smdl::types::{Field, ParameterDefault, TypeKind};
use wasmp_types::Simple;

use super::names::Names;
use super::text::{escaped, quoted};
use super::unit::Unit;
use crate::design::Datum;

impl Unit<'_> {
    pub fn value(&mut self, id: TypeId, datum: &Datum) -> String {
        let (design, names) = (self.design, self.names);
        match (design.kind(id), datum) {
            (TypeKind::Enumeration(it), Datum::Simple(value)) => {
                let (ty, number) = (self.ty(id), value.as_integer().unwrap_or_default());
                match it.literals.iter().find(|it| number == it.value.into()) {
                    Some(literal) => format!("{ty}::{}", names.free(&literal.named.name, false)),
                    None => format!("{ty}{{{number}}}"),
                }
            }
            (TypeKind::String(_), Datum::Simple(value)) => format!("{{{}}}", self.simple(value)),
            (_, Datum::Simple(value)) => self.simple(value),
            _ if names.is_implicit(id, datum) || !names.takes_values(id) => "{}".into(),
            (TypeKind::Array(array), Datum::Parts(items)) => {
                let item = design.target(&array.item);
                let count = items
                    .iter()
                    .rposition(|it| !names.is_implicit(item, it))
                    .map_or(0, |it| it + 1);
                let items: Vec<_> = items[..count].iter().map(|it| self.value(item, it)).collect();
                format!("{{{{{}}}}}", items.join(", "))
            }
            (kind, Datum::Parts(parts)) => {
                let parts: Vec<_> = design.parts(id).into_iter().zip(parts).collect();
                let mut value =
                    |field: &Field| match parts.iter().find(|(it, _)| std::ptr::eq(*it, field)) {
                        Some((_, part)) => self.value(design.target(&field.ty), part),
                        None => "{}".into(),
                    };
                let values: Vec<_> =
                    names.layout(id).into_iter().map(|(_, field)| value(field)).collect();
                let tag = if let TypeKind::Class(_) = kind { "std::in_place, " } else { "" };
                format!("{{{tag}{}}}", values.join(", "))
            }
        }
    }

    /// What follows the name of a variable that starts with a value.
    pub fn initialiser(&mut self, id: TypeId, datum: &Datum) -> String {
        match self.value(id, datum) {
            value if value == "{}" || value == "{\"\"}" => "{}".into(),
            value => format!(" = {value}"),
        }
    }

    pub fn simple(&mut self, value: &Simple) -> String {
        match *value {
            Simple::String8(ref text) => quoted(text),
            Simple::Char8(0) => "'\\0'".into(),
            Simple::Char8(byte) => format!("'{}'", escaped(byte)),
            Simple::Bool(value) => value.to_string(),
            Simple::Float32(value) if value.is_finite() => format!("{value:?}F"),
            Simple::Float64(value) if value.is_finite() => format!("{value:?}"),
            Simple::Float32(value) => self.beyond_numbers("Smp::Float32", value.into()),
            Simple::Float64(value) => self.beyond_numbers("Smp::Float64", value),
            Simple::Duration(count) | Simple::DateTime(count) => integer(count.into()),
            _ => integer(value.as_integer().unwrap_or_default()),
        }
    }

    fn beyond_numbers(&mut self, ty: &str, value: f64) -> String {
        self.include("limits");
        let sign = if value < 0.0 { "-" } else { "" };
        let name = if value.is_nan() { "quiet_NaN" } else { "infinity" };
        format!("{sign}std::numeric_limits<{ty}>::{name}()")
    }
}

pub fn integer(value: i128) -> String {
    if value == i64::MIN.into() {
        // Its digits alone are too large for a signed literal.
        return "INT64_MIN".into();
    }
    let mut digits = value.unsigned_abs().to_string();
    if digits.len() > 5 {
        (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, '\''));
    }
    let (sign, suffix) =
        (if value < 0 { "-" } else { "" }, if value > i64::MAX.into() { "U" } else { "" });
    format!("{sign}{digits}{suffix}")
}

impl<'a> Names<'a> {
    /// The fields that each value of a structure or a class holds, with the type that declares them.
    pub fn layout(&self, id: TypeId) -> Vec<(TypeId, &'a Field)> {
        let design = self.design;
        let mut fields = design.base(id).map(|base| self.layout(base)).unwrap_or_default();
        let is_held = |it: &&Field| {
            self.is_mapped(design.target(&it.ty)) && !design.all.flag(&it.named, "Static")
        };
        fields.extend(design.kind(id).fields().iter().filter(is_held).map(|field| (id, field)));
        fields
    }

    /// Whether an initialiser can give a compound type other values than its own defaults.
    pub fn takes_values(&self, id: TypeId) -> bool {
        !self.is_provided(id) && !matches!(self.design.kind(id), TypeKind::Exception(_))
    }

    /// Whether `{}` gives this value.
    fn is_implicit(&self, id: TypeId, datum: &Datum) -> bool {
        match (self.design.kind(id), datum) {
            (_, Datum::Simple(Simple::Float32(value))) => value.to_bits() == 0,
            (_, Datum::Simple(Simple::Float64(value))) => value.to_bits() == 0,
            // That would be a null pointer.
            (TypeKind::Primitive(_), Datum::Simple(Simple::String8(_))) => false,
            (_, Datum::Simple(value)) => *value == Simple::zero(value.kind()),
            (TypeKind::Array(array), Datum::Parts(items)) => {
                let item = self.design.target(&array.item);
                items.iter().all(|it| self.is_implicit(item, it))
            }
            _ => *datum == self.design.value(id, None),
        }
    }

    /// Whether some default in the catalogues has a value of this class in it.
    pub fn is_given_values(&self, class: TypeId) -> bool {
        let design = self.design;
        design.all.types().any(|(_, entry)| {
            let fields = entry.ty.kind.fields().iter().filter(|it| it.default.is_some());
            let parameters = entry.ty.kind.features().2.iter().flat_map(|it| &it.parameters);
            let parameters =
                parameters.filter(|it| matches!(it.default, Some(ParameterDefault::Value(_))));
            let mut types = fields.map(|it| &it.ty).chain(parameters.map(|it| &it.ty));
            types.any(|ty| self.holds(design.target(ty), &|id| id == class))
        })
    }

    /// Whether a value is of a type that `is_wanted`, or has a part or a base that is.
    pub fn holds(&self, id: TypeId, is_wanted: &dyn Fn(TypeId) -> bool) -> bool {
        is_wanted(id) || self.constituents(id).into_iter().any(|part| self.holds(part, is_wanted))
    }

    /// The types that a value type is made of.
    pub fn constituents(&self, id: TypeId) -> Vec<TypeId> {
        let design = self.design;
        let mut types: Vec<_> = match design.kind(id) {
            TypeKind::Array(array) => vec![design.target(&array.item)],
            kind if kind.is_value() => {
                let fields = design.fields(id).map(|field| design.target(&field.ty));
                design.base(id).into_iter().chain(fields).collect()
            }
            _ => Vec::new(),
        };
        types.sort();
        types.dedup();
        types
    }
}
