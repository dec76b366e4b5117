//! All that a simulator can tell about a type and its members, as text to compare.

use wasmp_smdl::types::{Field, TypeKind};
use wasmp_smdl::{Named, TypeId, Xlink};
use wasmp_types::{Direction, Primitive, Simple};
use wasmp_xml::Position;

use super::{Call, Design, Role};

/// The most values of a default that a message shows.
const SHOWN: usize = 12;

/// A type or one of its members.
pub struct Subject {
    pub at: Position,
    /// Empty for the type itself.
    pub name: String,
    /// What it is, with its article. Two subjects of one kind have facts of the same topics.
    pub kind: &'static str,
    pub facts: Vec<Fact>,
}

pub struct Fact {
    pub topic: &'static str,
    pub shown: String,
    /// What is compared, which for a type is its UUID.
    pub key: String,
    /// Whether the catalogue insists on it, rather than only leaving it at its default.
    pub is_binding: bool,
}

fn fact(topic: &'static str, value: impl ToString) -> Fact {
    Fact { topic, shown: value.to_string(), key: value.to_string(), is_binding: true }
}

fn optional(topic: &'static str, value: Option<impl ToString>) -> Fact {
    let text = value.map(|value| value.to_string()).filter(|text| !text.is_empty());
    fact(topic, text.map_or("none".into(), |text| format!("`{text}`")))
}

fn subject(at: &Position, named: &Named, kind: &'static str, facts: Vec<Fact>) -> Subject {
    Subject { at: at.clone(), name: named.name.clone(), kind, facts }
}

impl Design {
    /// A value type, a model or a service, and then its members, inherited ones too.
    pub(crate) fn subjects(&self, id: TypeId) -> Vec<Subject> {
        let (kind, facts) = self.definition(id);
        let mut all =
            vec![Subject { at: self[id].ty.at.clone(), name: String::new(), kind, facts }];
        if let TypeKind::Enumeration(enumeration) = self.kind(id) {
            let literals = enumeration.literals.iter();
            all.extend(
                literals.map(|it| {
                    subject(&it.at, &it.named, "a literal", vec![fact("value", it.value)])
                }),
            );
        }
        let is_model = self.kind(id).component().is_some();
        all.extend(self.parts(id).into_iter().map(|field| self.field(field, is_model)));
        for it in self.ancestry(id).filter_map(|id| self.kind(id).component()) {
            let event = |link| vec![self.type_fact("argument", self.argument(self.target(link)))];
            let entry_points = it.entry_points.iter();
            all.extend(entry_points.map(|it| {
                subject(&it.at, &it.named, "an entry point", vec![self.view_fact(&it.named)])
            }));
            all.extend(
                it.event_sinks
                    .iter()
                    .map(|it| subject(&it.at, &it.named, "an event sink", event(&it.ty))),
            );
            all.extend(
                it.event_sources
                    .iter()
                    .map(|it| subject(&it.at, &it.named, "an event source", event(&it.ty))),
            );
            for it in &it.containers {
                all.push(subject(
                    &it.at,
                    &it.named,
                    "a container",
                    self.bounds(&it.ty, it.lower, it.upper),
                ));
            }
            for it in &it.references {
                all.push(subject(
                    &it.at,
                    &it.named,
                    "a reference",
                    self.bounds(&it.ty, it.lower, it.upper),
                ));
            }
        }
        let calls = if is_model { self.all_calls(id) } else { Vec::new() };
        let calls: Vec<_> = calls.into_iter().map(|(_, call)| call).collect();
        all.extend(calls.iter().filter_map(|call| self.call(call, &calls)));
        all
    }

    fn definition(&self, id: TypeId) -> (&'static str, Vec<Fact>) {
        let stored = || optional("primitive type", self.all.primitive(id));
        // The type registry holds a bound as an Int64.
        let bound = |topic, bound: Option<i128>| {
            optional(topic, bound.and_then(|it| i64::try_from(it).ok()))
        };
        let end = |topic, end: Option<f64>, is_included: bool| {
            optional(
                topic,
                end.map(|end| format!("{end}{}", if is_included { "" } else { ", excluded" })),
            )
        };
        match self.kind(id) {
            TypeKind::Integer(it) => {
                let unit = optional("unit", it.unit.as_ref());
                (
                    "an integer",
                    vec![
                        stored(),
                        bound("minimum", it.minimum),
                        bound("maximum", it.maximum),
                        unit,
                    ],
                )
            }
            TypeKind::Float(it) => {
                let minimum = end("minimum", it.minimum, it.min_inclusive);
                let maximum = end("maximum", it.maximum, it.max_inclusive);
                ("a float", vec![stored(), minimum, maximum, optional("unit", it.unit.as_ref())])
            }
            TypeKind::String(it) => {
                ("a string", vec![fact("length", it.length.min(u32::MAX.into()))])
            }
            TypeKind::Enumeration(_) => ("an enumeration", Vec::new()),
            TypeKind::Array(it) => {
                let item = self.type_fact("item type", Some(self.target(&it.item)));
                ("an array", vec![item, fact("size", it.size)])
            }
            TypeKind::Model(_) | TypeKind::Service(_) => {
                // Only some SDKs say which of their factories make services.
                let role = fact("role", self.kind(id).name().to_lowercase());
                (
                    "a model",
                    vec![
                        fact("name", format!("`{}`", self[id].name)),
                        Fact { is_binding: false, ..role },
                    ],
                )
            }
            _ => {
                let names: Vec<_> = self.parts(id).iter().map(|it| &*it.named.name).collect();
                ("a structure", vec![fact("list of fields", format!("({})", names.join(", ")))])
            }
        }
    }

