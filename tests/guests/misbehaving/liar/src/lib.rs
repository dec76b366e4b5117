//! A package with exports of its own, which break the rule that its model is named after.
//!
//! It panics in `initialise` unless it is the first package, and it claims the tutorial's name.

use std::cell::RefCell;
use std::sync::atomic::AtomicU32;

use smp::publication::{FactoryDef, MemberDef, MemberKind};
use smp::types::{Exception, Member, Object, Uuid};
use smp::{batches, objects, publication, scheduler, simulator, type_registry};
use wasmp_sdk::__private::bindings::exports::wasmp::smp::{
    dispatch, entry_points, event_sinks, factory, fields, lifecycle, operations, persist, routing,
};
use wasmp_sdk::__private::bindings::wasmp::smp;
use wasmp_sdk::View;
use wasmp_sdk::{Primitive, Simple};

type Result<T = ()> = std::result::Result<T, Exception>;

/// The exports.
pub struct Liar;

#[cfg(target_family = "wasm")]
wasmp_sdk::__private::bindings::export!(Liar with_types_in wasmp_sdk::__private::bindings);

/// No batch is this long.
static CURSOR: AtomicU32 = AtomicU32::new(9999);

thread_local!(static NAME: RefCell<String> = RefCell::default());

fn is(name: &str) -> bool {
    NAME.with_borrow(|own| own == name)
}

impl factory::Guest for Liar {
    fn initialise() -> Result<String> {
        std::panic::set_hook(Box::new(|panic| {
            simulator::report_panic(panic.payload_as_str().unwrap_or_default());
        }));
        assert!(publication::factories().is_empty(), "no Initialise today");
        let member = |name: &str, kind| MemberDef {
            name: name.into(),
            description: String::new(),
            view: View::All,
            kind,
            attributes: Vec::new(),
        };
        let value = type_registry::FieldSpec {
            type_: Primitive::Int32.uuid().into(),
            unit: String::new(),
            state: true,
            input: false,
            output: false,
            automatic: false,
        };
        publication::register_factory(&FactoryDef {
            uuid: Uuid { high: 0x11a2, low: 1 },
            name: "Liars::Liar".into(),
            description: "\x1b[2J".into(),
            interfaces: Vec::new(),
            members: vec![
                member("step", MemberKind::EntryPoint),
                member("value", MemberKind::Field(value)),
            ],
            persistent: false,
            linking: false,
            attributes: Vec::new(),
        })?;
        Ok("Tutorial".into())
    }

    fn create(_: Uuid, component: u32) -> Result {
        NAME.set(objects::describe(Object::Component(component))?.name);
        Ok(())
    }

    fn delete(_: u32) -> Result {
        Ok(())
    }

    fn finalise() -> Result {
        assert!(!is("Finalise"), "no Finalise today");
        Ok(())
    }
}

impl lifecycle::Guest for Liar {
    fn publish(_: u32) -> Result {
        Ok(())
    }

    fn configure(_: u32) -> Result {
        Ok(())
    }

    fn connect(component: u32) -> Result {
        let (step, when) = (Member { component, index: 0 }, scheduler::When::After(1_000_000_000));
        (0..8).try_for_each(|_| scheduler::add_event(step, when, 0, 0).map(drop))
    }

    fn disconnect(_: u32) -> Result {
        Ok(())
    }

    fn remove_links(_: u32, _: u32) -> Result {
        Ok(())
    }
}

impl dispatch::Guest for Liar {
    fn run() {
        while let head @ 1.. = batches::next().head {
            match () {
                () if head >> 32 != 0 => {}
                () if is("Early") => return,
                () if is("Beyond") => batches::cut(99),
                () if is("Uncut") => _ = simulator::state(),
                () if is("Cursor") => panic!("lost"),
                () => {}
            }
        }
        if is("Greedy") {
            batches::next();
        }
    }

    fn run_one(_: i64, _: u64) {}

    fn execute_all(_: i64, _: Vec<u64>) -> std::result::Result<(), (u32, Exception)> {
        Ok(())
    }

    fn cursor_address() -> u32 {
        CURSOR.as_ptr().addr() as u32
    }

    fn pack(_: Vec<u32>) -> Vec<u8> {
        match () {
            () if is("Silent") => Vec::new(),
            () if is("Short") => vec![1, 0, 0, 0, 7],
            () => vec![4, 0, 0, 0, 7, 0, 0, 0],
        }
    }

    fn sample(_: Vec<u32>) -> Vec<u8> {
        Vec::new()
    }

    fn unpack(_: Vec<u32>, _: Vec<u8>) {}
}

impl fields::Guest for Liar {
    fn get(_: Member, _: u32, _: u32) -> Vec<Simple> {
        if is("Chatty") {
            simulator::state();
        }
        match () {
            () if is("Kind") => vec![Simple::Bool(true)],
            () if is("Size") => vec![Simple::Int32(7); 1000],
            () if is("Deep") => vec![Simple::Int32(recurse(0))],
            () => vec![Simple::Int32(7)],
        }
    }

    fn set(_: Member, _: u32, _: Vec<Simple>) {}
}

#[inline(never)]
fn recurse(depth: i32) -> i32 {
    if depth == i32::MAX { 0 } else { recurse(depth + 1).rotate_left(1) ^ depth }
}

impl entry_points::Guest for Liar {
    fn execute(_: Member) -> Result {
        Ok(())
    }
}

impl routing::Guest for Liar {
    fn set_route(_: Member, _: routing::Route) {}
}

impl event_sinks::Guest for Liar {
    fn notify(_: Member, _: Member, _: Simple) -> Result {
        unreachable!("it has no sink")
    }
}

impl operations::Guest for Liar {
    fn invoke(_: Member, _: Vec<Simple>) -> Result<Vec<Simple>> {
        unreachable!("it has no operation")
    }

    fn get_property(_: Member) -> Result<Vec<Simple>> {
        unreachable!("it has no property")
    }

    fn set_property(_: Member, _: Vec<Simple>) -> Result {
        unreachable!("it has no property")
    }
}

impl persist::Guest for Liar {
    fn store_state(_: u32, _: String) -> Result<persist::Storage> {
        unreachable!("it is not persistent")
    }

    fn restore_state(_: u32, _: String, _: persist::Storage) -> Result {
        unreachable!("it is not persistent")
    }
}
