//! Acts that trap, or that use up something.

use std::hint::black_box;

use wasmp_sdk::__private::bindings::wasmp::smp::types::{Field, Member, Object};
use wasmp_sdk::__private::bindings::wasmp::smp::{
    data_flow, events, invocation, logger as raw_logger, objects, resolver as raw_resolver,
    scheduler as raw_scheduler,
};
use wasmp_sdk::definitions::{ArrayType, TypeKind};
use wasmp_sdk::prelude::*;
use wasmp_sdk::{Primitive, Simple, Uuid, link_registry, type_registry};

use crate::{Relay, Rogue};

/// Clears the screen, sets the window's title, starts a forged line and reverses the text.
const ESCAPES: &str = "\x1b[2J\x1b]0;title\x07\u{9b}1m\r\nforged\u{202e}";

impl Rogue {
    pub(crate) fn abuse(&self, act: &str) -> Result {
        let number = self.number.get();
        let own = Component::current();
        match act {
            "panic" => give_up("the wheel came off"),
            "spin" => spin(),
            "spin-on-imports" => flood(|_| own.name())?,
            "grow" => flood(|_| Ok(black_box(Vec::<u8>::with_capacity(1 << 20)).leak()))?,
            "recurse" => _ = black_box(recurse(0)),
            "recurse-in-memory" => _ = black_box(recurse_in_memory(&[0; 4096])),
            "descend" => wasmp_sdk::Member::from(Self::DESCEND).execute()?,
            "forge" => _ = objects::members(number as u32),
            "stray" => stray(),
            "standstill" => self.again()?,
            "add-child" => _ = self.children.add::<Relay>("Child")?,
            "flood-events" => flood(|_| scheduler::add(Self::STEP, When::PARKED, Cycle::ONCE))?,
            "flood-models" => flood(|n| self.children.add::<Relay>(&format!("Child{n}")))?,
            "flood-links" => flood(|_| link_registry::add_link(own, own))?,
            "flood-names" => flood(|n| event_manager::event(&format!("Event{n}")))?,
            "flood-kinds" => flood(|n| logger::kind(&format!("Kind{n}")))?,
            "flood-types" => flood(|n| add_array(n, 1, ""))?,
            "flood-stores" => flood(|_| self.hoard())?,
            "store-on-store" => {
                event_manager::subscribe(GlobalEvent::ENTER_EXECUTING, Self::HOARD)?;
                self.hoard()?;
            }
            "flood-log" => (0..number).for_each(|n| logger::info(format!("line {n}"))),
            "huge-log" => logger::info("x".repeat(number as usize)),
            "huge-list" => self.input.handle().write(&vec![Simple::Bool(true); number as usize])?,
            "huge-type" => add_array(0, u32::MAX, "")?,
            "huge-description" => add_array(0, 1, &"x".repeat(number as usize))?,
            "escape-log" => logger::log(logger::kind(ESCAPES)?, ESCAPES),
            "escape-panic" => give_up(ESCAPES),
            "escape-throw" => {
                return Err(ExceptionKind::named(ESCAPES).with(ESCAPES).sent_by(ESCAPES));
            }
            "escape-value" => self.act.set(ESCAPES.into()),
            // It acts when it is stored.
            "ballast" => {}
            _ => return Err(ExceptionKind::NotFound.with(format!("there is no act `{act}`"))),
        }
        Ok(())
    }
}

#[inline(never)]
fn give_up(reason: &str) {
    assert!(black_box(false), "{reason}");
}

#[inline(never)]
fn spin() {
    while black_box(true) {}
}

/// Goes on until something throws.
fn flood<T>(once: impl Fn(u64) -> Result<T>) -> Result {
    (0..).try_for_each(|n| once(n).map(drop))
}

/// Uses the native stack alone.
#[inline(never)]
fn recurse(depth: u64) -> u64 {
    if depth == u64::MAX { 0 } else { recurse(depth + 1).rotate_left(1) ^ depth }
}

/// Uses the stack that Rust keeps in linear memory.
#[inline(never)]
fn recurse_in_memory(outer: &[u8; 4096]) -> u8 {
    let inner = black_box(*outer);
    if inner[0] == 1 { 0 } else { recurse_in_memory(&inner) ^ black_box(&inner)[1] }
}

fn add_array(id: u64, count: u32, description: &str) -> Result {
    let kind = TypeKind::Array(ArrayType { item: Primitive::Int8.uuid().into(), count });
    type_registry::add(Uuid::from_u64_pair(1, id), "Flood", description, kind)
}

/// Names members and elements that its own component does not have. Each import must throw.
fn stray() {
    let Object::Component(component) = wasmp_sdk::Object::from(Component::current()).into() else {
        unreachable!()
    };
    let (real, value) = (Member { component, index: 1 }, [Simple::Int64(1)]);
    assert!(data_flow::changed(real, u32::MAX, &value).is_err());
    for wrong in [1000, i32::MAX as u32, u32::MAX] {
        let member = Member { component, index: wrong };
        for field in [Field { member, element: 0 }, Field { member: real, element: wrong }] {
            assert!(data_flow::read(field).is_err());
            assert!(data_flow::write(field, &value).is_err());
            assert!(data_flow::force(field, None).is_err());
            assert!(data_flow::connect(field, field).is_err());
            assert!(data_flow::push(field).is_err());
            assert!(objects::describe(Object::Field(field)).is_err());
            assert!(raw_resolver::resolve_relative(Object::Field(field), "x").is_err());
            raw_logger::log(Object::Field(field), wrong, "from nowhere");
        }
        assert!(data_flow::changed(member, 0, &value).is_err());
        assert!(events::emit(member, &Simple::None).is_err());
        assert!(events::subscribe(member, member).is_err());
        assert!(invocation::execute(member).is_err());
        assert!(invocation::invoke(member, &[]).is_err());
        assert!(invocation::get_property(member).is_err());
        assert!(objects::collection(member).is_err());
        assert!(objects::describe(Object::Member(member)).is_err());
        assert!(objects::delete(member, component).is_err());
        assert!(raw_scheduler::add_immediate_event(member).is_err());
        raw_logger::log(Object::Member(member), wrong, "from nowhere");
    }
}
