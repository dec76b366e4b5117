//! Applies a schedule: its activities are resolved, and its events posted (5.4, 5.5.2).

mod service;
mod tasks;

use std::cell::RefCell;
use std::rc::Rc;

use tasks::Operation;
pub use tasks::Tasks;
use wasmp_kernel::{
    Component, Cycle, DateTime, Duration, Field, GlobalEvent, Kernel, Policy, When,
};
use wasmp_smdl::plan::{Action, Program, Target};
use wasmp_smdl::schedule::{Event, EventKind};
use wasmp_smdl::{Templated, rules};
use wasmp_xml::Diagnostic;

use self::service::{NAME, Service, Triggered, UUID};
use crate::backlog::Work;
use crate::error::{thrown, unsupported};
use crate::invocation::Invocation;
use crate::journal::Change;
use crate::places::{Obstacle, Places, Wanted};
use crate::session::Session;

/// How an event of the schedule begins.
enum Start<'a> {
    At(When),
    After { start: &'a str, stop: Option<&'a str> },
}

/// Whether a schedule is in effect.
pub fn is_loaded(kernel: &Kernel) -> bool {
    let service = kernel.child_named(Component::SIMULATOR, NAME);
    service.is_some_and(|service| kernel.info(service).is_ok_and(|info| info.factory.uuid == UUID))
}

/// An instantiated document has no open values.
fn known<T: Copy + Default>(value: &Templated<T>) -> T {
    value.known().copied().unwrap_or_default()
}

fn cycle(event: &Event) -> Cycle {
    let repeat = known(&event.repeat_count);
    if repeat == 0 { Cycle::ONCE } else { Cycle { time: known(&event.cycle_time), repeat } }
}

impl Session<'_> {
    pub fn schedule(&mut self, program: Program, places: &Rc<RefCell<Places>>) {
        let tasks =
            Rc::new(Tasks::new(program.routines.iter().map(|routine| routine.actions.len())));
        for (number, routine) in program.routines.iter().enumerate() {
            for (index, action) in routine.actions.iter().cloned().enumerate() {
                self.start(
                    Work::Activity {
                        action,
                        tasks: tasks.clone(),
                        slot: (number, index),
                        used: routine.used,
                    },
                    places,
                );
            }
        }
        // Setting the clocks can drop events for good, so whatever can be refused is refused first.
        let starts = program
            .events
            .iter()
            .filter_map(|(event, _)| self.problems.note(start(self.kernel, &program, event)));
        let starts: Vec<_> = starts.collect();
        if self.problems.errors() == 0 && !self.memory.is_check {
            let posted = self.post(&program, starts, tasks);
            self.problems.note(posted);
        }
    }

    pub fn resolve(&mut self, action: &Action, places: &mut Places) -> Result<Operation, Obstacle> {
        let (kernel, warnings) = (self.kernel, &mut self.problems);
        Ok(match action {
            Action::Trigger(target) => Operation::Trigger(vec![places.member(
                kernel,
                target,
                Wanted::EntryPoint,
                warnings,
            )?]),
            Action::Transfer(output, input) => {
                let from = places.field(kernel, output, Wanted::Field, warnings)?;
                let to = places.field(kernel, input, Wanted::Field, warnings)?;
                check_transfer(kernel, (output, from), (input, to))
                    .map_err(|problem| problem.rule(rules::TRANSFER))?;
                Operation::Transfer(from, to)
            }
            Action::Property(target, value) => {
                let property = places.member(kernel, target, Wanted::Property, warnings)?;
                Operation::Invoke(Invocation::setter(kernel, property, target, value, warnings)?)
            }
            Action::Call(target, values) => {
                let operation = places.member(kernel, target, Wanted::Operation, warnings)?;
                Operation::Invoke(Invocation::operation(
                    kernel, operation, target, values, warnings,
                )?)
            }
            Action::Emit { at, event, .. } if GlobalEvent::PREDEFINED.contains(&&**event) => {
                return Err(at
                    .part("EventName")
                    .error(format!("only the simulator emits `{event}`"))
                    .into());
            }
            Action::Emit { at, event, .. } if event.is_empty() => {
                return Err(at.part("EventName").error("the name of the event is empty").into());
            }
            Action::Emit { event, synchronous, .. } => Operation::Emit(event.clone(), *synchronous),
            Action::Execute(routine) => Operation::Execute(*routine),
        })
    }

    fn post(
        &mut self,
        program: &Program,
        starts: Vec<Start>,
        tasks: Rc<Tasks>,
    ) -> Result<(), Diagnostic> {
        let (kernel, failed) = (self.kernel, |error| thrown(&program.at, &error));
        let mut service = Service::new(tasks.clone());
        let mut roles = Vec::new();
        for (event, routine) in &program.events {
            let task = service.add_task(*routine, &program.routines[*routine]);
            roles.push((
                task,
                match &event.kind {
                    EventKind::Triggered(it) => {
                        let (kind, delay) = (it.time_kind, known(&it.delay));
                        service.add_trigger(
                            &event.named.name,
                            Triggered { routine: *routine, task, kind, delay, cycle: cycle(event) },
                        )
                    }
                    _ => Default::default(),
                },
            ));
        }
        // Restoring an earlier breakpoint takes a schedule away, but leaves its package.
        let stale = kernel.factories().into_iter().filter(|(_, factory)| factory.uuid == UUID);
        stale.for_each(|(package, _)| kernel.unload(package));
        self.journal
            .note(Change::Package(kernel.load(service, Policy::default()).map_err(failed)?), &[]);
        let component =
            kernel.install_service(UUID, NAME, "The tasks of the schedule").map_err(failed)?;
        self.journal.note(Change::Component(component), &[]);

        if program.epoch_time.is_some() || program.mission_start.is_some() {
            self.journal.note(
                Change::Clocks {
                    epoch: kernel.epoch_time(),
                    mission_start: kernel.mission_start(),
                },
                &[],
            );
        }
        program.epoch_time.map_or(Ok(()), |time| kernel.set_epoch_time(time)).map_err(failed)?;
        program
            .mission_start
            .map_or(Ok(()), |time| kernel.set_mission_start(time))
            .map_err(failed)?;
        for (((event, routine), start), (task, [on_start, on_stop])) in
            program.events.iter().zip(starts).zip(roles)
        {
            let posted = match start {
                Start::At(when) => {
                    let entry_point =
                        tasks.only_trigger(*routine).unwrap_or(component.member(task));
                    kernel
                        .add_event(entry_point, when, cycle(event))
                        .map(|id| self.journal.note(Change::Event(id), &[]))
                }
                Start::After { start, stop } => {
                    self.subscribe(start, component.member(on_start)).and_then(|()| {
                        stop.map_or(Ok(()), |stop| self.subscribe(stop, component.member(on_stop)))
                    })
                }
            };
            posted.map_err(|error| thrown(&event.at, &error))?;
        }
        Ok(())
    }
}

