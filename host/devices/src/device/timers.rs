//! `OnTimer`, with at most one scheduler event for each machine.

use wasmp_kernel::{Cycle, Duration, EventId, Result, When};
use wasmp_seds::Value;
use wasmp_seds::model::{Transition, Trigger};

use super::machines::Candidate;
use super::{Flow, Turn};
use crate::layout::Timer;

pub const NO_EVENT: Value = Value::Integer(EventId::NONE.0 as i128);

impl<'a> Turn<'a> {
    /// The machine has entered a state.
    pub(super) fn start_timer(&self, machine: usize) -> Result {
        let Some(timer) = self.blueprint.machines[machine].timer else { return Ok(()) };
        self.write_field(timer.entered, &[], self.kernel.simulation_time().as_nanos().into())?;
        self.arm(machine, timer, 0)
    }

    /// Takes the transition whose time has come, if its guard holds. If not, that time has passed.
    pub(super) fn run_out(&self, machine: usize) -> Flow {
        let Some(timer) = self.blueprint.machines[machine].timer else { return Ok(()) };
        let elapsed = self.elapsed(timer);
        let due = self.timed(machine, elapsed).filter(|&(time, _)| time == elapsed);
        let due: Vec<_> = due
            .map(|(_, transition)| Candidate { machine, transition, writes: Vec::new() })
            .collect();
        self.arm(machine, timer, elapsed + 1)?;
        let chosen = self.choose(due, || format!("the timer {}", self.describe_states()))?;
        chosen.map_or(Ok(()), |candidate| self.fire(candidate))
    }

    pub(super) fn disarm(&self, machine: usize) {
        if let Some(timer) = self.blueprint.machines[machine].timer
            && let Ok(event) = self.kernel.event(EventId(self.integer(timer.event)))
            && event.entry_point == self.device.model.member(timer.entry_point)
        {
            self.kernel.remove_event(event.id).ok();
        }
    }

    /// Posts the event for the first timer that runs out at or after `earliest`, from the entry.
    fn arm(&self, machine: usize, timer: Timer, earliest: i128) -> Result {
        self.disarm(machine);
        let next = self.timed(machine, earliest).map(|(time, _)| time - self.elapsed(timer)).min();
        // A time that the clock cannot hold never comes.
        let delay = next.and_then(|delay| Some(Duration::from_nanos(delay.try_into().ok()?)));
        let event = match delay
            .filter(|&delay| self.kernel.simulation_time().checked_add(delay).is_some())
        {
            Some(delay) => {
                let entry_point = self.device.model.member(timer.entry_point);
                self.kernel.add_event(entry_point, When::After(delay), Cycle::ONCE)?.0.into()
            }
            None => NO_EVENT,
        };
        self.write_field(timer.event, &[], event)
    }

    fn elapsed(&self, timer: Timer) -> i128 {
        i128::from(self.kernel.simulation_time().as_nanos())
            - i128::from(self.integer(timer.entered))
    }

    /// The timed transitions of the current state, each with its first time at or after `earliest`.
    fn timed(
        &self,
        machine: usize,
        earliest: i128,
    ) -> impl Iterator<Item = (i128, &'a Transition)> {
        let repeats = self.blueprint.repeats.is_some_and(|(field, _)| self.flag(field));
        let state = self.state(machine);
        let own =
            self.component.machines[machine].transitions.iter().filter(move |it| it.from == state);
        own.filter_map(move |transition| {
            let Trigger::Timer { nanoseconds, .. } = transition.trigger else { return None };
            let period = i128::from(nanoseconds);
            match repeats && transition.to == state && period > 0 {
                true => Some(((earliest + period - 1).max(period) / period * period, transition)),
                false => (period >= earliest).then_some((period, transition)),
            }
        })
    }
}
