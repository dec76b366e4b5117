//! Synchronous and asynchronous commands (4.5).

use wasmp_kernel::{ExceptionKind, Simple};

use crate::rig::{Rig, read};
use crate::sheet::*;

/// `Device` reads from `Memory`, which answers address 1 at once, 2 after 5 ms and 3 never, and
/// fails at 4 at once and at 5 after 5 ms.
pub fn sheet() -> String {
    let bus = interface(
        "Bus",
        "",
        &[
            command("read", "sync", "address:U8:defaultValue='1' data:U8:mode='out'"),
            command("alarm", "async", "level:U8:mode='out'"),
        ],
    );
    let orders = interface(
        "Orders",
        "",
        &[command("fetch", "async", "address:U8"), command("twice", "async", "address:U8")],
    );
    let request = |address| {
        on("Up.read transaction='r'", "address=address")
            + &guard(&format!("address equals {address}"))
    };
    let memory = Component {
        provides: "Up:Bus",
        variables: "address:U8 data:U8",
        activities: vec![
            activity(
                "Answer",
                &[
                    calculate("data", "address 11 @multiply"),
                    send("Up.read transaction='r'", "data=data"),
                ],
            ),
            activity(
                "Refuse",
                &[
                    send("Up.read transaction='r' failed='true'", ""),
                    send("Up.alarm", "level=address"),
                ],
            ),
        ],
        machines: vec![machine(
            "m",
            "Ready Slow",
            &[
                transition("now: Ready>Ready", &request(1), "Answer"),
                transition("never: Ready>Ready", &request(3), ""),
                transition("refuse: Ready>Ready", &request(4), "Refuse"),
                transition(
                    "later: Ready>Slow",
                    &on("Up.read transaction='r'", "address=address"),
                    "",
                ),
                transition(
                    "answer: Slow>Ready",
                    &(after(5) + &guard("address equals 2")),
                    "Answer",
                ),
                transition("fail: Slow>Ready", &after(5), "Refuse"),
            ],
        )],
        ..Component::default()
    };
    let device = Component {
        provides: "In:Orders",
        requires: "Down:Bus",
        variables: "address:U8 data:U8 first:U8 level:U8",
        activities: vec![
            activity("Read", &[send("Down.read transaction='one'", "address=address")]),
            activity("Twice", &[send("Down.read transaction='two'", ""), call("Read")]),
        ],
        machines: vec![
            machine(
                "m",
                "Idle Waiting Done Failed",
                &[
                    "<ExitState name='Silent'/>".into(),
                    transition("fetch: Idle>Waiting", &on("In.fetch", "address=address"), "Read"),
                    transition("twice: Idle>Waiting", &on("In.twice", "address=address"), "Twice"),
                    transition(
                        "first: Waiting>Waiting",
                        &on("Down.read transaction='two'", "data=first"),
                        "",
                    ),
                    transition(
                        "done: Waiting>Done",
                        &on("Down.read transaction='one'", "data=data"),
                        "",
                    ),
                    transition(
                        "failed: Waiting>Failed",
                        &on("Down.read transaction='one' failed='true'", ""),
                        "",
                    ),
                    transition("timeout: Waiting>Silent", &after(100), ""),
                ],
            ),
            machine(
                "watch",
                "On",
                &[transition("alarm: On>On", &on("Down.alarm", "level=level"), "")],
            ),
        ],
        maps: "",
    };
    package("", &(bus + &orders), &(device.named("Device") + &memory.named("Memory")))
}

pub fn pair() -> Rig {
    let rig = Rig::build(read(&sheet()), &["t::Device", "t::Memory"], &[]);
    rig.link("/Device.Down", "/Memory.Up");
    rig.connect().unwrap();
    rig
}

fn fetch(address: u8) -> Rig {
    let rig = pair();
    rig.send("fetch", &format!("address={address}")).unwrap();
    rig
}

#[test]
fn an_answer_that_comes_at_once_is_the_result_of_the_operation() {
    let rig = fetch(1);
    assert_eq!([rig.show("m"), rig.show("data")], ["Done", "11"]);
    let request = rig.call("/Memory.read", &[("address", 1.into())]).unwrap();
    assert_eq!(request.get("data").unwrap().to_string(), "11");
    rig.assert_nominal();
}

#[test]
fn a_late_answer_goes_up_the_back_reference() {
    let rig = fetch(2);
    assert_eq!(rig.show("m"), "Waiting");
    rig.run_to(5);
    assert_eq!([rig.show("m"), rig.show("data")], ["Done", "22"]);
    rig.assert_nominal();
}

#[test]
fn another_model_is_told_that_the_answer_is_pending_and_then_gets_it() {
    let rig = Rig::build(read(&sheet()), &["t::Memory"], &["t::BusAnswers", "t::BusUser"]);
    rig.link("/Peer.other", "/Memory.Up");
    rig.connect().unwrap();
    for (address, until) in [(2, 5), (5, 10)] {
        let thrown = rig.call("/Memory.read", &[("address", address.into())]).unwrap_err();
        assert_eq!(thrown.kind().to_string(), "Pending");
        rig.run_to(until);
    }
    assert_eq!(rig.peer.calls(), ["read_done(22)", "read_failed()", "on_alarm(5)"]);
}

