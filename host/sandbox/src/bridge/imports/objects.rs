//! `objects` and `resolver`.

use wasmp_kernel::ExceptionKind::NotFound;
use wasmp_kernel::{Object, Result, printable};

use super::{Added, Interface};
use crate::Linker;
use crate::bridge::caller::{Answer, Caller};
use crate::bridge::convert::{Lift, Lower};
use crate::bridge::meter::clip;
use crate::wit::objects::{ComponentInfo, ObjectInfo};
use crate::wit::types::{self, Member, Uuid};

pub(super) fn add_to_linker(linker: &mut Linker) -> Added {
    let mut i = Interface::new(linker, "objects")?;
    i.throwing("describe", |c, (object,): (types::Object,)| describe(c, c.linked(object)?))?;
    i.throwing("describe-component", |c, (component,): (u32,)| {
        let info = c.kernel.info(c.linked(component)?)?;
        let container = info.container.map(|container| c.give(container));
        Ok(ComponentInfo {
            factory: info.factory.uuid.lower(),
            state: info.state.lower(),
            container,
        })
    })?;
    i.plain("implements", |c, (component, interface): (u32, Uuid)| {
        Ok((c
            .kernel
            .info(c.known(component)?)
            .is_ok_and(|info| info.factory.implements(interface.lift())),))
    })?;
    i.throwing("members", |c, (component,): (u32,)| {
        let members = c.kernel.members(c.reachable(component)?)?;
        Ok(members
            .into_iter()
            .map(|(_, declared)| declared.def.clone().lower())
            .collect::<Vec<_>>())
    })?;
    i.throwing("get-member", |c, (component, name): (u32, String)| {
        let component = c.linked(component)?;
        let missing = || {
            NotFound.with(format!(
                "{} has no member `{}`",
                c.kernel.path(component),
                printable(clip(&name))
            ))
        };
        Ok(c.kernel.member_named(component, &name).ok_or_else(missing)?.lower())
    })?;
    i.throwing("collection", |c, (member,): (Member,)| {
        Ok(c.give_all(c.kernel.collection(c.reachable(member)?)?))
    })?;
    i.throwing(
        "create",
        |c, (container, factory, name, description): (Member, Uuid, String, String)| {
            let (container, factory) = (c.reachable(container)?, c.factory(factory.lift())?);
            // An instance that publishes more gets its own table of the factory's members.
            let text = name.len() + description.len() + 64 * factory.members.len();
            let child = c
                .meter()
                .add(1, text, || c.kernel.create(factory.uuid, &name, &description, container))?;
            Ok(c.tenant.give(child))
        },
    )?;
    i.throwing("delete", |c, (container, child): (Member, u32)| {
        let (container, child) = (c.reachable(container)?, c.known(child)?);
        if !c.kernel.subtree(child).into_iter().all(|component| c.owns(component)) {
            c.trusted("delete the models of other packages")?;
        }
        Ok(c.kernel.delete(container, child)?)
    })?;
    i.throwing("add-reference", |c, (reference, target): (Member, u32)| {
        let (reference, target) = (c.reachable(reference)?, c.reachable(target)?);
        c.adding(|| c.kernel.add_reference(reference, target))
    })?;
    i.throwing("remove-reference", |c, (reference, target): (Member, u32)| {
        c.removed(c.kernel.remove_reference(c.reachable(reference)?, c.known(target)?))
    })?;

    let mut i = Interface::new(linker, "resolver")?;
    i.throwing("resolve-absolute", |c, (path,): (String,)| {
        resolved(c, c.kernel.resolve_absolute(short(&path)?))
    })?;
    i.throwing("resolve-relative", |c, (origin, path): (types::Object, String)| {
        resolved(c, c.kernel.resolve_relative(c.reachable(origin)?, short(&path)?))
    })
}

fn describe(caller: Caller<'_>, object: Object) -> Answer<ObjectInfo> {
    let kernel = caller.kernel;
    let (name, description) = match object {
        Object::Component(component) => {
            kernel.info(component).map(|info| (info.name, info.description))?
        }
        Object::Member(member) => {
            kernel.declared(member).map(|d| (d.def.name.clone(), d.def.description.clone()))?
        }
        Object::Field(field) => {
            kernel.element(field).map(|element| (element.name(), element.description().into()))?
        }
    };
    let parent = kernel.parent(object)?.map(|parent| caller.give(parent));
    Ok(ObjectInfo { name, description, path: kernel.path(object), parent })
}

/// Refuses a path that would take long to resolve. No tree is that deep.
fn short(path: &str) -> Result<&str> {
    if path.len() > 1 << 17 { Err(NotFound.with("no path is that long")) } else { Ok(path) }
}

/// A restricted package learns nothing of what lies outside it, not even from a suggestion.
fn resolved(caller: Caller<'_>, found: Result<Object>) -> Answer<types::Object> {
    if !found.as_ref().is_ok_and(|object| caller.owns(object.component())) {
        caller.trusted("resolve a path that does not lead to its own models")?;
    }
    Ok(caller.give(found?))
}
