//! What users have stored or written with the first release still works.
//!
//! The files in `tests/compatibility` are never rebuilt or edited. A new format gets a folder
//! beside them.

#[path = "../compatibility/v1/program.rs"]
mod program;

use serde_json::{Value, json};
use wasmp::breakpoint::Breakpoint;

use crate::help::{helps, offers};
use crate::support::{Folder, example, repository};

/// A copy of the files in a folder of `tests/compatibility/v1`.
fn kept_in(name: &str) -> Folder {
    let (folder, kept) = (Folder::new(), repository().join("tests/compatibility/v1").join(name));
    let files = std::fs::read_dir(kept).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.is_file()).for_each(|file| folder.copy(&file));
    folder
}

fn kept() -> Folder {
    kept_in("")
}

/// `A` adds 2 each second, and `B` adds up the counts of `A`: 2 + 4 + … + 20.
fn assert_ten_steps(folder: &Folder, options: &str) {
    let printed = folder
        .wasmp(&format!(
            "run --json --print /Top/A.count --print /Top/B.count --print /Top/B.input {options}"
        ))
        .ok();
    let values = json!({ "/Top/A.count": 20, "/Top/B.count": 110, "/Top/B.input": 1.5 });
    assert_eq!(
        serde_json::from_str::<Value>(&printed).unwrap(),
        json!({ "time_ns": 10_000_000_000u64, "events": 10, "values": values })
    );
}

#[test]
fn a_built_package_and_its_scenario_still_run() {
    let folder = kept();
    assert_ten_steps(&folder, "");
    assert!(folder.wasmp("inspect tutorial.wasm").ok().contains("batches yes"));
}

#[test]
fn a_stored_breakpoint_still_restores_also_into_todays_package() {
    let folder = kept();
    assert_ten_steps(&folder, "--restore counters.wbp");
    folder.copy(&example("tutorial"));
    assert_ten_steps(&folder, "--restore counters.wbp");
}

#[test]
fn a_bundle_still_runs() {
    assert_ten_steps(&kept(), "counters.zip");
}

#[test]
fn a_scenario_with_a_script_still_runs() {
    let folder = kept();
    folder.wasmp("run script.toml").ok();
    let counts =
        "time,/Top/A.count,/Top/B.count\n0,0,0\n2,4,6\n4,9,21\n6,27,60\n8,30,90\n10,33,123\n";
    assert_eq!(folder.read("counts.csv"), counts);
    for file in ["stuck.wbp", "at-5s.wbp", "at-10s.wbp", "report.html"] {
        assert!(folder.path(file).exists(), "{file}");
    }
}

/// `A` counts 2, 4, 9 and 14, is doubled, is stuck for three steps, and counts 33, 38 and 43.
#[test]
fn a_journal_still_replays() {
    let printed = kept().wasmp("run journal.toml --print /Top/A.count --print /Top/B.count").ok();
    assert_eq!(printed, "/Top/A.count = 43\n/Top/B.count = 143\n");
}

#[test]
fn a_campaign_still_draws_the_same_values_and_its_results_are_still_read() {
    let folder = kept();
    folder.wasmp("campaign campaign.toml").ok();
    // The last column names the release.
    let table = |file| -> Vec<_> {
        folder.read(file).lines().map(|row| row.rsplit_once(',').unwrap().0.to_owned()).collect()
    };
    assert_eq!(table("again.csv"), table("runs.csv"));
    folder.wasmp("campaign --merge runs.csv --out merged.csv").ok();
    assert_eq!(folder.read("merged.csv"), folder.read("runs.csv"));
}

#[test]
fn a_program_that_embeds_wasmp_still_compiles_and_runs() {
    program::main(&repository().join("tests/compatibility/v1")).unwrap();
}

#[test]
fn the_example_satellites_breakpoint_is_read_whole() {
    let bytes = std::fs::read(repository().join("tests/compatibility/v1/smallsat/7h.wbp")).unwrap();
    let breakpoint = Breakpoint::from_bytes(&bytes).unwrap();
    assert_eq!(breakpoint.simulation_time().to_string(), "7h");
    assert!(
        breakpoint
            .models()
            .any(|model| model.storage.is_some_and(|storage| !storage.data.is_empty()))
    );
    assert_eq!(breakpoint.to_bytes(), bytes);
}

#[test]
fn the_example_satellite_goes_on_from_its_breakpoint_as_it_did() {
    let folder = kept_in("smallsat");
    folder.wasmp("run --restore 7h.wbp --until 12h --store again.wbp").ok();
    folder.wasmp("diff 12h.wbp again.wbp").ok();
}

#[test]
fn a_package_from_cpp_still_runs_and_restores() {
    let folder = kept();
    folder.copy(&repository().join("tests/compatibility/v1/cpp/tutorial.wasm"));
    assert_ten_steps(&folder, "");
    folder.copy(&repository().join("tests/compatibility/v1/cpp/counters.wbp"));
    assert_ten_steps(&folder, "--restore counters.wbp");
}

#[test]
fn every_subcommand_and_option_is_still_offered() {
    let helps = helps();
    for line in include_str!("../compatibility/v1/options.txt").lines() {
        let (command, options) = line.split_once(':').unwrap();
        for option in options.split_whitespace() {
            assert!(offers(&helps[command], option), "{command} {option}");
        }
    }
}
