//! What each entry point costs.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::time::Instant;

use crate::{Kernel, Member};

/// What the events of one entry point have cost, with all that they called.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// How many ran.
    pub events: u64,
    /// The real time that they took.
    pub time: std::time::Duration,
    /// The calls into and out of sandboxes.
    pub crossings: u64,
}

impl std::ops::AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.events += other.events;
        self.time += other.time;
        self.crossings += other.crossings;
    }
}

#[derive(Default)]
pub(crate) struct Profiler {
    is_on: Cell<bool>,
    crossings: Cell<u64>,
    costs: RefCell<BTreeMap<Member, Cost>>,
}

impl Profiler {
    #[inline]
    pub fn is_on(&self) -> bool {
        self.is_on.get()
    }
}

impl Kernel {
    /// Measures every event from now on. Each then gets a call of its own, which changes no result.
    pub fn start_profile(&self) {
        self.profiler.is_on.set(true);
    }

    /// The cost of each entry point that has run as an event since the profile began.
    pub fn profile(&self) -> BTreeMap<Member, Cost> {
        self.profiler.costs.borrow().clone()
    }

    /// For a package: a call has gone into its sandbox, or come out of it.
    #[inline]
    #[doc(hidden)]
    pub fn note_crossing(&self) {
        self.profiler.crossings.update(|count| count.wrapping_add(1));
    }

    #[inline]
    pub(crate) fn profiled<T>(&self, entry_point: Member, run: impl FnOnce() -> T) -> T {
        let Profiler { is_on, crossings, costs } = &self.profiler;
        let start = is_on.get().then(|| (Instant::now(), crossings.get()));
        let outcome = run();
        if let Some((started, before)) = start {
            let cost = Cost {
                events: 1,
                time: started.elapsed(),
                crossings: crossings.get().wrapping_sub(before),
            };
            *costs.borrow_mut().entry(entry_point).or_default() += cost;
        }
        outcome
    }
}
