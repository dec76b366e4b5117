//! Encoding and decoding (4.7). The packets are written out by hand.

use std::cell::RefCell;
use std::rc::Rc;

use crate::rig::Rig;
use crate::sheet::*;

/// A packet is a kind, a payload and the exclusive or of those.
pub const PACKETS: &str = "
  <BinaryDataType name='Octets' sizeInBits='64' fixedSize='false'/>
  <EnumeratedDataType name='Colour'><IntegerDataEncoding sizeInBits='8' encoding='unsigned'/>
    <EnumerationList><Enumeration label='Red' value='1'/><Enumeration label='Blue' value='2'/></EnumerationList>
  </EnumeratedDataType>
  <ContainerDataType name='Packet' abstract='true'>
    <EntryList><Entry name='kind' type='U8'/></EntryList>
    <TrailerEntryList><ErrorControlEntry name='sum' type='U8' errorControlType='CHECKSUM_LONGITUDINAL'/></TrailerEntryList>
  </ContainerDataType>
  <ContainerDataType name='Paint' baseType='Packet'>
    <ConstraintSet><ValueConstraint entry='kind' value='1'/></ConstraintSet>
    <EntryList><Entry name='colour' type='Colour'/><Entry name='coats' type='U8'>
      <ValidRange><MinMaxRange min='1' max='3' rangeType='inclusiveMinInclusiveMax'/></ValidRange></Entry></EntryList>
  </ContainerDataType>
  <ContainerDataType name='Load' baseType='Packet'>
    <ConstraintSet><ValueConstraint entry='kind' value='2'/></ConstraintSet>
    <EntryList><Entry name='count' type='U8'/><ListEntry name='items' type='U8' listLengthField='count'/></EntryList>
  </ContainerDataType>";

/// A device that sends back each packet, whose arguments are declared as `ty`.
fn echo(ty: &str) -> Rig {
    let data = format!("data:{ty}:dataUnit='true'");
    let link = interface(
        "Link",
        "",
        &[
            command("transmit", "async", &data),
            command("receive", "async", &format!("{data}:mode='out'")),
        ],
    );
    let device = Component {
        requires: "Down:Link",
        variables: "paint:Paint load:Load",
        activities: vec![
            activity(
                "Repaint",
                &[assign("paint.colour", "Blue"), send("Down.transmit", "data=paint")],
            ),
            activity(
                "Reload",
                &[
                    assign("load.count", "3"),
                    assign("load.items[2]", "7"),
                    send("Down.transmit", "data=load"),
                ],
            ),
        ],
        machines: vec![machine(
            "m",
            "On",
            &[
                transition("paint: On>On", &on("Down.receive", "data=paint"), "Repaint"),
                transition("load: On>On", &on("Down.receive", "data=load"), "Reload"),
            ],
        )],
        ..Component::default()
    };
    Rig::new(&package(PACKETS, &link, &device.named("Device")), "Down", &["t::Link"])
}

#[test]
fn a_packet_triggers_the_transition_of_its_concrete_type_and_is_encoded_again() {
    for rig in ["Packet", "Octets"].map(echo) {
        rig.send("on_receive", "data=01010303").unwrap();
        rig.send("on_receive", "data=0202102030").unwrap();
        assert_eq!(rig.peer.calls(), ["transmit(01020300)", "transmit(020310200736)"]);
        rig.assert_nominal();
    }
}

#[test]
fn a_packet_that_cannot_be_decoded_is_off_nominal_and_changes_nothing() {
    for (packet, reason) in [
        ("01010304", "`sum` at bit 24"),
        ("01010404", "`coats` at bit 16"),
        ("01030103", "`colour` at bit 8"),
        ("0303", "no container that extends `t/Packet`"),
        ("0101", "`coats` at bit 16"),
    ] {
        let rig = echo("Packet");
        rig.send("on_receive", &format!("data={packet}")).unwrap();
        rig.assert_off_nominal(reason);
        assert_eq!((rig.show("paint.coats"), rig.peer.calls().len()), ("1".into(), 0));
    }
}

#[test]
fn raw_data_that_no_variable_can_take_is_unexpected() {
    let rig = echo("Octets");
    rig.send("on_receive", "data=0303").unwrap();
    rig.assert_off_nominal("is not expected in `On`: cannot decode a `t/Paint`");
}

#[test]
fn a_tap_hears_the_packets_that_a_device_sends() {
    let (rig, heard) = (echo("Packet"), Rc::new(RefCell::new(Vec::new())));
    let port = rig.devices.packet_port(&rig, "Device", None).unwrap();
    assert_eq!(port.inlet, Some(("/Device.on_receive".into(), "data".into())));
    let kept = heard.clone();
    rig.devices.tap(&port, move |packet| kept.borrow_mut().push(packet.to_vec()));
    rig.send("on_receive", "data=01010303").unwrap();
    assert_eq!(heard.take(), [[1, 2, 3, 0]]);
}

#[test]
fn only_an_interface_with_data_units_is_a_packet_port() {
    let rig = echo("Packet");
    let refusal =
        |path, name| rig.devices.packet_port(&rig, path, name).unwrap_err().message().to_owned();
    assert_eq!(refusal("/Peer", None), "/Peer is not the model of a data sheet");
    assert!(refusal("/Device", Some("down")).ends_with("did you mean `Down`?"));
}
