//! Transitions that a model asks for, and state that it stores itself.

use wasmp::smp::{ExceptionKind, SimulatorState};

use super::{Rig, passes, rigs};

const OPERATOR: &str = "Near::Operator";

/// A rig in which this entry point runs after a second, and then the peer greets.
fn later(entry_point: &str) -> impl Iterator<Item = Rig> {
    rigs(OPERATOR).inspect(move |rig| {
        rig.call("/Model.later", [("name", entry_point.into())]).unwrap();
    })
}

#[test]
fn a_model_holds_after_its_event_or_after_the_time_step() {
    for (hold, log) in [("hold_now", &[][..]), ("hold_after_the_step", &["1s hello"])] {
        for rig in later(hold) {
            assert_eq!(rig.take("5s"), log);
            assert_eq!(rig.simulation_time().to_string(), "1s");
        }
    }
}

#[test]
fn a_model_runs_initialises_and_reconnects() {
    let log = [
        "0s Initialising",
        "0s hello",
        "0s Standby",
        "0s Reconnecting",
        "0s Standby",
        "0s Connected",
        "0s Executing",
    ];
    passes(OPERATOR, "report_each_state initialise reconnect run", &log);
}

#[test]
fn a_model_exits() {
    let log = ["0s Exiting", "0s Peer disconnects", "0s Router disconnects"];
    passes(OPERATOR, "report_each_state exit", &log);
}

#[test]
fn a_model_aborts_in_its_event() {
    for rig in later("abort") {
        assert_eq!(rig.take("report_each_state 5s"), ["0s Executing", "1s Aborting"]);
        assert_eq!(rig.state(), SimulatorState::Aborting);
    }
}

#[test]
fn a_model_stores_and_restores_with_its_own_state_and_files() {
    let log = ["0s 2 restored from own.wasmpbp", "0s [0.0, 1.0]"];
    passes(OPERATOR, "remember remember store remember 5s restore recall", &log);
}

#[test]
fn a_store_asked_for_in_an_event_follows_the_time_step() {
    for rig in later("store") {
        let log = [
            "0s Executing",
            "1s hello",
            "1s Standby",
            "1s Storing",
            "1s Standby",
            "1s Executing",
            "5s Standby",
        ];
        assert_eq!(rig.take("report_each_state 5s"), log);
        rig.take("restore");
        assert_eq!((&*rig.simulation_time().to_string(), rig.events().len()), ("1s", 0));
    }
}

#[test]
fn an_extra_file_cannot_leave_the_breakpoint() {
    for rig in rigs(OPERATOR) {
        rig.set_value("/Model.file", "../outside").unwrap();
        assert_eq!(*rig.attempt("store").unwrap_err().kind(), ExceptionKind::CannotStore);
        assert!(!rig.folder.path("own.wasmpbp").exists());
    }
}
