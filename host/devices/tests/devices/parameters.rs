//! Parameters, and their maps (3.14, 4.5).

use wasmp_kernel::{ExceptionKind, Result, Simple};

use crate::rig::Rig;
use crate::sheet::*;

fn sheet(device: Component) -> String {
    let interfaces = [
        interface("Settings", "gain:U8 serial:U8:readOnly='true'", &[]),
        interface("Registers", "raw:U8 counts:U8:mode='async':readOnly='true'", &[]),
        interface("Readings", "volts:F64 level:F64:mode='async':readOnly='true'", &[]),
    ];
    package("", &interfaces.concat(), &device.named("Device"))
}

fn get(rig: &Rig, property: &str) -> Result<String> {
    rig.get_property(rig.member(&format!("/Device.{property}"))?).map(|it| it.to_string())
}

fn set(rig: &Rig, property: &str, value: &str) -> Result {
    rig.set_property(rig.member(&format!("/Device.{property}"))?, value)
}

fn mapped() -> Rig {
    Rig::alone(&sheet(Component {
        provides: "In:Settings",
        requires: "Down:Registers",
        variables: "table:Three number:U8:readOnly='true':initialValue='77' latest:U8",
        maps: "<ParameterMapSet>
            <ParameterMap interface='In' parameter='gain' variableRef='table[1]'/>
            <ParameterMap interface='In' parameter='serial' variableRef='number'/>
            <ParameterMap interface='Down' parameter='counts' variableRef='latest'/>
          </ParameterMapSet>",
        ..Component::default()
    }))
}

#[test]
fn a_provided_parameter_is_a_property_over_its_variable() {
    let rig = mapped();
    set(&rig, "gain", "9").unwrap();
    assert_eq!(
        [rig.show("table"), get(&rig, "gain").unwrap(), get(&rig, "serial").unwrap()],
        ["[0, 9, 0]", "9", "77"]
    );
    assert_eq!(set(&rig, "serial", "1").unwrap_err().kind(), &ExceptionKind::InvalidAccess);
}

#[test]
fn a_required_asynchronous_parameter_fills_its_variable() {
    let rig = mapped();
    rig.send("on_counts", "value=5").unwrap();
    assert_eq!(rig.show("latest"), "5");
    rig.assert_nominal();
}

/// Volts are a quarter of the raw value.
fn converter() -> Rig {
    let map = |provided, required, more: String| {
        let ends = format!(
            "<Provided name='outer' interface='Up' parameter='{provided}'/><Required name='inner' interface='Down' parameter='{required}'/>"
        );
        tag(
            "ParameterActivityMap",
            &(ends + &tag("GetActivity", &calculate("outer", "inner 4 @divide")) + &more),
        )
    };
    let maps = map("volts", "raw", tag("SetActivity", &calculate("inner", "outer 4 @multiply")))
        + &map("level", "counts", String::new());
    let maps = tag("ParameterActivityMapSet", &maps).leak();
    let device = Component {
        provides: "Up:Readings",
        requires: "Down:Registers",
        maps,
        ..Component::default()
    };
    let rig = Rig::new(
        &sheet(device),
        "Down",
        &["t::Registers", "t::ReadingsUser", "t::ReadingsAnswers"],
    );
    rig.link("/Peer.other", "/Device.Up");
    rig
}

#[test]
fn an_activity_map_converts_both_ways() {
    let rig = converter();
    rig.peer.answer(|_, _| Ok(Some(vec![Simple::Uint8(10)])));
    assert_eq!(get(&rig, "volts").unwrap(), "2.5");
    set(&rig, "volts", "1.25").unwrap();
    assert_eq!(rig.peer.calls(), ["raw()", "raw(5)"]);
    rig.assert_nominal();
}

#[test]
fn an_activity_map_passes_on_announcements_late_answers_and_failures() {
    let rig = converter();
    rig.send("on_counts", "value=6").unwrap();
    for name in ["Pending", "Failed"] {
        rig.peer.answer(move |_, call| {
            if call == "raw()" { Err(ExceptionKind::named(name).with("")) } else { Ok(None) }
        });
        assert_eq!(get(&rig, "volts").unwrap_err().kind().to_string(), name);
    }
    rig.send("raw_get_done", "value=2").unwrap();
    assert_eq!(rig.peer.calls(), ["on_level(1.5)", "raw()", "raw()", "volts_get_done(0.5)"]);
}

#[test]
fn a_value_that_an_activity_map_cannot_convert_fails_the_request() {
    let rig = converter();
    assert_eq!(set(&rig, "volts", "64").unwrap_err().kind().to_string(), "Failed");
    rig.assert_off_nominal("`inner`: 256 is not a valid `t/U8`");
    assert_eq!(rig.peer.calls(), [""; 0]);
}

#[test]
fn a_state_machine_sends_and_receives_parameter_primitives() {
    let primitive = |element: &str, port, parameter, operation, value: String| {
        format!(
            "<{element}ParameterPrimitive interface='{port}' parameter='{parameter}' operation='{operation}' transaction='t'>{value}</{element}ParameterPrimitive>"
        )
    };
    let send = |port, parameter, operation, it: &str| {
        primitive(
            "Send",
            port,
            parameter,
            operation,
            if it.is_empty() { it.into() } else { tag("ArgumentValue", &operand(it)) },
        )
    };
    let on = |port, parameter, operation, it: &str| {
        primitive(
            "On",
            port,
            parameter,
            operation,
            if it.is_empty() { it.into() } else { operand(it) },
        )
    };
    let device = Component {
        provides: "In:Settings",
        requires: "Down:Registers",
        variables: "n:U8",
        activities: vec![
            activity("Read", &[send("Down", "raw", "get", "")]),
            activity("Give", &[send("In", "gain", "get", "n")]),
            activity("Write", &[send("Down", "raw", "set", "n")]),
            activity("Confirm", &[send("In", "gain", "set", "n")]),
        ],
        machines: vec![machine(
            "m",
            "Idle Busy",
            &[
                transition("get: Idle>Busy", &on("In", "gain", "get", ""), "Read"),
                transition("got: Busy>Idle", &on("Down", "raw", "get", "n"), "Give"),
                transition("set: Idle>Busy", &on("In", "gain", "set", "n"), "Write"),
                transition("done: Busy>Idle", &on("Down", "raw", "set", "n"), "Confirm"),
            ],
        )],
        maps: "",
    };
    let rig = Rig::new(&sheet(device), "Down", &["t::Registers"]);
    rig.peer.answer(|_, _| Ok(Some(vec![Simple::Uint8(31)])));
    assert_eq!(get(&rig, "gain").unwrap(), "31");
    set(&rig, "gain", "32").unwrap();
    assert_eq!(
        (rig.peer.calls(), rig.show("m")),
        (vec!["raw()".into(), "raw(32)".into()], "Idle".into())
    );
    rig.assert_nominal();
}
