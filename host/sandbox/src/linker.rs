//! Defining the SMP imports in wasmtime.
//!
//! They are defined by name, because the traits that wasmtime generates cannot reach the store
//! without `component-model-async`, and re-entry needs it.

pub(crate) use wasmtime::Result;
use wasmtime::component::{ComponentNamedList, Lift, LinkerInstance, Lower};

use crate::Linker;
use crate::bridge::{Caller, Misconduct};
use crate::stack::{self, Frame};
use crate::wasi::State;

/// The tuple that an import takes.
pub(crate) trait Parameters: ComponentNamedList + Lift + 'static {}
/// The tuple that it gives.
pub(crate) trait Results: ComponentNamedList + Lower + 'static {}
/// What can be in that.
pub(crate) trait Value: Lower + 'static {}

impl<T: ComponentNamedList + Lift + 'static> Parameters for T {}
impl<T: ComponentNamedList + Lower + 'static> Results for T {}
impl<T: Lower + 'static> Value for T {}

/// The part of the linker that holds one interface.
pub(crate) struct Section<'a>(LinkerInstance<'a, State>);

impl<'a> Section<'a> {
    pub fn new(linker: &'a mut Linker, interface: &str) -> Result<Self> {
        linker.instance(&format!("wasmp:smp/{interface}@1.0.0")).map(Self)
    }

    /// Defines a function that calls no package.
    pub fn define<P: Parameters, R: Results>(
        &mut self,
        name: &str,
        serve: impl Fn(Caller<'_>, P) -> Result<R, Misconduct> + Send + Sync + 'static,
    ) -> Result<()> {
        self.0.func_wrap(name, move |_, parameters| {
            Ok(stack::current(|Frame { kernel, instance, .. }| {
                serve(Caller { kernel, tenant: &instance.tenant }, parameters)
            })?)
        })
    }

    /// Defines a function that may lead back into its caller.
    pub fn define_re_entrant<P: Parameters, R: Results>(
        &mut self,
        name: &str,
        serve: impl Fn(Caller<'_>, P) -> Result<R, Misconduct> + Send + Sync + 'static,
    ) -> Result<()> {
        self.0.func_wrap(name, move |store, parameters| {
            stack::lend(store, |Frame { kernel, instance, .. }| {
                let results = serve(Caller { kernel, tenant: &instance.tenant }, parameters)?;
                // A call that led back into the package may have trapped there.
                if instance.is_running() {
                    Ok(results)
                } else {
                    Err(Misconduct::from("has trapped").into())
                }
            })
        })
    }
}
