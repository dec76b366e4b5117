//! Runs that are killed or interrupted.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};

use wasmp::breakpoint::Breakpoint;
use wasmp::{Run, Scenario, Simulation, Stop};

use super::rows;
use crate::rogues::{rogue_project, says};
use crate::support::{Folder, recorder, time};

/// A run that would take years. It is killed when the test ends.
struct Endless(Child);

impl Endless {
    fn start(folder: &Folder, options: &str) -> Self {
        let mut command = folder.command();
        command.args("run --until 9000d --record /Top/Clock.count".split(' '));
        command.args(options.split(' ')).stdout(Stdio::piped()).stderr(Stdio::piped());
        Self(command.spawn().unwrap())
    }
}

impl Drop for Endless {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

#[test]
fn a_process_that_is_killed_while_it_stores_loses_nothing() {
    let Some(folder) = rogue_project("") else { return };
    let ballast = "--set /Top/Rogue.act=ballast --set /Top/Rogue.number=30000";
    folder.wasmp(&format!("run --until 1s {ballast} --store last.wbp")).ok();
    let stored = || Breakpoint::read(&folder.path("last.wbp")).unwrap().simulation_time();
    for round in 0..100 {
        let before = stored();
        let mut run =
            Endless::start(&folder, "--restore last.wbp --store last.wbp --store-every 1s");
        // Each row is flushed just before a Store, and the run does little else than store.
        let lines = BufReader::new(run.0.stdout.as_mut().unwrap()).lines();
        assert_eq!(lines.take(3).count(), 3);
        std::thread::sleep(std::time::Duration::from_micros(53 * round));
        drop(run);
        assert!(stored() > before, "round {round}");
    }
    let end = stored().as_nanos() / 1_000_000_000 + 1;
    let printed =
        folder.wasmp(&format!("run --restore last.wbp --until {end}s --print /Top/Rogue.steps"));
    assert_eq!(printed.ok(), format!("/Top/Rogue.steps = {end}\n"));
}

fn counted_to(end: usize) -> String {
    (0..=end).map(|second| format!("{second},{second}\n")).collect()
}

#[test]
#[cfg(unix)]
fn ctrl_c_holds_flushes_and_stores() {
    let Some(folder) = rogue_project("") else { return };
    for options in ["--store end.wbp", "--store end.wbp --store-every 1s"] {
        let mut run = Endless::start(&folder, options);
        let (mut stdout, mut csv) = (BufReader::new(run.0.stdout.take().unwrap()), String::new());
        stdout.read_line(&mut csv).unwrap();
        let kill = Command::new("sh").args(["-c", &format!("kill -INT {}", run.0.id())]).status();
        assert!(kill.unwrap().success());
        stdout.read_to_string(&mut csv).unwrap();
        assert_eq!(run.0.wait().unwrap().code(), Some(130));
        says(std::io::read_to_string(run.0.stderr.take().unwrap()).unwrap(), &["held at"]);

        let end = csv.lines().count() + 3;
        let rest = format!("run --restore end.wbp --until {end}s --record /Top/Clock.count");
        assert_eq!(rows(&csv).to_owned() + rows(&folder.wasmp(&rest).ok()), counted_to(end));
    }
}

#[test]
fn an_interrupt_after_any_event_loses_and_repeats_no_row() {
    let Some(folder) = rogue_project("") else { return };
    let mut first = Scenario::read(&folder.path("scenario.toml")).unwrap();
    (first.until, first.record.every) = (Some(time("5s")), Some(time("1s")));
    (first.store.file, first.store.every) = (Some(folder.path("end.wbp")), Some(time("2s")));
    let mut second = first.clone();
    second.restore.clone_from(&first.store.file);
    let record = |simulation: &Simulation, expected| {
        let mut csv = Vec::new();
        let recorder = recorder(simulation, &["/Top/Rogue.steps"]).to_csv(&mut csv).unwrap();
        assert_eq!(
            Run::new(simulation).unwrap().with_recorder(recorder).finish().unwrap(),
            expected
        );
        rows(str::from_utf8(&csv).unwrap()).to_owned()
    };
    for last in 1..=8 {
        let simulation = Simulation::new(&first).unwrap();
        let (interrupter, mut count) = (simulation.interrupter(), 0);
        simulation.on_event(move |_| {
            count += 1;
            if count == last {
                interrupter.interrupt();
            }
        });
        let early = record(&simulation, Stop::Held);
        let late = record(&Simulation::new(&second).unwrap(), Stop::Reached);
        assert_eq!(early + &late, counted_to(5), "after event {last}");
    }
}
