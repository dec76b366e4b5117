//! A sheet's component as an SMP model type.

mod ports;

use std::collections::BTreeMap;
use std::rc::Rc;

use wasmp_kernel::{Factory, FieldSpec, MemberDef, MemberKind, Primitive, View};
use wasmp_seds::ComponentId;
use wasmp_seds::model::{self, Component, Mode, Operation, StateMachine, Transition, Trigger};

use super::names::{Scope, description, identifier, uuid_of};
use super::{Contract, Layout, Shape, Subject, Way};

/// All that the instances of one component share. Numbers of type `u32` are members of the model,
/// whose first members are the component's variables.
pub struct Blueprint {
    pub component: ComponentId,
    /// The model, and then a child for each port whose names it has no room for.
    pub faces: Vec<Face>,
    pub ports: Vec<Port>,
    pub machines: Vec<Machine>,
    /// The container of the children.
    pub children: Option<u32>,
    pub off_nominal: u32,
    pub reason: u32,
    /// The field that says whether internal timers repeat, and its first value.
    pub repeats: Option<(u32, bool)>,
    /// The machine and the index of each transition that a primitive can trigger.
    pub listeners: BTreeMap<Topic, Vec<(usize, usize)>>,
}

/// A port, and an exchange of its interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Topic {
    pub port: usize,
    pub exchange: usize,
}

/// One SMP component of a device.
pub struct Face {
    /// A child's name.
    pub name: String,
    pub factory: Factory,
    /// What each member is for.
    pub roles: Vec<Role>,
    names: Scope,
}

pub enum Role {
    Field(Rc<Shape>),
    /// An operation or a property, through which primitives arrive.
    Inlet(Topic, Way),
    /// The entry point of a machine's timer.
    Timer(usize),
    Reset,
    /// A reference or a container, which is the kernel's affair.
    Collection,
}

pub struct Port {
    pub contract: Rc<Contract>,
    pub face: usize,
    /// The member of that face that holds the provider, or the users.
    pub reference: u32,
}

pub struct Machine {
    pub state: u32,
    pub timer: Option<Timer>,
}

#[derive(Clone, Copy)]
pub struct Timer {
    /// When the state was entered.
    pub entered: u32,
    /// The id of the pending event.
    pub event: u32,
    pub entry_point: u32,
}

impl Blueprint {
    pub fn shape(&self, field: u32) -> Option<&Shape> {
        match self.faces[0].roles.get(field as usize)? {
            Role::Field(shape) => Some(shape),
            _ => None,
        }
    }

    /// The memory that its fields start with, in simple values.
    pub fn weight(&self) -> usize {
        (0..self.faces[0].roles.len() as u32)
            .filter_map(|it| self.shape(it))
            .map(|it| it.weight)
            .sum()
    }

    pub fn topic(&self, port: usize, subject: Subject) -> Option<Topic> {
        Some(Topic { port, exchange: self.ports[port].contract.find(subject)? })
    }
}

impl Subject {
    pub fn of_parameter(operation: Operation, parameter: usize) -> Self {
        match operation {
            Operation::Get => Self::Get(parameter),
            Operation::Set => Self::Set(parameter),
        }
    }

    /// What triggers a transition, unless that is time.
    pub fn of_trigger(trigger: &Trigger) -> Option<(&model::Primitive, Self)> {
        match trigger {
            Trigger::Command { primitive, .. } => {
                Some((primitive, Self::Command(primitive.member)))
            }
            Trigger::Parameter { primitive, operation, .. } => {
                Some((primitive, Self::of_parameter(*operation, primitive.member)))
            }
            _ => None,
        }
    }
}

impl Face {
    fn new(name: String, qualified: String, description: String) -> Self {
        let factory = Factory { description, ..Factory::new(uuid_of(&qualified), qualified) };
        Self { name, factory, roles: Vec::new(), names: Scope::default() }
    }

    fn add(&mut self, member: MemberDef, role: Role) -> u32 {
        self.factory.members.push(MemberDef { name: self.names.take(member.name), ..member });
        self.roles.push(role);
        self.roles.len() as u32 - 1
    }

    fn add_field(
        &mut self,
        name: &str,
        description: &str,
        view: View,
        primitive: Primitive,
    ) -> u32 {
        let kind = MemberKind::Field(FieldSpec::state(primitive.uuid()));
        self.add(
            MemberDef { view, ..member(name, description, kind) },
            Role::Field(Shape::primitive(primitive)),
        )
    }
}

fn member(name: &str, description: &str, kind: MemberKind) -> MemberDef {
    MemberDef { description: description.into(), ..MemberDef::new(identifier(name), kind) }
}

