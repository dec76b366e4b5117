//! Inheritance, generic types and alternates (3.12, 3.13, 4.3).

use crate::rig::{Rig, read};
use crate::sheet::*;

/// `Store` is generic in the address and the data of its one command.
const STORE: &str = "
  <Interface name='Store' level='subnetwork'>
    <GenericTypeSet><GenericType name='Address' baseType='U8'/><GenericType name='Data'/></GenericTypeSet>
    <CommandSet><Command name='write' mode='async'>
      <Argument name='address' type='Address'/><Argument name='data' type='Data' dataUnit='true'/>
    </Command></CommandSet>
  </Interface>
  <Interface name='Floats' level='access'>
    <BaseInterfaceSet><Interface type='Store'><GenericTypeMapSet>
      <GenericTypeMap name='Address' type='U8'/><GenericTypeMap name='Data' type='F32'/>
    </GenericTypeMapSet></Interface></BaseInterfaceSet>
  </Interface>
  <Interface name='Erasable' level='access'>
    <BaseInterfaceSet><Interface type='Floats'/></BaseInterfaceSet>
    <CommandSet><Command name='erase' mode='async'/></CommandSet>
  </Interface>";

/// Any address holds an array, those below 10 a float, and 7 a byte.
const ALTERNATES: &str = "<Interface name='Port' type='Store'><GenericTypeMapSet><AlternateSet>
    <Alternate><GenericTypeMap name='Address' type='U8'/><GenericTypeMap name='Data' type='Three'/></Alternate>
    <Alternate><GenericTypeMap name='Address' type='U8' fixedValue='7'/><GenericTypeMap name='Data' type='U8'/></Alternate>
    <Alternate>
      <GenericTypeMap name='Address' type='U8'>
        <ValidRange><MinMaxRange min='0' max='9' rangeType='inclusiveMinInclusiveMax'/></ValidRange>
      </GenericTypeMap>
      <GenericTypeMap name='Data' type='F32'/>
    </Alternate>
  </AlternateSet></GenericTypeMapSet></Interface>";

fn writer(requires: &'static str, writes: &[&str]) -> String {
    let activities =
        vec![activity("Main", &writes.iter().map(|it| send("Port.write", it)).collect::<Vec<_>>())];
    let machines = vec![machine("m", "A B", &[transition("go: A>B", &after(0), "Main")])];
    Component { requires, variables: "three:Three", activities, machines, ..Component::default() }
        .named("Device")
}

#[test]
fn an_interface_that_only_maps_its_base_links_to_a_provider_of_the_base() {
    let rig = Rig::new(
        &package("", STORE, &writer("Port:Floats", &["address=3 data=1"])),
        "Port",
        &["t::Store"],
    );
    rig.run_to(0);
    assert_eq!(rig.peer.calls(), ["write(3, 3f800000)"]);
}

#[test]
fn a_provider_of_a_derived_interface_serves_a_user_of_its_base_but_not_the_reverse() {
    let machines =
        vec![machine("m", "On", &[transition("write: On>On", &on("Up.write", "data=x"), "")])];
    let flash =
        Component { provides: "Up:Erasable", variables: "x:F32", machines, ..Component::default() };
    let picky = Component { requires: "Port:Erasable", ..Component::default() };
    let components = writer("Port:Floats", &["address=3 data=2.5"])
        + &flash.named("Flash")
        + &picky.named("Picky");
    let rig = Rig::build(
        read(&package("", STORE, &components)),
        &["t::Device", "t::Flash", "t::Picky"],
        &["t::Store"],
    );
    rig.link("/Device.Port", "/Flash.Up");
    rig.add_reference(rig.member("/Picky.Port").unwrap(), rig.component("/Peer").unwrap())
        .unwrap_err();
    rig.connect().unwrap();
    rig.run_to(0);
    assert_eq!(rig.show("/Flash.x"), "2.5");
}

#[test]
fn a_primitive_is_sent_with_the_most_restrictive_alternate_that_fits() {
    let writes =
        ["address=7 data=1", "address=8 data=1", "address=7 data=three", "address=10 data=1"];
    let rig = Rig::new(&package("", STORE, &writer(ALTERNATES, &writes)), "Port", &["t::Store"]);
    rig.run_to(0);
    assert_eq!(rig.peer.calls(), ["write(7, 01)", "write(8, 3f800000)", "write(7, 000000)"]);
    rig.assert_off_nominal("no alternate fits");
}

#[test]
fn a_primitive_is_received_with_the_alternate_that_its_values_select() {
    let write = |route, address, variable| {
        transition(
            route,
            &(on("Port.write", &format!("address=at data={variable}"))
                + &guard(&format!("at equals {address}"))),
            "",
        )
    };
    let machines = vec![machine(
        "m",
        "On",
        &[
            write("byte: On>On", 7, "n"),
            write("float: On>On", 8, "x"),
            write("array: On>On", 99, "three"),
        ],
    )];
    let device = Component {
        provides: ALTERNATES,
        variables: "at:U8 n:U8 x:F32 three:Three",
        machines,
        ..Component::default()
    };
    let rig = Rig::alone(&package("", STORE, &device.named("Device")));
    for arguments in ["address=7 data=05", "address=8 data=40200000", "address=99 data=010203"] {
        rig.send("write", arguments).unwrap();
    }
    assert_eq!(["n", "x", "three"].map(|it| rig.show(it)), ["5", "2.5", "[1, 2, 3]"]);
    rig.assert_nominal();
    rig.send("write", "address=99 data=05").unwrap();
    rig.assert_off_nominal("no alternate fits");
}

#[test]
fn a_value_with_no_fixed_form_and_no_encoding_still_passes_between_sheets() {
    let types = "<BooleanDataType name='Flag'/><FloatDataType name='Real'><Range><PrecisionRange>double</PrecisionRange></Range></FloatDataType>
      <ContainerDataType name='Series'><EntryList>
        <Entry name='count' type='U8'/><ListEntry name='items' type='Real' listLengthField='count'/>
      </EntryList></ContainerDataType>";
    let log = interface("Log", "", &[command("keep", "async", "series:Series")]);
    let source = Component {
        requires: "Port:Log",
        variables: "series:Series",
        activities: vec![activity(
            "Main",
            &[
                assign("series.count", "2"),
                assign("series.items[1]", "0.5"),
                send("Port.keep", "series=series"),
            ],
        )],
        machines: vec![machine("m", "A B", &[transition("go: A>B", &after(0), "Main")])],
        ..Component::default()
    };
    let sink = Component {
        provides: "Up:Log",
        variables: "series:Series last:Real",
        activities: vec![activity("Pick", &[assign("last", "series.items[1]")])],
        machines: vec![machine(
            "m",
            "On",
            &[transition("keep: On>On", &on("Up.keep", "series=series"), "Pick")],
        )],
        ..Component::default()
    };
    let rig = Rig::build(
        read(&package(types, &log, &(source.named("Source") + &sink.named("Device")))),
        &["t::Source", "t::Device"],
        &[],
    );
    rig.link("/Source.Port", "/Device.Up");
    rig.connect().unwrap();
    rig.run_to(0);
    assert_eq!(rig.show("last"), "0.5");
    rig.send("keep", "series=ffff").unwrap();
    rig.assert_off_nominal("cannot decode a `t/Series`");
}
