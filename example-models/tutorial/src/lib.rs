//! The tutorial's models: a counter with one member of each kind, and a group to hold counters.

use wasmp_sdk::prelude::*;

/// Holds other models.
#[derive(Model)]
#[smp(uuid = "6f1d0c52-3a7e-4b19-8c64-0d2f5e9a7b01")]
pub struct Group {
    /// Any number of any models.
    children: Container,
}

/// Counts its steps.
#[derive(Model)]
#[smp(uuid = "6f1d0c52-3a7e-4b19-8c64-0d2f5e9a7b02")]
pub struct Counter {
    /// The count so far.
    count: Field<i64>,
    /// What each step adds.
    #[smp(default = 1)]
    increment: Field<i64>,
    /// If it is positive at Connect, the time between steps.
    period: Field<Duration>,
    /// The simulation time of the last step.
    last: Field<Duration>,
    /// Read at each step.
    input: Input<f64>,
    /// The input plus one, as of the last step.
    output: Output<f64>,
    /// Emitted with the count after each step.
    stepped: EventSource<i64>,
    /// While this is failed, a step does nothing.
    stuck: Failure,
}

#[methods]
impl Counter {
    /// Takes one step.
    #[entry_point]
    fn step(&self) {
        if self.stuck.is_failed() {
            return;
        }
        self.add(self.increment.get());
        self.last.set(time_keeper::simulation_time());
        self.output.set(self.input.get() + 1.0);
        self.stepped.emit(self.count.get());
    }

    /// Adds to the count.
    #[event_sink]
    fn add(&self, amount: i64) {
        self.count.update(|count| count.wrapping_add(amount));
    }

    /// Multiplies the count, and returns it.
    #[operation]
    fn scale(&self, factor: i64) -> i64 {
        self.count.update(|count| count.wrapping_mul(factor));
        self.count.get()
    }

    /// What each step adds.
    #[property(name = "stepSize")]
    fn step_size(&self) -> i64 {
        self.increment.get()
    }

    #[property(name = "stepSize")]
    fn set_step_size(&self, size: i64) {
        self.increment.set(size);
    }
}

impl Lifecycle for Counter {
    fn connect(&self) -> Result {
        let period = self.period.get();
        if period > Duration::ZERO {
            scheduler::add(Self::STEP, When::After(period), Cycle::every(period))?;
        }
        Ok(())
    }
}

package!(Tutorial: Group, Counter);

#[cfg(test)]
mod tests;
