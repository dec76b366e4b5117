//! `wasmp seds`, and the codec inside a model.

use std::fs::File;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Folder, Outcome, corpus, guest, lacks, repository, validate};

const WHEEL: &str = "wheel.xml -D APID=0x42";
/// `SetSpeed` to 1200. Python's `binascii.crc_hqx` gives the CRC.
const SET_SPEED: &str = "1042c00700040104b01a70";

fn wheel() -> Folder {
    let folder = Folder::new();
    for name in ["wheel.xml", "space-packet.xml"] {
        folder.copy(&repository().join("tests/guests/data-sheet/sheets").join(name));
    }
    folder
}

fn piped(folder: &Folder, arguments: &str, input: impl AsRef<[u8]>) -> Command {
    let mut command = folder.command();
    let input = File::open(folder.write("input", input)).unwrap();
    command.arg("seds").args(arguments.split_whitespace()).stdin(input);
    command
}

fn seds(folder: &Folder, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    Outcome::of(&mut piped(folder, arguments, input))
}

fn values(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn check_reports_every_problem_with_its_line() {
    let folder = wheel();
    assert_eq!(
        folder.wasmp(&format!("seds check {WHEEL}")).fails(0, &[]).stderr,
        "0 errors, 0 warnings\n"
    );
    folder
        .wasmp("seds check .")
        .fails(2, &["wheel.xml:20:41: error: `${APID}` has no value", "-D APID=VALUE"]);
    folder.write("wheel.xml", folder.read("wheel.xml").replace("unit=", "units="));
    folder
        .wasmp(&format!("seds check {WHEEL}"))
        .fails(0, &["wheel.xml:8:37: warning", "did you mean `unit`?"]);
    folder.wasmp(&format!("seds check {WHEEL} --strict")).fails(2, &["1 error, 0 warnings"]);
    folder.write(
        "wheel.xml",
        folder.read("wheel.xml").replace("type=\"Code\"", "type=\"Cod\"").replace("8 * 1024", "0"),
    );
    folder
        .wasmp(&format!("seds check {WHEEL}"))
        .fails(2, &["wheel.xml:13:35", "type=\"Cod\"", "2 errors, 1 warning"]);
    folder.wasmp("seds check missing.xml").fails(2, &["missing.xml: error: cannot read the file"]);
}

#[test]
fn a_packet_is_encoded_and_decoded() {
    let folder = wheel();
    let header = r#""HasSecondaryHeader": false, "Flags": 3, "Count": 7"#;
    let encode = |options, input| {
        seds(&folder, &format!("encode {WHEEL} --type SetSpeed {options}"), input).ok()
    };
    assert_eq!(encode("", format!(r#"{{{header}, "Speed": 1200}}"#)).trim(), SET_SPEED);
    assert_eq!(
        encode("--calibrated", format!(r#"{{{header}, "Speed": 150.0}}"#)).trim(),
        SET_SPEED
    );

    let decode = |options| {
        seds(&folder, &format!("decode {WHEEL} --type Space/Packet {options}"), SET_SPEED).ok()
    };
    let decoded = &values(&decode(""))[0];
    assert_eq!(
        [&decoded["$type"], &decoded["Type"], &decoded["Speed"]],
        [&json!("Wheel/SetSpeed"), &json!("Telecommand"), &json!(1200)]
    );
    assert_eq!(encode("", decoded.to_string()).trim(), SET_SPEED);
    assert_eq!(values(&decode("--calibrated"))[0]["Speed"], 150.0);
    assert!(decode("--layout").contains("    56    16  Speed = 1200\n"));
}

#[test]
fn streams_are_binary_or_hexadecimal() {
    let folder = wheel();
    let input = r#"{"Speed": -1} {"Code": "c0ffee"} [{"Speed": 5}]"#;
    let arguments = |verb, options| format!("{verb} {WHEEL} --type Wheel/Command {options}");
    let lines = seds(&folder, &arguments("encode", "--defaults"), input).ok();
    let bytes =
        piped(&folder, &arguments("encode", "--defaults --binary"), input).output().unwrap().stdout;
    assert_eq!(hex::encode(&bytes), lines.replace('\n', ""));

    let decoded = seds(&folder, &arguments("decode", "--binary"), &bytes).ok();
    let all = values(&decoded);
    assert_eq!((all.len(), &all[0]["Speed"], &all[1]["Code"]), (3, &json!(-1), &json!("c0ffee")));
    let wrapped: String = bytes.iter().map(|byte| format!("0x{byte:02X},\r\n")).collect();
    for (options, input) in [("", lines), ("", hex::encode(&bytes)), ("--stream", wrapped)] {
        assert_eq!(seds(&folder, &arguments("decode", options), input).ok(), decoded);
    }
    seds(&folder, &arguments("decode", "--binary"), &bytes[..bytes.len() - 1])
        .fails(2, &["packet 3, from byte 23", "`Crc` at bit 72"]);
}

#[test]
fn a_bad_packet_names_the_entry_and_its_bit_offset() {
    let folder = wheel();
    let run = |verb, input: &str| seds(&folder, &format!("{verb} {WHEEL} --type SetSpeed"), input);
    run("decode", &SET_SPEED[..16])
        .fails(2, &["<stdin>:1: error: `Speed` at bit 56: the packet is too short"]);
    let damaged = run("decode", &format!("{}\n{SET_SPEED}", SET_SPEED.replace("04b0", "04b1")));
    assert_eq!(
        damaged.fails(2, &["`Crc` at bit 72: wrong `CRC16_CCITT`"]).stdout.lines().count(),
        1
    );
    run("decode", "10 4g").fails(2, &["<stdin>:1:5: error: this is not hexadecimal"]);
    run("decode", "").fails(2, &["no packet"]);
    let range = run("encode --defaults", "{\"Speed\": 1}\n{\"Speed\": 6001}");
    assert_eq!(
        range.fails(2, &["<stdin>:2:1: error: `Speed` at bit 56: 6001 is out of range"]).stdout,
        ""
    );
    run("encode --defaults", r#"{"Speed": 6000}"#)
        .fails(0, &["warning: `Speed` at bit 56: 750.0 is outside its safe range"]);
    run("encode", "{\n \"Speed\": }").fails(2, &["<stdin>:2:11: error: this is not JSON"]);
    seds(&folder, &format!("encode {WHEEL} --type SetSped"), "{}")
        .fails(2, &["did you mean `SetSpeed`?"]);
}

#[test]
fn space_packet_headers_agree_with_spacepackets() {
    let script = "
import json, random
from spacepackets.ccsds.spacepacket import PacketType, SequenceFlags, SpacePacketHeader
random.seed(133)
for _ in range(200):
    kind, second, apid, flags, count, size = (random.getrandbits(n) for n in (1, 1, 11, 2, 14, 10))
    header = SpacePacketHeader(PacketType(kind), apid, count, size + 2, bool(second), SequenceFlags(flags))
    values = dict(Type=['Telemetry', 'Telecommand'][kind], HasSecondaryHeader=bool(second), Apid=apid, Flags=flags, Count=count, Code='00' * size)
    print(json.dumps([header.pack().hex(), values]))";
    let import = Command::new("python3").args(["-c", "import spacepackets"]).output();
    if !import.is_ok_and(|it| it.status.success()) {
        return lacks("Python with spacepackets").unwrap_or(());
    }
    let cases = Outcome::of(Command::new("python3").args(["-c", script])).ok();
    let (folder, cases) = (wheel(), values(&cases));
    let input: String = cases.iter().map(|case| case[1].to_string()).collect();
    let packets = seds(&folder, &format!("encode {WHEEL} --type Patch"), input).ok();
    let decoded = values(&seds(&folder, &format!("decode {WHEEL} --type Patch"), &packets).ok());
    assert_eq!(decoded.len(), 200);
    for ((packet, decoded), case) in packets.lines().zip(decoded).zip(cases) {
        assert_eq!(packet[..12], case[0]);
        assert!(case[1].as_object().unwrap().iter().all(|(name, value)| decoded[name] == *value));
    }
}

#[test]
fn cfs_packets_need_the_edslib_dialect_and_the_command_says_so() {
    let Some(corpus) = corpus() else { return };
    let vectors = values(&std::fs::read_to_string(corpus.join("seds/vectors/cfs.jsonl")).unwrap());
    let vector = vectors.iter().find(|it| it["container"] == "CFE_SB/HousekeepingTlm").unwrap();
    let folder = Folder::new();
    let encode = |options| {
        let arguments = format!("encode --type CFE_SB/HousekeepingTlm {options}");
        Outcome::of(
            piped(&folder, &arguments, vector["values"].to_string()).arg(corpus.join("seds/cfs")),
        )
    };
    encode("").fails(2, &["need --dialect edslib"]);
    let encoded = encode("--dialect edslib");
    assert_eq!((encoded.stdout.trim(), &*encoded.stderr), (vector["hex"].as_str().unwrap(), ""));
}

#[test]
fn documents_never_replace_a_file_unasked() {
    let folder = wheel();
    for verb in ["docs", "catalogue"] {
        let printed = folder.wasmp(&format!("seds {verb} {WHEEL}")).ok();
        folder.write("wheel.out", "mine");
        folder.wasmp(&format!("seds {verb} {WHEEL} --out wheel.out")).fails(2, &["is kept"]);
        assert_eq!(folder.read("wheel.out"), "mine");
        folder.wasmp(&format!("seds {verb} {WHEEL} --out wheel.out --force")).ok();
        assert!(printed.contains("SetSpeed") && folder.read("wheel.out") == printed);
    }
}

#[test]
fn the_catalogue_of_each_corpus_folder_is_valid() {
    let Some(corpus) = corpus() else { return };
    let folder = Folder::new();
    for name in ["cfs", "edslib-validation", "demo-sat-2", "sana-2020"] {
        let file = format!("{name}.smpcat");
        Outcome::of(
            folder
                .command()
                .args(["seds", "catalogue", "--out", &file])
                .arg(corpus.join("seds").join(name)),
        )
        .ok();
        // A device runs with no link, and SMP has no type for a packet's bytes.
        let checked = folder.wasmp(&format!("check {file}")).fails(0, &[]).stderr;
        let mut warnings = checked.lines().filter(|line| line.contains(": warning: "));
        let known = ["the lower bound of a reference", "`wasmp::Bytes` is a primitive type"];
        assert!(warnings.all(|line| known.iter().any(|it| line.contains(it))), "{checked}");
        assert!(!checked.contains("past the limit"), "{name} has warnings that were not shown");
        validate(&folder.path(&file), "smp/schemas/l1-2025/Catalogue.xsd");
    }
}

#[test]
fn the_examples_wheel_keeps_to_the_published_schema() {
    validate(&repository().join("example-models/smallsat/wheel.xml"), "seds/sana-2020/seds.xsd");
}

#[test]
fn the_codec_works_inside_a_model() {
    let Some(package) = guest("data-sheet-user") else {
        return;
    };
    let folder = Folder::new();
    folder.copy(&package);
    folder.write(
        "link.smpasb",
        r#"<A:Assembly xmlns:A="http://www.ecss.nl/smp/2025/Smdl/Assembly" Id="link" Name="link">
        <Model Name="Link" Implementation="Wire::Loopback"/></A:Assembly>"#,
    );
    let run = |noise| {
        folder.wasmp(&format!(
        "run data-sheet-user.wasm link.smpasb --until 1s --set /Link/speed=-300 --set /Link/noise={noise} \
         --print /Link/received --print /Link/crc --json"
    ))
    };
    // Python's `binascii.crc_hqx` of 1042 0000 0004 01 fed4.
    assert_eq!(
        values(&run(0).ok().replace('\n', ""))[0]["values"],
        json!({"/Link/received": -300, "/Link/crc": 0x740c})
    );
    run(1).fails(0, &["`Crc` at bit 72: wrong `CRC16_CCITT`"]);
}
