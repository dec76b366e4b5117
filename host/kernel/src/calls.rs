//! Calls into packages: their depth, exceptions that nobody catches, and faults.

use std::cell::{Cell, RefCell};
use std::fmt;

use crate::ExceptionKind::{self, LimitExceeded};
use crate::loading::Loaded;
use crate::{
    Component, Duration, Exception, Kernel, LogKind, Member, Object, OnFault, Package, PackageId,
    Result, printable,
};

#[derive(Default)]
pub(crate) struct Calls {
    depth: Cell<u32>,
    /// The first exception that was raised with nobody to catch it, until the outermost call ends.
    raised: RefCell<Option<Exception>>,
    /// Whether a limit was among them. A loop of events that branches would then take for ever to
    /// unwind, so nothing more is emitted until the outermost call ends.
    pub runaway: Cell<bool>,
}

impl Calls {
    #[inline]
    pub fn are_under_way(&self) -> bool {
        self.depth.get() > 0
    }

    /// Whether a call is under way inside another.
    #[inline]
    pub fn are_nested(&self) -> bool {
        self.depth.get() > 1
    }

    #[inline]
    pub fn have_raised(&self) -> bool {
        self.raised.borrow().is_some()
    }

    #[inline]
    pub fn raised(&self) -> Result {
        self.raised.borrow().clone().map_or(Ok(()), Err)
    }
}

/// Why a package stopped for good.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Fault {
    /// The package's name.
    pub package: String,
    /// The path of the entry point, or other object, that was running. It may be empty.
    pub path: String,
    /// The simulation time.
    pub time: Duration,
    /// What happened, such as a panic's message.
    pub cause: String,
    /// The package's functions that were under way, innermost first.
    pub backtrace: Vec<String>,
}

impl Fault {
    fn exception(&self) -> Exception {
        let Self { package, time, cause, .. } = self;
        ExceptionKind::Fault
            .with(format!("at {time}, the package {package} {cause}"))
            .sent_by(&self.path)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.exception().fmt(f)
    }
}

impl Kernel {
    /// Runs an entry point now, outside the scheduler.
    pub fn execute(&self, entry_point: Member) -> Result {
        self.expect_entry_point(entry_point)?;
        self.call(entry_point, |package| package.execute(self, entry_point))
    }

    /// Whether running an entry point is known to run `other`: it is that one, or a task with it.
    #[doc(hidden)]
    pub fn triggers(&self, entry_point: Member, other: Member) -> bool {
        let owner = || self.owner(entry_point.component);
        entry_point == other || owner().is_ok_and(|it| it.package.triggers(entry_point, other))
    }

    /// Runs entry points in order until one throws, with one call for each run in one package.
    /// Those of a package that has faulted are left out.
    #[doc(hidden)]
    pub fn execute_all(&self, mut entry_points: &[Member]) -> Result {
        while let [first, others @ ..] = entry_points {
            self.expect_entry_point(*first)?;
            let owner = self.owner(first.component)?;
            let joins = |next: &&Member| {
                owner.fast
                    && self.package_of(next.component) == Ok(owner.id)
                    && self.expect_entry_point(**next).is_ok()
            };
            let run;
            (run, entry_points) =
                entry_points.split_at(1 + others.iter().take_while(joins).count());
            self.deliver(*first, |package| match run {
                [only] => package.execute(self, *only),
                _ => package.execute_all(self, run),
            })?;
        }
        Ok(())
    }

    /// Calls the package that owns `object`, for a caller that needs an answer.
    #[inline]
    pub(crate) fn call<T>(
        &self,
        object: impl Into<Object>,
        work: impl FnOnce(&dyn Package) -> Result<T>,
    ) -> Result<T> {
        let object = object.into();
        self.enter(&*self.owner(object.component())?, work)
            .map_err(|exception| self.attribute(exception, object))
    }

    /// Calls the package that owns `object`, unless it is gone: events and links outlive a fault.
    #[inline]
    pub(crate) fn deliver(
        &self,
        object: impl Into<Object>,
        work: impl FnOnce(&dyn Package) -> Result,
    ) -> Result {
        let object = object.into();
        let Ok(owner) = self.owner(object.component()) else { return Ok(()) };
        self.deliver_to(&owner, Some(object), work)
            .map_err(|exception| self.attribute(exception, object))
    }

    #[inline]
    pub(crate) fn deliver_to(
        &self,
        owner: &Loaded,
        site: Option<Object>,
        work: impl FnOnce(&dyn Package) -> Result,
    ) -> Result {
        if owner.has_faulted() || self.machine.is_finalised.get() {
            return Ok(());
        }
        self.enter(owner, |package| match work(package) {
            Err(exception) if self.is_known_fault(&exception) => Ok(()),
            outcome => outcome.or_else(|exception| self.contain(owner, site, exception)),
        })
    }

