//! The package under test: calls of the SDK's exports, and of the simulator by the SDK.

mod exports;

use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;

use wasmp_kernel::{Component, Kernel, Result};

use self::exports::{Exports, Store};
use crate::bridge::grants::Grants;
use crate::bridge::{Caller, Code, Misconduct, Mode, Site, Tenant};
use crate::wit::types::{Exception, Member};
use crate::{Linker, linker};

/// Clones are one and the same package.
#[derive(Clone)]
pub(crate) struct Instance {
    pub tenant: Rc<Tenant>,
    store: Store,
    /// Whether the kernel is calling it. Otherwise its code was called by the test itself.
    is_called: Rc<Cell<bool>>,
}

impl Instance {
    pub fn new(name: &str, register: fn() -> Result) -> Self {
        let code = Code { label: name.into(), ..Code::default() };
        let tenant = Rc::new(Tenant::new(code, Grants::default()));
        Self { tenant, store: Store { register }, is_called: Rc::default() }
    }

    /// What serves the SDK's imports.
    pub fn simulator(
        &self,
        kernel: Rc<Kernel>,
    ) -> impl Fn(&str, &str, Box<dyn Any>) -> Box<dyn Any> + 'static {
        let (Self { tenant, is_called, .. }, linker) = (self.clone(), Linker::new());
        move |interface, name, parameters| {
            // There is no run to hold, and the test may well end before there is one.
            if let (false, "raise", Some((_, exception))) =
                (is_called.get(), name, parameters.downcast_ref::<(Member, Exception)>())
            {
                panic!("{}", wasmp_sdk::Exception::from(exception.clone()));
            }
            let caller = Caller { kernel: &kernel, tenant: &tenant };
            linker.get(interface, name)(caller, parameters).unwrap_or_else(|it| stop(&it))
        }
    }

    /// There is nothing to instantiate.
    pub fn start(&self, _: &Kernel) -> Result {
        Ok(())
    }

    /// What a model prints goes where the test's own output goes.
    pub fn flush_output(&self, _: &Kernel) {}

    pub fn call<'a, T>(
        &self,
        kernel: &Kernel,
        site: impl Into<Site<'a>>,
        mode: Mode,
        work: impl FnOnce(&Exports, Store) -> linker::Result<T>,
    ) -> Result<T> {
        let _witness = Witness { kernel, site: site.into() };
        let outer = (self.tenant.mode.replace(mode), self.is_called.replace(true));
        let outcome = work(&Exports::ALL, self.store);
        self.tenant.mode.set(outer.0);
        self.is_called.set(outer.1);
        Ok(outcome.unwrap_or_else(|it| stop(&it)))
    }
}

fn stop(misconduct: &Misconduct) -> ! {
    panic!("the sandbox would stop this package: it {misconduct}")
}

/// Says which model and which time a panic belongs to, as that passes.
struct Witness<'a> {
    kernel: &'a Kernel,
    site: Site<'a>,
}

impl Drop for Witness<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let object = match self.site {
                Site::Object(object) => object,
                _ => Component::SIMULATOR.into(),
            };
            eprintln!("  in {} at {}", self.kernel.path(object), self.kernel.simulation_time());
        }
    }
}
