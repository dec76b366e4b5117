//! The SMP values that wasmp and its models share: times, simple values, enumerations and exceptions.
//!
//! ```
//! use wasmp_types::{DateTime, Duration, Simple};
//!
//! let orbit: Duration = "1.5h".parse()?;
//! assert_eq!(orbit, "PT1H30M".parse()?);
//! assert_eq!(DateTime::ZERO.checked_add(orbit).unwrap().to_string(), "2000-01-01T13:30:00Z");
//! assert_eq!(Simple::from(orbit).to_string(), "90min");
//! # Ok::<(), wasmp_types::InvalidTime>(())
//! ```
//!
//! The enumerations other than [`ExceptionKind`] have the cases of the standard and the WIT, to which
//! none can be added, so a `match` needs no wildcard. Hidden items serve wasmp's own crates, and may
//! change in any version.

#[doc(hidden)]
pub mod description;
mod exception;
mod ids;
mod keywords;
mod kinds;
#[doc(hidden)]
pub mod packed;
mod printable;
mod schedule;
mod simple;
#[cfg(feature = "suggestions")]
#[doc(hidden)]
pub mod suggestions;
mod time;

pub use exception::{Exception, ExceptionKind, Result};
pub use ids::{EventId, GlobalEvent, LogKind};
#[doc(hidden)]
pub use keywords::is_cpp_keyword;
pub use kinds::{Access, ComponentState, Direction, Primitive, SimulatorState, TimeKind, View};
pub use printable::printable;
pub use schedule::{Cycle, Hold, When};
pub use simple::Simple;
pub use time::{DateTime, Duration, InvalidTime};
pub use uuid::{Uuid, uuid};
