//! Whatever a package asks for, the host's time and memory stay bounded.

use wasmp::Scenario;
use wasmp::smp::ExceptionKind::LimitExceeded;
use wasmp::smp::SimulatorState;

use crate::rogues::{attempt, number, project, rogue_project, says, scenario, with_rogue};
use crate::support::{Folder, building, example, guest, logs, time};

#[test]
fn each_excess_ends_the_run_with_its_own_message() {
    let objects = ("objects = 300", "reached its limit of 300 objects");
    for (act, (limit, message)) in [
        ("spin", ("time = '100ms'", "ran for its limit of 100ms without returning")),
        ("spin-on-imports", ("time = '100ms'", "ran for its limit of 100ms without returning")),
        ("grow", ("memory = '16MiB'", "more than its limit of 16777216 bytes of memory")),
        ("grow", ("", "more than its limit of 1073741824 bytes of memory")),
        ("recurse", ("", "overflowed its stack")),
        ("recurse-in-memory", ("", "overflowed the stack that it keeps there")),
        ("descend", ("", "calls are nested more than 32 deep")),
        ("descend", ("call-depth = 5", "calls are nested more than 5 deep")),
        ("flood-events", ("pending-events = 1000", "its limit of 1000 pending events")),
        ("flood-models", objects),
        ("flood-links", objects),
        ("flood-names", objects),
        ("flood-kinds", objects),
        ("flood-types", objects),
        ("huge-description", objects),
        ("huge-type", ("", "has more than 4194304 elements")),
        ("huge-list", ("state = '64KiB'", "more data at once than its limit of state")),
        ("huge-log", ("state = '64KiB'", "more data at once than its limit of state")),
        ("ballast", ("state = '64KiB'", "more data at once than its limit of state")),
    ] {
        let Some(folder) = rogue_project(&format!("limits = {{ {limit} }}")) else { return };
        let outcome = folder.wasmp(&format!(
            "run --until 3s --set /Top/Rogue.act={act} --set /Top/Rogue.number=99999 \
             --print /Top/Clock.count --store end.wbp"
        ));
        assert_eq!(outcome.fails(1, &["/Top/Rogue", message]).stdout, "/Top/Clock.count = 3\n");
        assert!(!folder.path("end.wbp").exists(), "{act}");
    }
}

#[test]
fn a_package_that_cannot_start_within_its_memory_is_named() {
    let Some(folder) = rogue_project("limits = { memory = '64KiB' }") else { return };
    folder.wasmp("run --until 1s").fails(1, &["guest", "its limit of 65536 bytes of memory"]);
}

#[test]
fn state_is_limited_for_a_whole_package_and_anew_for_each_breakpoint() {
    let models = ["A", "B", "C", "D", "E"].map(|name| ("Rogues::Bulky", name));
    let run = "run --until 9s --store-every 1s --store end.wbp";
    let Some(folder) = project("rogue", "limits = { state = '36KiB' }", &models[..4]) else {
        return;
    };
    folder.wasmp(run).ok();
    let folder = project("rogue", "limits = { state = '36KiB' }", &models).unwrap();
    folder.wasmp(run).fails(1, &["package Rogues exceeds its limit of 36864 bytes"]);

    let rogues = [("Rogues::Rogue", "A"), ("Rogues::Rogue", "B")];
    let folder = project("rogue", "limits = { state = '36KiB' }", &rogues).unwrap();
    let ballast = |name| format!("--set /Top/{name}.act=ballast --set /Top/{name}.number=20000");
    folder.wasmp(&format!("{run} {}", ballast("A"))).ok();
    let both = folder.wasmp(&format!("{run} {} {}", ballast("A"), ballast("B")));
    both.fails(1, &["CannotStore in /Top/B", "exceeds its limit of 36864 bytes"]);
}

