//! The SMP kernel: objects, types, links, services, the simulator's life cycle and breakpoints.
//!
//! It knows nothing of WebAssembly or XML. Models reach it as a [`Package`], and everything
//! else is a method of [`Kernel`]. The `wasmp` crate offers the kernel to programs, so the methods
//! that only packages and loaders need are hidden from the documentation, and may change.
//!
//! ```
//! use wasmp_kernel::passive::Passive;
//! use wasmp_kernel::{Duration, Factory, Kernel, MemberDef, Policy, Primitive, Uuid};
//!
//! let tank = Factory::new(Uuid::from_u128(1), "Tank")
//!     .with(MemberDef::field("level", Primitive::Float64.uuid()));
//! let kernel = Kernel::default();
//! kernel.load(Passive::new("tanks", [tank]), Policy::default())?;
//! kernel.add_model("Tank", "Fuel")?;
//! kernel.connect()?;
//!
//! let level = kernel.field("/Fuel.level")?;
//! kernel.set(level, 0.5)?;
//! kernel.run_until(Duration::from_secs(1))?;
//! assert_eq!(kernel.get(level)?.to_string(), "0.5");
//! # Ok::<(), wasmp_kernel::Exception>(())
//! ```

mod batch;
mod breakpoint;
mod calls;
mod composition;
mod extension;
mod fields;
mod handle;
mod invocation;
mod lifecycle;
mod links;
mod loading;
mod member;
mod package;
pub mod passive;
mod profile;
mod run;
mod savepoint;
mod services;
mod settings;
mod simulator;
mod text;
mod tree;
mod types;

use std::cell::RefCell;

pub use batch::{Batch, Executed};
pub use breakpoint::{Breakpoint, Matching, StoredModel};
pub use calls::Fault;
pub use handle::{Component, Field, Member, Object, PackageId, Slice};
pub use invocation::Request;
pub use lifecycle::Stage;
pub use member::{Bounds, Declared, Factory, FieldSpec, MemberDef, MemberKind, Parameter};
pub use package::{FieldRoute, Package, Route, Step, Storage};
pub use profile::Cost;
pub use run::{Interrupter, Stop};
pub use savepoint::Savepoint;
pub use services::logger::LogRecord;
pub use services::scheduler::Pending;
pub use settings::{ImmediateEvents, OnFault, Policy, Settings};
pub use text::{check_name, did_you_mean};
pub use tree::ComponentInfo;
pub use types::{Element, Literal, Part, Type, TypeDef, TypeKind, Value};
pub use wasmp_types::*;

/// An SMP simulator, with its services and its models.
///
/// Every method takes `&self`, because models call back into the kernel while it calls them.
// The one rule inside is that no `RefCell` stays borrowed across a call to a `Package`.
pub struct Kernel {
    settings: Settings,
    packages: RefCell<loading::Packages>,
    types: RefCell<types::Registry>,
    tree: RefCell<tree::Tree>,
    overrides: RefCell<fields::Overrides>,
    links: RefCell<links::Links>,
    calls: calls::Calls,
    machine: simulator::Machine,
    lifecycle: lifecycle::Lifecycle,
    control: run::Control,
    dispatch: RefCell<batch::Dispatch>,
    profiler: profile::Profiler,
    logger: services::logger::Logger,
    time_keeper: services::time_keeper::TimeKeeper,
    scheduler: RefCell<services::scheduler::Scheduler>,
    event_manager: RefCell<services::event_manager::EventManager>,
    link_registry: RefCell<services::link_registry::LinkRegistry>,
    random: RefCell<services::random::Streams>,
    persistence: breakpoint::Persistence,
}

impl Kernel {
    /// A simulator in the Building state, with the six standard services and no models.
    pub fn new(settings: Settings) -> Self {
        let kernel = Self {
            random: RefCell::new(services::random::Streams::new(settings.seed)),
            settings,
            packages: RefCell::default(),
            types: RefCell::default(),
            tree: RefCell::default(),
            overrides: RefCell::default(),
            links: RefCell::default(),
            calls: Default::default(),
            machine: Default::default(),
            lifecycle: Default::default(),
            control: Default::default(),
            dispatch: RefCell::default(),
            profiler: Default::default(),
            logger: Default::default(),
            time_keeper: Default::default(),
            scheduler: RefCell::default(),
            event_manager: RefCell::default(),
            link_registry: RefCell::default(),
            persistence: Default::default(),
        };
        services::install(&kernel).expect("the standard services are valid");
        kernel
    }

    /// What the kernel was made with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }
}

impl Default for Kernel {
    fn default() -> Self {
        Self::new(Settings::default())
    }
}
