//! What a package gets from the operating system.

use std::net::TcpListener;
use std::{fs, io};

use wasmp::breakpoint::Matching;
use wasmp::smp::{DateTime, LogKind, Result};
use wasmp::{Scenario, Simulation};

use crate::rogues::{project, says, scenario};
use crate::support::{Folder, building, logs, time};
use crate::trust::is_plain_text;

fn started(scenario: &Scenario) -> Simulation {
    let mut simulation = building(scenario, &[("Wasi::User", "User")]);
    simulation.connect().unwrap();
    simulation
}

fn ungranted() -> Option<Simulation> {
    scenario("wasi-user", |_| {}).as_ref().map(started)
}

fn attempt(simulation: &Simulation, act: &str, argument: &str) -> Result<String> {
    let arguments = [("act", act.into()), ("argument", argument.into())];
    Ok(simulation.call("/User.attempt", arguments)?.result()?.to_string())
}

#[track_caller]
fn is_refused(simulation: &Simulation, act: &str, argument: &str) {
    let thrown = attempt(simulation, act, argument).expect_err(argument);
    assert_eq!(thrown.kind().to_string(), "Refused", "{thrown}");
}

#[test]
fn a_package_gets_nothing_by_default() {
    let Some(simulation) = ungranted() else { return };
    let folder = Folder::new();
    is_refused(&simulation, "read", folder.write("there.txt", "text").to_str().unwrap());
    is_refused(&simulation, "write", folder.path("new.txt").to_str().unwrap());
    assert!(!folder.path("new.txt").exists());
    assert_eq!(attempt(&simulation, "environment", "").unwrap(), "0 0");
    assert_eq!(attempt(&simulation, "stdin", "").unwrap(), "");
}

#[test]
fn sockets_are_refused() {
    let Some(simulation) = ungranted() else { return };
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    says(attempt(&simulation, "tcp", &address).unwrap_err(), &["access-denied"]);
    says(attempt(&simulation, "udp", "").unwrap_err(), &["access-denied"]);
    listener.set_nonblocking(true).unwrap();
    assert_eq!(listener.accept().unwrap_err().kind(), io::ErrorKind::WouldBlock);
}

const FOLDERS: &str = "folders = [
    { path = 'tables', mount = '/tables' },
    { path = 'results', mount = '/results', writable = true },
]";

fn granted() -> Option<(Folder, Simulation)> {
    let folder = project("wasi-user", FOLDERS, &[])?;
    folder.write("secret.txt", "secret");
    folder.write("tables/inner/table.txt", "table");
    folder.write("results/old.txt", "old");
    let simulation = started(&Scenario::read(&folder.path("scenario.toml")).unwrap());
    Some((folder, simulation))
}

#[test]
fn a_folder_is_read_only_unless_it_is_granted_as_writable() {
    let Some((folder, simulation)) = granted() else { return };
    assert_eq!(attempt(&simulation, "read", "/tables/inner/../inner/table.txt").unwrap(), "table");
    is_refused(&simulation, "write", "/tables/inner/table.txt");
    is_refused(&simulation, "write", "/tables/new.txt");
    is_refused(&simulation, "remove", "/tables/inner/table.txt");
    assert_eq!(folder.read("tables/inner/table.txt"), "table");

    attempt(&simulation, "write", "/results/new.txt").unwrap();
    attempt(&simulation, "remove", "/results/old.txt").unwrap();
    assert_eq!(folder.read("results/new.txt"), "written");
    assert!(!folder.path("results/old.txt").exists());
}

#[test]
#[cfg(unix)]
fn no_path_leaves_a_granted_folder() {
    let Some((folder, simulation)) = granted() else { return };
    let link =
        |target: &std::path::Path, name| std::os::unix::fs::symlink(target, folder.path(name));
    link("../secret.txt".as_ref(), "results/relative").unwrap();
    link(&folder.path("secret.txt"), "results/absolute").unwrap();
    link("..".as_ref(), "results/up").unwrap();
    link("old.txt".as_ref(), "results/within").unwrap();
    assert_eq!(attempt(&simulation, "read", "/results/within").unwrap(), "old");
    for path in ["../secret.txt", "../results/old.txt", "relative", "absolute", "up/secret.txt"] {
        for act in ["read", "write"] {
            let thrown = attempt(&simulation, act, &format!("/results/{path}")).expect_err(path);
            says(thrown, &["Operation not permitted"]);
        }
    }
    is_refused(&simulation, "remove", "/results/up/secret.txt");
    assert_eq!(folder.read("secret.txt"), "secret");
}

