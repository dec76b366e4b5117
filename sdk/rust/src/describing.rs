//! What the package does when all is registered: it adds its services, or describes itself to a tool.

use std::cell::RefCell;
use std::collections::VecDeque;

use wasmp_types::description::{BASE, FOREIGN, INTERFACE, REQUEST, document};

use crate::definitions::TypeKind;
use crate::runtime::class::Class;
use crate::runtime::instances::{factories, register_as};

use crate::{Component, ExceptionKind, Interface, Model, Result, Uuid, logger, type_registry};

/// Registers the factory that describes something, given the package's name.
type Describe = fn(&str) -> Result;

thread_local! {
    static MENTIONED: RefCell<VecDeque<(Uuid, Describe)>> = const { RefCell::new(VecDeque::new()) };
    static SERVICES: RefCell<Vec<(Uuid, &'static str)>> = const { RefCell::new(Vec::new()) };
}

/// Forgets what an unfinished initialisation has left.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn clear() {
    drop((MENTIONED.take(), SERVICES.take()));
}

/// What [`package!`](crate::package) can list.
#[diagnostic::on_unimplemented(
    message = "a package cannot list `{Self}`",
    note = "list a struct that derives `Model`, a type that derives `Data`, or `dyn` of an `#[interface]`"
)]
#[doc(hidden)]
pub trait Listed {
    fn register(package: &str) -> Result;
}

#[doc(hidden)]
pub fn mention<I: Interface + ?Sized>() {
    MENTIONED
        .with_borrow_mut(|all| all.extend(I::UUID.map(|uuid| (uuid, I::__describe as Describe))));
}

/// A base goes first, since more is known of it than of a model that a container names.
pub(crate) fn mention_base<M: Model>() {
    let describe: Describe = |package| register_as::<M>(package, Some(BASE));
    MENTIONED.with_borrow_mut(|all| all.push_front((M::UUID.unwrap_or_default(), describe)));
}

pub(crate) fn add_service<M: Model>() {
    let name = M::NAME.rsplit(':').next().unwrap_or_default();
    SERVICES.with_borrow_mut(|all| all.push((M::UUID.unwrap_or_default(), name)));
}

#[doc(hidden)]
pub fn describe_interface<I: Interface + ?Sized, M: 'static>(
    description: &str,
    declare: fn(&mut Class<M>) -> Result,
) -> Result {
    let mut class = Class::of_interface();
    declare(&mut class)?;
    class.interfaces.retain(|&uuid| Some(uuid) != I::UUID);
    class.interfaces.push(INTERFACE);
    class.register(I::UUID.unwrap_or_default(), I::NAME.into(), description).map(drop)
}

pub(crate) fn describe_foreign(uuid: Option<Uuid>, name: &str) -> Result {
    let (Some(uuid), false) = (uuid, name.is_empty()) else { return Ok(()) };
    let mut class = Class::<()>::new();
    class.interfaces.push(FOREIGN);
    class.register(uuid, name.into(), "").map(drop)
}

/// Ends the package's initialisation.
#[doc(hidden)]
pub fn finish(package: &str, documents: &[(&str, &str)]) -> Result {
    let services = SERVICES.take();
    if type_registry::get(REQUEST).is_err() {
        MENTIONED.take();
        return services.into_iter().try_for_each(start_service);
    }
    let mut known = factories();
    while let Some((uuid, describe)) = MENTIONED.with_borrow_mut(VecDeque::pop_front) {
        if !known.contains(&uuid) {
            known.push(uuid);
            describe(package)?;
        }
    }
    for (index, (path, xml)) in (0..).zip(documents) {
        let name = path.rsplit('/').next().unwrap_or(path);
        type_registry::add(document(index), name, xml, TypeKind::String(0))?;
    }
    Ok(())
}

/// A package adds an instance of each of its services (6.2.2g), if it is trusted to.
fn start_service((factory, name): (Uuid, &str)) -> Result {
    match Component::SIMULATOR.member("Services").and_then(|all| all.create(factory, name, "")) {
        Err(refusal) if *refusal.kind() == ExceptionKind::NotPermitted => {
            logger::debug(format_args!("the service {name} is not added: {}", refusal.message()));
            Ok(())
        }
        added => added.map(drop),
    }
}
