//! Breakpoints: reading and comparing them, and finding the state that a model forgets to save.
//!
//! A [`Kernel`](crate::smp::Kernel) takes and restores them.

mod diff;
mod verify;

pub use diff::{Difference, diff};
pub use verify::{Divergence, verify};
pub use wasmp_kernel::{Breakpoint, Matching, StoredModel};
