//! The example spacecraft: the command, and that neither a breakpoint nor the processor changes it.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use wasmp::breakpoint::{Breakpoint, Matching, diff};
use wasmp::compiler::{Backend, Compiler, Options};
use wasmp::recorder::Recorder;
use wasmp::scenario::Trust;
use wasmp::{Duration, Run, Scenario, Simulation};

use crate::support::{Folder, Outcome, example, logs, repository, time, trace};

pub fn smallsat() -> Scenario {
    Scenario::read(&repository().join("example-models/smallsat/scenario.toml")).unwrap()
}

/// Runs to the scenario's end, and gives the recording.
pub fn record(simulation: &Simulation) -> String {
    let mut csv = Vec::new();
    let recorder =
        Recorder::new(simulation, &simulation.scenario().record).unwrap().to_csv(&mut csv);
    Run::new(simulation).unwrap().with_recorder(recorder.unwrap()).finish().unwrap();
    String::from_utf8(csv).unwrap()
}

fn exported() -> Folder {
    let folder = Folder::new();
    folder.wasmp("demo --export .").ok();
    folder
}

/// Like `assert_eq!`, but it shows only the first line that differs.
#[track_caller]
fn assert_same(actual: &str, expected: &str) {
    for (index, (actual, expected)) in actual.lines().zip(expected.lines()).enumerate() {
        assert_eq!(actual, expected, "line {}", index + 1);
    }
    assert!(actual == expected, "{} bytes, not {}", actual.len(), expected.len());
}

#[test]
fn the_account_tells_of_the_failure_and_what_follows() {
    let outcome = Folder::new().wasmp("demo");
    assert_eq!(outcome.stderr, "");
    let account = outcome.ok();
    let mut rest = account.as_str();
    for words in ["pass 1", "06:00 ! Array", "payload shed", "heater on", "payload resumed", "Wh"] {
        rest = rest.split_once(words).unwrap_or_else(|| panic!("no `{words}` in:\n{account}")).1;
    }
    assert!(account.lines().count() <= 36, "{account}");
}

#[test]
fn without_the_failure_the_payload_is_never_shed() {
    let folder = exported();
    folder.write("mission.smpsed", folder.read("mission.smpsed").replace("PT6H", "P2D"));
    folder.wasmp("run").ok();
    let recording = folder.read("smallsat.csv");
    assert_eq!(recording.matches("Nominal").count(), 24 * 60 + 1);
}

#[test]
fn the_export_is_complete_and_a_second_one_changes_nothing() {
    let folder = exported();
    folder.wasmp("demo --export .").ok();
    let tutorial = std::fs::read(folder.path("tutorial.wasm")).unwrap();
    assert!(tutorial == std::fs::read(example("tutorial")).unwrap());
    assert_eq!(folder.wasmp("check --strict scenario.toml").status, 0);
}

#[test]
fn an_export_over_a_changed_file_writes_nothing() {
    let folder = Folder::new();
    folder.write("mine/mission.smpcfg", "my work");
    folder.wasmp("demo --export mine").fails(2, &["mission.smpcfg", "differs"]);
    assert_eq!(folder.read("mine/mission.smpcfg"), "my work");
    assert_eq!(folder.path("mine").read_dir().unwrap().count(), 1);
}

#[test]
fn a_file_in_place_of_a_folder_is_refused() {
    let folder = Folder::new();
    folder.write("taken", "my work");
    folder.wasmp("demo --export taken").fails(2, &["taken"]);
    folder.wasmp("demo --out taken").fails(2, &["taken"]);
    assert_eq!(folder.read("taken"), "my work");
}

#[test]
fn a_bad_element_set_and_an_empty_battery_end_the_run() {
    let folder = exported();
    folder.wasmp("run --set /Environment/Orbit.line1=1").fails(1, &["/Environment/Orbit"]);
    folder.wasmp("run --set /Satellite/Array.strings=0").fails(1, &["the battery is empty"]);
}

#[test]
fn the_payload_is_restricted() {
    let packages = smallsat().packages;
    let payload = packages.iter().find(|package| package.file.ends_with("payload.wasm")).unwrap();
    assert_eq!(payload.grants.trust, Trust::Restricted);
}

