//! `OnTimer` (4.6).

use wasmp_kernel::{Duration, Member};

use crate::rig::Rig;
use crate::sheet::*;
use crate::state_machines::sheet;

fn rig(transitions: &[String]) -> Rig {
    Rig::alone(&sheet(&[machine("m", "A B C", transitions)]))
}

#[test]
fn a_timer_is_an_event_at_its_time_after_entry() {
    let rig = rig(&[
        transition("go: A>B", &on("In.go", ""), ""),
        transition("wait: B>C", &after(20), ""),
    ]);
    rig.run_to(7);
    rig.send("go", "").unwrap();
    assert_eq!(rig.path(rig.next_event().unwrap().entry_point), "/Device.m_timer");
    rig.run_until(Duration::from_nanos(26_999_999)).unwrap();
    assert_eq!(rig.show("m"), "B");
    rig.run_to(27);
    assert_eq!(rig.show("m"), "C");
}

#[test]
fn leaving_a_state_stops_its_timer_and_coming_back_starts_it_again() {
    let go = on("In.go", "");
    let rig = rig(&[
        transition("wait: A>C", &after(10), ""),
        transition("go: A>B", &go, ""),
        transition("back: B>A", &go, ""),
    ]);
    rig.run_to(8);
    rig.send("go", "").unwrap();
    assert_eq!(rig.next_event_time(), None);
    rig.send("go", "").unwrap();
    assert_eq!(rig.next_event_time(), Some(Duration::from_millis(18)));
}

#[test]
fn an_internal_transition_does_not_start_timers_again() {
    let rig = rig(&[
        transition("poke: A>A", &on("In.go", ""), ""),
        transition("tick: A>A", &after(3), "Mark1"),
        transition("wait: A>B", &after(10), "Mark2"),
    ]);
    rig.run_to(9);
    rig.send("go", "").unwrap();
    rig.run_to(10);
    assert_eq!([rig.show("m"), rig.show("trail")], ["B", "12"]);
}

#[test]
fn an_internal_timer_repeats_if_that_is_asked_for() {
    let rig = rig(&[
        transition("tick: A>A", &after(3), "Mark1"),
        transition("wait: A>B", &after(10), "Mark2"),
    ]);
    rig.set(rig.field("/Device.repeat_timers").unwrap(), true).unwrap();
    rig.run_to(100);
    assert_eq!(rig.show("trail"), "1112");
}

#[test]
fn a_timer_whose_guard_is_false_yields_to_the_else_or_passes() {
    let never = guard("n equals 1");
    let rig = rig(&[
        transition("early: A>C", &(after(1) + &never), "Mark1"),
        transition("guarded: A>C", &(after(2) + &never), "Mark2"),
        transition("else: A>B", &after(2), "Mark3"),
    ]);
    rig.run_to(100);
    assert_eq!([rig.show("m"), rig.show("trail")], ["B", "3"]);
    rig.assert_nominal();
}

#[test]
fn two_timers_that_match_hold_the_run() {
    let [first, second] = ["n equals 0", "trail equals 0"].map(|it| after(1) + &guard(it));
    let rig = rig(&[transition("one: A>B", &first, ""), transition("two: A>C", &second, "")]);
    let error = rig.run_until(Duration::from_secs(1)).unwrap_err();
    assert!(error.message().starts_with("the timer in `A` triggers both `one`"), "{error}");
}

#[test]
fn running_the_entry_point_by_hand_changes_nothing() {
    let rig = rig(&[transition("wait: A>B", &after(10), "")]);
    rig.execute(rig.member("/Device.m_timer").unwrap()).unwrap();
    assert_eq!((rig.show("m").as_str(), rig.events().len()), ("A", 1));
    assert_eq!(rig.next_event_time(), Some(Duration::from_millis(10)));
}

#[test]
fn a_deleted_device_leaves_no_event() {
    let rig = rig(&[transition("wait: A>B", &after(10), "")]);
    rig.delete(Member::MODELS, rig.component("/Device").unwrap()).unwrap();
    assert_eq!(rig.next_event_time(), None);
}
