//! A run: events, with a scenario's script, recordings, breakpoints and pacing between them.

mod pacer;
mod replay;
mod step;

use std::path::{Path, PathBuf};
use std::rc::Rc;

pub use pacer::{Clock, Lateness};
pub(crate) use pacer::{Pacer, Wall};
pub(crate) use replay::Entry;
pub(crate) use step::{Goal, Progress};
pub use wasmp_kernel::Interrupter;

use crate::breakpoint::{Breakpoint, Matching};
pub use crate::bridge::Bridges;
use crate::recorder::{Recorder, next_multiple};
use crate::script::{Action, Script, Start, Verdict};
use crate::smp::{ExceptionKind, Hold, SimulatorState};
use crate::{Duration, Error, Exception, Simulation, Stop};

/// How often, in a run to a known time, progress is reported.
const SLICES: i64 = 500;

/// Runs a simulation as its scenario says. Neither recording nor pacing changes a result.
///
/// At each time, series set their values, the events run, actions are done, expectations are
/// judged, rows are recorded and breakpoints are stored, in that order.
pub struct Run<'a> {
    pub(crate) simulation: &'a Simulation,
    pub(crate) script: Script,
    pub(crate) recorders: Vec<Recorder<'a>>,
    pub(crate) pacer: Pacer<'a>,
    pub(crate) bridges: Bridges,
    /// How far the run has come. The kernel's clock stays at the last event until it must move.
    pub(crate) reached: Duration,
    /// Whether the time step at `reached` is unfinished.
    is_open: bool,
    /// Whether anything has happened since the last time step was finished.
    has_changed: bool,
    /// The actions of this time step, which may still want to store or to hold.
    acted: Vec<Rc<Action>>,
    next_store: Option<Duration>,
    progress: Box<dyn FnMut(Duration) + 'a>,
    has_failed: bool,
}

impl<'a> Run<'a> {
    /// A run of a simulation that is in Standby. It checks the scenario's script, and its end.
    pub fn new(simulation: &'a Simulation) -> Result<Self, Error> {
        let (scenario, time) = (simulation.scenario(), simulation.simulation_time());
        if let Some(until) =
            scenario.until.filter(|&until| until < time && scenario.journal_start().is_none())
        {
            return Err(Error::Input(format!(
                "cannot run until {until}: the breakpoint is at {time}"
            )));
        }
        // A long run must not find out at its end that its breakpoint has nowhere to go.
        if let Some(file) = &scenario.store.file {
            Breakpoint::check_destination(file).map_err(|it| Error::Input(it.message().into()))?;
        }
        let start = start_of(simulation, scenario.restore.is_none() && time == Duration::ZERO);
        Ok(Self {
            simulation,
            script: Script::new(simulation, start)?,
            recorders: Vec::new(),
            pacer: Pacer::default(),
            bridges: Default::default(),
            reached: time,
            is_open: start.is_open,
            has_changed: start.is_open,
            acted: Vec::new(),
            next_store: next_multiple(time, scenario.store.every),
            progress: Box::new(|_| {}),
            has_failed: false,
        })
    }

    /// Adds a recorder. A run from a breakpoint starts with the row after the breakpoint's time.
    #[must_use]
    pub fn with_recorder(mut self, mut recorder: Recorder<'a>) -> Self {
        recorder.start(self.simulation, self.reached, self.is_open);
        self.recorders.push(recorder);
        self
    }

    /// Reports the simulation time now and then.
    #[must_use]
    pub fn with_progress(self, progress: impl FnMut(Duration) + 'a) -> Self {
        Self { progress: Box::new(progress), ..self }
    }

    /// Runs at most `speed` times as fast as real time.
    #[must_use]
    pub fn with_speed(mut self, speed: f64) -> Self {
        self.set_speed(Some(speed));
        self
    }

    /// Paces by this clock, instead of the system's.
    #[must_use]
    pub fn with_clock(mut self, clock: impl Clock + 'a) -> Self {
        self.pacer.clock = Box::new(clock);
        self
    }

    /// Changes the pace. With no speed, or one that is not above zero, the run is free.
    pub fn set_speed(&mut self, speed: Option<f64>) {
        self.pacer.set_speed(speed.filter(|&speed| speed > 0.0 && speed.is_finite()), self.reached);
    }

    /// How late the time steps of a paced run have begun.
    pub fn lateness(&self) -> &Lateness {
        &self.pacer.lateness
    }

    /// How the scenario's expectations stand, if the run ends where it is now.
    pub fn verdicts(&self) -> Vec<Verdict> {
        self.script.verdicts(self.simulation, self.has_failed)
    }

    /// Runs to `end` or to a hold, and is in Standby there. It can then go on.
    pub fn until(&mut self, end: Duration) -> Result<Stop, Error> {
        self.check_end(end)?;
        let stop = self.pursue(Some(end))?;
        self.hold().map(|()| stop)
    }

    /// Runs to the scenario's end or to a hold, and stores its breakpoint there.
    /// The recordings are complete up to that point, also after an error.
    pub fn finish(&mut self) -> Result<Stop, Error> {
        let outcome =
            self.replay().and_then(|ended| match (ended, self.simulation.scenario().until) {
                (Some(stop), _) => self.hold().map(|()| stop),
                (None, Some(end)) => self.until(end),
                (None, None) => self.exhaust(),
            });
        self.conclude(outcome)
    }