fn check_transfer(
    kernel: &Kernel,
    output: (&Target, Field),
    input: (&Target, Field),
) -> Result<(), Diagnostic> {
    let element = |(target, field): (&Target, Field)| {
        kernel.element(field).map_err(|error| thrown(&target.at, &error))
    };
    let (from, to) = (element(output)?, element(input)?);
    let wrong = |(target, field): (&Target, Field), what: &str| {
        Err(target.position().error(format!("`{}` {what}", kernel.path(field))))
    };
    match (from.output, to.input) {
        (false, _) => wrong(output, "is not an output"),
        (_, false) => wrong(input, "is not an input"),
        _ if !from.ty.is_equivalent(&to.ty) => {
            wrong(input, &format!("is a `{}`, but the output is a `{}`", to.ty, from.ty))
        }
        _ => Ok(()),
    }
}

/// How an event begins, unless that is before the time that the clocks will show.
fn start<'a>(
    kernel: &Kernel,
    program: &Program,
    event: &'a Event,
) -> Result<Start<'a>, Diagnostic> {
    let epoch = program.epoch_time.unwrap_or(kernel.epoch_time());
    let past = |part: &str, time: &dyn ToString, now: &dyn ToString| {
        let (name, time, now) = (&event.named.name, time.to_string(), now.to_string());
        event.at.part(part).error(format!(
            "`{name}` lies in the past: its `{part}` is {time}, and that clock reads {now}"
        ))
    };
    let span = |part, time: Duration, now| {
        if time < now { Err(past(part, &time, &now)) } else { Ok(time) }
    };
    let date = |part, time: DateTime, now| {
        if time < now { Err(past(part, &time, &now)) } else { Ok(time) }
    };
    Ok(Start::At(match &event.kind {
        EventKind::Simulation(it) => {
            let now = kernel.simulation_time();
            When::After(
                span("SimulationTime", known(&it.time), now)?.checked_sub(now).unwrap_or_default(),
            )
        }
        EventKind::Mission(it) => {
            let now = epoch.since(program.mission_start.unwrap_or(kernel.mission_start()));
            When::Mission(span("MissionTime", known(&it.time), now.unwrap_or_default())?)
        }
        EventKind::Epoch(it) => When::Epoch(date("EpochTime", known(&it.time), epoch)?),
        EventKind::Zulu(it) => When::Zulu(date("ZuluTime", known(&it.time).0, kernel.zulu_time())?),
        EventKind::Triggered(it) if known(&it.delay) < Duration::ZERO => {
            return Err(event.at.part("Delay").error("a delay cannot be negative"));
        }
        EventKind::Triggered(it) => {
            return Ok(Start::After {
                start: &it.start,
                stop: it.stop.as_deref().filter(|stop| !stop.is_empty()),
            });
        }
        other => return Err(unsupported(&event.at, other.name())),
    }))
}