    fn field(&self, field: &Field, is_in_model: bool) -> Subject {
        let mut facts = vec![
            self.type_fact("type", Some(self.target(&field.ty))),
            optional("unit", Some(self.unit(field))),
            fact("attribute State", field.state),
            fact("attribute Input", field.input),
            fact("attribute Output", field.output),
            self.view_fact(&field.named),
        ];
        // The defaults of a structure's fields show only in a field of that structure.
        if is_in_model {
            let leaves = self.initial(field).leaves();
            let mut shown: Vec<_> = leaves.iter().take(SHOWN).map(Simple::to_string).collect();
            shown.extend((leaves.len() > SHOWN).then(|| "…".into()));
            let (shown, key) = (format!("`{}`", shown.join(", ")), format!("{leaves:?}"));
            facts.push(Fact { topic: "default", shown, key, is_binding: field.default.is_some() });
        }
        let kind = if is_in_model && self.is_failure(field) { "a failure" } else { "a field" };
        subject(&field.at, &field.named, kind, facts)
    }

    /// An operation, or a property. Nothing for a setter that a getter speaks for.
    fn call(&self, call: &Call<'_>, all: &[Call<'_>]) -> Option<Subject> {
        let has = |role| all.iter().any(|it| it.role == role && it.named.name == call.named.name);
        let (view, ty) = (self.view_fact(call.named), self.type_fact("type", call.types().next()));
        let access = match call.role {
            Role::Getter if has(Role::Setter) => "readWrite",
            Role::Getter => "readOnly",
            Role::Setter if has(Role::Getter) => return None,
            Role::Setter => "writeOnly",
            Role::Operation => {
                let facts =
                    vec![self.parameters(call), self.type_fact("result", call.result), view];
                return Some(subject(call.at, call.named, "an operation", facts));
            }
        };
        Some(subject(call.at, call.named, "a property", vec![ty, fact("access", access), view]))
    }

    fn parameters(&self, call: &Call<'_>) -> Fact {
        let each = call.parameters.iter().map(|&(parameter, direction, ty)| {
            let (name, ty) =
                (parameter.map_or("", |it| &it.named.name), self.type_fact("", Some(ty)));
            let way =
                if direction == Direction::In { String::new() } else { format!("{direction} ") };
            (format!("{way}{name}: {}", ty.shown), format!("{way}{name}: {}", ty.key))
        });
        let (shown, keys): (Vec<_>, Vec<_>) = each.unzip();
        Fact {
            shown: format!("({})", shown.join(", ")),
            ..fact("list of parameters", keys.join(", "))
        }
    }

    fn bounds(&self, link: &Xlink, lower: i64, upper: i64) -> Vec<Fact> {
        let ty = match Some(self.target(link)).filter(|&id| !self[id].is_standard) {
            None => fact("type", "any component"),
            ty => self.type_fact("type", ty),
        };
        vec![ty, fact("lower bound", lower), optional("upper bound", u32::try_from(upper).ok())]
    }

    fn view_fact(&self, named: &Named) -> Fact {
        let is_binding = self.all.attribute(named, "View").is_some();
        Fact { is_binding, ..fact("view", format!("{:?}", self.view(named))) }
    }

    fn type_fact(&self, topic: &'static str, id: Option<TypeId>) -> Fact {
        let Some(entry) = id.map(|id| &self[id]) else { return fact(topic, "none") };
        let uuid = Primitive::from_uuid(entry.ty.uuid).map_or(entry.ty.uuid, Primitive::uuid);
        Fact { key: uuid.to_string(), ..fact(topic, format!("`{}`", entry.name)) }
    }
}
