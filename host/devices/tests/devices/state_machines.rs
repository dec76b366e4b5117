//! The rules of 4.6, in its order. Those about time are in `timers`.

use wasmp_kernel::Duration;
use wasmp_seds::Loader;

use crate::rig::{Rig, call as invoke, read};
use crate::sheet::*;

/// The activity `Mark1` marks the trail with 1, and so on.
pub fn sheet(machines: &[String]) -> String {
    let commands = [
        command("go", "async", "n:U8"),
        command("stop", "async", "n:U8"),
        command("ask", "sync", ""),
    ];
    let mut activities: Vec<_> =
        (1..=5).map(|n| activity(&format!("Mark{n}"), &[mark(&n.to_string())])).collect();
    activities.push(activity("Tell", &[send("Out.tell", "n=1"), mark("1")]));
    let (variables, machines) = ("trail:I64 n:U8", machines.to_vec());
    let device = Component {
        provides: "In:Orders",
        requires: "Out:News",
        variables,
        activities,
        machines,
        maps: "",
    };
    let interfaces = interface("Orders", "", &commands)
        + &interface("News", "", &[command("tell", "async", "n:U8")]);
    package("", &interfaces, &device.named("Device"))
}

fn rig(states: &str, more: &[String]) -> Rig {
    Rig::new(&sheet(&[machine("m", states, more)]), "Out", &["t::News"])
}

pub fn state(name: &str, on_entry: u8, on_exit: u8) -> String {
    format!(
        "<State name='{name}'><OnEntry activity='Mark{on_entry}'/><OnExit activity='Mark{on_exit}'/></State>"
    )
}

fn go() -> String {
    on("In.go", "n=n")
}

/// From `S` through `B` to `C`, which mark the trail as they are entered and left.
fn marking(more: &str) -> Rig {
    let rig = rig(
        "S",
        &[
            state("B", 1, 2),
            state("C", 4, 5),
            transition("first: S>B", &on("In.ask", ""), ""),
            more.into(),
        ],
    );
    rig.send("ask", "").unwrap();
    rig
}

#[test]
fn a_transition_triggers_only_from_its_own_state() {
    let rig = rig(
        "A B C",
        &[transition("one: A>B", &go(), "Mark1"), transition("two: B>C", &go(), "Mark2")],
    );
    rig.send("go", "").unwrap();
    assert_eq!([rig.show("m"), rig.show("trail")], ["B", "1"]);
    rig.send("go", "").unwrap();
    assert_eq!([rig.show("m"), rig.show("trail")], ["C", "12"]);
}

#[test]
fn a_transition_triggers_only_on_its_own_primitive() {
    let rig = rig(
        "A B C",
        &[transition("one: A>B", &go(), ""), transition("two: A>C", &on("In.stop", ""), "")],
    );
    rig.run_to(1000);
    assert_eq!(rig.show("m"), "A");
    rig.send("stop", "").unwrap();
    assert_eq!(rig.show("m"), "C");
}

#[test]
fn a_guard_must_hold_of_the_arguments_which_are_kept_only_then() {
    let rig = rig("A B", &[transition("one: A>B", &(go() + &guard("n greaterThan 5")), "")]);
    rig.send("go", "n=5").unwrap();
    rig.assert_off_nominal("the request of `In.go` is not expected in `A`: no guard holds");
    assert_eq!([rig.show("m"), rig.show("n")], ["A", "0"]);
    rig.send("go", "n=6").unwrap();
    assert_eq!([rig.show("m"), rig.show("n")], ["B", "6"]);
}

#[test]
fn a_transition_with_no_guard_is_the_else_of_the_others() {
    let rig = rig(
        "A",
        &[
            transition("other: A>A", &go(), "Mark3"),
            transition("one: A>A", &(go() + &guard("n equals 1")), "Mark1"),
            transition("two: A>A", &(go() + &guard("n equals 2")), "Mark2"),
        ],
    );
    ["n=2", "n=9", "n=1"].iter().for_each(|it| drop(rig.send("go", it).unwrap()));
    assert_eq!(rig.show("trail"), "231");
    rig.assert_nominal();
}

#[test]
fn an_external_transition_exits_then_acts_then_enters() {
    let rig = marking(&transition("on: B>C", &go(), "Mark3"));
    assert_eq!(rig.show("trail"), "1");
    rig.send("go", "").unwrap();
    assert_eq!([rig.show("m"), rig.show("trail")], ["C", "1234"]);
}

#[test]
fn an_internal_transition_neither_exits_nor_enters() {
    let rig = marking(&transition("stay: B>B", &go(), "Mark3"));
    rig.send("go", "").unwrap();
    assert_eq!([rig.show("m"), rig.show("trail")], ["B", "13"]);
}

#[test]
fn activities_take_no_time() {
    let rig = marking(&transition("on: B>C", &after(5), "Mark3"));
    rig.run_until(Duration::from_millis(5)).unwrap();
    assert_eq!(
        (rig.show("trail").as_str(), rig.events_executed(), rig.next_event_time()),
        ("1234", 1, None)
    );
}

