//! The command line's contract, on the tutorial's counters.

mod outputs;
#[cfg(unix)]
mod pipes;
#[cfg(target_os = "linux")]
mod terminal;

use serde_json::{Value, json};

use crate::support::{Folder, corpus, counters, guest};

const COUNTERS: &str = include_str!("counters.smpasb");
const RUN: &str = "run counters.smpasb tutorial.wasm";

fn json(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.wasmp(&format!("{RUN} --json {arguments}")).ok()).unwrap()
}

#[test]
fn json_has_the_time_the_events_and_each_path_as_typed() {
    let printed = "--print /Top/A.count --print Top/B/count --print /Top/A.last --print /Top/B.input --print /Top/A.stuck";
    let values = json!({
        "/Top/A.count": 3, "Top/B/count": 1 + 2 + 3, "/Top/A.last": 3_000_000_000u64, "/Top/B.input": 1.0, "/Top/A.stuck": false,
    });
    assert_eq!(
        json(&counters(), &format!("--until 3.5s {printed}")),
        json!({ "time_ns": 3_500_000_000u64, "events": 3, "values": values })
    );
}

#[test]
fn print_expands_a_model_or_a_pattern_as_a_recording_does() {
    let folder = counters();
    let values =
        |path| json(&folder, &format!("--until 2s --speed free --print {path}"))["values"].take();
    assert_eq!(values("/**.count"), json!({ "/Top/A.count": 2, "/Top/B.count": 1 + 2 }));
    let all = values("/Top/B");
    let recorded = folder.wasmp(&format!("{RUN} --until 0 --record /Top/B")).ok();
    let headings = recorded.lines().next().unwrap().split(',').skip(1);
    let names = headings.map(|heading| heading.split(' ').next().unwrap());
    assert_eq!(Vec::from_iter(all.as_object().unwrap().keys()), Vec::from_iter(names));
    assert_eq!(all["/Top/B.input"], 1.0);
}

#[test]
fn the_package_built_from_source_behaves_as_the_committed_one() {
    let Some(built) = guest("tutorial") else { return };
    let (committed, fresh) = (counters(), counters());
    fresh.copy(&built);
    let arguments = format!("{RUN} --until 5s --record /Top/A --record /Top/B");
    assert_eq!(fresh.wasmp(&arguments).ok(), committed.wasmp(&arguments).ok());
}

#[test]
fn until_runs_an_event_at_that_very_time_and_none_after_it() {
    let folder = counters();
    for (until, events) in [("1999999999ns", 1), ("2s", 2), ("PT2.000000001S", 2), ("0", 0)] {
        assert_eq!(json(&folder, &format!("--until {until}"))["events"], events, "{until}");
    }
    let late =
        json(&folder, "--set /Top/A.period=17280000.000000001s --until 402d --print /Top/A.last");
    assert_eq!(
        (&late["time_ns"], &late["values"]["/Top/A.last"]),
        (&json!(402 * 86_400_000_000_000u64), &json!(2 * 17_280_000_000_000_001u64))
    );
}

#[test]
fn set_overrides_the_documents_for_fields_properties_and_failures() {
    let folder = counters();
    let count = |set| {
        json(&folder, &format!("--until 2s --print /Top/A.count --set {set}"))["values"]["/Top/A.count"].clone()
    };
    assert_eq!(
        [count("/Top/A.period=250ms"), count("/Top/A.stepSize=5"), count("/Top/A.stuck=true")],
        [8, 10, 0]
    );
}

#[test]
fn a_run_with_no_end_stops_when_no_event_is_left() {
    assert_eq!(json(&counters(), "--set /Top/A.period=0")["time_ns"], 0);
}

#[test]
fn a_recording_has_a_row_at_each_multiple_of_an_awkward_interval() {
    let folder = counters();
    let result = json(
        &folder,
        "--until 22s --record /Top/A.count --record /Top/A.stepSize --every 7.2s --out a.csv",
    );
    assert_eq!(
        folder.read("a.csv"),
        "time,/Top/A.count,/Top/A.stepSize\n0,0,1\n7.2,7,1\n14.4,14,1\n21.6,21,1\n"
    );
    assert_eq!(result, json(&folder, "--until 22s"));
}

