//! The package's factories and instances, and calls into them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use wasmp_types::description::SERVICE;

use super::class::{Class, Code};
use super::smp::types::Member;
use crate::inheritance::Layer;
use crate::members::Port;
use crate::{
    Cycle, Exception, ExceptionKind, Model, Result, Simple, Uuid, When, describing, scheduler,
};

/// How deep calls between this package's own models may nest: the simulator's default.
const MAX_DEPTH: u32 = 32;

type Factory = Box<dyn Fn(u32) -> Rc<dyn Instance>>;

thread_local! {
    static FACTORIES: RefCell<Vec<(Uuid, Factory)>> = const { RefCell::new(Vec::new()) };
    /// By handle.
    static INSTANCES: RefCell<Vec<Option<Rc<dyn Instance>>>> = const { RefCell::new(Vec::new()) };
    /// The component whose code is running.
    pub(super) static CURRENT: Cell<u32> = const { Cell::new(0) };
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

/// A member that one instance has published beyond its class's.
#[derive(Clone)]
pub(crate) enum Extra {
    Port { port: Rc<dyn Port>, stored: bool },
    EntryPoint(Rc<dyn Fn() -> Result>),
    Sink(Rc<dyn Fn(Simple) -> Result>),
    Callable(Rc<Callable>),
}

/// The code of an operation or a property.
type Callable = dyn Fn(Call, Vec<Simple>) -> Result<Vec<Simple>>;

/// Which of a member's functions to call.
#[derive(Clone, Copy)]
pub(crate) enum Call {
    Invoke,
    Get,
    Set,
}

/// A model of any class.
pub(crate) trait Instance: std::any::Any {
    fn port(&self, index: u32) -> Option<&dyn Port>;
    fn extra(&self, index: u32) -> Option<Extra>;
    fn add_extra(&self, extra: Extra);
    fn receive(&self, index: u32, value: &Simple) -> bool;
    /// Runs an entry point, or a sink with its argument.
    fn react(&self, index: u32, argument: &Simple) -> Result;
    fn call(&self, index: u32, call: Call, arguments: Vec<Simple>) -> Result<Vec<Simple>>;
    fn schedule_cyclic(&self, component: u32) -> Result;
    fn model(&self) -> &dyn Layer;
    fn pack(&self, out: &mut Vec<u8>);
    fn unpack(&self, input: &mut &[u8]);
}

pub(super) struct Of<M> {
    pub(super) model: M,
    code: Rc<[Code<M>]>,
    extras: RefCell<Vec<Extra>>,
}

#[cold]
fn wrong_member(index: u32) -> Exception {
    ExceptionKind::InvalidObjectType.with(format!("member {index} cannot be called that way"))
}

#[cold]
fn react_as_extra(instance: &dyn Instance, index: u32, argument: &Simple) -> Result {
    match instance.extra(index) {
        Some(Extra::EntryPoint(run)) => run(),
        Some(Extra::Sink(run)) => run(argument.clone()),
        _ => Err(wrong_member(index)),
    }
}

impl<M: Model> Of<M> {
    fn extra_ports(&self, mut visit: impl FnMut(&dyn Port)) {
        for extra in self.extras.borrow().iter() {
            if let Extra::Port { port, stored: true } = extra {
                visit(&**port);
            }
        }
    }
}

impl<M: Model> Instance for Of<M> {
    fn port(&self, index: u32) -> Option<&dyn Port> {
        M::__port(&self.model, index)
    }

    fn extra(&self, index: u32) -> Option<Extra> {
        self.extras.borrow().get((index as usize).checked_sub(self.code.len())?).cloned()
    }

    fn receive(&self, index: u32, value: &Simple) -> bool {
        M::__receive(&self.model, index, value)
    }

    fn add_extra(&self, extra: Extra) {
        self.extras.borrow_mut().push(extra);
    }

    fn react(&self, index: u32, argument: &Simple) -> Result {
        M::__react(&self.model, index, argument)
            .unwrap_or_else(|| react_as_extra(self, index, argument))
    }

    fn call(&self, index: u32, call: Call, arguments: Vec<Simple>) -> Result<Vec<Simple>> {
        let function = match self.code.get(index as usize) {
            Some(Code::Callable(functions)) => &functions[call as usize],
            _ => &None,
        };
        let Some((_, run)) = function else {
            return match self.extra(index) {
                Some(Extra::Callable(run)) => run(call, arguments),
                _ => Err(wrong_member(index)),
            };
        };
        let mut results = Vec::new();
        run(&self.model, &mut arguments.into_iter(), &mut results)?;
        Ok(results)
    }

    fn schedule_cyclic(&self, component: u32) -> Result {
        for (index, code) in (0..).zip(self.code.iter()) {
            if let &Code::Reaction(Some(period)) = code {
                scheduler::add(
                    crate::Member(Member { component, index }),
                    When::After(period),
                    Cycle::every(period),
                )?;
            }
        }
        Ok(())
    }

    fn model(&self) -> &dyn Layer {
        &self.model
    }

    fn pack(&self, out: &mut Vec<u8>) {
        M::__pack(&self.model, out);
        self.extra_ports(|port| port.pack(out));
    }

    fn unpack(&self, input: &mut &[u8]) {
        M::__unpack(&self.model, input);
        self.extra_ports(|port| port.unpack(input));
    }
}

/// Registers the factory of `M`.
pub fn register<M: Model>(package: &str) -> Result {
    if M::IS_SERVICE {
        describing::add_service::<M>();
    }
    register_as::<M>(package, None)
}

/// Registers the factory of `M`, with one more interface if it is only described.
pub(crate) fn register_as<M: Model>(package: &str, mark: Option<Uuid>) -> Result {
    let name =
        if M::NAME.contains("::") { M::NAME.into() } else { format!("{package}::{}", M::NAME) };
    let mut class = Class::<M>::of_model().map_err(|exception| exception.sent_by(&name))?;
    class.interfaces.extend(M::IS_SERVICE.then_some(SERVICE).into_iter().chain(mark));
    let uuid = M::UUID.unwrap_or_default();
    let code: Rc<[_]> = class.register(uuid, name, M::DESCRIPTION)?.into();
    let create = move |component| -> Rc<dyn Instance> {
        Rc::new(Of {
            model: M::__create(component),
            code: code.clone(),
            extras: RefCell::default(),
        })
    };
    FACTORIES.with_borrow_mut(|factories| factories.push((uuid, Box::new(create))));
    Ok(())
}

/// The UUIDs of the package's factories.
pub(crate) fn factories() -> Vec<Uuid> {
    FACTORIES.with_borrow(|all| all.iter().map(|(uuid, _)| *uuid).collect())
}

pub(super) fn create(factory: Uuid, component: u32) -> Result {
    let instance = FACTORIES
        .with_borrow(|all| Some(all.iter().find(|(uuid, _)| *uuid == factory)?.1(component)));
    replace(
        component,
        Some(instance.ok_or_else(|| ExceptionKind::NotFound.with("no such factory"))?),
    );
    Ok(())
}

/// Forgets every factory and instance.
#[cfg(not(target_family = "wasm"))]
pub(super) fn clear() {
    drop((INSTANCES.take(), FACTORIES.take(), CURRENT.take(), DEPTH.take()));
}

/// Gives back the old instance, so that its `Drop` runs with nothing borrowed.
pub(super) fn replace(
    component: u32,
    instance: Option<Rc<dyn Instance>>,
) -> Option<Rc<dyn Instance>> {
    INSTANCES.with_borrow_mut(|instances| {
        instances.resize_with(instances.len().max(component as usize + 1), || None);
        std::mem::replace(&mut instances[component as usize], instance)
    })
}

#[inline(always)]
pub(crate) fn find(component: u32) -> Option<Rc<dyn Instance>> {
    INSTANCES.with_borrow(|instances| instances.get(component as usize)?.clone())
}

#[inline]
pub(crate) fn current() -> u32 {
    CURRENT.get()
}

/// Runs a model's code, with that model as the current one.
#[inline(always)]
pub(crate) fn enter<T>(component: u32, work: impl FnOnce(&dyn Instance) -> Result<T>) -> Result<T> {
    let instance = find(component)
        .ok_or_else(|| ExceptionKind::NotFound.with("the model has been deleted"))?;
    let caller = CURRENT.replace(component);
    let outcome = work(&*instance);
    CURRENT.set(caller);
    outcome
}

#[inline(always)]
pub(crate) fn execute(entry_point: Member) -> Result {
    enter(entry_point.component, |instance| instance.react(entry_point.index, &Simple::None))
}

/// Calls a model of this package as the simulator would: to a limited depth, and naming what throws.
#[inline(always)]
pub(crate) fn call_directly<T>(
    member: Member,
    work: impl FnOnce(&dyn Instance) -> Result<T>,
) -> Result<T> {
    let depth = DEPTH.get() + 1;
    DEPTH.set(depth);
    // The simulator's own call into the package counts too.
    let outcome = if depth < MAX_DEPTH { enter(member.component, work) } else { Err(too_deep()) };
    DEPTH.set(depth - 1);
    outcome.map_err(|exception| attribute(exception, member))
}

#[cold]
fn too_deep() -> Exception {
    ExceptionKind::LimitExceeded.with(format!(
        "calls are nested more than {MAX_DEPTH} deep; do events or links form a loop?"
    ))
}

#[cold]
fn attribute(exception: Exception, member: Member) -> Exception {
    exception.sent_by(crate::Object::from(crate::Member(member)).path().unwrap_or_default())
}

/// Writes a leaf that a link carries.
#[inline(always)]
pub(crate) fn receive(input: Member, leaf: u32, value: &Simple) {
    let is_taken = INSTANCES.with_borrow(|instances| matches!(instances.get(input.component as usize), Some(Some(it)) if it.receive(input.index, value)));
    if !is_taken {
        receive_by_port(input, leaf, value);
    }
}

#[inline(never)]
fn receive_by_port(input: Member, leaf: u32, value: &Simple) {
    with_port(input, |port| port.set_leaf(leaf, value.clone()));
}

/// Uses a field, a source or a reference. No model's code may run in `work`.
#[inline(always)]
pub(crate) fn with_port<T>(member: Member, work: impl FnOnce(&dyn Port) -> T) -> Option<T> {
    INSTANCES.with_borrow(|instances| {
        let instance = instances.get(member.component as usize)?.as_ref()?;
        match instance.port(member.index) {
            Some(port) => Some(work(port)),
            None => match instance.extra(member.index)? {
                Extra::Port { port, .. } => Some(work(&*port)),
                _ => None,
            },
        }
    })
}