#[test]
fn a_folder_that_cannot_be_granted_is_bad_input() {
    let Some(folder) = project("wasi-user", FOLDERS, &[]) else { return };
    folder.wasmp("run --until 1s").fails(2, &["cannot grant the folder", "tables"]);

    // Whoever writes the cache runs native code.
    ["tables", "results"].iter().for_each(|name| fs::create_dir(folder.path(name)).unwrap());
    let mut run = folder.command();
    run.env("WASMP_CACHE", "results/cache").args(["run", "--until", "1s"]);
    crate::support::Outcome::of(&mut run).fails(2, &["results cannot be writable", "cache"]);
}

#[test]
fn output_goes_to_the_logger_within_its_limit() {
    let Some(scenario) = scenario("wasi-user", |entry| entry.grants.limits.log = 5000) else {
        return;
    };
    let simulation = started(&scenario);
    let logs = logs(&simulation);
    attempt(&simulation, "print", "one\ntwo").unwrap();
    attempt(&simulation, "complain", "three").unwrap();
    let lines: Vec<_> = logs.take().into_iter().map(|line| (line.kind, line.message)).collect();
    let (information, warning) = (LogKind::INFORMATION, LogKind::WARNING);
    let expected = [(information, "one"), (information, "two"), (warning, "three")];
    assert_eq!(lines, expected.map(|(kind, text)| (kind, format!("[Wasi] {text}"))));

    attempt(&simulation, "print", "\x1b[2J\rover").unwrap();
    is_plain_text(&logs.take()[0].message);
    attempt(&simulation, "babble", "again").unwrap();
    assert!(logs.borrow().len() < 100);
    says(&logs.take().pop().unwrap().message, &["limit of 5000 bytes"]);
}

#[test]
fn clocks_show_simulation_time_and_sleep_takes_none() {
    let Some(simulation) = ungranted() else { return };
    simulation.set_epoch_time(DateTime::from_nanos(0)).unwrap();
    simulation.run_until(time("90s")).unwrap();
    attempt(&simulation, "sleep", "86400").unwrap();
    assert_eq!(attempt(&simulation, "monotonic", "").unwrap(), "90000000000");
    // Noon on 1 January 2000 is 946,728,000 in Unix time.
    assert_eq!(attempt(&simulation, "date", "").unwrap(), "946728090");
}

#[test]
fn randomness_follows_the_seed_and_continues_across_a_breakpoint() {
    let Some(mut scenario) = scenario("wasi-user", |_| {}) else { return };
    let drawn = |simulation: &Simulation, until| {
        simulation.run_until(time(until)).unwrap();
        simulation.value("/User.drawn").unwrap().to::<u64>().unwrap()
    };
    let unbroken = started(&scenario);
    let early = drawn(&unbroken, "3s");
    let breakpoint = unbroken.snapshot().unwrap();
    let late = drawn(&unbroken, "6s");
    assert_ne!(early, late);
    assert_eq!(drawn(&started(&scenario), "3s"), early);

    scenario.settings.seed = 1;
    let other = started(&scenario);
    assert_ne!(drawn(&other, "3s"), early);
    other.restore_snapshot(&breakpoint, Matching::Exact).unwrap();
    assert_eq!(drawn(&other, "6s"), late);
}

#[test]
fn exiting_or_hoarding_resources_stops_only_the_package() {
    for (act, message) in [("exit", "exited with status 1"), ("hoard", "512 streams, files")] {
        let Some(simulation) = ungranted() else { return };
        says(attempt(&simulation, act, "").unwrap_err(), &["Fault in /User.attempt", message]);
    }
}
