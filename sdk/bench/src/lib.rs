//! Test models with plain `cargo test`: natively, with wasmp's own kernel and scheduler.
//!
//! ```
//! use wasmp_bench::Bench;
//! use wasmp_sdk::prelude::*;
//!
//! #[derive(Model)]
//! #[smp(uuid = "9a41c7e0-6d35-4f82-b1a9-3e5c8d07f214")]
//! struct Tank {
//!     #[smp(default = 12.0)]
//!     propellant: Field<f64>,
//!     flow: Input<f64>,
//! }
//!
//! #[methods]
//! impl Tank {
//!     #[entry_point(every = "1s")]
//!     fn drain(&self) {
//!         self.propellant.update(|mass| mass - self.flow.get());
//!     }
//! }
//!
//! package!(Propulsion: Tank);
//!
//! let bench = Bench::new(PACKAGE);
//! let tank = bench.add::<Tank>("Tank");
//! tank.flow.set(0.5);
//! bench.run_for("10s");
//! assert_eq!(tank.propellant.get(), 7.0);
//! ```
//!
//! A model runs on the test's own thread, so a debugger steps through it, and its panic fails the
//! test. There is no sandbox: nothing limits its memory or time, and the last bits of a function
//! such as `sin` may differ from those in WebAssembly.

mod bench;
#[allow(dead_code, reason = "some of it serves the sandbox alone")]
mod bridge;
mod handle;
mod instance;
mod linker;
mod recording;

pub use bench::{Bench, Span};
pub use handle::Handle;
pub use recording::Recording;
pub use wasmp_kernel::{Breakpoint, LogRecord};

use instance::Instance;
use linker::Linker;
use wasmp_sdk::__private::bindings::exports::wasmp::smp as guest;
use wasmp_sdk::__private::native::smp as wit;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/bench.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../../../tests/compatibility/v1/models.md")]
struct FirstRelease;
