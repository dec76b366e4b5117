//! Each encoding of a scalar (3.7, 3.8).

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;
use wasmp_seds::{Codec, Dialect, Value};

use crate::support::{Wire, container, fails, load, package};

fn integer(name: &str, encoding: &str, bits: usize, order: &str) -> String {
    format!(
        "<IntegerDataType name='{name}'><IntegerDataEncoding encoding='{encoding}' \
         sizeInBits='{bits}' byteOrder='{order}Endian'/></IntegerDataType>"
    )
}

fn float(encoding: &str, order: &str) -> Wire {
    Wire::new(&format!(
        "<FloatDataType name='T'><FloatDataEncoding encodingAndPrecision='{encoding}' \
         byteOrder='{order}Endian'/></FloatDataType>"
    ))
}

fn reversed(packet: &str) -> String {
    hex::encode(hex::decode(packet).unwrap().into_iter().rev().collect::<Vec<_>>())
}

#[test]
fn every_encoding_works_in_both_byte_orders() {
    for (encoding, value, packet) in [
        ("unsigned", 0x01_02_03, "010203"),
        ("twosComplement", -259, "fffefd"),
        ("onesComplement", -259, "fffefc"),
        ("signMagnitude", -259, "800103"),
        ("BCD", 259, "020509"),
        ("packedBCD", 12_345, "012345"),
        ("packedBCD", -259, "2d0259"),
    ] {
        Wire::new(&integer("T", encoding, 24, "big")).is(json!(value), packet);
        Wire::new(&integer("T", encoding, 24, "little")).is(json!(value), &reversed(packet));
    }
    for (encoding, packet) in [
        ("IEEE754_2008_single", "c0200000"),
        ("IEEE754_2008_double", "c004000000000000"),
        ("IEEE754_2008_quad", "c0004000000000000000000000000000"),
        ("MILSTD_1750A_simple", "b0000002"),
        ("MILSTD_1750A_extended", "b00000020000"),
    ] {
        float(encoding, "big").is(json!(-2.5), packet);
        float(encoding, "little").is(json!(-2.5), &reversed(packet));
    }
}

/// The bits of an integer, worked out on text.
fn reference(encoding: &str, bits: usize, little: bool, value: i128) -> String {
    let binary = |number: u128| format!("{number:0128b}")[128 - bits..].to_owned();
    let text = match encoding {
        "onesComplement" if value < 0 => binary((value - 1) as u128),
        "signMagnitude" if value < 0 => format!("1{}", &binary(value.unsigned_abs())[1..]),
        _ => binary(value as u128),
    };
    let bytes = text.as_bytes().rchunks(8).flatten().map(|&bit| char::from(bit));
    if little { bytes.collect() } else { text }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(876), failure_persistence: None, ..Default::default() })]

    #[test]
    fn integers_have_any_width_at_any_offset(
        encoding in prop::sample::select(&["unsigned", "twosComplement", "onesComplement", "signMagnitude"][..]),
        bits in prop_oneof![2..=127_usize, 2..=64_usize, (1..=8_usize).prop_map(|bytes| bytes * 8)],
        before in 1..80_usize,
        after in 1..80_usize,
        little: bool,
        random: i128,
    ) {
        let value = match encoding {
            "unsigned" => (random as u128 >> (128 - bits)) as i128,
            "twosComplement" => random >> (128 - bits),
            _ => (random >> (128 - bits)).max(1 - (1 << (bits - 1))),
        };
        let entries = format!("<PaddingEntry sizeInBits='{before}'/><Entry name='a' type='I'/><PaddingEntry sizeInBits='{after}'/>");
        let wire = Wire::new(&(integer("I", encoding, bits, if little { "little" } else { "big" }) + &container("T", "", &entries)));
        let whole = Value::Container(wire.ty, vec![Value::Absent, value.into(), Value::Absent]);
        let packet = wire.codec.encode(&whole).unwrap();
        let expected = "0".repeat(before) + &reference(encoding, bits, little, value);
        let size = (before + bits + after).next_multiple_of(8);
        prop_assert_eq!(packet.iter().map(|byte| format!("{byte:08b}")).collect::<String>(), format!("{expected:0<size$}"));
        prop_assert_eq!(wire.codec.decode(&packet).unwrap(), whole);
    }

    #[test]
    fn every_double_survives_a_quad(bits: u64, tiny: bool) {
        let double = f64::from_bits(if tiny { bits >> 12 } else { bits });
        prop_assume!(!double.is_nan());
        let codec = float("IEEE754_2008_quad", "big").codec;
        prop_assert_eq!(codec.decode(&codec.encode(&double.into()).unwrap()).unwrap(), double.into());
    }
}

