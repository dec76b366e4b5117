//! A kind of model: its members as the simulator learns them, and the code behind each.

use super::instances::Call;
use super::smp::publication::{self, FactoryDef, MemberDef, MemberKind, Parameter, PropertySpec};
use crate::members::{Options, Slot};
use crate::{
    Access, Data, Direction, Duration, ExceptionKind, Interface, Model, Result, Simple, Uuid, View,
    describing,
};

/// The leaves of an operation's parameters.
pub type Arguments = std::vec::IntoIter<Simple>;

/// Runs an operation or an accessor, and appends what it gives back.
type Invoke<M> = Box<dyn Fn(&M, &mut Arguments, &mut Vec<Simple>) -> Result>;

/// What every member has.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Info {
    pub name: &'static str,
    pub description: &'static str,
    pub view: View,
}

/// Where a function is declared, which decides what another of its name does to it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    Base,
    Own,
    Interface,
}

pub(crate) enum Code<M> {
    /// A member of the struct.
    Port,
    /// An entry point or a sink, which [`Model::react`](crate::Model) runs. It may have a period.
    Reaction(Option<Duration>),
    /// An operation or a property, with a function for each [`Call`] that it takes.
    Callable([Option<(Origin, Invoke<M>)>; 3]),
}

/// The members of the model `M`.
pub struct Class<M> {
    members: Vec<(MemberDef, Code<M>)>,
    pub(crate) interfaces: Vec<Uuid>,
    pub(crate) persistent: bool,
    pub(crate) linking: bool,
    /// The interfaces that `M` itself implements, and not only through its base.
    implemented: Vec<Uuid>,
    /// Whether it only describes an interface, whose bases may share a function.
    is_interface: bool,
}

/// A parameter of type `T`, for [`publish_operation`](crate::publish_operation).
pub fn parameter<T: Data>(name: &str, direction: Direction) -> Result<Parameter> {
    Ok(Parameter {
        name: name.into(),
        description: String::new(),
        type_: T::register()?.into(),
        direction,
    })
}

