//! Members that one instance publishes beyond those of its struct and its methods.

use std::rc::Rc;

use super::{Options, Slot};
use crate::data::{from_leaves, take, to_leaves};
use crate::definitions::{MemberDef, MemberKind, Parameter, PropertySpec};
use crate::runtime::instances::{self, Call, Extra};
use crate::runtime::{host, smp};
use crate::{Access, Component, Data, ExceptionKind, Member, Result, Simple, View};

/// Publishes a member of the running instance, and keeps what `make` gives for it.
fn add(
    name: &str,
    description: &str,
    view: View,
    kind: MemberKind,
    make: impl FnOnce(smp::types::Member) -> Extra,
) -> Result<Member> {
    // The simulator would replace these, but a class's code is shared by its instances.
    if matches!(kind, MemberKind::Operation(_) | MemberKind::Property(_))
        && Component::current().member(name).is_ok()
    {
        return Err(ExceptionKind::DuplicateName.with(format!("`{name}` is published already")));
    }
    let (name, description) = (name.into(), description.into());
    let def = MemberDef { name, description, view, kind, attributes: Vec::new() };
    let member = host(|| smp::publication::publish(instances::current(), &def))?;
    let extra = make(member);
    instances::find(member.component).inspect(|instance| instance.add_extra(extra));
    Ok(Member(member))
}

/// Gives this instance one more field, failure, event source, container or reference.
///
/// Call it from [`publish`](crate::Lifecycle::publish) or [`configure`](crate::Lifecycle::configure).
pub fn publish<S: Slot>(name: &str, description: &str) -> Result<Rc<S>> {
    publish_with(name, description, &Options::default())
}

/// Like [`publish`], with what `#[smp(…)]` could say.
pub fn publish_with<S: Slot>(name: &str, description: &str, options: &Options) -> Result<Rc<S>> {
    let mut made = None;
    add(name, description, options.view, S::kind(options)?, |member| {
        let port = made.insert(Rc::new(S::new(member.component, member.index, None))).clone();
        Extra::Port { port, stored: !options.transient }
    })?;
    Ok(made.expect("a member that is published is made"))
}

/// Like [`publish`], for an entry point.
pub fn publish_entry_point(
    name: &str,
    description: &str,
    run: impl Fn() -> Result + 'static,
) -> Result<Member> {
    add(name, description, View::All, MemberKind::EntryPoint, |_| Extra::EntryPoint(Rc::new(run)))
}

/// Like [`publish`], for an event sink.
pub fn publish_event_sink<T: Data>(
    name: &str,
    description: &str,
    run: impl Fn(T) -> Result + 'static,
) -> Result<Member> {
    let run = move |argument| run(take(&mut std::iter::once(argument))?);
    let kind = MemberKind::EventSink(T::register()?.into());
    add(name, description, View::All, kind, |_| Extra::Sink(Rc::new(run)))
}

/// Like [`publish`], for an operation. `run` takes and gives leaves as [`Member::invoke`] does.
pub fn publish_operation(
    name: &str,
    description: &str,
    parameters: Vec<Parameter>,
    run: impl Fn(Vec<Simple>) -> Result<Vec<Simple>> + 'static,
) -> Result<Member> {
    let (kind, run) = (MemberKind::Operation(parameters), move |_, arguments| run(arguments));
    add(name, description, View::All, kind, |_| Extra::Callable(Rc::new(run)))
}

/// Like [`publish`], for a property.
pub fn publish_property<T: Data>(
    name: &str,
    description: &str,
    get: impl Fn() -> Result<T> + 'static,
    set: impl Fn(T) -> Result + 'static,
) -> Result<Member> {
    let run = move |call, value| match call {
        Call::Set => set(from_leaves(value)?).map(|()| Vec::new()),
        _ => Ok(to_leaves(&get()?)),
    };
    let spec = PropertySpec { type_: T::register()?.into(), access: Access::ReadWrite };
    add(name, description, View::All, MemberKind::Property(spec), |_| Extra::Callable(Rc::new(run)))
}
