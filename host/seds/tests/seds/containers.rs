//! Arrays and containers on the wire (3.9 to 3.11, 4.7).

use serde_json::json;
use wasmp_seds::{Codec, Dialect, PacketErrorKind, Value};

use crate::support::{Wire, container, fails};

/// A frame with a code and a length before its body, and a mark after it.
const FRAMES: &str = "
<ContainerDataType name='T' abstract='true'>
  <EntryList><Entry name='code' type='U8'/><LengthEntry name='length' type='U8'/></EntryList>
  <TrailerEntryList><FixedValueEntry name='mark' type='U8' fixedValue='0xee'/></TrailerEntryList>
</ContainerDataType>
<ContainerDataType name='Ping' baseType='T'>
  <ConstraintSet><ValueConstraint entry='code' value='1'/></ConstraintSet>
</ContainerDataType>
<ContainerDataType name='Sealed' baseType='T' abstract='true'>
  <ConstraintSet><RangeConstraint entry='code'><MinMaxRange min='2' max='9' rangeType='inclusiveMinInclusiveMax'/></RangeConstraint></ConstraintSet>
  <TrailerEntryList><FixedValueEntry name='seal' type='U8' fixedValue='0xdd'/></TrailerEntryList>
</ContainerDataType>
<ContainerDataType name='Set' baseType='Sealed'>
  <ConstraintSet><ValueConstraint entry='code' value='2'/></ConstraintSet>
  <EntryList><Entry name='mode' type='Mode'/></EntryList>
</ContainerDataType>
<BinaryDataType name='Data' sizeInBits='32'/>
<ContainerDataType name='Other' baseType='Sealed'><EntryList><Entry name='data' type='Data'/></EntryList></ContainerDataType>";

#[test]
fn an_abstract_container_becomes_the_concrete_one_that_fits_best() {
    let wire = Wire::new(FRAMES);
    wire.is(json!({"$type": "P/Ping", "code": 1, "length": 3, "mark": 0xee}), "0103ee");
    wire.is(
        json!({"$type": "P/Set", "code": 2, "length": 5, "mode": "On", "seal": 0xdd, "mark": 0xee}),
        "020501ddee",
    );
    assert_eq!(wire.decode("030501ddee").unwrap()["$type"], "P/Other");
    assert_eq!(wire.encode(json!({"code": 1})).unwrap(), "0103ee");
    assert_eq!(wire.encode(json!({"mode": "On"})).unwrap(), "020501ddee");
    fails(
        wire.decode("0a03ee"),
        "`code` at bit 0: the packet is no container that extends `P/T`: it is 10",
    );
    fails(wire.decode("0104ee"), "`length` at bit 8: it says 4 bytes, but the container takes 3");
    fails(wire.decode("0103ef"), "`mark` at bit 16");
    fails(
        wire.encode(json!({"$type": "Set", "code": 3, "mode": "On"})),
        "`code` at bit 0: it is 3, but in `P/Set` `code` must be 2",
    );
}

#[test]
fn open_ended_data_takes_what_the_length_leaves() {
    let wire = Wire::new(FRAMES);
    assert_eq!(wire.encode(json!({"code": 5, "data": "abcd"})).unwrap(), "0506abcdddee");
    let (value, length) =
        wire.codec.decode_prefix(&hex::decode("0506abcdddee0103ee").unwrap()).unwrap();
    assert_eq!(
        (wire.sheets.get(&value, "data").unwrap(), length),
        (&Value::Binary(vec![0xab, 0xcd]), 6)
    );

    let two = "<Entry name='a' type='Data'/><Entry name='b' type='Data'/>";
    let wire = Wire::new(
        &("<BinaryDataType name='Data' sizeInBits='16'/>".to_owned() + &container("T", "", two)),
    );
    wire.is(json!({"a": "0102", "b": "03"}), "010203");
    fails(wire.encode(json!({"a": "01", "b": "0203"})), "`a` at bit 0: expected 2 bytes");
}

#[test]
fn a_packet_that_fits_two_containers_is_ambiguous() {
    let child = |name| container(name, "baseType='T'", "<Entry name='b' type='U8'/>");
    let wire = Wire::new(
        &(container("T", "", "<Entry name='a' type='U8'/>") + &child("Left") + &child("Right")),
    );
    wire.is(json!({"a": 1}), "01");
    fails(wire.decode("0102"), "could be any of `P/Left`, `P/Right`");
    fails(wire.encode(json!({"a": 1, "b": 2})), "could be any of `P/Left`, `P/Right`");
}

