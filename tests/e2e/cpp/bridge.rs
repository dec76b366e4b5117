//! The standard's interfaces, as a C++ model sees them.

use std::cell::RefCell;
use std::rc::Rc;

use wasmp::breakpoint::Matching;
use wasmp::scenario::Trust;
use wasmp::smp::{ExceptionKind, LogRecord, Result, Simple};
use wasmp::{Scenario, Simulation};

use super::probes;
use crate::support::{Folder, building, guest, logs, time};

/// A connected simulation of `/Model` and `/Peer`.
struct Rig(Simulation, Rc<RefCell<Vec<LogRecord>>>);

fn rig_with(model: &str, peer: &str, adjust: impl FnOnce(&mut Scenario)) -> Option<Rig> {
    let mut scenario = Scenario::of([probes()?, &guest("level1-near")?]).unwrap();
    adjust(&mut scenario);
    let mut simulation = building(&scenario, &[(peer, "Peer"), (model, "Model")]);
    simulation.connect().unwrap();
    let records = logs(&simulation);
    Some(Rig(simulation, records))
}

fn rig(model: &str) -> Option<Rig> {
    rig_with(model, "Near::Peer", |_| ())
}

impl Rig {
    /// Each step is an entry point of the model, or a time to run for.
    fn attempt(&self, steps: &str) -> Result {
        steps.split_whitespace().try_for_each(|step| match step.parse() {
            Ok(span) => self.0.run_for(span).map(drop),
            Err(_) => self.0.execute(self.0.member(&format!("/Model.{step}"))?),
        })
    }

    /// Takes steps that must succeed, and gives what was logged.
    #[track_caller]
    fn take(&self, steps: &str) -> Vec<String> {
        self.attempt(steps).unwrap();
        self.1.take().into_iter().map(|record| record.message).collect()
    }

    #[track_caller]
    fn show<const N: usize>(&self, paths: [&str; N]) -> [String; N] {
        paths.map(|path| self.0.value(path).unwrap().to_string())
    }
}

#[test]
fn a_model_calls_rust_through_a_proxy_and_by_name() {
    let Some(rig) = rig("Probes::Calls") else { return };
    assert_eq!(rig.take("callTyped callByName"), ["hello"]);
    assert_eq!(rig.show(["/Peer.share"]), ["9"]);
}

#[test]
fn an_operation_takes_and_gives_structures_and_arrays() {
    let Some(Rig(simulation, _)) = rig("Probes::Thrower") else { return };
    let turn = simulation.member("/Model.turn").unwrap();
    let results = simulation.invoke_leaves(turn, vec![Simple::Float64(3.0), Simple::Int32(-1)]);
    let [back, ahead] = [-3.0, 3.0].map(Simple::Float64);
    assert_eq!(results.unwrap(), [back.clone(), Simple::Int32(7), ahead, back]);
}

#[test]
fn an_exception_from_rust_is_caught_as_its_class() {
    let Some(rig) = rig("Probes::Calls") else { return };
    rig.take("catchFromRust");
}

#[test]
fn every_exception_keeps_its_name_into_rust_and_back_through_cpp() {
    let Some(Rig(simulation, _)) = rig_with("Near::Calls", "Probes::Thrower", |_| ()) else {
        return;
    };
    for kind in ExceptionKind::predefined().chain([ExceptionKind::named("Novel")]) {
        let name = kind.to_string();
        let thrown = simulation.call("/Model.exchange", [("name", name.as_str().into())]);
        let expected = kind.with("in return").described("Another test").sent_by("/Model.raise");
        assert_eq!(thrown.err(), Some(expected));
    }
}

#[test]
fn an_uncaught_exception_names_its_sender_and_an_assertion_its_line() {
    let Some(rig) = rig("Probes::Thrower") else { return };
    let own = ExceptionKind::named("Jammed").with("stuck").sent_by("/Model");
    assert_eq!(rig.attempt("throwOwn"), Err(own));
    let fault = rig.attempt("assert").unwrap_err();
    assert_eq!(*fault.kind(), ExceptionKind::Fault);
    assert!(fault.message().contains("second == 1 (./src/Calls.h:"), "{fault}");
}

