//! Components and their implementations (3.13, 3.14).

use wasmp_xml::Position;

use super::{About, Activity, Binding, Command, Field, Parameter, Place, StateMachine, Statement};
use crate::{InterfaceId, PackageId, Value};

/// A component. The lists after `ports` are empty if it has no implementation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Component {
    /// Its name and description.
    pub about: About,
    /// Where it is declared.
    pub package: PackageId,
    /// The interfaces that it provides, then those that it requires.
    pub ports: Vec<Port>,
    /// Its variables.
    pub variables: Vec<Variable>,
    /// The parameters that variables stand for.
    pub parameter_maps: Vec<ParameterMap>,
    /// The provided parameters that stand for required ones.
    pub activity_maps: Vec<ActivityMap>,
    /// Its activities.
    pub activities: Vec<Activity>,
    /// Its state machines.
    pub machines: Vec<StateMachine>,
}

/// Which end of an interface a component is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// It receives requests and sends indications.
    Provided,
    /// It sends requests and receives indications.
    Required,
}

/// An interface that a component provides or requires.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Port {
    /// Its name and description.
    pub about: About,
    /// Whether it is provided or required.
    pub side: Side,
    /// Its declaration.
    pub interface: InterfaceId,
    /// The declaration's parameters in the same order, with mapped generic types replaced.
    pub parameters: Vec<Parameter>,
    /// The declaration's commands, likewise.
    pub commands: Vec<Command>,
    /// The sets of mappings to choose between for each primitive (4.3). The types that they map
    /// are still generic in `parameters` and `commands`.
    pub alternates: Vec<Vec<Binding>>,
}

/// A variable of a component.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variable {
    /// Its name and type.
    pub field: Field,
    /// Its `initialValue`. Without one, see [`Sheets::initial`](crate::Sheets::initial).
    pub initial: Option<Value>,
    /// Whether it is a constant.
    pub read_only: bool,
}

/// A parameter whose value is in a variable (table 3-6).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ParameterMap {
    /// Where it is declared.
    pub at: Position,
    /// An index into [`Component::ports`].
    pub port: usize,
    /// An index into [`Port::parameters`].
    pub parameter: usize,
    /// The variable, or a part of one.
    pub variable: Place,
}

/// A provided parameter that is computed from a required one.
///
/// In the two bodies, [argument](super::Root::Argument) 0 is `provided` and 1 is `required`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ActivityMap {
    /// Where it is declared.
    pub at: Position,
    /// The provided parameter.
    pub provided: MappedParameter,
    /// The required parameter.
    pub required: MappedParameter,
    /// Computes `provided` from `required`, when it is read.
    pub get: Option<Vec<Statement>>,
    /// Computes `required` from `provided`, when it is written.
    pub set: Option<Vec<Statement>>,
}

/// One end of an [`ActivityMap`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MappedParameter {
    /// Its name in the bodies, and its type.
    pub local: Field,
    /// An index into [`Component::ports`].
    pub port: usize,
    /// An index into [`Port::parameters`].
    pub parameter: usize,
}
