//! The type registry, and which values a type admits (5.1.1, 5.1.4, 5.3.11, Table 5-3).

use std::cell::Cell;

use wasmp_kernel::Primitive::{Float32, Float64, Int8, Int32, Int64, String8, Uint32};

use crate::bench::*;

/// Registers a type under a new UUID.
fn register(kernel: &Kernel, kind: TypeKind) -> Result<Uuid> {
    thread_local!(static NEXT: Cell<u128> = const { Cell::new(100) });
    let uuid = Uuid::from_u128(NEXT.replace(NEXT.get() + 1));
    kernel.add_type(define(uuid, "T", kind)).map(|_| uuid)
}

fn integer(primitive: Primitive) -> TypeKind {
    TypeKind::Integer { primitive, minimum: Some(-1), maximum: Some(10), unit: "m".into() }
}

/// From 0, left out, to 0.1.
fn float(primitive: Primitive) -> TypeKind {
    let (minimum, maximum, unit) = (Some(0.0), Some(0.1), "V".into());
    TypeKind::Float { primitive, minimum, maximum, min_inclusive: false, max_inclusive: true, unit }
}

fn array(item: Uuid, count: u32) -> TypeKind {
    TypeKind::Array { item, count }
}

fn structure(types: &[Uuid]) -> TypeKind {
    TypeKind::Structure((0..).zip(types).map(|(n, &ty)| part(&format!("p{n}"), ty)).collect())
}

#[test]
fn the_predefined_types_are_registered() -> Result {
    let kernel = Kernel::default();
    for primitive in Primitive::all() {
        assert_eq!(kernel.get_type(primitive.uuid())?.primitive(), Some(primitive));
    }
    for (uuid, name) in [
        (uuid!("00000000-0000-0000-2020-202055756964"), "Uuid"),
        (uuid!("d55b0e31-e618-11dc-ab64-bf8df6d7b83a"), "PrimitiveTypeKind"),
        (uuid!("d54589a4-e618-11dc-ab64-bf8df6d7b83a"), "EventId"),
        (uuid!("d543404f-e618-11dc-ab64-bf8df6d7b83a"), "LogMessageKind"),
        (uuid!("d54589a6-e618-11dc-ab64-bf8df6d7b83a"), "TimeKind"),
        (uuid!("d579e033-e618-11dc-ab64-bf8df6d7b83a"), "ViewKind"),
        (uuid!("1b3641ad-f0f0-11dc-b3ae-77a8f1ab4ab6"), "ParameterDirectionKind"),
        (uuid!("d55d57c7-e618-11dc-ab64-bf8df6d7b83a"), "ComponentStateKind"),
        (uuid!("e7d5e125-eb8a-11dc-8642-c38618fe0a20"), "AccessKind"),
        (uuid!("d56483dc-e618-11dc-ab64-bf8df6d7b83a"), "SimulatorStateKind"),
        // As the catalogues of 2020 and 2025 have them.
        (uuid!("00000000-0000-0000-2020-20496e723332"), "Int32"),
        (uuid!("138883e1-4773-31ed-87d4-fe3952ba27a3"), "TimeKind"),
    ] {
        assert_eq!(kernel.get_type(uuid)?.def().name, name);
    }
    assert_throws(kernel.get_type(MODE), TypeNotRegistered);
    Ok(())
}

#[test]
fn a_type_tells_its_kind_and_its_parts() -> Result {
    let bench = building();
    let base = TypeKind::Class { base: None, parts: vec![part("x", POSE)] };
    let derived = vec![part("y", Int8.uuid())];
    let derived = TypeKind::Class { base: Some(register(&bench, base)?), parts: derived };
    for (kind, primitive, leaves, unit, parts) in [
        (integer(Int8), Some(Int8), 1, "m", ""),
        (float(Float32), Some(Float32), 1, "V", ""),
        (enumeration(&[("Only", 3)]), Some(Int32), 1, "", ""),
        (TypeKind::String { length: 4 }, Some(String8), 1, "", ""),
        (array(POSE, 2), None, 8, "", ""),
        (structure(&[MODE, VECTOR]), None, 4, "", "p0p1"),
        (derived, None, 5, "", "xy"),
    ] {
        let uuid = register(&bench, kind)?;
        let ty = bench.get_type(uuid)?;
        assert_eq!((ty.def().uuid, ty.primitive(), ty.leaves()), (uuid, primitive, leaves));
        let names: String = ty.parts().map(|(part, _)| &*part.name).collect();
        assert_eq!((ty.unit(), &*names), (unit, parts));
    }
    let vector = bench.get_type(VECTOR)?;
    let (item, count) = vector.items().unwrap();
    assert_eq!((item.primitive(), count), (Some(Float64), 3));
    Ok(())
}