#[test]
fn a_sink_that_throws_holds_a_batch_at_its_event() {
    for fast_path in [true, false] {
        let adjust = |scenario: &mut Scenario| {
            scenario.settings.fast_path = fast_path;
            scenario.set("Peer.period", time("1s"));
        };
        let Some(Rig(it, _)) = rig_with("Probes::Thrower", "Probes::Counter", adjust) else {
            return;
        };
        let [source, sink] = ["Peer.stepped", "Model.refuse"].map(|path| it.member(path).unwrap());
        it.subscribe_sink(source, sink).unwrap();
        let thrown = ExceptionKind::named("Exception").with("three is too many");
        assert_eq!(it.run_until(time("1min")), Err(thrown.sent_by("/Model.refuse")));
        assert_eq!((it.simulation_time(), it.value("Peer.count")), (time("3s"), Ok(3_i64.into())));
    }
}

#[test]
fn events_that_form_a_loop_throw() {
    let Some(Rig(it, _)) = rig("Probes::Thrower") else { return };
    let [echo, repeat] = ["Model.echo", "Model.repeat"].map(|path| it.member(path).unwrap());
    it.subscribe_sink(echo, repeat).unwrap();
    // The first goes through the simulator, and the second by the route that a run gives.
    for _ in 0..2 {
        let exception = it.emit(echo, &Simple::None).unwrap_err();
        assert_eq!(*exception.kind(), ExceptionKind::LimitExceeded);
        it.run_for(time("1s")).unwrap();
    }
}

#[test]
fn every_kind_of_field_is_read_written_and_restored() {
    let paths = [
        "Model.motors[1].gear",
        "Model.motors[1].steps",
        "Model.motors[1].label",
        "Model.bytes",
        "Model.loose.flag",
        "Model.loose.list",
        "Model.gauge",
        "Model.hidden",
        "Model.scratch",
    ];
    for fast_path in [true, false] {
        let adjust = |scenario: &mut Scenario| scenario.settings.fast_path = fast_path;
        let Some(rig) = rig_with("Probes::Values", "Near::Peer", adjust) else { return };
        let (start, list) = (rig.0.snapshot().unwrap(), format!("[7, {}]", u64::MAX));
        let before = ["Back", "[-2, 3]", "spin", "[1, 2, 255]", "false", &list, "0.0", "0"];
        assert_eq!(rig.show(paths)[..8], before);

        rig.take("change");
        let after = ["Top", "[7, 8]", "whirr", "[9, 2, 255]", "true", &list, "4.0", "42", "2.5"];
        assert_eq!(rig.show(paths), after);
        rig.0.set_value("Model.loose.list[1]", 0).unwrap();
        assert_eq!(rig.show(["Model.loose.list"]), ["[7, 0]"]);

        rig.0.restore_snapshot(&start, Matching::Exact).unwrap();
        assert_eq!(rig.show(paths)[..8], before);
        assert_eq!(rig.show(["Model.scratch"]), ["2.5"], "it is not state");
    }
}

#[test]
fn outputs_reach_their_inputs_in_either_package() {
    for (peer, input) in [("Near::Peer", "/Peer.level"), ("Probes::Counter", "/Peer.input")] {
        for (output, value) in [("/Model.gauge", "4.0"), ("/Model.motors[1].volts", "12.0")] {
            let Some(rig) = rig_with("Probes::Values", peer, |_| ()) else { return };
            let [from, to] = [output, input].map(|path| rig.0.field(path).unwrap());
            rig.0.connect_fields(from, to).unwrap();
            rig.take("1s change");
            assert_eq!(rig.show([input]), [value]);
        }
    }
}

#[test]
fn a_model_uses_its_own_fields_and_those_of_rust() {
    let Some(rig) = rig("Probes::Values") else { return };
    rig.take("convert useOwnFields useFarFields");
    assert_eq!(rig.show(["/Peer.wheels[1].speed", "/Peer.jammed"]), ["8.0", "true"]);
}

#[test]
fn the_services_take_entry_points_that_no_component_lists() {
    let Some(rig) = rig("Probes::Life") else { return };
    assert_eq!(rig.take("useServices"), ["noted at 0"]);
    assert_eq!(rig.take("schedule 10s"), [0, 2, 3, 5].map(|at| format!("noted at {at}")));
    assert_eq!(rig.show(["Model.ticks"]), ["10"]);
}

