//! A reader that has gone, as `head` does, changes nothing but what it would have read.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use walkdir::WalkDir;

use super::RUN;
use crate::help::helps;
use crate::support::{Folder, Outcome, counters, repository};

/// Each with its exit status, and the file that is its standard input.
const CASES: &[(&str, i32, &str)] = &[
    ("--help", 0, ""),
    ("run --no-such-option", 2, ""),
    ("run absent.wasm", 2, ""),
    ("run --print /Top/A.count --store end --report run.html", 0, ""),
    ("run failing.toml --json --profile", 1, ""),
    ("run --set /Top/A.period=1ms --record /Top/A --store end --trace events", 0, ""),
    ("test --junit junit.xml", 1, ""),
    ("campaign failing.toml --runs 2 --report runs.html", 1, ""),
    ("check", 0, ""),
    ("inspect tutorial.wasm one", 0, ""),
    ("diff one two", 1, ""),
    ("verify", 0, ""),
    ("demo --export example", 0, ""),
    ("new power", 0, ""),
    ("build", 2, ""),
    ("cpp toolchain --smp-headers absent", 2, ""),
    ("cpp link --sdk absent --out a.wasm -- a.o", 2, ""),
    ("generate wheel.xml", 0, ""),
    ("export tutorial.wasm", 0, ""),
    ("bundle --name counters", 0, ""),
    ("seds check wheel.xml", 0, ""),
    ("seds encode wheel.xml --type SetSpeed --defaults", 0, "values.json"),
    ("seds decode wheel.xml --type SpacePacket", 0, "packet.txt"),
    ("seds docs wheel.xml", 0, ""),
    ("seds catalogue wheel.xml", 0, ""),
    ("doctor --lang cpp", 1, ""),
    ("completions bash", 0, ""),
];

fn closed() -> Stdio {
    io::pipe().unwrap().1.into()
}

fn with_inputs() -> Folder {
    let folder = counters();
    let scenario = "inputs = ['tutorial.wasm', 'counters.smpasb']\nuntil = '3s'\n";
    folder.write("scenario.toml", scenario);
    folder.write(
        "failing.toml",
        format!("{scenario}[[expect]]\nthat = '/Top/A.count < 0'\nat = '1s'"),
    );
    folder.copy(&repository().join("example-models/smallsat/wheel.xml"));
    folder.write("values.json", r#"{"speed": 600}"#);
    folder.write("packet.txt", "1042c000000401025804b1");
    folder.wasmp("run --until 1s --store one").ok();
    folder.wasmp("run --until 2s --store two").ok();
    folder
}

/// Runs a command, and takes away the files that it has made.
fn made(folder: &Folder, command: &mut Command) -> (Outcome, BTreeMap<PathBuf, Vec<u8>>) {
    let entries = || {
        let entries = WalkDir::new(folder.path("")).contents_first(true).into_iter();
        Vec::from_iter(entries.map(|entry| entry.unwrap().into_path()))
    };
    let (before, outcome, mut files) = (entries(), Outcome::of(command), BTreeMap::new());
    for path in entries().into_iter().filter(|path| !before.contains(path)) {
        if path.is_dir() {
            fs::remove_dir(path).unwrap();
        } else {
            files.insert(path.clone(), fs::read(&path).unwrap());
            fs::remove_file(path).unwrap();
        }
    }
    (outcome, files)
}

#[test]
fn the_status_the_files_and_the_other_stream_stay_as_they_were() {
    let folder = with_inputs();
    for &(arguments, status, input) in CASES {
        let run = |close: fn(&mut Command) -> &mut Command| {
            let mut command = folder.command();
            command.args(arguments.split(' ')).env("WASI_SDK_PATH", "absent");
            if !input.is_empty() {
                command.stdin(File::open(folder.path(input)).unwrap());
            }
            let (mut outcome, mut files) = made(&folder, close(&mut command));
            assert_eq!(outcome.status, status, "{arguments}: {outcome:#?}");
            // These have new UUIDs, or real times.
            if arguments.starts_with("new") || arguments.contains("--junit") {
                files.values_mut().for_each(|contents| contents.truncate(1));
            }
            if arguments.contains("--profile") {
                outcome.stderr.retain(char::is_alphabetic);
            }
            (outcome, files)
        };
        let (open, files) = run(|command| command);
        let (no_output, same) = run(|command| command.stdout(closed()));
        assert_eq!((no_output.stderr, same == files), (open.stderr, true), "{arguments}");
        let (no_errors, same) = run(|command| command.stderr(closed()));
        assert_eq!((no_errors.stdout, same == files), (open.stdout, true), "{arguments}");
    }
}

#[test]
fn every_subcommand_is_among_those_cases() {
    for command in helps().keys().filter(|&it| it != "wasmp" && it != "wasmp serve") {
        let is_case =
            |(arguments, ..): &(&str, _, _)| format!("wasmp {arguments}").starts_with(command);
        assert!(CASES.iter().any(is_case), "{command}");
    }
}

#[test]
fn a_server_ends_well_with_nobody_to_hear_it() {
    let folder = with_inputs();
    let serve = || {
        let mut command = folder.command();
        command.args(["serve", "--supervised"]);
        command
    };
    assert_eq!(Outcome::of(serve().stdout(closed())).fails(0, &[]).stderr, "");
    assert!(Outcome::of(serve().stderr(closed())).ok().starts_with("http://127.0.0.1:"));
}

#[test]
fn a_run_that_is_only_for_its_reader_or_has_no_end_stops_quietly_with_it() {
    let folder = counters();
    for more in ["", "--until 100000d", "--store last"] {
        let mut command = folder.command();
        command.args(format!("{RUN} --record /Top/A {more}").split_whitespace());
        assert_eq!(Outcome::of(command.stdout(closed())).fails(0, &[]).stderr, "", "{more}");
    }
    folder.wasmp("inspect last").ok();
}

#[test]
fn a_build_makes_its_package_with_nobody_to_hear_it() {
    for (language, tools) in
        [("rust", crate::support::rust_compiler()), ("cpp", crate::cpp::toolchain())]
    {
        let (Some(()), folder) = (tools, Folder::new()) else { continue };
        folder.wasmp(&format!("new unheard --lang {language}")).ok();
        let mut build = folder.command();
        crate::support::as_installed(&mut build).args(["build", "unheard"]);
        Outcome::of(build.stdout(closed()).stderr(closed())).ok();
        assert!(folder.path("unheard/build/unheard.wasm").exists(), "{language}");
    }
}
