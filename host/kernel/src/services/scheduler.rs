//! The scheduler (5.3.4).

mod queue;
mod state;

use queue::Slot;
pub(crate) use queue::{Event, IMMEDIATE, Status};
pub(crate) use state::Scheduler;

use crate::ExceptionKind::{InvalidCycleTime, InvalidEventId, InvalidEventTime, LimitExceeded};
use crate::{Cycle, Duration, EventId, ImmediateEvents, Kernel, Member, Result, TimeKind, When};

/// An event that the scheduler knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pending {
    /// Its id.
    pub id: EventId,
    /// What it runs.
    pub entry_point: Member,
    /// The clock that it follows.
    pub kind: TimeKind,
    /// The simulation time at which it is due, unless it is parked or a Zulu event.
    pub due: Option<Duration>,
    /// How it repeats from here on.
    pub cycle: Cycle,
}

fn check_cycle(event: &Event) -> Result {
    if event.repeat == 0 || event.cycle > 0 || event.parks() {
        Ok(())
    } else {
        Err(not_cyclic(event.cycle))
    }
}

#[cold]
fn not_cyclic(cycle: i64) -> crate::Exception {
    InvalidCycleTime.with(format!(
        "an event that repeats needs a positive cycle time, not {}",
        Duration::from_nanos(cycle)
    ))
}

impl Kernel {
    /// Posts an event.
    #[inline]
    pub fn add_event(&self, entry_point: Member, when: When, cycle: Cycle) -> Result<EventId> {
        let time = match self.due(when)? {
            None if when != When::PARKED => {
                let path = self.path(entry_point);
                return Err(
                    InvalidEventTime.with(format!("{path} cannot be scheduled in the past"))
                );
            }
            time => time,
        };
        self.insert_event(entry_point, when.kind(), time, cycle)
    }

    /// Posts an event for the current simulation time. [`ImmediateEvents`] gives its place.
    pub fn add_immediate_event(&self, entry_point: Member) -> Result<EventId> {
        let time = match self.settings.immediate_events {
            ImmediateEvents::First => IMMEDIATE,
            ImmediateEvents::InPostingOrder => self.simulation_time().as_nanos(),
        };
        self.insert_event(entry_point, TimeKind::Simulation, Some(time), Cycle::ONCE)
    }

    #[inline]
    fn insert_event(
        &self,
        entry_point: Member,
        kind: TimeKind,
        time: Option<i64>,
        cycle: Cycle,
    ) -> Result<EventId> {
        self.expect_entry_point(entry_point)?;
        let owner = self.owner(entry_point.component)?;
        let mut event = Event {
            id: EventId::NONE,
            entry_point,
            package: owner.id,
            kind,
            time: time.unwrap_or_default(),
            cycle: cycle.time.as_nanos(),
            repeat: cycle.repeat,
            status: Status::Parked,
        };
        check_cycle(&event)?;
        let mut scheduler = self.scheduler.borrow_mut();
        let limit = owner.policy.pending_events;
        if scheduler.queue.count(owner.id) >= limit && !self.is_replaying() {
            let name = owner.package.name();
            return Err(LimitExceeded
                .with(format!("the package {name} has its limit of {limit} pending events")));
        }
        event.id = scheduler.next_id();
        let slot = scheduler.queue.insert(event);
        if time.is_some() {
            scheduler.queue.post(slot);
        }
        Ok(event.id)
    }

    /// A time as the queue keeps it, or `None` if it has passed.
    #[inline]
    fn due(&self, when: When) -> Result<Option<i64>> {
        let clocks = self.time_keeper.clocks.get();
        let now = match when.kind() {
            TimeKind::Zulu => self.zulu_time().as_nanos(),
            _ => clocks.now.as_nanos(),
        };
        let time = match when {
            When::After(delay) | When::ZuluAfter(delay) => {
                i128::from(now) + i128::from(delay.as_nanos())
            }
            When::Mission(time) => i128::from(time.as_nanos()) - clocks.offset(TimeKind::Mission),
            When::Epoch(time) | When::Zulu(time) => {
                i128::from(time.as_nanos()) - clocks.offset(when.kind())
            }
        };
        (time >= now.into()).then(|| time.try_into().map_err(|_| state::past_the_end())).transpose()
    }

