//! Checksums and CRCs (table 3-3).

use serde_json::json;
use wasmp_seds::Dialect;

use crate::support::{Wire, container, fails};

fn control(name: &str, ty: &str, algorithm: &str) -> String {
    format!("<ErrorControlEntry name='{name}' type='{ty}' errorControlType='{algorithm}'/>")
}

fn text_with(ty: &str, algorithm: &str, dialect: Dialect) -> Wire {
    Wire::of(
        &container(
            "T",
            "",
            &format!("<Entry name='text' type='Text'/>{}", control("check", ty, algorithm)),
        ),
        dialect,
    )
}

/// The check value of a CRC is its result for the nine digits.
#[test]
fn crcs_agree_with_published_check_values() {
    for (algorithm, ty, check) in [
        ("CRC16_CCITT", "U16", "29b1"),
        ("CRC8", "U8", "20"),
        ("CRC8_CCITT", "U8", "f4"),
        ("CRC16", "U16", "906e"),
        ("CRC32", "U32", "cbf43926"),
        ("CRC32C", "U32", "e3069283"),
        // 0x31323334 + 0x35363738 + 0x39000000, and the exclusive or of 0x31 to 0x39.
        ("CHECKSUM", "U32", "9f686a6c"),
        ("CHECKSUM_LONGITUDINAL", "U8", "31"),
    ] {
        let value = json!({"text": "123456789", "check": u32::from_str_radix(check, 16).unwrap()});
        text_with(ty, algorithm, Dialect::Standard)
            .is(value, &format!("313233343536373839{check}"));
    }
}

#[test]
fn edslib_starts_the_longitudinal_checksum_from_all_ones() {
    let wire = text_with("U8", "CHECKSUM_LONGITUDINAL", Dialect::EdsLib);
    wire.is(json!({"text": "123456789", "check": 0xce}), "313233343536373839ce");
}

#[test]
fn a_wrong_checksum_names_its_entry_and_offset() {
    let wire = text_with("U16", "CRC16_CCITT", Dialect::Standard);
    fails(
        wire.decode("31323334353637383929b2"),
        "`check` at bit 72: wrong `CRC16_CCITT`: it is 0x29b2, but the packet gives 0x29b1",
    );
}

#[test]
fn a_crc_passes_over_its_own_field_at_any_offset() {
    let inner = container(
        "Inner",
        "",
        &format!("{}<Entry name='text' type='Text'/>", control("check", "U16", "CRC16_CCITT")),
    );
    let wire = Wire::new(
        &(inner
            + &container(
                "T",
                "",
                "<PaddingEntry sizeInBits='4'/><Entry name='inner' type='Inner'/>",
            )),
    );
    wire.is(json!({"inner": {"check": 0x29b1, "text": "123456789"}}), "029b13132333435363738390");
    fails(wire.decode("029b13132333435363738380"), "`inner.check` at bit 4");
}

#[test]
fn a_nested_entry_covers_its_own_container_or_in_edslib_the_packet() {
    let entries = format!(
        "<LengthEntry name='length' type='U8'/>{}",
        control("check", "U8", "CHECKSUM_LONGITUDINAL")
    );
    let types = container("Head", "", &entries)
        + &container("T", "", "<Entry name='head' type='Head'/><Entry name='data' type='U8'/>");
    Wire::new(&types).is(json!({"head": {"length": 2, "check": 2}, "data": 16}), "020210");
    Wire::of(&types, Dialect::EdsLib)
        .is(json!({"head": {"length": 3, "check": 0xec}, "data": 16}), "03ec10");
}

#[test]
fn a_later_entry_covers_an_earlier_one() {
    let entries = ["a", "b"].map(|name| {
        format!(
            "<Entry name='{name}' type='U8'/>{}",
            control(&format!("{name}_sum"), "U8", "CHECKSUM_LONGITUDINAL")
        )
    });
    Wire::new(&container("T", "", &entries.concat()))
        .is(json!({"a": 1, "a_sum": 3, "b": 2, "b_sum": 0}), "01030200");
}
