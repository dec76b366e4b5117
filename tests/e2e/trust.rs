//! What a package may reach, and how a user learns what it is.

use std::fs;

use wasmp::scenario::Trust;
use wasmp::smp::ExceptionKind::{Fault, InvalidEventId, NotPermitted};
use wasmp::smp::SimulatorState;
use wasmp::{Scenario, Simulation};
use wasmp_sandbox::sha256;

use crate::rogues::{attempt, number, project, rogue_project, says, scenario, with_rogue};
use crate::support::{Folder, Outcome, building, example, guest, time};

/// The rogue knows the id of the clock's event, and an operator has forced its output.
fn prepared(trust: Trust, folder: &Folder) -> Option<Simulation> {
    let mut scenario = scenario("rogue", |entry| entry.grants.trust = trust)?;
    scenario.model_breakpoints = Some(folder.path(""));
    let simulation = with_rogue(&scenario);
    simulation.set_value("/Rogue.number", simulation.events()[0].id.0).unwrap();
    simulation.force(simulation.field("/Rogue.output").unwrap(), 1.5).unwrap();
    simulation.store(&folder.path("given.wbp")).unwrap();
    Some(simulation)
}

#[test]
fn a_restricted_package_is_refused_what_a_trusted_one_may_do() {
    let acts = "read write force unforce force-again failures members resolve resolve-up feed tap \
        transfer push listen notify execute schedule subscribe move-event slow-event end-event \
        remove-event create create-at-top unlink epoch mission mission-start time initialise run \
        hold store restore reconnect exit abort";
    let folder = Folder::new();
    for act in acts.split_whitespace().map(|act| format!("reach {act}")) {
        let Some(trusted) = prepared(Trust::Full, &folder) else { return };
        assert_eq!(attempt(&trusted, &act), Ok(()), "{act}");

        let restricted = prepared(Trust::Restricted, &folder).unwrap();
        let before = restricted.snapshot().unwrap().to_bytes();
        assert_eq!(attempt(&restricted, &act).expect_err(&act).kind(), &NotPermitted, "{act}");
        assert_eq!(restricted.state(), SimulatorState::Standby, "{act}");
        assert!(restricted.snapshot().unwrap().to_bytes() == before, "{act} changed something");
    }
}

#[test]
fn a_restricted_package_still_uses_its_own_models_and_their_links() {
    let Some(scenario) = scenario("rogue", |entry| entry.grants.trust = Trust::Restricted) else {
        return;
    };
    let simulation = with_rogue(&scenario);
    let (field, member) =
        (|path| simulation.field(path).unwrap(), |path| simulation.member(path).unwrap());
    simulation.connect_fields(field("/Rogue.output"), field("/Clock.input")).unwrap();
    simulation.subscribe_sink(member("/Rogue.poked"), member("/Clock.add")).unwrap();
    for (act, path, expected) in [
        ("emit", "/Clock.count", "100"),
        ("call", "/Clock.count", "1000"),
        ("property", "/Clock.increment", "5"),
        ("output", "/Clock.input", "2.5"),
        ("own-field", "/Rogue.number", "9"),
        ("own-child", "/Rogue.steps", "0"),
        ("own-event", "/Rogue.steps", "0"),
        ("own-global", "/Rogue.steps", "1"),
        ("force-again", "/Clock.input", "7"),
    ] {
        assert_eq!(attempt(&simulation, &format!("reach {act}")), Ok(()), "{act}");
        let value = simulation.value(path).unwrap().to_string();
        assert_eq!(value.parse::<f64>(), expected.parse(), "{act}");
    }
}

#[test]
fn no_package_emits_the_simulators_own_events() {
    for trust in [Trust::Full, Trust::Restricted] {
        let Some(simulation) = prepared(trust, &Folder::new()) else { return };
        assert_eq!(attempt(&simulation, "reach announce").unwrap_err().kind(), &InvalidEventId);
    }
}

#[test]
fn a_forged_handle_stops_even_a_trusted_package() {
    let Some(scenario) = scenario("rogue", |_| {}) else { return };
    let models = [("Tutorial::Counter", "Stranger"), ("Rogues::Rogue", "Rogue")];
    let stranger = building(&scenario, &models).member("/Stranger.step").unwrap().component.0;
    for handle in [stranger, 1000, u32::MAX] {
        let simulation = building(&scenario, &models);
        simulation.set_value("/Rogue.number", i64::from(handle)).unwrap();
        let thrown = attempt(&simulation, "forge").unwrap_err();
        assert_eq!(thrown.kind(), &Fault);
        says(thrown, &[&format!("used the handle {handle}, which it was not given")]);
    }
}

