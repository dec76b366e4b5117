//! Running, stepping and holding.

use serde_json::{Value as Json, json};
use tokio::sync::oneshot::Sender;

use super::request::{Stride, Time};
use super::{Answer, Refusal, Session};
use crate::run::{Goal, Progress, Wall};
use crate::script::{Act, Condition, Edge, Test};
use crate::smp::{Kernel, Member, MemberKind, SimulatorState};
use crate::{Duration, Error, Simulation};

/// How often a held simulation looks for Zulu events.
const IDLE: Wall = Wall::from_millis(20);

#[derive(Default)]
pub(super) struct Driver {
    drive: Option<Drive>,
    when: Vec<(String, Edge)>,
    before: Vec<(String, Member)>,
    /// How many events had run when it last held before one, which it then lets pass.
    passed: Option<u64>,
    stopped: Option<Stopped>,
    waiting: Vec<Sender<Answer>>,
}

/// A run that is under way.
#[derive(Clone, Copy, Default)]
struct Drive {
    end: Option<Duration>,
    /// It ends once more than this many events have run.
    last_event: Option<u64>,
    is_step: bool,
}

/// Why the last run ended.
struct Stopped {
    reason: &'static str,
    /// The condition or the entry point.
    on: Option<String>,
    error: Option<Refusal>,
}

impl Stopped {
    fn because(reason: &'static str) -> Self {
        Self { reason, on: None, error: None }
    }
}

impl From<Error> for Stopped {
    fn from(error: Error) -> Self {
        Self { error: Some(error.into()), ..Self::because("error") }
    }
}

impl Driver {
    pub fn is_running(&self) -> bool {
        self.drive.is_some()
    }

    /// Answers with the status when the run ends.
    pub fn notify(&mut self, reply: Sender<Answer>) {
        self.waiting.retain(|earlier| !earlier.is_closed());
        self.waiting.push(reply);
    }

    /// Replaces the conditions and the entry points that hold a run.
    pub fn hold_on(
        &mut self,
        simulation: &Simulation,
        when: Vec<String>,
        before: Vec<String>,
    ) -> Result<(), Refusal> {
        let condition = |text: String| {
            let test =
                Test::new(&text.parse::<Condition>().map_err(Refusal::invalid)?, simulation)?;
            Ok((text, Edge::new(test.clone(), test.holds(simulation))))
        };
        let entry_point = |path: String| {
            let member = simulation.member(&path)?;
            match &simulation.declared(member)?.def.kind {
                MemberKind::EntryPoint => Ok((path, member)),
                other => {
                    Err(Refusal::invalid(format!("{path} is {}, not an entry point", other.noun())))
                }
            }
        };
        let when = when.into_iter().map(condition).collect::<Result<_, Refusal>>()?;
        (self.before, self.when) =
            (before.into_iter().map(entry_point).collect::<Result<_, _>>()?, when);
        Ok(())
    }

    /// After a restore, values are others and models may be new.
    pub fn refresh(&mut self, simulation: &Simulation) {
        self.when.iter_mut().for_each(|(_, edge)| _ = edge.rises(simulation));
        for (path, member) in &mut self.before {
            *member = simulation.member(path).unwrap_or(*member);
        }
        (self.passed, self.stopped) = (None, None);
    }

    /// The entry point to hold before, if the next event runs it.
    fn barrier(&self, kernel: &Kernel) -> Option<&String> {
        let next = kernel.next_event().filter(|_| self.passed != Some(kernel.events_executed()))?;
        self.before
            .iter()
            .find(|(_, member)| kernel.triggers(next.entry_point, *member))
            .map(|(path, _)| path)
    }

    pub fn describe_stop(&self) -> Json {
        let describe = |Stopped { reason, on, error }: &Stopped| json!({ "reason": reason, "on": on, "error": error });
        self.stopped.as_ref().map(describe).into()
    }

    pub fn describe_holds(&self) -> Json {
        let when: Vec<_> = self.when.iter().map(|(text, _)| text).collect();
        let before: Vec<_> = self.before.iter().map(|(path, _)| path).collect();
        json!({ "when": when, "before": before })
    }
}

impl Session<'_, '_> {
    pub(super) fn start(&mut self, until: Option<Time>, span: Option<Time>) -> Result<(), Refusal> {
        let end = match (until, span) {
            (Some(_), Some(_)) => return Err(Refusal::invalid("give `until` or `for`, not both")),
            (Some(until), _) => Some(until.0),
            (_, Some(span)) => Some(self.after(span.0)?),
            _ => self.simulation.scenario().until.filter(|&end| end > self.run.reached),
        };
        self.drive(Drive { end, ..Drive::default() })
    }

