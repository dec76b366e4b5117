//! The interfaces of sheets, for a tool that generates code.

use wasmp_kernel::description::INTERFACE;
use wasmp_kernel::{Factory, Kernel, Package, PackageId, Result, TypeDef};
use wasmp_seds::Sheets;

use crate::layout::{self, Contract, Layout, Way};

/// A package with no models, which [describes](wasmp_kernel::description) the interfaces that some
/// sheets declare, and the types that those use.
pub struct Interfaces {
    name: String,
    types: Vec<TypeDef>,
    interfaces: Vec<Factory>,
}

impl Interfaces {
    /// The interfaces of these sheets, as a package called `name`.
    pub fn new(name: impl Into<String>, sheets: &Sheets) -> Self {
        let mut layout = Layout::new(sheets);
        let contracts: Vec<_> = sheets.interfaces().map(|(id, _)| layout.contract(id)).collect();
        let interfaces = contracts.iter().flat_map(|contract| factories(contract)).collect();
        Self { name: name.into(), types: layout.finish().0, interfaces }
    }
}

impl Package for Interfaces {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn initialise(&self, kernel: &Kernel, id: PackageId) -> Result {
        layout::register(kernel, &self.types)?;
        self.interfaces.iter().try_for_each(|it| kernel.register_factory(id, it.clone()))
    }
}

fn factories(contract: &Contract) -> impl Iterator<Item = Factory> {
    Way::INTERFACES.into_iter().filter_map(|way| {
        let (&uuid, bases) = contract.interfaces(way).split_first()?;
        let provided = contract.name(Way::Request).rsplit(':').next().unwrap_or_default();
        let description = match way {
            Way::Request => contract.description.clone(),
            Way::Notice => format!("What a provider of `{provided}` tells its users unasked."),
            _ => format!("How a provider of `{provided}` answers after a request has returned."),
        };
        Some(Factory {
            description,
            interfaces: [bases, &[INTERFACE]].concat(),
            members: contract.members(way).into_iter().map(|(member, ..)| member).collect(),
            ..Factory::new(uuid, contract.name(way))
        })
    })
}
