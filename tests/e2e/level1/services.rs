//! The scheduler, the time keeper, the event manager and the logger.

use std::cell::Cell;
use std::rc::Rc;

use wasmp::Duration;
use wasmp::smp::DateTime;

use super::{passes, rigs};

#[test]
fn events_follow_their_clocks_in_order_of_posting() {
    let log = [
        "0s b",
        "0s hello",
        "1s a",
        "2s simulation 2s, epoch 32s, mission 12s",
        "2s a",
        "3s simulation 3s, epoch 33s, mission 13s",
    ];
    passes("Near::Timing", "post_on_each_clock 9s", &log);
}

#[test]
fn zulu_events_run_in_standby() {
    for rig in rigs("Near::Timing") {
        let now = Rc::new(Cell::new(50));
        let clock = now.clone();
        rig.set_zulu_clock(move || {
            DateTime::from_nanos(Duration::from_secs(clock.get()).as_nanos())
        });
        rig.take("post_in_real_time");
        for (second, log) in [(50, &[][..]), (51, &["0s b"]), (59, &["0s a"])] {
            now.set(second);
            rig.run_zulu_events().unwrap();
            assert_eq!(rig.take(""), log);
        }
    }
}

#[test]
fn a_model_parks_changes_and_removes_events() {
    passes("Near::Timing", "change_events 20s", &["2s a", "3s last", "5s a"]);
}

#[test]
fn a_model_sets_the_clocks_and_events_keep_their_times() {
    let log = [
        "0s simulation 0s, epoch 10s, mission 10s",
        "0s simulation 0s, epoch 10s, mission 22s",
        "2s simulation 2s, epoch 12s, mission 24s",
        "3s b",
    ];
    passes("Near::Timing", "set_the_clocks 20s", &log);
}

#[test]
fn global_events_run_now_or_later() {
    let log = ["0s hello", "0s heard in Standby", "0s emitted", "0s heard in Executing"];
    passes("Own::Services", "emit_globally 0s", &log);
}

#[test]
fn a_model_logs_every_kind_and_its_own() {
    for rig in rigs("Own::Services") {
        rig.attempt("log_each_kind").unwrap();
        let records = rig.records.take();
        let kinds: Vec<_> = records.iter().map(|record| &record.kind_name).collect();
        assert_eq!(kinds, ["Information", "Event", "Warning", "Error", "Debug", "Telemetry"]);
        assert!(records.iter().all(|record| record.path == "/Model" && record.message == "text"));
    }
}
