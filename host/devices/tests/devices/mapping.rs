//! What a component looks like in SMP.

use wasmp_kernel::{Primitive, uuid};

use crate::rig::{Rig, read};
use crate::sheet::*;

fn members(rig: &Rig, path: &str) -> Vec<String> {
    let members = rig.members(rig.component(path).unwrap()).unwrap();
    members.iter().map(|(_, it)| format!("{} is {}", it.def.name, it.def.kind.noun())).collect()
}

/// It counts milliseconds in `ticks[1]`, and adds `step` each time.
fn clock() -> Rig {
    let tick = |route| transition(route, &after(1), "Tick");
    let device = Component {
        variables: "ticks:Three step:U8:initialValue='1'",
        activities: vec![activity("Tick", &[calculate("ticks[1]", "ticks[1] step @add")])],
        machines: vec![machine("m", "A B", &[tick("there: A>B"), tick("back: B>A")])],
        ..Component::default()
    };
    let rig = Rig::build(read(&package("", "", &device.named("Device"))), &["t::Device"], &[]);
    rig.add_model("t::Device", "Other").and_then(|_| rig.connect()).unwrap();
    rig
}

#[test]
fn a_component_is_a_model_with_members_for_all_that_it_declares() {
    let rig = Rig::alone(&crate::transactions::sheet());
    assert_eq!(
        members(&rig, "/Device").join(", "),
        "address is a field, data is a field, first is a field, level is a field, \
        m is a field, m_entered is a field, m_event is a field, m_timer is an entry point, watch is a field, \
        off_nominal is a failure, off_nominal_reason is a field, reset is an entry point, \
        fetch is an operation, twice is an operation, In is a reference, \
        on_alarm is an operation, read_done is an operation, read_failed is an operation, Down is a reference"
    );
}

/// The expected values are from Python's `uuid.uuid5`.
#[test]
fn a_uuid_follows_from_the_qualified_name() {
    let bus = interface("Bus", "", &[command("open", "async", "")]);
    let pair = "<StringDataType name='class' length='1'/><ContainerDataType name='Pair'><EntryList>
        <Entry name='both' type='U8'><ArrayDimensions><Dimension size='2'/></ArrayDimensions></Entry></EntryList></ContainerDataType>";
    let device = Component {
        provides: "Left:Bus Right:Bus",
        variables: "a:class b:Pair",
        ..Component::default()
    };
    let rig = Rig::alone(&package(pair, &bus, &device.named("Device")));
    let name = |uuid| rig.get_type(uuid).unwrap().def().name.clone();
    assert_eq!(name(uuid!("d09c9e32-9990-5683-bf0a-4bde54ce1a37")), "t::class_");
    assert_eq!(name(uuid!("cdd767d0-39d0-5b3a-a520-e22dc66f901b")), "t::U8[2]");
    assert_eq!(
        rig.factory("t::Device_Left").unwrap().uuid,
        uuid!("644aac20-087b-5db0-96ce-2d62b47f4017")
    );
    assert_eq!(
        rig.factory("t::Device").unwrap().uuid,
        uuid!("3fafb56f-9b3e-57bd-acfe-724b8f2ed82f")
    );
}

#[test]
fn a_type_takes_the_least_primitive_and_keeps_its_unit_and_range() {
    let types = "<IntegerDataType name='Speed' unit='rpm'><IntegerDataEncoding sizeInBits='32' encoding='twosComplement'/>
        <Range><MinMaxRange min='-6000' max='6000' rangeType='inclusiveMinInclusiveMax'/></Range></IntegerDataType>
      <StringDataType name='Label' length='4'/><BooleanDataType name='Flag'/><BinaryDataType name='Blob' sizeInBits='16'/>";
    let device = Component {
        variables: "speed:Speed label:Label flag:Flag blob:Blob class:F32",
        ..Component::default()
    };
    let rig = Rig::alone(&package(types, "", &device.named("Device")));
    let field = |name| rig.field(&format!("/Device.{name}")).unwrap();
    let kinds = ["speed", "label", "flag", "blob", "class_"]
        .map(|it| rig.element(field(it)).unwrap().ty.primitive().unwrap());
    assert_eq!(
        kinds,
        [
            Primitive::Int16,
            Primitive::String8,
            Primitive::Bool,
            Primitive::Bytes,
            Primitive::Float32
        ]
    );
    assert_eq!(rig.element(field("speed")).unwrap().unit(), "rpm");
    assert!(rig.set(field("speed"), 6001).is_err() && rig.set(field("label"), "fives").is_err());
}