#[doc(hidden)]
impl<M: 'static> Class<M> {
    pub(crate) fn new() -> Self {
        let (members, interfaces, implemented) = Default::default();
        let (persistent, linking, is_interface) = Default::default();
        Self { members, interfaces, persistent, linking, implemented, is_interface }
    }

    pub(crate) fn of_interface() -> Self {
        Self { is_interface: true, ..Self::new() }
    }

    pub(crate) fn of_model() -> Result<Self>
    where
        M: Model,
    {
        let mut class = Self::new();
        M::__declare(&mut class)?;
        class.persistent |= M::PERSIST.is_some();
        class.linking |= M::LINKING.is_some();
        Ok(class)
    }

    /// Registers the factory, and gives the code of its members in order of their indices.
    pub(crate) fn register(
        mut self,
        uuid: Uuid,
        name: String,
        about: &str,
    ) -> Result<Vec<Code<M>>> {
        // Ports and reactions have constant indices, which a base's functions must not move.
        let is_callable = |(_, code): &mut (_, Code<M>)| matches!(code, Code::Callable(_));
        let callables: Vec<_> = self.members.extract_if(.., is_callable).collect();
        let (members, code) = self.members.into_iter().chain(callables).unzip();
        publication::register_factory(&FactoryDef {
            uuid: uuid.into(),
            name,
            description: about.into(),
            interfaces: self.interfaces.into_iter().map(Into::into).collect(),
            members,
            persistent: self.persistent,
            linking: self.linking,
            attributes: Vec::new(),
        })?;
        Ok(code)
    }

    /// Takes over all that a base has. It comes before anything else is declared.
    pub fn inherit<B: Model>(&mut self, base: fn(&M) -> &B) -> Result {
        let class = Class::<B>::of_model()?;
        let adapt = |(_, run): (Origin, Invoke<B>)| -> (Origin, Invoke<M>) {
            (Origin::Base, Box::new(move |model, given, results| run(base(model), given, results)))
        };
        self.members.extend(class.members.into_iter().map(|(def, code)| match code {
            Code::Port => (def, Code::Port),
            Code::Reaction(period) => (def, Code::Reaction(period)),
            Code::Callable(functions) => (def, Code::Callable(functions.map(|it| it.map(adapt)))),
        }));
        self.interfaces.extend(class.interfaces.into_iter().chain(B::UUID));
        (self.persistent, self.linking) = (class.persistent, class.linking);
        describing::mention_base::<B>();
        Ok(())
    }

    /// Notes an interface, and says whether its functions are still to be declared.
    pub fn implement<I: Interface + ?Sized>(&mut self) -> bool {
        let Some(uuid) = I::UUID.filter(|uuid| !self.implemented.contains(uuid)) else {
            return false;
        };
        self.implemented.push(uuid);
        if !self.interfaces.contains(&uuid) {
            self.interfaces.push(uuid);
        }
        describing::mention::<I>();
        true
    }

    pub fn port<S: Slot>(&mut self, info: Info, options: &Options) -> Result {
        self.add(info, S::kind(options)?, Code::Port)
    }

    pub fn entry_point(&mut self, info: Info, every: Option<Duration>) -> Result {
        self.add(info, MemberKind::EntryPoint, Code::Reaction(every))
    }

    pub fn sink<T: Data>(&mut self, info: Info) -> Result {
        self.add(info, MemberKind::EventSink(T::register()?.into()), Code::Reaction(None))
    }

    pub fn operation(&mut self, info: Info, parameters: Vec<Parameter>, run: Invoke<M>) -> Result {
        self.function(info, MemberKind::Operation(parameters), Call::Invoke, run)
    }

    pub fn getter<T: Data>(&mut self, info: Info, run: Invoke<M>) -> Result {
        let spec = PropertySpec { type_: T::register()?.into(), access: Access::ReadOnly };
        self.function(info, MemberKind::Property(spec), Call::Get, run)
    }

    pub fn setter<T: Data>(&mut self, info: Info, run: Invoke<M>) -> Result {
        let spec = PropertySpec { type_: T::register()?.into(), access: Access::WriteOnly };
        self.function(info, MemberKind::Property(spec), Call::Set, run)
    }

    fn add(&mut self, info: Info, kind: MemberKind, code: Code<M>) -> Result {
        if self.members.iter().any(|(member, _)| member.name == info.name) {
            return Err(duplicate(info.name));
        }
        self.members.push((definition(info, kind), code));
        Ok(())
    }

    /// Adds a function. It overrides a base's, and the model's own stands for an interface's.
    fn function(&mut self, info: Info, kind: MemberKind, call: Call, run: Invoke<M>) -> Result {
        let origin = if self.implemented.is_empty() { Origin::Own } else { Origin::Interface };
        let earlier = self.members.iter_mut().find(|(member, _)| member.name == info.name);
        let Some((member, Code::Callable(functions))) = earlier else {
            let mut functions = [None, None, None];
            functions[call as usize] = Some((origin, run));
            return self.add(info, kind, Code::Callable(functions));
        };
        check_signatures(info.name, &member.kind, &kind)?;
        let slot = &mut functions[call as usize];
        match (slot.as_ref().map(|(earlier, _)| *earlier), origin) {
            (None, _) => *slot = Some((origin, run)),
            (Some(Origin::Base), Origin::Interface) => *slot = Some((Origin::Base, run)),
            (Some(Origin::Base), _) => {
                (*slot, *member) = (Some((origin, run)), definition(info, kind))
            }
            (Some(Origin::Own), Origin::Interface) => {}
            _ if self.is_interface => {}
            _ => return Err(duplicate(info.name)),
        }
        if let (MemberKind::Property(spec), [_, Some(_), Some(_)]) = (&mut member.kind, functions) {
            spec.access = Access::ReadWrite;
        }
        Ok(())
    }
}

fn definition(Info { name, description, view }: Info, kind: MemberKind) -> MemberDef {
    MemberDef {
        name: name.into(),
        description: description.into(),
        view,
        kind,
        attributes: Vec::new(),
    }
}

fn duplicate(name: &str) -> crate::Exception {
    ExceptionKind::DuplicateName.with(format!("`{name}` is the name of two members"))
}

fn check_signatures(name: &str, earlier: &MemberKind, later: &MemberKind) -> Result {
    let shape = |parameter: &Parameter| (parameter.type_, parameter.direction);
    match (earlier, later) {
        (MemberKind::Property(a), MemberKind::Property(b)) if a.type_ == b.type_ => Ok(()),
        (MemberKind::Property(_), MemberKind::Property(_)) => Err(ExceptionKind::InvalidType
            .with(format!("the getter and setter of `{name}` differ in type"))),
        (MemberKind::Operation(a), MemberKind::Operation(b))
            if a.iter().map(shape).eq(b.iter().map(shape)) =>
        {
            Ok(())
        }
        _ => Err(duplicate(name)),
    }
}
