//! A model on the bench.

use std::ops::Deref;
use std::rc::Rc;

use wasmp_sdk::__private::native;
use wasmp_sdk::{Component, Model};

/// A model on a [`Bench`](crate::Bench). It dereferences to the model's own struct, whose fields
/// and methods a test then uses as the model itself would.
///
/// `Self::STEP` and the logger stand for the model whose handle was used last. So take a value out
/// of one model before the call of another that needs it, rather than among its arguments.
pub struct Handle<M> {
    component: Component,
    model: Rc<dyn AsRef<M>>,
}

impl<M: Model> Handle<M> {
    pub(crate) fn new(component: Component) -> Option<Self> {
        Some(Self { component, model: native::model(component)? })
    }
}

impl<M: Model> Deref for Handle<M> {
    type Target = M;

    #[track_caller]
    fn deref(&self) -> &M {
        native::act_as(self.into());
        (*self.model).as_ref()
    }
}

impl<M: Model> From<&Handle<M>> for Component {
    #[track_caller]
    fn from(handle: &Handle<M>) -> Self {
        assert!(
            native::model(handle.component).is_some_and(|now| Rc::ptr_eq(&now, &handle.model)),
            "this model is gone: it was deleted, or its bench was dropped or replaced by a newer one"
        );
        handle.component
    }
}
