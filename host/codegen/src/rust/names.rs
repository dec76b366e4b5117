//! A Rust name for every namespace, type and member, which clashes with no other.
//!
//! Authors' files use these names, so a word that is added to a list here breaks their code.

use std::collections::{HashMap, HashSet};
use std::ops::Index;

use heck::{ToSnakeCase, ToUpperCamelCase};
use wasmp_smdl::types::TypeKind;
use wasmp_smdl::{Document, Named, TypeId, catalogue};

use crate::Design;
use crate::design::{Call, Role};
use crate::source::is_in;

/// Rust's, and one of C++ that generated code takes for itself.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super this trait true try type typeof unsafe unsized use virtual \
    where while yield";

/// Modules that generated code and the SDK's macros need, or that `lib.rs` has.
const MODULES: &str = "core std wasmp_sdk generated models package bool str i8 u8 i16 u16 i32 u32 \
    i64 u64 f32 f64";

/// What generated code, the SDK's macros and the author take from the two preludes.
const TYPES: &str = "AnyModel Box Cell Char8 Clone Component Container Copy Cycle Data DateTime \
    Debug Default Duration Eq Err EventId EventSource Exception ExceptionKind Failure Field From \
    GlobalEvent Hash Hold Input InputOutput Interface Into Lifecycle Linking LogKind Model None Ok \
    Option Output PartialEq PartialOrd Persist Private Rc Reader RefCell Reference Remote Result \
    Self Sized Some String Throwable Uuid Vec When Writer";

/// A name with only the characters that Rust allows.
pub fn identifier(name: &str) -> String {
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) { name } else { format!("smp{name}") }
}

/// The names that are taken in one scope.
#[derive(Clone, Default)]
pub struct Pool(HashSet<String>);

impl Pool {
    /// A new name in `snake_case`.
    pub fn snake(&mut self, name: &str) -> String {
        let name = identifier(name).to_snake_case();
        self.take(if is_in(KEYWORDS, &name) { format!("{name}_") } else { name }, "_")
    }

    /// A new name in `UpperCamelCase`.
    pub fn camel(&mut self, name: &str) -> String {
        let name = camel(name);
        self.take(if name == "Self" { "Self_".into() } else { name }, "")
    }

    fn module(&mut self, name: &str) -> String {
        let is_needed = is_in(MODULES, &name.to_snake_case());
        self.snake(&if is_needed { format!("{name}_ns") } else { name.into() })
    }

    fn take(&mut self, name: String, joint: &str) -> String {
        let stem = name.trim_end_matches('_').to_owned();
        let mut names = std::iter::once(name).chain((2..).map(|n| format!("{stem}{joint}{n}")));
        names.find(|name| self.0.insert(name.clone())).unwrap_or_default()
    }
}

fn camel(name: &str) -> String {
    let name = identifier(name);
    let is_camel = name.starts_with(|c: char| c.is_ascii_uppercase())
        && name.contains(|c: char| c.is_ascii_lowercase())
        && !name.contains('_');
    if is_camel { name } else { name.to_upper_camel_case() }
}

#[derive(Default)]
pub struct Namespace {
    smp_name: String,
    /// Its module, below `generated`.
    pub path: Vec<String>,
    pub description: String,
    pub children: Vec<Namespace>,
    pub types: Vec<TypeId>,
    pool: Pool,
}

impl Namespace {
    pub fn name(&self) -> &str {
        self.path.last().map_or("", |name| name)
    }

    fn child(&mut self, name: &str) -> &mut Self {
        let index = self.children.iter().position(|it| it.smp_name == name).unwrap_or_else(|| {
            let path = [&self.path[..], &[self.pool.module(name)]].concat();
            self.children.push(Self { smp_name: name.into(), path, ..Self::default() });
            self.children.len() - 1
        });
        &mut self.children[index]
    }

    fn describe(&mut self, namespaces: &[catalogue::Namespace]) {
        for namespace in namespaces {
            let child = self.child(&namespace.named.name);
            if child.description.is_empty() {
                child.description = namespace.named.description.clone().unwrap_or_default();
            }
            child.describe(&namespace.namespaces);
        }
    }
}

/// The names of a type.
pub struct Item {
    pub module: Vec<String>,
    pub name: String,
    /// The trait that its author implements.
    pub behaviour: String,
    /// The name of its files.
    pub file: String,
}

/// The names inside a type, inherited ones too.
#[derive(Clone, Default)]
pub struct Members {
    pools: [Pool; 2],
    fields: HashMap<String, String>,
    functions: HashMap<(String, Option<Role>), String>,
}

impl Members {
    /// A member of the struct.
    pub fn field(&mut self, named: &Named) -> String {
        let name = || self.pools[0].snake(&named.name);
        self.fields.entry(named.name.clone()).or_insert_with(name).clone()
    }

    /// An entry point, a sink or a constant.
    pub fn function(&mut self, named: &Named) -> String {
        self.associated(&named.name, None)
    }

