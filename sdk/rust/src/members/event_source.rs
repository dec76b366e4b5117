//! Events between models.

use std::cell::Cell;
use std::marker::PhantomData;

use super::{Link, Options, Port, Slot};
use crate::definitions::MemberKind;
use crate::runtime::instances::{self, Instance};
use crate::runtime::smp::{events, types};
use crate::runtime::{Route, batch, host};
use crate::{Data, Exception, ExceptionKind, Member, Result, Simple};

thread_local! {
    static SENDER: Cell<Option<types::Member>> = const { Cell::new(None) };
    /// Whether an emit has hit a limit, so that the simulator may be refusing all others.
    static RUNAWAY: Cell<bool> = const { Cell::new(false) };
}

/// Forgets any emit that was under way.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn clear() {
    SENDER.take();
    RUNAWAY.take();
}

/// The source whose event the running sink is handling.
pub(crate) fn sender() -> Option<Member> {
    SENDER.get().map(Member)
}

#[inline]
pub(crate) fn notify(
    instance: &dyn Instance,
    sink: types::Member,
    source: types::Member,
    argument: &Simple,
) -> Result {
    let outer = SENDER.replace(Some(source));
    let outcome = instance.react(sink.index, argument);
    SENDER.set(outer);
    outcome
}

#[cold]
fn raise(source: types::Member, exception: Exception) {
    RUNAWAY.set(RUNAWAY.get() || *exception.kind() == ExceptionKind::LimitExceeded);
    batch::raise(source, exception);
}

/// Emits events, with an argument of a simple type or with none.
pub struct EventSource<T = ()> {
    link: Link,
    argument: PhantomData<T>,
}

impl<T: Data> EventSource<T> {
    /// Notifies each sink in order. If one throws, the simulator holds after this event.
    #[inline]
    pub fn emit(&self, argument: T) {
        self.try_emit(argument).unwrap_or_else(|exception| raise(self.link.member, exception));
    }

    /// Like [`emit`](Self::emit), but a sink's exception comes back to the caller.
    #[inline]
    pub fn try_emit(&self, argument: T) -> Result {
        self.link.route().map_or(Ok(()), |route| self.send(&route, &argument))
    }

    /// The source as others see it: to subscribe sinks to it.
    pub fn handle(&self) -> Member {
        Member(self.link.member)
    }

    fn send(&self, route: &Route, argument: &T) -> Result {
        let (source, argument) = (self.link.member, &argument.leaf(0));
        let (Route::Sinks(sinks), false) = (route, RUNAWAY.get()) else {
            host(|| events::emit(source, argument))?;
            RUNAWAY.set(false);
            return Ok(());
        };
        for &sink in sinks {
            let outcome =
                instances::call_directly(sink, |instance| notify(instance, sink, source, argument));
            // An earlier sink may have deleted this one.
            if let Err(exception) = outcome
                && (*exception.kind() != ExceptionKind::NotFound
                    || instances::find(sink.component).is_some())
            {
                return Err(exception);
            }
        }
        Ok(())
    }
}

impl<T> Port for EventSource<T> {
    fn link(&self) -> &Link {
        &self.link
    }
}

impl<T: Data> Slot for EventSource<T> {
    type Default = std::convert::Infallible;

    fn kind(_: &Options) -> Result<MemberKind> {
        Ok(MemberKind::EventSource(T::register()?.into()))
    }

    fn new(component: u32, index: u32, _: Option<Self::Default>) -> Self {
        Self { link: Link::new(component, index), argument: PhantomData }
    }
}
