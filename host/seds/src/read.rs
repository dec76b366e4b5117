//! From checked XML to the model: resolves names and applies the rules of sections 3 and 4.
//!
//! A function here that gives `None` has reported why, or an earlier pass has. So reading goes on,
//! and one mistake gives one message.

mod activities;
mod attributes;
mod components;
mod containers;
mod fields;
mod interfaces;
mod machines;
mod metadata;
mod names;
mod places;
mod primitives;
mod ranges;
mod types;

use std::collections::BTreeMap;

use wasmp_xml::{Diagnostic, Diagnostics, Element, Position};

use crate::model::{About, Device, Package};
use crate::{InterfaceId, PackageId, Sheets, TypeId, limits};
use attributes::Node;
use names::{Names, Scope};

struct Reader<'a> {
    sheets: Sheets,
    problems: &'a mut Diagnostics,
    /// Whether every file was read, so that a name which is not found is really missing.
    whole: bool,
    types: Names<'a, TypeId>,
    interfaces: Names<'a, InterfaceId>,
    /// How many declarations are being read, each for the sake of the one before.
    depth: usize,
    inherited: usize,
    /// For each type, how deeply it nests and how many simple values it has.
    extents: Vec<(usize, usize)>,
    /// The type of whatever names a type that cannot be read. It matches everything.
    unknown: Option<TypeId>,
}

/// The elements that declare each package.
type Packages<'a> = BTreeMap<String, Vec<(PackageId, &'a Element)>>;

pub(crate) fn read(roots: &[Element], whole: bool, problems: &mut Diagnostics) -> Sheets {
    let mut reader = Reader {
        sheets: Sheets::default(),
        problems,
        whole,
        types: Names::default(),
        interfaces: Names::default(),
        depth: 0,
        inherited: 0,
        extents: Vec::new(),
        unknown: None,
    };
    let mut packages = Packages::new();
    for root in roots.iter().filter(|root| root.tag() != "DesignParameters") {
        reader.document(root, &mut packages);
    }
    let mut components = Vec::new();
    let mut packages: Vec<_> = packages.into_values().flatten().collect();
    packages.sort_by_key(|(package, _)| *package);
    for (package, element) in packages {
        reader.declare(element, Scope::of(package));
        for component in element.members("ComponentSet") {
            let scope = Scope { package, component: Some(components.len()) };
            reader.declare(component, scope);
            components.push((component, scope));
        }
    }
    reader.read_declared();
    for (element, scope) in components {
        reader.component(element, scope);
    }
    for package in reader.sheets.packages.clone() {
        let all: Vec<_> =
            package.components.iter().map(|&it| reader.sheets[it].about.clone()).collect();
        reader.unique("the component", "SEDS 3.13", &all);
    }
    reader.widen_type_constraints();
    reader.sheets
}

impl<'a> Reader<'a> {
    fn document(&mut self, root: &'a Element, packages: &mut Packages<'a>) {
        for (index, element) in root.all("Device").enumerate() {
            let device = Device { about: self.about(element), metadata: self.metadata(element) };
            if !self.sheets.devices.contains(&device) {
                self.sheets.devices.push(device);
            }
            if index > 0 {
                self.warn(&element.at, "SEDS 3.3", "a data sheet describes only one device");
            }
        }
        let mut metadata = self.metadata(root);
        for element in root.all("Package") {
            let about = self.about(element);
            let same = packages.entry(about.name.clone()).or_default();
            let id = same.first().map_or(PackageId(self.sheets.packages.len() as u32), |it| it.0);
            // Many sheets include one package, which may be given by itself as well.
            if !same.iter().any(|(_, other)| *other == element) {
                match same.first() {
                    // EdsLib lets several files add to a package.
                    Some((_, first)) => self.problems.push(
                        twice("the package", &about.name, &about.at, &first.at)
                            .rule("SEDS 3.5")
                            .lenient(),
                    ),
                    None => self.sheets.packages.push(Package { about, ..Package::default() }),
                }
                same.push((id, element));
            }
            self.sheets.packages[id.0 as usize].metadata.append(&mut metadata);
        }
    }

    fn fail<T>(
        &mut self,
        at: &Position,
        rule: &'static str,
        message: impl Into<String>,
    ) -> Option<T> {
        self.error(at, rule, message);
        None
    }

    fn error(&mut self, at: &Position, rule: &'static str, message: impl Into<String>) {
        self.problems.push(at.error(message).rule(rule));
    }

    fn warn(&mut self, at: &Position, rule: &'static str, message: impl Into<String>) {
        self.problems.push(at.warning(message).rule(rule));
    }

    fn within(&mut self, at: &Position, count: usize, limit: usize, what: &str) -> Option<()> {
        if count > limit {
            self.problems.push(at.error(format!("over the limit of {limit} {what}")));
        }
        (count <= limit).then_some(())
    }

    fn inherit(&mut self, at: &Position, members: usize) -> Option<()> {
        self.inherited += members;
        self.within(at, self.inherited, limits::INHERITED, "inherited members")
    }

    /// Reports each name that an earlier one has too.
    fn unique<'b>(
        &mut self,
        what: &str,
        rule: &'static str,
        named: impl IntoIterator<Item = &'b About>,
    ) {
        let mut seen = BTreeMap::new();
        for about in named.into_iter().filter(|about| !about.name.is_empty()) {
            if let Some(first) = seen.insert(&about.name, &about.at) {
                self.problems.push(twice(what, &about.name, &about.at, first).rule(rule));
            }
        }
    }

    /// The index among `names` of the one that an attribute gives.
    fn pick<'b>(
        &mut self,
        element: &Element,
        attribute: &str,
        missing: &str,
        names: impl Iterator<Item = &'b str> + Clone,
    ) -> Option<usize> {
        let name = element.get(attribute)?;
        let index = names.clone().position(|other| other == name);
        index.or_else(|| {
            // Demo-Sat-2's tools take no notice of letter case.
            let index = names.clone().position(|other| other.eq_ignore_ascii_case(name));
            let problem = element.at.part(attribute).error(format!("{missing} `{name}`"));
            let problem = problem.rule("SEDS 4.3").suggest(name, names);
            self.problems.push(if index.is_some() { problem.lenient() } else { problem });
            index
        })
    }
}

fn twice(what: &str, name: &str, at: &Position, first: &Position) -> Diagnostic {
    at.error(format!("{what} `{name}` is declared twice")).help(format!("the first is at {first}"))
}
