//! Breakpoints: the whole state of a simulation, by name and type (4.8, 5.3.8j and k).

mod capture;
mod file;
mod format;
mod restore;
mod state;
mod structure;
mod view;
mod wiring;

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
pub use view::StoredModel;

use crate::fields::Forced;
use crate::services::random::Streams;
use crate::services::time_keeper::Clocks;
use crate::{
    ComponentState, Duration, EventId, Exception, Fault, GlobalEvent, Kernel, Result, Simple,
    Storage, TimeKind, Type, TypeDef, Uuid,
};

/// The state of a simulation, checked to be consistent in itself.
#[derive(Clone, Debug)]
pub struct Breakpoint {
    contents: Contents,
    /// For each layout, the types of its fields.
    types: Vec<Vec<Rc<Type>>>,
}

/// How closely the models must match those that were stored. A changed type is always refused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Matching {
    /// They must have the same state fields.
    #[default]
    Exact,
    /// A new field keeps its value, and what is gone is skipped. Each is logged as a warning.
    AllowChanges,
}

#[derive(Default)]
pub(crate) struct Persistence {
    /// Where models may store and restore.
    folder: RefCell<Option<Rc<cap_std::fs::Dir>>>,
    /// Whether a restore is taking new instances through their life cycle.
    replaying: Cell<bool>,
}

impl Kernel {
    /// Whether a restore is making instances anew. They repeat what they did the first time, so
    /// links, children and subscriptions that exist already are then no error.
    pub(crate) fn is_replaying(&self) -> bool {
        self.persistence.replaying.get()
    }

    pub(crate) fn unless_replaying(&self, exception: Exception) -> Result {
        if self.is_replaying() { Ok(()) } else { Err(exception) }
    }
}

// What follows is the file format, which docs/breakpoints.md describes. A change to these types,
// or to any that they hold, needs a new version.

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Contents {
    clocks: Clocks,
    executed: u64,
    random: Streams,
    packages: Vec<StoredPackage>,
    types: Vec<TypeDef>,
    layouts: Vec<Layout>,
    /// The tree, each component before its children. The first is the simulator.
    components: Vec<Record>,
    deleted: BTreeSet<String>,
    wiring: Wiring,
    services: Services,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredPackage {
    name: String,
    digest: String,
    fault: Option<Fault>,
}

/// The state fields that some instances of a factory have.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Layout {
    factory: Uuid,
    factory_name: String,
    package: u32,
    fields: Vec<StoredField>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredField {
    name: String,
    ty: Uuid,
    unit: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Record {
    parent: u32,
    container: String,
    name: String,
    description: String,
    layout: u32,
    state: ComponentState,
    connected_at: Duration,
    late: bool,
    /// The packed leaves of the layout's fields, unless the package had faulted.
    fields: Option<ByteBuf>,
    storage: Option<Storage>,
}

/// A member or an element: the index of its component's record, and its path from there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Place(u32, String);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Wiring {
    flows: Vec<(Place, Place)>,
    sinks: Vec<(Place, Place)>,
    references: Vec<(Place, u32)>,
    /// Source, target and count.
    registered: Vec<(u32, u32, u32)>,
    /// Field, leaf and values.
    forced: Vec<(Place, u32, Forced)>,
    configured: Vec<(Place, u32, Simple)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Services {
    log_kinds: Vec<String>,
    global_events: Vec<String>,
    subscriptions: Vec<(GlobalEvent, Place)>,
    init_entry_points: Vec<Place>,
    last_event: i64,
    events: Vec<StoredEvent>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredEvent {
    id: EventId,
    entry_point: Place,
    kind: TimeKind,
    /// Simulation time, unless the event is parked. The least number means immediate.
    time: Option<i64>,
    cycle: i64,
    repeat: i64,
}
