//! The members that a model's struct can have.

mod collections;
mod event_source;
mod field;
mod options;
mod published;

use std::cell::Cell;
use std::rc::Rc;

pub use collections::{Container, Reference};
pub use event_source::EventSource;
#[cfg(not(target_family = "wasm"))]
pub(crate) use event_source::clear;
pub(crate) use event_source::{notify, sender};
pub use field::{Failure, Field, Input, InputOutput, Output};
pub use options::Options;
pub use published::{
    publish, publish_entry_point, publish_event_sink, publish_operation, publish_property,
    publish_with,
};

use crate::definitions::MemberKind;
use crate::runtime::{Route, smp};
use crate::{Result, Simple};

/// A member's identity, and where its links lead.
pub struct Link {
    member: smp::types::Member,
    route: Cell<Option<Rc<Route>>>,
}

impl Link {
    pub fn new(component: u32, index: u32) -> Self {
        Self { member: smp::types::Member { component, index }, route: Cell::new(None) }
    }

    pub(crate) fn set(&self, route: Route) {
        self.route.set((!matches!(route, Route::Nowhere)).then(|| Rc::new(route)));
    }

    /// A clone, so that changes made while it is followed count from the next time.
    #[inline]
    fn route(&self) -> Option<Rc<Route>> {
        let route = self.route.take()?;
        self.route.set(Some(route.clone()));
        Some(route)
    }
}

/// A member of the struct, as the runtime sees it.
#[doc(hidden)]
pub trait Port {
    fn link(&self) -> &Link;

    fn leaf(&self, _index: u32) -> Simple {
        Simple::None
    }

    fn set_leaf(&self, _index: u32, _value: Simple) {}

    /// A shortcut for `set_leaf` that only a simple input takes.
    #[inline(always)]
    fn receive(&self, _value: &Simple) -> bool {
        false
    }

    #[inline]
    fn pack(&self, _out: &mut Vec<u8>) {}

    #[inline]
    fn unpack(&self, _input: &mut &[u8]) {}
}

/// A type that a model's struct can hold.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a member of a model",
    note = "wrap it in Field, Input or Output; or mark it `#[smp(skip)]` to keep it private"
)]
#[doc(hidden)]
pub trait Slot: Port + Sized + 'static {
    /// What `default = …` gives.
    type Default;

    fn kind(options: &Options) -> Result<MemberKind>;

    fn new(component: u32, index: u32, default: Option<Self::Default>) -> Self;
}
