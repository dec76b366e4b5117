//! Outside WebAssembly, where a test bench on the same thread plays the simulator.

pub mod smp;

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use super::instances;
use crate::{Component, Model};

/// Serves an import, given its interface, its name and the tuple of its parameters.
pub type Simulator = dyn Fn(&'static str, &'static str, Box<dyn Any>) -> Box<dyn Any>;

thread_local! {
    static SIMULATOR: RefCell<Option<Rc<Simulator>>> = const { RefCell::new(None) };
}

/// Starts this thread's package afresh, as a new component instance would, with another simulator.
pub fn restart(simulator: Option<Rc<Simulator>>) {
    instances::clear();
    crate::describing::clear();
    crate::members::clear();
    crate::remote::clear();
    SIMULATOR.set(simulator);
}

fn import<P: 'static, R: 'static>(interface: &'static str, name: &'static str, parameters: P) -> R {
    let simulator = SIMULATOR.with_borrow(Clone::clone).unwrap_or_else(|| {
        panic!(
            "{interface}::{name} needs a simulator; in a test, make a `wasmp_bench::Bench` first"
        )
    });
    *simulator(interface, name, Box::new(parameters)).downcast().expect("both sides follow the WIT")
}

/// The instance behind a component, if it is an `M`.
pub fn model<M: Model>(component: Component) -> Option<Rc<dyn AsRef<M>>> {
    let instance: Rc<dyn Any> = instances::find(component.0)?;
    Some(instance.downcast::<instances::Of<M>>().ok()?)
}

/// Takes the code that runs next, outside any export, for that of this component.
pub fn act_as(component: Component) {
    instances::CURRENT.set(component.0);
}

impl<M> AsRef<M> for instances::Of<M> {
    fn as_ref(&self) -> &M {
        &self.model
    }
}
