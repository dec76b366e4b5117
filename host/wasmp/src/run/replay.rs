//! Doing again what an operator did.

use std::path::PathBuf;

use super::{Goal, Progress, Run};
use crate::breakpoint::Breakpoint;
use crate::script::{Act, Action};
use crate::smp::Kernel;
use crate::{Duration, Error, Scenario, Stop};

/// An operator's action, placed exactly: at a time, and after so many events.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub time: Duration,
    pub events: u64,
    pub action: Action,
    /// A breakpoint at this very place. What lies before it in the journal does not count.
    pub restore: Option<PathBuf>,
}

impl Entry {
    fn holds(&self) -> bool {
        self.action.acts.contains(&Act::Hold)
    }
}

impl Scenario {
    /// The entry of the journal that a replay starts from, if it starts from a breakpoint.
    pub(crate) fn journal_start(&self) -> Option<(usize, &PathBuf)> {
        self.journal
            .iter()
            .enumerate()
            .rev()
            .find_map(|(index, it)| Some((index, it.restore.as_ref()?)))
    }
}

impl Run<'_> {
    /// Plays the scenario's journal. The operator went on after every hold before its last entry,
    /// and so does this. It gives a stop if the run ends here.
    pub(crate) fn replay(&mut self) -> Result<Option<Stop>, Error> {
        let (simulation, scenario) = (self.simulation, self.simulation.scenario());
        let mut entries = &scenario.journal[..];
        if let Some((index, file)) = scenario.journal_start() {
            let breakpoint =
                Breakpoint::read(file).map_err(|it| Error::Input(it.message().into()))?;
            self.restore(&breakpoint, scenario.matching, None)?;
            entries = &entries[index..];
        }
        let (start, end) =
            ((self.reached, simulation.events_executed()), scenario.until.unwrap_or(Duration::MAX));
        let mut ends_here = false;
        for entry in entries
            .iter()
            .skip_while(|it| (it.time, it.events) < start)
            .take_while(|it| it.time <= end)
        {
            if self.approach(entry)? == Stop::Held {
                return Ok(Some(Stop::Held));
            }
            if simulation.events_executed() != entry.events {
                let (origin, events) = (&entry.action.origin, simulation.events_executed());
                return Err(Error::Unexpected(format!(
                    "{origin}: {events} events have run by {}, not {}; this is not the simulation that was journalled",
                    entry.time, entry.events
                )));
            }
            if entry.holds() {
                self.hold()?;
            } else {
                self.settle().and_then(|()| entry.action.change(simulation))?;
            }
            ends_here = entry.holds() && entry.time == end;
        }
        Ok(ends_here.then_some(Stop::Reached))
    }

    fn approach(&mut self, entry: &Entry) -> Result<Stop, Error> {
        let is_there = |kernel: &Kernel| kernel.events_executed() >= entry.events;
        // Only the last time step has to go event by event.
        let far =
            Goal { end: Some(Duration::from_nanos(entry.time.as_nanos() - 1)), ..Goal::default() };
        let near = Goal {
            end: Some(entry.time),
            gate: Some(&is_there),
            moves_clock: true,
            ..Goal::default()
        };
        loop {
            if self.reached >= entry.time && is_there(self.simulation) {
                return self.catch_up().map(|()| Stop::Reached);
            }
            let is_far = far.end > Some(self.reached);
            match self.pursue_goal(if is_far { &far } else { &near }) {
                // The operator saw this exception too.
                Err(Error::Failed { .. } | Error::Unexpected(_))
                    if entry.holds() && entry.action.throws && is_there(self.simulation) => {}
                Err(error) => return Err(error),
                Ok(Progress::Held)
                    if !self.is_alive() || self.simulation.interrupter().was_used() =>
                {
                    return Ok(Stop::Held);
                }
                Ok(Progress::Reached | Progress::Gated) if !is_far => return Ok(Stop::Reached),
                Ok(_) => {}
            }
        }
    }
}