    fn slot(&self, id: EventId) -> Result<Slot> {
        let slot = self.scheduler.borrow().queue.find(id);
        slot.ok_or_else(|| InvalidEventId.with(format!("the scheduler has no event {}", id.0)))
    }

    /// Moves an event's next execution, on the clock that it follows. A past time removes it.
    pub fn set_event_time(&self, id: EventId, when: When) -> Result {
        let (slot, time) = (self.slot(id)?, self.due(when)?);
        let mut scheduler = self.scheduler.borrow_mut();
        let event = &mut scheduler.queue[slot];
        if event.kind != when.kind() {
            return Err(InvalidEventId.with(format!(
                "event {} follows {} time, not {} time",
                id.0,
                event.kind,
                when.kind()
            )));
        }
        match time {
            None => scheduler.remove(slot),
            Some(time) if event.is_running() => (event.time, event.status) = (time, Status::Moved),
            Some(time) => {
                let slot = scheduler.queue.park(slot);
                scheduler.queue[slot].time = time;
                scheduler.queue.post(slot);
            }
        }
        Ok(())
    }

    /// Sets the time between an event's executions, from the next one on.
    pub fn set_event_cycle_time(&self, id: EventId, cycle: Duration) -> Result {
        let slot = self.slot(id)?;
        let event = &mut self.scheduler.borrow_mut().queue[slot];
        check_cycle(&Event { cycle: cycle.as_nanos(), ..*event })?;
        event.cycle = cycle.as_nanos();
        Ok(())
    }

    /// Sets how many executions follow an event's next one, or its current one if it is running.
    pub fn set_event_repeat(&self, id: EventId, repeat: i64) -> Result {
        let slot = self.slot(id)?;
        let event = &mut self.scheduler.borrow_mut().queue[slot];
        if repeat != 0 && event.cycle <= 0 {
            return Err(not_cyclic(event.cycle));
        }
        event.repeat = repeat;
        Ok(())
    }

    /// Removes an event. One that is running finishes.
    pub fn remove_event(&self, id: EventId) -> Result {
        let slot = self.slot(id)?;
        self.scheduler.borrow_mut().remove(slot);
        Ok(())
    }

    /// Whether an event is due at some time, or running.
    pub fn is_event_scheduled(&self, id: EventId) -> bool {
        let queue = &self.scheduler.borrow().queue;
        queue.find(id).is_some_and(|slot| queue[slot].status != Status::Parked)
    }

    /// The event that is running.
    pub fn current_event(&self) -> Option<EventId> {
        let scheduler = self.scheduler.borrow();
        scheduler.running.first().map(|&slot| scheduler.queue[slot].id)
    }

    /// The simulation time of the next event that is not a Zulu event.
    #[inline]
    pub fn next_event_time(&self) -> Option<Duration> {
        let time = self.scheduler.borrow_mut().queue.peek()?.time;
        Some(Duration::from_nanos(time).max(self.simulation_time()))
    }

    /// The event that runs next, leaving Zulu events aside.
    pub fn next_event(&self) -> Option<Pending> {
        let id = self.scheduler.borrow_mut().queue.peek()?.id;
        self.event(id).ok()
    }

    /// Describes an event.
    pub fn event(&self, id: EventId) -> Result<Pending> {
        Ok(self.pending(self.slot(id)?))
    }

    /// Every event, in order of posting.
    pub fn events(&self) -> Vec<Pending> {
        self.scheduler.borrow().queue.all().into_iter().map(|slot| self.pending(slot)).collect()
    }

    fn pending(&self, slot: Slot) -> Pending {
        let Event { id, entry_point, kind, time, cycle, repeat, status, .. } =
            self.scheduler.borrow().queue[slot];
        let is_due = status != Status::Parked && kind != TimeKind::Zulu;
        let due = is_due.then(|| Duration::from_nanos(time).max(self.simulation_time()));
        Pending {
            id,
            entry_point,
            kind,
            due,
            cycle: Cycle { time: Duration::from_nanos(cycle), repeat },
        }
    }
}
