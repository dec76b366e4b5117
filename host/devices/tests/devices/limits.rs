//! Loops and recursion end in a fault, as a guest's do.

use wasmp_kernel::{ExceptionKind, Member};

use crate::rig::{Rig, call as invoke, read};
use crate::sheet::*;

fn rig(types: &str, variables: &'static str, body: String) -> Rig {
    let machines = vec![machine("m", "A", &[transition("go: A>A", &on("In.go", ""), "Main")])];
    let activities = vec![activity("Main", &[body])];
    let device = Component {
        provides: "In:Orders",
        requires: "Out:News",
        variables,
        activities,
        machines,
        maps: "",
    };
    let interfaces = [("Orders", "go"), ("News", "tell")]
        .map(|(name, it)| interface(name, "", &[command(it, "async", "n:U8")]));
    let rig = Rig::new(
        &package(types, &interfaces.concat(), &device.named("Device")),
        "Out",
        &["t::News"],
    );
    rig.devices.limit_steps(10_000);
    rig
}

fn array(size: usize) -> String {
    format!(
        "<ArrayDataType name='Big' dataTypeRef='U8'><DimensionList><Dimension size='{size}'/></DimensionList></ArrayDataType>"
    )
}

#[track_caller]
fn assert_faults(rig: &Rig, cause: &str) {
    let exception = rig.send("go", "").unwrap_err();
    assert_eq!((exception.kind(), exception.sender()), (&ExceptionKind::Fault, "/Device"));
    assert_eq!(rig.faults()[0].cause, cause);
}

const ENDLESS: &str = "took more than 10000 steps without returning";

#[test]
fn an_endless_loop_is_a_fault_that_a_breakpoint_undoes() {
    let rig = rig(
        "",
        "i:I64 end:I64:initialValue='4000000000000'",
        count("i", ["0", "", "end"], &assign("i", "0")),
    );
    let before = rig.snapshot().unwrap();
    assert_faults(&rig, ENDLESS);
    rig.restore_snapshot(&before, Default::default()).unwrap();
    rig.set(rig.field("/Device.end").unwrap(), 1000).unwrap();
    // Each call has a whole budget.
    (0..5).for_each(|_| drop(rig.send("go", "").unwrap()));
}

#[test]
fn endless_recursion_is_a_fault() {
    assert_faults(&rig("", "", call("Main")), "nested its activities more than 200 deep");
}

#[test]
fn an_endless_exchange_of_primitives_is_a_fault() {
    let rig = rig("", "", send("Out.tell", "n=1"));
    rig.peer.answer(|kernel, _| invoke(kernel, "/Device.go", &[]).map(|_| None));
    assert_faults(&rig, ENDLESS);
}

#[test]
fn moving_a_large_value_costs_its_size() {
    assert_faults(&rig(&array(6000), "a:Big b:Big", assign("a", "b").repeat(2)), ENDLESS);
}

#[test]
fn variables_cannot_exhaust_memory() {
    let device = Component { variables: "a:Big b:Big c:Big", ..Component::default() };
    let rig = Rig::build(read(&package(&array(4_000_000), "", &device.named("Device"))), &[], &[]);
    let refused = rig.create(rig.factory("t::Device").unwrap().uuid, "Device", "", Member::MODELS);
    assert_eq!(refused.unwrap_err().kind(), &ExceptionKind::LimitExceeded);
}
