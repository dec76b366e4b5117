//! The simulator's state machine (5.3.8).

use std::cell::{Cell, RefCell};

use crate::ExceptionKind::InvalidSimulatorState;
use crate::SimulatorState::{
    self, Aborting, Building, Connecting, Exiting, Initialising, Reconnecting, Standby,
};
use crate::{Component, ComponentState, GlobalEvent, Kernel, Member, Result};

pub(crate) struct Machine {
    state: Cell<SimulatorState>,
    /// The event of a transition whose subscribers are running.
    pub announcing: Cell<Option<GlobalEvent>>,
    pub init_entry_points: RefCell<Vec<Member>>,
    /// Whether the packages have let go of everything, so that nothing more is delivered to them.
    pub is_finalised: Cell<bool>,
}

impl Default for Machine {
    fn default() -> Self {
        Self {
            state: Cell::new(Building),
            announcing: Cell::default(),
            init_entry_points: RefCell::default(),
            is_finalised: Cell::default(),
        }
    }
}

impl Kernel {
    /// The simulator's state.
    #[inline]
    pub fn state(&self) -> SimulatorState {
        self.machine.state.get()
    }

    /// Has every component that is Created publish.
    pub fn publish(&self) -> Result {
        self.require_building("publish")?;
        self.bring_up(Component::SIMULATOR, ComponentState::Publishing)
    }

    /// Publishes and configures every component that has not been.
    pub fn configure(&self) -> Result {
        self.require_building("configure")?;
        self.bring_up(Component::SIMULATOR, ComponentState::Configured)
    }

    /// Publishes, configures and connects every component, initialises, and enters Standby.
    pub fn connect(&self) -> Result {
        self.require_building("connect")?;
        self.prepare_to_connect(Component::SIMULATOR)?;
        self.enter_state(Connecting);
        self.bring_up(Component::SIMULATOR, ComponentState::Connected)
            .inspect_err(|_| self.enter_state(Building))?;
        self.initialise_after(GlobalEvent::LEAVE_CONNECTING)
    }

    /// Runs the initialisation entry points that were added since the last time.
    pub fn initialise(&self) -> Result {
        self.require_transition("initialise", Standby)?;
        self.initialise_after(GlobalEvent::LEAVE_STANDBY)
    }

    fn initialise_after(&self, leaving: GlobalEvent) -> Result {
        let events = [leaving, GlobalEvent::ENTER_INITIALISING, GlobalEvent::LEAVE_INITIALISING];
        self.excursion(Initialising, events, || {
            let mut entry_points = self.machine.init_entry_points.take().into_iter();
            let outcome = entry_points
                .try_for_each(|entry| self.deliver(entry, |package| package.execute(self, entry)));
            // Those after one that threw wait for the next Initialise.
            let waiting = entry_points.filter(|&entry| self.declared(entry).is_ok());
            self.machine.init_entry_points.borrow_mut().extend(waiting);
            outcome
        })
    }

    /// Has an entry point run once, when the simulator next initialises.
    ///
    /// Outside Building, Connecting, Standby and Reconnecting this does nothing (5.3.8p).
    pub fn add_init_entry_point(&self, entry_point: Member) -> Result {
        self.expect_entry_point(entry_point)?;
        if matches!(self.state(), Building | Connecting | Standby | Reconnecting) {
            self.machine.init_entry_points.borrow_mut().push(entry_point);
        }
        Ok(())
    }

    /// Publishes, configures and connects `root` and what lies below it, where they have not been.
    pub fn reconnect(&self, root: Component) -> Result {
        self.require_transition("reconnect", Standby)?;
        self.package_of(root)?;
        let events = [
            GlobalEvent::LEAVE_STANDBY,
            GlobalEvent::ENTER_RECONNECTING,
            GlobalEvent::LEAVE_RECONNECTING,
        ];
        self.excursion(Reconnecting, events, || {
            self.prepare_to_connect(root)?;
            self.bring_up(root, ComponentState::Connected)
        })
    }