#[test]
fn a_hundred_processes_give_one_trace_of_simultaneous_events() {
    let folder = counters();
    let counter = |i| {
        format!(
            r#"<Model Container="children" Name="C{i}" Implementation="Tutorial::Counter">{PERIOD}</Model>"#
        )
    };
    const PERIOD: &str =
        r#"<FieldValue xsi:type="Types:DurationValue" Field="period" Value="PT1S"/>"#;
    folder.write(
        "counters.smpasb",
        COUNTERS.replacen("<Link ", &((0..30).map(counter).collect::<String>() + "<Link "), 1),
    );
    let names = || ["A".to_owned()].into_iter().chain((0..30).map(|i| format!("C{i}")));
    let second = |s| {
        (1..).zip(names()).map(move |(id, name)| format!("{s}000000000 {id} /Top/{name}.step\n"))
    };
    let expected: String = (1..=3).flat_map(second).collect();
    for _ in 0..100 {
        folder.wasmp(&format!("{RUN} --until 3s --trace trace.txt")).ok();
        assert_eq!(folder.read("trace.txt"), expected);
    }
}

#[test]
fn with_no_input_the_scenario_here_is_run() {
    let folder = counters();
    folder.wasmp("run").fails(2, &["no scenario.toml"]);
    let scenario = "inputs = ['tutorial.wasm', 'counters.smpasb']\nuntil = '2s'\n[set]\n'/Top/A.increment' = 3\n";
    let utf16: Vec<_> = format!("\u{feff}{}", scenario.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for contents in [scenario.as_bytes(), &utf16] {
        folder.write("scenario.toml", contents);
        assert_eq!(folder.wasmp("run --print /Top/A.count").ok(), "/Top/A.count = 6\n");
    }
    folder.write("scenario.toml", scenario.replace("until", "untill"));
    folder.wasmp("run").fails(2, &["scenario.toml:2:1", "did you mean `until`"]);
}

#[test]
fn bad_input_gives_one_clear_message_and_status_2() {
    let folder = counters();
    folder.write("model.smpasb", COUNTERS.replace("Tutorial::Group", "Tutorial::Gruop"));
    folder.write("field.smpasb", COUNTERS.replace("\"period\"", "\"perod\""));
    folder.write("core.wasm", b"\0asm\x01\0\0\0");
    folder.write("empty.wasm", b"\0asm\x0d\0\x01\0");
    let cases: &[(&str, &[&str])] = &[
        ("run absent.smpasb", &["absent.smpasb"]),
        (
            "run tutorial.wasm model.smpasb",
            &["model.smpasb:3:", "Tutorial::Gruop", "Tutorial::Group"],
        ),
        ("run tutorial.wasm field.smpasb", &["field.smpasb:5:", "perod", "period"]),
        ("run core.wasm", &["core.wasm", "core WebAssembly module"]),
        ("run empty.wasm", &["empty.wasm", "not a wasmp package"]),
        ("RUN --set /Top/A.cuont=1", &["/Top/A has no `cuont`", "did you mean `count`"]),
        ("RUN --set /Top/A.count=1.5", &["/Top/A.count", "`1.5` is not a valid Int64"]),
        ("RUN --print /Top/C.count", &["/Top has no `C`"]),
        ("RUN --print /Top/*.cuont", &["cannot print /Top/*.cuont"]),
        ("RUN --speed 0", &["above zero"]),
        ("RUN --record /Top/A.step", &["/Top/A.step is not a field"]),
        ("RUN --record /Top/A.count --every 0s", &["longer than zero"]),
        ("RUN --record /Top/A.count --out counters.smpasb", &["uses this file already"]),
        ("RUN --store nowhere/a.wbp", &["nowhere/a.wbp"]),
        ("RUN --restore counters.smpasb", &["not a wasmp breakpoint"]),
        ("RUN --arg root=X", &["root"]),
        ("RUN --until 10", &["a number and a unit"]),
    ];
    for (arguments, words) in cases {
        let until = if arguments.contains("--until") { "" } else { " --until 1s" };
        let outcome = folder.wasmp(&(arguments.replace("RUN", RUN) + until)).fails(2, words);
        assert_eq!(
            (outcome.stderr.matches("error: ").count(), &*outcome.stdout),
            (1, ""),
            "{}",
            outcome.stderr
        );
    }
    assert_eq!(folder.read("counters.smpasb"), COUNTERS);
}

#[test]
fn check_reports_every_problem_against_a_package_with_no_run() {
    let folder = counters();
    folder.wasmp("check counters.smpasb tutorial.wasm").fails(0, &["0 errors"]);
    folder.write(
        "counters.smpasb",
        COUNTERS.replace("B.input", "B.imput").replace("B.add", "B.count"),
    );
    folder
        .wasmp("check counters.smpasb tutorial.wasm")
        .fails(2, &["counters.smpasb:10:", "input", "counters.smpasb:1", "2 errors"]);
}

#[test]
fn inspect_shows_a_package_and_draws_an_assembly() {
    let folder = counters();
    for (arguments, parts) in [
        ("tutorial.wasm", ["model Tutorial::Counter", "scale(factor: Int64) -> Int64"]),
        ("counters.smpasb", ["Top", "Tutorial::Counter"]),
        ("counters.smpasb --format mermaid", ["flowchart", "stepped"]),
        ("counters.smpasb --format dot", ["digraph", "output"]),
    ] {
        let shown = folder.wasmp(&format!("inspect {arguments}")).ok();
        assert!(parts.iter().all(|part| shown.contains(part)), "{shown}");
    }
    folder.wasmp("inspect tutorial.wasm --format dot").fails(2, &["no assembly"]);
}

#[test]
fn a_real_mission_runs_on_stand_ins_and_is_checked_strictly() {
    let Some(corpus) = corpus() else { return };
    for edition in ["mission-2020", "mission-2025"] {
        let folder = Folder::new();
        std::fs::read_dir(corpus.join("smp").join(edition))
            .unwrap()
            .for_each(|file| folder.copy(&file.unwrap().path()));
        let orbital =
            "orbital_segment.smpasb orbital_links.smplnk@/OrbitalPlatform orbital_schedule.smpsed";
        folder
            .wasmp(&format!("run {orbital} --stand-ins --until 2min"))
            .fails(2, &["OrbitalPlatfor`", "`OrbitalPlatform`"]);
        folder
            .wasmp(&format!("run {orbital} --stand-ins --until 2min --arg root=OrbitalPlatform"))
            .ok();
        folder.wasmp("run mission_demo.smpasb --stand-ins --until 1s").ok();
        folder.wasmp("check mission_demo.smpasb").fails(0, &["warning"]);
        folder.wasmp("check mission_demo.smpasb --strict").fails(2, &["error"]);
    }
}

#[test]
fn the_profile_counts_events_and_crossings_and_changes_no_result() {
    let folder = counters();
    let run = format!("{RUN} --until 5s --set /Top/B.period=2s --json --print /Top/B.count");
    let profiled = folder.wasmp(&format!("{run} --profile"));
    let row = |name: &str| {
        let cells: Vec<_> = profiled
            .stderr
            .lines()
            .find(|line| line.ends_with(name))
            .unwrap()
            .split_whitespace()
            .collect();
        [cells[1], cells[3]].map(|cell| cell.parse::<u64>().unwrap())
    };
    // Links inside a package need no crossing, so each event has just its own.
    assert_eq!([row("/Top/A"), row("/Top/B"), row("all 2 models")], [[5, 5], [2, 2], [7, 7]]);
    assert!(profiled.stderr.contains("  .step"));
    assert_eq!(profiled.ok(), folder.wasmp(&run).ok());
}
