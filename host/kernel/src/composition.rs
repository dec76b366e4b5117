//! Containers: making and deleting components (5.2.4).

use std::iter::successors;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ExceptionKind::{
    CannotDelete, ContainerFull, DuplicateName, InvalidObjectType, InvalidParent, LimitExceeded,
    NotContained,
};
use crate::SimulatorState::{Building, Connecting, Initialising, Reconnecting, Restoring, Standby};
use crate::loading::Class;
use crate::tree::Node;
use crate::{
    Bounds, Component, ComponentState, Duration, Factory, Kernel, Member, MemberKind, PackageId,
    Result, Step, Uuid, check_name,
};

/// How deep the tree may be, which bounds the recursion of paths.
pub(crate) const MAX_NESTING: usize = 256;

impl Kernel {
    /// Adds a top-level model, from the factory with this name.
    pub fn add_model(&self, factory: &str, name: &str) -> Result<Component> {
        self.create(self.factory(factory)?.uuid, name, "", Member::MODELS)
    }

    /// Adds a user-defined service, from the factory with this name.
    pub fn add_service(&self, factory: &str, name: &str) -> Result<Component> {
        self.create(self.factory(factory)?.uuid, name, "", Member::SERVICES)
    }

    /// Makes a component in a container. It is Created until the simulator next walks the tree.
    pub fn create(
        &self,
        factory: Uuid,
        name: &str,
        description: &str,
        container: Member,
    ) -> Result<Component> {
        let class = self.class(factory)?;
        let bounds = self.container_bounds(container)?;
        check_name(name)?;
        let parent = container.component;
        let sibling = self.child_named(parent, name);
        match (sibling, container) {
            (Some(sibling), _) if self.is_replaying() => return Ok(sibling),
            _ if self.is_replaying() => {}
            (_, Member::SERVICES) => self.require("add a service", &[Building])?,
            (_, Member::MODELS) => {
                let states = [Building, Connecting, Initialising, Standby, Reconnecting, Restoring];
                self.require("add a top-level model", &states)?;
            }
            _ => {}
        }
        // Real assemblies often name a child after its container.
        let member = self.member_named(parent, name).filter(|&m| self.container_bounds(m).is_err());
        if sibling.is_some() || member.is_some() {
            return Err(DuplicateName.with(format!("{} already has a `{name}`", self.path(parent))));
        }
        self.check_interface(container, bounds, &class.factory)?;
        if let Some(upper) = bounds.upper.filter(|&upper| self.count(container) >= upper as usize) {
            return Err(
                ContainerFull.with(format!("{} holds at most {upper}", self.path(container)))
            );
        }
        let up = |&component: &Component| {
            Some(self.tree.borrow().node(component).ok()?.container?.component)
        };
        if successors(Some(parent), up).count() > MAX_NESTING {
            return Err(LimitExceeded.with(format!("components nest at most {MAX_NESTING} deep")));
        }

        let component = self.attach(class, name, description, Some(container));
        let created = self.call(component, |package| package.create(self, factory, component));
        created.inspect_err(|_| self.detach(component))?;
        Ok(component)
    }

    pub(crate) fn attach(
        &self,
        class: Rc<Class>,
        name: &str,
        description: &str,
        container: Option<Member>,
    ) -> Component {
        let mut tree = self.tree.borrow_mut();
        let component = Component(tree.nodes.len() as u32);
        let name = Rc::<str>::from(name);
        if let Some(container) = container {
            tree.contents.entry(container).or_default().push(component);
            tree.nodes[container.component.0 as usize].children.insert(name.clone(), component);
        }
        tree.nodes.push(Node {
            name,
            description: description.into(),
            container,
            children: FxHashMap::default(),
            shape: class.shape.clone(),
            class,
            state: ComponentState::Created,
            connected_at: Duration::ZERO,
            late: self.state() != Building,
            deleted: false,
        });
        component
    }