#[test]
fn a_sub_range_has_the_unit_of_its_base_and_only_its_own_labels() {
    let types = "<IntegerDataType name='Volts' unit='volt'><IntegerDataEncoding sizeInBits='8'/></IntegerDataType>
      <SubRangeDataType name='Low' baseType='Volts'><Range><MinMaxRange max='5' rangeType='atMost'/></Range></SubRangeDataType>
      <EnumeratedDataType name='Mode'><EnumerationList><Enumeration label='Off' value='0'/><Enumeration label='On' value='1'/></EnumerationList></EnumeratedDataType>
      <SubRangeDataType name='Live' baseType='Mode'><Range><EnumeratedRange><Label>On</Label></EnumeratedRange></Range></SubRangeDataType>";
    let device = Component { variables: "low:Low live:Live", ..Component::default() };
    let rig = Rig::alone(&package(types, "", &device.named("Device")));
    let [low, live] = ["/Device.low", "/Device.live"].map(|it| rig.field(it).unwrap());
    assert_eq!(rig.element(low).unwrap().unit(), "volt");
    assert!(rig.set(live, "On").is_ok() && rig.set(live, "Off").is_err());
}

#[test]
fn a_single_float_starts_inside_its_range_and_may_reach_its_end() {
    let types = "<SubRangeDataType name='Gain' baseType='F32'><Range>
        <MinMaxRange min='0' max='0.1' rangeType='exclusiveMinInclusiveMax'/></Range></SubRangeDataType>";
    let main = activity("Main", &[assign("most", "0.1"), assign("copy", "least")]);
    let rig = Rig::alone(&program(types, "most:Gain least:Gain copy:Gain", vec![main]));
    rig.assert_nominal();
    let values = ["most", "copy"].map(|it| rig.show(it).parse::<f32>().unwrap());
    assert_eq!(values, [0.1, f32::from_bits(1)]);
}

#[test]
fn a_variable_takes_field_links_both_ways() {
    let rig = clock();
    rig.connect_fields(rig.field("/Device.ticks[1]").unwrap(), rig.field("/Other.step").unwrap())
        .unwrap();
    rig.run_to(4);
    assert_eq!([rig.show("ticks"), rig.show("/Other.ticks")], ["[0, 4, 0]", "[0, 10, 0]"]);
}

#[test]
fn the_sheet_sees_a_forced_variable() {
    let (rig, path) = (clock(), "/Device.ticks[1]");
    rig.force(rig.field(path).unwrap(), 50).unwrap();
    rig.run_to(4);
    rig.unforce(rig.field(path).unwrap()).unwrap();
    assert_eq!(rig.show(path), "51");
}

#[test]
fn ports_that_share_names_are_children() {
    let line = interface(
        "Line",
        "",
        &[command("byte", "async", "n:U8:mode='out'"), command("open", "async", "n:U8")],
    );
    let device = Component {
        requires: "Left:Line Right:Line",
        variables: "left:U8 right:U8",
        activities: vec![activity("Cross", &[send("Right.open", "n=left")])],
        machines: vec![machine(
            "m",
            "On",
            &[
                transition("l: On>On", &on("Left.byte", "n=left"), "Cross"),
                transition("r: On>On", &on("Right.byte", "n=right"), ""),
            ],
        )],
        ..Component::default()
    };
    let rig = Rig::new(&package("", &line, &device.named("Device")), "Right.Right", &["t::Line"]);
    assert_eq!(members(&rig, "/Device/Left"), ["on_byte is an operation", "Left is a reference"]);
    let before = rig.snapshot().unwrap();
    rig.send("Left.on_byte", "n=1").and_then(|_| rig.send("Right.on_byte", "n=2")).unwrap();
    assert_eq!(
        ([rig.show("left"), rig.show("right")], rig.peer.calls()),
        (["1".into(), "2".into()], vec!["open(1)".into()])
    );
    rig.restore_snapshot(&before, Default::default()).unwrap();
    rig.send("Left.on_byte", "n=3").unwrap();
    assert_eq!(rig.peer.calls(), ["open(3)"]);
}

#[test]
fn a_component_with_no_behaviour_stands_in() {
    let bus = interface(
        "Bus",
        "",
        &[command("read", "sync", "address:U8:mode='inout' data:U8:mode='out'")],
    );
    let rig = Rig::alone(&package(
        "",
        &bus,
        &Component { provides: "Up:Bus", ..Component::default() }.named("Device"),
    ));
    let request = rig.send("read", "address=4").unwrap();
    assert_eq!(["address", "data"].map(|it| request.get(it).unwrap().to_string()), ["4", "0"]);
    rig.assert_nominal();
}
