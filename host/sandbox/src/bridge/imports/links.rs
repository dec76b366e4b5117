//! `data-flow`, `events` and `invocation`.

use wasmp_kernel::Element;

use super::{Added, Interface, catch};
use crate::Linker;
use crate::bridge::caller::{Answer, Caller};
use crate::bridge::convert::{Lift, Lower};
use crate::wit::data_flow::FieldInfo;
use crate::wit::types::{Field, Leaves, Member, Simple};

pub(super) fn add_to_linker(linker: &mut Linker) -> Added {
    data_flow(Interface::new(linker, "data-flow")?)?;
    events(Interface::new(linker, "events")?)?;
    invocation(Interface::new(linker, "invocation")?)
}

fn data_flow(mut i: Interface<'_>) -> Added {
    i.throwing("describe-field", |c, (field,): (Field,)| {
        let Element { field, ty, view, state, input, output, automatic, .. } =
            c.kernel.element(c.reachable(field)?)?;
        let (type_, forced) = (ty.def().uuid.lower(), c.kernel.is_forced(field)?);
        Ok(FieldInfo { type_, view: view.lower(), state, input, output, automatic, forced })
    })?;
    i.throwing("read", |c, (field,): (Field,)| Ok(c.kernel.read(c.reachable(field)?)?.lower()))?;
    i.throwing("write", |c, (field, value): (Field, Leaves)| {
        let element = c.kernel.element(c.reachable(field)?)?;
        if !element.state {
            keep_values(c, &element, &value)?;
        }
        Ok(c.kernel.write(element.field, &value.lift())?)
    })?;
    i.throwing("force", |c, (field, value): (Field, Option<Leaves>)| {
        let element = c.kernel.element(c.reachable(field)?)?;
        if c.kernel.is_forced(element.field)? {
            c.trusted("change forcing, which may be an operator's")?;
        }
        let value = value.map_or_else(|| c.kernel.read(element.field).map(Lower::lower), Ok)?;
        keep_values(c, &element, &value)?;
        Ok(c.kernel.force_leaves(element.field, &value.lift())?)
    })?;
    i.throwing("unforce", |c, (field,): (Field,)| {
        c.trusted("undo forcing, which may be an operator's")?;
        Ok(c.kernel.unforce(c.known(field)?)?)
    })?;
    i.throwing("is-failed", |c, (component,): (u32,)| {
        Ok(c.kernel.is_failed(c.reachable(component)?)?)
    })?;
    i.throwing("connect", |c, (output, input): (Field, Field)| {
        let (output, input) = (c.reachable(output)?, c.reachable(input)?);
        c.adding(|| c.kernel.connect_fields(output, input))
    })?;
    i.throwing("disconnect", |c, (output, input): (Field, Field)| {
        c.removed(c.kernel.disconnect_fields(c.reachable(output)?, c.reachable(input)?))
    })?;
    i.throwing("inputs", |c, (output,): (Field,)| {
        Ok(c.kernel
            .inputs_of(c.reachable(output)?)
            .into_iter()
            .map(|input| c.give(input))
            .collect::<Vec<_>>())
    })?;
    i.throwing("push", |c, (output,): (Field,)| Ok(c.kernel.push(c.reachable(output)?)?))?;
    i.throwing("transfer", |c, (output, input): (Field, Field)| {
        Ok(c.kernel.transfer(c.reachable(output)?, c.reachable(input)?)?)
    })?;
    // This only leads to `fields.set`, which cannot see the scheduler, so a batch goes on.
    i.raw("changed", |c, (field, first, value): (Member, u32, Leaves)| {
        Ok((catch(
            c.own(field).and_then(|field| Ok(c.kernel.changed(field, first, &value.lift())?)),
        )?,))
    })
}

fn keep_values(caller: Caller<'_>, element: &Element, value: &[Simple]) -> Answer {
    let text = value.iter().map(|leaf| match leaf {
        Simple::String8(text) => text.len(),
        Simple::Bytes(bytes) => bytes.len(),
        _ => 0,
    });
    Ok(caller.meter().keep_values(element.field, value.len() + text.sum::<usize>() / 256)?)
}

fn events(mut i: Interface<'_>) -> Added {
    i.throwing("subscribe", |c, (source, sink): (Member, Member)| {
        let (source, sink) = (c.reachable(source)?, c.reachable(sink)?);
        c.adding(|| c.kernel.subscribe_sink(source, sink))
    })?;
    i.throwing("unsubscribe", |c, (source, sink): (Member, Member)| {
        c.removed(c.kernel.unsubscribe_sink(c.reachable(source)?, c.reachable(sink)?))
    })?;
    i.throwing("sinks", |c, (source,): (Member,)| {
        Ok(c.kernel
            .sinks_of(c.reachable(source)?)
            .into_iter()
            .map(|sink| c.give(sink))
            .collect::<Vec<_>>())
    })?;
    i.throwing("emit", |c, (source, argument): (Member, Simple)| {
        Ok(c.kernel.emit(c.own(source)?, &argument.lift())?)
    })?;
    i.throwing("notify", |c, (sink, sender, argument): (Member, Member, Simple)| {
        Ok(c.kernel.notify(c.reachable(sink)?, c.own(sender)?, &argument.lift())?)
    })
}

fn invocation(mut i: Interface<'_>) -> Added {
    i.throwing("invoke", |c, (operation, arguments): (Member, Leaves)| {
        Ok(c.kernel.invoke_leaves(c.linked(operation)?, arguments.lift())?.lower())
    })?;
    i.throwing("get-property", |c, (property,): (Member,)| {
        Ok(c.kernel.read_property(c.linked(property)?)?.lower())
    })?;
    i.throwing("set-property", |c, (property, value): (Member, Leaves)| {
        Ok(c.kernel.write_property(c.linked(property)?, value.lift())?)
    })?;
    i.throwing("execute", |c, (entry_point,): (Member,)| {
        Ok(c.kernel.execute(c.reachable(entry_point)?)?)
    })
}
