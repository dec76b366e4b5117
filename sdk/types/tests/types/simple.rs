//! Primitive types and their values (5.1.1, 5.1.4).

use wasmp_types::{ExceptionKind, Primitive, Simple, packed};

/// For each kind in the standard's order: the end of its UUID, a value, its text and its bytes.
fn samples() -> [(u64, Simple, &'static str, &'static [u8]); 17] {
    [
        (0x2020_2020_566f_6964, Simple::None, "", b""),
        (0x2020_2043_6861_7238, Simple::Char8(b' '), " ", b" "),
        (0x2020_2020_426f_6f6c, true.into(), "true", b"\x01"),
        (0x2020_2020_496e_7438, i8::MIN.into(), "-128", b"\x80"),
        (0x2020_2055_496e_7438, u8::MAX.into(), "255", b"\xff"),
        (0x2020_2049_6e74_3136, (-2i16).into(), "-2", b"\xfe\xff"),
        (0x2020_5549_6e74_3136, 258u16.into(), "258", b"\x02\x01"),
        (0x2020_2049_6e74_3332, i32::MIN.into(), "-2147483648", b"\0\0\0\x80"),
        (0x2020_5549_6e74_3332, 1u32.into(), "1", b"\x01\0\0\0"),
        (0x2020_2049_6e74_3634, (-1i64).into(), "-1", &[0xff; 8]),
        (0x2020_5549_6e74_3634, u64::MAX.into(), "18446744073709551615", &[0xff; 8]),
        (0x2046_6c6f_6174_3332, 0.1f32.into(), "0.1", b"\xcd\xcc\xcc\x3d"),
        (0x2046_6c6f_6174_3634, f64::NEG_INFINITY.into(), "-inf", b"\0\0\0\0\0\0\xf0\xff"),
        (0x4475_7261_7469_6f6e, Simple::Duration(1000), "1us", b"\xe8\x03\0\0\0\0\0\0"),
        (0x4461_7465_5469_6d65, Simple::DateTime(0), "2000-01-01T12:00:00Z", &[0; 8]),
        (0x2053_7472_696e_6738, " é".into(), " é", b"\x03\0\0\0 \xc3\xa9"),
        (0x2020_2042_7974_6573, vec![0, 171].into(), "00ab", b"\x02\0\0\0\0\xab"),
    ]
}

#[test]
fn primitives_have_the_standards_numbers_and_uuids() {
    assert_eq!(Primitive::all().count(), samples().len());
    for (number, (uuid, value, ..)) in (0..).zip(samples()) {
        let kind = value.kind();
        assert_eq!((kind as u8, kind.uuid().as_u128()), (number, uuid.into()));
        assert_eq!(Primitive::from_uuid(kind.uuid()), Some(kind));
        assert_eq!(Simple::zero(kind).kind(), kind);
    }
}

#[test]
fn every_kind_prints_parses_and_packs() {
    for (_, value, text, bytes) in samples() {
        assert_eq!(value.to_string(), text);
        assert_eq!(Simple::parse(value.kind(), text).as_ref(), Ok(&value));
        let mut written = Vec::new();
        packed::write(&value, &mut written);
        assert_eq!(written, bytes);
        for cut in 0..bytes.len() {
            assert_eq!(packed::read(value.kind(), &mut &bytes[..cut]), None);
        }
        assert_eq!(packed::read(value.kind(), &mut &bytes[..]), Some(value));
    }
    assert_eq!(packed::read(Primitive::String8, &mut &b"\x01\0\0\0\xff"[..]), None);
}

#[test]
fn text_that_does_not_fit_is_refused() {
    use Primitive::*;
    assert_eq!(Simple::parse(Uint8, " 0xff "), Ok(255u8.into()));
    assert_eq!(Simple::parse(Bool, "TRUE"), Ok(true.into()));
    for (kind, text) in [
        (Int8, "128"),
        (Uint8, "-1"),
        (Int32, "1.0"),
        (Int32, "0x-5"),
        (Int64, ""),
        (Float32, "1e39"),
        (Float64, "1,5"),
        (Bool, "yes"),
        (Char8, "ab"),
        (Char8, "€"),
        (Duration, "5"),
        (DateTime, "2000"),
        (Bytes, "abc"),
        (Bytes, "é"),
    ] {
        let thrown = Simple::parse(kind, text).expect_err(text);
        assert_eq!(*thrown.kind(), ExceptionKind::InvalidAnyType);
    }
}

#[test]
fn numbers_convert_only_if_they_fit() {
    assert_eq!(u8::try_from(Simple::Int64(255)), Ok(255));
    assert_eq!(f64::try_from(Simple::Int64(1 << 53)), Ok(9007199254740992.0));
    assert_eq!(f32::try_from(Simple::Float64(0.1)), Ok(0.1));
    for (value, kind) in [
        (Simple::Int64(256), Primitive::Uint8),
        (Simple::Int64((1 << 53) + 1), Primitive::Float64),
        (Simple::Uint64(u64::MAX), Primitive::Float64),
        (Simple::Float64(1e39), Primitive::Float32),
        (Simple::Float64(1.0), Primitive::Int32),
        (Simple::Duration(1), Primitive::Int64),
        (Simple::Bool(true), Primitive::Uint8),
    ] {
        assert_eq!(value.convert(kind), None, "{value:?} as {kind}");
    }
}
