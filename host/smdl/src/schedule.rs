//! Schedules: tasks, and the events that execute them (`Schedule.xsd`).

use wasmp_types::{DateTime, Duration, TimeKind};

use crate::assembly::{Argument, ParameterValue};
use crate::binding::{Content, Cursor, Out, elements, kinds, setters};
use crate::text::{Text, date_time};
use crate::value::Value;
use crate::{Header, Named, Templated, Xlink};

elements! {
    /// A schedule.
    Schedule {
        /// Its name and origin.
        header: Header = flat(),
        /// Its template parameters, with their defaults.
        parameters: Vec<Argument> = child("Parameter"),
        /// What it sets the clocks to.
        clocks: Clocks = flat(),
        /// Its tasks.
        tasks: Vec<Task> = child("Task"),
        /// Its events.
        events: Vec<Event> = child("Event"),
    }

    /// Activities that run in order.
    Task {
        /// Its name.
        named: Named = flat(),
        /// The activities.
        activities: Vec<Activity> = child("Activity"),
    }

    /// One step of a task.
    Activity {
        /// Its name.
        named: Named = flat(),
        /// What it does.
        kind: ActivityKind = flat(),
    }

    /// Executes an entry point.
    Trigger {
        /// The entry point's path.
        entry_point: String = child("EntryPoint"),
    }

    /// Copies an output field to an input field.
    Transfer {
        /// The output's path.
        output: String = path("OutputFieldPath"),
        /// The input's path.
        input: String = path("InputFieldPath"),
    }

    /// Sets a property.
    SetProperty {
        /// The property's path.
        property: String = path("PropertyPath"),
        /// The new value.
        value: Value = child("Value"),
    }

    /// Calls an operation.
    CallOperation {
        /// The operation's path.
        operation: String = path("OperationPath"),
        /// The arguments, and the expected result.
        parameters: Vec<ParameterValue> = child("Parameter"),
    }

    /// Emits a global event.
    EmitGlobalEvent {
        /// The event's name.
        event: String = child("EventName"),
        /// Whether the task waits for the subscribers, as it does by default.
        synchronous: Option<bool> = child("synchronous"),
    }

    /// Runs a task of this schedule or of another.
    ExecuteTask {
        /// The task.
        task: Xlink = child("Task"),
        /// Values for the parameters of the task's schedule.
        arguments: Vec<Argument> = child("Argument"),
        /// The component that the task's paths start from.
        root: Option<String> = optional("Root"),
    }

    /// When a task runs.
    Event {
        /// Its name.
        named: Named = flat(),
        /// The task.
        task: Xlink = child("Task"),
        /// The time between runs.
        cycle_time: Templated<Duration> = defaulted("CycleTime", Templated::default()),
        /// The number of runs after the first, or -1 for no end.
        repeat_count: Templated<i64> = defaulted("RepeatCount", Templated::default()),
        /// When it first runs.
        kind: EventKind = flat(),
    }

    /// A start in simulation time.
    SimulationEvent {
        /// The time.
        time: Templated<Duration> = attribute("SimulationTime"),
    }

    /// A start in mission time.
    MissionEvent {
        /// The time.
        time: Templated<Duration> = attribute("MissionTime"),
    }

    /// A start in epoch time.
    EpochEvent {
        /// The time.
        time: Templated<DateTime> = attribute("EpochTime"),
    }

    /// A start in real time.
    ZuluEvent {
        /// The time.
        time: Templated<ZuluTime> = attribute("ZuluTime"),
    }

    /// A start that follows a global event.
    TriggeredEvent {
        /// The global event that starts it.
        start: String = attribute("StartEvent"),
        /// The global event that cancels it.
        stop: Option<String> = optional("StopEvent"),
        /// The clock that it follows.
        time_kind: TimeKind = defaulted("TimeKind", TimeKind::Simulation),
        /// The time from the start event to the first run.
        delay: Templated<Duration> = defaulted("Delay", Templated::default()),
    }
}

kinds! {
    /// What an activity does.
    ActivityKind {
        /// Executes an entry point.
        Trigger(Trigger) = "Schedule:Trigger",
        /// Copies an output to an input.
        Transfer(Transfer) = "Schedule:Transfer",
        /// Sets a property.
        SetProperty(SetProperty) = "Schedule:SetProperty",
        /// Calls an operation.
        CallOperation(CallOperation) = "Schedule:CallOperation",
        /// Emits a global event.
        EmitGlobalEvent(EmitGlobalEvent) = "Schedule:EmitGlobalEvent",
        /// Runs another task.
        ExecuteTask(ExecuteTask) = "Schedule:ExecuteTask",
    }

    /// When an event first runs.
    EventKind {
        /// At a simulation time.
        Simulation(SimulationEvent) = "Schedule:SimulationEvent",
        /// At a mission time.
        Mission(MissionEvent) = "Schedule:MissionEvent",
        /// At an epoch time.
        Epoch(EpochEvent) = "Schedule:EpochEvent",
        /// At a real time.
        Zulu(ZuluEvent) = "Schedule:ZuluEvent",
        /// After a global event.
        Triggered(TriggeredEvent) = "Schedule:GlobalEventTriggeredEvent",
    }
}

/// A real time. It must be written with its zone, since a reader's own zone may differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ZuluTime(pub DateTime);

impl Text for ZuluTime {
    fn parse(text: &str) -> Result<Self, String> {
        match date_time(text.trim())? {
            (time, true) => Ok(Self(time)),
            _ => Err(format!("`{text}` has no zone, so it is ambiguous: end it with Z for UTC")),
        }
    }

    fn print(&self) -> String {
        self.0.print()
    }
}

/// What a schedule sets the clocks to.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Clocks {
    /// The epoch time when the schedule is loaded.
    pub epoch_time: Option<Templated<DateTime>>,
    /// The epoch time at which mission time is zero.
    pub mission_start: Option<Templated<DateTime>>,
}

setters!(Clocks { epoch_time: Option<Templated<DateTime>>, mission_start: Option<Templated<DateTime>> });

impl Content for Clocks {
    fn read(cursor: &mut Cursor) -> Option<Self> {
        let mut clock = |name| {
            let (element, attribute): (Option<_>, _) =
                (cursor.child(name)?, cursor.optional(name)?);
            if attribute.is_some() {
                let at = cursor.at().part(name);
                cursor.report(match element {
                    Some(_) => at.error(format!(
                        "`{name}` is given twice, as an attribute and as an element"
                    )),
                    None => at.warning(format!(
                        "the schema has `{name}` as an element, not as an attribute"
                    )),
                });
            }
            element.or(attribute)
        };
        Some(Self { epoch_time: clock("EpochTime"), mission_start: clock("MissionStart") })
    }

    fn write(&self, out: &mut Out) {
        out.child("EpochTime", &self.epoch_time);
        out.child("MissionStart", &self.mission_start);
    }
}
