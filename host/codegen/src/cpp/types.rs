//! The basic value types (6.1.5), value references and native types, and how any type is registered.

use wasmp_smdl::TypeId;
use wasmp_smdl::types::{Field, Platform, TypeKind};
use wasmp_types::{Primitive, Simple, View};

use super::text::quoted;
use super::unit::{Unit, description, labels};
use super::values::integer;

pub const REGISTRY: &str = "Smp::Publication::ITypeRegistry* registry";

impl Unit<'_> {
    pub fn basic_type(&mut self, id: TypeId) {
        let (design, name) = (self.design, self.names.name(id));
        self.describe(&design[id].ty.named);
        match design.kind(id) {
            TypeKind::Enumeration(enumeration) => {
                self.line(format!("enum class {name} : Smp::Int32 {{"));
                for literal in &enumeration.literals {
                    self.describe(&literal.named);
                    let name = self.names.free(&literal.named.name, false);
                    self.line(format!("{name} = {},", integer(literal.value.into())));
                }
                self.line("};");
            }
            TypeKind::String(it) => {
                self.line(format!(
                    "struct {name} {{\nSmp::Char8 internalString[{} + 1];\n}};",
                    it.length
                ));
            }
            TypeKind::Array(it) => {
                let item = self.ty(design.target(&it.item));
                self.line(format!("struct {name} {{\n{item} internalArray[{}];\n}};", it.size));
            }
            TypeKind::ValueReference(it) => {
                let value = self.mention(design.target(&it.ty));
                self.line(format!("using {name} = {value}*;"));
            }
            TypeKind::Native(_) => self.native(&name, &self.names.platforms(id)),
            _ => self.line(format!("using {name} = Smp::{};", self.primitive(id).type_name())),
        }
        if design.is_data(id) {
            self.open(format!("inline void _Register_{name}({REGISTRY})"));
            self.registration(id);
        }
    }

    /// Section 6.4.1.7 of the 2011 mapping: what follows `cpp` in a platform's name is a condition.
    fn native(&mut self, name: &str, platforms: &[&Platform]) {
        let switch = |line: &dyn Fn(&Platform) -> Option<String>| {
            let mut lines = Vec::new();
            for (index, &platform) in platforms.iter().enumerate() {
                lines.extend(match (index, &platform.name["cpp".len()..]) {
                    (0, "") => None,
                    (_, "") => Some("#else".into()),
                    (0, condition) => Some(format!("#if defined({condition})")),
                    (_, condition) => Some(format!("#elif defined({condition})")),
                });
                lines.extend(line(platform));
            }
            lines.extend((platforms[0].name != "cpp").then(|| "#endif".into()));
            lines
        };
        let given = |part: &Option<String>| part.clone().filter(|text| !text.is_empty());
        if platforms.iter().any(|it| given(&it.location).is_some()) {
            self.directives = switch(&|it| Some(format!("#include \"{}\"", given(&it.location)?)));
        }
        let alias = |it: &Platform| {
            let scope =
                given(&it.namespace).map(|it| format!("::{}::", it.trim_start_matches(':')));
            Some(format!("using {name} = {}{};", scope.unwrap_or_default(), it.ty))
        };
        self.line(switch(&alias).join("\n"));
    }

    /// The body of the function that registers a type, and its closing brace.
    pub fn registration(&mut self, id: TypeId) {
        let design = self.design;
        self.include("Smp/Publication/ITypeRegistry.h");
        let (name, named) = (self.ty(id), &design[id].ty.named);
        let first =
            format!("{}, {}, {}", quoted(&design[id].name), description(named), self.uuid(id));
        let stored = |unit: &Option<String>| {
            format!("{}, {}", quoted(unit.as_deref().unwrap_or_default()), kind(self.primitive(id)))
        };
        match design.kind(id) {
            TypeKind::Integer(it) => {
                let bound = |bound: Option<i128>, none: &str| {
                    bound.filter(|&it| i64::try_from(it).is_ok()).map_or(none.into(), integer)
                };
                let range =
                    [bound(it.minimum, "INT64_MIN"), bound(it.maximum, "INT64_MAX")].join(", ");
                self.line(format!(
                    "registry->AddIntegerType({first}, {range}, {});",
                    stored(&it.unit)
                ));
            }
            TypeKind::Float(it) => {
                let last =
                    format!("{}, {}, {}", it.min_inclusive, it.max_inclusive, stored(&it.unit));
                let minimum =
                    self.simple(&Simple::Float64(it.minimum.unwrap_or(f64::NEG_INFINITY)));
                let maximum = self.simple(&Simple::Float64(it.maximum.unwrap_or(f64::INFINITY)));
                self.line(format!(
                    "registry->AddFloatType({first}, {minimum}, {maximum}, {last});"
                ));
            }
            TypeKind::String(it) => {
                self.line(format!("registry->AddStringType({first}, {});", it.length))
            }
            TypeKind::Enumeration(it) => {
                self.line(format!(
                    "auto* type = registry->AddEnumerationType({first}, sizeof({name}));"
                ));
                for literal in &it.literals {
                    self.line(format!(
                        "type->AddLiteral({}, {});",
                        labels(&literal.named),
                        literal.value
                    ));
                }
            }
            TypeKind::Array(it) => {
                let item = design.target(&it.item);
                let item = format!("{}, sizeof({})", self.uuid(item), self.ty(item));
                let simple = if design.all.flag(named, "SimpleArray") {
                    ", /*simpleArray=*/true"
                } else {
                    ""
                };
                self.line(format!("registry->AddArrayType({first}, {item}, {}{simple});", it.size));
            }
            _ => self.compound_registration(id, &first),
        }
        self.line("}");
    }

    fn compound_registration(&mut self, id: TypeId, first: &str) {
        let design = self.design;
        let mut fields = self.names.layout(id);
        fields.retain(|&(owner, field)| owner == id && design.is_data(design.target(&field.ty)));
        let add = if let TypeKind::Structure(_) = design.kind(id) {
            format!("AddStructureType({first})")
        } else {
            let base =
                design.base(id).map_or("Smp::Uuids::Uuid_Void".into(), |base| self.uuid(base));
            format!("AddClassType({first}, {base})")
        };
        self.line(format!(
            "{}registry->{add};",
            if fields.is_empty() { "" } else { "auto* type = " }
        ));
        for (_, field) in fields {
            self.include("cstddef");
            let (uuid, member) =
                (self.uuid(design.target(&field.ty)), self.names.variable(id, &field.named.name));
            let offset = format!("offsetof({}, {member})", self.names.name(id));
            self.line(format!(
                "type->AddField({}, {uuid}, {offset}{});",
                labels(&field.named),
                self.flags(field)
            ));
        }
    }

    pub fn primitive(&self, id: TypeId) -> Primitive {
        self.design.all.primitive(id).unwrap_or(Primitive::None)
    }

    /// The last arguments of a field's publication, up to the last that is not the default.
    pub fn flags(&self, field: &Field) -> String {
        let shown = self.design.view(&field.named);
        let all = [
            (shown != View::All, view(shown)),
            (!field.state, format!("/*state=*/{}", field.state)),
            (field.input, format!("/*input=*/{}", field.input)),
            (field.output, format!("/*output=*/{}", field.output)),
        ];
        let count = all.iter().rposition(|(is_needed, _)| *is_needed).map_or(0, |last| last + 1);
        all[..count].iter().map(|(_, argument)| format!(", {argument}")).collect()
    }
}

pub fn kind(primitive: Primitive) -> String {
    format!("Smp::PrimitiveTypeKind::PTK_{}", primitive.type_name())
}

pub fn view(view: View) -> String {
    format!("Smp::ViewKind::VK_{view:?}")
}
