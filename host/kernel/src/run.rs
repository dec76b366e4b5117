//! The Executing state: the event loop, and the ways out of it (5.3.8h and i).

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::ExceptionKind::{InvalidSimulationTime, InvalidSimulatorState};
use crate::SimulatorState::{Executing, Standby};
use crate::{DateTime, Duration, GlobalEvent, Hold, Kernel, Result};

/// Why a run came back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It has done what was asked.
    Reached,
    /// Somebody held or aborted it before that.
    Held,
}

/// Holds a simulation from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<Signals>);

#[derive(Debug, Default)]
struct Signals {
    interrupted: AtomicBool,
    was_used: AtomicBool,
    nudged: AtomicBool,
}

impl Interrupter {
    /// Holds the run soon, between two events. If none is under way, the next one holds at once.
    pub fn interrupt(&self) {
        self.0.was_used.store(true, Ordering::Relaxed);
        self.0.interrupted.store(true, Ordering::Relaxed);
    }

    /// Whether it has ever interrupted.
    pub fn was_used(&self) -> bool {
        self.0.was_used.load(Ordering::Relaxed)
    }

    /// Makes [`Kernel::run_toward`] come back at the end of this time step. No model notices.
    #[doc(hidden)]
    pub fn nudge(&self) {
        self.0.nudged.store(true, Ordering::Relaxed);
    }
}

/// How far the event loop goes before it comes back.
#[derive(Clone, Copy, PartialEq)]
enum Stride {
    OneEvent,
    UntilNudged,
    Whole,
}

#[derive(Default)]
pub(crate) struct Control {
    hold: Cell<Option<Hold>>,
    interrupter: Interrupter,
    /// The breakpoints that models want at the end of this time step.
    pub stores: RefCell<Vec<String>>,
    /// The time of the last such request, and how many there were at that time.
    pub requests: Cell<(Duration, usize)>,
}

impl Control {
    #[inline]
    pub fn must_stop_now(&self) -> bool {
        self.hold.get() == Some(Hold::Immediate)
            || self.interrupter.0.interrupted.load(Ordering::Relaxed)
    }

    #[inline]
    pub fn has_work_between_steps(&self) -> bool {
        self.hold.get().is_some()
            || !self.stores.borrow().is_empty()
            || self.interrupter.0.nudged.load(Ordering::Relaxed)
    }
}

impl Kernel {
    /// Runs every event at or before `time`, moves the clocks exactly there, and holds.
    ///
    /// An exception that leaves an entry point holds the simulator, and is returned.
    pub fn run_until(&self, time: Duration) -> Result<Stop> {
        if time < self.simulation_time() {
            let now = self.simulation_time();
            return Err(
                InvalidSimulationTime.with(format!("cannot run until {time}: it is already {now}"))
            );
        }
        self.drive(|| {
            let stop = self.approach(time, time)?;
            self.control.hold.set(Some(Hold::Immediate));
            Ok(stop)
        })
    }

    /// Runs every event before `time`, moves the clocks there, and stays in Executing.
    #[doc(hidden)]
    pub fn run_up_to(&self, time: Duration) -> Result<Stop> {
        self.drive(|| self.approach(time, Duration::from_nanos(time.as_nanos().saturating_sub(1))))
    }

    fn approach(&self, time: Duration, last_event: Duration) -> Result<Stop> {
        while self.advance(last_event, Stride::Whole)? == Stop::Reached {
            if self.simulation_time() >= time {
                return Ok(Stop::Reached);
            }
            self.change_time(time)?;
        }
        Ok(Stop::Held)
    }

    /// Like [`run_until`](Self::run_until), for a span of time.
    pub fn run_for(&self, span: Duration) -> Result<Stop> {
        let end = self.simulation_time().checked_add(span);
        self.run_until(
            end.ok_or_else(|| InvalidSimulationTime.with("that is after the end of 64-bit time"))?,
        )
    }

    /// Runs every event at or before `time`, and stays in Executing at the time of the last one.
    ///
    /// Models cannot tell where one such call ends and the next begins, so this is how to sample
    /// or pace a simulation without changing it.
    pub fn run_through(&self, time: Duration) -> Result<Stop> {
        self.drive(|| self.advance(time, Stride::Whole))
    }

    /// Like [`run_through`](Self::run_through), but a [nudge](Interrupter::nudge) ends it early.
    /// [`next_event_time`](Self::next_event_time) tells whether one did.
    #[doc(hidden)]
    pub fn run_toward(&self, time: Duration) -> Result<Stop> {
        self.drive(|| self.advance(time, Stride::UntilNudged))
    }

    /// Runs the next event, if there is one, and stays in Executing.
    pub fn step(&self) -> Result<Stop> {
        self.drive(|| self.advance(Duration::MAX, Stride::OneEvent))
    }