#[test]
fn members_and_elements_that_do_not_exist_are_exceptions() {
    let Some(scenario) = scenario("rogue", |_| {}) else { return };
    assert_eq!(attempt(&with_rogue(&scenario), "stray"), Ok(()));
}

#[test]
fn a_package_cannot_take_the_name_of_another() {
    let Some(liar) = guest("liar") else { return };
    let scenario = Scenario::of([liar, example("tutorial")]).unwrap();
    let mut simulation =
        building(&scenario, &[("Liars::Liar", "Beyond"), ("Tutorial::Counter", "Clock")]);
    simulation.connect().unwrap();
    let names: Vec<_> = simulation.packages().into_iter().skip(1).map(|(_, name)| name).collect();
    assert_eq!(names, ["Tutorial", "Tutorial (2)"]);
    simulation.run_until(time("1s")).unwrap_err();
    assert_eq!(number(&simulation, "/Clock.count"), 0);
}

#[test]
fn a_scenario_restricts_a_package() {
    let run = ["run", "--until", "5s", "--set", "/Top/Rogue.act=reach epoch"];
    for (entry, status, words) in [
        ("", 0, ""),
        ("trust = 'restricted'", 1, "a restricted package cannot set the clocks"),
        ("trust = 'restrictd'", 2, "did you mean `restricted`"),
    ] {
        let Some(folder) = rogue_project(entry) else { return };
        Outcome::of(folder.command().args(run)).fails(status, &[words]);
    }
}

#[test]
fn a_pinned_package_runs_only_if_it_is_that_file() {
    let Some(file) = guest("rogue") else { return };
    // FIPS 180-2, appendix B.1.
    let other = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    assert_eq!(sha256(b"abc"), other);
    let digest = sha256(&fs::read(file).unwrap());
    let pinned = |digest: &str| rogue_project(&format!("sha256 = '{digest}'")).unwrap();

    pinned(&digest.to_uppercase()).wasmp("run --until 1s").ok();
    pinned(other).wasmp("run --until 1s").fails(2, &["guest.wasm", &digest, other]);
    pinned("").wasmp("run --until 1s").fails(2, &["guest.wasm", &digest]);
    pinned(other).wasmp("run guest.wasm scenario.toml --until 1s").fails(2, &[other]);
}

#[test]
fn inspect_shows_what_a_package_imports() {
    let Some(folder) = project("wasi-user", "", &[]) else { return };
    let digest = sha256(&fs::read(folder.path("guest.wasm")).unwrap());
    let shown = folder.wasmp("inspect guest.wasm").ok();
    says(shown, &[&digest, "wasi:sockets/tcp@0.2", "wasi:filesystem/types@0.2", "Wasi::User"]);
    let shown = folder.wasmp("inspect tutorial.wasm").ok();
    says(&shown, &["wasmp:smp/scheduler@1.0.0"]);
    assert!(!shown.contains("wasi:"), "{shown}");
}

#[track_caller]
pub fn is_plain_text(text: &str) {
    let is_obeyed = |c: char| c.is_control() && c != '\n' || c == '\u{202e}';
    assert!(!text.contains(is_obeyed) && !text.contains("\nforged"), "{text:?}");
    says(text, &["[2J"]);
}

#[test]
fn text_from_a_package_stays_text_on_a_terminal() {
    let Some(folder) = rogue_project("") else { return };
    for (act, status) in [("escape-log", 0), ("escape-panic", 1), ("escape-throw", 1)] {
        let outcome = folder.wasmp(&format!("run --until 5s --set /Top/Rogue.act={act}"));
        is_plain_text(&outcome.fails(status, &[]).stderr);
    }
    folder.wasmp("run --until 5s --store plain.wbp").ok();
    let run = "run --until 5s --set /Top/Rogue.act=escape-value --store escaped.wbp";
    for output in
        ["--print /Top/Rogue.act", "--json --print /Top/Rogue.act", "--record /Top/Rogue.act"]
    {
        let shown = folder.wasmp(&format!("{run} {output}")).ok();
        // JSON is for programs, and only its control characters matter.
        is_plain_text(&if output.contains("json") { shown.replace('\u{202e}', "") } else { shown });
    }
    is_plain_text(&folder.wasmp("inspect escaped.wbp").ok());
    is_plain_text(&folder.wasmp("diff plain.wbp escaped.wbp").stdout);
    is_plain_text(&project("liar", "", &[]).unwrap().wasmp("inspect guest.wasm").ok());
}
