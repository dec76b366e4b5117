//! Other people's sheets, and the packets that EdsLib made from them.

use std::fs;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::Value as Tree;
use wasmp_seds::json::Json;
use wasmp_seds::model::{Kind, Range, Role, Test};
use wasmp_seds::{Codec, Dialect, Loader, Sheets, TypeId, Value};

use crate::support::corpus;

const FOLDERS: [&str; 4] = ["cfs", "edslib-validation", "demo-sat-2", "sana-2020"];

#[test]
fn all_287_vectors_encode_and_decode_exactly() {
    let Some(corpus) = corpus() else { return };
    let mut count = 0;
    for name in &FOLDERS[..2] {
        let sheets = Loader::new().path(corpus.join(name)).load().unwrap();
        let json = Json::new(&sheets).flat(true);
        for line in
            fs::read_to_string(corpus.join(format!("vectors/{name}.jsonl"))).unwrap().lines()
        {
            let vector: Tree = serde_json::from_str(line).unwrap();
            let ty = sheets.find_type(vector["container"].as_str().unwrap()).unwrap();
            let codec = Codec::new(&sheets, ty, Dialect::EdsLib).unwrap();
            let packet = hex::decode(vector["hex"].as_str().unwrap()).unwrap();
            assert_eq!(
                codec.encode(&json.read(ty, &vector["values"]).unwrap()).unwrap(),
                packet,
                "{line}"
            );

            let value = codec.decode(&packet).unwrap();
            let mut expected = vector["values"].as_object().unwrap().clone();
            expected.extend(vector["computed"].as_object().unwrap().clone());
            assert_eq!(json.write(ty, &value), Tree::Object(expected));
            assert_eq!(
                codec.locate(&value).iter().map(|it| it.bits).sum::<usize>(),
                vector["size_bits"]
            );
            count += 1;
        }
    }
    assert_eq!(count, 287);
}

#[test]
fn every_sheet_loads() {
    let Some(corpus) = corpus() else { return };
    let load = |path| Loader::new().path(path).load().unwrap();
    let counts = FOLDERS
        .map(|name| load(corpus.join(name)))
        .map(|it| (it.packages().len(), it.suggests_cfs()));
    assert_eq!(counts, [(16, true), (4, false), (18, false), (5, false)]);
    // These bring what they need through XInclude.
    for file in fs::read_dir(corpus.join("demo-sat-2")).unwrap().map(|it| it.unwrap().path()) {
        if file.to_string_lossy().ends_with("Component.xml") {
            assert_eq!(load(file).components().len(), 1);
        }
    }
}

#[test]
fn the_little_endian_configuration_swaps_data_and_not_headers() {
    let Some(corpus) = corpus() else { return };
    let loader = Loader::new().path(corpus.join("cfs"));
    let sheets = loader.define("CFE_MISSION/DATA_BYTE_ORDER", "littleEndian").load().unwrap();
    let ty = sheets.find_type("SAMPLE_APP/DisplayParamCmd").unwrap();
    let values = serde_json::json!({"CCSDS.AppId": 0x123, "Payload": {"ValU32": 0x0102_0304, "ValI16": -2, "ValStr": "a"}});
    let value = Json::new(&sheets).defaults(true).read(ty, &values).unwrap();
    let packet = Codec::new(&sheets, ty, Dialect::EdsLib).unwrap().encode(&value).unwrap();
    assert_eq!(hex::encode(&packet[..7]), "19230000001103");
    assert_eq!(hex::encode(&packet[8..]), "04030201feff61000000000000000000");
    assert_eq!(packet.iter().fold(0, |sum, byte| sum ^ byte), 0xff);
}

#[test]
fn random_values_of_every_container_round_trip() {
    let Some(corpus) = corpus() else { return };
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[87; 32]);
    let mut impossible = Vec::new();
    for (name, dialect) in FOLDERS.into_iter().zip([
        Dialect::EdsLib,
        Dialect::EdsLib,
        Dialect::Standard,
        Dialect::Standard,
    ]) {
        let sheets = Loader::new().path(corpus.join(name)).load().unwrap();
        for (ty, _) in
            sheets.types().filter(|(_, it)| it.container().is_some_and(|it| !it.is_abstract))
        {
            let codec = Codec::new(&sheets, ty, dialect).unwrap();
            for _ in 0..8 {
                let value = random(&sheets, ty, &mut rng);
                let Ok(packet) = codec.encode(&value) else {
                    impossible.push(sheets.type_name(ty));
                    continue;
                };
                let plain = |value: &Value| {
                    let parts = codec.locate(value).into_iter();
                    let parts = parts.filter(|it| {
                        !matches!(it.entry.unwrap().role, Role::Length | Role::ErrorControl(_))
                    });
                    parts.map(|it| (it.path, it.value)).collect::<Vec<_>>()
                };
                let decoded = codec.decode(&packet).unwrap();
                assert_eq!(plain(&decoded), plain(&value));
                let json = Json::new(&sheets);
                assert_eq!(
                    codec.encode(&json.read(ty, &json.write(ty, &decoded)).unwrap()).unwrap(),
                    packet
                );
            }
        }
    }
    impossible.dedup();
    // Three are headers, shorter than the least length that they can state. The last is
    // constrained to the integers strictly between 8 and 9.
    let expected = [
        "CCSDS/CommonHdr",
        "CCSDS/SpacePacketBasic",
        "CFE_HDR/Message",
        "CCSDS/SOIS/SAMPLETYPES/OPTIONAL_LAST",
    ];
    assert_eq!(impossible, expected);
}

fn between((min, max): (i128, i128), rng: &mut TestRng) -> i128 {
    match rng.next_u32() % 8 {
        0 => min,
        1 => max,
        _ => min + (u128::from(rng.next_u64()) % (max.abs_diff(min) + 1)) as i128,
    }
}

fn random(sheets: &Sheets, ty: TypeId, rng: &mut TestRng) -> Value {
    let data = &sheets[ty];
    let mut pick = |count: usize| rng.next_u32() as usize % count;
    let value = match &data.kind {
        Kind::Boolean(_) => (pick(2) == 1).into(),
        Kind::Enumerated(_, labels) => labels[pick(labels.len())].value.into(),
        Kind::String { length, .. } => (0..pick(length + 1))
            .map(|_| char::from(b' ' + pick(95) as u8))
            .collect::<String>()
            .into(),
        // Few enough digits for every encoding to be exact.
        Kind::Float(..) => ((pick(1 << 20) as f64 - 5e5) / f64::from(1 << pick(30))).into(),
        Kind::Integer(Some(encoding)) => {
            let (min, max) = data.bounds().unwrap();
            between((min.max(encoding.bounds().0), max), rng).into()
        }
        Kind::Array { element, length, .. } => {
            Value::Array((0..*length).map(|_| random(sheets, *element, rng)).collect())
        }
        Kind::Container(container) => {
            let mut value = sheets.initial(ty);
            for (entry, part) in container
                .entries
                .iter()
                .zip(value.parts_mut())
                .filter(|it| it.0.role == Role::Plain)
            {
                *part = random(sheets, entry.field.ty, rng);
            }
            for constraint in &container.constraints {
                let Test::In(path, range) = &constraint.test else { continue };
                *value.at_mut(&path.steps).unwrap() = match range {
                    Range::OneOf(values) => values[rng.next_u32() as usize % values.len()].clone(),
                    _ => between(range.integers(), rng).into(),
                };
            }
            return value;
        }
        _ => sheets.initial(ty),
    };
    if sheets.admits(ty, &value) { value } else { sheets.initial(ty) }
}
