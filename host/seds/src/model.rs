//! What sheets declare, with every name resolved.
//!
//! Types, interfaces and components are reached by indexing [`Sheets`](crate::Sheets) with an id.
//! Inside a component, things refer to each other by their index in its lists. Inheritance is
//! already applied, and the draft's and the published schema's spellings give the same model.

mod about;
mod activity;
mod calibration;
mod component;
mod container;
mod encoding;
mod interface;
mod machine;
mod operator;
mod package;
mod range;
mod types;

pub use about::About;
pub use activity::{
    Action, Activity, Call, Comparison, Condition, Operand, Operation, Place, Primitive, Root,
    Statement, Step, Term,
};
pub use calibration::{Calibrator, SplinePoint};
pub use component::{ActivityMap, Component, MappedParameter, ParameterMap, Port, Side, Variable};
pub use container::{Constraint, Container, Entry, EntryPath, ErrorControl, Role, Test};
pub use encoding::{
    BooleanEncoding, ByteOrder, Charset, FloatEncoding, FloatFormat, IntegerEncoding,
    IntegerFormat, StringEncoding,
};
pub use interface::{Argument, ArgumentMode, Binding, Command, Interface, Level, Mode, Parameter};
pub use machine::{State, StateKind, StateMachine, Transition, Trigger};
pub use operator::Operator;
pub use package::{Device, Metadata, Package};
pub use range::Range;
pub use types::{DataType, Field, Kind, Label, Precision};
