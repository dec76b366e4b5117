//! The SMP imports. Each checks its caller, converts, and forwards to the kernel.

mod definitions;
mod links;
mod objects;
mod services;
mod simulator;

use super::caller::{Answer, Caller, Refusal};
use super::convert::Lower as _;
use super::{Misconduct, Mode};
use crate::Linker;
use crate::linker::{self, Parameters, Results, Section, Value};
use crate::wit::types::Exception;

type Added = linker::Result<()>;

pub(crate) fn add_to_linker(linker: &mut Linker) -> Added {
    definitions::add_to_linker(linker)?;
    links::add_to_linker(linker)?;
    objects::add_to_linker(linker)?;
    services::add_to_linker(linker)?;
    simulator::add_to_linker(linker)
}

/// One interface of the WIT.
struct Interface<'a>(Section<'a>);

impl<'a> Interface<'a> {
    fn new(linker: &'a mut Linker, name: &str) -> linker::Result<Self> {
        Section::new(linker, name).map(Self)
    }

    /// A function that can throw, and that can call packages.
    fn throwing<P: Parameters, T: Value>(
        &mut self,
        name: &str,
        serve: impl Fn(Caller<'_>, P) -> Answer<T> + Send + Sync + 'static,
    ) -> Added {
        self.raw(name, move |caller, parameters| {
            Ok((catch(settle_batch(caller).and_then(|()| serve(caller, parameters)))?,))
        })
    }

    /// A function that cannot throw.
    fn plain<P: Parameters, R: Results>(
        &mut self,
        name: &str,
        serve: impl Fn(Caller<'_>, P) -> Answer<R> + Send + Sync + 'static,
    ) -> Added {
        self.raw(name, move |caller, parameters| {
            settle_batch(caller).and_then(|()| serve(caller, parameters)).map_err(|refusal| {
                match refusal {
                    Refusal::Throw(exception) => {
                        Misconduct(format!("misused an import: {exception}"))
                    }
                    Refusal::Stop(misconduct) => misconduct,
                }
            })
        })
    }

    /// A function that looks after the batch itself.
    fn raw<P: Parameters, R: Results>(
        &mut self,
        name: &str,
        serve: impl Fn(Caller<'_>, P) -> Result<R, Misconduct> + Send + Sync + 'static,
    ) -> Added {
        self.0.define_re_entrant(name, move |caller, parameters| {
            caller.kernel.note_crossing();
            if caller.tenant.mode.get() == Mode::Values {
                return Err("called an import where it may only move values".into());
            }
            serve(caller, parameters)
        })
    }

    /// A function that calls no package, and gives the same anywhere in a batch.
    fn pure<P: Parameters, R: Results>(
        &mut self,
        name: &str,
        serve: impl Fn(Caller<'_>, P) -> Result<R, Misconduct> + Send + Sync + 'static,
    ) -> Added {
        self.0.define(name, move |caller, parameters| {
            caller.kernel.note_crossing();
            serve(caller, parameters)
        })
    }
}

#[inline]
fn catch<T>(answer: Answer<T>) -> Result<Result<T, Exception>, Misconduct> {
    match answer {
        Ok(value) => Ok(Ok(value)),
        Err(Refusal::Throw(exception)) => Ok(Err(exception.lower())),
        Err(Refusal::Stop(misconduct)) => Err(misconduct),
    }
}

/// The kernel may be used only when it knows which event is running.
#[inline]
fn settle_batch(caller: Caller<'_>) -> Answer {
    match caller.tenant.mode.get() {
        Mode::Plain => Ok(()),
        Mode::Batch(1) if caller.kernel.cut_batch(0).is_some() => Ok(()),
        _ => Err(Refusal::Stop(
            "called an import in a batch without saying which event is running".into(),
        )),
    }
}
