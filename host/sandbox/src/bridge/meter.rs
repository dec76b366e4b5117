//! Counting what a package uses against its limits.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use wasmp_kernel::ExceptionKind::LimitExceeded;
use wasmp_kernel::{Field, Kernel, LogKind, Object, Result};

use super::Misconduct;
use super::grants::Limits;

/// How often a running package is checked against its time limit.
pub(crate) const TICK: Duration = Duration::from_millis(20);
/// The longest message of a log, an exception or a panic, in bytes.
const LONGEST_TEXT: usize = 8 << 10;

pub(crate) fn clip(text: &str) -> &str {
    &text[..text.floor_char_boundary(LONGEST_TEXT)]
}

#[derive(Default)]
pub(crate) struct Meter {
    limits: Limits,
    objects: Cell<usize>,
    /// The fields for which the kernel may be keeping values on this package's account.
    fields: RefCell<FxHashMap<Field, usize>>,
    names: RefCell<HashSet<String>>,
    /// The simulated hour, and the bytes logged in it.
    log: Cell<(i64, usize)>,
    /// The last tick of the watchdog since the package made progress, and its time up to that.
    busy: Cell<Option<(Instant, Duration)>>,
}

impl Meter {
    pub fn new(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    /// Does `add`, if `count` more objects with `text` more bytes are within the limit.
    pub fn add<T>(&self, count: usize, text: usize, add: impl FnOnce() -> Result<T>) -> Result<T> {
        let (weight, limit) = (count + text / 256, self.limits.objects);
        if self.objects.get() + weight > limit {
            return Err(
                LimitExceeded.with(format!("the package has reached its limit of {limit} objects"))
            );
        }
        self.objects.update(|objects| objects + weight);
        add().inspect_err(|_| self.objects.update(|objects| objects.saturating_sub(weight)))
    }

    pub fn remove_one(&self) {
        self.objects.update(|objects| objects.saturating_sub(1));
    }

    /// Counts the values that the kernel keeps for a field, at the most that they have weighed.
    pub fn keep_values(&self, field: Field, weight: usize) -> Result {
        let mut fields = self.fields.borrow_mut();
        let counted = fields.get(&field).copied().unwrap_or(0);
        if weight > counted {
            self.add(weight - counted, 0, || Ok(fields.insert(field, weight)))?;
        }
        Ok(())
    }

    /// Does `query`, which adds `name` to a table of the kernel's unless it is there.
    pub fn name<T>(&self, name: &str, query: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.names.borrow().contains(name) {
            return query();
        }
        let id = self.add(2, name.len(), query)?;
        self.names.borrow_mut().insert(name.into());
        Ok(id)
    }

    pub fn log(&self, kernel: &Kernel, sender: Object, kind: LogKind, message: &str) {
        let (message, limit) = (clip(message), self.limits.log);
        let hour = kernel.simulation_time().as_nanos() / 3_600_000_000_000;
        let before =
            Some(self.log.get()).filter(|&(then, _)| then == hour).map_or(0, |(_, bytes)| bytes);
        // Each line has a prefix, so empty messages are not free.
        let after = before.saturating_add(message.len() + 64);
        self.log.set((hour, after));
        if after <= limit {
            kernel.log(sender, kind, message);
        } else if before <= limit {
            let notice = format!(
                "the package has logged its limit of {limit} bytes in this simulated hour; the rest is dropped"
            );
            kernel.log(sender, LogKind::WARNING, &notice);
        }
    }

    #[inline]
    pub fn note_progress(&self) {
        self.busy.set(None);
    }

    /// Called at each tick that finds the package running.
    pub fn tick(&self) -> Result<(), Misconduct> {
        let now = Instant::now();
        // A long gap was spent in another package, or suspended, and is not this one's fault.
        let busy = self
            .busy
            .get()
            .map_or(Duration::ZERO, |(last, busy)| busy + (now - last).min(5 * TICK));
        self.busy.set(Some((now, busy)));
        match self.limits.time {
            limit if busy > limit => {
                Err(Misconduct(format!("ran for its limit of {limit:?} without returning")))
            }
            _ => Ok(()),
        }
    }
}
