//! A simulation of one package, for a test to drive.

use std::any::type_name;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use wasmp_kernel::{Kernel, Matching, Policy, Settings, SimulatorState};
use wasmp_sdk::__private::{Package, native, register};
use wasmp_sdk::{
    Component, Container, Data, Duration, EventSource, Field, Member, Model, Own, Result, resolver,
};

use crate::recording::Listener;
use crate::{Breakpoint, Handle, Instance, LogRecord, Recording};

thread_local! {
    /// The bench whose models the SDK holds on this thread.
    static CURRENT: RefCell<Weak<Kernel>> = const { RefCell::new(Weak::new()) };
}

/// A simulation of one package's models.
///
/// Where SMP would throw, a method panics with the exception, unless its name starts with `try_`.
/// A thread has one bench at a time: a new one ends the one before, whose handles then panic.
pub struct Bench {
    kernel: Rc<Kernel>,
    package: &'static str,
    logs: Rc<RefCell<Vec<LogRecord>>>,
    recordings: Cell<u32>,
    /// Whether every model that the test has added is connected.
    is_connected: Cell<bool>,
}

impl Bench {
    /// A simulation with no models yet. `package!` defines the constant `PACKAGE` to pass.
    #[track_caller]
    pub fn new(package: impl Package) -> Self {
        Self::with_seed(package, 0)
    }

    /// Like [`new`](Self::new), with the random numbers of `wasmp run --seed`.
    #[track_caller]
    pub fn with_seed<P: Package>(_package: P, seed: u64) -> Self {
        let mut settings = Settings::default();
        settings.seed = seed;
        let (kernel, instance) =
            (Rc::new(Kernel::new(settings)), Instance::new(P::NAME, P::register));
        let logs = Rc::<RefCell<Vec<_>>>::default();
        let shared = logs.clone();
        kernel.on_log(move |record| {
            let LogRecord { time, kind_name, path, message, .. } = &record;
            println!("{time} {kind_name} {path}: {message}");
            shared.borrow_mut().push(record);
        });
        native::restart(Some(Rc::new(instance.simulator(kernel.clone()))));
        CURRENT.set(Rc::downgrade(&kernel));
        let bench = Self {
            kernel,
            package: P::NAME,
            logs,
            recordings: 0.into(),
            is_connected: false.into(),
        };
        plainly(bench.kernel.load(instance, Policy::default()));
        bench
    }

    /// Adds a model at the top of the tree. It need not be in the package, so a test can define
    /// its own stand-ins.
    #[track_caller]
    pub fn add<M: Model>(&self, name: &str) -> Handle<M> {
        self.create(|| Component::SIMULATOR.member("Models"), name)
    }

    /// Adds a model as a service, before anything has run.
    #[track_caller]
    pub fn add_service<M: Model>(&self, name: &str) -> Handle<M> {
        self.create(|| Component::SIMULATOR.member("Services"), name)
    }

    /// Adds a model to a container of another.
    #[track_caller]
    pub fn add_to<M: Model>(&self, container: &Container<impl ?Sized>, name: &str) -> Handle<M> {
        self.create(|| Ok(container.handle()), name)
    }

    #[track_caller]
    fn create<M: Model>(&self, container: impl Fn() -> Result<Member>, name: &str) -> Handle<M> {
        let uuid = M::UUID.unwrap_or_default();
        if self.kernel().factory(&uuid.to_string()).is_err() {
            plainly(register::<M>(self.package));
        }
        self.is_connected.set(false);
        match Handle::new(plainly(container().and_then(|it| it.create(uuid, name, "")))) {
            Some(handle) => handle,
            None => panic!("{} has the UUID of another model, {uuid}", type_name::<M>()),
        }
    }

    /// The model at an absolute path, such as a child that another has made, or one of the
    /// package's services.
    #[track_caller]
    pub fn find<M: Model>(&self, path: &str) -> Handle<M> {
        self.kernel();
        match Handle::new(plainly(resolver::resolve(path).and_then(|found| found.component()))) {
            Some(handle) => handle,
            None => panic!("{path} is not a {}", type_name::<M>()),
        }
    }

