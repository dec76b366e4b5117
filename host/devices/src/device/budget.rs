//! Bounds on loops and recursion. They count work and not time, so they are the same everywhere.

use std::cell::Cell;

use wasmp_kernel::{Exception, Result};
use wasmp_seds::Value;

use super::Turn;

/// How deeply calls, branches and loops may nest, over all devices.
const DEPTH: u32 = 200;

/// The work that is left to the outermost event or call.
pub struct Budget {
    pub limit: Cell<u64>,
    left: Cell<u64>,
    depth: Cell<u32>,
}

impl Default for Budget {
    fn default() -> Self {
        Self { limit: 10_000_000.into(), left: 0.into(), depth: 0.into() }
    }
}

impl Turn<'_> {
    /// Does `work` one level deeper. The outermost level has a whole budget.
    pub(super) fn nested<T, E: From<Exception>>(
        &self,
        work: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let Budget { limit, left, depth } = &self.library.budget;
        match depth.get() {
            0 => left.set(limit.get()),
            DEPTH.. => {
                return Err(self
                    .fault(&format!("nested its activities more than {DEPTH} deep"))
                    .into());
            }
            _ => {}
        }
        depth.set(depth.get() + 1);
        let outcome = work();
        depth.set(depth.get() - 1);
        outcome
    }

    pub(super) fn spend(&self, steps: usize) -> Result {
        let Budget { limit, left, .. } = &self.library.budget;
        let endless =
            || self.fault(&format!("took more than {} steps without returning", limit.get()));
        left.get().checked_sub(steps as u64).map(|rest| left.set(rest)).ok_or_else(endless)
    }

    /// Pays for making or moving a value.
    pub(super) fn spend_on(&self, value: &Value) -> Result {
        self.spend(weight(value))
    }

    fn fault(&self, cause: &str) -> Exception {
        self.library.budget.left.set(0);
        self.kernel.fault(self.library.id.get(), Some(self.device.model.into()), cause, Vec::new())
    }
}

fn weight(value: &Value) -> usize {
    1 + match value {
        Value::String(text) => text.len() / size_of::<Value>(),
        Value::Binary(bytes) => bytes.len() / size_of::<Value>(),
        _ => value.parts().iter().map(weight).sum(),
    }
}
