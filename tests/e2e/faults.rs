//! What becomes of a run when a package traps.

use wasmp::breakpoint::Matching;
use wasmp::scenario::OnFault;
use wasmp::smp::ExceptionKind::{CannotStore, Fault};
use wasmp::smp::SimulatorState;
use wasmp::{Scenario, Simulation};

use crate::rogues::{attempt, number, project, rogue_project, says, scenario, with_rogue};
use crate::support::{building, example, guest, logs, time, trace};

#[test]
fn a_panic_in_any_step_of_a_models_life_is_named() {
    for step in ["Publish", "Configure", "Connect", "Store", "Disconnect"] {
        let Some(folder) = project("rogue", "", &[("Rogues::Rogue", step)]) else { return };
        let (path, message) = (format!("/Top/{step}"), format!("panicked: no {step} today"));
        folder.wasmp("run --until 2s --store end.wbp").fails(1, &[&path, &message, "\n  in "]);
    }
    let folder = project("rogue", "", &[("Rogues::Rogue", "Restore")]).unwrap();
    folder.wasmp("run --until 2s --store end.wbp").ok();
    folder
        .wasmp("run --until 4s --restore end.wbp")
        .fails(1, &["/Top/Restore", "no Restore today"]);

    let run = |package, model| project(package, "", &[model]).unwrap().wasmp("run --until 2s");
    run("rogue", ("Rogues::Unborn", "Unborn")).fails(1, &["/Top/Unborn", "no Create today"]);
    run("liar", ("Liars::Liar", "Finalise")).fails(1, &["panicked: no Finalise today"]);
    let folder = project("liar", "", &[]).unwrap();
    folder.wasmp("run tutorial.wasm guest.wasm").fails(1, &["guest panicked: no Initialise today"]);
}

#[test]
fn a_panic_while_a_model_is_deleted_or_unlinked_is_named() {
    let Some(scenario) = scenario("rogue", |_| {}) else { return };
    let simulation = building(&scenario, &[("Rogues::Rogue", "RemoveLinks")]);
    let holder = simulation.member("/RemoveLinks.step").unwrap().component;
    let target = simulation.add_model("Tutorial::Counter", "Target").unwrap();
    simulation.add_link(holder, target).unwrap();
    says(simulation.remove_links(target).unwrap_err(), &["/RemoveLinks", "no RemoveLinks today"]);

    let simulation = building(&scenario, &[]);
    let undying = simulation.add_model("Rogues::Undying", "Undying").unwrap();
    says(simulation.discard(undying).unwrap_err(), &["/Undying", "no Delete today"]);
}

#[test]
fn a_fault_in_the_middle_of_a_batch_names_the_model_and_loses_no_row() {
    let names: Vec<_> = (0..20).map(|index| format!("R{index}")).collect();
    let models: Vec<_> = names.iter().map(|name| ("Rogues::Rogue", &**name)).collect();
    let Some(folder) = project("rogue", "limits = { time = '300ms' }", &models) else { return };
    for (act, cause, frame) in [
        ("panic", "panicked: the wheel came off (", "in rogue::abuse::give_up\n"),
        ("spin", "ran for its limit of 300ms", "in rogue::abuse::spin\n"),
        ("recurse", "overflowed its stack", "in rogue::abuse::recurse"),
    ] {
        let outcome = folder.wasmp(&format!(
            "run --until 9s --set /Top/R13.act={act} --record /Top/R19.steps --out rows.csv \
             --trace trace.txt --print /Top/Clock.count --print /Top/R0.steps"
        ));
        let site = "Fault in /Top/R13.step: at 3s, the package Rogues ";
        let printed = outcome.fails(1, &[&format!("{site}{cause}"), frame]).stdout;
        assert_eq!(printed, "/Top/Clock.count = 3\n/Top/R0.steps = (unavailable)\n");
        assert_eq!(folder.read("rows.csv"), "time,/Top/R19.steps\n0,0\n1,1\n2,2\n");
        let trace = folder.read("trace.txt");
        assert_eq!(trace.lines().count(), 2 * 21 + 15);
        assert!(trace.ends_with("/Top/R13.step\n"), "{trace}");
    }
}

#[test]
fn a_false_result_is_refused() {
    for (lie, message) in [
        ("Early", "returned from `run` with events still to do"),
        ("Beyond", "claimed to be at event 99 of a batch of"),
        ("Uncut", "called an import in a batch without saying which event is running"),
        ("Greedy", "asked about a batch when it had none"),
        ("Cursor", "Fault in /Top/Cursor.step: at 1s"),
        ("Silent", "/Top/Silent gave no state"),
        ("Short", "CannotStore"),
    ] {
        let Some(folder) = project("liar", "", &[("Liars::Liar", lie)]) else { return };
        folder.wasmp("run --until 2s --store end.wbp").fails(1, &[message]);
        assert!(!folder.path("end.wbp").exists(), "{lie}");
    }
    let scenario = Scenario::of([guest("liar").unwrap(), example("tutorial")]).unwrap();
    let value = |lie| building(&scenario, &[("Liars::Liar", lie)]).value(&format!("/{lie}.value"));
    assert_eq!(value("Honest").unwrap().to::<i32>(), Ok(7));
    for (lie, message) in [
        ("Kind", "Int32"),
        ("Size", "a value of the wrong size"),
        ("Chatty", "called an import where it may only move values"),
    ] {
        says(value(lie).unwrap_err(), &[message]);
    }
}