    /// Enters Executing (ISimulator's Run). Events run once one of the `run_` methods is called.
    pub fn start(&self) -> Result {
        if self.machine.announcing.get() == Some(GlobalEvent::ENTER_STANDBY) {
            return Err(InvalidSimulatorState.with("cannot run while Standby is being entered"));
        }
        self.require_transition("run", Standby)?;
        self.check_faults()?;
        let entered = self.transition(
            Some(GlobalEvent::LEAVE_STANDBY),
            Executing,
            GlobalEvent::ENTER_EXECUTING,
        );
        entered.inspect_err(|_| drop(self.leave_executing()))
    }

    /// Leaves Executing. From a model, that happens once its event is over.
    pub fn hold(&self, when: Hold) -> Result {
        self.require_transition("hold", Executing)?;
        if self.machine.announcing.get().is_some() {
            return Err(InvalidSimulatorState.with("cannot hold while Executing is being entered"));
        }
        self.control.hold.set(self.control.hold.get().max(Some(when)));
        if self.calls.are_under_way() {
            Ok(())
        } else {
            self.run_through(self.simulation_time()).map(drop)
        }
    }

    /// A handle with which another thread can hold this simulation.
    pub fn interrupter(&self) -> Interrupter {
        self.control.interrupter.clone()
    }

    fn drive(&self, work: impl FnOnce() -> Result<Stop>) -> Result<Stop> {
        if self.calls.are_under_way() {
            return Err(
                InvalidSimulatorState.with("a model cannot run the simulation from inside a call")
            );
        }
        if self.state() != Executing {
            self.start()?;
        }
        let outcome = self.check_faults().and_then(|()| work());
        if outcome != Ok(Stop::Reached) || self.control.hold.get() == Some(Hold::Immediate) {
            // An interrupt that came too late to stop this run is kept for the next.
            if outcome != Ok(Stop::Reached) {
                self.control.interrupter.0.interrupted.store(false, Ordering::Relaxed);
            }
            let left = self.leave_executing();
            return outcome.and_then(|stop| left.map(|()| stop));
        }
        outcome
    }

    fn leave_executing(&self) -> Result {
        self.control.hold.set(None);
        if self.state() != Executing {
            return Ok(());
        }
        self.transition(Some(GlobalEvent::LEAVE_EXECUTING), Standby, GlobalEvent::ENTER_STANDBY)
    }

    fn advance(&self, limit: Duration, stride: Stride) -> Result<Stop> {
        let (single, nudged) = (stride == Stride::OneEvent, &self.control.interrupter.0.nudged);
        let (before, mut zulu_turn) = (self.events_executed(), false);
        loop {
            if self.state() != Executing || self.control.must_stop_now() {
                return Ok(Stop::Held);
            }
            if single && self.events_executed() > before {
                return Ok(Stop::Reached);
            }
            // One Zulu event a turn, so that those which fall behind cannot starve the rest.
            zulu_turn = !zulu_turn;
            if zulu_turn && self.run_zulu_event()? {
                continue;
            }
            zulu_turn = false;
            if !self.links.borrow().are_settled() {
                self.settle_routes()?;
            }
            let (now, next) = (self.simulation_time(), self.next_event_time());
            if next == Some(now) && now <= limit {
                self.dispatch((!single).then_some(limit))?;
            } else if !self.control.stores.borrow().is_empty() {
                self.store_between_steps()?;
            } else if self.control.hold.get().is_some() {
                return Ok(Stop::Held);
            } else if nudged.load(Ordering::Relaxed)
                && nudged.swap(false, Ordering::Relaxed)
                && stride == Stride::UntilNudged
            {
                return Ok(Stop::Reached);
            } else if let Some(next) = next.filter(|&next| next <= limit) {
                self.change_time(next)?;
            } else {
                return Ok(Stop::Reached);
            }
        }
    }

    fn store_between_steps(&self) -> Result {
        let (names, hold) = (self.control.stores.take(), self.control.hold.get());
        self.leave_executing()?;
        names.iter().try_for_each(|name| self.store_named(name))?;
        if hold.is_none() { self.start() } else { Ok(()) }
    }

    /// Runs the Zulu events that are due. In Standby, whoever waits calls this now and then.
    pub fn run_zulu_events(&self) -> Result {
        self.require("run Zulu events", &[Standby, Executing])?;
        let now = self.zulu_time();
        for _ in 0..self.settings.events_per_instant {
            if self.next_zulu_time().is_none_or(|next| next > now) || !self.run_zulu_event()? {
                break;
            }
        }
        Ok(())
    }

    /// When the next Zulu event is due.
    #[inline]
    pub fn next_zulu_time(&self) -> Option<DateTime> {
        self.scheduler.borrow().queue.next_zulu().map(DateTime::from_nanos)
    }

    fn run_zulu_event(&self) -> Result<bool> {
        if self.next_zulu_time().is_none_or(|next| next > self.zulu_time())
            || self.calls.are_under_way()
        {
            return Ok(false);
        }
        let mut scheduler = self.scheduler.borrow_mut();
        let Some(slot) = scheduler.queue.pop_zulu() else { return Ok(false) };
        scheduler.running.push(slot);
        let entry_point = scheduler.queue[slot].entry_point;
        drop(scheduler);
        let outcome = self.deliver(entry_point, |package| package.execute(self, entry_point));
        outcome.and(self.finish_running()).map(|()| true)
    }
}
