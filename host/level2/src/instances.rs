//! Creates a plan's model instances (5.2.8, 5.2.9).

use std::collections::HashMap;
use std::rc::Rc;

use wasmp_kernel::{Bounds, Component, ExceptionKind, Factory, Member, MemberKind};
use wasmp_smdl::plan::{Instance, Place, Target};
use wasmp_smdl::{Library, rules};
use wasmp_xml::Diagnostic;

use crate::error::thrown;
use crate::journal::Change;
use crate::places::{Obstacle, Places, Slot, Wanted};
use crate::session::Session;

/// Where the models of one load come from.
pub struct Models<'a> {
    /// Where to look for catalogues, if stand-ins are wanted.
    pub library: Option<&'a mut Library>,
    /// The problems of the catalogues on the search path that could not be read, once it is
    /// searched.
    pub unreadable: Option<wasmp_xml::Diagnostics>,
    /// What each `Implementation` has turned out to mean.
    pub known: HashMap<String, Result<Rc<Factory>, Diagnostic>>,
}

impl Session<'_> {
    /// Creates and publishes every instance.
    pub fn create(&mut self, all: Vec<Place>, models: &mut Models) -> Places {
        let (mut places, mut roots) = (Places::default(), Vec::new());
        for place in all {
            let slot = match &place {
                Place::Simulator => Slot::Found(Component::SIMULATOR),
                Place::Path(_) => Slot::Unknown,
                Place::Instance(instance) => {
                    let is_root = !places.is_instance(instance.parent);
                    let made = self.instance(instance, is_root, &mut places, models);
                    roots.extend(made.filter(|_| is_root).map(|root| (root, instance.at.clone())));
                    made.map_or(Slot::Failed, Slot::Found)
                }
            };
            places.push(place, slot);
        }
        for (root, at) in roots {
            self.problems
                .note(self.kernel.publish_below(root).map_err(|error| thrown(&at, &error)));
        }
        places
    }

    fn instance(
        &mut self,
        instance: &Instance,
        is_root: bool,
        places: &mut Places,
        models: &mut Models,
    ) -> Option<Component> {
        let Instance { at, name, description, .. } = instance;
        let factory = self.factory(instance, models);
        let (parent, container) = match self.parent(instance, places) {
            Ok(found) => found,
            Err(Obstacle::Reported) => return None,
            Err(Obstacle::Missing(missing)) => {
                missing.report(self.kernel, &mut self.problems, false);
                return None;
            }
            Err(Obstacle::Wrong(problem)) => return self.problems.note(Err(problem)),
        };
        let made = factory.and_then(|factory| {
            let container = self.container(instance, parent, &container, &factory);
            let container = self.problems.note(container)?;
            let made =
                self.kernel.create(factory.uuid, name, description, container).map_err(|error| {
                    let (part, rule) = match error.kind() {
                        ExceptionKind::DuplicateName => ("Name", rules::CONFLICT),
                        ExceptionKind::InvalidObjectName => ("Name", rules::NAME),
                        _ => ("Container", rules::CONTAINER),
                    };
                    if is_root && *error.kind() == ExceptionKind::DuplicateName {
                        self.kind = ExceptionKind::DuplicateName;
                    }
                    thrown(&at.part(part), &error).rule(rule)
                });
            self.problems.note(made)
        });
        match made {
            Some(component) => self.journal.note(Change::Component(component), &[parent]),
            None => _ = self.memory.failed.insert((parent, name.clone())),
        }
        self.memory
            .made
            .extend(made.filter(|_| self.memory.is_check).map(|made| (made, at.clone())));
        made
    }

    /// The parent, and the name of its container. The caller of a load may end the parent's path
    /// with that.
    fn parent(
        &mut self,
        instance: &Instance,
        places: &mut Places,
    ) -> Result<(Component, String), Obstacle> {
        let kernel = self.kernel;
        if instance.container.is_empty()
            && let Some(target) = places.path(instance.parent).cloned()
            && let Some((path, last)) = target.path.rsplit_once(['/', '.'])
            && let Ok(outer) = places.find(
                kernel,
                &Target { path: path.into(), ..target.clone() },
                Wanted::Component,
                &mut self.problems,
            )
            && kernel.child_named(outer.component(), last).is_none()
            && self.containers(outer.component()).iter().any(|(name, ..)| name == last)
        {
            return Ok((outer.component(), last.into()));
        }
        Ok((
            places.component(kernel, instance.parent, &mut self.problems)?,
            instance.container.clone(),
        ))
    }

    fn containers(&self, parent: Component) -> Vec<(String, Member, Bounds)> {
        let members = self.kernel.members(parent).unwrap_or_default().into_iter();
        let container =
            |(member, declared): (Member, Rc<wasmp_kernel::Declared>)| match declared.def.kind {
                MemberKind::Container(bounds) => Some((declared.def.name.clone(), member, bounds)),
                _ => None,
            };
        members.filter_map(container).collect()
    }

    fn container(
        &self,
        instance: &Instance,
        parent: Component,
        name: &str,
        factory: &Factory,
    ) -> Result<Member, Diagnostic> {
        let kernel = self.kernel;
        if parent == Component::SIMULATOR {
            return Ok(Member::MODELS);
        }
        // A model may publish its containers only when it is asked to publish.
        let named = || kernel.member_named(parent, name);
        if let Some(container) =
            named().or_else(|| kernel.publish_below(parent).ok().and_then(|()| named()))
        {
            return Ok(container);
        }
        let (path, mut containers) = (kernel.path(parent), self.containers(parent));
        let problem = if name.is_empty() {
            containers
                .retain(|(.., bounds)| bounds.interface.is_none_or(|it| factory.implements(it)));
            match containers[..] {
                [(_, only, _)] => return Ok(only),
                [] => {
                    instance.at.error(format!("`{path}` has no container for `{}`", factory.name))
                }
                _ => instance.at.error(format!(
                    "several containers of `{path}` fit; end the parent path with one"
                )),
            }
        } else {
            instance.at.part("Container").error(format!("`{path}` has no container `{name}`"))
        };
        Err(problem.rule(rules::CONTAINER).suggest(name, containers.iter().map(|(name, ..)| name)))
    }

    fn factory(&mut self, instance: &Instance, models: &mut Models) -> Option<Rc<Factory>> {
        let name = &instance.implementation;
        if !models.known.contains_key(name) {
            let found = self.find_factory(name, models);
            models.known.insert(name.clone(), found);
        }
        let here = |problem: &Diagnostic| match problem.at.path() {
            Some(_) => problem.clone(),
            None => problem.clone().at(instance.model_at.part("Implementation")),
        };
        models.known[name]
            .clone()
            .map_err(|problem| self.problems.push_with(|| here(&problem)))
            .ok()
    }

    /// A problem with the name itself has no position yet.
    fn find_factory(&mut self, name: &str, models: &mut Models) -> Result<Rc<Factory>, Diagnostic> {
        let nowhere = wasmp_xml::Position::default();
        match self.kernel.factory(name) {
            Err(error) if *error.kind() == ExceptionKind::NotFound => {}
            found => {
                return found.map_err(|error| thrown(&nowhere, &error).rule(rules::IMPLEMENTATION));
            }
        }
        if let Some(stand_in) = self.stand_in(name, models)? {
            return Ok(stand_in);
        }
        let mut names: Vec<_> =
            self.kernel.factories().iter().map(|(_, factory)| factory.name.clone()).collect();
        let all = &self.memory.catalogues;
        let problem = if models.library.is_some() {
            names.extend(
                all.types()
                    .filter(|(_, it)| it.ty.kind.component().is_some())
                    .map(|(_, it)| it.name.clone()),
            );
            names.sort();
            names.dedup();
            nowhere.error(format!("no loaded package or catalogue has the model `{name}`")).help(
                "give its package or catalogue as an input, or add the catalogue's folder with -I",
            )
        } else {
            nowhere
                .error(format!("no loaded package has the model `{name}`"))
                .help("give its package as an input, or run it from its catalogue with --stand-ins")
        };
        let problem = problem.rule(rules::IMPLEMENTATION);
        Err(match wasmp_xml::closest(name, names.iter().map(String::as_str)) {
            Some(near) => problem.help(format!("did you mean `{near}`?")),
            None => problem,
        })
    }
}