    pub(super) fn step(&mut self, by: Stride) -> Result<(), Refusal> {
        let (step, events) =
            (Drive { is_step: true, ..Drive::default() }, self.simulation.events_executed());
        let next = || {
            self.simulation.next_event_time().ok_or_else(|| Refusal::invalid("no event is left"))
        };
        let drive = match by {
            Stride::Event => next().map(|_| Drive { last_event: Some(events), ..step })?,
            Stride::TimeStep => Drive { end: Some(next()?.max(self.run.reached)), ..step },
            Stride::Span(span) => Drive { end: Some(self.after(span)?), ..step },
        };
        self.driver.passed = Some(events);
        self.drive(drive)
    }

    fn after(&self, span: Duration) -> Result<Duration, Refusal> {
        self.run
            .reached
            .checked_add(span)
            .ok_or_else(|| Refusal::invalid("that is after the end of 64-bit time"))
    }

    fn drive(&mut self, drive: Drive) -> Result<(), Refusal> {
        drive.end.map_or(Ok(()), |end| self.run.check_end(end))?;
        self.simulation.require("run", &[SimulatorState::Standby, SimulatorState::Executing])?;
        self.simulation.check_faults()?;
        // An unpaced step leaves real time behind.
        if drive.is_step {
            self.run.pacer.pause(self.run.reached);
        }
        (self.driver.drive, self.driver.stopped) = (Some(drive), None);
        Ok(())
    }

    /// Does a piece of the run, and says how long it can wait before the next.
    pub(super) fn work(&mut self) -> Wall {
        let Some(drive) = self.driver.drive else {
            if self.simulation.state() == SimulatorState::Standby
                && let Err(thrown) = self.simulation.run_zulu_events()
            {
                self.driver.stopped = Some(self.run.failed(thrown).into());
            }
            return IDLE;
        };
        let (simulation, driver) = (self.simulation, &self.driver);
        let has_stepped =
            |kernel: &Kernel| drive.last_event.is_some_and(|last| kernel.events_executed() > last);
        let gate = |kernel: &Kernel| has_stepped(kernel) || driver.barrier(kernel).is_some();
        let is_paced = self.run.pacer.speed.is_some() && !drive.is_step;
        let progress = self.run.proceed(&Goal {
            // Real time goes on although nothing is scheduled.
            end: drive.end.or(is_paced.then_some(Duration::MAX)),
            stride: None,
            is_stepwise: !driver.when.is_empty(),
            is_unpaced: !is_paced,
            moves_clock: drive.end.is_some(),
            gate: (drive.last_event.is_some() || !driver.before.is_empty()).then_some(&gate),
        });
        let risen = self
            .driver
            .when
            .iter_mut()
            .filter_map(|(text, edge)| edge.rises(simulation).then(|| text.clone()));
        let stopped = match (progress, risen.last()) {
            (Err(error), _) => error.into(),
            (Ok(Progress::Held), _) => Stopped::because("held"),
            (_, on @ Some(_)) => Stopped { on, ..Stopped::because("condition") },
            _ if has_stepped(simulation) => Stopped::because("reached"),
            (Ok(Progress::Gated), _) => {
                let on = self.driver.barrier(simulation).cloned();
                self.driver.passed = Some(simulation.events_executed());
                Stopped { on, ..Stopped::because("entry-point") }
            }
            (Ok(Progress::Reached), _) => {
                Stopped::because(if drive.end.is_some() { "reached" } else { "idle" })
            }
            (Ok(Progress::Waiting(span)), _) => return span,
            (Ok(Progress::Going), _) => return Wall::ZERO,
        };
        self.stop(stopped);
        Wall::ZERO
    }

    /// Holds the run, if one is under way.
    pub(super) fn hold(&mut self) {
        if self.driver.is_running() {
            self.stop(Stopped::because("operator"));
        }
    }

    fn stop(&mut self, stopped: Stopped) {
        let stopped = match self.enter_standby(stopped.error.is_some()) {
            Err(error) if stopped.error.is_none() => error.into(),
            _ => stopped,
        };
        (self.driver.drive, self.driver.stopped) = (None, Some(stopped));
        let status = self.status();
        self.driver.waiting.drain(..).for_each(|reply| drop(reply.send(Ok(status.clone()))));
    }

    /// Models can see a hold, so it is journalled. A run that is under way goes on by itself.
    pub(super) fn enter_standby(&mut self, has_thrown: bool) -> Result<(), Error> {
        let held = self.run.hold();
        self.journal.add(
            (self.run.reached, self.simulation.events_executed()),
            Act::Hold,
            has_thrown,
        );
        held.and_then(|()| {
            self.run.recorders.iter_mut().try_for_each(|it| it.each_sink(|sink| sink.idle()))
        })
    }
}
