//! Field, event and interface links (4.6.3), and the routes that let a package follow its own.

mod events;
mod flows;
mod references;

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Component, Field, FieldRoute, Kernel, Member, Object, Policy, Result, Route, Slice};

pub(crate) type Set<T> = IndexSet<T, FxBuildHasher>;
type Flows = IndexMap<(Field, Field), Flow, FxBuildHasher>;

/// Links by the member that they start from. Whoever follows a list holds a clone of its `Rc`, so
/// changes made meanwhile count from the next time.
#[derive(Default)]
pub(crate) struct Links {
    pub flows: FxHashMap<Member, Rc<Flows>>,
    pub sinks: FxHashMap<Member, Rc<Set<Member>>>,
    pub references: FxHashMap<Member, Set<Component>>,
    /// Members that are routed through the kernel until their best route is worked out.
    unsettled: Set<Member>,
}

#[derive(Clone, Copy)]
pub(crate) struct Flow {
    from: Slice,
    to: Slice,
    automatic: bool,
}

impl Links {
    /// Every link, as the member that it starts from and the component that it ends at.
    pub fn ends(&self) -> impl Iterator<Item = (Member, Component)> {
        let flows = self.flows.iter().flat_map(|(&from, flows)| {
            flows.keys().map(move |(_, to)| (from, to.member.component))
        });
        let sinks = self
            .sinks
            .iter()
            .flat_map(|(&from, sinks)| sinks.iter().map(move |to| (from, to.component)));
        let references =
            self.references.iter().flat_map(|(&from, all)| all.iter().map(move |&to| (from, to)));
        flows.chain(sinks).chain(references)
    }

    #[inline]
    pub fn are_settled(&self) -> bool {
        self.unsettled.is_empty()
    }
}

impl Kernel {
    /// Every link, in the order of the members that they start from: from an output to an input,
    /// from an event source to a sink, and from a reference to a component.
    pub fn links(&self) -> Vec<(Object, Object)> {
        let Links { flows, sinks, references, .. } = &*self.links.borrow();
        let mut all = Vec::<(Member, Object, Object)>::new();
        for (&start, flows) in flows {
            all.extend(flows.keys().map(|&(from, to)| (start, from.into(), to.into())));
        }
        for (&start, sinks) in sinks {
            all.extend(sinks.iter().map(|&to| (start, start.into(), to.into())));
        }
        for (&start, targets) in references {
            all.extend(targets.iter().map(|&to| (start, start.into(), to.into())));
        }
        all.sort_by_key(|&(start, ..)| start);
        all.into_iter().map(|(_, from, to)| (from, to)).collect()
    }

    /// Removes the links between the pairs of components that `severed` picks.
    pub(crate) fn unlink(&self, severed: impl Fn(Component, Component) -> bool) {
        let mut links = self.links.borrow_mut();
        let touched: Set<_> = links
            .ends()
            .filter(|&(from, to)| severed(from.component, to))
            .map(|(from, _)| from)
            .collect();
        for from in &touched {
            let stays = |to: Component| !severed(from.component, to);
            if let Some(flows) = links.flows.get_mut(from) {
                Rc::make_mut(flows).retain(|(_, to), _| stays(to.member.component));
            }
            if let Some(sinks) = links.sinks.get_mut(from) {
                Rc::make_mut(sinks).retain(|to| stays(to.component));
            }
            if let Some(references) = links.references.get_mut(from) {
                references.retain(|&to| stays(to));
            }
        }
        links.flows.retain(|_, flows| !flows.is_empty());
        links.sinks.retain(|_, sinks| !sinks.is_empty());
        links.references.retain(|_, references| !references.is_empty());
        drop(links);
        for member in touched {
            // Routing fails only by a fault, which stays on record.
            let _ = self.reroute(member);
        }
    }

    /// Notes that a member's links have changed.
    pub(crate) fn reroute(&self, member: Member) -> Result {
        if !self.links.borrow_mut().unsettled.insert(member) {
            return Ok(());
        }
        // This calls nothing further, and must not fail for depth: a stale route would lose data.
        match self.owner(member.component) {
            Ok(owner) if !owner.has_faulted() => {
                self.nest(u32::MAX, || owner.package.route(self, member, Route::Kernel))
            }
            _ => Ok(()),
        }
    }

    /// Reroutes a field and every field that feeds it.
    pub(crate) fn reroute_around(&self, member: Member) -> Result {
        let links = self.links.borrow();
        let feeds =
            links.flows.iter().filter(|(_, flows)| flows.keys().any(|(_, to)| to.member == member));
        let affected: Vec<_> = feeds.map(|(&from, _)| from).chain([member]).collect();
        drop(links);
        affected.into_iter().try_for_each(|member| self.reroute(member))
    }

    /// Routes everything through the kernel again, for instances that were made anew.
    pub(crate) fn reroute_all(&self) -> Result {
        let mut links = self.links.borrow_mut();
        let mut members = std::mem::take(&mut links.unsettled);
        members.extend(links.ends().map(|(from, _)| from));
        members.extend(self.overrides.borrow().forced.keys().map(|&(member, _)| member));
        drop(links);
        members.retain(|&member| self.declared(member).is_ok());
        members.into_iter().try_for_each(|member| self.reroute(member))
    }

    /// Gives packages the direct routes that their links allow.
    pub(crate) fn settle_routes(&self) -> Result {
        let unsettled = std::mem::take(&mut self.links.borrow_mut().unsettled);
        for member in unsettled {
            let route = self.best_route(member);
            if route != Route::Kernel {
                self.deliver(member, |package| package.route(self, member, route))?;
            }
        }
        Ok(())
    }

    fn best_route(&self, member: Member) -> Route {
        let (links, overrides) = (self.links.borrow(), self.overrides.borrow());
        let home = self.package_of(member.component).ok();
        let is_local = |to: Member| self.package_of(to.component).ok() == home;
        if !self.settings.fast_path || overrides.forces(member) {
            Route::Kernel
        } else if let Some(flows) = links.flows.get(&member) {
            let direct = |&Flow { from, to, .. }: &Flow| {
                let is_last = self.declared(to.member).is_ok_and(|target| !target.may_be_output());
                (is_local(to.member) && is_last && !overrides.forces(to.member))
                    .then_some(FieldRoute { first: from.first, target: to })
            };
            let routes = flows.values().filter(|flow| flow.automatic).map(direct);
            routes.collect::<Option<_>>().map_or(Route::Kernel, Route::Fields)
        } else if let Some(sinks) = links.sinks.get(&member) {
            // A package that notifies its own sinks knows only the default rules for depth and exceptions.
            let rules = |policy: Policy| (policy.call_depth, policy.on_fault);
            let is_default = self
                .owner(member.component)
                .is_ok_and(|owner| rules(owner.policy) == rules(Policy::default()));
            let routes = sinks.iter().map(|&sink| (is_default && is_local(sink)).then_some(sink));
            routes.collect::<Option<_>>().map_or(Route::Kernel, Route::Sinks)
        } else if let Some(references) = links.references.get(&member) {
            Route::Components(references.iter().copied().collect())
        } else {
            Route::Nowhere
        }
    }
}
