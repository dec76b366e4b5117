//! Event sources and sinks (5.2.5).

use std::rc::Rc;

use crate::ExceptionKind::{
    EventSinkAlreadySubscribed, EventSinkNotSubscribed, InvalidAnyType, InvalidEventSink,
};
use crate::{Kernel, Member, MemberKind, Result, Simple, Type};

impl Kernel {
    /// Links a source to a sink whose argument is of the same primitive kind.
    pub fn subscribe_sink(&self, source: Member, sink: Member) -> Result {
        let (emitted, expected) = (self.source_type(source)?, self.sink_type(sink)?);
        let paths = || (self.path(source), self.path(sink));
        if emitted.primitive() != expected.primitive() {
            let (source, sink) = paths();
            return Err(InvalidEventSink
                .with(format!("{source} emits {emitted}, but {sink} expects {expected}")));
        }
        if !Rc::make_mut(self.links.borrow_mut().sinks.entry(source).or_default()).insert(sink) {
            let (source, sink) = paths();
            return self.unless_replaying(
                EventSinkAlreadySubscribed
                    .with(format!("{sink} is already subscribed to {source}")),
            );
        }
        self.reroute(source)
    }

    /// Removes an event link.
    pub fn unsubscribe_sink(&self, source: Member, sink: Member) -> Result {
        let removed = self
            .links
            .borrow_mut()
            .sinks
            .get_mut(&source)
            .is_some_and(|sinks| Rc::make_mut(sinks).shift_remove(&sink));
        if !removed {
            let message = format!("{} is not subscribed to {}", self.path(sink), self.path(source));
            return Err(EventSinkNotSubscribed.with(message));
        }
        self.reroute(source)
    }

    /// A source's sinks, in order of subscription.
    pub fn sinks_of(&self, source: Member) -> Vec<Member> {
        self.links
            .borrow()
            .sinks
            .get(&source)
            .map(|sinks| sinks.iter().copied().collect())
            .unwrap_or_default()
    }

    /// Notifies a source's sinks in order of subscription, until one throws.
    pub fn emit(&self, source: Member, argument: &Simple) -> Result {
        self.check_argument(source, &*self.source_type(source)?, argument)?;
        if self.calls.runaway.get() {
            return self.calls.raised();
        }
        let sinks = self.links.borrow().sinks.get(&source).cloned();
        for &sink in sinks.iter().flat_map(|sinks| sinks.iter()) {
            self.deliver(sink, |package| package.notify(self, sink, source, argument))?;
        }
        Ok(())
    }

    /// Notifies one sink, as if `sender` had emitted.
    #[doc(hidden)]
    pub fn notify(&self, sink: Member, sender: Member, argument: &Simple) -> Result {
        self.check_argument(sink, &*self.sink_type(sink)?, argument)?;
        self.call(sink, |package| package.notify(self, sink, sender, argument))
    }

    fn check_argument(&self, member: Member, ty: &Type, argument: &Simple) -> Result {
        if ty.is_void() && *argument == Simple::None {
            return Ok(());
        }
        ty.check_kinds(0, std::slice::from_ref(argument))
            .map_err(|reason| InvalidAnyType.with(format!("{}: {reason}", self.path(member))))
    }

    fn source_type(&self, source: Member) -> Result<Rc<Type>> {
        self.expect(source, "an event source", |kind| {
            matches!(kind, MemberKind::EventSource(_)).then_some(())
        })?;
        Ok(self.declared(source)?.ty.clone())
    }

    fn sink_type(&self, sink: Member) -> Result<Rc<Type>> {
        self.expect(sink, "an event sink", |kind| {
            matches!(kind, MemberKind::EventSink(_)).then_some(())
        })?;
        Ok(self.declared(sink)?.ty.clone())
    }
}
