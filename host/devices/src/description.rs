//! What sheets are in SMP, for a tool that writes catalogues or code.

use wasmp_kernel::description::INTERFACE;
use wasmp_kernel::{
    Component, Factory, Kernel, Package, PackageId, Result, Simple, Slice, TypeDef, Uuid,
};
use wasmp_seds::{Dialect, Sheets, TypeId};

use crate::Devices;
use crate::layout::{self, Contract, Layout, Way};

/// A package that is only to be looked at. Its types, interfaces and models are those of
/// [`Devices`], with those that no component uses as well.
pub struct Description {
    name: String,
    types: Vec<TypeDef>,
    interfaces: Vec<Factory>,
    models: Option<Devices>,
}

impl Description {
    /// All that the sheets declare, as a package called `name`.
    pub fn of_all(name: &str, sheets: Sheets) -> Self {
        let mut layout = Layout::new(&sheets);
        let named = sheets.packages().flat_map(|(_, package)| &package.types);
        named.for_each(|&ty| _ = layout.shape(ty));
        let described = Self::with_interfaces(name, &sheets, layout);
        Self { models: Some(Devices::new(sheets, Dialect::default())), ..described }
    }

    /// Only the interfaces, and the types that they use.
    pub fn of_interfaces(name: &str, sheets: &Sheets) -> Self {
        Self::with_interfaces(name, sheets, Layout::new(sheets))
    }

    /// Only one type, and those that it [uses](Sheets::used_by).
    pub fn of_type(name: &str, sheets: &Sheets, ty: TypeId) -> Self {
        let mut layout = Layout::new(sheets);
        sheets.used_by(ty).into_iter().for_each(|ty| _ = layout.shape(ty));
        Self { name: name.into(), types: layout.finish().0, interfaces: Vec::new(), models: None }
    }

    /// Whether it has no type, interface or model.
    pub fn is_empty(&self) -> bool {
        let has_models = self.models.as_ref().is_some_and(|it| it.0.sheets.components().len() > 0);
        self.types.is_empty() && self.interfaces.is_empty() && !has_models
    }

    fn with_interfaces(name: &str, sheets: &Sheets, mut layout: Layout) -> Self {
        let contracts: Vec<_> = sheets.interfaces().map(|(id, _)| layout.contract(id)).collect();
        let interfaces = contracts.iter().flat_map(|contract| factories(contract)).collect();
        Self { name: name.into(), types: layout.finish().0, interfaces, models: None }
    }
}

impl Package for Description {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn initialise(&self, kernel: &Kernel, id: PackageId) -> Result {
        layout::register(kernel, &self.types)?;
        self.interfaces.iter().try_for_each(|it| kernel.register_factory(id, it.clone()))?;
        self.models.iter().try_for_each(|models| models.initialise(kernel, id))
    }

    fn create(&self, kernel: &Kernel, factory: Uuid, component: Component) -> Result {
        self.models.iter().try_for_each(|models| models.create(kernel, factory, component))
    }

    fn get(&self, kernel: &Kernel, slice: Slice) -> Result<Vec<Simple>> {
        self.models.as_ref().map_or(Ok(Vec::new()), |models| models.get(kernel, slice))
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
