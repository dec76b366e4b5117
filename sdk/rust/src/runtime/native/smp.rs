//! The generated imports, with a stand-in for each function.

use self::publication::{FactoryDef, MemberDef};
use self::type_registry::TypeDef;
use self::types::{Exception, Field, Member, Object, Simple, Uuid};
use crate::runtime::bindings::wasmp::smp as generated;

pub mod types {
    pub use super::generated::types::*;
    pub use crate::{Simple, View};
}

type Result<T = ()> = std::result::Result<T, Exception>;

macro_rules! imports {
    ($($interface:ident $([$($shared:ident)*])? {$(
        fn $name:ident($($parameter:ident: $ty:ty $(=> $owned:expr)?),*) $(-> $result:ty)?;
    )*})*) => {
        /// Each stand-in, by interface and name.
        pub const FUNCTIONS: &[(&str, &str)] = &[$($((stringify!($interface), stringify!($name)),)*)*];

        $(pub mod $interface {
            pub use super::generated::$interface::*;
            $($(pub use crate::$shared;)*)?
            $(pub use super::stand_ins::$interface::$name;)*
        })*

        mod stand_ins {$(
            pub mod $interface {
                use super::super::*;

                $(
                    pub fn $name($($parameter: $ty),*) $(-> $result)? {
                        let _: fn($($ty),*) $(-> $result)? = generated::$interface::$name;
                        let parameters = ($(imports!(@own $parameter $($owned)?),)*);
                        let results: ($($result,)?) =
                            crate::runtime::native::import(stringify!($interface), stringify!($name), parameters);
                        imports!(@give results $($result)?)
                    }
                )*
            }
        )*}
    };
    (@own $parameter:ident) => { $parameter.to_owned() };
    (@own $parameter:ident $owned:expr) => { $owned };
    (@give $results:ident) => { $results };
    (@give $results:ident $result:ty) => { $results.0 };
}

imports! {
    type_registry {
        fn add_type(def: &TypeDef) -> Result;
        fn ensure_type(def: &TypeDef) -> Result;
        fn get_type(uuid: Uuid) -> Result<TypeDef>;
    }
    publication [Access Direction] {
        fn register_factory(factory: &FactoryDef) -> Result;
        fn factories() -> Vec<(Uuid, String)>;
        fn get_factory(uuid: Uuid) -> Result<FactoryDef>;
        fn publish(owner: u32, def: &MemberDef) -> Result<Member>;
    }
    objects [ComponentState] {
        fn describe(object: Object) -> Result<objects::ObjectInfo>;
        fn describe_component(component: u32) -> Result<objects::ComponentInfo>;
        fn implements(component: u32, interface: Uuid) -> bool;
        fn members(component: u32) -> Result<Vec<MemberDef>>;
        fn get_member(component: u32, name: &str) -> Result<Member>;
        fn collection(member: Member) -> Result<Vec<u32>>;
        fn create(container: Member, factory: Uuid, name: &str, description: &str) -> Result<u32>;
        fn delete(container: Member, child: u32) -> Result;
        fn add_reference(reference: Member, target: u32) -> Result;
        fn remove_reference(reference: Member, target: u32) -> Result;
    }
    data_flow {
        fn describe_field(field: Field) -> Result<data_flow::FieldInfo>;
        fn read(field: Field) -> Result<Vec<Simple>>;
        fn write(field: Field, value: &[Simple]) -> Result;
        fn force(field: Field, value: Option<&[Simple]> => value.map(<[_]>::to_vec)) -> Result;
        fn unforce(field: Field) -> Result;
        fn is_failed(component: u32) -> Result<bool>;
        fn connect(output: Field, input: Field) -> Result;
        fn disconnect(output: Field, input: Field) -> Result;
        fn inputs(output: Field) -> Result<Vec<Field>>;
        fn push(output: Field) -> Result;
        fn transfer(output: Field, input: Field) -> Result;
        fn changed(written: Member, first: u32, value: &[Simple]) -> Result;
    }
    events {
        fn subscribe(source: Member, sink: Member) -> Result;
        fn unsubscribe(source: Member, sink: Member) -> Result;
        fn sinks(source: Member) -> Result<Vec<Member>>;
        fn emit(source: Member, argument: &Simple) -> Result;
        fn notify(sink: Member, sender: Member, argument: &Simple) -> Result;
    }
    invocation {
        fn invoke(operation: Member, arguments: &[Simple]) -> Result<Vec<Simple>>;
        fn get_property(property: Member) -> Result<Vec<Simple>>;
        fn set_property(property: Member, value: &[Simple]) -> Result;
        fn execute(entry_point: Member) -> Result;
    }
    logger {
        fn query_log_kind(name: &str) -> Result<u32>;
        fn log(sender: Object, kind: u32, message: &str);
    }
    time_keeper {
        fn simulation_time() -> i64;
        fn epoch_time() -> i64;
        fn mission_time() -> i64;
        fn mission_start() -> i64;
        fn zulu_time() -> i64;
        fn set_epoch_time(time: i64) -> Result;
        fn set_mission_time(time: i64) -> Result;
        fn set_mission_start(time: i64) -> Result;
        fn set_simulation_time(time: i64) -> Result;
    }
    scheduler {
        fn add_event(entry_point: Member, when: scheduler::When, cycle: i64, repeat: i64) -> Result<i64>;
        fn add_immediate_event(entry_point: Member) -> Result<i64>;
        fn set_event_time(event: i64, when: scheduler::When) -> Result;
        fn set_event_cycle_time(event: i64, cycle: i64) -> Result;
        fn set_event_repeat(event: i64, repeat: i64) -> Result;
        fn remove_event(event: i64) -> Result;
        fn is_event_scheduled(event: i64) -> bool;
        fn current_event() -> Option<i64>;
        fn next_event_time() -> Option<i64>;
    }
    event_manager {
        fn query_event_id(name: &str) -> Result<i64>;
        fn subscribe(event: i64, entry_point: Member) -> Result;
        fn unsubscribe(event: i64, entry_point: Member) -> Result;
        fn emit(event: i64, synchronous: bool) -> Result;
    }
    resolver {
        fn resolve_absolute(path: &str) -> Result<Object>;
        fn resolve_relative(origin: Object, path: &str) -> Result<Object>;
    }
    link_registry {
        fn add_link(source: u32, target: u32) -> Result;
        fn remove_link(source: u32, target: u32) -> Result<bool>;
        fn link_count(source: u32, target: u32) -> Result<u32>;
        fn link_sources(target: u32) -> Result<Vec<u32>>;
        fn can_remove(target: u32) -> Result<bool>;
        fn remove_links(target: u32) -> Result;
    }
    simulator [SimulatorState] {
        fn state() -> simulator::SimulatorState;
        fn add_init_entry_point(entry_point: Member) -> Result;
        fn initialise() -> Result;
        fn run() -> Result;
        fn hold(immediate: bool) -> Result;
        fn store(name: &str) -> Result;
        fn restore(name: &str) -> Result;
        fn reconnect(root: u32) -> Result;
        fn exit() -> Result;
        fn abort() -> Result;
        fn raise(sender: Member, exception: &Exception);
        fn report_panic(message: &str);
        fn random() -> u64;
    }
    batches {
        fn next() -> batches::Batch;
        fn entry_points() -> Vec<u64>;
        fn period() -> i64;
        fn post(entry_point: u64, delay: i64) -> i64;
        fn cut(index: u32);
    }
}
