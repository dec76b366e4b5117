//! Value types (6.1.5 and 6.1.6), and the types that are only other names.

use wasmp_smdl::TypeId;
use wasmp_smdl::types::{Enumeration, Field, Float, Integer, NativeType, TypeKind};
use wasmp_types::Primitive;

use super::literals::float;
use super::module::Module;
use super::names::Pool;

/// The longest default that stands in an attribute. A longer one gets a function.
const SHORT: usize = 56;

/// A function that gives a default: its name, its type and its body.
pub type Initial = (String, String, String);

impl Module<'_> {
    pub fn value_type(&mut self, id: TypeId) {
        let (design, name) = (self.design, &self.names[id].name);
        self.describe(&design[id].ty.named);
        let stored = design.all.primitive(id).unwrap_or(Primitive::None);
        match design.kind(id) {
            TypeKind::Integer(integer) => {
                let inner = self.primitive(stored);
                self.newtype(id, inner, "PartialEq, Eq, PartialOrd", integer_options(integer));
            }
            TypeKind::Float(number) => {
                let inner = self.primitive(stored);
                self.newtype(id, inner, "PartialEq, PartialOrd", float_options(number));
            }
            TypeKind::String(string) => {
                let length = format!("length = {}", string.length.min(u32::MAX.into()));
                self.newtype(id, "String", "PartialEq, Eq", vec![length]);
            }
            TypeKind::Array(array) => {
                let inner = format!("[{}; {}]", self.ty(design.target(&array.item)), array.size);
                self.newtype(id, &inner, "PartialEq", Vec::new());
            }
            TypeKind::Enumeration(enumeration) => self.enumeration(id, enumeration),
            TypeKind::Event(_) => {
                let argument = design.argument(id).map_or("()".into(), |ty| self.ty(ty));
                self.body.line(format!("pub type {name} = {argument};"));
            }
            TypeKind::ValueReference(reference) => {
                let (rc, cell) =
                    (self.import("std::rc", "Rc"), self.import("std::cell", "RefCell"));
                let value = self.ty(design.target(&reference.ty));
                self.body.line(format!("pub type {name} = {rc}<{cell}<{value}>>;"));
            }
            TypeKind::Native(native) => {
                let path = native_path(native).unwrap_or_default();
                self.body.line(format!("pub type {name} = {path};"));
            }
            _ => self.structure(id),
        }
    }

    fn derive(&mut self, id: TypeId, comparisons: &str, options: Vec<String>) {
        let (copy, data) = (if self.is_copy(id) { "Copy, " } else { "" }, self.prelude("Data"));
        self.body.line(format!("#[derive(Clone, {copy}Debug, {comparisons}, {data})]"));
        self.attribute("smp", &[self.identity(id), options].concat());
    }

    fn newtype(&mut self, id: TypeId, inner: &str, comparisons: &str, options: Vec<String>) {
        self.derive(id, comparisons, options);
        self.body.line(format!("pub struct {}(pub {inner});", self.names[id].name));
    }

    fn enumeration(&mut self, id: TypeId, enumeration: &Enumeration) {
        self.derive(id, "PartialEq, Eq, Hash", Vec::new());
        self.body.line(format!("pub enum {} {{", self.names[id].name));
        let mut pool = Pool::default();
        for literal in &enumeration.literals {
            let name = pool.camel(&literal.named.name);
            self.describe(&literal.named);
            if name != literal.named.name {
                self.attribute("smp", &[format!("name = {:?}", literal.named.name)]);
            }
            self.body.line(format!("{name} = {},", literal.value));
        }
        self.body.line("}");
    }

    fn structure(&mut self, id: TypeId) {
        let design = self.design;
        let kind = match design.kind(id) {
            TypeKind::Class(_) => vec!["class".into()],
            TypeKind::Exception(_) => vec!["exception".into()],
            _ => Vec::new(),
        };
        self.derive(id, "PartialEq", kind);
        self.body.line(format!("pub struct {} {{", self.names[id].name));
        self.base(id);
        let (mut members, mut initials) = (self.names.members(id), Vec::new());
        for field in design.fields(id) {
            let name = members.field(&field.named);
            let mut options = self.field_options(field, &name, &mut initials);
            options.extend(field.input.then(|| "input".into()));
            options.extend(field.output.then(|| "output".into()));
            self.describe(&field.named);
            self.attribute("smp", &options);
            let ty = self.ty(design.target(&field.ty));
            self.body.line(format!("pub {name}: {ty},"));
        }
        self.body.line("}");
        self.initials(id, initials);
        self.constants(id, &mut members);
        self.class_functions(id);
    }

    /// The first field of a class or a model that derives from another.
    pub fn base(&mut self, id: TypeId) {
        if let Some(base) = self.design.base(id) {
            let base = self.path(base);
            self.body.line(format!("#[smp(base)]\npub base: {base},"));
        }
    }

    /// The options of a field of a model or a structure. A long default goes to `initials`.
    pub fn field_options(
        &mut self,
        field: &Field,
        name: &str,
        initials: &mut Vec<Initial>,
    ) -> Vec<String> {
        let mut options = self.options(&field.named, name);
        options.extend(unit(self.design.unit(field)));
        if field.default.is_some() {
            let ty = self.design.target(&field.ty);
            let mut value = self.expression(ty, &self.design.initial(field));
            if value.len() > SHORT {
                let function = format!("initial_{name}");
                let body = std::mem::replace(&mut value, format!("Self::{function}()"));
                initials.push((function, self.ty(ty), body));
            }
            options.push(format!("default = {value}"));
        }
        options.extend((!field.state).then(|| "transient".into()));
        options
    }

    pub fn initials(&mut self, id: TypeId, initials: Vec<Initial>) {
        if !initials.is_empty() {
            self.body.gap();
            self.body.line(format!("impl {} {{", self.names[id].name));
            for (name, ty, value) in initials {
                self.body.gap();
                self.body.line(format!("fn {name}() -> {ty} {{\n{value}\n}}"));
            }
            self.body.line("}");
        }
    }
}

fn unit(unit: &str) -> Option<String> {
    (!unit.is_empty()).then(|| format!("unit = {unit:?}"))
}

/// The type registry holds a bound as an Int64, so a greater one is left out.
fn integer_options(integer: &Integer) -> Vec<String> {
    let bound =
        |name, bound: Option<i128>| Some(format!("{name} = {}", i64::try_from(bound?).ok()?));
    let unit = integer.unit.as_deref().and_then(unit);
    [unit, bound("min", integer.minimum), bound("max", integer.maximum)]
        .into_iter()
        .flatten()
        .collect()
}

fn float_options(number: &Float) -> Vec<String> {
    let bound = |name, bound: Option<f64>| {
        Some(format!("{name} = {}", float(format!("{:?}", bound?), "f64")))
    };
    let minimum = bound(if number.min_inclusive { "min" } else { "above" }, number.minimum);
    let maximum = bound(if number.max_inclusive { "max" } else { "below" }, number.maximum);
    [number.unit.as_deref().and_then(unit), minimum, maximum].into_iter().flatten().collect()
}

/// The path that a native type has on the platform `rust`. Anything but a path would be code.
pub fn native_path(native: &NativeType) -> Option<String> {
    let platform = native.platforms.iter().find(|it| it.name.eq_ignore_ascii_case("rust"))?;
    let outer = platform.namespace.iter().filter(|namespace| !namespace.is_empty());
    let path = outer.chain([&platform.ty]).map(String::as_str).collect::<Vec<_>>().join("::");
    path.split("::").all(wasmp_smdl::is_name).then_some(path)
}
