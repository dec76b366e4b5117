//! The package through which the kernel reaches devices.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wasmp_kernel::ExceptionKind::{InvalidObjectType, InvalidParent, LimitExceeded};
use wasmp_kernel::description::REQUEST;
use wasmp_kernel::{
    Component, Exception, Kernel, Member, Package, PackageId, Result, Route, Simple, Slice, Step,
    Storage, TypeDef, Uuid,
};
use wasmp_seds::{Codec, Dialect, Sheets, TypeId};

use crate::device::{Budget, Device, Turn};
use crate::layout::{self, Blueprint, Layout, Role, Subject, Topic, TypeNames, Way};
use crate::packets::Tap;

/// How many simple values the variables of all devices may have.
const VALUES: usize = 1 << 23;

/// A package with one model type for each component of some sheets. The component `C` of the
/// package `a/b` is `a::b::C`.
///
/// Load it into one kernel. A clone is a handle to the same devices.
#[derive(Clone)]
pub struct Devices(pub(crate) Rc<Library>);

/// What all devices share.
pub(crate) struct Library {
    pub sheets: Arc<Sheets>,
    pub dialect: Dialect,
    pub names: TypeNames,
    types: Vec<TypeDef>,
    blueprints: Vec<Rc<Blueprint>>,
    pub id: Cell<PackageId>,
    devices: RefCell<FxHashMap<Component, Rc<Device>>>,
    /// How many simple values their variables have.
    values: Cell<usize>,
    pub codecs: RefCell<BTreeMap<TypeId, Rc<Result<Codec, String>>>>,
    pub budget: Budget,
    pub taps: RefCell<Vec<Tap>>,
}

impl Devices {
    /// The models of these sheets, whose packets follow the conventions of `dialect`.
    pub fn new(sheets: impl Into<Arc<Sheets>>, dialect: Dialect) -> Self {
        let sheets = sheets.into();
        let mut layout = Layout::new(&sheets);
        let blueprints = sheets.components().map(|(id, _)| layout.blueprint(id).into()).collect();
        let (types, names) = layout.finish();
        let (devices, values, codecs, budget, taps) = Default::default();
        let id = PackageId::STANDARD.into();
        Self(Rc::new(Library {
            sheets,
            dialect,
            names,
            types,
            blueprints,
            id,
            devices,
            values,
            codecs,
            budget,
            taps,
        }))
    }

    /// Sets how much work one event or call may cause, which is 10,000,000 steps at first. A step
    /// is a statement, or a simple value that is moved. More is a fault of the package.
    pub fn limit_steps(&self, steps: u64) {
        self.0.budget.limit.set(steps);
    }

    /// The device that a component is or belongs to, and which of its faces it is.
    pub(crate) fn find(
        &self,
        kernel: &Kernel,
        component: Component,
    ) -> Result<(Rc<Device>, usize)> {
        let devices = self.0.devices.borrow();
        if let Some(device) = devices.get(&component) {
            return Ok((device.clone(), 0));
        }
        let factory = kernel.info(component)?.factory;
        let parent = kernel.parent(component.into())?.and_then(|it| devices.get(&it.component()));
        let found = parent.and_then(|device| {
            let face =
                device.blueprint.faces.iter().position(|it| it.factory.uuid == factory.uuid)?;
            Some((device.clone(), face))
        });
        found.ok_or_else(|| {
            InvalidParent
                .with(format!("{} is no part of a data sheet's model", kernel.path(component)))
        })
    }

    /// Does `work` for the device that owns `member`.
    fn serve<T>(
        &self,
        kernel: &Kernel,
        member: Member,
        work: impl FnOnce(&Turn, &Role) -> Result<T>,
    ) -> Result<T> {
        let (device, face) = self.find(kernel, member.component)?;
        let role = device.blueprint.faces[face].roles.get(member.index as usize);
        work(&Turn::new(kernel, &self.0, &device), role.ok_or_else(not_of_the_sheet)?)
    }

    fn with_model<T>(
        &self,
        kernel: &Kernel,
        model: Component,
        work: impl FnOnce(&Turn) -> Result<T>,
    ) -> Result<T> {
        work(&Turn::new(kernel, &self.0, &self.find(kernel, model)?.0))
    }
}

fn not_of_the_sheet() -> Exception {
    InvalidObjectType.with("the data sheet has no such member")
}

impl Package for Devices {
    fn name(&self) -> String {
        "DataSheets".into()
    }

    fn initialise(&self, kernel: &Kernel, id: PackageId) -> Result {
        self.0.id.set(id);
        self.0.devices.take();
        self.0.values.take();
        layout::register(kernel, &self.0.types)?;
        let mut faces = self.0.blueprints.iter().flat_map(|blueprint| &blueprint.faces);
        faces.try_for_each(|face| kernel.register_factory(id, face.factory.clone()))
    }