#[test]
fn the_odd_bits_of_a_little_endian_number_depend_on_the_dialect() {
    let types = integer("T", "unsigned", 12, "little");
    Wire::new(&types).is(json!(0xabc), "bca0");
    Wire::of(&types, Dialect::EdsLib).is(json!(0xabc), "cab0");
}

#[test]
fn what_an_encoding_cannot_hold_is_refused() {
    let wire = |encoding| Wire::new(&integer("T", encoding, 8, "big"));
    fails(wire("unsigned").encode(json!(256)), "256 is out of range: it must be 0 to 255");
    fails(wire("onesComplement").encode(json!(-128)), "-127 to 127");
    fails(wire("packedBCD").decode("1a"), "a digit is above 9");
    assert_eq!(wire("signMagnitude").decode("80"), Ok(json!(0)));
    fails(
        Wire::of(&integer("T", "packedBCD", 16, "big"), Dialect::EdsLib).encode(json!(-1)),
        "0 to 9999",
    );
    fails(float("IEEE754_2008_single", "big").encode(json!(1e39)), "out of range");
    fails(float("MILSTD_1750A_simple", "big").encode(json!(2_f64.powi(127))), "out of range");
    fails(float("MILSTD_1750A_simple", "big").encode(json!("NaN")), "out of range");
}

/// Tables III and IV of MIL-STD-1750A, as a mantissa and a power of two.
#[test]
fn floats_agree_with_the_examples_of_mil_std_1750a() {
    let (simple, extended) =
        (float("MILSTD_1750A_simple", "big"), float("MILSTD_1750A_extended", "big"));
    let step = 2_f64.powi(-23);
    for (mantissa, exponent, packet) in [
        (1.0 - step, 127, "7fffff7f"),
        (0.5, 127, "4000007f"),
        (0.625, 4, "50000004"),
        (0.5, 1, "40000001"),
        (0.5, 0, "40000000"),
        (0.5, -1, "400000ff"),
        (0.5, -128, "40000080"),
        (0.0, 0, "00000000"),
        (-1.0, 0, "80000000"),
        (-0.5 - step, -128, "bfffff80"),
        (-0.75 - step, 4, "9fffff04"),
    ] {
        simple.is(json!(mantissa * 2_f64.powi(exponent)), packet);
    }
    for (mantissa, exponent, packet) in [
        (0.5, 127, "4000007f0000"),
        (0.5, 0, "400000000000"),
        (0.5, -1, "400000ff0000"),
        (0.5, -128, "400000800000"),
        (-1.0, 127, "8000007f0000"),
        (-1.0, 0, "800000000000"),
        (-1.0, -1, "800000ff0000"),
        (-1.0, -128, "800000800000"),
        (0.0, 0, "000000000000"),
        (-0.75, -1, "a00000ff0000"),
    ] {
        extended.is(json!(mantissa * 2_f64.powi(exponent)), packet);
    }
    extended.is(json!(0.5 + 2_f64.powi(-39)), "400000000001");
}

#[test]
fn floats_round_to_the_nearest() {
    let simple = float("MILSTD_1750A_simple", "big");
    assert_eq!(simple.encode(json!(1.0 - 1e-9)).unwrap(), "40000001");
    assert_eq!(simple.encode(json!(-0.5 - 1e-9)).unwrap(), "800000ff");
    assert_eq!(simple.encode(json!(1e-60)).unwrap(), "00000000");
    let quad = float("IEEE754_2008_quad", "big");
    assert_eq!(quad.decode("3ffd5555555555555555555555555555"), Ok(json!(1.0 / 3.0)));
    assert_eq!(quad.decode("4000921fb54442d18469898cc51701b8"), Ok(json!(std::f64::consts::PI)));
    assert_eq!(quad.decode("3fff0000000000000800000000000000"), Ok(json!(1.0)));
    assert_eq!(quad.decode("3fff0000000000000800000000000001"), Ok(json!(1.0 + f64::EPSILON)));
    quad.is(json!(0.0), &"0".repeat(32));
    quad.is(json!("-inf"), "ffff0000000000000000000000000000");
}

#[test]
fn the_end_of_a_range_survives_rounding() {
    let wire = Wire::new(
        "<FloatDataType name='T'><FloatDataEncoding encodingAndPrecision='IEEE754_2008_single'/>\
         <Range><MinMaxRange min='0' max='0.1' rangeType='exclusiveMinInclusiveMax'/></Range></FloatDataType>",
    );
    assert_eq!(wire.decode(&wire.encode(json!(0.1)).unwrap()), Ok(json!(f64::from(0.1_f32))));
    fails(wire.encode(json!(0.0)), "it must be above 0 and at most 0.1");
    fails(wire.decode("7fc00000"), "NaN is out of range");
}

