//! One package in its sandbox: entering it, and what becomes of a trap.

use std::cell::RefCell;
use std::rc::Rc;

use wasmp_kernel::ExceptionKind::{InvalidLibrary, LimitExceeded};
use wasmp_kernel::{Exception, Kernel, Object, Result};
use wasmtime::{AsContextMut, Store, UpdateDeadline};

use crate::bridge::{Mode, Site, Tenant};
use crate::engine::WASM_STACK;
use crate::exports::Exports;
use crate::stack::{self, Context};
use crate::wasi::{Output, State};
use crate::{Compiled, Grants, trap};

/// What a call needs of the stack: the package's share, and some for the host.
const STACK: usize = WASM_STACK + (192 << 10);

/// A package in its sandbox. Hand it to `Kernel::load`.
pub struct Instance {
    compiled: Compiled,
    pub(crate) tenant: Tenant,
    store: RefCell<Option<Store<State>>>,
    /// `None` before it starts, and after it traps.
    exports: RefCell<Option<Rc<Exports>>>,
    pub(crate) output: [Output; 2],
}

impl Instance {
    pub(crate) fn new(compiled: Compiled, grants: Grants) -> Self {
        Self {
            tenant: Tenant::new(compiled.code.clone(), grants),
            compiled,
            store: RefCell::default(),
            exports: RefCell::default(),
            output: Default::default(),
        }
    }

    /// Makes a fresh store and instance, in place of any that trapped.
    pub(crate) fn start(&self, kernel: &Kernel) -> Result {
        let state = State::new(
            &self.tenant.grants,
            self.compiled.cache.as_deref(),
            kernel.settings().seed,
        )?;
        let mut slot = self.store.try_borrow_mut().map_err(|_| {
            InvalidLibrary.with("a package cannot restart while it is being called")
        })?;
        let store = slot.insert(Store::new(self.compiled.linked.engine(), state));
        store.limiter(|state| &mut state.memory);
        store.set_hostcall_fuel(self.tenant.grants.limits.state);
        store.set_epoch_deadline(1);
        store.epoch_deadline_callback(|_| {
            stack::current(|frame| frame.instance.tenant.meter.borrow().tick())?;
            Ok(UpdateDeadline::Continue(1))
        });

        self.tenant.mode.set(Mode::Values);
        let exports = stack::enter(kernel, self, || {
            let instance = self.compiled.linked.instantiate(&mut *store)?;
            self.compiled.indices.load(store, &instance)
        });
        self.tenant.mode.set(Mode::Plain);
        let exports = exports.map_err(|error| self.stop(kernel, None, &error))?;
        self.exports.replace(Some(Rc::new(exports)));
        Ok(())
    }

    /// Calls an export. A trap takes the package out of the simulation.
    #[inline]
    pub(crate) fn call<'a, T>(
        &self,
        kernel: &Kernel,
        site: impl Into<Site<'a>>,
        mode: Mode,
        work: impl FnOnce(&Exports, Context<'_>) -> wasmtime::Result<T>,
    ) -> Result<T> {
        let exports = self.exports.borrow().clone().ok_or_else(not_running)?;
        // wasmtime counts each store's stack apart, and assumes that it is there.
        let is_short = stacker::remaining_stack().is_some_and(|left| left < STACK);
        if is_short && mode != Mode::Values {
            return Err(LimitExceeded.with("calls are nested too deep for this thread's stack; do events or links form a loop?"));
        }
        kernel.note_crossing();
        let site = site.into();
        let run = |mut store: Context<'_>| {
            let outer = self.tenant.mode.replace(mode);
            let outcome = work(&exports, store.as_context_mut());
            let outcome = outcome.map_err(|error| {
                self.stop(kernel, self.locate(kernel, site, &error, &store), &error)
            });
            self.tenant.mode.set(outer);
            outcome
        };
        match self.store.try_borrow_mut() {
            Ok(mut store) => {
                self.tenant.meter.borrow().note_progress();
                let store = store.as_mut().ok_or_else(not_running)?.as_context_mut();
                let enter = || stack::enter(kernel, self, || run(store));
                // Moving values must not fail for depth. It calls no package, so any stack will do.
                if is_short { stacker::grow(STACK, enter) } else { enter() }
            }
            Err(_) => stack::re_enter(kernel, self, run).ok_or_else(not_running)?,
        }
    }

    #[cold]
    fn locate(
        &self,
        kernel: &Kernel,
        site: Site<'_>,
        error: &wasmtime::Error,
        store: &Context<'_>,
    ) -> Option<Object> {
        let cursor = || {
            self.tenant
                .cursor_address
                .get()
                .and_then(|address| trap::read_cursor(error, store, address))
        };
        match (site, self.tenant.mode.get()) {
            (Site::Object(object), _) => Some(object),
            (Site::List(members), _) => {
                members.get(cursor()? as usize).map(|&member| member.into())
            }
            (Site::Batch, Mode::Batch(2..)) => cursor()
                .and_then(|index| kernel.cut_batch(index))
                .or_else(|| kernel.cut_batch(0))
                .map(Into::into),
            (Site::Batch, _) => kernel.cut_batch(0).map(Into::into),
            (Site::Package, _) => None,
        }
    }

    #[cold]
    fn stop(&self, kernel: &Kernel, site: Option<Object>, error: &wasmtime::Error) -> Exception {
        self.exports.take();
        self.flush_output(kernel);
        kernel.fault(
            self.tenant.id.get(),
            site,
            &trap::cause(error, self.tenant.panic.take()),
            trap::backtrace(error),
        )
    }

    /// Logs the unfinished lines of standard output and error.
    pub(crate) fn flush_output(&self, kernel: &Kernel) {
        self.output.iter().for_each(|output| output.flush(kernel, self));
    }

    #[inline]
    pub(crate) fn is_running(&self) -> bool {
        self.exports.borrow().is_some()
    }
}

#[cold]
fn not_running() -> Exception {
    InvalidLibrary.with("the package is not running")
}
