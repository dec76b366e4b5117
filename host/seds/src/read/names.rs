//! Finds types and interfaces by name (4.3), and reads each when it is first needed.

use std::collections::BTreeMap;

use wasmp_xml::{Element, Position};

use super::{Node, Reader, twice};
use crate::{InterfaceId, PackageId, TypeId, limits};

/// Where a name is declared or used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Scope {
    pub(super) package: PackageId,
    pub(super) component: Option<usize>,
}

impl Scope {
    pub(super) fn of(package: PackageId) -> Self {
        Self { package, component: None }
    }
}

pub(super) struct Names<'a, T> {
    declared: Vec<(&'a Element, Scope, State<T>)>,
    /// By qualified name. Components may each have their own of one name.
    index: BTreeMap<String, Vec<usize>>,
}

#[derive(Clone, Copy)]
enum State<T> {
    Waiting,
    Reading,
    Read(Option<T>),
}

impl<T> Default for Names<'_, T> {
    fn default() -> Self {
        Self { declared: Vec::new(), index: BTreeMap::new() }
    }
}

/// What can be declared and named.
pub(super) trait Declared: Copy {
    const NOUN: &'static str;
    const SET: &'static str;
    const RULE: &'static str;
    fn names<'r, 'a>(reader: &'r mut Reader<'a>) -> &'r mut Names<'a, Self>;
    fn read(reader: &mut Reader, element: &Element, scope: Scope) -> Option<Self>;
}

impl Declared for TypeId {
    const NOUN: &'static str = "data type";
    const SET: &'static str = "DataTypeSet";
    const RULE: &'static str = "SEDS 3.6";

    fn names<'r, 'a>(reader: &'r mut Reader<'a>) -> &'r mut Names<'a, Self> {
        &mut reader.types
    }

    fn read(reader: &mut Reader, element: &Element, scope: Scope) -> Option<Self> {
        reader.data_type(element, scope)
    }
}

impl Declared for InterfaceId {
    const NOUN: &'static str = "interface";
    const SET: &'static str = "DeclaredInterfaceSet";
    const RULE: &'static str = "SEDS 3.12";

    fn names<'r, 'a>(reader: &'r mut Reader<'a>) -> &'r mut Names<'a, Self> {
        &mut reader.interfaces
    }

    fn read(reader: &mut Reader, element: &Element, scope: Scope) -> Option<Self> {
        reader.interface(element, scope)
    }
}

impl<'a> Reader<'a> {
    /// Notes the types and interfaces of a package or a component.
    pub(super) fn declare(&mut self, owner: &'a Element, scope: Scope) {
        self.declare_all::<TypeId>(owner, scope);
        self.declare_all::<InterfaceId>(owner, scope);
    }

    fn declare_all<T: Declared>(&mut self, owner: &'a Element, scope: Scope) {
        for element in owner.members(T::SET) {
            let name = self.qualified(element.get("name").unwrap_or_default(), scope);
            let Names { declared, index } = T::names(self);
            let same = index.entry(name.clone()).or_default();
            let clash = same.iter().map(|&other| &declared[other]).min_by_key(|it| it.1 != scope);
            let clash = clash.filter(|_| !name.ends_with('/')).map(|(first, other, _)| {
                let problem = twice(&format!("the {}", T::NOUN), &name, &element.at, &first.at);
                if *other == scope { problem } else { problem.lenient() }
            });
            same.push(declared.len());
            declared.push((element, scope, State::Waiting));
            clash.into_iter().for_each(|problem| self.problems.push(problem.rule(T::RULE)));
        }
    }

    fn qualified(&self, name: &str, scope: Scope) -> String {
        format!("{}/{name}", self.sheets[scope.package].about.name)
    }

