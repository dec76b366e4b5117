//! A sheet's interface as three SMP interfaces: one for each way in which primitives travel.

use std::rc::Rc;

use wasmp_kernel::{Access, Direction, MemberDef, MemberKind, Parameter, Primitive, Uuid};
use wasmp_seds::InterfaceId;
use wasmp_seds::model::{ArgumentMode, Command, Field, Mode};

use super::names::{Scope, description, identifier, uuid_of};
use super::{Layout, Shape};

/// What primitives concern, by its index among an interface's commands or parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Command(usize),
    Get(usize),
    Set(usize),
}

/// How a primitive travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// Down to the provider. If that can answer at once, the call's result is the answer.
    Request,
    /// Up to the users, unasked.
    Notice,
    /// Up to the users, after the request's call has returned.
    Answer,
    /// Likewise, to say that the request has failed.
    Refusal,
}

/// All the primitives about one subject.
#[derive(Clone)]
pub struct Exchange {
    pub subject: Subject,
    /// The command's or the parameter's name in SMP.
    pub name: String,
    description: String,
    pub mode: Mode,
    /// One for each argument, or one for the parameter's value.
    pub slots: Vec<Slot>,
}

/// The SMP parameter of an argument.
#[derive(Clone)]
pub struct Slot {
    pub name: String,
    description: String,
    pub mode: ArgumentMode,
    pub shape: Rc<Shape>,
    pub is_data_unit: bool,
    /// Whether it travels as bytes: it is a data unit, or has no fixed form.
    pub is_encoded: bool,
}

/// One interface of a sheet. Its signatures are those of the declaration, whatever a port maps its
/// generic types to, so that all ports of the interface fit each other.
pub struct Contract {
    /// The qualified names of the interfaces for requests, notices and answers.
    names: [String; 3],
    pub description: String,
    pub bases: Vec<Rc<Contract>>,
    /// Its own UUIDs for the three ways, and then those of its ancestors.
    lineage: [Vec<Uuid>; 3],
    pub exchanges: Vec<Exchange>,
}

impl Way {
    /// One way of each SMP interface. Refusals go with answers.
    pub const INTERFACES: [Self; 3] = [Self::Request, Self::Notice, Self::Answer];

    fn interface(self) -> usize {
        (self as usize).min(Self::Answer as usize)
    }
}

impl Exchange {
    pub fn carries(&self, way: Way, slot: &Slot) -> bool {
        match way {
            Way::Request => slot.mode.in_request(),
            Way::Notice if self.mode == Mode::Sync => slot.mode == ArgumentMode::Notify,
            Way::Notice => slot.mode.in_indication(),
            Way::Answer => matches!(slot.mode, ArgumentMode::Out | ArgumentMode::InOut),
            Way::Refusal => false,
        }
    }

    pub fn carried(&self, way: Way) -> impl Iterator<Item = &Slot> {
        self.slots.iter().filter(move |slot| self.carries(way, slot))
    }

    /// Whether a primitive goes this way (table 3-5).
    pub fn goes(&self, way: Way) -> bool {
        let is_empty = |way| self.carried(way).next().is_none();
        match way {
            Way::Request => self.mode == Mode::Sync || is_empty(Way::Answer),
            Way::Notice => {
                !is_empty(Way::Notice) || self.mode == Mode::Async && is_empty(Way::Request)
            }
            Way::Answer => self.mode == Mode::Sync,
            Way::Refusal => self.goes(Way::Request),
        }
    }

    /// A name that no other exchange of its interface has.
    pub fn stem(&self) -> String {
        match self.subject {
            Subject::Command(_) => self.name.clone(),
            Subject::Get(_) => format!("{}_get", self.name),
            Subject::Set(_) => format!("{}_set", self.name),
        }
    }

    /// The name of the operation or the property that takes the primitive.
    pub fn member_name(&self, way: Way) -> String {
        match way {
            Way::Request => self.name.clone(),
            Way::Notice => format!("on_{}", self.name),
            Way::Answer => format!("{}_done", self.stem()),
            Way::Refusal => format!("{}_failed", self.stem()),
        }
    }

    fn operation(&self, way: Way) -> MemberKind {
        let parameter = |slot: &Slot| {
            let is_result = way == Way::Request && self.carries(Way::Answer, slot);
            let direction = match (self.carries(way, slot), is_result) {
                (true, true) => Direction::InOut,
                (true, false) => Direction::In,
                (false, true) => Direction::Out,
                (false, false) => return None,
            };
            let (name, description) = (slot.name.clone(), slot.description.clone());
            Some(Parameter { name, description, ty: slot.shape.uuid, direction })
        };
        MemberKind::Operation(self.slots.iter().filter_map(parameter).collect())
    }
}

impl Contract {
    pub fn name(&self, way: Way) -> &str {
        &self.names[way.interface()]
    }

    /// What a model that takes this way's primitives implements. Empty if there are none to take.
    pub fn interfaces(&self, way: Way) -> &[Uuid] {
        &self.lineage[way.interface()]
    }

