//! A model as the chain of its bases.

use std::any::Any;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;

use crate::runtime::instances::{self, Instance};
use crate::{Lifecycle, Linking, Model, Persist, Result};

/// One model in a chain, whatever its type.
#[doc(hidden)]
pub trait Layer: Any {
    fn base(&self) -> Option<&dyn Layer>;
    fn lifecycle(&self) -> Option<&dyn Lifecycle>;
    fn persist(&self) -> Option<&dyn Persist>;
    fn linking(&self) -> Option<&dyn Linking>;
}

impl<M: Model> Layer for M {
    fn base(&self) -> Option<&dyn Layer> {
        M::__base_of(self)
    }

    fn lifecycle(&self) -> Option<&dyn Lifecycle> {
        M::LIFECYCLE.map(|cast| cast(self))
    }

    fn persist(&self) -> Option<&dyn Persist> {
        M::PERSIST.map(|cast| cast(self))
    }

    fn linking(&self) -> Option<&dyn Linking> {
        M::LINKING.map(|cast| cast(self))
    }
}

impl dyn Layer {
    /// This model, then its base, and so on.
    pub(crate) fn chain(&self) -> impl Iterator<Item = &dyn Layer> {
        std::iter::successors(Some(self), |layer| layer.base())
    }

    /// Visits each model of the chain after its base.
    pub(crate) fn base_first(&self, visit: &mut dyn FnMut(&dyn Layer) -> Result) -> Result {
        self.base().map_or(Ok(()), |base| base.base_first(visit))?;
        visit(self)
    }

    pub(crate) fn find<M: Model>(&self) -> Option<&M> {
        self.chain().find_map(|layer| (layer as &dyn Any).downcast_ref())
    }
}

/// The model whose code is running, if it is an `M` or derives from one.
///
/// A base has no virtual methods, so this is how it calls what a derived model overrides.
pub fn running<M: Model>() -> Option<impl Deref<Target = M>> {
    let instance = instances::find(instances::current())?;
    instance.model().find::<M>()?;
    Some(Running(instance, PhantomData))
}

struct Running<M>(Rc<dyn Instance>, PhantomData<M>);

impl<M: Model> Deref for Running<M> {
    type Target = M;

    fn deref(&self) -> &M {
        self.0.model().find().expect("`running` has found it")
    }
}
