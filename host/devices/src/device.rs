//! One instance of a component, and the work that it does.

mod activities;
mod arithmetic;
mod budget;
mod incoming;
mod machines;
mod maps;
mod outgoing;
mod places;
mod storage;
mod timers;
mod wire;

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::fmt::Display;
use std::rc::Rc;

use wasmp_kernel::{Component, Exception, Kernel, LogKind, Result};
use wasmp_seds::model::{self, Side};
use wasmp_seds::{Position, Sheets, Value};

pub(crate) use self::budget::Budget;
use self::incoming::Call;
use crate::layout::{Blueprint, Exchange, Role, Subject, Topic, Way};
use crate::package::Library;

/// What a log message costs, so that a loop cannot flood the log.
const MESSAGE_STEPS: usize = 1000;

/// The state of one instance.
pub(crate) struct Device {
    pub blueprint: Rc<Blueprint>,
    pub model: Component,
    /// The value of each member that is a field.
    pub values: RefCell<Vec<Value>>,
    /// Whether the kernel wants to hear of writes to each.
    pub watched: Vec<Cell<bool>>,
    /// The transactions that wait for a late answer, oldest first.
    open: RefCell<Vec<(Topic, String)>>,
    has_started: Cell<bool>,
    /// What has come up while it was busy. A transition is finished before the next begins.
    queue: RefCell<VecDeque<Input>>,
    is_busy: Cell<bool>,
    /// The synchronous request whose caller is waiting.
    call: RefCell<Option<Call>>,
}

/// Something for the state machines to react to.
enum Input {
    Start,
    Reset,
    Timer(usize),
    Primitive(Message),
}

/// A primitive that has arrived.
#[derive(Clone)]
struct Message {
    topic: Topic,
    way: Way,
    /// That of the request which this answers. It is empty if the request named none.
    transaction: Option<String>,
    /// The arguments that it carries, as they travel.
    values: Values,
}

/// One for each slot of an exchange.
type Values = Vec<Option<Value>>;

/// Why an activity ends early.
enum Halt {
    /// The device leaves its nominal behaviour, for this reason. The simulation goes on.
    Departure(String),
    /// The simulation cannot go on.
    Thrown(Exception),
}

type Flow<T = ()> = Result<T, Halt>;

impl From<Exception> for Halt {
    fn from(exception: Exception) -> Self {
        Self::Thrown(exception)
    }
}

impl From<String> for Halt {
    fn from(reason: String) -> Self {
        Self::Departure(reason)
    }
}

impl Halt {
    /// Puts words before the reason.
    fn after(self, context: impl Display) -> Self {
        match self {
            Self::Departure(reason) => Self::Departure(format!("{context}: {reason}")),
            thrown => thrown,
        }
    }
}

/// `FILE:LINE:COLUMN`, with no folder: a reason is state, and must be the same on every machine.
fn place_of(at: &Position) -> String {
    let file = at.path().and_then(|path| path.file_name()).unwrap_or_default().to_string_lossy();
    let (line, column) = at.line_and_column().unwrap_or_default();
    format!("{file}:{line}:{column}")
}

impl Device {
    pub fn new(sheets: &Sheets, blueprint: Rc<Blueprint>, model: Component) -> Self {
        let values = initial_values(sheets, &blueprint);
        let watched = vec![Cell::new(false); values.len()];
        let (open, has_started, queue, is_busy, call) = Default::default();
        Self {
            blueprint,
            model,
            values: values.into(),
            watched,
            open,
            has_started,
            queue,
            is_busy,
            call,
        }
    }
}

fn initial_values(sheets: &Sheets, blueprint: &Blueprint) -> Vec<Value> {
    let component = &sheets[blueprint.component];
    let initial = |(index, role): (usize, &Role)| match (component.variables.get(index), role) {
        (Some(variable), _) => {
            let value =
                variable.initial.clone().unwrap_or_else(|| sheets.initial(variable.field.ty));
            places::rounded(&sheets[variable.field.ty], value)
        }
        (None, Role::Field(shape)) => {
            shape.build(sheets, &mut shape.flatten(&Value::Absent).into_iter())
        }
        _ => Value::Absent,
    };
    let mut values: Vec<_> = blueprint.faces[0].roles.iter().enumerate().map(initial).collect();
    for (fields, machine) in blueprint.machines.iter().zip(&component.machines) {
        values[fields.state as usize] = Value::Integer(machine.start as i128);
        if let Some(timer) = fields.timer {
            values[timer.event as usize] = timers::NO_EVENT;
        }
    }
    if let Some((field, repeats)) = blueprint.repeats {
        values[field as usize] = repeats.into();
    }
    values
}

/// A device at work, with all that it can reach.
pub(crate) struct Turn<'a> {
    kernel: &'a Kernel,
    library: &'a Library,
    sheets: &'a Sheets,
    component: &'a model::Component,
    blueprint: &'a Blueprint,
    pub device: &'a Device,
}

impl<'a> Turn<'a> {
    pub fn new(kernel: &'a Kernel, library: &'a Library, device: &'a Device) -> Self {
        let (sheets, blueprint) = (&*library.sheets, &*device.blueprint);
        Self { kernel, library, sheets, component: &sheets[blueprint.component], blueprint, device }
    }

