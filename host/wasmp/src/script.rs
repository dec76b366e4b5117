//! What a scenario does to a simulation while it runs, and what it expects of it.
//!
//! A script keeps no state that a breakpoint would need: which rows and actions lie behind it
//! follows from the time, and whether a condition held follows from the models.

mod act;
mod condition;
mod expectation;
mod series;
mod sheet;
mod test;

use std::rc::Rc;

pub use act::{Act, Action, Trigger};
pub use condition::Condition;
use expectation::Watch;
pub use expectation::{Expectation, Moment, Outcome, Verdict};
use series::Feed;
pub use series::Series;
pub(crate) use test::{Edge, Test};

use crate::{Duration, Error, Simulation};

/// A scenario's series, actions and expectations, bound to a simulation, and how far each has come.
#[derive(Clone)]
pub(crate) struct Script {
    feeds: Vec<Feed>,
    /// Those still to come, the next one last.
    timed: Vec<(Duration, Rc<Action>)>,
    conditional: Vec<(Edge, Rc<Action>)>,
    watches: Vec<Watch>,
}

/// Where a run starts.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    pub time: Duration,
    /// Whether nothing has run yet.
    pub is_fresh: bool,
    /// Whether the time step is unfinished, so that what follows its events is still to do.
    pub is_open: bool,
}

impl Start {
    pub fn has_passed(self, time: Duration) -> bool {
        time < self.time || time == self.time && !self.is_open
    }
}

/// For each of the scenario's actions, whether it has a condition that holds.
pub(crate) fn conditions_that_hold(simulation: &Simulation) -> Vec<bool> {
    let holds = |action: &Action| match &action.trigger {
        Trigger::When(condition) => {
            Test::new(condition, simulation).is_ok_and(|it| it.holds(simulation))
        }
        Trigger::At(_) => false,
    };
    simulation.scenario().actions.iter().map(holds).collect()
}

impl Script {
    /// Reads the series and checks every path and value, so that a mistake shows before the run.
    pub fn new(simulation: &Simulation, start: Start) -> Result<Self, Error> {
        let scenario = simulation.scenario();
        let feeds = scenario.series.iter().map(|series| Feed::new(series, simulation, start));
        let watches = scenario.expectations.iter().map(|it| Watch::new(it, simulation, start));
        let mut script = Self {
            feeds: feeds.collect::<Result<_, _>>()?,
            watches: watches.collect::<Result<_, _>>()?,
            timed: Vec::new(),
            conditional: Vec::new(),
        };
        let restored = simulation.held_at_restore.take();
        for (index, action) in scenario.actions.iter().cloned().map(Rc::new).enumerate() {
            let refused = |exception| Error::refused(simulation, &action.origin, exception);
            action.acts.iter().try_for_each(|act| act.check(simulation)).map_err(refused)?;
            match &action.trigger {
                &Trigger::At(time) if start.has_passed(time) => {}
                &Trigger::At(time) => script.timed.push((time, action)),
                Trigger::When(condition) => {
                    let test = Test::new(condition, simulation).map_err(refused)?;
                    let holds_now = || !start.is_fresh && test.holds(simulation);
                    let held = restored.get(index).copied().unwrap_or_else(holds_now);
                    script.conditional.push((Edge::new(test, held), action));
                }
            }
        }
        script.timed.sort_by_key(|&(time, _)| time);
        script.timed.reverse();
        Ok(script)
    }

    /// When it next changes the simulation.
    pub fn next_change(&self) -> Option<Duration> {
        let rows = self.feeds.iter().filter_map(Feed::next_time);
        rows.chain(self.timed.last().map(|&(time, _)| time)).min()
    }

    /// When it next looks at the simulation.
    pub fn next_check(&self) -> Option<Duration> {
        self.watches.iter().filter_map(Watch::next_time).min()
    }

    /// Whether it must look after every time step.
    pub fn is_stepwise(&self) -> bool {
        !self.conditional.is_empty() || self.watches.iter().any(Watch::is_continuous)
    }

    /// Sets the series' values for `time`, and says whether there were any.
    pub fn feed(&mut self, simulation: &Simulation, time: Duration) -> Result<bool, Error> {
        self.feeds.iter_mut().try_fold(false, |any, feed| Ok(feed.apply(simulation, time)? | any))
    }

    /// Performs the actions that are due after the events at `time`, and gives those that it did.
    /// Conditions are looked at only if the simulation `has_changed`, so that neither a recording
    /// nor the pace can move an action.
    pub fn act(
        &mut self,
        simulation: &Simulation,
        time: Duration,
        has_changed: bool,
    ) -> Result<Vec<Rc<Action>>, Error> {
        let mut done = Vec::new();
        while let Some((_, action)) = self.timed.pop_if(|(at, _)| *at <= time) {
            action.change(simulation)?;
            done.push(action);
        }
        // One action may set off another, but each acts at most once here.
        let mut look = has_changed || !done.is_empty();
        while std::mem::take(&mut look) {
            for (edge, action) in &mut self.conditional {
                if edge.rises(simulation) && !done.iter().any(|it| Rc::ptr_eq(it, action)) {
                    action.change(simulation)?;
                    done.push(action.clone());
                    look = true;
                }
            }
        }
        Ok(done)
    }

    /// Judges the expectations that apply to the end of the time step at `time`.
    pub fn check(&mut self, simulation: &Simulation, time: Duration, has_changed: bool) {
        self.watches.iter_mut().for_each(|watch| watch.check(simulation, time, has_changed));
    }

    /// How the expectations stand if the run ends here.
    pub fn verdicts(&self, simulation: &Simulation, has_failed: bool) -> Vec<Verdict> {
        self.watches.iter().map(|watch| watch.verdict(simulation, has_failed)).collect()
    }
}
