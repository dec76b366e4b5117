//! Activities (3.15).

use std::cmp::Ordering;

use strum::{Display, VariantArray};
use wasmp_xml::Position;

use super::{About, Calibrator, Field, Operator};
use crate::{TypeId, Value};

/// A named sequence of statements.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Activity {
    /// Its name and description.
    pub about: About,
    /// Its arguments.
    pub arguments: Vec<Field>,
    /// What it does.
    pub body: Vec<Statement>,
}

/// A variable or an argument, or a part of one (4.3).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// As written, such as `wheels[i].speed`.
    pub text: String,
    /// Where it starts.
    pub root: Root,
    /// The way from there.
    pub steps: Vec<Step>,
    /// The type at its end.
    pub ty: TypeId,
    /// Whether it ends at a list entry, and so is an array of any number of `ty`.
    pub is_list: bool,
}

/// Where a [`Place`] starts. An argument hides a variable of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Root {
    /// An index into [`Component::variables`](super::Component::variables).
    Variable(usize),
    /// An index into [`Activity::arguments`].
    Argument(usize),
}

/// A step into the [parts](Value::parts) of a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// An entry of a container, or an element at a constant index.
    Part(usize),
    /// The element whose index is in another place.
    Index(Place),
}

/// Something to read. A `Value` that holds a variable's name, as in Demo-Sat-2, is a place.
#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    /// A literal, of the type that its destination has.
    Literal(Value),
    /// What is in a place.
    Place(Place),
}

/// One step of an activity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statement {
    /// Where it is written.
    pub at: Position,
    /// What it does.
    pub action: Action,
}

/// What a statement does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Action {
    /// `Assignment`.
    #[non_exhaustive]
    Assign {
        /// The destination.
        to: Place,
        /// The source.
        from: Operand,
    },
    /// `Calibration`.
    #[non_exhaustive]
    Calibrate {
        /// The destination.
        to: Place,
        /// The raw value.
        from: Operand,
        /// The function to apply.
        calibrator: Calibrator,
    },
    /// `MathOperation`.
    #[non_exhaustive]
    Calculate {
        /// The destination.
        to: Place,
        /// In postfix order, however the sheet has them. They leave exactly one value.
        terms: Vec<Term>,
    },
    /// `Conditional`.
    #[non_exhaustive]
    If {
        /// The condition.
        condition: Condition,
        /// What to do if it holds.
        then: Vec<Statement>,
        /// What to do if not.
        otherwise: Vec<Statement>,
    },
    /// `Iteration` with `OverArray`.
    #[non_exhaustive]
    ForEach {
        /// Takes each element in turn.
        iterator: Place,
        /// The array or list.
        array: Place,
        /// What to do for each.
        body: Vec<Statement>,
    },
    /// `Iteration` with `StartAt`.
    #[non_exhaustive]
    For {
        /// Takes each number in turn.
        iterator: Place,
        /// The first number.
        start: Operand,
        /// The difference between numbers, which is 1 if the sheet gives none.
        step: Operand,
        /// The last number, inclusive.
        end: Operand,
        /// What to do for each.
        body: Vec<Statement>,
    },
    /// `Call`.
    Call(Call),
    /// `SendCommandPrimitive`: a request on a required port, an indication on a provided one.
    #[non_exhaustive]
    SendCommand {
        /// The command.
        primitive: Primitive,
        /// One for each argument of the command: the value given, else the default if this
        /// primitive carries the argument.
        arguments: Vec<Option<Operand>>,
    },
    /// `SendParameterPrimitive`: a request on a required port, an indication on a provided one.
    #[non_exhaustive]
    SendParameter {
        /// The parameter.
        primitive: Primitive,
        /// Whether it is read or written.
        operation: Operation,
        /// Its value (table 3-7).
        value: Option<Operand>,
    },
}

/// An element of a calculation.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// Pushes a number.
    Operand(Operand),
    /// Pops its operands, the last one first, and pushes its result.
    Operator(Operator),
}

/// A use of an activity: `Call`, `OnEntry`, `OnExit` or a transition's `Do`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Call {
    /// Where it is written.
    pub at: Position,
    /// An index into [`Component::activities`](super::Component::activities).
    pub activity: usize,
    /// One for each argument of the activity. Leaving one out is only a warning.
    pub arguments: Vec<Option<Operand>>,
}

/// What a primitive that is sent or received concerns (4.5).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Primitive {
    /// An index into [`Component::ports`](super::Component::ports).
    pub port: usize,
    /// An index into that port's commands or parameters.
    pub member: usize,
    /// The name that pairs a request with its indication.
    pub transaction: Option<String>,
    /// Whether it is the indication that the request failed.
    pub failed: bool,
}

/// What is done to a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, VariantArray)]
#[strum(serialize_all = "camelCase")]
pub enum Operation {
    /// It is read.
    Get,
    /// It is written.
    Set,
}

/// A Boolean expression (figure 3-25).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Condition {
    /// Two values compare so.
    Compare(Place, Comparison, Operand),
    /// The value is one that the type [admits](crate::Sheets::admits).
    Is(Place, TypeId),
    /// All of these hold.
    All(Vec<Condition>),
    /// At least one of these holds.
    Any(Vec<Condition>),
}

/// A `ComparisonOperator`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, VariantArray)]
#[strum(serialize_all = "camelCase")]
#[non_exhaustive]
pub enum Comparison {
    /// `==`
    Equals,
    /// `!=`
    NotEquals,
    /// `<`
    LessThan,
    /// `<=`
    LessThanEquals,
    /// `>`
    GreaterThan,
    /// `>=`
    GreaterThanEquals,
}

impl Comparison {
    /// Whether `first` and `second` compare so. Values that have no order are only not equal.
    pub fn holds(self, first: &Value, second: &Value) -> bool {
        let order = first.compare(second);
        match self {
            Self::Equals => order.is_some_and(Ordering::is_eq),
            Self::NotEquals => !order.is_some_and(Ordering::is_eq),
            Self::LessThan => order.is_some_and(Ordering::is_lt),
            Self::LessThanEquals => order.is_some_and(Ordering::is_le),
            Self::GreaterThan => order.is_some_and(Ordering::is_gt),
            Self::GreaterThanEquals => order.is_some_and(Ordering::is_ge),
        }
    }
}
