//! What a scenario expects, and whether it came true.

use std::fmt;
use std::rc::Rc;

use super::{Condition, Start, Test};
use crate::{Duration, Error, Simulation};

/// A condition that should hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expectation {
    /// What should hold.
    pub condition: Condition,
    /// When.
    pub moment: Moment,
    /// What to call it, instead of by its condition.
    pub name: Option<String>,
    /// Where it was written, for messages.
    pub origin: String,
}

/// When an expectation is judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Moment {
    /// After the events and actions at a time.
    At(Duration),
    /// Where the run ends.
    End,
    /// After every time step.
    Always,
}

/// An expectation, and how it turned out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// What was expected.
    pub expectation: Expectation,
    /// What happened.
    pub outcome: Outcome,
}

/// How an expectation turned out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It held.
    Passed,
    /// It did not hold.
    #[non_exhaustive]
    Failed {
        /// The first time at which it did not.
        time: Duration,
        /// The values that it looked at then.
        observed: String,
    },
    /// The run ended or failed before it could be judged, which counts as failing.
    NotReached,
    /// Its time lies before the breakpoint that the run started from.
    Skipped,
}

impl Expectation {
    /// An expectation with no name.
    pub fn new(condition: Condition, moment: Moment) -> Self {
        Self { condition, moment, name: None, origin: "an expectation".into() }
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.name, self.moment) {
            (Some(name), _) => wasmp_kernel::printable(name).fmt(f),
            (_, Moment::At(time)) => write!(f, "at {time}, {}", self.condition),
            (_, Moment::End) => write!(f, "at the end, {}", self.condition),
            (_, Moment::Always) => write!(f, "always {}", self.condition),
        }
    }
}

impl Outcome {
    /// Whether it makes the run fail.
    pub fn is_failure(&self) -> bool {
        matches!(self, Self::Failed { .. } | Self::NotReached)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Passed => f.write_str("passed"),
            Self::Failed { time, observed } => write!(f, "failed at {time}, with {observed}"),
            Self::NotReached => f.write_str("the run stopped before it could be judged"),
            Self::Skipped => f.write_str("skipped, as it lies before the breakpoint"),
        }
    }
}

/// An expectation in a run.
#[derive(Clone)]
pub(super) struct Watch {
    expectation: Rc<Expectation>,
    test: Test,
    settled: Option<Outcome>,
}

impl Watch {
    pub fn new(
        expectation: &Expectation,
        simulation: &Simulation,
        start: Start,
    ) -> Result<Self, Error> {
        let test = Test::new(&expectation.condition, simulation)
            .map_err(|exception| Error::refused(simulation, &expectation.origin, exception))?;
        let is_past = matches!(expectation.moment, Moment::At(time) if start.has_passed(time));
        let settled = is_past.then_some(Outcome::Skipped);
        Ok(Self { expectation: Rc::new(expectation.clone()), test, settled })
    }

    pub fn next_time(&self) -> Option<Duration> {
        match (&self.settled, self.expectation.moment) {
            (None, Moment::At(time)) => Some(time),
            _ => None,
        }
    }

    pub fn is_continuous(&self) -> bool {
        self.settled.is_none() && self.expectation.moment == Moment::Always
    }

    pub fn check(&mut self, simulation: &Simulation, time: Duration, has_changed: bool) {
        if self.next_time().is_some_and(|at| at <= time) {
            self.settled = Some(self.judge(simulation, time));
        } else if has_changed && self.is_continuous() {
            self.settled = Some(self.judge(simulation, time)).filter(Outcome::is_failure);
        }
    }

    fn judge(&self, simulation: &Simulation, time: Duration) -> Outcome {
        if self.test.holds(simulation) {
            Outcome::Passed
        } else {
            Outcome::Failed { time, observed: self.test.observe(simulation) }
        }
    }

    pub fn verdict(&self, simulation: &Simulation, has_failed: bool) -> Verdict {
        let outcome = match &self.settled {
            Some(outcome) => outcome.clone(),
            None if has_failed || self.next_time().is_some() => Outcome::NotReached,
            None => self.judge(simulation, simulation.simulation_time()),
        };
        Verdict { expectation: Expectation::clone(&self.expectation), outcome }
    }
}
