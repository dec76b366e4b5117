//! `wasmp campaign`: its rows, and that nothing but a run's number decides them.

mod dispersions;
mod resuming;

use std::collections::HashMap;

use wasmp::campaign::Campaign;
use wasmp::{Scenario, Simulation};

use crate::rogues::rogue_project;
use crate::support::{Folder, Outcome, example, repository};

const SWEEP: &str =
    "campaign --runs 10 --seed 7 --vary /Top/A.increment=uniform(1,1000) --print /Top/A.count";

/// A folder in which `/Top/A` steps ten times. `more` ends its scenario.
pub fn counters(more: &str) -> Folder {
    let folder = Folder::new();
    folder.copy(&example("tutorial"));
    folder.copy(&repository().join("tests/e2e/counters.smpasb"));
    let start = "inputs = ['tutorial.wasm', 'counters.smpasb']\nuntil = '10s'";
    folder.write("scenario.toml", format!("{start}\n{more}"));
    folder
}

#[track_caller]
fn column(csv: &str, name: &str) -> Vec<String> {
    let rows = csv::Reader::from_reader(csv.as_bytes()).into_deserialize();
    rows.map(|row: Result<HashMap<String, String>, _>| row.unwrap()[name].clone()).collect()
}

#[track_caller]
fn numbers(csv: &str, name: &str) -> Vec<f64> {
    column(csv, name).iter().map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn each_row_has_the_result_of_its_own_draw() {
    let csv = counters("").wasmp(SWEEP).ok();
    assert!(
        csv.starts_with("run,seed,status,time,/Top/A.increment,/Top/A.count,message,campaign\n")
    );
    assert_eq!(numbers(&csv, "run"), Vec::from_iter((0..10).map(f64::from)));
    let increments = numbers(&csv, "/Top/A.increment");
    assert!(increments.windows(2).all(|pair| pair[0] != pair[1]), "{csv}");
    assert_eq!(
        numbers(&csv, "/Top/A.count"),
        Vec::from_iter(increments.iter().map(|it| it * 10.0))
    );
}

#[test]
fn jobs_shards_and_folders_change_no_byte_but_the_seed_does() {
    let (folder, elsewhere) = (counters(""), counters("# The same, with a remark."));
    let whole = folder.wasmp(&format!("{SWEEP} --jobs 1")).ok();
    assert_eq!(elsewhere.wasmp(&format!("{SWEEP} --jobs 3")).ok(), whole);
    for index in 0..=3 {
        elsewhere.wasmp(&format!("{SWEEP} --shard {index}/3 --out {index}.csv")).ok();
    }
    assert_eq!(column(&elsewhere.read("1.csv"), "run"), ["3", "4", "5"]);
    assert_eq!(elsewhere.wasmp("campaign --merge 2.csv 0.csv 1.csv").ok(), whole);
    elsewhere.wasmp("campaign --merge 1.csv 2.csv 3.csv --out all.csv").ok();
    assert_eq!(elsewhere.read("all.csv"), whole);

    let other = folder.wasmp(&SWEEP.replace("--seed 7", "--seed 8")).ok();
    assert_ne!(column(&other, "/Top/A.count"), column(&whole, "/Top/A.count"));
}

#[test]
fn expectations_decide_the_status_and_runs_write_no_outputs() {
    let folder = counters(
        "report = 'run.html'\n\
         record = { paths = '/Top/A.count', out = 'run.csv' }\n\
         store = { file = 'end.wbp' }\n\
         action = [{ at = '1s', store = 'early.wbp' }]\n\
         expect = [{ name = '=small', that = '/Top/A.count < 25' }]\n\
         campaign = { vary = { '/Top/A.increment' = 'grid(1..3, 3)' }, out = 'runs.csv' }",
    );
    folder.wasmp("campaign").fails(1, &["run 2", "2 passed, 1 failed, 0 ended in an error"]);
    let csv = folder.read("runs.csv");
    assert_eq!(column(&csv, "status"), ["passed", "passed", "failed"]);
    assert_eq!(column(&csv, "'=small"), column(&csv, "status"));
    assert_eq!(column(&csv, "message")[2], "'=small: failed at 10s, with /Top/A.count = 30");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 4);

    folder.wasmp("campaign --shard 1/3").ok();
    assert_eq!(column(&folder.read("runs-1.csv"), "run"), ["1"]);
}