#[test]
fn a_restore_in_another_process_and_folder_continues_the_recording_byte_for_byte() {
    let (first, second) = (exported(), exported());
    // Its files do not depend on anybody reading its account.
    let unread = std::io::pipe().unwrap().1;
    let demo = Outcome::of(first.command().args(["demo", "--out", "unbroken"]).stdout(unread));
    assert_eq!((demo.status, &*demo.stderr), (0, ""));

    // Between two cycles and after the failure, with images that only the camera's Persist holds.
    let stored = "run --until PT9H5S --store half --print /Satellite/Camera.taken \
                  --print /Satellite/Camera.delivered --json";
    let end: serde_json::Value = serde_json::from_str(&first.wasmp(stored).ok()).unwrap();
    let count = |name| end["values"][format!("/Satellite/Camera.{name}")].as_u64().unwrap();
    assert!(count("taken") > count("delivered"));
    second.copy(&first.path("half"));
    second.wasmp("run --restore half").ok();

    let (before, after) = (first.read("smallsat.csv"), second.read("smallsat.csv"));
    let (_header, rows) = after.split_once('\n').unwrap();
    assert_same(&(before + rows), &first.read("unbroken/smallsat.csv"));
}

#[test]
fn two_hundred_restores_into_fresh_sandboxes_give_the_unbroken_run() {
    const CYCLE: i64 = 10_000_000_000;
    let (scenario, day) = (smallsat(), time("1d"));
    // Half of the times are those of a cycle, where events and the breakpoint meet.
    let moment =
        prop_oneof![0..day.as_nanos(), (0..day.as_nanos() / CYCLE).prop_map(|n| n * CYCLE)];
    let times = prop::collection::btree_set(moment, 200);
    let times = times.new_tree(&mut TestRunner::deterministic()).unwrap().current();

    let unbroken = Simulation::new(&scenario).unwrap();
    let (expected_trace, expected_log) = (trace(&unbroken), logs(&unbroken));
    unbroken.run_until(day).unwrap();

    let (mut events, mut log, mut stored) = (Vec::new(), Vec::new(), None);
    for end in times.into_iter().map(Duration::from_nanos).chain([day]) {
        let simulation = Simulation::new(&scenario).unwrap();
        if let Some(stored) = &stored {
            simulation.restore_snapshot(stored, Matching::Exact).unwrap();
        }
        let (segment_trace, segment_log) = (trace(&simulation), logs(&simulation));
        simulation.run_until(end).unwrap();
        events.extend(segment_trace.take());
        log.extend(segment_log.take());
        stored = Some(Breakpoint::from_bytes(&simulation.snapshot().unwrap().to_bytes()).unwrap());
    }

    assert!(events.len() > 24 * 360);
    assert_same(&events.join("\n"), &expected_trace.take().join("\n"));
    assert_eq!(log, expected_log.take());
    assert_eq!(diff(&stored.unwrap(), &unbroken.snapshot().unwrap()), []);
}

/// The trace, and a recording of every field of every model.
fn day_on(backend: Backend) -> [String; 2] {
    let mut options = Options::default();
    options.backend = backend;
    options.cache = Some(std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("compiled"));
    let mut scenario = smallsat();
    let environment = ["Orbit", "Sun", "Station"].map(|name| format!("/Environment/{name}"));
    let units =
        ["Array", "Distribution", "Battery", "Bay", "Heater", "Transmitter", "Computer", "Camera"];
    scenario.record.paths =
        environment.into_iter().chain(units.map(|name| format!("/Satellite/{name}"))).collect();

    let mut simulation =
        Simulation::load_with(&Compiler::new(options).unwrap(), &scenario).unwrap();
    simulation.connect().unwrap();
    let events = trace(&simulation);
    let recording = record(&simulation);
    assert_eq!(recording.lines().count(), 24 * 60 + 2);
    [events.take().join("\n"), recording]
}

#[test]
fn the_day_is_the_same_without_optional_instructions_and_under_the_interpreter() {
    let [native_trace, native_recording] = day_on(Backend::Native);
    for backend in [Backend::Baseline, Backend::Pulley] {
        let [trace, recording] = day_on(backend);
        assert_same(&trace, &native_trace);
        assert_same(&recording, &native_recording);
    }
}