#[test]
fn a_late_answer_is_ignored_by_a_user_who_did_not_ask() {
    let rig = pair();
    rig.call("/Memory.read", &[("address", 2.into())]).unwrap_err();
    rig.run_to(5);
    assert_eq!([rig.show("m"), rig.show("data")], ["Idle", "0"]);
    rig.assert_nominal();
}

#[test]
fn each_answer_finds_the_transition_of_its_transaction() {
    let rig = pair();
    rig.send("twice", "address=2").unwrap();
    rig.run_to(5);
    assert_eq!(["m", "first", "data"].map(|it| rig.show(it)), ["Done", "11", "22"]);
}

#[test]
fn a_sheet_that_names_no_transaction_gets_its_answers_too() {
    let sheet = sheet()
        .replace("transaction='one'", "")
        .replace(
            "command='read' transaction='two'><ArgumentValue",
            "command='alarm'><ArgumentValue",
        )
        .replace("name='data' outputVariableRef='first'", "name='level' outputVariableRef='first'");
    let rig = Rig::new(&sheet, "Down", &["t::Bus"]);
    rig.peer.answer(|_, _| Err(ExceptionKind::named("Pending").with("")));
    rig.send("fetch", "").and_then(|_| rig.send("read_done", "data=43")).unwrap();
    assert_eq!([rig.show("m"), rig.show("data")], ["Done", "43"]);
}

#[test]
fn a_request_that_arrives_during_a_transition_is_answered_late() {
    let rig = Rig::build(read(&sheet()), &["t::Memory"], &["t::BusAnswers", "t::BusUser"]);
    rig.link("/Peer.other", "/Memory.Up");
    rig.connect().unwrap();
    rig.peer.answer(|kernel, heard| {
        if heard == "on_alarm(4)" {
            let thrown =
                crate::rig::call(kernel, "/Memory.read", &[("address", 1.into())]).unwrap_err();
            assert_eq!(thrown.kind().to_string(), "Pending");
        }
        Ok(None)
    });
    rig.call("/Memory.read", &[("address", 4.into())]).unwrap_err();
    assert_eq!(rig.peer.calls(), ["on_alarm(4)", "read_done(11)"]);
}

#[test]
fn a_failure_triggers_the_failed_transition_early_or_late() {
    for (address, until) in [(4, 0), (5, 5)] {
        let rig = fetch(address);
        rig.run_to(until);
        assert_eq!([rig.show("m"), rig.show("level")], ["Failed".into(), address.to_string()]);
        rig.assert_nominal();
    }
}

#[test]
fn a_request_that_is_never_answered_times_out() {
    for rig in [fetch(3), Rig::alone(&sheet())] {
        if rig.show("m") == "Idle" {
            rig.send("fetch", "address=1").unwrap();
        }
        rig.run_to(100);
        rig.assert_off_nominal("the exit state `Silent`");
    }
}

#[test]
fn another_model_provides_by_returning_or_throwing() {
    let fetch = |outcome: Result<u8, &'static str>| {
        let rig = Rig::new(&sheet(), "Down", &["t::Bus"]);
        rig.peer.answer(move |_, _| {
            outcome
                .map(|it| Some(vec![Simple::Uint8(it)]))
                .map_err(|it| ExceptionKind::named(it).with(""))
        });
        rig.send("fetch", "address=9").unwrap();
        assert_eq!(rig.peer.calls(), ["read(9)"]);
        rig
    };
    assert_eq!(fetch(Ok(42)).show("data"), "42");
    assert_eq!(fetch(Err("Timeout")).show("m"), "Failed");
    let rig = fetch(Err("Pending"));
    rig.send("read_done", "data=43").unwrap();
    assert_eq!([rig.show("m"), rig.show("data")], ["Done", "43"]);
}

#[test]
fn a_failure_that_the_sheet_does_not_foresee_is_off_nominal() {
    let rig = Rig::new(
        &sheet().replace("transaction='one' failed='true'", "transaction='other'"),
        "Down",
        &["t::Bus"],
    );
    rig.peer.answer(|_, _| Err(ExceptionKind::named("Timeout").with("no reply")));
    rig.send("fetch", "").unwrap();
    rig.assert_off_nominal("the request of `Down.read` has thrown Timeout in /Peer.read: no reply");
}

#[test]
fn a_link_with_no_way_back_is_warned_of() {
    let rig = Rig::build(read(&sheet()), &["t::Device", "t::Memory"], &[]);
    rig.add_reference(rig.member("/Device.Down").unwrap(), rig.component("/Memory").unwrap())
        .unwrap();
    rig.connect().unwrap();
    assert_eq!(
        rig.log(),
        ["/Device: no indication of `Down` can come from /Memory: give the link a BackReference"]
    );
}