    /// Completes the recordings, and stores the scenario's breakpoint unless the run has failed.
    pub(crate) fn conclude(&mut self, outcome: Result<Stop, Error>) -> Result<Stop, Error> {
        let recorded = self.recorders.iter_mut().map(Recorder::finish).fold(Ok(()), Result::and);
        self.has_failed = outcome.is_err() || self.simulation.state() == SimulatorState::Aborting;
        let stop = outcome.and_then(|stop| recorded.map(|()| stop))?;
        match (self.simulation.state(), &self.simulation.scenario().store.file) {
            (SimulatorState::Aborting, _) => Err(self.failed(
                ExceptionKind::InvalidSimulatorState.with("a model aborted the simulation"),
            )),
            (SimulatorState::Standby, Some(file)) => self.store(file).map(|()| stop),
            _ => Ok(stop),
        }
    }

    pub(crate) fn check_end(&self, end: Duration) -> Result<(), Error> {
        let is_past =
            || Error::Input(format!("cannot run until {end}: it is already {}", self.reached));
        (end >= self.reached).then_some(()).ok_or_else(is_past)
    }

    /// Runs until nothing is left to do, and leaves the clock at the last thing that happened.
    fn exhaust(&mut self) -> Result<Stop, Error> {
        match self.pursue(None)? {
            Stop::Reached if self.simulation.state() == SimulatorState::Executing => {
                self.leave_executing().map(|()| Stop::Reached)
            }
            stop => self.hold().map(|()| stop),
        }
    }

    fn pursue(&mut self, end: Option<Duration>) -> Result<Stop, Error> {
        let span = end.map(|end| end.as_nanos() - self.reached.as_nanos());
        let stride = span.map(|span| Duration::from_nanos(span / SLICES + 1));
        let progress =
            self.pursue_goal(&Goal { end, stride, moves_clock: true, ..Goal::default() })?;
        Ok(if progress == Progress::Held { Stop::Held } else { Stop::Reached })
    }

    fn pursue_goal(&mut self, goal: &Goal) -> Result<Progress, Error> {
        loop {
            match self.proceed(goal)? {
                Progress::Going => {}
                Progress::Waiting(span) => self.pacer.clock.sleep(span),
                stopped => return Ok(stopped),
            }
            self.take_telecommands()?;
            (self.progress)(self.reached);
        }
    }

    /// Brings the kernel's clock to where the run is, so that what is done next happens then.
    pub(crate) fn settle(&mut self) -> Result<(), Error> {
        let simulation = self.simulation;
        let state = simulation.state();
        if self.is_alive() && simulation.simulation_time() < self.reached {
            simulation.run_up_to(self.reached).map_err(|exception| self.failed(exception))?;
        }
        if state == SimulatorState::Standby { self.leave_executing() } else { Ok(()) }
    }

    /// Enters Standby where the run is.
    pub(crate) fn hold(&mut self) -> Result<(), Error> {
        self.pacer.pause(self.reached);
        self.settle().and_then(|()| self.leave_executing())
    }

    fn leave_executing(&self) -> Result<(), Error> {
        match self.simulation.state() {
            SimulatorState::Executing => {
                self.simulation.hold(Hold::Immediate).map_err(|it| self.failed(it))
            }
            _ => Ok(()),
        }
    }

    /// Goes back to a breakpoint, from Standby, with the script as it was then if that is known.
    pub(crate) fn restore(
        &mut self,
        breakpoint: &Breakpoint,
        matching: Matching,
        script: Option<Script>,
    ) -> Result<(), Error> {
        self.simulation
            .require("restore", &[SimulatorState::Standby])
            .and_then(|()| self.simulation.restore_snapshot(breakpoint, matching))
            .map_err(|it| self.failed(it))?;
        let start = start_of(self.simulation, false);
        self.script = script.map_or_else(|| Script::new(self.simulation, start), Ok)?;
        (self.reached, self.is_open, self.has_changed) = (start.time, start.is_open, start.is_open);
        self.next_store = next_multiple(start.time, self.simulation.scenario().store.every);
        self.acted.clear();

        for recorder in &mut self.recorders {
            recorder.start(self.simulation, start.time, start.is_open);
        }
        Ok(())
    }

    fn is_alive(&self) -> bool {
        matches!(self.simulation.state(), SimulatorState::Standby | SimulatorState::Executing)
    }

    fn store(&self, file: &Path) -> Result<(), Error> {
        let file = with_time(file, self.simulation.simulation_time());
        self.simulation.store(&file).map_err(|exception| self.failed(exception))
    }

    pub(crate) fn failed(&self, exception: Exception) -> Error {
        Error::failed(self.simulation, exception)
    }
}

fn start_of(simulation: &Simulation, is_fresh: bool) -> Start {
    let time = simulation.simulation_time();
    Start { time, is_fresh, is_open: is_fresh || simulation.next_event_time() == Some(time) }
}

fn with_time(file: &Path, time: Duration) -> PathBuf {
    match file.file_name().and_then(|name| name.to_str()) {
        Some(name) => file.with_file_name(name.replace("{time}", &format!("{}s", time.seconds()))),
        None => file.into(),
    }
}
