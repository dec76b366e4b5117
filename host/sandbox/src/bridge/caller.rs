//! The package that calls an import: which handles it may use, and for what.

use std::cell::Ref;

use wasmp_kernel::ExceptionKind::NotPermitted;
use wasmp_kernel::{Component, EventId, Exception, Field, Kernel, Member, Object};

use super::convert::Lower;
use super::grants::Trust;
use super::meter::Meter;
use super::{Misconduct, Tenant};
use crate::wit::types;

/// Why an import gives no value.
pub(crate) enum Refusal {
    /// The package gets an exception.
    Throw(Exception),
    /// The package is stopped.
    Stop(Misconduct),
}

pub(crate) type Answer<T = ()> = Result<T, Refusal>;

impl From<Exception> for Refusal {
    #[inline]
    fn from(exception: Exception) -> Self {
        Self::Throw(exception)
    }
}

/// A handle as a package passes it.
pub(crate) trait Handle {
    type Checked: Into<Object> + Copy;

    fn unchecked(self) -> Self::Checked;
}

impl Handle for u32 {
    type Checked = Component;

    #[inline]
    fn unchecked(self) -> Component {
        Component(self)
    }
}

impl Handle for types::Member {
    type Checked = Member;

    #[inline]
    fn unchecked(self) -> Member {
        Component(self.component).member(self.index)
    }
}

impl Handle for types::Field {
    type Checked = Field;

    fn unchecked(self) -> Field {
        Field { member: self.member.unchecked(), element: self.element }
    }
}

impl Handle for types::Object {
    type Checked = Object;

    fn unchecked(self) -> Object {
        match self {
            Self::Component(component) => component.unchecked().into(),
            Self::Member(member) => member.unchecked().into(),
            Self::Field(field) => field.unchecked().into(),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Caller<'a> {
    pub kernel: &'a Kernel,
    pub tenant: &'a Tenant,
}

impl<'a> Caller<'a> {
    /// A handle that the package was given. Any other stops it.
    #[inline]
    pub fn known<H: Handle>(self, handle: H) -> Answer<H::Checked> {
        let checked = handle.unchecked();
        match checked.into().component() {
            Component(number) if self.tenant.was_given(number) => Ok(checked),
            Component(number) => Err(Refusal::Stop(Misconduct(format!(
                "used the handle {number}, which it was not given"
            )))),
        }
    }

    /// Something in this package, whatever its trust.
    #[inline]
    pub fn own<H: Handle>(self, handle: H) -> Answer<H::Checked> {
        let checked = self.known(handle)?;
        let component = checked.into().component();
        if self.kernel.package_of(component)? == self.tenant.id.get() {
            return Ok(checked);
        }
        Err(NotPermitted
            .with(format!("{} belongs to another package", self.kernel.path(component)))
            .into())
    }

    /// Something that the package may read or change: for a restricted one, only its own.
    #[inline]
    pub fn reachable<H: Handle>(self, handle: H) -> Answer<H::Checked> {
        if self.is_restricted() { self.own(handle) } else { self.known(handle) }
    }

    /// Something that the package may call or describe: also what its references hold.
    #[inline]
    pub fn linked<H: Handle + Copy>(self, handle: H) -> Answer<H::Checked> {
        let checked = self.known(handle)?;
        let is_linked = !self.is_restricted()
            || self.owns(checked.into().component())
            || self.kernel.is_referenced_from(self.tenant.id.get(), checked.into().component());
        if is_linked { Ok(checked) } else { self.own(handle) }
    }

    /// An event that the package may change: for a restricted one, only those of its entry points.
    pub fn event(self, id: i64) -> Answer<EventId> {
        if self.is_restricted() && !self.owns(self.kernel.event(EventId(id))?.entry_point.component)
        {
            return Err(NotPermitted.with(format!("event {id} belongs to another package")).into());
        }
        Ok(EventId(id))
    }

    /// The kernel, for what a restricted package may never do.
    pub fn trusted(self, action: &str) -> Answer<&'a Kernel> {
        if self.is_restricted() {
            return Err(NotPermitted.with(format!("a restricted package cannot {action}")).into());
        }
        Ok(self.kernel)
    }

    #[inline]
    pub fn is_restricted(self) -> bool {
        self.tenant.grants.trust == Trust::Restricted
    }

    pub fn owns(self, component: Component) -> bool {
        self.kernel.package_of(component) == Ok(self.tenant.id.get())
    }

    /// Hands the package a member, a field or an object, which it may use from then on.
    pub fn give<T: Into<Object> + Lower + Copy>(self, handle: T) -> T::To {
        self.tenant.give(handle.into().component());
        handle.lower()
    }

    pub fn give_all(self, components: Vec<Component>) -> Vec<u32> {
        components.into_iter().map(|component| self.tenant.give(component)).collect()
    }

    pub fn meter(self) -> Ref<'a, Meter> {
        self.tenant.meter.borrow()
    }

    /// Does something that makes the kernel keep one more small object.
    pub fn adding<T>(self, add: impl FnOnce() -> wasmp_kernel::Result<T>) -> Answer<T> {
        Ok(self.meter().add(1, 0, add)?)
    }

    /// Undoes what [`adding`](Self::adding) counted, if `removed` says so.
    pub fn removed(self, removed: wasmp_kernel::Result) -> Answer {
        Ok(removed.map(|()| self.meter().remove_one())?)
    }
}
