//! State machines (3.16).

use super::{About, Call, Condition, Operation, Place, Primitive};

/// A state machine of a component.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StateMachine {
    /// Its name and description.
    pub about: About,
    /// Its states of all kinds, in the order of the sheet.
    pub states: Vec<State>,
    /// The index of its `EntryState`, else of its `defaultEntryState`, else of its first state.
    pub start: usize,
    /// Its transitions, in the order of the sheet.
    pub transitions: Vec<Transition>,
}

/// A state.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// Its name and description.
    pub about: About,
    /// Its kind.
    pub kind: StateKind,
    /// What is done on entering it.
    pub on_entry: Option<Call>,
    /// What is done just before leaving it.
    pub on_exit: Option<Call>,
}

/// The kinds of state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StateKind {
    /// `EntryState`: where the machine starts.
    Entry,
    /// `State`.
    Ordinary,
    /// `ExitState`: the device has left its nominal behaviour.
    Exit,
}

/// A transition. One from a state to itself is internal: the state is not left (4.6).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transition {
    /// Its name and description.
    pub about: About,
    /// An index into [`StateMachine::states`].
    pub from: usize,
    /// Likewise.
    pub to: usize,
    /// What sets it off.
    pub trigger: Trigger,
    /// What must hold as well.
    pub guard: Option<Condition>,
    /// What it does.
    pub action: Option<Call>,
}

/// What sets a transition off: a request on a provided port, an indication on a required one, or
/// time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Trigger {
    /// `OnCommandPrimitive`.
    #[non_exhaustive]
    Command {
        /// The command.
        primitive: Primitive,
        /// One for each argument of the command: where it is stored, if anywhere.
        arguments: Vec<Option<Place>>,
    },
    /// `OnParameterPrimitive`.
    #[non_exhaustive]
    Parameter {
        /// The parameter.
        primitive: Primitive,
        /// Whether it is read or written.
        operation: Operation,
        /// Where its value is stored (table 3-7).
        value: Option<Place>,
    },
    /// `OnTimer`.
    #[non_exhaustive]
    Timer {
        /// The time from entering the state.
        nanoseconds: u64,
    },
}