    /// Links an output to an input.
    #[track_caller]
    pub fn link<T: Data, const I: bool, const O: bool>(
        &self,
        output: &Field<T, I, true>,
        input: &Field<T, true, O>,
    ) {
        self.kernel();
        plainly(output.handle().connect(input.handle()));
    }

    /// Links an event source to a sink, as in `subscribe(&a.stepped, &b, Counter::ADD)`.
    #[track_caller]
    pub fn subscribe<T: Data, M: Model>(
        &self,
        source: &EventSource<T>,
        model: &Handle<M>,
        sink: Own,
    ) {
        native::act_as(model.into());
        plainly(source.handle().subscribe(sink));
    }

    /// Collects what a source emits from now on.
    #[track_caller]
    pub fn record<T: Data>(&self, source: &EventSource<T>) -> Recording<T> {
        self.recordings.update(|count| count + 1);
        plainly(self.add::<Listener>(&format!("Recording{}", self.recordings.get())).listen(source))
    }

    /// Publishes, configures and connects the models that are new. A run does this first.
    #[track_caller]
    pub fn connect(&self) {
        plainly(self.try_connect());
    }

    /// Like [`connect`](Self::connect), but gives back what a model throws.
    #[track_caller]
    pub fn try_connect(&self) -> Result {
        match self.kernel().state() {
            _ if self.is_connected.get() => {}
            SimulatorState::Building => self.kernel.connect()?,
            _ => self.kernel.reconnect(wasmp_kernel::Component::SIMULATOR)?,
        }
        self.is_connected.set(true);
        Ok(())
    }

    /// Runs every event of this span, its end included, unless a model holds the simulator first.
    #[track_caller]
    pub fn run_for(&self, span: impl Span) {
        plainly(self.try_run_for(span));
    }

    /// Like [`run_for`](Self::run_for), but gives back an exception that no model has caught.
    #[track_caller]
    pub fn try_run_for(&self, span: impl Span) -> Result {
        let span = span.duration();
        self.try_connect()?;
        self.kernel.run_for(span).map(drop)
    }

    /// The simulation time.
    pub fn now(&self) -> Duration {
        self.kernel.simulation_time()
    }

    /// What has been logged. A test that fails shows it too.
    pub fn logs(&self) -> Vec<LogRecord> {
        self.logs.borrow().clone()
    }

    /// Takes a breakpoint, in memory.
    #[track_caller]
    pub fn store(&self) -> Breakpoint {
        self.connect();
        plainly(self.kernel.snapshot())
    }

    /// Goes to a breakpoint of this bench, or of an earlier one with the same models.
    #[track_caller]
    pub fn restore(&self, breakpoint: &Breakpoint) {
        self.connect();
        plainly(self.kernel.restore_snapshot(breakpoint, Matching::Exact));
    }

    fn is_current(&self) -> bool {
        CURRENT.with_borrow(|current| current.as_ptr() == Rc::as_ptr(&self.kernel))
    }

    #[track_caller]
    fn kernel(&self) -> &Kernel {
        assert!(self.is_current(), "a newer bench has replaced this one");
        &self.kernel
    }
}

impl Drop for Bench {
    fn drop(&mut self) {
        if self.is_current() {
            native::restart(None);
        }
    }
}

/// Panics at the test's own line, with nothing but the exception.
#[track_caller]
fn plainly<T>(outcome: Result<T>) -> T {
    match outcome {
        Ok(value) => value,
        Err(exception) => panic!("{exception}"),
    }
}

/// A length of time: a [`Duration`], or text such as `"250ms"` or `"90min"`.
pub trait Span {
    /// The length. It panics for text that is none.
    #[track_caller]
    fn duration(self) -> Duration;
}

impl Span for Duration {
    fn duration(self) -> Duration {
        self
    }
}

impl Span for &str {
    fn duration(self) -> Duration {
        match self.parse() {
            Ok(duration) => duration,
            Err(problem) => panic!("{problem}"),
        }
    }
}
