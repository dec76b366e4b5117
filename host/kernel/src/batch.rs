//! Dispatch: events go to a package one at a time, or in batches that it cannot tell from that.
//!
//! A batch is a run of events of one package at one time. The package runs all of it, unless it
//! needs the kernel: then it first says how far it has come, and the rest goes back in the queue.

mod rounds;

use rounds::Rounds;

use crate::ExceptionKind::{InvalidLibrary, LimitExceeded};
use crate::loading::Loaded;
use crate::services::scheduler::Scheduler;
use crate::{Duration, EventId, Kernel, Member, Package, PackageId, Result, SimulatorState};

const LARGEST_BATCH: usize = 4096;

/// The start of a batch. [`Kernel::batch_entry_points`] has the whole.
#[derive(Clone, Copy, Debug)]
pub struct Batch {
    /// The simulation time.
    pub time: Duration,
    /// The first entry point.
    pub first: Member,
    /// How many events there are. More than there are entry points means that those come round
    /// again, each time [`Kernel::batch_period`] later.
    pub count: u32,
}

/// An event that has run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Executed<'a> {
    /// The simulation time.
    pub time: Duration,
    /// Its id.
    pub id: EventId,
    /// The path of its entry point.
    pub path: &'a str,
}

type Tracer = Box<dyn FnMut(Executed<'_>)>;

#[derive(Default)]
pub(crate) struct Dispatch {
    /// The package that may take batches now, and the last time that it may reach.
    turn: Option<(PackageId, Duration)>,
    /// The package of the last event.
    last: Option<PackageId>,
    /// Whether time may move on with no more than setting the clocks.
    unwatched: bool,
    /// The size of the next batch. It grows until one is cut short, so that little is put back.
    size: usize,
    was_cut: bool,
    /// Whether the package whose turn it is takes rounds, and those that it has.
    takes_rounds: bool,
    rounds: Rounds,
    pub executed: u64,
    /// The time of the last event, and how many had run before the first at that time.
    instant: (Duration, u64),
    tracer: Option<Tracer>,
}

impl Dispatch {
    /// How many more events may run at `now`.
    #[inline]
    fn allowance(&mut self, now: Duration, limit: u64) -> u64 {
        if self.instant.0 != now {
            self.instant = (now, self.executed);
        }
        limit.saturating_sub(self.executed - self.instant.1)
    }

    pub fn restart(&mut self, now: Duration, executed: u64) {
        (self.executed, self.instant) = (executed, (now, executed));
    }
}

impl Kernel {
    /// How many events have run since the simulation began.
    pub fn events_executed(&self) -> u64 {
        self.dispatch.borrow().executed
    }

    /// Shows `tracer` each event after it has run.
    pub fn on_event(&self, tracer: impl FnMut(Executed<'_>) + 'static) {
        self.dispatch.borrow_mut().tracer = Some(Box::new(tracer));
    }

    /// Runs the next event, which is due now. With a `limit`, its package may go on up to that time.
    pub(crate) fn dispatch(&self, limit: Option<Duration>) -> Result {
        let Some(event) = self.scheduler.borrow_mut().queue.peek().copied() else { return Ok(()) };
        let (now, most) = (self.simulation_time(), self.settings.events_per_instant);
        if self.dispatch.borrow_mut().allowance(now, most) == 0 {
            // Whoever breaks the loop can then go on.
            let executed = self.events_executed();
            self.dispatch.borrow_mut().restart(now, executed);
            let message = format!(
                "{most} events have run at {now} and time has not moved; do they post each other for ever?"
            );
            let endless = LimitExceeded.with(message).sent_by(self.path(event.entry_point));
            return self.contain(
                &*self.loaded(event.package)?,
                Some(event.entry_point.into()),
                endless,
            );
        }
        let owner = self.loaded(event.package)?;
        if owner.has_faulted() {
            self.scheduler.borrow_mut().remove_where(|other| other.package == owner.id);
            return Ok(());
        }
        // A turn costs more than one call, so it is given only once a package has two events in a row.
        let again = self.dispatch.borrow_mut().last.replace(owner.id) == Some(owner.id);
        let batched = again
            && owner.fast
            && !self.profiler.is_on()
            && self.scheduler.borrow().queue.next_zulu().is_none();
        let outcome = match limit.filter(|_| batched) {
            Some(limit) => self.give_turn(&owner, limit),
            None => {
                let mut scheduler = self.scheduler.borrow_mut();
                let Scheduler { queue, running, .. } = &mut *scheduler;
                running.extend(queue.pop());
                drop(scheduler);
                let entry_point = event.entry_point;
                let run = |package: &dyn Package| {
                    if owner.fast {
                        package.run_one(self, entry_point)
                    } else {
                        package.execute(self, entry_point)
                    }
                };
                self.profiled(entry_point, || {
                    self.deliver_to(&owner, Some(entry_point.into()), run)
                })
                .map_err(|thrown| thrown.sent_by(self.path(entry_point)))
            }
        };
        outcome.and(self.finish_running())
    }

    /// Lets a package take batches up to `limit`. It must take one, or the run would never end.
    fn give_turn(&self, owner: &Loaded, limit: Duration) -> Result {
        let mut dispatch = self.dispatch.borrow_mut();
        dispatch.turn = Some((owner.id, limit));
        dispatch.takes_rounds = owner.package.takes_rounds();
        dispatch.unwatched = !self.event_manager.borrow().watches_time();
        let before = dispatch.executed;
        drop(dispatch);
        let outcome = self.deliver_to(owner, None, |package| package.run(self));
        let mut dispatch = self.dispatch.borrow_mut();
        (dispatch.turn, dispatch.rounds) = Default::default();
        drop(dispatch);
        let scheduler = self.scheduler.borrow();
        match scheduler.running[..] {
            [slot] => outcome
                .map_err(|thrown| thrown.sent_by(self.path(scheduler.queue[slot].entry_point))),
            [] if self.events_executed() == before && !owner.has_faulted() => {
                let name = owner.package.name();
                outcome.and(Err(InvalidLibrary.with(format!("{name} ran none of its events"))))
            }
            _ => outcome,
        }
    }

    /// Counts the events that have run, and posts those that repeat.
    pub(crate) fn finish_running(&self) -> Result {
        let scheduler = &mut *self.scheduler.borrow_mut();
        self.finish_first(scheduler, &mut self.dispatch.borrow_mut(), scheduler.running.len())
    }

    #[inline]
    fn trace(&self, scheduler: &Scheduler, dispatch: &mut Dispatch, count: usize, time: Duration) {
        if let Some(tracer) = &mut dispatch.tracer {
            for event in scheduler.running[..count].iter().map(|&slot| &scheduler.queue[slot]) {
                tracer(Executed { time, id: event.id, path: &self.path(event.entry_point) });
            }
        }
    }

    #[inline]
    fn finish_first(
        &self,
        scheduler: &mut Scheduler,
        dispatch: &mut Dispatch,
        count: usize,
    ) -> Result {
        let (time, mut outcome) = (self.simulation_time(), Ok(()));
        dispatch.executed += count as u64;
        self.trace(scheduler, dispatch, count, time);
        let mut index = 0;
        while index < count {
            let slot = scheduler.running[index];
            let posted =
                scheduler.queue.post_cycle(&scheduler.running[index..count], time.as_nanos());
            index += posted.max(1);
            if posted == 0
                && let Err(exception) = scheduler.finish(slot, time.as_nanos())
            {
                outcome = Err(exception.sent_by(self.path(scheduler.queue[slot].entry_point)));
            }
        }
        scheduler.running.drain(..count);
        outcome
    }

    /// For a package inside [`run`](crate::Package::run): the last batch is done, and this is the next.
    #[inline]
    #[doc(hidden)]
    pub fn next_batch(&self, package: PackageId) -> Option<Batch> {
        let dispatch = &mut *self.dispatch.borrow_mut();
        let scheduler = &mut *self.scheduler.borrow_mut();
        let (_, limit) =
            dispatch.turn.filter(|&(turn, _)| turn == package && !self.calls.are_nested())?;
        let (count, more) = (scheduler.running.len(), dispatch.rounds.more);
        let done = count * (1 + more);
        self.catch_up(scheduler, dispatch, more);
        if let Err(exception) = self.finish_first(scheduler, dispatch, count) {
            self.raise(exception);
        }
        if std::mem::take(&mut dispatch.was_cut) {
            // The model has used the kernel, so anything may have changed.
            dispatch.unwatched = !self.event_manager.borrow().watches_time();
            if self.state() != SimulatorState::Executing
                || scheduler.queue.next_zulu().is_some()
                || !self.links.borrow().are_settled()
                || self.loaded(package).is_ok_and(|owner| owner.has_faulted())
            {
                return None;
            }
        } else if 2 * done >= dispatch.size {
            dispatch.size = (4 * done).clamp(1, LARGEST_BATCH);
        }
        if self.calls.have_raised() || done > 0 && self.control.must_stop_now() {
            return None;
        }

        let Scheduler { queue, running, .. } = scheduler;
        let head = *queue.peek().filter(|head| head.package == package)?;
        let mut now = self.simulation_time();
        if head.time > now.as_nanos() {
            now = Duration::from_nanos(head.time);
            if now > limit || !dispatch.unwatched || self.control.has_work_between_steps() {
                return None;
            }
            self.time_keeper.clocks.set(self.time_keeper.clocks.get().at(now)?);
        }
        let mut room = dispatch
            .allowance(now, self.settings.events_per_instant)
            .min(dispatch.size.max(1) as u64);
        // An event whose repeat overflows must be the last, as the run holds after it.
        queue.pop_while(running, |event| {
            let fits = room > 0 && event.package == package && event.time <= now.as_nanos();
            room = if now.as_nanos().checked_add(event.cycle).is_some() {
                room.saturating_sub(1)
            } else {
                0
            };
            fits
        });
        if dispatch.takes_rounds && dispatch.unwatched {
            dispatch.rounds = self.plan_rounds(scheduler, dispatch.size, limit).unwrap_or_default();
        }
        let count = (scheduler.running.len() * (1 + dispatch.rounds.more)) as u32;
        (count > 0).then_some(Batch { time: now, first: head.entry_point, count })
    }

    /// The entry points of the events that are running.
    #[inline]
    #[doc(hidden)]
    pub fn batch_entry_points<T>(&self, convert: impl Fn(Member) -> T) -> Vec<T> {
        let scheduler = self.scheduler.borrow();
        scheduler.running.iter().map(|&slot| convert(scheduler.queue[slot].entry_point)).collect()
    }

    /// For a package in a batch, before it uses the kernel: the event at `index` is running and
    /// will be its last. Gives that event's entry point, or `None` if the batch has no such event.
    #[inline]
    #[doc(hidden)]
    pub fn cut_batch(&self, index: u32) -> Option<Member> {
        let (index, dispatch) = (index as usize, &mut *self.dispatch.borrow_mut());
        let scheduler = &mut *self.scheduler.borrow_mut();
        let count = scheduler.running.len();
        if index >= count * (1 + dispatch.rounds.more) {
            return None;
        }
        if !std::mem::replace(&mut dispatch.was_cut, true) {
            dispatch.size = index;
        }
        let (round, index) =
            if index < count { (0, index) } else { (index / count, index % count) };
        self.catch_up(scheduler, dispatch, round);
        let entry_point = scheduler.queue[scheduler.running[index]].entry_point;
        if count > 1 {
            let Scheduler { queue, running, .. } = scheduler;
            running.drain(index + 1..).for_each(|slot| queue.post(slot));
            self.finish_first(scheduler, dispatch, index)
                .unwrap_or_else(|exception| self.raise(exception));
        }
        Some(entry_point)
    }
}
