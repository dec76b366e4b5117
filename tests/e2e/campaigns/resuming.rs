//! Results that are interrupted, extended, mixed up or in the way.

use std::fs;
use std::process::{Child, Command, Stdio};

use super::{SWEEP, column, counters};
use crate::support::Folder;

/// Starts a campaign, and waits until `runs.csv` has two rows.
fn under_way(folder: &Folder, command: &str) -> Child {
    let mut start = folder.command();
    start.args(command.split(' ')).args(["--out", "runs.csv"]).stderr(Stdio::piped());
    let mut child = start.spawn().unwrap();
    while fs::read_to_string(folder.path("runs.csv")).map_or(0, |it| it.matches('\n').count()) < 3 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child
}

#[test]
fn a_killed_campaign_resumes_to_the_same_bytes() {
    let folder = counters("");
    let mut child = under_way(&folder, &SWEEP.replace("--runs 10", "--runs 1000000 --jobs 2"));
    child.kill().and_then(|()| child.wait()).unwrap();
    let left = folder.read("runs.csv");
    folder.write("runs.csv", format!("{left}999,1234,pas"));

    let runs = left.lines().count() + 10;
    let command = SWEEP.replace("--runs 10", &format!("--runs {runs}"));
    folder.wasmp(&format!("{command} --out runs.csv")).fails(0, &["resuming"]);
    assert_eq!(folder.read("runs.csv"), folder.wasmp(&command).ok());
}

#[test]
fn only_missing_runs_are_done_again() {
    let folder = counters("");
    let whole = folder.wasmp(SWEEP).ok().replacen("passed,10,", "passed,11,", 1);
    let mut lines: Vec<_> = whole.split_inclusive('\n').collect();
    lines.drain(3..6);
    lines[1..].reverse();
    folder.write("runs.csv", lines.concat());
    folder.wasmp(&format!("{SWEEP} --out runs.csv")).fails(0, &["resuming: 7 of 10"]);
    assert_eq!(folder.read("runs.csv"), whole);
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_a_long_run_and_keeps_the_finished_ones() {
    let folder = counters("");
    let endless = "campaign --until 1d --jobs 1 --vary /Top/A.period=grid(1h,2h,1ns)";
    let child = under_way(&folder, endless);
    folder.wasmp(&format!("{endless} --out runs.csv")).fails(2, &["another campaign is writing"]);
    assert!(
        Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap().success()
    );
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(String::from_utf8_lossy(&output.stderr).contains("the same command resumes"));
    assert_eq!(column(&folder.read("runs.csv"), "run"), ["0", "1"]);
}

#[test]
fn a_file_that_changes_midway_stops_the_campaign() {
    let folder = counters("");
    let child = under_way(&folder, "campaign --runs 1000000");
    folder.write("counters.smpasb", folder.read("counters.smpasb").replace("PT1S", "PT2.5S"));
    let output = child.wait_with_output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("counters.smpasb: this changed"));
    assert!(column(&folder.read("runs.csv"), "status").iter().all(|status| status == "passed"));
}

#[test]
fn the_results_of_another_campaign_are_left_alone() {
    let folder = counters("");
    let command = format!("{SWEEP} --out runs.csv");
    folder.wasmp(&command).ok();
    let (before, assembly) = (folder.read("runs.csv"), folder.read("counters.smpasb"));
    for (old, new) in [
        ("--seed 7", "--seed 8"),
        ("1000", "999"),
        ("A.count", "B.count"),
        ("--out", "--until 9s --out"),
        ("--out", "--set /Top/A.count=1 --out"),
    ] {
        folder.wasmp(&command.replace(old, new)).fails(2, &["another campaign", "--force"]);
    }
    folder.wasmp(&command.replace("--runs 10", "--runs 9")).fails(2, &["only 9 runs"]);
    folder.write("counters.smpasb", assembly.replace("PT1S", "PT2S"));
    folder.wasmp(&command).fails(2, &["another campaign"]);
    assert_eq!(folder.read("runs.csv"), before);

    folder.wasmp(&format!("{command} --force")).ok();
    assert_eq!(folder.read("runs.csv"), folder.wasmp(SWEEP).ok());
}

#[test]
fn a_file_that_is_no_results_is_left_alone() {
    let folder = counters("");
    let damaged = folder.wasmp(SWEEP).ok().replacen("\n2,", "\ntwo,", 1);
    for (text, place) in [("my work", ":1:1"), ("run,seed\n1,2\n", ":1:1"), (&damaged, ":4:1")] {
        folder.write("mine.csv", text);
        folder.wasmp(&format!("{SWEEP} --out mine.csv")).fails(2, &[&format!("mine.csv{place}")]);
        assert_eq!(folder.read("mine.csv"), text);
    }
}

#[test]
fn a_merge_names_missing_runs_and_refuses_strangers() {
    let folder = counters("");
    for (name, options) in
        [("a", "--shard 1/4"), ("b", "--shard 3/4"), ("c", "--shard 0/4 --until 9s")]
    {
        folder.wasmp(&format!("{SWEEP} {options} --out {name}")).ok();
    }
    folder.wasmp("campaign --merge a b --out all").fails(2, &["runs are missing: 0-1, 5-6\n"]);
    folder.wasmp("campaign --merge a b c --out all").fails(2, &["c: ", "another campaign"]);
    folder.write("d", folder.read("a").replacen("passed", "failed", 1));
    folder.wasmp("campaign --merge a d --out all").fails(2, &["run 2 has two different results"]);
    assert!(!folder.path("all").exists());
}
