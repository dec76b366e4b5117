//! What components publish, and the factories that make them (5.3.10, 5.3.12).

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::ExceptionKind::{DuplicateName, InvalidParameterDirection, InvalidType};
use crate::types::Registry;
use crate::{Access, Direction, Primitive, Result, Type, Uuid, View, check_name};

/// A kind of model or service, with the members that every instance has from its creation.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Factory {
    /// The implementation's identity.
    pub uuid: Uuid,
    /// The qualified name, such as `Tutorial::Counter`.
    pub name: String,
    /// What it models.
    pub description: String,
    /// The interfaces and base models that it implements, besides its own UUID.
    pub interfaces: Vec<Uuid>,
    /// Its members. An instance can publish more.
    pub members: Vec<MemberDef>,
    /// Whether it stores state of its own (IPersist).
    pub persistent: bool,
    /// Whether it drops its links on request (ILinkingComponent).
    pub linking: bool,
}

impl Factory {
    /// A factory with no members.
    #[doc(hidden)]
    pub fn new(uuid: Uuid, name: impl Into<String>) -> Self {
        Self { uuid, name: name.into(), ..Self::default() }
    }

    /// Adds a member.
    #[must_use]
    #[doc(hidden)]
    pub fn with(mut self, member: MemberDef) -> Self {
        self.members.push(member);
        self
    }

    /// Whether an instance can stand where `interface` is asked for.
    pub fn implements(&self, interface: Uuid) -> bool {
        self.uuid == interface || self.interfaces.contains(&interface)
    }
}

/// A member, as it is published.
#[derive(Clone, Debug, PartialEq)]
pub struct MemberDef {
    /// Unique in its component.
    pub name: String,
    /// What it is for.
    pub description: String,
    /// Who is shown it.
    pub view: View,
    /// What it is.
    pub kind: MemberKind,
}

impl MemberDef {
    /// A member that everybody sees, with no description.
    pub fn new(name: impl Into<String>, kind: MemberKind) -> Self {
        Self { name: name.into(), description: String::new(), view: View::All, kind }
    }

    /// A state field.
    #[doc(hidden)]
    pub fn field(name: impl Into<String>, ty: Uuid) -> Self {
        Self::new(name, MemberKind::Field(FieldSpec::state(ty)))
    }
}

/// What a member is. Types are named by their UUID in the type registry.
#[derive(Clone, Debug, PartialEq)]
pub enum MemberKind {
    /// A value that the component keeps.
    Field(FieldSpec),
    /// A fault that can be injected. It reads and writes as a `Bool` state field.
    Failure,
    /// Something to schedule, or to subscribe to a global event.
    EntryPoint,
    /// Emits events with an argument of this simple type, or of `Void`.
    EventSource(Uuid),
    /// Receives events with an argument of this simple type, or of `Void`.
    EventSink(Uuid),
    /// Something to invoke.
    Operation(Vec<Parameter>),
    /// A value behind a getter and a setter.
    Property(Uuid, Access),
    /// Holds children.
    Container(Bounds),
    /// Points at other components.
    Reference(Bounds),
}

impl MemberKind {
    /// The kind in words, with its article.
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Field(_) => "a field",
            Self::Failure => "a failure",
            Self::EntryPoint => "an entry point",
            Self::EventSource(_) => "an event source",
            Self::EventSink(_) => "an event sink",
            Self::Operation(_) => "an operation",
            Self::Property(..) => "a property",
            Self::Container(_) => "a container",
            Self::Reference(_) => "a reference",
        }
    }
}

/// The attributes of a field, in a component or in a structure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FieldSpec {
    /// Its type.
    pub ty: Uuid,
    /// Its unit, if the type has none.
    pub unit: String,
    /// Whether it is part of a breakpoint.
    pub state: bool,
    /// Whether a link may write it.
    pub input: bool,
    /// Whether a link may read it.
    pub output: bool,
    /// Whether each write travels along its links at once, rather than when it is pushed.
    pub automatic: bool,
}

impl FieldSpec {
    /// A field that is stored and takes no links.
    #[doc(hidden)]
    pub fn state(ty: Uuid) -> Self {
        Self { ty, unit: String::new(), state: true, input: false, output: false, automatic: true }
    }
}

/// A parameter of an operation, or its result.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// Unique in its operation.
    pub name: String,
    /// What it means.
    pub description: String,
    /// Its type.
    pub ty: Uuid,
    /// Which way it travels.
    pub direction: Direction,
}

/// What a container or a reference accepts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bounds {
    /// What each component must implement, if anything.
    pub interface: Option<Uuid>,
    /// The fewest components that a complete simulation has there.
    pub lower: u32,
    /// The most, if there is a limit.
    pub upper: Option<u32>,
}