#[test]
fn a_flood_of_log_text_is_cut_off_until_the_next_simulated_hour() {
    let Some(scenario) = scenario("rogue", |entry| entry.grants.limits.log = 20_000) else {
        return;
    };
    let simulation = with_rogue(&scenario);
    let logs = logs(&simulation);
    simulation.set_value("/Rogue.number", 10_000).unwrap();
    attempt(&simulation, "flood-log").unwrap();
    let flood = logs.take();
    assert!((100..400).contains(&flood.len()), "{}", flood.len());
    says(&flood.last().unwrap().message, &["limit of 20000 bytes", "dropped"]);

    attempt(&simulation, "huge-log").unwrap();
    assert_eq!(logs.take(), []);
    simulation.run_until(time("1h")).unwrap();
    attempt(&simulation, "huge-log").unwrap();
    assert_eq!(logs.take()[0].message.len(), 8192);
}

#[test]
fn endless_events_at_one_time_are_caught() {
    let Some(folder) = rogue_project("") else { return };
    let scenario = format!("events-per-instant = 500\n{}", folder.read("scenario.toml"));
    folder.write("scenario.toml", scenario);
    folder
        .wasmp("run --until 5s --set /Top/Rogue.act=standstill")
        .fails(1, &["/Top/Rogue.again", "500 events have run at 3s and time has not moved"]);
}

/// Stages of two relays, each of which feeds both of the next: 2^30 ways from end to end.
#[test]
fn one_write_cannot_multiply_without_end() {
    let Some(mut scenario) = scenario("rogue", |_| {}) else { return };
    scenario.settings.events_per_instant = 2000;
    let simulation = building(&scenario, &[]);
    let relay = |name: String| {
        simulation.add_model("Rogues::Relay", &name).unwrap();
        simulation.field(&format!("/{name}.value")).unwrap()
    };
    let stages: Vec<_> =
        (0..31).map(|n| ["A", "B"].map(|side| relay(format!("{side}{n}")))).collect();
    for [from, to] in stages.array_windows() {
        for (output, input) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            simulation.connect_fields(from[output], to[input]).unwrap();
        }
    }
    says(simulation.set(stages[0][0], 1.0).unwrap_err(), &["one write has reached 2000 inputs"]);
    simulation.set(stages[25][0], 2.5).unwrap();
    assert_eq!(simulation.value("/B30.value").unwrap().to::<f64>(), Ok(2.5));
}

#[test]
fn requests_to_store_cannot_keep_time_from_moving() {
    let folder = Folder::new();
    let Some(mut scenario) = scenario("rogue", |_| {}) else { return };
    scenario.model_breakpoints = Some(folder.path(""));
    for act in ["flood-stores", "store-on-store"] {
        let simulation = with_rogue(&scenario);
        simulation.set_value("/Rogue.act", act).unwrap();
        let thrown = simulation.run_until(time("5s")).expect_err(act);
        says(thrown, &["at most 16 breakpoints are stored in one time step"]);
        assert_eq!(simulation.state(), SimulatorState::Standby);
    }
}

fn on_a_stack_of(bytes: usize, work: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, work).unwrap();
    });
}

#[test]
fn calls_stop_before_the_threads_stack_runs_out() {
    let Some(scenario) = scenario("rogue", |entry| entry.policy.call_depth = u32::MAX) else {
        return;
    };
    on_a_stack_of(2 << 20, || {
        let simulation = with_rogue(&scenario);
        let thrown = attempt(&simulation, "descend").unwrap_err();
        assert_eq!(thrown.kind(), &LimitExceeded, "{thrown}");
        assert!(number(&simulation, "/Rogue.number") > 8);
    });
}

/// Calls `work` with `kibibytes` less of the stack.
fn deep_down(kibibytes: usize, work: &dyn Fn()) {
    let ballast = [0_u8; 16 << 10];
    std::hint::black_box(&ballast);
    if kibibytes <= 16 {
        work()
    } else {
        deep_down(kibibytes - 16, work)
    }
    std::hint::black_box(&ballast);
}

#[test]
fn a_getter_that_recurses_cannot_overflow_a_stack_that_is_short() {
    let Some(liar) = guest("liar") else { return };
    let scenario = Scenario::of([liar, example("tutorial")]).unwrap();
    on_a_stack_of(2 << 20, || {
        let simulation = building(&scenario, &[("Liars::Liar", "Deep")]);
        deep_down(1200, &|| {
            says(simulation.value("/Deep.value").unwrap_err(), &["overflowed its stack"]);
        });
    });
}
