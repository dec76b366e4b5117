//! Finding a component's exports.

use wasmtime::Store;
use wasmtime::component::InstancePre;

use crate::bridge::Misconduct;
use crate::guest::{
    dispatch, entry_points, event_sinks, factory, fields, lifecycle, operations, persist, routing,
};
use crate::wasi::State;

macro_rules! interfaces {
    ($($required:ident)*; $($optional:ident)*) => {
        /// Where the exports lie in a compiled component.
        #[derive(Clone)]
        pub(crate) struct Indices {
            $($required: $required::GuestIndices,)*
            $($optional: Option<$optional::GuestIndices>,)*
        }

        pub(crate) struct Exports {
            $(pub $required: $required::Guest,)*
            $(pub $optional: Option<$optional::Guest>,)*
        }

        impl Indices {
            pub fn new(linked: &InstancePre<State>) -> wasmtime::Result<Self> {
                Ok(Self {
                    $($required: $required::GuestIndices::new(linked)?,)*
                    $($optional: $optional::GuestIndices::new(linked).ok(),)*
                })
            }

            pub fn load(&self, store: &mut Store<State>, instance: &wasmtime::component::Instance) -> wasmtime::Result<Exports> {
                Ok(Exports {
                    $($required: self.$required.load(&mut *store, instance)?,)*
                    $($optional: self.$optional.as_ref().map(|found| found.load(&mut *store, instance)).transpose()?,)*
                })
            }
        }
    };
}

interfaces!(factory lifecycle entry_points fields event_sinks operations persist; routing dispatch);

impl Indices {
    pub fn has_dispatch(&self) -> bool {
        self.dispatch.is_some()
    }
}

impl Exports {
    pub fn dispatch(&self) -> wasmtime::Result<&dispatch::Guest> {
        self.dispatch.as_ref().ok_or_else(|| Misconduct::from("has no fast path").into())
    }
}