#[test]
fn bad_definitions_throw() -> Result {
    let bench = building();
    let (void, empty) = (Primitive::None.uuid(), register(&bench, structure(&[]))?);
    for (kind, thrown) in [
        (integer(Float64), InvalidPrimitiveType),
        (float(Int32), InvalidPrimitiveType),
        (enumeration(&[("A", 0), ("A", 1)]), DuplicateName),
        (enumeration(&[("A", 0), ("B", 0)]), DuplicateLiteral),
        (enumeration(&[("1", 0)]), InvalidObjectName),
        (array(BUS, 1), TypeNotRegistered),
        (array(void, 1), InvalidArrayItemType),
        (array(POSE, u32::MAX), LimitExceeded),
        (array(empty, 1 << 20), LimitExceeded),
        (structure(&[BUS]), TypeNotRegistered),
        (structure(&[void]), InvalidType),
        (TypeKind::Structure(vec![part("x", MODE), part("x", MODE)]), DuplicateName),
        (TypeKind::Class { base: Some(POSE), parts: Vec::new() }, InvalidType),
    ] {
        assert_throws(register(&bench, kind), thrown);
    }
    assert_throws((0..40).try_fold(MODE, |ty, _| register(&bench, array(ty, 1))), LimitExceeded);
    Ok(())
}

#[test]
fn a_uuid_names_one_type() -> Result {
    let bench = building();
    let vector = |count| define(VECTOR, "Vector", array(Float64.uuid(), count));
    assert_throws(bench.add_type(vector(3)), TypeAlreadyRegistered);
    assert_throws(bench.ensure_type(vector(4)), TypeAlreadyRegistered);
    bench.ensure_type(vector(3))?;
    bench.add_type(TypeDef { uuid: BUS, ..vector(4) })?;
    Ok(())
}

#[test]
fn ranges_lengths_and_literals_are_enforced() -> Result {
    let bench = building();
    let cases: [(_, &[&str], &[&str]); 4] = [
        (integer(Int8), &["-1", "10"], &["-2", "11", "0.5"]),
        (float(Float32), &["0.1", "0.001"], &["0", "0.11", "NaN"]),
        (TypeKind::String { length: 2 }, &["", "é"], &["abc", "éa"]),
        (enumeration(&[("Off", 0), ("On", 5)]), &["On", "Off"], &["Of", "1"]),
    ];
    for (index, (kind, good, bad)) in cases.into_iter().enumerate() {
        let def = MemberDef::field(format!("f{index}"), register(&bench, kind)?);
        let field = bench.publish_member(bench.component("A")?, def)?.into();
        for &text in good {
            bench.set(field, text)?;
            bad.iter().for_each(|&text| assert_throws(bench.set(field, text), InvalidFieldValue));
            assert_eq!(bench.get(field)?.to_string(), text);
        }
    }
    Ok(())
}

#[test]
fn only_equivalent_types_connect() -> Result {
    let bench = building();
    let new = |kind| register(&bench, kind).unwrap();
    let text = |length| new(TypeKind::String { length });
    let [int, real] = [Int32.uuid(), Float64.uuid()];
    let a = bench.component("A")?;
    let cases = [
        (POSE, POSE, true),
        (int, new(integer(Int32)), true),
        (int, Uint32.uuid(), false),
        (int, Int64.uuid(), false),
        (real, new(float(Float64)), true),
        (real, Float32.uuid(), false),
        (Primitive::Char8.uuid(), Primitive::Uint8.uuid(), false),
        (Primitive::Duration.uuid(), Int64.uuid(), false),
        (Primitive::Duration.uuid(), Primitive::DateTime.uuid(), false),
        (text(4), text(4), true),
        (text(4), text(5), false),
        (MODE, int, false),
        (MODE, new(enumeration(&[("Off", 0), ("On", 5)])), false),
        (VECTOR, new(array(new(float(Float64)), 3)), true),
        (VECTOR, new(array(real, 4)), false),
        (VECTOR, new(structure(&[real; 3])), false),
        (POSE, new(structure(&[VECTOR, MODE])), true),
        (POSE, new(structure(&[MODE, VECTOR])), false),
        (POSE, new(structure(&[VECTOR])), false),
    ];
    for (index, (one, other, connects)) in cases.into_iter().enumerate() {
        let publish = |name: &str, ty| {
            bench.publish_member(a, MemberDef::new(format!("{name}{index}"), port(ty))).unwrap()
        };
        for (from, to) in
            [(publish("p", one), publish("q", other)), (publish("r", other), publish("s", one))]
        {
            let thrown = bench.connect_fields(from.into(), to.into()).err();
            let expected = (!connects).then_some(&InvalidTarget);
            assert_eq!(thrown.as_ref().map(Exception::kind), expected, "case {index}");
        }
    }
    Ok(())
}