/// A published member, with its types looked up.
#[derive(Debug)]
#[non_exhaustive]
pub struct Declared {
    /// As it was published.
    pub def: MemberDef,
    /// The type of a field, failure, property or event argument. Otherwise `Void`.
    pub ty: Rc<Type>,
    /// The types of an operation's parameters.
    pub parameter_types: Vec<Rc<Type>>,
}

impl Declared {
    fn new(def: MemberDef, types: &Registry) -> Result<Self> {
        check_name(&def.name)?;
        let ty = types.get(match &def.kind {
            MemberKind::Field(FieldSpec { ty, .. })
            | MemberKind::EventSource(ty)
            | MemberKind::EventSink(ty)
            | MemberKind::Property(ty, _) => *ty,
            MemberKind::Failure => Primitive::Bool.uuid(),
            _ => Primitive::None.uuid(),
        })?;
        let suits = match def.kind {
            MemberKind::Field(_) | MemberKind::Property(..) => !ty.is_void(),
            _ => ty.primitive().is_some(),
        };
        if !suits {
            let MemberDef { name, kind, .. } = def;
            return Err(
                InvalidType.with(format!("`{name}` is {}, which cannot be a {ty}", kind.noun()))
            );
        }
        let mut declared = Self { def, ty, parameter_types: Vec::new() };
        declared.parameter_types = declared.resolve_parameters(types)?;
        Ok(declared)
    }

    fn resolve_parameters(&self, types: &Registry) -> Result<Vec<Rc<Type>>> {
        let operation = &self.def.name;
        let mut names = FxHashSet::default();
        let mut returns = false;
        let resolve = |Parameter { name, ty, direction, .. }: &Parameter| {
            if *direction != Direction::Return {
                check_name(name)?;
                if !names.insert(name.clone()) {
                    return Err(
                        DuplicateName.with(format!("`{operation}` has two parameters `{name}`"))
                    );
                }
            } else if std::mem::replace(&mut returns, true) {
                return Err(InvalidParameterDirection.with(format!("`{operation}` returns twice")));
            }
            types.get(*ty)
        };
        self.parameters().iter().map(resolve).collect()
    }

    /// An operation's parameters. Other members have none.
    pub fn parameters(&self) -> &[Parameter] {
        match &self.def.kind {
            MemberKind::Operation(parameters) => parameters,
            _ => &[],
        }
    }

    /// Whether this is a field or a failure.
    pub fn has_value(&self) -> bool {
        matches!(self.def.kind, MemberKind::Field(_) | MemberKind::Failure)
    }

    /// Whether this is a field or a failure that breakpoints hold.
    pub fn is_state(&self) -> bool {
        matches!(
            self.def.kind,
            MemberKind::Field(FieldSpec { state: true, .. }) | MemberKind::Failure
        )
    }

    /// The unit that was given with a field. It may be empty.
    pub fn unit(&self) -> &str {
        match &self.def.kind {
            MemberKind::Field(spec) => &spec.unit,
            _ => "",
        }
    }

    /// Whether this is an output field, or a field with an output among its parts.
    pub(crate) fn may_be_output(&self) -> bool {
        matches!(self.def.kind, MemberKind::Field(FieldSpec { output: true, .. }))
            || self.ty.has_output_parts
    }
}

/// The members of a component. Instances of one factory share theirs until they publish more.
#[derive(Clone, Default)]
pub(crate) struct Shape(pub IndexMap<String, Rc<Declared>, FxBuildHasher>);

impl Shape {
    /// Adds a member and gives its index.
    pub fn publish(&mut self, def: MemberDef, types: &Registry) -> Result<u32> {
        use MemberKind::{Operation, Property};

        let earlier = self.0.get(&def.name).map(|earlier| &earlier.def.kind);
        match (earlier, &def.kind) {
            // A derived model overrides these by publishing them again (5.2.2.1c).
            (None, _) | (Some(Operation(_)), Operation(_)) | (Some(Property(..)), Property(..)) => {
            }
            _ => return Err(DuplicateName.with(format!("`{}` is published twice", def.name))),
        }
        let declared = Declared::new(def, types)?;
        Ok(self.0.insert_full(declared.def.name.clone(), Rc::new(declared)).0 as u32)
    }

    /// The members with their indices.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &Rc<Declared>)> {
        (0..).zip(self.0.values())
    }

    /// The members that breakpoints hold, with their indices.
    pub fn state(&self) -> impl Iterator<Item = (u32, &Rc<Declared>)> {
        self.iter().filter(|(_, member)| member.is_state())
    }
}
