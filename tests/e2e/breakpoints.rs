//! Breakpoints, as the command and an embedder use them.

mod interruptions;

use std::fs;

use wasmp::breakpoint::{Breakpoint, Matching};
use wasmp::{Run, Scenario, Simulation};

use crate::rogues::{project, rogue_project, says, scenario, with_rogue};
use crate::support::{Outcome, recorder, time};

/// The rows of a recording, without its header.
fn rows(csv: &str) -> &str {
    csv.split_once('\n').unwrap().1
}

#[test]
fn a_store_between_samples_shifts_no_row_in_another_process_and_folder() {
    let Some(folder) = rogue_project("") else { return };
    let record = "--record /Top/Clock --record /Top/Rogue.steps --every 700ms";
    let whole =
        folder.wasmp(&format!("run --until 9s {record} --trace whole.txt --store whole.wbp"));
    let whole = whole.ok();
    for at in ["0s", "1ns", "2099999999ns", "2100ms", "3s", "7s", "8999ms"] {
        let early =
            folder.wasmp(&format!("run --until {at} {record} --trace a.txt --store at.wbp"));
        let elsewhere = rogue_project("").unwrap();
        elsewhere.copy(&folder.path("at.wbp"));
        let late = elsewhere.wasmp(&format!(
            "run --restore at.wbp --until 9s {record} --trace b.txt --store end.wbp"
        ));
        assert_eq!(early.ok() + rows(&late.ok()), whole, "{at}");
        assert_eq!(folder.read("a.txt") + &elsewhere.read("b.txt"), folder.read("whole.txt"));
        let ends =
            [elsewhere.path("end.wbp"), folder.path("whole.wbp")].map(|f| fs::read(f).unwrap());
        assert!(ends[0] == ends[1], "{at}");
    }
}

fn record(simulation: &Simulation, path: &str) -> String {
    let mut csv = Vec::new();
    let recorder = recorder(simulation, &[path]).to_csv(&mut csv);
    Run::new(simulation)
        .unwrap()
        .with_recorder(recorder.unwrap())
        .with_speed(1000.0)
        .finish()
        .unwrap();
    String::from_utf8(csv).unwrap()
}

#[test]
fn a_live_run_rewinds_with_recording_profiling_and_pacing_on() {
    let Some(mut scenario) = scenario("rogue", |_| {}) else { return };
    (scenario.until, scenario.record.every) = (Some(time("6s")), Some(time("2s")));
    let simulation = with_rogue(&scenario);
    simulation.start_profile();
    simulation.run_until(time("2500ms")).unwrap();
    let breakpoint = simulation.snapshot().unwrap();
    for _ in 0..3 {
        assert_eq!(rows(&record(&simulation, "/Rogue.steps")), "4,4\n6,6\n");
        simulation.restore_snapshot(&breakpoint, Matching::Exact).unwrap();
    }
}

#[test]
fn a_recording_goes_on_when_a_restore_removes_what_it_watches() {
    let Some(mut scenario) = scenario("rogue", |_| {}) else { return };
    scenario.until = Some(time("2s"));
    let simulation = with_rogue(&scenario);
    let breakpoint = simulation.snapshot().unwrap();
    simulation.reconnect(simulation.add_model("Tutorial::Counter", "Late").unwrap()).unwrap();
    let paths = ["/Late.count", "/Clock.count", "/Late.stepSize"];
    let (recorder, stale) = (recorder(&simulation, &paths), simulation.field("/Late.count"));

    simulation.restore_snapshot(&breakpoint, Matching::Exact).unwrap();
    // A handle must not come to name a model that is added later.
    simulation.add_model("Tutorial::Counter", "Later").unwrap();
    says(simulation.get(stale.unwrap()).unwrap_err(), &["NotFound"]);
    let mut csv = Vec::new();
    let recorder = recorder.to_csv(&mut csv).unwrap();
    Run::new(&simulation).unwrap().with_recorder(recorder).finish().unwrap();
    assert_eq!(rows(str::from_utf8(&csv).unwrap()), "0,,0,\n1,,1,\n2,,2,\n");
}

#[test]
fn empty_and_extreme_values_give_the_same_bytes_again_and_again() {
    let Some(folder) = project("rogue", "", &[("Rogues::Edges", "Edges")]) else { return };
    let scenario = Scenario::read(&folder.path("scenario.toml")).unwrap();
    let mut simulation = Simulation::new(&scenario).unwrap();
    for round in 0..40 {
        let text = ["", "\0", "µ", "", &"long".repeat(100)][round % 5].to_owned();
        simulation.set_value(&format!("/Top/Edges.texts[{}]", round % 3), text).unwrap();
        let bytes = simulation.snapshot().unwrap().to_bytes();
        simulation = Simulation::new(&scenario).unwrap();
        for path in ["floats[0]", "floats[1]", "floats[2]", "floats[3]", "least", "greatest"] {
            simulation.set_value(&format!("/Top/Edges.{path}"), 1).unwrap();
        }
        let breakpoint = Breakpoint::from_bytes(&bytes).unwrap();
        simulation.restore_snapshot(&breakpoint, Matching::Exact).unwrap();
        assert!(simulation.snapshot().unwrap().to_bytes() == bytes, "round {round}");
    }
    let float =
        |index| simulation.value(&format!("/Top/Edges.floats[{index}]")).unwrap().to::<f64>();
    assert_eq!([0, 3].map(|index| float(index).unwrap().to_bits()), [1 << 63, 1]);
}

