//! A spacecraft simulation environment: ECSS SMP with models as sandboxed WebAssembly components.
//!
//! ```
//! use wasmp::{Scenario, Simulation};
//!
//! # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../example-models/packages"))?;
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
//! A [`Simulation`] dereferences to its [`Kernel`], which has all of SMP level 1.

mod bridge;
mod campaign;
mod compiler;
mod control;
mod diff;
mod error;
mod json;
mod log;
mod plotly;
mod recorder;
mod report;
mod run;
mod scenario;
mod script;
mod server;
mod simulation;
mod verify;

pub use bridge::{Bridge, Bridges};
pub use campaign::{Campaign, Dispersion, Plan, Results, Row, Status};
pub use compiler::Compiler;
pub use diff::{Difference, diff};
pub use error::Error;
pub use json::{from_json, to_json};
pub use log::Log;
pub use recorder::{Background, Column, Recorder, Sink};
pub use report::Report;
pub use run::{Clock, Lateness, Run};
pub use scenario::{DataSheets, FileKind, PackageEntry, Recording, Scenario, Storing};
pub use script::{Act, Action, Condition, Expectation, Moment, Outcome, Series, Trigger, Verdict};
pub use server::{Remote, Server};
pub use simulation::Simulation;
pub use verify::{Divergence, verify};
pub use wasmp_devices::Devices;
pub use wasmp_kernel::*;
pub use wasmp_level2::{Diagnostic, Diagnostics, Input, Loader, Outline};
pub use wasmp_sandbox::{Backend, Compiled, Folder, Grants, Limits, Options, Sandbox, Trust};
pub use wasmp_seds::Dialect;