#[test]
fn an_entry_may_be_abstract_even_of_its_own_base_type() {
    let kind = |name, code, rest| {
        format!(
            "<ContainerDataType name='{name}' baseType='T'><ConstraintSet><ValueConstraint entry='code' value='{code}'/></ConstraintSet>{rest}</ContainerDataType>"
        )
    };
    let link = kind("Link", 1, "<EntryList><Entry name='next' type='T'/></EntryList>");
    let wire = Wire::new(
        &(container("T", "abstract='true'", "<Entry name='code' type='U8'/>")
            + &kind("End", 0, "")
            + &link),
    );
    wire.is(json!({"$type": "P/Link", "code": 1, "next": {"$type": "P/End", "code": 0}}), "0100");
    assert_eq!(wire.codec.decode(&[1; 1000]).unwrap_err().kind, PacketErrorKind::Limit);
}

#[test]
fn constraints_may_be_negated_joined_or_given_by_a_type() {
    let wire = Wire::new(&(container("Base", "", "<Entry name='a' type='U8'/>")
        + "<SubRangeDataType name='Small' baseType='U8'><Range><MinMaxRange max='3' rangeType='atMost'/></Range></SubRangeDataType>
           <ContainerDataType name='T' baseType='Base'><ConstraintSet>
             <ORedConstraints><TypeConstraint entry='a' type='Small'/><ValueConstraint entry='a' value='9'/></ORedConstraints>
             <ValueConstraint entry='a' value='2' negate='true'/>
           </ConstraintSet></ContainerDataType>"));
    assert!((0..=255).filter(|&byte| wire.codec.decode(&[byte]).is_ok()).eq([0, 1, 3, 9]));
}

#[test]
fn inline_dimensions_and_lists_encode_every_element() {
    let types = container("T", "", "
        <Entry name='grid' type='U8'><ArrayDimensions><Dimension size='2'/><Dimension size='3'/></ArrayDimensions></Entry>
        <Entry name='count' type='U8'/><ListEntry name='list' type='U16' listLengthField='count'/>");
    for dialect in [Dialect::Standard, Dialect::EdsLib] {
        let (wire, grid) = (Wire::of(&types, dialect), json!([[1, 2, 3], [4, 5, 6]]));
        wire.is(json!({"grid": grid, "count": 2, "list": [7, 8]}), "0102030405060200070008");
        wire.is(json!({"grid": grid, "count": 0, "list": []}), "01020304050600");
        assert_eq!(wire.encode(json!({"grid": grid, "list": [7]})).unwrap(), "010203040506010007");
        fails(
            wire.encode(json!({"grid": grid, "count": 3, "list": [7]})),
            "`list` at bit 56: it has 1 elements, but `count` is 3",
        );
        fails(wire.decode("01020304050602000700"), "`list[1]` at bit 72: the packet is too short");
    }
}

#[test]
fn an_index_type_gives_the_length_of_an_array() {
    let wire = Wire::new(
        "<ArrayDataType name='T' dataTypeRef='U8'><DimensionList><Dimension indexTypeRef='Mode'/></DimensionList></ArrayDataType>",
    );
    wire.is(json!([0, 1, 2, 3, 4, 5, 6, 7]), "0001020304050607");
}

#[test]
fn a_huge_count_claims_no_memory() {
    let list = |ty| {
        container("Empty", "", "")
            + &container(
                "T",
                "",
                &format!(
                    "<Entry name='n' type='U32'/><ListEntry name='list' type='{ty}' listLengthField='n'/>"
                ),
            )
    };
    fails(Wire::new(&list("U8")).decode("ffffffff01"), "`list[1]` at bit 40");
    assert_eq!(
        Wire::new(&list("Empty")).codec.decode(&[0xff; 4]).unwrap_err().kind,
        PacketErrorKind::Limit
    );
}

#[test]
fn reported_offsets_include_padding() {
    let wire = Wire::new(&container(
        "T",
        "",
        "<Entry name='a' type='U8'/><PaddingEntry sizeInBits='12'/><Entry name='b' type='Mode'/>",
    ));
    let value = wire.codec.decode(&[1, 0xff, 0xf0, 0x70]).unwrap();
    let parts: Vec<_> =
        wire.codec.locate(&value).into_iter().map(|it| (it.path, it.offset, it.bits)).collect();
    assert_eq!(parts, [("a".into(), 0, 8), ("(padding)".into(), 8, 12), ("b".into(), 20, 8)]);
    fails(wire.decode("01000020"), "`b` at bit 20");
    fails(wire.decode("010000"), "`b` at bit 20: the packet is too short");
    fails(wire.decode("0100000000"), "has 1 more byte");
}

#[test]
fn an_entry_is_present_only_when_its_condition_holds() {
    let when = |name, entry| {
        format!(
            "<Entry name='{name}' type='U8'><PresentWhen><ValueConstraint entry='{entry}' value='0'/></PresentWhen></Entry>"
        )
    };
    let wire = Wire::new(&container(
        "T",
        "",
        &format!("<Entry name='a' type='U8'/>{}{}", when("b", "a"), when("c", "b")),
    ));
    wire.is(json!({"a": 0, "b": 0, "c": 5}), "000005");
    wire.is(json!({"a": 1}), "01");
    fails(wire.encode(json!({"a": 1, "b": 0})), "`b`: it is only present when `a` is 0");
    // What an absent entry happens to hold does not make another present.
    let mut value = wire.sheets.initial(wire.ty);
    wire.sheets.set(&mut value, "a", 1).unwrap();
    assert_eq!(wire.codec.encode(&value).unwrap(), [1]);
}

#[test]
fn an_entry_has_its_own_encoding_and_valid_range() {
    let types = container(
        "T",
        "",
        "<Entry name='a' type='U16'><IntegerDataEncoding encoding='unsigned' sizeInBits='4'/>
        <ValidRange><MinMaxRange max='9' rangeType='atMost'/></ValidRange></Entry>",
    );
    Wire::new(&types).is(json!({"a": 9}), "90");
    fails(Wire::new(&types).decode("a0"), "`a` at bit 0: 10 is out of range");
    let edslib = Wire::of(&types, Dialect::EdsLib);
    let parts = edslib.codec.locate(&edslib.codec.decode(&[0xa0]).unwrap());
    assert_eq!(
        parts[0].excursion(&edslib.sheets).unwrap(),
        "10 is outside its valid range, at most 9"
    );
}

#[test]
fn decoding_into_an_old_value_leaves_nothing_of_it() {
    let wire = Wire::new(FRAMES);
    let mut value = Value::Absent;
    for packet in ["020501ddee", "0103ee", "0506abcdddee"].map(|it| hex::decode(it).unwrap()) {
        wire.codec.decode_into(&packet, &mut value).unwrap();
        assert_eq!(value, wire.codec.decode(&packet).unwrap());
    }
    let ping = Codec::new(&wire.sheets, wire.sheets.find_type("Ping").unwrap(), Dialect::Standard)
        .unwrap();
    fails(ping.encode(&value), "expected a `P/Ping`");
}

/// cFS's LC has such an entry for the value that a watchpoint compares.
#[test]
fn edslib_pads_an_entry_to_the_largest_container_that_extends_it() {
    let member =
        |name, ty| container(name, "baseType='Any'", &format!("<Entry name='{ty}' type='{ty}'/>"));
    let types = container("Any", "", "")
        + &member("Byte", "U8")
        + &member("Word", "U16")
        + &container("T", "", "<Entry name='value' type='Any'/><Entry name='last' type='U8'/>");
    let wire = Wire::of(&types, Dialect::EdsLib);
    wire.is(json!({"value": {}, "last": 9}), "000009");
    wire.is(json!({"value": {"$type": "P/Byte", "U8": 1}, "last": 9}), "010009");
    wire.is(json!({"value": {"$type": "P/Word", "U16": 258}, "last": 9}), "010209");
    assert_eq!(wire.encode(json!({"value.U8": 1, "last": 9})).unwrap(), "010009");
    assert_eq!(wire.codec.locate(&wire.codec.decode(&[1, 0, 9]).unwrap())[2].offset, 16);
    Wire::new(&types).is(json!({"value": {}, "last": 9}), "09");
}