    /// Makes an exception that would hold the run a fault of its package, if that is to be isolated.
    #[cold]
    pub(crate) fn contain(
        &self,
        owner: &Loaded,
        site: Option<Object>,
        exception: Exception,
    ) -> Result {
        if owner.policy.on_fault == OnFault::Hold {
            return Err(exception);
        }
        let cause =
            format!("left an exception uncaught: {}: {}", exception.kind(), exception.message());
        self.fault(owner.id, site, &cause, Vec::new());
        Ok(())
    }

    /// Like [`raise`](Self::raise), for an exception that has left `site` in `package`.
    #[doc(hidden)]
    pub fn raise_from(&self, package: PackageId, site: Member, exception: Exception) {
        let exception = self.attribute(exception, site.into());
        match self.loaded(package) {
            Ok(owner) if !self.is_known_fault(&exception) => {
                self.contain(&owner, Some(site.into()), exception).unwrap_or_else(|e| self.raise(e))
            }
            _ => self.raise(exception),
        }
    }

    #[inline]
    pub(crate) fn enter<T>(
        &self,
        owner: &Loaded,
        work: impl FnOnce(&dyn Package) -> Result<T>,
    ) -> Result<T> {
        if let Some(fault) = &*owner.fault.borrow() {
            return Err(fault.exception());
        }
        self.nest(owner.policy.call_depth, || work(&*owner.package))
    }

    /// Does `work` one level deeper. The outermost level reports what was raised meanwhile.
    #[inline]
    pub(crate) fn nest<T>(&self, limit: u32, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let depth = self.calls.depth.get();
        if depth >= limit {
            return Err(too_deep(limit));
        }
        self.calls.depth.set(depth + 1);
        let outcome = work();
        self.calls.depth.set(depth);
        if depth == 0 && self.calls.have_raised() {
            self.calls.runaway.set(false);
            return self.calls.raised.take().map_or(outcome, Err);
        }
        outcome
    }

    #[cold]
    fn attribute(&self, exception: Exception, object: Object) -> Exception {
        exception.sent_by(self.path(object))
    }

    /// Whether the exception only passes on a fault that has had its effect already.
    #[cold]
    fn is_known_fault(&self, exception: &Exception) -> bool {
        *exception.kind() == ExceptionKind::Fault && !self.faults().is_empty()
    }

    /// Reports an exception that a model cannot return to anybody. A run holds after this event.
    #[doc(hidden)]
    pub fn raise(&self, exception: Exception) {
        if *exception.kind() == LimitExceeded {
            self.calls.runaway.set(true);
        }
        if !self.is_known_fault(&exception) {
            self.calls.raised.borrow_mut().get_or_insert(exception);
        }
    }

    /// Takes a package out of the simulation, and gives the exception for its caller.
    ///
    /// `cause` continues the sentence "the package …".
    #[doc(hidden)]
    pub fn fault(
        &self,
        package: PackageId,
        site: Option<Object>,
        cause: &str,
        backtrace: Vec<String>,
    ) -> Exception {
        let loaded = match self.loaded(package) {
            Ok(loaded) => loaded,
            Err(exception) => return exception,
        };
        if let Some(first) = &*loaded.fault.borrow() {
            return first.exception();
        }
        let fault = Fault {
            package: printable(&loaded.package.name()).into(),
            path: site.map(|site| self.path(site)).unwrap_or_default(),
            time: self.simulation_time(),
            cause: printable(cause).into(),
            backtrace: backtrace.iter().map(|frame| printable(frame).into()).collect(),
        };
        let exception = fault.exception();
        let frames: String = fault.backtrace.iter().map(|frame| format!("; in {frame}")).collect();
        loaded.fault.replace(Some(fault));
        match loaded.policy.on_fault {
            OnFault::Hold => {
                self.calls.raised.borrow_mut().get_or_insert(exception.clone());
            }
            OnFault::Isolate => {
                let message = format!("{exception}{frames}; the run goes on without it");
                self.log(Component::SIMULATOR, LogKind::ERROR, &message);
            }
        }
        exception
    }

    /// The faults of the packages that are out of the simulation.
    pub fn faults(&self) -> Vec<Fault> {
        self.all_loaded().iter().filter_map(|loaded| loaded.fault.borrow().clone()).collect()
    }

    /// Throws the fault of any package that the simulation cannot go on without.
    #[doc(hidden)]
    pub fn check_faults(&self) -> Result {
        let mut needed =
            self.all_loaded().into_iter().filter(|loaded| loaded.policy.on_fault == OnFault::Hold);
        needed
            .find_map(|loaded| loaded.fault.borrow().as_ref().map(Fault::exception))
            .map_or(Ok(()), Err)
    }
}

#[cold]
fn too_deep(limit: u32) -> Exception {
    LimitExceeded
        .with(format!("calls are nested more than {limit} deep; do events or links form a loop?"))
}
