//! Types, fields and data flow.

use wasmp::breakpoint::Matching;
use wasmp::smp::View;

use super::{passes, rigs};

#[test]
fn every_primitive_crosses_exactly() {
    for rig in rigs("Near::Values") {
        rig.take("pass_primitives");
        let value = |part| rig.value(&format!("/Model.primitives.{part}")).unwrap();
        assert_eq!(value("int8"), i8::MIN.into());
        assert_eq!(value("uint64"), u64::MAX.into());
        assert_eq!(value("float64"), f64::MIN_POSITIVE.into());
        assert_eq!(value("dateTime"), wasmp::smp::DateTime::from_nanos(i64::MIN).into());
        assert_eq!(value("string8"), "Größe".into());
        assert_eq!(value("bytes"), vec![0u8, 255].into());
    }
}

#[test]
fn derived_types_nest_and_keep_their_ranges() {
    for rig in rigs("Near::Values") {
        rig.take("write_items_and_parts");
        let wheels = "[{speed: 0, mode: On}, {speed: 3, mode: On}]";
        let craft = format!("{{mass: 1000, wheels: {wheels}, axis: [0, 0, 0], scratch: 0}}");
        assert_eq!(rig.show("/Model.craft").replace(".0", ""), craft);
    }
}

#[test]
fn fields_have_units_views_and_defaults() {
    for rig in rigs("Near::Values") {
        rig.take("describe_fields");
        let paths = ["charge", "busVoltage", "craft.mass", "craft.wheels[1].speed", "grid[0][0]"];
        let element = |path| rig.element(rig.field(&format!("/Model.{path}")).unwrap()).unwrap();
        assert_eq!(
            paths.map(|path| element(path).unit().to_owned()),
            ["%", "V", "kg", "rad/s", "mm"]
        );
        assert_eq!([rig.show("/Model.orbit"), rig.show("/Model.charge")], ["90min", "50"]);
        let view = |path| rig.declared(rig.member(path).unwrap()).unwrap().def.view;
        assert_eq!(["/Peer.secret", "/Peer.throwBack"].map(view), [View::Expert, View::Debug]);
    }
}

#[test]
fn a_model_reads_and_extends_the_type_registry() {
    passes("Near::Values", "use_the_registry", &[]);
}

#[test]
fn a_restore_brings_back_every_type_and_nothing_transient() {
    for rig in rigs("Near::Values") {
        let paths = ["primitives", "craft.wheels", "craft.mass", "grid", "label", "event"];
        let state = || paths.map(|path| rig.value(&format!("/Model.{path}")).unwrap());
        let (before, breakpoint) = (state(), rig.snapshot().unwrap());
        rig.take("write_items_and_parts");
        for path in ["primitives.string8", "primitives.int8", "event", "craft.scratch"] {
            rig.set_value(&format!("/Model.{path}"), "1").unwrap();
        }
        rig.set_value("/Model.orbit", "1s").unwrap();
        rig.restore_snapshot(&breakpoint, Matching::Exact).unwrap();
        assert_eq!(state(), before);
        assert_eq!([rig.show("/Model.orbit"), rig.show("/Model.craft.scratch")], ["1s", "1"]);
    }
}

#[test]
fn outputs_flow_at_once_or_when_pushed_until_disconnected() {
    passes("Near::Flow", "link send", &[]);
    passes("Near::Flow", "link 0s send", &[]);
}

#[test]
fn items_and_parts_flow_on_their_own() {
    passes("Near::Flow", "link_parts 0s send_parts", &[]);
}

#[test]
fn a_model_and_its_links_see_a_forced_value() {
    let steps = "link 0s force_the_output 0s write_the_forced_output 0s feed_the_frozen_input";
    passes("Near::Flow", steps, &[]);
}

#[test]
fn failures_are_set_from_inside_and_outside() {
    passes("Near::Flow", "fail", &[]);
}
