//! One piece of a run: on to the next time at which there is something to do, and through it.

use super::{Run, Wall};
use crate::recorder::{Recorder, next_multiple};
use crate::script::Act;
use crate::smp::{Component, Kernel, LogKind, SimulatorState};
use crate::{Duration, Error, Stop};

/// Says whether to stop before the next event.
pub(crate) type Gate<'a> = &'a dyn Fn(&Kernel) -> bool;

/// Where a run is going.
#[derive(Default)]
pub(crate) struct Goal<'a> {
    /// With none, it goes on until nothing is left to do.
    pub end: Option<Duration>,
    /// The most simulation time to cover in one piece.
    pub stride: Option<Duration>,
    /// Whether a piece is at most one time step.
    pub is_stepwise: bool,
    pub is_unpaced: bool,
    /// Whether the clock is to stand at the end, although no event is due then.
    pub moves_clock: bool,
    pub gate: Option<Gate<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Progress {
    Going,
    /// It is ahead of real time, and wants to go on after this long.
    Waiting(Wall),
    Reached,
    /// The gate stopped it. It is still in Executing.
    Gated,
    /// A model, an action or an interrupt held it, or it is over.
    Held,
}

impl Run<'_> {
    pub(crate) fn proceed(&mut self, goal: &Goal) -> Result<Progress, Error> {
        let simulation = self.simulation;
        if simulation.state() != SimulatorState::Executing {
            simulation.start().map_err(|exception| self.failed(exception))?;
        }
        let is_paced = self.pacer.speed.is_some() && !goal.is_unpaced;
        let time = self.next_stop(goal, is_paced);
        if is_paced && let Some((due, wait)) = self.pacer.wait(self.reached, time) {
            // Coming as far as real time has is also how an interrupt or a Zulu event is noticed.
            let progress = self.visit(due, None, goal)?;
            self.recorders.iter_mut().try_for_each(|it| it.each_sink(|sink| sink.idle()))?;
            return Ok(if progress == Progress::Going {
                Progress::Waiting(wait)
            } else {
                progress
            });
        }
        if is_paced
            && self.is_due(time)
            && let Some(warning) = self.pacer.begin(time)
        {
            simulation.log(Component::SIMULATOR, LogKind::WARNING, &warning);
        }
        let progress = self.visit(time, goal.gate, goal)?;
        let has_arrived = match goal.end {
            Some(end) => self.reached >= end,
            None => simulation
                .next_event_time()
                .or(self.script.next_change())
                .or(self.script.next_check())
                .is_none(),
        };
        Ok(if progress == Progress::Going && has_arrived && !self.is_open {
            Progress::Reached
        } else {
            progress
        })
    }

    /// Does what is left at the present time, but runs no event. An operator then acts on the
    /// state that a replay will have.
    pub(crate) fn catch_up(&mut self) -> Result<(), Error> {
        if self.is_open && self.is_alive() {
            self.visit(self.reached, Some(&|_| true), &Goal::default())?;
        }
        self.settle()
    }

    fn next_stop(&self, goal: &Goal, is_paced: bool) -> Duration {
        if self.is_open {
            return self.reached;
        }
        let is_stepwise = is_paced
            || goal.is_stepwise
            || goal.gate.is_some()
            || self.script.is_stepwise()
            || self.recorders.iter().any(Recorder::is_stepwise);
        let stops = [
            goal.end,
            goal.stride.and_then(|stride| self.reached.checked_add(stride)),
            self.script.next_change(),
            self.script.next_check(),
            self.next_store,
            is_stepwise.then(|| self.simulation.next_event_time()).flatten(),
        ];
        let rows = self.recorders.iter().map(Recorder::next_time);
        stops.into_iter().chain(rows).flatten().min().unwrap_or(Duration::MAX).max(self.reached)
    }

    fn is_due(&self, time: Duration) -> bool {
        self.simulation.next_event_time().is_some_and(|next| next <= time)
    }

    /// Runs the events up to `time`, and finishes its time step if nothing stops it before that.
    fn visit(
        &mut self,
        time: Duration,
        gate: Option<Gate>,
        goal: &Goal,
    ) -> Result<Progress, Error> {
        let (simulation, before) = (self.simulation, self.simulation.events_executed());
        let outcome = self.run_events(time, gate, goal.moves_clock && goal.end == Some(time));
        let now = simulation.simulation_time();
        self.has_changed |= simulation.events_executed() != before;
        self.reached = self.reached.max(now);
        self.is_open |= self.is_due(now);
        match outcome? {
            progress if self.is_due(time) => Ok(progress),
            Progress::Held if now < time => Ok(Progress::Held),
            progress => {
                let time =
                    if time == Duration::MAX && goal.end.is_none() { self.reached } else { time };
                Ok(if self.close(time, goal.end)? == Stop::Held {
                    Progress::Held
                } else {
                    progress
                })
            }
        }
    }

    fn run_events(
        &mut self,
        time: Duration,
        gate: Option<Gate>,
        is_end: bool,
    ) -> Result<Progress, Error> {
        let simulation = self.simulation;
        let failed = |exception| Error::failed(simulation, exception);
        let mut stop = Stop::Reached;
        // Whatever acts between events does so with the clock at its time.
        let acts = is_end
            || self.script.next_change() == Some(time)
            || gate.is_some() && self.is_due(time);
        if acts && simulation.simulation_time() < time {
            let just_before = Duration::from_nanos(time.as_nanos() - 1);
            stop = simulation.run_toward(just_before).map_err(failed)?;
            if stop == Stop::Reached && !self.is_due(just_before) {
                stop = simulation.run_up_to(time).map_err(failed)?;
            }
            if simulation.simulation_time() < time {
                return Ok(self.progress_after(stop));
            }
        }
        self.has_changed |= acts && self.script.feed(simulation, time)?;
        match gate {
            Some(gate) => {
                while stop == Stop::Reached && self.is_due(time) {
                    if gate(simulation) {
                        return Ok(Progress::Gated);
                    }
                    stop = simulation.step().map_err(failed)?;
                }
            }
            None if stop == Stop::Reached => stop = simulation.run_toward(time).map_err(failed)?,
            None => {}
        }
        Ok(self.progress_after(stop))
    }

    /// A model that holds may also have run again, from a subscriber or a Zulu event.
    fn progress_after(&self, stop: Stop) -> Progress {
        let is_held = stop == Stop::Held && self.simulation.state() != SimulatorState::Executing;
        if is_held { Progress::Held } else { Progress::Going }
    }

    /// Does what follows the events at `time`.
    fn close(&mut self, time: Duration, end: Option<Duration>) -> Result<Stop, Error> {
        let simulation = self.simulation;
        if self.is_alive() {
            let acted = self.script.act(simulation, time, self.has_changed)?;
            self.has_changed |= !acted.is_empty();
            self.acted.extend(acted);
        }
        // The events that an action posts for now belong to this time step.
        (self.reached, self.is_open) = (time, self.is_due(time));
        if self.is_open {
            return Ok(Stop::Reached);
        }
        let has_changed = std::mem::take(&mut self.has_changed);
        self.script.check(simulation, time, has_changed);
        self.recorders.iter_mut().try_for_each(|it| it.close(simulation, time, has_changed))?;

        let (acted, storing) = (std::mem::take(&mut self.acted), &simulation.scenario().store);
        let acts = acted.iter().flat_map(|action| &action.acts);
        let mut files: Vec<_> = acts
            .clone()
            .filter_map(|act| if let Act::Store(file) = act { Some(file) } else { None })
            .collect();
        if self.next_store.is_some_and(|next| next <= time) {
            self.next_store = next_multiple(time, storing.every);
            // The end of the run has its own breakpoint.
            files.extend(
                storing
                    .file
                    .as_ref()
                    .filter(|_| end != Some(time) || end != simulation.scenario().until),
            );
        }
        if !files.is_empty() && self.is_alive() {
            self.settle().and_then(|()| self.leave_executing())?;
            self.recorders.iter_mut().try_for_each(|it| it.each_sink(|sink| sink.flush()))?;
            files.into_iter().try_for_each(|file| self.store(file))?;
        }
        Ok(if acts.clone().any(|act| *act == Act::Hold) { Stop::Held } else { Stop::Reached })
    }
}
