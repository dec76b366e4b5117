//! The example's reaction wheel, which is only a data sheet.

use serde_json::json;

use super::{SET_600, values, wheel};
use crate::support::{Folder, repository};

#[test]
fn it_slews_at_its_acceleration_and_shows_in_a_recording() {
    let folder = wheel();
    let action =
        format!("[[action]]\nat = '1s'\ncall = '/Wheel.telecommand'\nwith.packet = '{SET_600}'");
    folder.write("scenario.toml", format!("inputs = ['wheel.xml', 'wheel.smpasb']\n{action}"));
    let rows =
        folder.wasmp("run --until 5s --every 1s --record /Wheel.speed --record /Wheel.mode").ok();
    let rows: Vec<_> = rows.lines().skip(1).map(|row| row.split_once(',').unwrap().1).collect();
    assert_eq!(
        rows,
        ["0,Off", "0,Slewing", "250,Slewing", "500,Slewing", "600,Holding", "600,Holding"]
    );
}

#[test]
fn a_damaged_packet_sets_its_failure_and_says_why() {
    let folder = wheel();
    let damaged = SET_600.replace("0258", "0259");
    let action =
        format!("[[action]]\nat = '1s'\ncall = '/Wheel.telecommand'\nwith.packet = '{damaged}'");
    folder.write("scenario.toml", format!("inputs = ['wheel.xml', 'wheel.smpasb']\n{action}"));
    let outcome = folder
        .wasmp("run --print /Wheel.off_nominal")
        .fails(0, &["/Wheel", "off nominal", "`crc` at bit 72"]);
    assert!(outcome.stdout.contains("true"), "{outcome:?}");
}

/// The first pass is from about 12 to 20 minutes.
#[test]
fn the_computer_spins_it_up_for_a_pass_and_reads_its_telemetry() {
    let folder = Folder::new();
    folder.wasmp("demo --export .").ok();
    for (until, speed) in [("2s", 500), ("10min", 1000), ("16min", 3000), ("30min", 1000)] {
        let print = "--print /Satellite/Wheel.speed --print /Satellite/Computer.wheel_speed --print /Satellite/Wheel.off_nominal";
        assert_eq!(
            values(&folder, &format!("--until {until} {print}")),
            [json!(speed), json!(speed), json!(false)]
        );
    }
}

#[test]
fn its_sheet_has_no_warning_and_the_computers_traits_are_generated_from_it() {
    let folder = wheel();
    folder.wasmp("check --strict wheel.xml wheel.smpasb").ok();
    folder.wasmp("generate wheel.xml").ok();
    let kept = std::fs::read_to_string(
        repository().join("example-models/smallsat/platform/src/sheets.rs"),
    );
    // The layout depends on whether there is a rustfmt.
    let squeeze = |text: String| text.replace(|c: char| c.is_whitespace() || c == ',', "");
    assert_eq!(squeeze(folder.read("src/sheets.rs")), squeeze(kept.unwrap()));
}
