//! SMP level 2: applies assemblies, link bases, configurations and schedules to a simulator.
//!
//! ```
//! use wasmp_kernel::Kernel;
//! use wasmp_level2::{Input, Loader};
//!
//! # let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fuzz/seeds/xml");
//! let kernel = Kernel::default();
//! let mut loader = Loader::new(&kernel);
//! loader.stand_ins(true).argument("n", "2");
//! loader.load_all(&kernel, &[
//!     Input::new(folder.join("heater.smpcfg"), "/Main"),
//!     Input::new(folder.join("heater.smpasb"), ""),
//! ])?;
//! kernel.connect()?;
//! assert_eq!(kernel.get(kernel.field("/Main/Spare2.duty")?)?.to_string(), "20");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod backlog;
mod check;
mod error;
mod inputs;
mod instances;
mod invocation;
mod journal;
mod links;
mod loader;
mod places;
mod schedule;
mod session;
mod simulator;
mod stand_ins;
mod values;

pub use error::Error;
pub use inputs::Input;
pub use loader::Loader;
pub use wasmp_smdl::{Kind, Outline};
pub use wasmp_xml::{Diagnostic, Diagnostics, Position, Severity};
