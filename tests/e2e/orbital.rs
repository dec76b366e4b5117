//! Real input: the corpus's orbital segment, unedited, with models generated from its catalogues.

use serde_json::{Value, json};

use crate::generating::generated;
use crate::support::{Folder, Outcome, corpus};

/// Runs the segment in `folder`, with more arguments.
fn run(folder: &Folder, arguments: &str) -> Option<Outcome> {
    let mission = corpus()?.join("smp/mission-2025");
    let documents = [
        "orbital_segment.smpasb",
        "orbital_links.smplnk@/OrbitalPlatform",
        "orbital_schedule.smpsed",
    ];
    let mut command = folder.command();
    command.arg("run").args([generated("avionics")?, generated("orbit")?]);
    command.args(documents.map(|name| mission.join(name))).args(["--arg", "root=OrbitalPlatform"]);
    Some(Outcome::of(command.args(arguments.split_whitespace())))
}

/// The values at these paths below the platform, after a run with `arguments`.
fn values<const N: usize>(arguments: &str, paths: [&str; N]) -> Option<[Value; N]> {
    let paths = paths.map(|path| format!("/OrbitalPlatform/{path}"));
    let arguments = format!("{arguments} --json --print {}", paths.join(" --print "));
    let end: Value = serde_json::from_str(&run(&Folder::new(), &arguments)?.ok()).unwrap();
    Some(paths.map(|path| end["values"][path].clone()))
}

#[test]
fn tasks_run_at_the_scheduled_times() {
    let folder = Folder::new();
    let voltage = "/OrbitalPlatform/AvionicsUnit/BatteryPack.lineVoltage";
    let arguments = format!("--trace trace --record {voltage} --out voltage.csv");
    let Some(outcome) = run(&folder, &arguments) else { return };
    outcome.ok();
    let trace = folder.read("trace");
    let seconds_of = |task: &str| -> Vec<f64> {
        let lines = trace.lines().filter(|line| line.ends_with(&format!(" /SmpSchedule.{task}")));
        lines.map(|line| line.split(' ').next().unwrap().parse::<f64>().unwrap() / 1e9).collect()
    };
    assert_eq!(seconds_of("Bootstrap"), [10.0]);
    assert_eq!(seconds_of("Observe"), [15.0, 45.0, 75.0, 105.0]);
    // Bootstrap calls PowerBalance, so the run at 10 s is no event. Each run costs half a volt.
    assert_eq!(seconds_of("PowerBalance"), [45.0]);
    let recording = folder.read("voltage.csv");
    let rows = recording.lines().skip(1).map(|row| row.split_once(',').unwrap());
    let rows: Vec<(u32, f64)> =
        rows.map(|(t, v)| (t.parse().unwrap(), v.parse().unwrap())).collect();
    assert_eq!(rows, [(0, 28.0), (10, 27.5), (15, 27.5), (45, 27.0), (75, 27.0), (105, 27.0)]);
}

#[test]
fn a_voltage_crosses_field_links_inside_a_package_and_between_two() {
    // This is before Observe, whose Transfer would carry it too.
    let paths = ["AvionicsUnit/AttitudeComputer.tuning[0]", "PowerRouter.incomingBus"];
    let Some(values) = values("--until 10s", paths) else { return };
    assert_eq!(values, [json!(27.5), json!(27.5)]);
}

#[test]
fn a_mode_crosses_the_event_link_and_a_message_the_interface_link() {
    // The schedule itself sets the platform to Nominal, and logs other words.
    let arguments = "--until 10s --set /OrbitalPlatform/AvionicsUnit.mode=Safe";
    let Some(values) = values(arguments, ["missionMode", "SegmentLogger.lastMessage"]) else {
        return;
    };
    assert_eq!(values, [json!("Safe"), json!("avionics is Safe")]);
}