impl Layout<'_> {
    pub fn blueprint(&mut self, id: ComponentId) -> Blueprint {
        let component = &self.sheets[id];
        let name = self.names.of_component(id).into();
        let mut model = Face::new(String::new(), name, description(&component.about));
        model.factory.persistent = true;
        for model::Variable { field, read_only, .. } in &component.variables {
            let kind = MemberKind::Field(FieldSpec {
                input: !read_only,
                output: true,
                ..self.spec(field)
            });
            model.add(
                member(&field.about.name, &description(&field.about), kind),
                Role::Field(self.shape(field.ty)),
            );
        }
        let machines = component.machines.iter().enumerate();
        let machines = machines.map(|(index, it)| self.machine(&mut model, index, it)).collect();

        let failure = member(
            "off_nominal",
            "It has left the behaviour that its sheet describes.",
            MemberKind::Failure,
        );
        let off_nominal = model.add(failure, Role::Field(Shape::primitive(Primitive::Bool)));
        let reason = model.add_field(
            "off_nominal_reason",
            "Why it last did.",
            View::Expert,
            Primitive::String8,
        );
        let reset = member(
            "reset",
            "Starts again, with the sheet's initial values and states.",
            MemberKind::EntryPoint,
        );
        model.add(reset, Role::Reset);
        let repeats =
            transitions(component).any(|it| it.from == it.to && is_timed(it)).then(|| {
                let description =
                    "Whether an internal transition's timer starts again when it has run out.";
                let field =
                    model.add_field("repeat_timers", description, View::Expert, Primitive::Bool);
                (field, omits_transactions(component))
            });

        let (faces, ports, listeners) = (vec![model], Vec::new(), BTreeMap::new());
        let mut blueprint = Blueprint {
            component: id,
            faces,
            ports,
            machines,
            children: None,
            off_nominal,
            reason,
            repeats,
            listeners,
        };
        self.ports(component, &mut blueprint);
        for (machine, it) in component.machines.iter().enumerate() {
            for (index, transition) in it.transitions.iter().enumerate() {
                if let Some((primitive, subject)) = Subject::of_trigger(&transition.trigger)
                    && let Some(topic) = blueprint.topic(primitive.port, subject)
                {
                    blueprint.listeners.entry(topic).or_default().push((machine, index));
                }
            }
        }
        blueprint
    }

    fn machine(&mut self, model: &mut Face, index: usize, machine: &StateMachine) -> Machine {
        let name = identifier(&machine.about.name);
        let ty = self.names.invent(format!("{}_{name}", model.factory.name));
        let shape = self.enumeration(
            &ty,
            &machine.about,
            machine.states.iter().map(|it| &it.about).zip(0..),
        );
        let kind = MemberKind::Field(FieldSpec { output: true, ..FieldSpec::state(shape.uuid) });
        let state = model.add(member(&name, "The current state.", kind), Role::Field(shape.into()));
        let timer = machine.transitions.iter().any(is_timed).then(|| Timer {
            entered: model.add_field(
                &format!("{name}_entered"),
                "When the state was entered.",
                View::Debug,
                Primitive::Duration,
            ),
            event: model.add_field(
                &format!("{name}_event"),
                "The timer's event.",
                View::None,
                Primitive::Int64,
            ),
            entry_point: model.add(
                member(&format!("{name}_timer"), "A timer runs out.", MemberKind::EntryPoint),
                Role::Timer(index),
            ),
        });
        Machine { state, timer }
    }
}

fn transitions(component: &Component) -> impl Iterator<Item = &Transition> {
    component.machines.iter().flat_map(|machine| &machine.transitions)
}

fn is_timed(transition: &Transition) -> bool {
    matches!(transition.trigger, Trigger::Timer { .. })
}

/// The primitives that trigger transitions, each with whether it is one of a synchronous pair.
fn triggers(component: &Component) -> impl Iterator<Item = (&model::Primitive, bool)> {
    transitions(component).filter_map(|it| Subject::of_trigger(&it.trigger)).map(
        |(primitive, subject)| {
            let port = &component.ports[primitive.port];
            let mode = match subject {
                Subject::Command(index) => port.commands[index].mode,
                Subject::Get(index) | Subject::Set(index) => port.parameters[index].mode,
            };
            (primitive, mode == Mode::Sync)
        },
    )
}

/// Whether the sheet is written as Demo-Sat-2's are, with no transactions. Those count on a timer
/// starting again after its internal transition, where 4.6 has it run out once.
fn omits_transactions(component: &Component) -> bool {
    triggers(component).any(|(_, is_sync)| is_sync)
        && triggers(component).all(|(it, _)| it.transaction.is_none())
}
