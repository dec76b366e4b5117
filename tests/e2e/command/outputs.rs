//! No output takes the place of a file that would be missed.

use std::fs;

use super::{COUNTERS, RUN};
use crate::support::{Folder, counters};

/// Commands that each end with an option for a file of results.
const WRITERS: [&str; 6] = [
    "run --record /Top/A.count --out",
    "run --trace",
    "run --report",
    "campaign --runs 1 --force --out",
    "campaign --runs 1 --report",
    "test --junit",
];

/// A scenario with a series, and with a configuration that includes another.
fn with_inputs() -> Folder {
    let folder = counters();
    let configuration = |inside: &str| {
        format!(
            r#"<Configuration:Configuration xmlns:Configuration="http://www.ecss.nl/smp/2019/Smdl/Configuration" xmlns:xlink="http://www.w3.org/1999/xlink" Id="C" Name="C">{inside}</Configuration:Configuration>"#
        )
    };
    let include = r#"<Include><Configuration xlink:href="inner.xml"/></Include>"#;
    folder.write("outer.smpcfg", configuration(include));
    folder.write("inner.xml", configuration(""));
    folder.write("series.csv", "time,/Top/A.increment\n0,2\n");
    folder.write(
        "scenario.toml",
        "inputs = ['tutorial.wasm', 'counters.smpasb', 'outer.smpcfg']\nuntil = '2s'\n\
         [[series]]\nfile = 'series.csv'",
    );
    folder
}

#[track_caller]
fn assert_kept(folder: &Folder, command: &str, file: &str) {
    let before = fs::read(folder.path(file)).unwrap();
    folder.wasmp(&format!("{command} {file}")).fails(2, &[&format!("{file}: ")]);
    assert!(fs::read(folder.path(file)).unwrap() == before, "{command} {file}");
}

#[test]
fn no_output_replaces_an_input_by_any_of_its_names() {
    let folder = with_inputs();
    fs::hard_link(folder.path("series.csv"), folder.path("linked.csv")).unwrap();
    for command in WRITERS.into_iter().chain(["run --store"]) {
        for file in ["scenario.toml", "tutorial.wasm", "inner.xml", "./series.csv", "linked.csv"] {
            assert_kept(&folder, command, file);
        }
    }
}

#[test]
fn results_replace_earlier_results_but_no_document_or_breakpoint() {
    let folder = with_inputs();
    folder.wasmp("run --until 1s --store one").ok();
    folder.write("unused.smpasb", COUNTERS);
    for (command, number) in WRITERS.into_iter().zip(1..) {
        assert_kept(&folder, command, "one");
        assert_kept(&folder, command, "unused.smpasb");
        for _ in 0..2 {
            folder.wasmp(&format!("{command} results-{number}")).ok();
        }
    }
}

#[test]
fn a_breakpoint_replaces_only_another() {
    let folder = counters();
    let run = format!("{RUN} --until 2s --trace trace.txt --store");
    folder.write("notes.wbp", "my notes");
    assert_kept(&folder, &run, "notes.wbp");
    assert!(!folder.path("trace.txt").exists(), "it is refused before the run");

    folder.wasmp(&format!("{RUN} --until 1s --store last")).ok();
    folder.wasmp(&format!("{run} last")).ok();
    assert!(folder.wasmp("inspect last").ok().starts_with("breakpoint at 2s"));
}

#[cfg(unix)]
#[test]
fn a_breakpoint_does_not_take_the_place_of_a_named_pipe() {
    use std::os::unix::fs::FileTypeExt;

    let folder = counters();
    assert!(
        std::process::Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success()
    );
    folder.wasmp(&format!("{RUN} --until 1s --store pipe")).fails(2, &["not a breakpoint"]);
    assert!(folder.path("pipe").metadata().unwrap().file_type().is_fifo());
}