    fn create(&self, kernel: &Kernel, factory: Uuid, component: Component) -> Result {
        let Library { sheets, blueprints, devices, values, .. } = &*self.0;
        let Some(blueprint) = blueprints.iter().find(|it| it.faces[0].factory.uuid == factory)
        else {
            // A tool that asks for a description makes one of each model, with no parent.
            let is_observed = kernel.get_type(REQUEST).is_ok();
            return if is_observed { Ok(()) } else { self.find(kernel, component).map(drop) };
        };
        if values.get() + blueprint.weight() > VALUES {
            return Err(LimitExceeded
                .with(format!("the variables of data sheets have more than {VALUES} values")));
        }
        values.set(values.get() + blueprint.weight());
        devices
            .borrow_mut()
            .insert(component, Device::new(sheets, blueprint.clone(), component).into());
        Ok(())
    }

    fn step(&self, kernel: &Kernel, component: Component, step: Step) -> Result {
        let Some(device) = self.0.devices.borrow().get(&component).cloned() else { return Ok(()) };
        let blueprint = &device.blueprint;
        match (step, blueprint.children) {
            (Step::Publish, Some(container)) => blueprint.faces[1..].iter().try_for_each(|face| {
                let (uuid, description) = (face.factory.uuid, &face.factory.description);
                kernel.create(uuid, &face.name, description, component.member(container)).map(drop)
            }),
            (Step::Connect, _) => Turn::new(kernel, &self.0, &device).connect(),
            (Step::Delete, _) => {
                self.0.values.set(self.0.values.get() - blueprint.weight());
                self.0.devices.borrow_mut().remove(&component);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn execute(&self, kernel: &Kernel, entry_point: Member) -> Result {
        self.serve(kernel, entry_point, |turn, role| match *role {
            Role::Timer(machine) => turn.time_out(machine),
            Role::Reset => turn.reset(),
            _ => Err(not_of_the_sheet()),
        })
    }

    fn get(&self, kernel: &Kernel, slice: Slice) -> Result<Vec<Simple>> {
        self.serve(kernel, slice.member, |turn, role| {
            let Role::Field(shape) = role else { return Err(not_of_the_sheet()) };
            let mut leaves = Vec::with_capacity(slice.count as usize);
            shape.read(
                &turn.device.values.borrow()[slice.member.index as usize],
                slice.range(),
                &mut leaves,
            );
            Ok(leaves)
        })
    }

    fn set(&self, kernel: &Kernel, slice: Slice, leaves: &[Simple]) -> Result {
        self.serve(kernel, slice.member, |turn, role| {
            let Role::Field(shape) = role else { return Err(not_of_the_sheet()) };
            let value = &mut turn.device.values.borrow_mut()[slice.member.index as usize];
            shape.write(&self.0.sheets, value, slice.range(), &mut leaves.iter().cloned());
            Ok(())
        })
    }

    fn invoke(
        &self,
        kernel: &Kernel,
        operation: Member,
        arguments: Vec<Simple>,
    ) -> Result<Vec<Simple>> {
        self.serve(kernel, operation, |turn, role| match *role {
            Role::Inlet(topic, way) => turn.take(topic, way, arguments),
            _ => Err(not_of_the_sheet()),
        })
    }

    fn get_property(&self, kernel: &Kernel, property: Member) -> Result<Vec<Simple>> {
        self.invoke(kernel, property, Vec::new())
    }

    fn set_property(&self, kernel: &Kernel, property: Member, leaves: Vec<Simple>) -> Result {
        self.serve(kernel, property, |turn, role| {
            let setter = |getter: Topic| match turn.exchange(getter).subject {
                Subject::Get(parameter) => {
                    turn.device.blueprint.topic(getter.port, Subject::Set(parameter))
                }
                _ => None,
            };
            let topic = if let Role::Inlet(getter, _) = *role { setter(getter) } else { None };
            turn.take(topic.ok_or_else(not_of_the_sheet)?, Way::Request, leaves).map(drop)
        })
    }

    fn store(&self, kernel: &Kernel, component: Component, _: &str) -> Result<Storage> {
        self.with_model(kernel, component, |turn| turn.store())
    }

    fn restore(&self, kernel: &Kernel, component: Component, _: &str, storage: &Storage) -> Result {
        self.with_model(kernel, component, |turn| turn.restore(storage))
    }

    fn route(&self, _: &Kernel, member: Member, route: Route) -> Result {
        if let Some(device) = self.0.devices.borrow().get(&member.component)
            && let Some(is_watched) = device.watched.get(member.index as usize)
        {
            is_watched.set(route != Route::Nowhere);
        }
        Ok(())
    }
}
