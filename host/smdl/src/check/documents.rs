//! Rules for whole files: links, identifiers, names, and what packages hold.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use wasmp_xml::Position;

use super::{Checker, Wanted, rule};
use crate::catalogue::{Namespace, Package};
use crate::{Document, File, Identity, Kind, Linked, MetadataKind, Named, is_name};

impl Checker<'_> {
    pub(super) fn documents(&mut self) {
        let files = self.all.files();
        for (index, file) in files.iter().enumerate() {
            self.problems.append(&file.problems);
            let mut unread: Vec<_> = self.all.uses(index).iter().collect();
            unread.sort_by_key(|(name, _)| *name);
            unread
                .iter()
                .filter_map(|(_, used)| used.as_ref().err())
                .for_each(|problems| self.problems.append(problems));
            self.links(file);
            self.identities(&file.identities);
            self.metadata(&file.document.header().named);
            match &file.document {
                Document::Catalogue(catalogue) => self.namespaces(&catalogue.namespaces),
                Document::Package(package) => self.package(package),
                _ => {}
            }
        }
        let used = |from: usize| {
            let links = files[from].links.iter();
            let used = links.filter_map(|link| {
                Some((*self.all.uses(from).get(link.parts().0)?.as_ref().ok()?, &link.at))
            });
            used.filter(|&(to, _)| to != from).collect()
        };
        for (at, to) in back_edges(0..files.len(), used) {
            let message = format!(
                "`{}` links back to this file, directly or not",
                files[to].path().display()
            );
            self.report(rule!("1d"), at.part("href").error(message));
        }
    }

    fn links(&mut self, file: &File) {
        for link in &file.links {
            if self.problems.errors() > wasmp_xml::limits::PROBLEMS {
                return;
            }
            let Some((name, _)) = self.problems.note(self.all.resolve(link)) else { continue };
            match link.title.as_deref() {
                Some(title) if title == name => {}
                Some(title) => {
                    let problem = link
                        .at
                        .part("title")
                        .warning(format!("the title `{title}` is not the name of the target"));
                    self.report(rule!("1f"), problem.help(format!("did you mean `{name}`?")));
                }
                None => self.report(
                    rule!("1f"),
                    link.at.warning(format!("the link needs xlink:title=\"{name}\"")),
                ),
            }
        }
    }

    fn identities(&mut self, identities: &[Identity]) {
        let named = identities.iter().filter(|identity| !identity.id.is_empty());
        self.unique(named.map(|it| (&*it.id, &it.at)), "Id", rule!("3b"));
        for Identity { at, id, name } in identities {
            if id.is_empty() {
                self.report(
                    rule!("3c"),
                    at.part("Id").error(format!("the Id of `{name}` is empty")),
                );
            }
            if !is_name(name) {
                let problem = at.part("Name").error(format!("`{name}` is not a valid name"));
                self.report(
                    rule!("3e"),
                    problem.help("start with a letter, and use only A to Z, a to z, digits and _"),
                );
            } else if wasmp_types::is_cpp_keyword(name) {
                self.report(
                    rule!("3d"),
                    at.part("Name").warning(format!("`{name}` is a keyword of C++")),
                );
            }
        }
    }

    /// Reports each value of the attribute `part` that an earlier element has too.
    pub(super) fn unique<'a, K: Eq + Hash + Clone + std::fmt::Display>(
        &mut self,
        items: impl Iterator<Item = (K, &'a Position)>,
        part: &str,
        rule: &'static str,
    ) {
        let mut seen = HashMap::new();
        for (key, at) in items {
            if let Some(first) = seen.insert(key.clone(), at) {
                self.problems.push_with(|| {
                    let problem = at.part(part).error(format!("the {part} `{key}` is used twice"));
                    problem.rule(rule).help(format!("the other is at {first}"))
                });
            }
        }
    }

    fn namespaces(&mut self, namespaces: &[Namespace]) {
        self.unique(namespaces.iter().map(|it| (&it.named.name, &it.at)), "Name", rule!("3a"));
        for namespace in namespaces {
            self.metadata(&namespace.named);
            self.namespaces(&namespace.namespaces);
            let inner: HashSet<_> =
                namespace.namespaces.iter().map(|inner| &inner.named.name).collect();
            for ty in namespace.types.iter().filter(|ty| inner.contains(&ty.named.name)) {
                let message = format!("`{}` names both a namespace and a type", ty.named.name);
                self.report(rule!("3a"), ty.at.part("Name").error(message));
            }
        }
    }

    pub(super) fn metadata(&mut self, element: &Named) {
        use crate::types::TypeKind;
        for metadata in &element.metadata {
            self.metadata(&metadata.named);
            let MetadataKind::Attribute(attribute) = &metadata.kind else { continue };
            let wanted =
                Wanted::new("an attribute type", |kind| matches!(kind, TypeKind::Attribute(_)));
            let ty = self.expect(&attribute.ty, wanted, rule!("2j"));
            match (&attribute.value, ty.map(|ty| &self.all[ty].ty.kind)) {
                (None, _) => self.report(
                    rule!("2l"),
                    metadata
                        .at
                        .error(format!("the attribute `{}` has no value", metadata.named.name)),
                ),
                (Some(value), Some(TypeKind::Attribute(ty))) => {
                    self.value_of(value, &ty.ty, rule!("2l"))
                }
                _ => {}
            }
        }
    }

    fn package(&mut self, package: &Package) {
        let mut types = Vec::new();
        for link in &package.implementations {
            let ty = self.expect(link, Wanted::new("a type", |_| true), Kind::Package.rule());
            types.extend(ty.map(|ty| (&self.all[ty], &link.at)));
        }
        self.unique(
            types.iter().map(|&(entry, at)| (&entry.name, at)),
            "type name",
            "ECSS-E-ST-40-07 5.4.2.2a",
        );
        let models = types.iter().filter(|(entry, _)| entry.ty.kind.component().is_some());
        self.unique(
            models.map(|&(entry, at)| (entry.ty.uuid, at)),
            "model UUID",
            "ECSS-E-ST-40-07 5.4.2.2b",
        );
        for link in &package.dependencies {
            if let Ok((name, linked)) = self.all.resolve(link)
                && linked != Linked::Document(Kind::Package)
            {
                self.report(
                    Kind::Package.rule(),
                    link.at.part("href").error(format!("`{name}` is not a package")),
                );
            }
        }
    }
}

/// The edges that close a cycle, each with the node that it returns to. It does not recurse, since
/// a chain of types can be as long as a file.
pub(super) fn back_edges<N: Copy + Eq + Hash, E>(
    nodes: impl Iterator<Item = N>,
    edges: impl Fn(N) -> Vec<(N, E)>,
) -> Vec<(E, N)> {
    let (mut is_open, mut found) = (HashMap::new(), Vec::new());
    for start in nodes {
        if is_open.contains_key(&start) {
            continue;
        }
        is_open.insert(start, true);
        let mut path = vec![(start, edges(start).into_iter())];
        while let Some((node, rest)) = path.last_mut() {
            let Some((next, edge)) = rest.next() else {
                is_open.insert(*node, false);
                path.pop();
                continue;
            };
            match is_open.get(&next) {
                Some(true) => found.push((edge, next)),
                Some(false) => {}
                None => {
                    is_open.insert(next, true);
                    path.push((next, edges(next).into_iter()));
                }
            }
        }
    }
    found
}
