//! A spacecraft simulation environment: ECSS SMP with models as sandboxed WebAssembly components.
//!
//! ```
//! use wasmp::{Scenario, Simulation};
//!
//! # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/smallsat/packages"))?;
//! let mut simulation = Simulation::load(&Scenario::of(["tutorial.wasm"])?)?;
//! simulation.add_model("Tutorial::Counter", "Clock")?;
//! simulation.set_value("/Clock.period", "250ms")?;
//! simulation.connect()?;
//!
//! simulation.run_until("1s".parse()?)?;
//! assert_eq!(simulation.value("/Clock.count")?.to::<i64>()?, 4);
//!
//! let breakpoint = simulation.snapshot()?;
//! let scaled = simulation.call("/Clock.scale", [("factor", 10.into())])?;
//! assert_eq!(scaled.result()?.to::<i64>()?, 40);
//!
//! simulation.restore_snapshot(&breakpoint, Default::default())?;
//! assert_eq!(simulation.value("/Clock.count")?.to::<i64>()?, 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Scenario`] says what to simulate, and builds a [`Simulation`]. That dereferences to its
//! [`Kernel`](smp::Kernel), which has all of SMP level 1. A [`Run`] follows the scenario's script,
//! and records and paces it.
//!
//! The kernel throws SMP's [`Exception`]s. All else fails with an [`Error`], which also says whether
//! the input is to blame.
//!
//! What this documentation shows stays compatible in later releases. Hidden items serve the command
//! and the other crates of wasmp, and may change.

pub mod breakpoint;
mod bridge;
pub mod campaign;
pub mod compiler;
mod control;
mod error;
pub mod json;
mod log;
mod plotly;
pub mod recorder;
mod report;
pub mod run;
pub mod scenario;
pub mod script;
pub mod server;
mod simulation;

pub use error::Error;
pub use log::Log;
pub use report::Report;
#[doc(inline)]
pub use run::Run;
#[doc(inline)]
pub use scenario::Scenario;
pub use simulation::Simulation;
pub use wasmp_kernel::{Duration, Exception, Stop, Value};

/// SMP documents as inputs, and what is wrong with them.
pub mod documents {
    pub use wasmp_level2::{Diagnostic, Diagnostics, Error, Input, Outline, Severity};
    pub use wasmp_xml::Position;
}

/// SMP level 1: the simulator, handles to its objects, and their descriptions, types and values.
///
/// The descriptions of members and types have just what the WIT has, so they will not grow.
pub mod smp {
    pub use wasmp_kernel::{
        Access, Bounds, Component, ComponentInfo, ComponentState, Cost, Cycle, DateTime, Declared,
        Direction, Element, EventId, ExceptionKind, Executed, Factory, Fault, Field, FieldSpec,
        GlobalEvent, Hold, InvalidTime, Kernel, Literal, LogKind, LogRecord, Member, MemberDef,
        MemberKind, Object, PackageId, Parameter, Part, Pending, Primitive, Request, Result,
        Simple, SimulatorState, TimeKind, Type, TypeDef, TypeKind, Uuid, View, When,
    };
}
