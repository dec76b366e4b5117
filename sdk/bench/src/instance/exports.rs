//! The SDK's exports, in the shape that wasmtime gives those of a component.

use wasmp_sdk::__private::Runtime;

use crate::guest::{self, persist::Storage, routing::Route};
use crate::linker;
use crate::wit::types::{Exception, Member, Simple, Uuid};

type Result<T = ()> = std::result::Result<T, Exception>;

/// All that sets one package apart. Its instances are the SDK's, and belong to the thread.
#[derive(Clone, Copy)]
pub(crate) struct Store {
    pub register: fn() -> wasmp_sdk::Result,
}

/// Only `initialise` depends on the package, so the other exports may name any.
struct Any;

impl wasmp_sdk::__private::Package for Any {
    const NAME: &str = "";

    fn register() -> wasmp_sdk::Result {
        Ok(())
    }
}

macro_rules! exports {
    ($($interface:ident: $holder:ident {$(
        $call:ident = $name:ident($($parameter:ident: $ty:ty),*) -> $result:ty;
    )*})*) => {$(
        pub(crate) struct $holder;

        impl $holder {$(
            pub fn $call(&self, _: Store, $($parameter: $ty),*) -> linker::Result<$result> {
                Ok(<Runtime<Any> as guest::$interface::Guest>::$name($($parameter.to_owned()),*))
            }
        )*}
    )*};
}

exports! {
    factory: Factory {
        call_create = create(factory: Uuid, component: u32) -> Result;
        call_delete = delete(component: u32) -> Result;
        call_finalise = finalise() -> Result;
    }
    lifecycle: Lifecycle {
        call_publish = publish(component: u32) -> Result;
        call_configure = configure(component: u32) -> Result;
        call_connect = connect(component: u32) -> Result;
        call_disconnect = disconnect(component: u32) -> Result;
        call_remove_links = remove_links(component: u32, target: u32) -> Result;
    }
    entry_points: EntryPoints {
        call_execute = execute(entry_point: Member) -> Result;
    }
    fields: Fields {
        call_get = get(field: Member, first: u32, count: u32) -> Vec<Simple>;
        call_set = set(field: Member, first: u32, value: &[Simple]) -> ();
    }
    event_sinks: EventSinks {
        call_notify = notify(sink: Member, source: Member, argument: &Simple) -> Result;
    }
    operations: Operations {
        call_invoke = invoke(operation: Member, arguments: &[Simple]) -> Result<Vec<Simple>>;
        call_get_property = get_property(property: Member) -> Result<Vec<Simple>>;
        call_set_property = set_property(property: Member, value: &[Simple]) -> Result;
    }
    persist: Persist {
        call_store_state = store_state(component: u32, breakpoint: &str) -> Result<Storage>;
        call_restore_state = restore_state(component: u32, breakpoint: &str, storage: &Storage) -> Result;
    }
    routing: Routing {
        call_set_route = set_route(member: Member, route: &Route) -> ();
    }
    dispatch: Dispatch {
        call_run = run() -> ();
        call_run_one = run_one(time: i64, entry_point: u64) -> ();
        call_execute_all = execute_all(time: i64, all: &[u64]) -> std::result::Result<(), (u32, Exception)>;
        call_cursor_address = cursor_address() -> u32;
        call_pack = pack(components: &[u32]) -> Vec<u8>;
        call_sample = sample(fields: &[u32]) -> Vec<u8>;
        call_unpack = unpack(components: &[u32], state: &[u8]) -> ();
    }
}

impl Factory {
    /// The SDK's own would set a panic hook, which every test of the process shares. With no name
    /// given, the package keeps its label.
    pub fn call_initialise(&self, store: Store) -> linker::Result<Result<String>> {
        Ok((store.register)().map(|()| String::new()).map_err(Into::into))
    }
}

pub(crate) struct Exports {
    pub factory: Factory,
    pub lifecycle: Lifecycle,
    pub entry_points: EntryPoints,
    pub fields: Fields,
    pub event_sinks: EventSinks,
    pub operations: Operations,
    pub persist: Persist,
    pub routing: Option<Routing>,
}

impl Exports {
    pub const ALL: Self = Self {
        factory: Factory,
        lifecycle: Lifecycle,
        entry_points: EntryPoints,
        fields: Fields,
        event_sinks: EventSinks,
        operations: Operations,
        persist: Persist,
        routing: Some(Routing),
    };

    /// The bench does not claim the fast path, so that each event is a call of its own to stop at.
    pub fn dispatch(&self) -> linker::Result<Dispatch> {
        Ok(Dispatch)
    }
}