    /// Ends the simulation: every component is disconnected, and every package finalised.
    pub fn exit(&self) -> Result {
        self.require_transition("exit", Standby)?;
        let entered =
            self.transition(Some(GlobalEvent::LEAVE_STANDBY), Exiting, GlobalEvent::ENTER_EXITING);
        entered.and(self.disconnect_below(Component::SIMULATOR)).and(self.finalise_packages())
    }

    /// Ends the simulation from any state, with no Disconnect.
    pub fn abort(&self) -> Result {
        let ended = match self.state() {
            Aborting => return Ok(()),
            state => state == Exiting,
        };
        let entered = self.transition(None, Aborting, GlobalEvent::ENTER_ABORTING);
        if ended { entered } else { entered.and(self.finalise_packages()) }
    }

    fn finalise_packages(&self) -> Result {
        // A model that asked for the end is still running, and must reach no other directly.
        let rerouted = if self.calls.are_under_way() { self.reroute_all() } else { Ok(()) };
        let finalise = |loaded: &std::rc::Rc<_>| {
            self.deliver_to(loaded, None, |package| package.finalise(self))
        };
        let outcome = self.all_loaded().iter().rev().map(finalise).fold(rerouted, Result::and);
        self.machine.is_finalised.set(true);
        outcome
    }

    /// Throws unless the simulator is in one of `states`.
    #[doc(hidden)]
    pub fn require(&self, action: &str, states: &[SimulatorState]) -> Result {
        match self.state() {
            state if states.contains(&state) => Ok(()),
            state => Err(InvalidSimulatorState
                .with(format!("cannot {action} while the simulator is in {state}"))),
        }
    }

    /// A model that is called in Building is itself part of a walk, which must not start again.
    fn require_building(&self, action: &str) -> Result {
        if self.calls.are_under_way() {
            return Err(InvalidSimulatorState.with(format!("cannot {action} from inside a call")));
        }
        self.require(action, &[Building])
    }

    /// Throws unless the simulator is in `state` and not already leaving it.
    pub(crate) fn require_transition(&self, action: &str, state: SimulatorState) -> Result {
        self.require(action, &[state])?;
        if matches!(
            self.machine.announcing.get(),
            Some(GlobalEvent::LEAVE_STANDBY | GlobalEvent::LEAVE_EXECUTING)
        ) {
            return Err(InvalidSimulatorState
                .with(format!("cannot {action} while the simulator leaves {state}")));
        }
        Ok(())
    }

    /// Passes through a state and on to Standby, which is reached whatever is thrown on the way.
    pub(crate) fn excursion<T>(
        &self,
        state: SimulatorState,
        [leave_last, enter, leave]: [GlobalEvent; 3],
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let entered = self.transition(Some(leave_last), state, enter);
        let outcome = entered.and_then(|()| self.require("go on", &[state])).and_then(|()| work());
        let left = self.transition(Some(leave), Standby, GlobalEvent::ENTER_STANDBY);
        outcome.and_then(|value| left.map(|()| value))
    }

    /// Changes state between two global events, unless a subscriber aborts.
    pub(crate) fn transition(
        &self,
        leave: Option<GlobalEvent>,
        state: SimulatorState,
        enter: GlobalEvent,
    ) -> Result {
        let announce = |event| {
            let outer = self.machine.announcing.replace(Some(event));
            let outcome = self.announce(event);
            self.machine.announcing.set(outer);
            outcome
        };
        let left = leave.filter(|_| self.state() != Aborting).map_or(Ok(()), announce);
        self.enter_state(state);
        if self.state() == state { left.and(announce(enter)) } else { left }
    }

    fn enter_state(&self, state: SimulatorState) {
        if self.state() != Aborting {
            self.machine.state.set(state);
        }
    }
}
