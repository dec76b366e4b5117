//! Finding state that a model forgot to save.

use crate::breakpoint::{Breakpoint, Difference, Matching, diff};
use crate::smp::{Hold, Result};
use crate::{Duration, Error, Scenario, Simulation, Stop};

/// How often the two runs are compared before the search narrows to single events.
const CHECKS: i64 = 32;
/// How many events after the restore are compared singly, as a difference may not last.
const FIRST_EVENTS: usize = 200;

/// Where a run from a breakpoint first left the unbroken one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Divergence {
    /// The simulation time.
    pub time: Duration,
    /// What differed then, with the unbroken run first. There is at least one.
    pub differences: Vec<Difference>,
}

/// Stores at `at`, restores into fresh sandboxes, and runs both on to `until`.
pub fn verify(
    scenario: &Scenario,
    at: Duration,
    until: Duration,
) -> Result<Option<Divergence>, Error> {
    let span = i128::from(until.as_nanos()) - i128::from(at.as_nanos());
    let check = |index: i64| {
        Duration::from_nanos(at.as_nanos() + (span * i128::from(index) / i128::from(CHECKS)) as i64)
    };
    let twins = Twins::new(scenario, at)?;
    if let Some(at_once) = twins.compare_at(at)? {
        return Ok(Some(at_once));
    }
    if let Some(early) = twins.compare_events(until, FIRST_EVENTS)? {
        return Ok(Some(early));
    }
    let compared = twins.0[0].simulation_time();
    for index in (1..=CHECKS).filter(|&index| check(index) >= compared) {
        let Some(coarse) = twins.compare_at(check(index))? else { continue };
        // By now the fault has spread. The first event after which anything differs is its source.
        let twins = Twins::new(scenario, at)?;
        twins.compare_at(check(index - 1))?;
        return Ok(twins.compare_events(check(index), usize::MAX)?.or(Some(coarse)));
    }
    Ok(None)
}

/// The unbroken simulation, and the restored one.
struct Twins([Simulation; 2]);

impl Twins {
    fn new(scenario: &Scenario, at: Duration) -> Result<Self, Error> {
        let [unbroken, restored] = [Simulation::new(scenario)?, Simulation::new(scenario)?];
        let stored = unbroken.run_until(at).and_then(|_| unbroken.snapshot());
        let stored = stored
            .and_then(|stored| Breakpoint::from_bytes(&stored.to_bytes()))
            .map_err(|e| Error::failed(&unbroken, e))?;
        restored
            .restore_snapshot(&stored, Matching::Exact)
            .map_err(|e| Error::failed(&restored, e))?;
        Ok(Self([unbroken, restored]))
    }

    fn compare_at(&self, time: Duration) -> Result<Option<Divergence>, Error> {
        self.compare_after(|simulation| simulation.run_until(time).map(drop))
    }

    /// Compares after each event up to a time, but after no more than `most`.
    fn compare_events(&self, until: Duration, most: usize) -> Result<Option<Divergence>, Error> {
        let step = |simulation: &Simulation| match simulation.step()? {
            Stop::Reached => simulation.hold(Hold::Immediate),
            Stop::Held => Ok(()),
        };
        (0..most)
            .take_while(|_| self.0[0].next_event_time().is_some_and(|next| next <= until))
            .find_map(|_| self.compare_after(step).transpose())
            .transpose()
    }

    fn compare_after(
        &self,
        advance: impl Fn(&Simulation) -> Result,
    ) -> Result<Option<Divergence>, Error> {
        let state = |simulation| {
            advance(simulation)
                .and_then(|()| simulation.snapshot())
                .map_err(|e| Error::failed(simulation, e))
        };
        let (unbroken, restored) = (state(&self.0[0])?, state(&self.0[1])?);
        let differences = if unbroken.to_bytes() == restored.to_bytes() {
            Vec::new()
        } else {
            diff(&unbroken, &restored)
        };
        Ok((!differences.is_empty())
            .then(|| Divergence { time: unbroken.simulation_time(), differences }))
    }
}
