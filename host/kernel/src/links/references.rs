//! Interface links: references from one component to others (5.2.3).

use crate::ExceptionKind::{CannotRemove, NotReferenced, ReferenceFull};
use crate::{Bounds, Component, Kernel, Member, MemberKind, Result};

impl Kernel {
    /// Adds a component to a reference. One that is there already stays, once.
    pub fn add_reference(&self, reference: Member, target: Component) -> Result {
        let bounds = self.reference_bounds(reference)?;
        let factory = self.tree.borrow().node(target)?.class.factory.clone();
        self.check_interface(reference, bounds, &factory)?;
        let mut links = self.links.borrow_mut();
        let held = links.references.entry(reference).or_default();
        if let Some(upper) = bounds.upper.filter(|&upper| held.len() >= upper as usize) {
            return self.unless_replaying(
                ReferenceFull.with(format!("{} refers to at most {upper}", self.path(reference))),
            );
        }
        held.insert(target);
        drop(links);
        self.reroute(reference)
    }

    /// Takes a component out of a reference, unless that would break its lower bound.
    pub fn remove_reference(&self, reference: Member, target: Component) -> Result {
        let lower = self.reference_bounds(reference)?.lower;
        let held = self.referenced(reference)?;
        if held.contains(&target) && held.len() <= lower as usize {
            return Err(
                CannotRemove.with(format!("{} refers to at least {lower}", self.path(reference)))
            );
        }
        self.discard_reference(reference, target)
    }

    /// Takes a component out of a reference whatever its bounds: for undoing a load.
    #[doc(hidden)]
    pub fn discard_reference(&self, reference: Member, target: Component) -> Result {
        let removed = self
            .links
            .borrow_mut()
            .references
            .get_mut(&reference)
            .is_some_and(|held| held.shift_remove(&target));
        if !removed {
            let message =
                format!("{} does not refer to {}", self.path(reference), self.path(target));
            return Err(NotReferenced.with(message));
        }
        self.reroute(reference)
    }

    pub(crate) fn referenced(&self, reference: Member) -> Result<Vec<Component>> {
        self.reference_bounds(reference)?;
        Ok(self.links.borrow().references.get(&reference).into_iter().flatten().copied().collect())
    }

    /// Whether a reference of any component of `package` holds `target`.
    #[doc(hidden)]
    pub fn is_referenced_from(&self, package: crate::PackageId, target: Component) -> bool {
        let links = self.links.borrow();
        links.references.iter().any(|(from, held)| {
            held.contains(&target) && self.package_of(from.component) == Ok(package)
        })
    }

    fn reference_bounds(&self, member: Member) -> Result<Bounds> {
        self.expect(member, "a reference", |kind| match kind {
            MemberKind::Reference(bounds) => Some(*bounds),
            _ => None,
        })
    }
}