#[test]
fn a_trap_or_an_endless_loop_is_a_row() {
    let Some(folder) = rogue_project("limits = { time = '500ms' }") else { return };
    let command = "campaign --until 5s --vary /Top/Rogue.act=grid(panic,'',spin,recurse,'') \
                   --print /Top/Clock.count --print /Top/Rogue.steps";
    let csv = folder.wasmp(command).fails(1, &["2 passed, 0 failed, 3 ended in an error"]).stdout;
    assert_eq!(column(&csv, "status"), ["error", "passed", "error", "error", "passed"]);
    assert_eq!(column(&csv, "/Top/Clock.count"), ["3", "5", "3", "3", "5"]);
    assert_eq!(column(&csv, "/Top/Rogue.steps"), ["", "5", "", "", "5"]);
    let messages = column(&csv, "message");
    assert!(messages[0].contains("the wheel came off") && messages[3].contains("stack"), "{csv}");
}

#[test]
fn a_message_does_not_say_where_the_scenario_lies() {
    let folder = counters("action = [{ at = '1s', call = '/Top/A.step', throws = true }]");
    let csv = folder.wasmp("campaign --runs 1").fails(1, &[]).stdout;
    assert_eq!(column(&csv, "message"), ["action 1: nothing was thrown"]);
}

#[test]
fn runs_branch_from_a_breakpoint_with_their_own_seeds() {
    let folder = counters("");
    folder.wasmp("run --until 4s --set /Top/A.increment=100 --store four").ok();
    let csv = folder.wasmp(&format!("{SWEEP} --restore four")).ok();
    let expected = numbers(&csv, "/Top/A.increment").into_iter().map(|it| 400.0 + 6.0 * it);
    assert_eq!(numbers(&csv, "/Top/A.count"), Vec::from_iter(expected));

    let mut scenario = Scenario::read(&folder.path("scenario.toml")).unwrap();
    (scenario.restore, scenario.campaign.runs) = (Some(folder.path("four")), Some(10));
    scenario.set_seed(7);
    let third = Simulation::new(&Campaign::new(&scenario).unwrap().scenario(3)).unwrap();
    assert_eq!(third.seed().to_string(), column(&csv, "seed")[3]);
}

#[test]
fn a_run_replays_alone_with_its_recording_and_spares_the_campaigns_files() {
    let folder = counters("record = { paths = '/Top/A.count', out = 'run.csv' }");
    let command = format!("{SWEEP} --out runs.csv --report runs.html");
    folder.wasmp(&command).ok();
    let (csv, report) = (folder.read("runs.csv"), folder.read("runs.html"));

    let replayed = folder.wasmp(&format!("{command} --replay 6")).ok();
    let lines: Vec<_> = csv.lines().collect();
    assert_eq!(Vec::from_iter(replayed.lines()), [lines[0], lines[7]]);
    let count = &column(&csv, "/Top/A.count")[6];
    assert!(folder.read("run.csv").ends_with(&format!("\n10,{count}\n")));
    assert!(folder.read("runs-6.html").contains(&column(&csv, "seed")[6]));
    assert!(folder.read("runs.csv") == csv && folder.read("runs.html") == report);
    folder.wasmp(&format!("{command} --replay 10")).fails(2, &["from 0 to 9"]);
}

#[test]
fn mistakes_are_found_before_any_run() {
    let folder = counters("");
    for (options, words) in [
        ("", "--runs N"),
        ("--runs 0", "at least one run"),
        ("--runs 2 --print /Top/A.cuont", "cannot print /Top/A.cuont"),
        ("--runs 2 --set /Top/A.count=many", "`many`"),
        ("--runs 2 --shard 4/3", "at most N"),
        ("--runs 2 --jobs 0", "--jobs"),
        ("--runs 2 --report counters.smpasb", "uses this file already"),
        ("--runs 2 --restore nothing", "nothing"),
    ] {
        folder.wasmp(&format!("campaign --out runs.csv {options}")).fails(2, &[words]);
        assert!(!folder.path("runs.csv").exists(), "{options}");
    }
    counters("[campaign]\nrun = 2").wasmp("campaign").fails(2, &["scenario.toml:4:1", "`runs`"]);
    let folder = counters("[campaign.vary]\nx = 'unifrom(1,2)'");
    folder.wasmp("campaign").fails(2, &["scenario.toml:4:5", "`uniform`"]);
}

#[test]
fn dask_is_refused_with_grants_or_with_no_python() {
    let dask = ["campaign", "--runs=1", "--dask=tcp://127.0.0.1:0"];
    let attempt =
        |folder: Folder| Outcome::of(folder.command().args(dask).env("WASMP_PYTHON", "./none"));
    attempt(counters("model-breakpoints = '.'")).fails(2, &["cannot travel", "model-breakpoints"]);
    attempt(counters("")).fails(2, &["wasmp[dask]"]);
}