    pub fn call(&mut self, call: &Call<'_>) -> String {
        self.associated(&call.named.name, Some(call.role))
    }

    /// A function with a name of its own, such as an overload.
    pub fn another(&mut self, name: &str) -> String {
        self.pools[1].snake(name)
    }

    fn associated(&mut self, name: &str, role: Option<Role>) -> String {
        let prefix = if role == Some(Role::Setter) { "set_" } else { "" };
        let fresh = || self.pools[1].snake(&format!("{prefix}{name}"));
        self.functions.entry((name.into(), role)).or_insert_with(fresh).clone()
    }
}

pub struct Names<'a> {
    pub design: &'a Design,
    pub root: Namespace,
    items: HashMap<TypeId, Item>,
}

impl Index<TypeId> for Names<'_> {
    type Output = Item;

    fn index(&self, id: TypeId) -> &Item {
        &self.items[&id]
    }
}

impl<'a> Names<'a> {
    pub fn new(design: &'a Design) -> Self {
        let (mut root, mut items) = (Namespace::default(), HashMap::new());
        for file in design.all.files() {
            if let Document::Catalogue(catalogue) = &file.document {
                root.describe(&catalogue.namespaces);
            }
        }
        let used = standard_types_in_use(design);
        for (id, entry) in design.all.types() {
            if !is_defined(design, id) || entry.is_standard && !used.contains(&id) {
                continue;
            }
            let (outer, name) = entry.name.rsplit_once("::").unwrap_or_default();
            let namespace = outer.split("::").fold(&mut root, Namespace::child);
            let suffix = if is_in(TYPES, &camel(name)) { "Type" } else { "" };
            let name = namespace.pool.camel(&format!("{}{suffix}", camel(name)));
            let behaviour = namespace.pool.camel(&format!("{name}Behaviour"));
            let file = namespace.pool.module(&name);
            namespace.types.push(id);
            items.insert(id, Item { module: namespace.path.clone(), name, behaviour, file });
        }
        Self { design, root, items }
    }

    /// Whether generated code defines a type.
    pub fn has(&self, id: TypeId) -> bool {
        self.items.contains_key(&id)
    }

    /// The names of a type's members. One that is inherited or overridden keeps its name.
    pub fn members(&self, id: TypeId) -> Members {
        let (design, kind) = (self.design, self.design.kind(id));
        let mut members = design.base(id).map(|base| self.members(base)).unwrap_or_default();
        if design.base(id).is_some() {
            members.pools[0].snake("base");
        }
        if kind.component().is_some() {
            members.pools[0].snake("private");
        }
        design.fields(id).for_each(|field| _ = members.field(&field.named));
        let calls = if self.design.is_model(id) { design.calls(id) } else { design.own_calls(id) };
        calls.iter().for_each(|call| _ = members.call(call));
        if let Some(it) = kind.component() {
            it.entry_points.iter().for_each(|it| _ = members.function(&it.named));
            it.event_sinks.iter().for_each(|it| _ = members.function(&it.named));
        }
        members
    }
}

/// Whether a type needs a definition, and has one in Rust.
fn is_defined(design: &Design, id: TypeId) -> bool {
    let entry = &design[id];
    match &entry.ty.kind {
        TypeKind::Primitive(_) | TypeKind::Attribute(_) => false,
        TypeKind::Integer(_) | TypeKind::Interface(_) => !entry.is_standard,
        TypeKind::Native(native) => super::types::native_path(native).is_some(),
        TypeKind::ValueReference(reference) => design.is_data(design.target(&reference.ty)),
        TypeKind::Array(_) => design.is_data(id),
        _ => true,
    }
}

/// The standard's types that hold data and that the documents link to, with their parts.
fn standard_types_in_use(design: &Design) -> HashSet<TypeId> {
    let mut used = HashSet::new();
    let mut pending = Vec::new();
    for (id, entry) in design.all.types().filter(|(_, entry)| !entry.is_standard) {
        pending.extend(contents(design, id));
        pending.extend(design.declared_calls(id).iter().flat_map(Call::types));
        pending.extend(entry.ty.kind.features().0.iter().map(|it| design.target(&it.ty)));
    }
    while let Some(id) = pending.pop() {
        if design[id].is_standard && used.insert(id) {
            pending.extend(contents(design, id));
        }
    }
    used
}

fn contents(design: &Design, id: TypeId) -> Vec<TypeId> {
    let kind = design.kind(id);
    let others = match kind {
        TypeKind::Array(array) => vec![&array.item],
        TypeKind::Event(event) => event.argument.iter().collect(),
        TypeKind::ValueReference(reference) => vec![&reference.ty],
        TypeKind::Model(it) | TypeKind::Service(it) => {
            it.associations.iter().map(|it| &it.ty).collect()
        }
        _ => Vec::new(),
    };
    kind.fields().iter().map(|field| &field.ty).chain(others).map(|it| design.target(it)).collect()
}