#[test]
fn a_transition_is_finished_before_the_next_begins() {
    let rig = rig(
        "A B C",
        &[
            transition("one: A>B", &go(), "Tell"),
            transition("two: B>C", &on("In.stop", ""), "Mark2"),
        ],
    );
    rig.peer.answer(|kernel, _| invoke(kernel, "/Device.stop", &[]).map(|_| None));
    rig.send("go", "").unwrap();
    assert_eq!([rig.show("m"), rig.show("trail")], ["C", "12"]);
    rig.assert_nominal();
}

#[test]
fn two_transitions_that_match_are_an_error() {
    let [low, high] = ["n lessThan 6", "n greaterThan 4"].map(|it| go() + &guard(it));
    let rig = rig(
        "A B C",
        &[transition("low: A>B", &low, "Mark1"), transition("high: A>C", &high, "Mark2")],
    );
    let error = rig.send("go", "n=5").unwrap_err().to_string();
    assert!(
        error.starts_with(
            "AmbiguousTransition in /Device: the request of `In.go` triggers both `low` (sheet.xml:"
        ),
        "{error}"
    );
    assert!(error.contains("and `high` (sheet.xml:"), "{error}");
    assert_eq!([rig.show("m"), rig.show("trail")], ["A", "0"]);
}

#[test]
fn machines_run_side_by_side_but_may_not_share_a_primitive() {
    let rig = Rig::alone(&sheet(&[
        machine(
            "m",
            "A B",
            &[transition("one: A>B", &go(), ""), transition("two: B>A", &on("In.stop", ""), "")],
        ),
        machine(
            "k",
            "X Y",
            &[
                transition("three: X>Y", &on("In.stop", ""), ""),
                transition("four: Y>X", &on("In.stop", ""), ""),
            ],
        ),
    ]));
    rig.send("stop", "").and_then(|_| rig.send("go", "")).unwrap();
    assert_eq!([rig.show("m"), rig.show("k")], ["B", "Y"]);
    assert_eq!(rig.send("stop", "").unwrap_err().kind().to_string(), "AmbiguousTransition");
}

#[test]
fn there_is_one_way_to_start() {
    for states in [
        "<StateMachine name='m'><EntryState name='A'/><EntryState name='B'/></StateMachine>",
        "<StateMachine name='m' defaultEntryState='B'><EntryState name='A'/><State name='B'/></StateMachine>",
    ] {
        let problems = Loader::new().text("sheet.xml", sheet(&[states.into()])).load().unwrap_err();
        assert!(problems.to_string().contains("`EntryState`"), "{problems}");
    }
}

#[test]
fn a_machine_starts_in_its_entry_state() {
    let first = transition("first: Start>A", &after(0), "Mark1");
    let rig = Rig::alone(&sheet(&[format!(
        "<StateMachine name='m'><State name='A'/><EntryState name='Start'/>{first}</StateMachine>"
    )]));
    assert_eq!(rig.show("m"), "Start");
    rig.run_to(0);
    assert_eq!([rig.show("m"), rig.show("trail")], ["A", "1"]);
}

#[test]
fn a_machine_enters_its_default_state_at_once() {
    let states = state("A", 1, 2) + &state("B", 3, 4);
    let rig = Rig::alone(&sheet(&[format!(
        "<StateMachine name='m' defaultEntryState='B'>{states}</StateMachine>"
    )]));
    assert_eq!([rig.show("m"), rig.show("trail")], ["B", "3"]);
}

#[test]
fn a_configured_state_is_the_first() {
    let rig =
        Rig::build(read(&sheet(&[machine("m", "A", &[state("B", 3, 4)])])), &["t::Device"], &[]);
    rig.set(rig.field("/Device.m").unwrap(), "B").and_then(|()| rig.connect()).unwrap();
    assert_eq!([rig.show("m"), rig.show("trail")], ["B", "3"]);
}

#[test]
fn an_exit_state_is_off_nominal_until_a_reset() {
    let rig =
        rig("A", &["<ExitState name='Dead'/>".into(), transition("die: A>Dead", &go(), "Mark1")]);
    rig.send("go", "").unwrap();
    rig.assert_off_nominal("`m` has reached the exit state `Dead`");
    rig.execute(rig.member("/Device.reset").unwrap()).unwrap();
    assert_eq!(["m", "trail", "off_nominal"].map(|it| rig.show(it)), ["A", "0", "false"]);
}

#[test]
fn an_unexpected_primitive_is_off_nominal_and_logged_once_and_the_device_goes_on() {
    let rig = rig("A B", &[transition("one: A>B", &go(), "")]);
    rig.send("stop", "").and_then(|_| rig.send("stop", "")).unwrap();
    rig.assert_off_nominal("the request of `In.stop` is not expected in `A`");
    assert_eq!(rig.send("ask", "").unwrap_err().kind().to_string(), "Failed");
    rig.send("go", "").unwrap();
    assert_eq!([rig.show("m"), rig.show("off_nominal")], ["B", "true"]);
}