    pub(super) fn read_declared(&mut self) {
        for index in 0..self.types.declared.len() {
            let (element, scope, _) = self.types.declared[index];
            let Some(ty) = self.need::<TypeId>(index, &element.at) else { continue };
            let name = element.get("name").unwrap_or_default();
            if self.sheets[ty].about.name == name && self.sheets[ty].package == scope.package {
                self.sheets.packages[scope.package.0 as usize].types.push(ty);
            }
            let name = self.qualified(name, scope);
            self.sheets.names.entry(name).or_insert(ty);
        }
        for index in 0..self.interfaces.declared.len() {
            let (element, scope, _) = self.interfaces.declared[index];
            let interface = self.need::<InterfaceId>(index, &element.at);
            self.sheets.packages[scope.package.0 as usize].interfaces.extend(interface);
        }
    }

    /// What an attribute names.
    pub(super) fn named<T: Declared>(
        &mut self,
        element: &Element,
        attribute: &str,
        scope: Scope,
    ) -> Option<T> {
        self.resolve(element.get(attribute)?, scope, &|| element.at.part(attribute))
    }

    pub(super) fn resolve<T: Declared>(
        &mut self,
        name: &str,
        scope: Scope,
        at: &dyn Fn() -> Position,
    ) -> Option<T> {
        let (local, whole) = (self.qualified(name, scope), name.trim_start_matches('/'));
        let names = T::names(self);
        let Some(found) = names.index.get(whole).or_else(|| names.index.get(&local)) else {
            self.missing::<T>(whole, scope, &at());
            return None;
        };
        let declared_in = |wanted: Option<usize>| {
            found.iter().copied().find(|&index| names.declared[index].1.component == wanted)
        };
        match declared_in(scope.component).or_else(|| declared_in(None)) {
            Some(index) => match names.declared[index].2 {
                State::Read(done) => done,
                _ => self.need(index, &at()),
            },
            None => self.fail(&at(), "SEDS 3.13", format!("`{name}` is private to a component")),
        }
    }

    fn need<T: Declared>(&mut self, index: usize, at: &Position) -> Option<T> {
        let (element, scope, state) = T::names(self).declared[index];
        match state {
            State::Read(done) => return done,
            State::Reading => {
                let name = element.get("name").unwrap_or_default();
                return self.fail(at, T::RULE, format!("`{name}` is defined in terms of itself"));
            }
            State::Waiting => {
                self.within(at, self.depth, limits::NESTING, "nested declarations")?
            }
        }
        T::names(self).declared[index].2 = State::Reading;
        self.depth += 1;
        let done = T::read(self, element, scope);
        self.depth -= 1;
        T::names(self).declared[index].2 = State::Read(done);
        done
    }

    fn missing<T: Declared>(&mut self, name: &str, scope: Scope, at: &Position) {
        if !self.whole || self.problems.errors() > wasmp_xml::limits::PROBLEMS {
            return;
        }
        let problem = at.error(format!("there is no {} `{name}`", T::NOUN)).rule("SEDS 4.3");
        let own = self.qualified("", scope);
        let (package, last) = name.rsplit_once('/').unwrap_or((&own[..own.len() - 1], name));
        let loaded = self.sheets.packages.iter().any(|it| it.about.name == package);
        let is_other = [name, &format!("{own}{name}")].iter().any(|it| {
            self.types.index.contains_key(*it) || self.interfaces.index.contains_key(*it)
        });
        let as_written =
            |it: &String| it.strip_prefix(&own).filter(|_| last == name).unwrap_or(it).into();
        let names: Vec<String> = T::names(self).index.keys().map(as_written).collect();
        let elsewhere = names.iter().find(|it| it.ends_with(&format!("/{last}")));
        let near = wasmp_xml::closest(name, names.iter().map(String::as_str));
        self.problems.push(match near.filter(|_| loaded).or(elsewhere.map(String::as_str)) {
            _ if is_other => {
                problem.help("a data type and an interface cannot stand for each other")
            }
            Some(near) => problem.help(format!("did you mean `{near}`?")),
            None if !loaded => {
                problem.help(format!("add the file that declares the package `{package}`"))
            }
            None => problem,
        });
    }
}
