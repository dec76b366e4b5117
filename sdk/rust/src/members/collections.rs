//! Containers and references. Give their bounds with `#[smp(lower = 1, upper = 4)]`.

use std::marker::PhantomData;

use super::{Link, Options, Port, Slot};
use crate::definitions::{Bounds, MemberKind};
use crate::runtime::Route;
use crate::{AnyModel, Component, Interface, Member, Model, Remote, Result, Uuid};

/// Holds children that implement `I`.
pub struct Container<I: ?Sized = AnyModel>(Link, PhantomData<I>);

/// Points at components that implement `I`: the model's end of interface links.
pub struct Reference<I: ?Sized = AnyModel>(Link, PhantomData<I>);

impl<I: ?Sized> Container<I> {
    /// The children, in the order in which they were added.
    pub fn all(&self) -> Vec<Remote<I>> {
        self.handle().components().unwrap_or_default().into_iter().map(Remote::new).collect()
    }

    /// Adds a child that is a model of this package.
    pub fn add<M: Model>(&self, name: &str) -> Result<Remote<I>> {
        self.create(M::UUID.unwrap_or_default(), name)
    }

    /// Adds a child from the factory of any package.
    pub fn create(&self, factory: Uuid, name: &str) -> Result<Remote<I>> {
        self.handle().create(factory, name, "").map(Remote::new)
    }

    /// Deletes a child.
    pub fn delete(&self, child: impl Into<Component>) -> Result {
        self.handle().delete(child.into())
    }
}

impl<I: ?Sized> Reference<I> {
    /// The first component, if any is linked.
    #[inline]
    pub fn get(&self) -> Option<Remote<I>> {
        match &*self.0.route()? {
            Route::Components(components) => {
                components.first().map(|&component| Remote::new(Component(component)))
            }
            _ => self.all().first().copied(),
        }
    }

    /// The components, in the order in which they were linked.
    pub fn all(&self) -> Vec<Remote<I>> {
        let components = match self.0.route().as_deref() {
            None => Vec::new(),
            Some(Route::Components(components)) => {
                components.iter().copied().map(Component).collect()
            }
            Some(_) => self.handle().components().unwrap_or_default(),
        };
        components.into_iter().map(Remote::new).collect()
    }

    /// Links a component.
    pub fn add(&self, target: impl Into<Component>) -> Result {
        self.handle().add_reference(target.into())
    }

    /// Unlinks a component.
    pub fn remove(&self, target: impl Into<Component>) -> Result {
        self.handle().remove_reference(target.into())
    }
}

macro_rules! collections {
    ($($name:ident)*) => {$(
        impl<I: ?Sized> $name<I> {
            /// The member as others see it.
            pub fn handle(&self) -> Member {
                Member(self.0.member)
            }
        }

        impl<I: ?Sized> Port for $name<I> {
            fn link(&self) -> &Link {
                &self.0
            }
        }

        impl<I: Interface + ?Sized + 'static> Slot for $name<I> {
            type Default = std::convert::Infallible;

            fn kind(&Options { lower, upper, .. }: &Options) -> Result<MemberKind> {
                crate::describing::mention::<I>();
                Ok(MemberKind::$name(Bounds { interface: I::UUID.map(Into::into), lower, upper }))
            }

            fn new(component: u32, index: u32, _: Option<Self::Default>) -> Self {
                Self(Link::new(component, index), PhantomData)
            }
        }
    )*};
}

collections!(Container Reference);
