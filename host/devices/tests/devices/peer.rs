//! A native model that stands at the other end of a sheet's interfaces.

use std::cell::RefCell;
use std::rc::Rc;

use wasmp_devices::Description;
use wasmp_kernel::{
    Bounds, Direction, Factory, Kernel, Member, MemberDef, MemberKind, Package, PackageId, Policy,
    Result, Simple, Uuid,
};
use wasmp_seds::Sheets;

/// Given a call as text, it gives the results, or `None` for zeros.
type Handler = dyn Fn(&Kernel, &str) -> Result<Option<Vec<Simple>>>;

/// The model `Peer`, which notes each call such as `read(1, 2)`.
#[derive(Clone)]
pub struct Peer {
    factory: Factory,
    calls: Rc<RefCell<Vec<String>>>,
    handler: Rc<RefCell<Rc<Handler>>>,
}

impl Peer {
    /// It has the members of these SMP interfaces, and the reference `other`.
    pub fn new(sheets: &Sheets, interfaces: &[&str]) -> Self {
        let described = Kernel::default();
        described.load(Description::of_interfaces("sheets", sheets), Policy::default()).unwrap();
        let other = MemberDef::new("other", MemberKind::Reference(Bounds::default()));
        let mut factory = Factory::new(Uuid::from_u128(1), "Peer").with(other);
        for interface in interfaces.iter().map(|name| described.factory(name).unwrap()) {
            factory.interfaces.extend(interface.interfaces.iter().chain([&interface.uuid]));
            factory.members.extend(interface.members.iter().cloned());
        }
        Self {
            factory,
            calls: Rc::default(),
            handler: Rc::new(RefCell::new(Rc::new(|_, _| Ok(None)))),
        }
    }

    pub fn answer(&self, handler: impl Fn(&Kernel, &str) -> Result<Option<Vec<Simple>>> + 'static) {
        self.handler.replace(Rc::new(handler));
    }

    /// The calls since this was last asked.
    pub fn calls(&self) -> Vec<String> {
        self.calls.take()
    }
}

impl Package for Peer {
    fn name(&self) -> String {
        "Peers".into()
    }

    fn initialise(&self, kernel: &Kernel, id: PackageId) -> Result {
        kernel.register_factory(id, self.factory.clone())
    }

    fn invoke(
        &self,
        kernel: &Kernel,
        member: Member,
        arguments: Vec<Simple>,
    ) -> Result<Vec<Simple>> {
        let declared = kernel.declared(member)?;
        let arguments: Vec<_> = arguments.iter().map(Simple::to_string).collect();
        let call = format!("{}({})", declared.def.name, arguments.join(", "));
        self.calls.borrow_mut().push(call.clone());
        let parameters = declared.parameters().iter().zip(&declared.parameter_types);
        let results = parameters.filter(|(it, _)| it.direction != Direction::In).map(|(_, ty)| ty);
        let zeros = results.chain([&declared.ty]).flat_map(|ty| ty.zero()).collect();
        let handler = self.handler.borrow().clone();
        Ok(handler(kernel, &call)?.unwrap_or(zeros))
    }

    fn get_property(&self, kernel: &Kernel, property: Member) -> Result<Vec<Simple>> {
        self.invoke(kernel, property, Vec::new())
    }

    fn set_property(&self, kernel: &Kernel, property: Member, values: Vec<Simple>) -> Result {
        self.invoke(kernel, property, values).map(drop)
    }
}
