//! The wasmtime engine, and compiled packages.

use std::path::PathBuf;
use std::thread;

use sha2::{Digest, Sha256};
use wasmp_kernel::printable;
use wasmtime::component::{Component, InstancePre};
use wasmtime::{Config, Engine, WasmBacktraceDetails};

use crate::bridge::meter::TICK;
use crate::bridge::{Code, imports};
use crate::exports::Indices;
use crate::wasi::State;
use crate::{Grants, Instance, Linker, cache, wasi};

/// The native stack that one package may use, with the host frames between its own.
pub(crate) const WASM_STACK: usize = 1 << 20;

/// How packages are compiled. Results are the same with every choice.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Where compiled code is kept between runs, if anywhere.
    pub cache: Option<PathBuf>,
    /// What runs the code.
    pub backend: Backend,
}

/// What runs a package's code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// This processor, with all its features.
    #[default]
    Native,
    /// This processor, with no optional feature such as AVX or FMA.
    Baseline,
    /// wasmtime's portable interpreter.
    Pulley,
}

/// Why a file cannot be a package, or the engine cannot start.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file is not WebAssembly.
    #[error("this is not a WebAssembly component")]
    NotWasm,
    /// The file is a core module.
    #[error(
        "this is a core WebAssembly module; make it a component with `wasm-tools component new`, or build for wasm32-wasip2"
    )]
    CoreModule,
    /// The component does not validate.
    #[error("this is not a valid WebAssembly component: {0}")]
    Invalid(String),
    /// The component's imports or exports are not those of the WIT.
    #[error("this component is not a wasmp package: {0}")]
    WrongWorld(String),
    /// The package imports something that this release does not have.
    #[error(
        "this package needs something that this wasmp lacks, so it may be for a later one: {0}"
    )]
    Unserved(String),
    /// wasmtime cannot run here.
    #[error("the sandbox cannot start: {0}")]
    Engine(String),
}

/// The SHA-256 of a file's contents, in hexadecimal.
pub fn sha256(contents: &[u8]) -> String {
    hex::encode(Sha256::digest(contents))
}

fn reason(error: wasmtime::Error) -> String {
    printable(&format!("{error:#}")).into()
}

/// Compiles packages. One can serve many simulations, on any threads.
pub struct Sandbox {
    linker: Linker,
    cache: Option<PathBuf>,
}

impl Sandbox {
    /// Starts the engine.
    pub fn new(options: Options) -> Result<Self, Error> {
        let start = || {
            let engine = Engine::new(&Self::config(options.backend)?)?;
            let mut linker = Linker::new(&engine);
            imports::add_to_linker(&mut linker)?;
            wasi::add_to_linker(&mut linker)?;
            let engine = engine.weak();
            thread::Builder::new().name("wasmp-watchdog".into()).spawn(move || {
                while engine.upgrade().map(|engine| engine.increment_epoch()).is_some() {
                    thread::sleep(TICK);
                }
            })?;
            wasmtime::error::Ok(linker)
        };
        Ok(Self {
            linker: start().map_err(|error| Error::Engine(reason(error)))?,
            cache: options.cache,
        })
    }

    /// The wasmtime settings that every package runs under.
    pub fn config(backend: Backend) -> wasmtime::Result<Config> {
        let mut config = Config::new();
        config
            .epoch_interruption(true)
            .cranelift_nan_canonicalization(true)
            .relaxed_simd_deterministic(true)
            .wasm_exceptions(true)
            .max_wasm_stack(WASM_STACK)
            .wasm_backtrace_details(WasmBacktraceDetails::Disable)
            .wasm_backtrace_max_frames(std::num::NonZero::new(48))
            // The only way to a component's memory, where a trapped batch has left its cursor.
            .coredump_on_trap(true);
        match backend {
            Backend::Native => &mut config,
            // Naming the target turns off the detection of features.
            Backend::Baseline => config.target(&target_lexicon::HOST.to_string())?,
            Backend::Pulley => config.target(if cfg!(target_pointer_width = "64") {
                "pulley64"
            } else {
                "pulley32"
            })?,
        };
        Ok(config)
    }

    /// Compiles a component. `label` names it until it has said what it is called.
    pub fn compile(&self, label: &str, wasm: &[u8]) -> Result<Compiled, Error> {
        match wasm {
            [0, b'a', b's', b'm', 1, 0, 0, 0, ..] => return Err(Error::CoreModule),
            [0, b'a', b's', b'm', ..] => {}
            _ => return Err(Error::NotWasm),
        }
        let (engine, sha256) = (self.linker.engine(), sha256(wasm));
        let compile =
            || Component::from_binary(engine, wasm).map_err(|error| Error::Invalid(reason(error)));
        let component = match &self.cache {
            Some(folder) => cache::get_or_insert(folder, engine, &sha256, compile)?,
            None => compile()?,
        };
        let wrong = |error| Error::WrongWorld(reason(error));
        let linked = self.linker.instantiate_pre(&component).map_err(|error| {
            let world = component.component_type();
            let is_package = world.exports(engine).any(|(name, _)| name.starts_with("wasmp:smp/"));
            if is_package { Error::Unserved(reason(error)) } else { wrong(error) }
        })?;
        let indices = Indices::new(&linked).map_err(wrong)?;
        let imports_wasi =
            component.component_type().imports(engine).any(|(name, _)| name.starts_with("wasi:"));
        let (label, has_fast_path) = (printable(label).into(), indices.has_dispatch());
        Ok(Compiled {
            code: Code { label, sha256, has_fast_path, imports_wasi },
            linked,
            indices,
            cache: self.cache.clone(),
        })
    }
}

/// A package's code. It is cheap to clone, and can be instantiated any number of times.
#[derive(Clone)]
pub struct Compiled {
    pub(crate) code: Code,
    pub(crate) linked: InstancePre<State>,
    pub(crate) indices: Indices,

    pub(crate) cache: Option<PathBuf>,
}

impl Compiled {
    /// A sandbox for this code, ready for `Kernel::load`. None of it runs before that.
    pub fn instantiate(&self, grants: Grants) -> Instance {
        Instance::new(self.clone(), grants)
    }

    /// The SHA-256 of its file, in hexadecimal.
    pub fn sha256(&self) -> &str {
        &self.code.sha256
    }

    /// The interfaces that it imports: all that it could ever call.
    pub fn imports(&self) -> Vec<String> {
        let ty = self.linked.component().component_type();
        ty.imports(self.linked.engine()).map(|(name, _)| printable(name).into()).collect()
    }

    /// Whether it takes events in batches.
    pub fn has_fast_path(&self) -> bool {
        self.code.has_fast_path
    }
}
