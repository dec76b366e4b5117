//! A kernel with its packages and documents.

use std::cell::Cell;
use std::ops::Deref;
use std::rc::Rc;

use wasmp_devices::Devices;
use wasmp_kernel::Stage;
use wasmp_level2::Loader;

use crate::breakpoint::Breakpoint;
use crate::compiler::Compiler;
use crate::documents::{Diagnostics, Input, Outline};
use crate::json::from_json;
use crate::smp::{
    Component, Kernel, Member, MemberKind, Object, Request, Result, Simple, SimulatorState, Type,
};
use crate::{Error, Exception, Scenario, Value};

/// One simulation. It dereferences to its [`Kernel`].
pub struct Simulation {
    kernel: Kernel,
    loader: Loader,
    scenario: Scenario,
    /// For each action, whether its condition held in the breakpoint, before values were set over it.
    pub(crate) held_at_restore: Cell<Vec<bool>>,
    /// The models of its data sheets, if it has any.
    pub(crate) devices: Option<Devices>,
    /// What is odd in the data sheets.
    remarks: Diagnostics,
}

impl Deref for Simulation {
    type Target = Kernel;

    fn deref(&self) -> &Kernel {
        &self.kernel
    }
}

impl Simulation {
    /// Loads and connects a scenario, and restores its breakpoint. It is then in Standby.
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        let mut simulation = Self::load(scenario)?;
        simulation.connect()?;
        Ok(simulation)
    }

    /// Loads a scenario's packages and documents, and stays in Building for more to be added.
    pub fn load(scenario: &Scenario) -> Result<Self, Error> {
        Self::load_with(Compiler::shared()?, scenario)
    }

    /// Like [`load`](Self::load), with a compiler of one's own.
    pub fn load_with(compiler: &Compiler, scenario: &Scenario) -> Result<Self, Error> {
        let mut simulation = Self::with_packages(compiler, scenario)?;
        // A sheet's own oddities are for `check`. These concern how the sheets were given.
        for remark in simulation.remarks.iter().filter(|it| it.at.path().is_none()) {
            simulation.log(Component::SIMULATOR, crate::smp::LogKind::WARNING, &remark.message);
        }
        // A model may read its fields in Configure, which loading an assembly calls.
        let values = scenario.values.clone();
        simulation.on_stage(move |kernel, stage| {
            for (path, value) in &values {
                if let Ok(field) = kernel.field(path)
                    && stage == Stage::BeforeConfigure(field.member.component)
                {
                    // `connect` sets it again, and reports what is wrong with it.
                    kernel.set(field, structured(&kernel.element(field)?.ty, value.clone())).ok();
                }
            }
            Ok(())
        });
        simulation.load_documents(&scenario.documents)?;
        Ok(simulation)
    }

    fn with_packages(compiler: &Compiler, scenario: &Scenario) -> Result<Self, Error> {
        let kernel = Kernel::new(scenario.settings.clone());
        if let Some(folder) = &scenario.model_breakpoints {
            kernel.set_breakpoint_folder(folder).map_err(|error| Error::in_file(folder, error))?;
        }
        for package in &scenario.packages {
            let compiled = compiler.compile(&package.file, package.sha256.as_deref())?;
            let loaded = kernel.load(compiled.instantiate(package.grants.clone()), package.policy);
            loaded
                .map_err(|exception| Error::refused(&kernel, package.file.display(), exception))?;
        }
        let (devices, remarks) = scenario.sheets.devices()?;
        if let Some(devices) = &devices {
            let loaded = kernel.load(devices.clone(), Default::default());
            loaded.map_err(|exception| Error::refused(&kernel, "the data sheets", exception))?;
        }
        let mut loader = Loader::new(&kernel);
        loader.stand_ins(scenario.stand_ins);
        for folder in &scenario.search {
            std::fs::read_dir(folder).map_err(|error| Error::in_file(folder, error))?;
            loader.search(folder);
        }
        for (name, value) in &scenario.arguments {
            loader.argument(name, value);
        }
        Ok(Self {
            kernel,
            loader,
            scenario: scenario.clone(),
            devices,
            remarks,
            held_at_restore: Cell::default(),
        })
    }

    /// Every problem of a scenario's documents, found with no run. `strict` makes warnings errors.
    pub fn check(scenario: &Scenario, strict: bool) -> Result<Diagnostics, Error> {
        let Self { kernel, loader, mut remarks, .. } =
            Self::with_packages(Compiler::shared()?, scenario)?;
        if strict {
            remarks.make_strict();
        }
        remarks.append(&loader.check(&kernel, &scenario.documents, strict));
        Ok(remarks)
    }

    /// The tree and the links that a scenario's documents describe.
    pub fn outline(scenario: &Scenario) -> Result<Outline, Error> {
        let documents = Scenario { packages: Vec::new(), ..scenario.clone() };
        Ok(Self::with_packages(Compiler::shared()?, &documents)?
            .loader
            .outline(&scenario.documents)?)
    }

    /// Sets the scenario's values, connects, and restores the scenario's breakpoint if it has one.
    pub fn connect(&mut self) -> Result<(), Error> {
        let breakpoint = self
            .scenario
            .restore
            .as_deref()
            .map(|file| Breakpoint::read(file).map(|read| (file.to_owned(), read)));
        let breakpoint =
            breakpoint.transpose().map_err(|exception| Error::Input(exception.message().into()))?;
        self.kernel.configure().map_err(|exception| self.explain(exception))?;
        self.set_values(breakpoint.is_some())?;
        self.kernel.connect().map_err(|exception| self.explain(exception))?;
        if let Some((file, breakpoint)) = breakpoint {
            let restored = self.restore_snapshot(&breakpoint, self.scenario.matching);
            restored.map_err(|exception| Error::refused(self, file.display(), exception))?;
            let seed = self.scenario.settings.seed;
            if self.scenario.has_seed && seed != self.seed() {
                self.reseed(seed);
            }
            self.held_at_restore.set(crate::script::conditions_that_hold(self));
            self.set_values(false)?;
        }
        Ok(())
    }

    /// A model that a breakpoint brings back is `not_there_yet` before the restore.
    fn set_values(&self, not_there_yet: bool) -> Result<(), Error> {
        let mut values =
            self.scenario.values.iter().filter(|(path, _)| {
                !not_there_yet || self.resolve(Component::SIMULATOR, path).is_ok()
            });
        values.try_for_each(|(path, value)| {
            self.set_value(path, value.clone())
                .map_err(|e| Error::refused(self, format!("cannot set {path}"), e))
        })
    }

    fn explain(&mut self, exception: Exception) -> Error {
        match self.loader.take_failure() {
            Some(error) => self.blame(error),
            None => Error::failed(self, exception),
        }
    }

    /// A document is not to blame for a package that traps while it is applied.
    fn blame(&self, error: wasmp_level2::Error) -> Error {
        self.check_faults()
            .map_or_else(|exception| Error::failed(self, exception), |()| error.into())
    }

    /// The scenario that it was made from.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// Applies more SMP documents, given in any order.
    pub fn load_documents(&mut self, documents: &[Input]) -> Result<(), Error> {
        self.loader.load_all(&self.kernel, documents).map_err(|error| self.blame(error))
    }

    /// What was odd in the documents that were applied since the last call.
    pub fn take_warnings(&mut self) -> Diagnostics {
        self.loader.take_warnings()
    }

    /// Lets the models know that the simulation is over. One that has ended already stays as it is.
    pub fn end(&self) -> Result<(), Error> {
        match self.state() {
            SimulatorState::Standby => self.exit().map_err(|it| Error::failed(self, it)),
            _ => Ok(()),
        }
    }

    /// The value of the field, failure or property at a path.
    pub fn value(&self, path: &str) -> Result<Value> {
        let object = self.resolve(Component::SIMULATOR, path)?;
        match property(self, object) {
            Some(property) => self.get_property(property),
            None => self.get(self.as_field(object)?),
        }
    }

    /// Sets the field, failure or property at a path. Text for an array or a structure is JSON.
    pub fn set_value(&self, path: &str, value: impl Into<Value>) -> Result {
        let object = self.resolve(Component::SIMULATOR, path)?;
        match property(self, object) {
            Some(property) => {
                self.set_property(property, structured(&self.declared(property)?.ty, value.into()))
            }
            None => {
                let field = self.as_field(object)?;
                self.set(field, structured(&self.element(field)?.ty, value.into()))
            }
        }
    }

    /// Calls the operation at a path. The request then has its results.
    pub fn call<'a>(
        &self,
        path: &str,
        arguments: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Result<Request> {
        let mut request = self.request(self.member(path)?)?;
        arguments.into_iter().try_for_each(|(name, value)| request.set(name, value).map(drop))?;
        self.invoke(&mut request)?;
        Ok(request)
    }
}

pub(crate) fn property(kernel: &Kernel, object: Object) -> Option<Member> {
    let Object::Member(member) = object else { return None };
    matches!(kernel.declared(member).ok()?.def.kind, MemberKind::Property(..)).then_some(member)
}

/// The type of the field, failure or property at a path, and its unit.
pub(crate) fn type_and_unit(kernel: &Kernel, path: &str) -> Result<(Rc<Type>, String)> {
    let object = kernel.resolve(Component::SIMULATOR, path)?;
    match property(kernel, object) {
        Some(member) => kernel.declared(member).map(|it| (it.ty.clone(), it.ty.unit().into())),
        None => {
            kernel.element(kernel.as_field(object)?).map(|it| (it.ty.clone(), it.unit().into()))
        }
    }
}

/// Reads text as JSON if it is meant for an array or a structure, and looks like one.
pub(crate) fn structured(ty: &Type, value: Value) -> Value {
    match &value {
        Value::Simple(Simple::String8(text))
            if ty.primitive().is_none() && text.trim_start().starts_with(['[', '{']) =>
        {
            serde_json::from_str(text).map_or(value, from_json)
        }
        _ => value,
    }
}
