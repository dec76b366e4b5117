//! Values as Rust expressions, and constants.

use wasmp_smdl::TypeId;
use wasmp_smdl::types::TypeKind;
use wasmp_types::{Primitive, Simple};

use super::module::Module;
use super::names::{Members, Pool};
use crate::design::Datum;

impl Module<'_> {
    /// A value of the type `id`.
    pub fn expression(&mut self, id: TypeId, datum: &Datum) -> String {
        let design = self.design;
        match (design.kind(id), datum) {
            (TypeKind::Enumeration(enumeration), Datum::Simple(simple)) => {
                let mut pool = Pool::default();
                let literals = enumeration.literals.iter();
                let named: Vec<_> =
                    literals.map(|it| (it.value, pool.camel(&it.named.name))).collect();
                let found = named.iter().find(|(value, _)| *simple == Simple::Int32(*value));
                format!("{}::{}", self.path(id), found.unwrap_or(&named[0]).1)
            }
            (TypeKind::Primitive(_), Datum::Simple(simple)) => self.literal(simple),
            (_, Datum::Simple(simple)) => format!("{}({})", self.ty(id), self.literal(simple)),
            (TypeKind::Array(array), Datum::Parts(items)) => {
                let (item, name) = (design.target(&array.item), self.path(id));
                if items.len() < 2 || items.iter().any(|other| *other != items[0]) {
                    let items: Vec<_> = items.iter().map(|it| self.expression(item, it)).collect();
                    format!("{name}([{}])", items.join(", "))
                } else if self.is_copy(item) {
                    format!("{name}([{}; {}])", self.expression(item, &items[0]), items.len())
                } else {
                    format!("{name}(std::array::from_fn(|_| {}))", self.expression(item, &items[0]))
                }
            }
            (_, Datum::Parts(parts)) => {
                let mut members = self.names.members(id);
                let (inherited, own) = parts.split_at(parts.len() - design.fields(id).count());
                let base = design.base(id).map(|base| {
                    format!("base: {}", self.expression(base, &Datum::Parts(inherited.into())))
                });
                let own = design.fields(id).zip(own).map(|(field, part)| {
                    let value = self.expression(design.target(&field.ty), part);
                    format!("{}: {value}", members.field(&field.named))
                });
                let fields: Vec<_> = base.into_iter().chain(own).collect();
                format!("{} {{ {} }}", self.path(id), fields.join(", "))
            }
        }
    }

    fn literal(&mut self, simple: &Simple) -> String {
        const MILLISECOND: i64 = 1_000_000;
        const SECOND: i64 = 1_000_000_000;
        let counts = |nanos: i64, unit| nanos % unit == 0 && i32::try_from(nanos / unit).is_ok();
        if matches!(simple.kind(), Primitive::Char8 | Primitive::Duration | Primitive::DateTime) {
            self.primitive(simple.kind());
        }
        match *simple {
            Simple::Char8(byte) => format!("Char8(b'{}')", byte.escape_ascii()),
            Simple::Float32(x) => float(format!("{x:?}"), "f32"),
            Simple::Float64(x) => float(format!("{x:?}"), "f64"),
            Simple::Duration(0) => "Duration::ZERO".into(),
            Simple::Duration(n) if counts(n, SECOND) => {
                format!("Duration::from_secs({})", n / SECOND)
            }
            Simple::Duration(n) if counts(n, MILLISECOND) => {
                format!("Duration::from_millis({})", n / MILLISECOND)
            }
            Simple::Duration(n) => format!("Duration::from_nanos({n})"),
            Simple::DateTime(0) => "DateTime::ZERO".into(),
            Simple::DateTime(n) => format!("DateTime::from_nanos({n})"),
            Simple::String8(ref text) => format!("{text:?}.into()"),
            Simple::Bytes(ref bytes) => format!("vec!{bytes:?}"),
            _ => simple.to_string(),
        }
    }

    /// Whether values of a type hold no text, and so can be `Copy`.
    pub fn is_copy(&self, id: TypeId) -> bool {
        let design = self.design;
        match design.kind(id) {
            TypeKind::Array(array) => self.is_copy(design.target(&array.item)),
            _ => {
                !matches!(design.all.primitive(id), Some(Primitive::String8 | Primitive::Bytes))
                    && design.parts(id).iter().all(|part| self.is_copy(design.target(&part.ty)))
            }
        }
    }

    /// A type's constants, in an `impl` block of their own.
    pub fn constants(&mut self, id: TypeId, members: &mut Members) {
        let design = self.design;
        let constants = design.kind(id).features().0.iter().map(|it| (it, design.target(&it.ty)));
        let constants: Vec<_> = constants.filter(|&(_, ty)| design.is_data(ty)).collect();
        if constants.is_empty() {
            return;
        }
        let owner = self.ty(id);
        self.body.gap();
        self.body.line(format!("impl {owner} {{"));
        for (constant, ty) in constants {
            self.describe(&constant.named);
            let name = members.function(&constant.named);
            let upper = name.trim_end_matches('_').to_uppercase();
            let line = match design.value(ty, Some(&constant.value)) {
                Datum::Simple(Simple::String8(text)) => {
                    format!("pub const {upper}: &str = {text:?};")
                }
                datum if self.is_copy(ty) => {
                    format!("pub const {upper}: {} = {};", self.ty(ty), self.expression(ty, &datum))
                }
                datum => {
                    let (result, value) = (self.ty(ty), self.expression(ty, &datum));
                    format!("pub fn {name}() -> {result} {{\n{value}\n}}")
                }
            };
            self.body.line(line);
        }
        self.body.line("}");
    }
}

/// A number as `Debug` prints it, or the constant of `ty` for one that has no digits.
pub fn float(digits: String, ty: &str) -> String {
    match &*digits {
        "NaN" => format!("{ty}::NAN"),
        "inf" => format!("{ty}::INFINITY"),
        "-inf" => format!("{ty}::NEG_INFINITY"),
        _ => digits,
    }
}
