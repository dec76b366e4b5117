//! Write SMP simulation models in Rust, and ship them as WebAssembly components.
//!
//! ```
//! use wasmp_sdk::prelude::*;
//!
//! /// A battery that reports when it runs low.
//! #[derive(Model)]
//! #[smp(uuid = "0b6f6c1e-52c4-4a43-9d3e-0c1f4f6f8a11")]
//! pub struct Battery {
//!     /// Stored energy.
//!     #[smp(unit = "J", default = 288e3)]
//!     energy: Field<f64>,
//!     /// Net power drawn from the battery.
//!     #[smp(unit = "W")]
//!     load: Input<f64>,
//!     /// Emitted with the energy left.
//!     low: EventSource<f64>,
//! }
//!
//! #[methods]
//! impl Battery {
//!     #[entry_point(every = "1s")]
//!     fn discharge(&self) {
//!         self.energy.update(|joules| joules - self.load.get());
//!         if self.energy.get() < 50e3 {
//!             self.low.emit(self.energy.get());
//!         }
//!     }
//! }
//!
//! package!(Power: Battery);
//! ```
//!
//! A model may be called again while it calls another, so its methods take `&self` and its fields
//! work like [`Cell`](std::cell::Cell). The simulator's services are the modules below.

mod data;
mod describing;
mod inheritance;
mod members;
mod model;
mod objects;
mod remote;
mod runtime;
mod services;
mod storage;
mod throwable;

pub use data::{Char8, Data};
pub use inheritance::running;
pub use members::{
    Container, EventSource, Failure, Field, Input, InputOutput, Options, Output, Reference,
    publish, publish_entry_point, publish_event_sink, publish_operation, publish_property,
    publish_with,
};
pub use model::{AnyModel, Interface, Lifecycle, Linking, Model, Persist};
pub use objects::{AnyField, Component, Member, Object, Own};
pub use remote::Remote;
pub use runtime::class::parameter;
pub use services::{
    event_manager, link_registry, logger, resolver, scheduler, simulator, time_keeper,
    type_registry,
};
pub use storage::{Reader, Writer};
pub use throwable::Throwable;
pub use wasmp_sdk_macros::{Data, Model, interface, methods};
pub use wasmp_types::{
    Access, ComponentState, Cycle, DateTime, Direction, Duration, EventId, Exception,
    ExceptionKind, GlobalEvent, Hold, InvalidTime, LogKind, Primitive, Result, Simple,
    SimulatorState, TimeKind, Uuid, View, When, uuid,
};

/// What nearly every model needs.
pub mod prelude {
    pub use crate::{
        Component, Container, Cycle, Data, DateTime, Duration, EventId, EventSource, Exception,
        ExceptionKind, Failure, Field, GlobalEvent, Hold, Input, InputOutput, Lifecycle, Model,
        Output, Persist, Reader, Reference, Remote, Result, Throwable, When, Writer, event_manager,
        interface, logger, methods, package, resolver, scheduler, simulator, time_keeper,
    };
}

/// Descriptions of types, members and factories, for models that look at others.
///
/// These are the WIT's own records, which never change. `into` converts between a
/// [`RawUuid`](definitions::RawUuid) and a [`Uuid`].
#[allow(missing_docs, reason = "the WIT documents them")]
pub mod definitions {
    pub use crate::runtime::smp::data_flow::FieldInfo;
    pub use crate::runtime::smp::publication::{
        Bounds, FactoryDef, MemberDef, MemberKind, Parameter, PropertySpec,
    };
    pub use crate::runtime::smp::type_registry::{
        ArrayType, ClassType, FieldSpec, FloatType, IntegerType, Literal, Part, TypeDef, TypeKind,
    };
    pub use crate::runtime::smp::types::Uuid as RawUuid;
}

/// What the macros' output uses. It is not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::data::{argument, put, take};
    pub use crate::describing::{Listed, describe_interface, finish, mention};
    pub use crate::inheritance::Layer;
    pub use crate::members::{Port, Slot};
    pub use crate::model::{Absent, Methods, Probe};
    pub use crate::runtime::bindings;
    pub use crate::runtime::class::{Arguments, Class, Info, parameter};
    pub use crate::runtime::exports::{Package, Runtime};
    pub use crate::runtime::instances::register;
    #[cfg(not(target_family = "wasm"))]
    pub use crate::runtime::native;
}

/// Makes this crate a package of the models listed, whose names it qualifies.
///
/// `package!(Power: Battery, Array)` gives the models `Power::Battery` and `Power::Array`.
///
/// The list may also have value types and `dyn` interfaces that no model uses. After it,
/// `; documents: "power.smpcat"` embeds the documents that `wasmp export` gives back.
#[macro_export]
macro_rules! package {
    ($first:ident $(:: $rest:ident)* : $($item:ty),* $(,)? $(; documents: $($file:literal),+ $(,)?)?) => {
        #[doc(hidden)]
        pub struct __Package;

        /// This package, for a test bench.
        #[allow(dead_code)]
        pub const PACKAGE: __Package = __Package;

        impl $crate::__private::Package for __Package {
            const NAME: &str = concat!(stringify!($first) $(, "::", stringify!($rest))*);

            fn register() -> $crate::Result {
                $(<$item as $crate::__private::Listed>::register(Self::NAME)?;)*
                $crate::__private::finish(Self::NAME, &[$($(($file, include_str!($file))),+)?])
            }
        }

        #[cfg(target_family = "wasm")]
        const _: () = {
            type Exports = $crate::__private::Runtime<__Package>;
            $crate::__private::bindings::export!(Exports with_types_in $crate::__private::bindings);
        };
    };
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/models.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;
