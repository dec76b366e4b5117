//! What a scenario or an operator can do to a simulation.

use std::path::PathBuf;

use super::Condition;
use crate::simulation::{structured, type_and_unit};
use crate::smp::ExceptionKind::InvalidFieldValue;
use crate::smp::{Field, MemberKind, Result};
use crate::{Duration, Error, Simulation, Value};

/// One thing to do. Paths start from the simulator.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Act {
    /// Sets a field, a failure or a property.
    Set(String, Value),
    /// Forces a field to a value.
    Force(String, Value),
    /// Lets a forced field go.
    Unforce(String),
    /// Sets a failure.
    Fail(String),
    /// Clears a failure.
    Unfail(String),
    /// Calls an operation with named arguments, or an entry point with none.
    Call(String, Vec<(String, Value)>),
    /// Stores a breakpoint. `{time}` in the name becomes the simulation time.
    Store(PathBuf),
    /// Holds the run.
    Hold,
}

/// Some acts, and when to do them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Action {
    /// When.
    pub trigger: Trigger,
    /// What, in order. Storing and holding wait for the end of the time step.
    pub acts: Vec<Act>,
    /// Whether an exception from a model is expected, and does not end the run.
    pub throws: bool,
    /// Where it was written, for messages.
    pub origin: String,
}

/// When an action is done. It always follows the events of its time step.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Trigger {
    /// At a simulation time.
    At(Duration),
    /// Each time that a condition becomes true.
    When(Condition),
}

impl Action {
    /// An action that expects no exception.
    pub fn new(trigger: Trigger, acts: impl IntoIterator<Item = Act>) -> Self {
        Self { trigger, acts: Vec::from_iter(acts), throws: false, origin: "an action".into() }
    }

    /// Does all but storing and holding.
    pub(crate) fn change(&self, simulation: &Simulation) -> Result<(), Error> {
        let outcome = self.acts.iter().try_for_each(|act| act.change(simulation).map(drop));
        match outcome {
            Ok(()) if self.throws => {
                Err(Error::Unexpected(format!("{}: nothing was thrown", self.origin)))
            }
            Err(exception) if !self.throws => Err(Error::failed(simulation, exception)),
            _ => Ok(()),
        }
    }
}

impl Act {
    /// Finds what is wrong with its path or its values, and changes nothing.
    pub(crate) fn check(&self, simulation: &Simulation) -> Result {
        match self {
            Self::Set(path, value) | Self::Force(path, value) => {
                if let Self::Force(..) = self {
                    simulation.field(path)?;
                }
                let (ty, _) = type_and_unit(simulation, path)?;
                ty.assign(&structured(&ty, value.clone()), &mut ty.zero())
                    .map_err(|reason| InvalidFieldValue.with(format!("{path}: {reason}")))
            }
            Self::Unforce(path) => simulation.field(path).map(drop),
            Self::Fail(path) | Self::Unfail(path) => failure(simulation, path).map(drop),
            Self::Call(path, arguments) if is_entry_point(simulation, path, arguments) => Ok(()),
            Self::Call(path, arguments) => {
                let mut request = simulation.request(simulation.member(path)?)?;
                arguments.iter().try_for_each(|(name, it)| request.set(name, it.clone()).map(drop))
            }
            Self::Store(_) | Self::Hold => Ok(()),
        }
    }

    /// Does it, unless it is storing or holding, and gives the request if it called an operation.
    pub(crate) fn change(&self, simulation: &Simulation) -> Result<Option<crate::smp::Request>> {
        match self {
            Self::Set(path, value) => simulation.set_value(path, value.clone()),
            Self::Force(path, value) => {
                let field = simulation.field(path)?;
                simulation.force(field, structured(&simulation.element(field)?.ty, value.clone()))
            }
            Self::Unforce(path) => simulation.unforce(simulation.field(path)?),
            Self::Fail(path) => simulation.set(failure(simulation, path)?, true),
            Self::Unfail(path) => simulation.set(failure(simulation, path)?, false),
            Self::Call(path, arguments) if is_entry_point(simulation, path, arguments) => {
                simulation.execute(simulation.member(path)?)
            }
            Self::Call(path, arguments) => {
                let named = arguments.iter().map(|(name, value)| (name.as_str(), value.clone()));
                return simulation.call(path, named).map(Some);
            }
            Self::Store(_) | Self::Hold => Ok(()),
        }
        .map(|()| None)
    }
}

fn is_entry_point(simulation: &Simulation, path: &str, arguments: &[(String, Value)]) -> bool {
    let declared = simulation.member(path).and_then(|member| simulation.declared(member));
    arguments.is_empty() && declared.is_ok_and(|it| it.def.kind == MemberKind::EntryPoint)
}

fn failure(simulation: &Simulation, path: &str) -> Result<Field> {
    let member = simulation.member(path)?;
    match &simulation.declared(member)?.def.kind {
        MemberKind::Failure => Ok(member.into()),
        other => Err(crate::smp::ExceptionKind::InvalidObjectType
            .with(format!("{path} is {}, not a failure", other.noun()))),
    }
}