    /// What a provider must implement. An interface that only narrows its base asks no more.
    pub fn essence(&self) -> Uuid {
        match &self.bases[..] {
            [base] if base.exchanges.len() == self.exchanges.len() => base.essence(),
            _ => uuid_of(self.name(Way::Request)),
        }
    }

    /// The members of one of the three interfaces, each with the index of its exchange.
    pub fn members(&self, interface: Way) -> Vec<(MemberDef, usize, Way)> {
        let ways =
            if interface == Way::Answer { &[Way::Answer, Way::Refusal][..] } else { &[interface] };
        let mut members = Vec::new();
        for (index, exchange) in self.exchanges.iter().enumerate() {
            for &way in ways.iter().filter(|&&way| exchange.goes(way)) {
                let kind = match (way, exchange.subject) {
                    (Way::Request, Subject::Set(_)) => continue,
                    (Way::Request, Subject::Get(parameter)) => {
                        let is_writable = self.find(Subject::Set(parameter)).is_some();
                        let access = if is_writable { Access::ReadWrite } else { Access::ReadOnly };
                        MemberKind::Property(exchange.slots[0].shape.uuid, access)
                    }
                    _ => exchange.operation(way),
                };
                let description = match way {
                    Way::Answer => format!("The late answer to `{}`.", exchange.name),
                    Way::Refusal => format!("A request of `{}` has failed.", exchange.name),
                    _ => exchange.description.clone(),
                };
                let member =
                    MemberDef { description, ..MemberDef::new(exchange.member_name(way), kind) };
                members.push((member, index, way));
            }
        }
        members
    }

    pub fn find(&self, subject: Subject) -> Option<usize> {
        self.exchanges.iter().position(|exchange| exchange.subject == subject)
    }
}

impl Layout<'_> {
    pub fn contract(&mut self, id: InterfaceId) -> Rc<Contract> {
        if let Some(contract) = self.contracts.get(&id) {
            return contract.clone();
        }
        let interface = &self.sheets[id];
        let bases: Vec<_> = interface.bases.iter().map(|&base| self.contract(base)).collect();
        let mut exchanges = self.exchanges(id);
        // A base's signature stands, although this interface may map its generic types.
        for exchange in &mut exchanges {
            let mut inherited = bases.iter().flat_map(|base| &base.exchanges);
            let is_same = |it: &&Exchange| {
                it.stem() == exchange.stem() && it.slots.len() == exchange.slots.len()
            };
            if let Some(original) = inherited.find(is_same) {
                exchange.slots.clone_from(&original.slots);
            }
        }

        let names = self.names.of_interface(id).clone();
        let lineage = Way::INTERFACES.map(|way| {
            let is_used = way == Way::Request
                || exchanges
                    .iter()
                    .any(|it| it.goes(way) || way == Way::Answer && it.goes(Way::Refusal));
            let mut all = Vec::from_iter(is_used.then(|| uuid_of(&names[way.interface()])));
            for uuid in bases.iter().flat_map(|base| base.interfaces(way)) {
                all.extend((!all.contains(uuid)).then_some(uuid));
            }
            all
        });
        let description = description(&interface.about);
        let contract = Rc::new(Contract { names, description, bases, lineage, exchanges });
        self.contracts.insert(id, contract.clone());
        contract
    }

    fn exchanges(&mut self, id: InterfaceId) -> Vec<Exchange> {
        let (interface, mut names, mut all) = (&self.sheets[id], Scope::default(), Vec::new());
        for (index, Command { about, mode, arguments, .. }) in interface.commands.iter().enumerate()
        {
            let mut taken = Scope::default();
            let slots = arguments.iter().map(|it| {
                self.slot(
                    taken.take(identifier(&it.field.about.name)),
                    &it.field,
                    it.mode,
                    it.data_unit,
                )
            });
            all.push(Exchange {
                subject: Subject::Command(index),
                name: names.take(identifier(&about.name)),
                description: description(about),
                mode: *mode,
                slots: slots.collect(),
            });
        }
        for (index, parameter) in interface.parameters.iter().enumerate() {
            let (field, mode) = (&parameter.field, parameter.mode);
            let name = names.take(identifier(&field.about.name));
            let set = (mode == Mode::Sync && !parameter.read_only)
                .then_some((Subject::Set(index), ArgumentMode::InOut));
            for (subject, way) in [(Subject::Get(index), ArgumentMode::Out)].into_iter().chain(set)
            {
                let slots = vec![self.slot("value".into(), field, way, false)];
                all.push(Exchange {
                    subject,
                    name: name.clone(),
                    description: description(&field.about),
                    mode,
                    slots,
                });
            }
        }
        all
    }

    fn slot(
        &mut self,
        name: String,
        field: &Field,
        mode: ArgumentMode,
        is_data_unit: bool,
    ) -> Slot {
        let plain = (!is_data_unit).then(|| self.shape(field.ty)).filter(|shape| !shape.is_partial);
        Slot {
            name,
            description: description(&field.about),
            mode,
            is_data_unit,
            is_encoded: plain.is_none(),
            shape: plain.unwrap_or_else(|| Shape::primitive(Primitive::Bytes)),
        }
    }
}
