//! State machines (4.6).

use wasmp_kernel::{ExceptionKind, Result};
use wasmp_seds::Value;
use wasmp_seds::model::{Call, Place, StateKind, Transition};

use super::{Flow, Turn, place_of};

/// A transition whose trigger has come, and what it would store.
pub struct Candidate<'a> {
    pub machine: usize,
    pub transition: &'a Transition,
    pub writes: Vec<(&'a Place, Value)>,
}

impl<'a> Turn<'a> {
    /// Enters each machine's state, which is its starting state unless another was configured.
    pub(super) fn start(&self) -> Flow {
        let mut machines = 0..self.component.machines.len();
        Ok(machines.try_for_each(|machine| self.enter(machine, self.state(machine)))?)
    }

    pub(super) fn state(&self, machine: usize) -> usize {
        self.integer(self.blueprint.machines[machine].state) as usize
    }

    /// The candidate that triggers. One with no guard yields to those of its machine whose guards hold.
    pub(super) fn choose(
        &self,
        candidates: Vec<Candidate<'a>>,
        trigger: impl Fn() -> String,
    ) -> Flow<Option<Candidate<'a>>> {
        let mut chosen = Vec::new();
        for candidate in candidates {
            let Transition { guard, about, .. } = candidate.transition;
            let holds = guard.as_ref().map_or(Ok(true), |guard| {
                self.supposing(&candidate.writes, || self.holds(guard, &[]))
            });
            if holds.map_err(|halt| halt.after(place_of(&about.at)))? {
                chosen.push(candidate);
            }
        }
        let guarded: Vec<_> =
            chosen.iter().filter(|it| it.transition.guard.is_some()).map(|it| it.machine).collect();
        chosen.retain(|it| it.transition.guard.is_some() || !guarded.contains(&it.machine));
        let [first, second, ..] = &chosen[..] else { return Ok(chosen.pop()) };

        let [first, second] = [first, second]
            .map(|it| &it.transition.about)
            .map(|it| format!("`{}` ({})", it.name, place_of(&it.at)));
        let message =
            format!("{} triggers both {first} and {second}, so the sheet is invalid", trigger());
        let exception = ExceptionKind::named("AmbiguousTransition")
            .with(message)
            .sent_by(self.kernel.path(self.device.model));
        // The run holds even if the caller catches it.
        self.kernel.raise(exception.clone());
        Err(exception.into())
    }

    /// Takes a transition. An activity that leaves nominal behaviour ends there, and the rest goes on.
    pub(super) fn fire(&self, Candidate { machine, transition, writes }: Candidate) -> Flow {
        writes.into_iter().try_for_each(|(place, value)| self.write(place, value, &mut []))?;
        let is_external = transition.from != transition.to;
        if is_external {
            self.attempt(&self.component.machines[machine].states[transition.from].on_exit)?;
        }
        self.attempt(&transition.action)?;
        if is_external {
            self.enter(machine, transition.to)?;
        }
        Ok(())
    }

    fn enter(&self, machine: usize, index: usize) -> Result {
        let declared = &self.component.machines[machine];
        let state = &declared.states[index];
        self.write_field(
            self.blueprint.machines[machine].state,
            &[],
            Value::Integer(index as i128),
        )?;
        self.start_timer(machine)?;
        self.attempt(&state.on_entry)?;
        match state.kind {
            StateKind::Exit => self.depart(format!(
                "`{}` has reached the exit state `{}`",
                declared.about.name, state.about.name
            )),
            _ => Ok(()),
        }
    }

    fn attempt(&self, call: &Option<Call>) -> Result {
        call.iter().try_for_each(|call| self.survive(self.call(call, &[])))
    }

    /// Words for where the machines are, such as "in `Off`".
    pub(super) fn describe_states(&self) -> String {
        let machines = self.component.machines.iter().enumerate();
        let names: Vec<_> =
            machines.map(|(index, it)| it.states[self.state(index)].about.name.as_str()).collect();
        format!("in `{}`", names.join("` and `"))
    }
}
