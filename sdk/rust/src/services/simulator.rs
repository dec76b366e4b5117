//! The simulator. A transition from the wrong state throws `InvalidSimulatorState`.

use crate::definitions::FactoryDef;
use crate::runtime::host;
use crate::runtime::smp::{publication, simulator};
use crate::{Component, Hold, Member, Result, SimulatorState, Uuid};

/// Its state.
pub fn state() -> SimulatorState {
    host(simulator::state)
}

/// Has an entry point run once, when the simulator next initialises.
pub fn add_init_entry_point(entry_point: impl Into<Member>) -> Result {
    Ok(host(|| simulator::add_init_entry_point(entry_point.into().0))?)
}

/// From Standby, runs the initialisation entry points that were added since the last time.
pub fn initialise() -> Result {
    Ok(host(simulator::initialise)?)
}

/// From Standby, enters Executing.
pub fn run() -> Result {
    Ok(host(simulator::run)?)
}

/// Leaves Executing, once the running event is over.
pub fn hold(when: Hold) -> Result {
    Ok(host(|| simulator::hold(when == Hold::Immediate))?)
}

/// Stores a breakpoint in the run's folder: at once in Standby, or after this time step.
pub fn store(name: &str) -> Result {
    Ok(host(|| simulator::store(name))?)
}

/// From Standby, restores a breakpoint from the run's folder.
pub fn restore(name: &str) -> Result {
    Ok(host(|| simulator::restore(name))?)
}

/// From Standby, brings up what is new at or below `root`.
pub fn reconnect(root: Component) -> Result {
    Ok(host(|| simulator::reconnect(root.0))?)
}

/// From Standby, ends the simulation.
pub fn exit() -> Result {
    Ok(host(simulator::exit)?)
}

/// From any state, ends the simulation.
pub fn abort() -> Result {
    Ok(host(simulator::abort)?)
}

/// The UUID and the name of every package's factories.
pub fn factories() -> Vec<(Uuid, String)> {
    host(publication::factories).into_iter().map(|(uuid, name)| (uuid.into(), name)).collect()
}

/// The factory with this UUID.
pub fn factory(uuid: Uuid) -> Result<FactoryDef> {
    Ok(host(|| publication::get_factory(uuid.into()))?)
}

/// 64 random bits, which follow from the run's seed and continue across a breakpoint.
pub fn random() -> u64 {
    simulator::random()
}

/// A [`random`] number from 0 up to, but not including, 1.
pub fn random_fraction() -> f64 {
    (random() >> 11) as f64 / (1u64 << 53) as f64
}