#[test]
fn a_damaged_file_is_refused() {
    let Some(folder) = rogue_project("") else { return };
    folder.wasmp("run --until 2s --store whole.wbp").ok();
    let whole = fs::read(folder.path("whole.wbp")).unwrap();
    let flipped = |bit: usize| {
        let mut bytes = whole.clone();
        bytes[bit / 8] ^= 1 << (bit % 8);
        bytes
    };
    let cut = (0..whole.len()).map(|length| whole[..length].to_vec());
    for (index, damaged) in cut.chain((0..8 * whole.len()).map(flipped)).enumerate() {
        assert!(Breakpoint::from_bytes(&damaged).is_err(), "{index}");
        if index.is_multiple_of(whole.len() / 2) {
            folder.write("damaged.wbp", damaged);
            let run = folder.wasmp("run --restore damaged.wbp --until 3s --store whole.wbp");
            run.fails(2, &["damaged.wbp"]);
            folder.wasmp("diff whole.wbp damaged.wbp").fails(2, &["damaged.wbp"]);
        }
    }
    assert!(fs::read(folder.path("whole.wbp")).unwrap() == whole);
}

#[test]
fn a_breakpoint_of_another_assembly_is_refused_with_what_differs() {
    let Some(folder) = rogue_project("") else { return };
    folder.wasmp("run --until 2s --store end.wbp").ok();
    let other = project("rogue", "", &[("Rogues::Relay", "Relay")]).unwrap();
    other.copy(&folder.path("end.wbp"));
    let differences = ["/Top/Rogue was stored, but is not", "/Top/Relay is in this simulation"];
    other.wasmp("run --restore end.wbp --until 3s --allow-changes").fails(2, &differences);
}

#[test]
fn a_rebuilt_package_restores_once_its_changes_are_allowed() {
    let Some(folder) = project("rebuilt", "", &[]) else { return };
    folder
        .wasmp("run tutorial.wasm top.smpasb --set /Top/Clock.period=1s --until 3s --store old.wbp")
        .ok();
    let run = "run guest.wasm top.smpasb --restore old.wbp --until 5s --print /Top/Clock.count";
    let changes = ["/Top/Clock.bonus is new", "/Top/Clock.last was stored, but is no longer"];
    folder.wasmp(run).fails(2, &changes);
    let allowed = folder.wasmp(&format!("{run} --allow-changes")).fails(0, &changes);
    assert_eq!(allowed.stdout, format!("/Top/Clock.count = {}\n", 3 + 2 * 101));
}

#[test]
fn periodic_breakpoints_can_be_listed_and_compared() {
    let Some(folder) = rogue_project("") else { return };
    folder.wasmp("run --until 5s --store-every 2s --store at-{time}.wbp").ok();
    folder.wasmp("run --until 4s --store direct.wbp").ok();
    says(folder.wasmp("diff at-4s.wbp direct.wbp").ok(), &["the same"]);
    says(folder.wasmp("inspect at-5s.wbp").ok(), &["breakpoint at 5s", "/Top/Clock", "count = 5"]);
    let differences = folder.wasmp("diff at-2s.wbp at-4s.wbp").fails(1, &[]).stdout;
    says(&differences, &["/Top/Clock.count: 2 -> 4", "/Top/Rogue.steps: 2 -> 4"]);
    assert!(!differences.contains("increment"), "{differences}");
}

#[test]
fn verify_names_the_model_and_field_that_forgotten_state_changes() {
    let Some(folder) = rogue_project("") else { return };
    says(
        folder.wasmp("verify --until 30s").ok(),
        &["restored at 10s: the same", "at 20s: the same"],
    );

    let folder = project("rogue", "", &[("Rogues::Forgetful", "Forgetful")]).unwrap();
    let Outcome { stdout, .. } = folder.wasmp("verify --until 300s --at 10s").fails(1, &[]);
    says(stdout, &["differs from the unbroken run at 12s", "\n  /Top/Forgetful.laps: 3"]);

    // With more events than are compared singly, the search still ends at the forgetful model.
    let crowded = folder.wasmp("verify --until 42s --at 10s --set /Top/Clock.period=5ms");
    says(crowded.fails(1, &[]).stdout, &["at 12s", "\n  /Top/Forgetful.laps: 3"]);
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_leaves_the_old_file_whole() {
    let Some(folder) = rogue_project("") else { return };
    folder.wasmp("run --until 1s --store end.wbp").ok();
    let state =
        || (fs::read(folder.path("end.wbp")).unwrap(), folder.path("").read_dir().unwrap().count());
    let before = state();
    // To the writer, a limit on the size of files is like a full disk.
    let (wasmp, mut limited) = (folder.command(), std::process::Command::new("sh"));
    limited
        .current_dir(folder.path(""))
        .envs(wasmp.get_envs().filter_map(|(name, value)| Some((name, value?))))
        .args(["-c", "trap '' XFSZ; ulimit -f 64; exec \"$@\"", "sh"])
        .arg(wasmp.get_program())
        .args("run --until 2s --store end.wbp --set /Top/Rogue.act=ballast".split(' '))
        .args(["--set", "/Top/Rogue.number=1000000"]);
    Outcome::of(&mut limited).fails(1, &["CannotStore", "end.wbp"]);
    assert!(state() == before);
}
