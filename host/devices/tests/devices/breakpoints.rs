//! A device is whole in a breakpoint.

use crate::data_units::PACKETS;
use crate::rig::Rig;
use crate::sheet::*;
use crate::transactions::pair;

fn carry(from: &Rig, to: &Rig) {
    to.restore_snapshot(&from.snapshot().unwrap(), Default::default()).unwrap();
}

#[test]
fn timers_and_open_transactions_go_on_in_another_simulation() {
    let (first, second) = (pair(), pair());
    first.send("fetch", "address=2").unwrap();
    first.run_to(3);
    carry(&first, &second);
    second.run_to(4);
    assert_eq!(second.show("m"), "Waiting");
    second.run_to(5);
    assert_eq!([second.show("m"), second.show("data")], ["Done", "22"]);
    assert_eq!(second.next_event_time(), None, "the restored time-out is stopped");
}

/// It keeps any packet in a variable of the abstract type, and sends it again when asked.
fn keeper() -> Rig {
    let data = "data:Packet:dataUnit='true'";
    let link = interface(
        "Link",
        "",
        &[command("keep", "async", data), command("give", "sync", &format!("{data}:mode='out'"))],
    );
    let device = Component {
        provides: "Up:Link",
        variables: "kept:Packet",
        activities: vec![activity("Give", &[send("Up.give transaction='t'", "data=kept")])],
        machines: vec![machine(
            "m",
            "On",
            &[
                transition("keep: On>On", &on("Up.keep", "data=kept"), ""),
                transition("give: On>On", &on("Up.give transaction='t'", ""), "Give"),
            ],
        )],
        ..Component::default()
    };
    Rig::alone(&package(PACKETS, &link, &device.named("Device")))
}

#[test]
fn what_a_field_cannot_show_is_stored_too() {
    let (first, second) = (keeper(), keeper());
    first.send("keep", "data=0202102030").unwrap();
    assert_eq!(first.show("kept"), "{kind: 2, sum: 48}");
    carry(&first, &second);
    assert_eq!(second.send("give", "").unwrap().get("data").unwrap().to_string(), "0202102030");
}

#[test]
fn a_restore_takes_away_what_came_later() {
    let rig = keeper();
    rig.send("keep", "data=01010303").unwrap();
    carry(&keeper(), &rig);
    rig.send("give", "").unwrap_err();
    rig.assert_off_nominal("cannot encode it");
}

#[test]
fn an_integer_wider_than_its_field_survives() {
    let wide = "<IntegerDataType name='Wide'><IntegerDataEncoding sizeInBits='96' encoding='unsigned'/></IntegerDataType>";
    let steps = [
        transition("grow: A>B", &after(1), "Grow"),
        transition("shrink: B>C", &after(1), "Shrink"),
    ];
    let device = Component {
        variables: "n:Wide",
        activities: vec![
            activity("Grow", &[calculate("n", "2 80 @pow")]),
            activity("Shrink", &[calculate("n", "n 2 78 @pow @divide")]),
        ],
        machines: vec![machine("m", "A B C", &steps)],
        ..Component::default()
    };
    let [first, second] = [(); 2].map(|()| Rig::alone(&package(wide, "", &device.named("Device"))));
    first.run_to(1);
    assert_eq!(first.show("n"), u64::MAX.to_string());
    carry(&first, &second);
    second.run_to(2);
    assert_eq!(second.show("n"), "4");
}
