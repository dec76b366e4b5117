//! What a model is, and the traits by which it takes part in more of SMP.
//!
//! `#[derive(Model)]` finds out by itself which of these a model implements.

use std::marker::PhantomData;

use crate::inheritance::Layer;
use crate::members::Port;
use crate::runtime::class::Class;
use crate::{Component, Reader, Result, Simple, Uuid, Writer};

/// A simulation model or a service. Derive it, and list the type in [`package!`](crate::package).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    note = "put `#[derive(Model)]` and `#[smp(uuid = \"…\")]` on the struct"
)]
pub trait Model: Interface + Sized + 'static {
    #[doc(hidden)]
    const IS_SERVICE: bool;
    #[doc(hidden)]
    const DESCRIPTION: &str;
    /// The index that follows the members of the struct, and those that are inherited.
    #[doc(hidden)]
    const PORTS: u32;
    /// The index that follows its entry points and sinks too.
    #[doc(hidden)]
    const FIXED: u32;
    #[doc(hidden)]
    const LIFECYCLE: Option<fn(&Self) -> &dyn Lifecycle>;
    #[doc(hidden)]
    const PERSIST: Option<fn(&Self) -> &dyn Persist>;
    #[doc(hidden)]
    const LINKING: Option<fn(&Self) -> &dyn Linking>;

    // The prelude has this trait, so a plain name here could clash with one of the author's traits.
    #[doc(hidden)]
    fn __base_of(model: &Self) -> Option<&dyn Layer>;
    #[doc(hidden)]
    fn __declare(class: &mut Class<Self>) -> Result;
    #[doc(hidden)]
    fn __create(component: u32) -> Self;
    #[doc(hidden)]
    fn __react(model: &Self, index: u32, argument: &Simple) -> Option<Result>;
    #[doc(hidden)]
    fn __receive(model: &Self, index: u32, value: &Simple) -> bool;
    #[doc(hidden)]
    fn __port(model: &Self, index: u32) -> Option<&dyn Port>;
    #[doc(hidden)]
    fn __pack(model: &Self, out: &mut Vec<u8>);
    #[doc(hidden)]
    fn __unpack(model: &Self, input: &mut &[u8]);
}

/// What a container or a reference can ask for: a model, `dyn` of an
/// [`#[interface]`](crate::interface), or [`AnyModel`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model or an SMP interface",
    note = "put `#[interface(uuid = \"…\")]` on a trait and write `dyn Trait`, or derive `Model` for a struct"
)]
pub trait Interface {
    /// Its identity, or `None` to accept anything.
    const UUID: Option<Uuid>;
    /// Its name, for an exported catalogue.
    const NAME: &str = "";

    #[doc(hidden)]
    fn __describe(_package: &str) -> Result {
        crate::describing::describe_foreign(Self::UUID, Self::NAME)
    }
}

/// Stands for any model at all.
pub enum AnyModel {}

impl Interface for AnyModel {
    const UUID: Option<Uuid> = None;
}

/// The steps in a model's life (IComponent). Implement those that it needs.
///
/// A base takes each step before the model that derives from it, but disconnects after it.
pub trait Lifecycle {
    /// It may [`publish`](crate::publish) more members, and create children.
    fn publish(&self) -> Result {
        Ok(())
    }

    /// Its fields have their configured values. It may still publish and create.
    fn configure(&self) -> Result {
        Ok(())
    }

    /// Every model is configured. It may post events and subscribe.
    fn connect(&self) -> Result {
        Ok(())
    }

    /// The simulation ends, or the model is about to be deleted.
    fn disconnect(&self) -> Result {
        Ok(())
    }
}

/// State that is not in fields, for breakpoints (IPersist).
pub trait Persist {
    /// Writes the state.
    fn store(&self, writer: &mut Writer) -> Result;

    /// Reads exactly what [`store`](Self::store) wrote. Fields and services are restored already.
    fn restore(&self, reader: &mut Reader<'_>) -> Result;
}

/// For a model that keeps handles to others and registers those links (ILinkingComponent).
pub trait Linking {
    /// Forgets `target`, and takes back its links in the [registry](crate::link_registry).
    fn remove_links(&self, target: Component) -> Result;
}

/// What `#[methods]` implements.
#[doc(hidden)]
pub trait Methods: Sized {
    /// How many entry points and sinks there are.
    const REACTIONS: u32;

    fn declare(class: &mut Class<Self>) -> Result;

    /// Runs the entry point or sink at `index`. A direct call lets the compiler inline the model.
    fn react(&self, index: u32, argument: &Simple) -> Option<Result>;
}

/// Tells whether `M` implements a trait: where it does, an inherent item hides that of [`Absent`].
pub struct Probe<M>(PhantomData<M>);

#[doc(hidden)]
pub trait Absent<M> {
    const LIFECYCLE: Option<fn(&M) -> &dyn Lifecycle> = None;
    const PERSIST: Option<fn(&M) -> &dyn Persist> = None;
    const LINKING: Option<fn(&M) -> &dyn Linking> = None;
    const REACTIONS: u32 = 0;
    const METHODS: fn(&mut Class<M>) -> Result = |_| Ok(());
    const REACT: fn(&M, u32, &Simple) -> Option<Result> = |_, _, _| None;
}

impl<M> Absent<M> for Probe<M> {}

#[doc(hidden)]
impl<M: Lifecycle> Probe<M> {
    pub const LIFECYCLE: Option<fn(&M) -> &dyn Lifecycle> = Some(|model| model);
}

#[doc(hidden)]
impl<M: Persist> Probe<M> {
    pub const PERSIST: Option<fn(&M) -> &dyn Persist> = Some(|model| model);
}

#[doc(hidden)]
impl<M: Linking> Probe<M> {
    pub const LINKING: Option<fn(&M) -> &dyn Linking> = Some(|model| model);
}

#[doc(hidden)]
impl<M: Methods> Probe<M> {
    pub const REACTIONS: u32 = M::REACTIONS;
    pub const METHODS: fn(&mut Class<M>) -> Result = M::declare;
    pub const REACT: fn(&M, u32, &Simple) -> Option<Result> = M::react;
}