#[test]
fn an_unlisted_entry_point_goes_on_after_a_restore_in_a_new_simulation() {
    let (Some(first), Some(second)) = (rig("Probes::Life"), rig("Probes::Life")) else { return };
    first.take("4s");
    second.0.restore_snapshot(&first.0.snapshot().unwrap(), Matching::Exact).unwrap();
    second.take("6s");
    assert_eq!(second.show(["Model.ticks", "Model/part.mass"]), ["10", "2.0"]);
}

#[test]
fn a_model_links_events_to_rust_and_back() {
    let Some(rig) = rig("Probes::Life") else { return };
    assert_eq!(rig.take("subscribe"), ["Peer sends 5"]);
}

#[test]
fn children_of_either_package_come_and_go_on_both_sides() {
    let Some(rig) = rig("Probes::Life") else { return };
    let parts = rig.0.member("/Model.parts").unwrap();
    let counts = || (rig.0.collection(parts).unwrap().len(), rig.show(["Model.children"]));
    let small = rig.0.snapshot().unwrap();
    rig.take("grow");
    assert_eq!(rig.show(["Model/near.increment", "Model/far.level"]), ["1", "0.0"]);
    let large = rig.0.snapshot().unwrap();
    assert_eq!(rig.take("shrink"), ["far disconnects"]);
    assert_eq!(counts(), (1, ["1".into()]));

    rig.0.restore_snapshot(&large, Matching::Exact).unwrap();
    assert_eq!(counts(), (3, ["3".into()]));
    rig.0.restore_snapshot(&small, Matching::Exact).unwrap();
    assert_eq!(counts(), (1, ["1".into()]));
}

#[test]
fn a_reference_follows_the_simulator_and_refuses_what_has_no_proxy() {
    let Some(Rig(it, _)) = rig("Probes::Counter") else { return };
    let peers = it.member("/Model.peers").unwrap();
    let call = || it.call("/Model.call", [("n", 0.into())]).and_then(|request| request.result());
    let [a, b] = ["A", "B"].map(|name| it.add_model("Probes::Counter", name).unwrap());
    for (target, sum) in [(a, 100_i64), (b, 200)] {
        it.add_reference(peers, target).unwrap();
        assert_eq!(call(), Ok(sum.into()));
    }
    it.delete(wasmp::smp::Member::MODELS, a).unwrap();
    assert_eq!(call(), Ok(100_i64.into()));

    it.add_reference(peers, it.member("/Peer.level").unwrap().component).unwrap();
    let refusal = call().unwrap_err();
    let start = "/Model.peers refuses /Peer (it takes only ISuccessor)";
    assert!(refusal.message().starts_with(start), "{refusal}");
}

#[test]
fn a_restricted_package_runs_but_cannot_look_outside() {
    let restrict = |scenario: &mut Scenario| scenario.packages[0].grants.trust = Trust::Restricted;
    let Some(rig) = rig_with("Probes::Life", "Near::Peer", restrict) else { return };
    rig.take("3s");
    assert_eq!(rig.show(["Model.ticks"]), ["3"]);
    assert_eq!(*rig.attempt("subscribe").unwrap_err().kind(), ExceptionKind::NotPermitted);
}

#[test]
fn locks_work_threads_throw_and_exit_finalises() {
    let Some(rig) = rig("Probes::Life") else { return };
    rig.take("usePlatform");
    rig.0.exit().unwrap();
    assert_eq!(rig.take(""), ["Peer disconnects", "[Probes] finalised"]);
}

#[test]
fn a_wait_for_a_thread_and_a_stack_overflow_are_faults() {
    for (step, reason) in
        [("wait", "waits for another thread"), ("overflow", "overflowed the stack")]
    {
        let Some(rig) = rig("Probes::Life") else { return };
        let fault = rig.attempt(step).unwrap_err();
        assert_eq!(*fault.kind(), ExceptionKind::Fault);
        assert!(fault.message().contains(reason), "{fault}");
    }
}

#[test]
fn an_export_has_the_name_that_the_package_gives_an_interface() {
    let (Some(package), folder) = (probes(), Folder::new()) else { return };
    folder.copy(package);
    let name = package.file_name().unwrap().to_str().unwrap();
    let files = folder.wasmp(&format!("export {name}")).ok();
    let catalogue = folder.read(files.lines().last().unwrap());
    for wanted in ["Id=\"Probes.ISuccessor\"", "Counts on.", "href=\"#Probes.ISuccessor\""] {
        assert!(catalogue.contains(wanted), "no {wanted} in {catalogue}");
    }
}
