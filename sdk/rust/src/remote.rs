//! Typed calls of other components, in this package or another.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::ops::Deref;

use crate::data::{from_leaves, to_leaves};
use crate::runtime::class::Arguments;
use crate::runtime::instances::{self, Call};
use crate::{Component, Data, ExceptionKind, Member, Model, Result, Simple};

thread_local! {
    /// Members that have been looked up, by component and by the address and length of their name.
    static MEMBERS: RefCell<BTreeMap<(u32, usize, usize), Member>> = const { RefCell::new(BTreeMap::new()) };
}

/// Forgets every member that has been looked up.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn clear() {
    MEMBERS.take();
}

/// A component that is known to implement `I`. For an interface, it has the trait's methods.
pub struct Remote<I: ?Sized>(Component, PhantomData<I>);

// A new public method here would hide an interface's method of the same name.
impl<I: ?Sized> Remote<I> {
    pub(crate) fn new(component: Component) -> Self {
        Self(component, PhantomData)
    }

    #[doc(hidden)]
    pub fn __invoke(&self, name: &'static str, arguments: Vec<Simple>) -> Result<Arguments> {
        Ok(self.call(name, Call::Invoke, arguments)?.into_iter())
    }

    #[doc(hidden)]
    pub fn __get<T: Data>(&self, name: &'static str) -> Result<T> {
        from_leaves(self.call(name, Call::Get, Vec::new())?)
    }

    #[doc(hidden)]
    pub fn __set<T: Data>(&self, name: &'static str, value: &T) -> Result {
        // The simulator checks the property's range.
        self.look_up(name)?.set_property_leaves(&to_leaves(value))
    }

    fn call(&self, name: &'static str, call: Call, arguments: Vec<Simple>) -> Result<Vec<Simple>> {
        let member = self.look_up(name)?;
        match call {
            _ if instances::find(member.0.component).is_some() => {
                instances::call_directly(member.0, |instance| {
                    instance.call(member.0.index, call, arguments)
                })
            }
            Call::Invoke => member.invoke(&arguments),
            _ => member.property_leaves(),
        }
    }

    fn look_up(&self, name: &'static str) -> Result<Member> {
        let key = (self.0.0, name.as_ptr().addr(), name.len());
        if let Some(member) = MEMBERS.with_borrow(|members| members.get(&key).copied()) {
            return Ok(member);
        }
        let member = self.0.member(name)?;
        MEMBERS.with_borrow_mut(|members| members.insert(key, member));
        Ok(member)
    }
}

impl<M: Model> Remote<M> {
    /// Uses a model of this package directly, as the running one. Throws `NotFound` for any other.
    pub fn with<R>(&self, work: impl FnOnce(&M) -> R) -> Result<R> {
        let elsewhere =
            || ExceptionKind::NotFound.with(format!("this package has no such {}", M::NAME));
        instances::find(self.0.0).ok_or_else(elsewhere)?;
        instances::enter(self.0.0, |instance| {
            instance.model().find().map(work).ok_or_else(elsewhere)
        })
    }
}

impl<I: ?Sized> Clone for Remote<I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Remote<I> {}

impl<I: ?Sized> Deref for Remote<I> {
    type Target = Component;

    fn deref(&self) -> &Component {
        &self.0
    }
}

impl<I: ?Sized> From<Remote<I>> for Component {
    fn from(remote: Remote<I>) -> Self {
        remote.0
    }
}
