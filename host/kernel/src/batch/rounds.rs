//! Rounds: a batch of events with one period comes round again until anything else is due.
//!
//! The kernel's clocks stay at the first round, and catch up when the batch ends or is cut.

use super::Dispatch;
use crate::services::scheduler::Scheduler;
use crate::{Duration, Kernel};

/// The rounds of the running batch after its first.
#[derive(Clone, Copy, Default)]
pub(super) struct Rounds {
    pub more: usize,
    pub period: i64,
}

impl Kernel {
    /// The time between the rounds of the running batch.
    #[doc(hidden)]
    pub fn batch_period(&self) -> Duration {
        Duration::from_nanos(self.dispatch.borrow().rounds.period)
    }

    /// How often the running events can follow themselves, up to `limit` and to `size` events in all.
    #[inline]
    pub(super) fn plan_rounds(
        &self,
        scheduler: &mut Scheduler,
        size: usize,
        limit: Duration,
    ) -> Option<Rounds> {
        let Scheduler { queue, running, .. } = scheduler;
        let (now, period) = (self.simulation_time().as_nanos(), queue[*running.first()?].cycle);
        if period <= 0 || size < 2 * running.len() || self.control.has_work_between_steps() {
            return None;
        }
        let last =
            queue.peek().map_or(i64::MAX, |next| next.time.max(now) - 1).min(limit.as_nanos());
        let more = usize::try_from((last - now) / period)
            .ok()
            .filter(|&more| more > 0)?
            .min(size / running.len() - 1);
        // No clock may overflow, and nor may the repeat that follows the last round.
        let end = now + more as i64 * period;
        end.checked_add(period).and(self.time_keeper.clocks.get().at(Duration::from_nanos(end)))?;
        let repeats = |&slot| {
            queue[slot].repeat < 0 && (queue[slot].time, queue[slot].cycle) == (now, period)
        };
        running.iter().all(repeats).then_some(Rounds { more, period })
    }

    /// Counts so many rounds as done, and makes the next one the batch's only round.
    #[inline]
    pub(super) fn catch_up(&self, scheduler: &mut Scheduler, dispatch: &mut Dispatch, done: usize) {
        let period = std::mem::take(&mut dispatch.rounds).period;
        if done == 0 {
            return;
        }
        let mut clocks = self.time_keeper.clocks.get();
        let time =
            |round: usize| Duration::from_nanos(clocks.now.as_nanos() + round as i64 * period);
        if dispatch.tracer.is_some() {
            (0..done).for_each(|round| {
                self.trace(scheduler, dispatch, scheduler.running.len(), time(round))
            });
        }
        clocks.now = time(done);
        self.time_keeper.clocks.set(clocks);
        dispatch.restart(clocks.now, dispatch.executed + (done * scheduler.running.len()) as u64);
        for &slot in &scheduler.running {
            scheduler.queue[slot].time = clocks.now.as_nanos();
        }
    }
}
