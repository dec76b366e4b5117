//! Values as JSON.

use serde_json::json;
use wasmp_seds::json::Json;

use crate::support::{Wire, container, fails};

fn wheels() -> Wire {
    Wire::new(
        &(container(
            "Wheel",
            "",
            "<Entry name='mode' type='Mode'/><Entry name='speed' type='U8'/>",
        ) + &container(
            "T",
            "",
            "<Entry name='wheels' type='Wheel'><ArrayDimensions><Dimension size='2'/></ArrayDimensions></Entry>",
        )),
    )
}

#[test]
fn values_may_be_nested_keyed_by_path_or_both() {
    let wire = wheels();
    let flat = json!({"wheels[0].mode": "On", "wheels[0].speed": 2, "wheels[1].mode": "Safe", "wheels[1].speed": 4});
    wire.is(
        json!({"wheels": [{"mode": "On", "speed": 2}, {"mode": "Safe", "speed": 4}]}),
        "01020704",
    );
    assert_eq!(wire.encode(flat.clone()).unwrap(), "01020704");
    assert_eq!(wire.encode(json!({"wheels": [{"mode": 1, "speed": "0x2"}], "wheels[1]": {"mode": "Safe", "speed": 4.0}})).unwrap(), "01020704");
    assert_eq!(
        Json::new(&wire.sheets)
            .flat(true)
            .write(wire.ty, &wire.codec.decode(&[1, 2, 7, 4]).unwrap()),
        flat
    );
}

#[test]
fn wrong_values_are_named() {
    for (json, words) in [
        (json!({"wheels[0].mode": "On"}), "`wheels[0].speed` at bit 8: it has no value"),
        (json!({"wheels[0].sped": 1}), "did you mean `speed`?"),
        (json!({"wheels[2].speed": 1}), "`2` is not an index from 0 to 1"),
        (json!({"wheels": 3}), "`wheels`: expected an array, found 3"),
        (json!({"wheels": [{"mode": "On", "speed": 1.5}]}), "expected an integer, found 1.5"),
        (json!({"wheels": [{"speed": 1}], "wheels[0].speed": 2}), "is given twice"),
        (json!({"wheels[": 1}), "is not a path"),
    ] {
        fails(wheels().encode(json), words);
    }
}

#[test]
fn defaults_fill_what_is_left_out() {
    let wire = wheels();
    let value = Json::new(&wire.sheets)
        .defaults(true)
        .read(wire.ty, &json!({"wheels[1].speed": 4}))
        .unwrap();
    assert_eq!(wire.codec.encode(&value).unwrap(), [0, 0, 0, 4]);
}

#[test]
fn wide_integers_lose_no_digit() {
    let wire = Wire::new(
        "<IntegerDataType name='T'><IntegerDataEncoding encoding='unsigned' sizeInBits='72'/></IntegerDataType>",
    );
    wire.is(json!(u64::MAX), "00ffffffffffffffff");
    wire.is(json!("18446744073709551617"), "010000000000000001");
    fails(
        wire.encode(serde_json::from_str("18446744073709551617").unwrap()),
        "write it as a string",
    );
}
