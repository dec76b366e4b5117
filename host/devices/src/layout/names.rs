//! SMP names and UUIDs for what sheets declare.

use std::collections::{BTreeMap, BTreeSet};

use wasmp_kernel::{Uuid, check_name, uuid};
use wasmp_seds::model::{About, Kind};
use wasmp_seds::{ComponentId, InterfaceId, PackageId, Sheets, TypeId};

/// Every UUID follows from this and a qualified name. Built packages depend on it never changing.
const NAMESPACE: Uuid = uuid!("5ed5c0de-8760-4b1f-a3d2-6f0c9e41b7aa");

pub fn uuid_of(qualified: &str) -> Uuid {
    Uuid::new_v5(&NAMESPACE, qualified.as_bytes())
}

/// The nearest name that SMP allows, which rules out the keywords of C++.
pub fn identifier(name: &str) -> String {
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    match check_name(&name) {
        Ok(()) => name,
        Err(_) if name.starts_with(|c: char| c.is_ascii_alphabetic()) => name + "_",
        Err(_) => format!("x{name}"),
    }
}

/// `a::b::Name` for `Name` in the package `a/b`.
fn qualified(sheets: &Sheets, package: PackageId, name: &str) -> String {
    let segments = sheets[package].about.name.split('/').chain([name]);
    segments.map(identifier).collect::<Vec<_>>().join("::")
}

pub fn description(about: &About) -> String {
    let parts = [about.summary.trim(), about.description.trim()];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

/// Names of which no two are the same.
#[derive(Clone, Default)]
pub struct Scope(BTreeSet<String>);

impl Scope {
    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// Takes `name`, with `_2`, `_3` and so on after it if that is needed.
    pub fn take(&mut self, name: String) -> String {
        let mut tried = std::iter::once(name.clone()).chain((2..).map(|n| format!("{name}_{n}")));
        tried.find(|name| self.0.insert(name.clone())).unwrap_or(name)
    }
}

/// The qualified names of components, interfaces and types. Those that are private to two components
/// may be the same in a sheet, but not here.
pub struct TypeNames {
    scope: Scope,
    types: BTreeMap<TypeId, String>,
    interfaces: BTreeMap<InterfaceId, [String; 3]>,
    components: BTreeMap<ComponentId, String>,
}

impl TypeNames {
    pub fn new(sheets: &Sheets) -> Self {
        let mut scope = Scope::default();
        let components = sheets.components();
        let components = components
            .map(|(id, it)| (id, scope.take(qualified(sheets, it.package, &it.about.name))))
            .collect();
        let mut take = |package, name: &str| scope.take(qualified(sheets, package, name));
        let interfaces = sheets.interfaces().map(|(id, it)| (id, take(it.package, &it.about.name)));
        let interfaces: Vec<_> = interfaces.collect();
        let named =
            sheets.types().filter(|(_, it)| !it.about.name.is_empty() && it.kind != Kind::Generic);
        let types = named.map(|(id, it)| (id, take(it.package, &it.about.name))).collect();
        let interfaces = interfaces.into_iter().map(|(id, own)| {
            let [notices, answers] = ["User", "Answers"].map(|it| scope.take(format!("{own}{it}")));
            (id, [own, notices, answers])
        });
        let interfaces = interfaces.collect();
        Self { scope, types, interfaces, components }
    }

    /// An inline type has none.
    pub fn of_type(&self, ty: TypeId) -> Option<&str> {
        self.types.get(&ty).map(String::as_str)
    }

    pub fn find_type(&self, name: &str) -> Option<TypeId> {
        self.types.iter().find(|(_, other)| *other == name).map(|(&ty, _)| ty)
    }

    /// Those of its SMP interfaces for requests, notices and answers.
    pub fn of_interface(&self, interface: InterfaceId) -> &[String; 3] {
        &self.interfaces[&interface]
    }

    pub fn of_component(&self, component: ComponentId) -> &str {
        &self.components[&component]
    }

    /// A name for something that SMP needs and the sheets do not declare.
    pub fn invent(&mut self, name: String) -> String {
        self.scope.take(name)
    }
}