    /// Deletes a child, with all below it and every link, event and subscription that they have.
    pub fn delete(&self, container: Member, component: Component) -> Result {
        let lower = self.container_bounds(container)?.lower;
        let path = self.path(component);
        if self.tree.borrow().node(component)?.container != Some(container) {
            return Err(NotContained.with(format!("{path} is not in {}", self.path(container))));
        }
        if self.package_of(component)? == PackageId::STANDARD {
            return Err(CannotDelete.with(format!("{path} is a standard service")));
        }
        if self.count(container) <= lower as usize {
            return Err(
                CannotDelete.with(format!("{} holds at least {lower}", self.path(container)))
            );
        }
        self.release_registered_links(&self.subtree(component).into_iter().collect())?;
        if self.state() != Building && !self.tree.borrow().node(component)?.late {
            self.tree.borrow_mut().deleted.insert(path);
        }
        self.discard(component)
    }

    /// Deletes a component whatever its container's bounds and its links: for undoing a load.
    #[doc(hidden)]
    pub fn discard(&self, component: Component) -> Result {
        if self.tree.borrow().node(component)?.container.is_none() {
            return Err(InvalidParent.with("the simulator cannot be deleted"));
        }
        let mut outcome = self.disconnect_below(component);
        for doomed in self.subtree(component).into_iter().rev() {
            outcome = outcome
                .and(self.deliver(doomed, |package| package.step(self, doomed, Step::Delete)));
        }
        self.detach(component);
        outcome
    }

    fn detach(&self, root: Component) {
        let mut tree = self.tree.borrow_mut();
        let Ok(Node { name, container: Some(container), .. }) = tree.node(root) else { return };
        let (name, container) = (name.clone(), *container);
        let doomed: FxHashSet<_> = tree.subtree(root).into_iter().collect();
        tree.nodes[container.component.0 as usize].children.remove(&name);
        tree.contents.entry(container).or_default().retain(|&child| child != root);
        tree.contents.retain(|container, _| !doomed.contains(&container.component));
        for component in &doomed {
            let node = &mut tree.nodes[component.0 as usize];
            (node.deleted, node.children, node.description) =
                (true, FxHashMap::default(), "".into());
        }
        drop(tree);
        self.scheduler.borrow_mut().forget(&doomed);
        self.event_manager.borrow_mut().forget(&doomed);
        self.link_registry.borrow_mut().forget(&doomed);
        self.overrides.borrow_mut().forget(&doomed);
        self.machine
            .init_entry_points
            .borrow_mut()
            .retain(|entry| !doomed.contains(&entry.component));
        self.unlink(|from, to| doomed.contains(&from) || doomed.contains(&to));
    }

    /// The components in a container or a reference, in the order in which they were added.
    pub fn collection(&self, member: Member) -> Result<Vec<Component>> {
        match self.declared(member)?.def.kind {
            MemberKind::Container(_) => {
                Ok(self.tree.borrow().contents.get(&member).cloned().unwrap_or_default())
            }
            _ => self.referenced(member),
        }
    }

    fn count(&self, container: Member) -> usize {
        self.tree.borrow().contents.get(&container).map_or(0, Vec::len)
    }

    fn container_bounds(&self, member: Member) -> Result<Bounds> {
        self.expect(member, "a container", |kind| match kind {
            MemberKind::Container(bounds) => Some(*bounds),
            _ => None,
        })
    }

    pub(crate) fn check_interface(
        &self,
        member: Member,
        bounds: Bounds,
        factory: &Factory,
    ) -> Result {
        match bounds.interface {
            Some(interface) if !factory.implements(interface) => {
                let wanted = self.class(interface).map(|class| class.factory.name.clone());
                let wanted = wanted.unwrap_or_else(|_| format!("the interface {interface}"));
                let message = format!(
                    "{} takes only {wanted}, which {} is not",
                    self.path(member),
                    factory.name
                );
                Err(InvalidObjectType.with(message))
            }
            _ => Ok(()),
        }
    }
}