#[test]
fn a_boolean_takes_its_stated_size() {
    let boolean =
        |rest| format!("<BooleanDataType name='T'><BooleanDataEncoding {rest}/></BooleanDataType>");
    for dialect in [Dialect::Standard, Dialect::EdsLib] {
        let wire = Wire::of(&boolean("sizeInBits='8'"), dialect);
        wire.is(json!(true), "01");
        assert_eq!((wire.codec.bits(), wire.decode("80")), (Some(8), Ok(json!(true))));
    }
    Wire::new(&boolean("sizeInBits='16' byteOrder='littleEndian'")).is(json!(true), "0100");
    Wire::new(&boolean("sizeInBits='8' falseValue='nonZeroIsFalse'")).is(json!(true), "00");
}

#[test]
fn only_edslib_infers_an_encoding() {
    for (ty, bits) in [
        ("<BooleanDataType name='T'/>", 1),
        (
            "<IntegerDataType name='T'><Range><MinMaxRange min='-129' max='3'/></Range></IntegerDataType>",
            9,
        ),
        (
            "<FloatDataType name='T'><Range><PrecisionRange>SINGLE</PrecisionRange></Range></FloatDataType>",
            32,
        ),
    ] {
        assert_eq!(Wire::of(ty, Dialect::EdsLib).codec.bits(), Some(bits));
        let sheets = load(&package(ty, "")).unwrap();
        fails(
            Codec::new(&sheets, sheets.find_type("T").unwrap(), Dialect::Standard),
            "`P/T` has no encoding",
        );
    }
}

#[test]
fn strings_end_at_their_terminator_or_are_padded() {
    let string = |own, encoding| {
        format!(
            "<StringDataType name='T' length='4' {own}><StringDataEncoding {encoding}/></StringDataType>"
        )
    };
    let ended = Wire::new(&string("", "terminationByte='10'"));
    ended.is(json!("ab"), "61620a");
    ended.is(json!("abcd"), "616263640a");
    fails(ended.decode("6162"), "too short");
    fails(ended.decode("61626364650a"), "does not end within 4 bytes");
    fails(ended.encode(json!("abcde")), "at most 4");
    fails(ended.encode(json!("a\nb")), "would end it");
    fails(ended.encode(json!("é")), "is not ASCII");
    Wire::of(&string("", "terminationByte='10'"), Dialect::EdsLib).is(json!("ab"), "61620000");
    Wire::new(&string("fixedLength='true'", "terminationByte='32'")).is(json!("ab"), "61622020");
    let utf8 = Wire::new(&string("", "encoding='UTF-8'"));
    utf8.is(json!("é"), "c3a90000");
    fails(utf8.decode("61c30000"), "byte 1 of the string");
}

#[test]
fn enumerations_and_sub_ranges_admit_only_their_values() {
    let mode = Wire::new("<AliasDataType name='T' type='Mode'/>");
    mode.is(json!("Safe"), "07");
    fails(mode.decode("02"), "no label has that value");
    fails(mode.encode(json!("Sfae")), "did you mean `Safe`?");
    let sub_range = |base, range| {
        Wire::new(&format!(
            "<SubRangeDataType name='T' baseType='{base}'><Range>{range}</Range></SubRangeDataType>"
        ))
    };
    let some = sub_range(
        "Mode",
        "<EnumeratedRange><Label>Off</Label><Label>Safe</Label></EnumeratedRange>",
    );
    fails(some.decode("01"), "On is out of range: it must be Off or Safe");
    for (kind, valid) in [
        ("exclusiveMinExclusiveMax", 3..=3),
        ("inclusiveMinInclusiveMax", 2..=4),
        ("inclusiveMinExclusiveMax", 2..=3),
        ("exclusiveMinInclusiveMax", 3..=4),
        ("greaterThan", 3..=6),
        ("atLeast", 2..=6),
        ("lessThan", 0..=3),
        ("atMost", 0..=4),
    ] {
        let wire = Wire::new(&format!(
            "<SubRangeDataType name='T' baseType='U8'><Range><MinMaxRange min='2' max='4' rangeType='{kind}'/></Range></SubRangeDataType>"
        ));
        assert!((0..=6).filter(|&byte| wire.codec.decode(&[byte]).is_ok()).eq(valid), "{kind}");
    }
}

#[test]
fn the_initial_value_of_a_single_float_is_valid_beside_an_excluded_end() {
    let Wire { sheets, ty, codec } = Wire::new(
        "<FloatDataType name='T'><FloatDataEncoding encodingAndPrecision='IEEE754_2008_single' sizeInBits='32'/>
         <Range><MinMaxRange min='1' max='1.1' rangeType='exclusiveMinInclusiveMax'/></Range></FloatDataType>",
    );
    assert_eq!(codec.encode(&sheets.initial(ty)).unwrap(), [0x3f, 0x80, 0x00, 0x01]);
    let admits = |float: f32| sheets.admits(ty, &float.into());
    assert_eq!([1.0, 1.1, 1.1_f32.next_up()].map(admits), [false, true, false]);
}
