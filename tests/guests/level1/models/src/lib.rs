//! Models that use all of SMP level 1 from inside the sandbox.
//!
//! Most entry points are checks, which panic if the simulator is wrong. They run in `/Model`, and
//! work with a [`Peer`] at `/Peer` and another as the service `/Router`, of either package.

mod actor;
mod calls;
mod events;
mod flow;
mod growing;
mod objects;
mod operator;
mod peer;
mod services;
mod timing;
mod types;
mod values;

pub use actor::Actor;
pub use calls::{Bus, Calls, Device};
pub use events::Events;
pub use flow::Flow;
pub use growing::Growing;
pub use objects::Objects;
pub use operator::Operator;
pub use peer::Peer;
pub use services::Services;
pub use timing::Timing;
pub use types::{Mode, Percent, Wheel};
pub use values::Values;
use wasmp_sdk::prelude::*;
use wasmp_sdk::{AnyField, Member, Uuid};

/// Tells the UUIDs of this crate's [`Peer`] and [`Actor`] from those of the other package.
const FIRST_ID: u128 = 0x100;

/// A UUID of these packages.
pub const fn id(number: u128) -> Uuid {
    Uuid::from_u128(0x9d1c7a40_5be2_4f63_8a17_c3e000000000 + number)
}

fn component(path: &str) -> Result<Component> {
    resolver::resolve(path)?.component()
}

fn member(path: &str) -> Result<Member> {
    resolver::resolve(path)?.member()
}

fn field(path: &str) -> Result<AnyField> {
    resolver::resolve(path)?.field()
}

fn seconds(count: i32) -> Duration {
    Duration::from_secs(count)
}

#[track_caller]
fn throws<T>(outcome: Result<T>, kind: ExceptionKind) -> Exception {
    let Err(exception) = outcome else { panic!("{kind} was not thrown") };
    assert_eq!(*exception.kind(), kind, "{exception}");
    exception
}
