//! Where built packages differ from a design.

use wasmp_smdl::{Kind, TypeId};
use wasmp_types::Uuid;
use wasmp_xml::{Diagnostic, Diagnostics};

use super::{Binary, Class};
use crate::Design;
use crate::design::Subject;

impl Design {
    /// Where a package's models and types differ from those that have their UUIDs here.
    ///
    /// What the catalogue promises and the package lacks is an error. What it adds is a warning.
    pub fn differences(&self, binary: &Binary) -> Diagnostics {
        let built = match binary.design() {
            Ok(built) => built,
            Err(problems) => return problems,
        };
        let mut comparison = Comparison { package: &binary.name, problems: Diagnostics::default() };
        for (id, entry) in self.all.types().filter(|(_, entry)| !entry.is_standard) {
            let is_model = entry.ty.kind.component().is_some();
            let is_there = match binary.class(entry.ty.uuid) {
                Some(class) => is_model && class.is_offered(),
                None => self.is_data(id) && binary.types.contains(&entry.ty.uuid),
            };
            if let Some(twin) = built.with_uuid(entry.ty.uuid).filter(|_| is_there) {
                comparison.members(&entry.name, &self.subjects(id), &built.subjects(twin));
                if let Some(class) = binary.class(entry.ty.uuid) {
                    comparison.bases(self, id, class);
                }
            } else if is_model
                && let Some(class) = binary.offered().find(|it| it.factory.name == entry.name)
            {
                let message =
                    format!("`{}` has the UUID {} in {comparison}", entry.name, class.factory.uuid);
                comparison.problems.push(entry.ty.at.part("Uuid").error(message));
            }
        }
        comparison.problems
    }

    /// The models that are to be implemented and that no package has, and those that no catalogue has.
    pub fn gaps(&self, binaries: &[Binary]) -> Diagnostics {
        let offered = || binaries.iter().flat_map(Binary::offered);
        let is_class = |id: TypeId, class: &Class| {
            class.factory.uuid == self[id].ty.uuid || class.factory.name == self[id].name
        };
        let is_model = |&id: &TypeId| self.kind(id).component().is_some() && !self.is_abstract(id);
        let wanted = self.implemented.iter().copied().filter(is_model);
        let (found, missing): (Vec<_>, Vec<_>) =
            wanted.partition(|&id| offered().any(|class| is_class(id, class)));
        // Several packages may share a catalogue, so only a package document is a promise.
        let is_promised = found.is_empty() || self.roots[0].document.kind() == Kind::Package;

        let mut problems = Diagnostics::default();
        for entry in missing.into_iter().map(|id| &self[id]) {
            let problem = entry.ty.at.error(format!("no package here implements `{}`", entry.name));
            problems.push(if is_promised { problem } else { problem.lenient() });
        }
        for class in offered().filter(|it| !self.all.types().any(|(id, _)| is_class(id, it))) {
            let message =
                format!("a package has `{}`, which no catalogue here has", class.factory.name);
            problems.push(self.roots[0].document.header().at.warning(message));
        }
        problems
    }

    fn with_uuid(&self, uuid: Uuid) -> Option<TypeId> {
        self.all.types().find(|(_, entry)| entry.ty.uuid == uuid).map(|(id, _)| id)
    }
}

impl Binary {
    fn offered(&self) -> impl Iterator<Item = &Class> {
        self.classes.iter().filter(|class| class.is_offered())
    }
}

struct Comparison<'a> {
    package: &'a str,
    problems: Diagnostics,
}

impl std::fmt::Display for Comparison<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "the package `{}`", self.package)
    }
}

impl Comparison<'_> {
    fn members(&mut self, owner: &str, listed: &[Subject], built: &[Subject]) {
        let path = |it: &Subject| {
            format!("`{owner}{}{}`", if it.name.is_empty() { "" } else { "." }, it.name)
        };
        for subject in listed {
            let (at, path) = (&subject.at, path(subject));
            let problems = match built.iter().find(|it| it.name == subject.name) {
                None => {
                    let extra =
                        built.iter().filter(|it| listed.iter().all(|other| other.name != it.name));
                    let problem = at.error(format!("{path} is missing from {self}"));
                    match wasmp_xml::closest(&subject.name, extra.map(|it| &*it.name)) {
                        Some(near) => vec![problem.help(format!("it has `{near}`"))],
                        None => vec![problem],
                    }
                }
                Some(twin) if twin.kind != subject.kind => {
                    vec![
                        at.error(format!(
                            "{path} is {}, but {} in {self}",
                            subject.kind, twin.kind
                        )),
                    ]
                }
                Some(twin) => self.facts(&path, subject, twin),
            };
            problems.into_iter().for_each(|problem| self.problems.push(problem));
        }
        for extra in built.iter().filter(|it| listed.iter().all(|other| other.name != it.name)) {
            let message =
                format!("{} is {} in {self}, but is not in the catalogue", path(extra), extra.kind);
            self.problems.push(listed[0].at.warning(message));
        }
    }

    fn facts(&self, path: &str, listed: &Subject, built: &Subject) -> Vec<Diagnostic> {
        let pairs = listed.facts.iter().zip(&built.facts).filter(|(a, b)| a.key != b.key);
        let problems = pairs.map(|(listed_fact, built_fact)| {
            // Two types may have one name.
            let (said, found) = match listed_fact.shown == built_fact.shown {
                true if listed_fact.topic != "default" => (&listed_fact.key, &built_fact.key),
                _ => (&listed_fact.shown, &built_fact.shown),
            };
            let topic = listed_fact.topic;
            let problem =
                listed.at.error(format!("the {topic} of {path} is {said}, but {found} in {self}"));
            if listed_fact.is_binding { problem } else { problem.lenient() }
        });
        problems.collect()
    }

    fn bases(&mut self, design: &Design, model: TypeId, class: &Class) {
        for base in design.all.lineage(model).into_iter().map(|id| &design[id]) {
            if !base.is_standard && !class.factory.implements(base.ty.uuid) {
                let message = format!("`{}` is no `{}` in {self}", design[model].name, base.name);
                self.problems.push(design[model].ty.at.error(message));
            }
        }
    }
}