#[test]
fn an_isolated_package_is_left_behind() {
    let Some(folder) = rogue_project("on-fault = 'isolate'") else { return };
    let outcome = folder.wasmp(
        "run --until 4s --set /Top/Rogue.act=panic --store end.wbp \
         --record /Top/Clock.count --record /Top/Rogue.steps",
    );
    let rows = outcome
        .fails(0, &["/Top/Rogue.step", "the wheel came off", "give_up", "goes on without it"]);
    assert!(rows.stdout.ends_with("2,2,2\n3,3,\n4,4,\n"), "{}", rows.stdout);
    says(folder.wasmp("inspect end.wbp").ok(), &["the wheel came off"]);
    let printed = folder.wasmp("run --restore end.wbp --until 6s --print /Top/Clock.count").ok();
    assert_eq!(printed, "/Top/Clock.count = 6\n");
}

#[test]
fn a_restore_revives_a_package() {
    for on_fault in [OnFault::Hold, OnFault::Isolate] {
        let Some(scenario) = scenario("rogue", |entry| entry.policy.on_fault = on_fault) else {
            return;
        };
        let simulation = with_rogue(&scenario);
        simulation.run_until(time("1500ms")).unwrap();
        let (healthy, trace) = (simulation.snapshot().unwrap(), trace(&simulation));
        let run = || simulation.run_until(time("5s")).and_then(|_| simulation.snapshot());
        let unbroken = (run().unwrap().to_bytes(), trace.take());

        for act in ["panic", "grow", "recurse"] {
            simulation.restore_snapshot(&healthy, Matching::Exact).unwrap();
            simulation.set_value("/Rogue.act", act).unwrap();
            assert_eq!(run().is_err(), on_fault == OnFault::Hold);
            assert_eq!(
                (simulation.faults().len(), simulation.state()),
                (1, SimulatorState::Standby)
            );
            if on_fault == OnFault::Hold {
                assert_eq!(run().unwrap_err().kind(), &Fault);
                assert_eq!(simulation.snapshot().unwrap_err().kind(), &CannotStore);
            }

            simulation.restore_snapshot(&healthy, Matching::Exact).unwrap();
            trace.take();
            assert!((run().unwrap().to_bytes(), trace.take()) == unbroken, "{act}");
        }
    }
}

#[test]
fn a_package_that_traps_in_a_restore_leaves_the_others_as_they_were() {
    let Some(scenario) = scenario("rogue", |entry| entry.policy.on_fault = OnFault::Isolate) else {
        return;
    };
    let mut simulation =
        building(&scenario, &[("Rogues::Rogue", "Restore"), ("Tutorial::Counter", "Clock")]);
    simulation.set_value("/Clock.period", "1s").unwrap();
    simulation.connect().unwrap();
    let start = simulation.snapshot().unwrap();
    simulation.run_until(time("2s")).unwrap();
    says(simulation.restore_snapshot(&start, Matching::Exact).unwrap_err(), &["no Restore today"]);
    assert_eq!(
        (simulation.simulation_time(), number(&simulation, "/Clock.count")),
        (time("2s"), 2)
    );
    simulation.run_until(time("4s")).unwrap();
    assert_eq!(number(&simulation, "/Clock.count"), 4);
}

/// The clock pokes the rogue, which panics when the count is 3.
fn poked(on_fault: OnFault) -> Option<Simulation> {
    let simulation = with_rogue(&scenario("rogue", |entry| entry.policy.on_fault = on_fault)?);
    let member = |path| simulation.member(path).unwrap();
    simulation.subscribe_sink(member("/Clock.stepped"), member("/Rogue.poke")).unwrap();
    simulation.set_value("/Rogue.act", "panic").unwrap();
    Some(simulation)
}

#[test]
fn a_caller_outlives_the_package_that_traps_under_it() {
    let Some(held) = poked(OnFault::Hold) else { return };
    says(held.run_until(time("9s")).unwrap_err(), &["/Rogue.poke", "at 3s", "the wheel came off"]);
    assert_eq!((held.faults().len(), number(&held, "/Clock.count")), (1, 3));

    let isolated = poked(OnFault::Isolate).unwrap();
    let logs = logs(&isolated);
    isolated.run_until(time("9s")).unwrap();
    assert_eq!((logs.take().len(), number(&isolated, "/Clock.count")), (1, 9));
}

#[test]
fn a_package_that_traps_when_it_is_called_back_stops_in_its_outer_call_too() {
    let Some(simulation) = poked(OnFault::Isolate) else { return };
    simulation.set_value("/Clock.count", 2).unwrap();
    says(
        attempt(&simulation, "reach execute").unwrap_err(),
        &["/Rogue.poke", "the wheel came off"],
    );
    simulation.run_until(time("2s")).unwrap();
    assert_eq!((simulation.faults().len(), number(&simulation, "/Clock.count")), (1, 5));
}

#[test]
fn an_isolated_package_cannot_hold_the_run_with_an_exception_or_endless_events() {
    for (act, fast_path) in
        ["escape-throw", "standstill"].into_iter().flat_map(|act| [(act, true), (act, false)])
    {
        let Some(mut scenario) =
            scenario("rogue", |entry| entry.policy.on_fault = OnFault::Isolate)
        else {
            return;
        };
        (scenario.settings.fast_path, scenario.settings.events_per_instant) = (fast_path, 1_000);
        let (alone, poked) = (with_rogue(&scenario), with_rogue(&scenario));
        let [stepped, poke] =
            ["/Clock.stepped", "/Rogue.poke"].map(|path| poked.member(path).unwrap());
        poked.subscribe_sink(stepped, poke).unwrap();
        for simulation in [alone, poked] {
            simulation.set_value("/Rogue.act", act).unwrap();
            simulation.run_until(time("9s")).unwrap();
            assert_eq!(number(&simulation, "/Clock.count"), 9);
            says(&simulation.faults()[0], &["/Rogue.", "at 3s", "left an exception uncaught"]);
        }
    }
}
