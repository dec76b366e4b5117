//! Runs WebAssembly components as packages of the wasmp kernel, one wasmtime `Store` each.
//!
//! ```no_run
//! use wasmp_kernel::{Kernel, Policy};
//! use wasmp_sandbox::{Grants, Options, Sandbox};
//!
//! let sandbox = Sandbox::new(Options::default())?;
//! let package = sandbox.compile("tutorial", &std::fs::read("tutorial.wasm")?)?;
//! let kernel = Kernel::default();
//! kernel.load(package.instantiate(Grants::default()), Policy::default())?;
//! kernel.add_model("Tutorial::Counter", "Counter")?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bridge;
mod cache;
mod engine;
mod exports;
mod instance;
mod linker;
mod memory;
mod stack;
mod trap;
mod wasi;

pub use bridge::grants::{Folder, Grants, Limits, Trust};
pub use engine::{Backend, Compiled, Error, Options, Sandbox, sha256};
pub use instance::Instance;

mod bindings {
    wasmtime::component::bindgen!({ world: "fast-package" });
}

use bindings::exports::wasmp::smp as guest;
use bindings::wasmp::smp as wit;

type Linker = wasmtime::component::Linker<wasi::State>;
