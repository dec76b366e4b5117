//! Events, interfaces, invocation and exceptions, inside one package and across two.

use wasmp::Value;
use wasmp::scenario::OnFault;
use wasmp::smp::{ExceptionKind, SimulatorState};

use super::{PEERS, passes, rigs, rigs_of};

#[test]
fn sinks_hear_sender_and_argument_until_one_throws() {
    let log = [
        "0s Peer hears 1 from /Model.counted",
        "0s Router hears 1 from /Model.counted",
        "0s ring",
        "0s Ariane",
        "0s Turning",
        "0s Router hears 3 from /Model.counted",
        "0s Router hears 4 from /Model.rung",
    ];
    passes("Near::Events", "subscribe emit", &log);
    passes("Near::Events", "subscribe 0s emit", &log);
}

#[test]
fn an_exception_that_no_source_catches_holds_the_run() {
    for rig in rigs("Near::Events") {
        rig.set_value("/Peer.jammed", true).unwrap();
        let thrown = rig.attempt("subscribe 5s").unwrap_err();
        assert_eq!(thrown.to_string(), "Jammed in /Peer.hear: cannot hear");
        assert_eq!(rig.simulation_time().to_string(), "1s");
    }
}

#[test]
fn an_endless_event_loop_ends_with_a_depth_error() {
    for rig in rigs("Near::Events") {
        rig.take("close_a_loop");
        for laps in ["15", "30"] {
            let thrown = rig.attempt("5s").unwrap_err();
            let message = "calls are nested more than 32 deep; do events or links form a loop?";
            assert_eq!(thrown.to_string(), format!("LimitExceeded in /Model.again: {message}"));
            // The entry point is one call, and each lap two more.
            assert_eq!((rig.state(), &*rig.show("/Model.laps")), (SimulatorState::Standby, laps));
        }
    }
}

#[test]
fn a_loop_goes_as_deep_as_the_policy_says() {
    for rig in rigs_of("Near::Events", &PEERS, |scenario| {
        scenario.packages.iter_mut().for_each(|package| package.policy.call_depth = 41);
    }) {
        let thrown = rig.attempt("close_a_loop 5s").unwrap_err();
        assert!(thrown.message().contains("more than 41 deep"), "{thrown}");
        assert_eq!(rig.show("/Model.laps"), "20");
    }
}

#[test]
fn a_sink_that_deletes_its_model_can_still_throw() {
    passes("Near::Events", "doom 0s toll", &[]);
}

#[test]
fn no_sink_hears_after_an_abort() {
    passes("Near::Events", "subscribe 0s abort_and_emit", &[]);
}

#[test]
fn a_loop_that_branches_ends_as_soon() {
    for rig in rigs("Near::Events") {
        let thrown = rig.attempt("close_a_loop close_another_loop 5s").unwrap_err();
        assert_eq!(*thrown.kind(), ExceptionKind::LimitExceeded);
        assert_eq!(rig.show("/Model.laps"), "15");
    }
}

#[test]
fn typed_interfaces_carry_arrays_structures_buffers_and_properties() {
    passes("Near::Calls", "call_typed 0s call_typed", &[]);
}

#[test]
fn operations_and_properties_are_called_by_name() {
    for rig in rigs("Near::Calls") {
        assert_eq!(rig.take("call_by_name"), ["0s hello"]);
        let wheel = Value::Structure(vec![("speed".into(), 3.0.into())]);
        let array = |items: [f64; 2]| Value::Array(items.map(Value::from).into());
        let arguments = [("factors", array([1.0, 2.0])), ("from", wheel), ("calls", 1.into())];
        let request = rig.call("/Peer.mix", arguments).unwrap();
        assert_eq!(request.result().unwrap(), array([3.0, 6.0]));
        assert_eq!(request.get("calls").unwrap(), 2u32.into());
    }
}

#[test]
fn a_bus_answers_its_caller_during_the_call() {
    for rig in rigs("Near::Calls") {
        rig.take("be_answered");
        rig.set_value("/Model.received", Vec::<u8>::new()).unwrap();
        rig.add_immediate_event(rig.member("/Model.be_answered").unwrap()).unwrap();
        rig.take("0s");
        assert_eq!(rig.value("/Model.received").unwrap(), vec![3u8, 2, 1].into());
    }
}

#[test]
fn a_caller_carries_on_when_its_bus_traps_under_it() {
    for rig in rigs_of("Near::Calls", &PEERS[1..], |scenario| {
        scenario.packages[1].policy.on_fault = OnFault::Isolate;
    }) {
        rig.add_immediate_event(rig.member("/Model.outlive_the_bus").unwrap()).unwrap();
        assert_eq!(rig.take("1s").last().unwrap(), "0s carries on");
        let [fault] = &rig.faults()[..] else { panic!("{:?}", rig.faults()) };
        assert_eq!((&*fault.package, &*fault.path), ("Far::Away", "/Peer.crash"));
        assert_eq!(rig.show("/Model.gain"), "100");
    }
}

#[test]
fn every_exception_crosses_both_ways() {
    for rig in rigs("Near::Calls") {
        for kind in ExceptionKind::predefined().chain([ExceptionKind::named("Overheated")]) {
            let name = Value::from(kind.to_string());
            let thrown = rig.call("/Model.exchange", [("name", name)]).unwrap_err();
            let expected = kind.with("in return").described("Another test").sent_by("/Model.raise");
            assert_eq!(thrown, expected);
        }
    }
}
