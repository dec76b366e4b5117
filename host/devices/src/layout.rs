//! What sheets look like in SMP: their types, interfaces and models.

mod blueprint;
mod contract;
mod names;
mod shape;
mod types;

use std::collections::BTreeMap;
use std::rc::Rc;

use wasmp_kernel::{Kernel, Result, TypeDef};
use wasmp_seds::{InterfaceId, Sheets, TypeId};

pub(crate) use blueprint::{Blueprint, Role, Timer, Topic};
pub(crate) use contract::{Contract, Exchange, Slot, Subject, Way};
pub(crate) use names::TypeNames;
pub(crate) use shape::Shape;
pub(crate) use types::is_single;

/// Works out each SMP type and interface once, when it is first needed.
pub(crate) struct Layout<'a> {
    sheets: &'a Sheets,
    names: TypeNames,
    /// Each comes after those that it uses.
    definitions: Vec<TypeDef>,
    shapes: BTreeMap<TypeId, Rc<Shape>>,
    contracts: BTreeMap<InterfaceId, Rc<Contract>>,
}

impl<'a> Layout<'a> {
    pub fn new(sheets: &'a Sheets) -> Self {
        let (definitions, shapes, contracts) = Default::default();
        Self { sheets, names: TypeNames::new(sheets), definitions, shapes, contracts }
    }

    /// The types that have been needed so far, and the names of all.
    pub fn finish(self) -> (Vec<TypeDef>, TypeNames) {
        (self.definitions, self.names)
    }
}

/// Registers types, which a package that was generated from the same sheets may have done already.
pub(crate) fn register(kernel: &Kernel, definitions: &[TypeDef]) -> Result {
    definitions.iter().try_for_each(|definition| kernel.ensure_type(definition.clone()).map(drop))
}