    pub fn connect(&self) -> Result {
        (0..self.component.ports.len()).try_for_each(|port| self.check_link(port))?;
        self.react(None)
    }

    pub fn reset(&self) -> Result {
        self.react(Some(Input::Reset))
    }

    pub fn time_out(&self, machine: usize) -> Result {
        self.react(Some(Input::Timer(machine)))
    }

    /// Reacts to `input` and to all that follows from it, or only queues it if that is under way.
    fn react(&self, input: Option<Input>) -> Result {
        let Device { queue, has_started, is_busy, .. } = self.device;
        // Another model may send a primitive at its Connect, before this one's.
        let start = (!has_started.replace(true)).then_some(Input::Start);
        queue.borrow_mut().extend(start.into_iter().chain(input));
        if is_busy.replace(true) {
            return Ok(());
        }
        let mut inputs = std::iter::from_fn(|| queue.borrow_mut().pop_front());
        let outcome = self.nested(|| {
            inputs.try_for_each(|input| {
                self.spend(1)?;
                self.survive(match input {
                    Input::Start => self.start(),
                    Input::Reset => self.start_again(),
                    Input::Timer(machine) => self.run_out(machine),
                    Input::Primitive(message) => self.receive(&message),
                })
            })
        });
        queue.borrow_mut().clear();
        is_busy.set(false);
        outcome
    }

    fn start_again(&self) -> Flow {
        (0..self.blueprint.machines.len()).for_each(|machine| self.disarm(machine));
        self.device.open.take();
        for (field, value) in (0..).zip(initial_values(self.sheets, self.blueprint)) {
            // Constants and `repeat_timers` are configuration.
            let is_constant =
                self.component.variables.get(field as usize).is_some_and(|it| it.read_only);
            if !is_constant && self.blueprint.repeats.is_none_or(|(it, _)| it != field) {
                self.write_field(field, &[], value)?;
            }
        }
        self.start()
    }

    /// Notes a departure from nominal behaviour, after which the device goes on.
    fn survive(&self, flow: Flow) -> Result {
        match flow {
            Ok(()) => Ok(()),
            Err(Halt::Thrown(exception)) => Err(exception),
            Err(Halt::Departure(reason)) => {
                self.device.call.borrow_mut().iter_mut().for_each(|call| call.fail(&reason));
                self.depart(reason)
            }
        }
    }

    /// Sets the failure, and logs why unless that would only repeat the last message.
    fn depart(&self, reason: String) -> Result {
        let Blueprint { off_nominal, reason: last, .. } = *self.blueprint;
        if !self.flag(off_nominal)
            || !matches!(&self.device.values.borrow()[last as usize], Value::String(it) if *it == reason)
        {
            self.spend(MESSAGE_STEPS)?;
            self.kernel.log(self.device.model, LogKind::ERROR, &format!("off nominal: {reason}"));
        }
        self.write_field(last, &[], reason.into())?;
        self.write_field(off_nominal, &[], true.into())
    }

    /// Replaces the part at `path` of a field, and tells its links.
    fn write_field(&self, field: u32, path: &[usize], value: Value) -> Result {
        let mut values = self.device.values.borrow_mut();
        let whole = &mut values[field as usize];
        whole.at_mut(path).into_iter().zip([value]).for_each(|(part, value)| *part = value);
        let shape =
            self.blueprint.shape(field).filter(|_| self.device.watched[field as usize].get());
        let Some((shape, range)) =
            shape.map(|it| (it, it.locate(path))).filter(|(_, it)| !it.is_empty())
        else {
            return Ok(());
        };
        let (first, mut leaves) = (range.start as u32, Vec::new());
        shape.read(whole, range, &mut leaves);
        drop(values);
        self.kernel.changed(self.device.model.member(field), first, &leaves)
    }

    fn flag(&self, field: u32) -> bool {
        self.device.values.borrow()[field as usize] == Value::Boolean(true)
    }

    fn integer(&self, field: u32) -> i64 {
        self.device.values.borrow()[field as usize].as_integer().unwrap_or_default() as i64
    }

    pub fn exchange(&self, topic: Topic) -> &'a Exchange {
        &self.blueprint.ports[topic.port].contract.exchanges[topic.exchange]
    }

    fn is_provided(&self, topic: Topic) -> bool {
        self.component.ports[topic.port].side == Side::Provided
    }

    /// Words for a primitive, such as "the request of `Bus.read`".
    fn describe(&self, topic: Topic, way: Way) -> String {
        let (port, exchange) = (&self.component.ports[topic.port].about.name, self.exchange(topic));
        let noun = match (way, exchange.subject) {
            (Way::Request, Subject::Command(_)) => "the request of",
            (Way::Request, Subject::Get(_)) => "the request to get",
            (Way::Request, Subject::Set(_)) => "the request to set",
            (Way::Refusal, _) => "the failure of",
            _ => "the indication of",
        };
        format!("{noun} `{port}.{}`", exchange.name)
    }

    /// The SMP component that has a port's members.
    pub fn holder(&self, port: usize) -> Option<Component> {
        match self.blueprint.ports[port].face {
            0 => Some(self.device.model),
            face => self.kernel.child_named(self.device.model, &self.blueprint.faces[face].name),
        }
    }
}
