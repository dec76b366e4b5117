//! Holding a package to its limit of memory.

use wasmtime::ResourceLimiter;

use crate::bridge::Misconduct;

/// One budget for all the memories and tables of a store.
pub(crate) struct Memory {
    pub limit: usize,
    pub used: usize,
}

impl Memory {
    fn grow(&mut self, bytes: usize) -> wasmtime::Result<bool> {
        self.used = self.used.saturating_add(bytes);
        if self.used > self.limit {
            return Err(Misconduct(format!(
                "needs more than its limit of {} bytes of memory",
                self.limit
            ))
            .into());
        }
        Ok(true)
    }
}

impl ResourceLimiter for Memory {
    fn memory_growing(
        &mut self,
        current: usize,
        desired: usize,
        _: Option<usize>,
    ) -> wasmtime::Result<bool> {
        self.grow(desired - current)
    }

    fn table_growing(
        &mut self,
        current: usize,
        desired: usize,
        _: Option<usize>,
    ) -> wasmtime::Result<bool> {
        self.grow((desired - current).saturating_mul(size_of::<usize>()))
    }

    // Each memory reserves gigabytes of address space.
    fn memories(&self) -> usize {
        8
    }
}
