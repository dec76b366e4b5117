//! What an operator does replays to the same result.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use super::{COUNTERS, Served};
use crate::rogues::rogue_project;
use crate::support::{Folder, counters};

/// Ends the server, replays its journal, and compares the two breakpoints.
#[track_caller]
fn assert_replays(folder: &Folder, served: Served, journal: &str) {
    served.ask("hold", json!({}));
    served.ask("store", json!({ "file": "live.wbp" }));
    served.end();
    folder.wasmp(&format!("run {journal} --store replayed.wbp")).ok();
    let difference = folder.wasmp("diff live.wbp replayed.wbp");
    assert_eq!(difference.status, 0, "{}\n{}", difference.stdout, folder.read(journal));
}

fn request() -> impl Strategy<Value = (&'static str, Value)> {
    let model = || prop_oneof!["/Top/A", "/Top/B"];
    let on = move |method, member: &'static str| {
        model().prop_map(move |it| (method, json!({ "path": it + member })))
    };
    let with = move |method, member: &'static str| {
        (model(), -9..9)
            .prop_map(move |(it, value)| (method, json!({ "path": it + member, "value": value })))
    };
    prop_oneof![
        4 => prop_oneof!["event", "time-step", "700ms", "3s"].prop_map(|by| ("step", json!({ "by": by }))),
        3 => Just(("run", json!({}))),
        1 => Just(("hold", json!({}))),
        1 => prop_oneof![Just(300), Just(2_000)].prop_map(|factor| ("speed", json!({ "factor": factor }))),
        1 => prop_oneof![Just(vec![]), Just(vec!["/Top/B.step"])].prop_map(|it| ("hold-on", json!({ "before": it }))),
        2 => with("set", ".count"),
        1 => with("set", ".stepSize"),
        1 => with("force", ".input"),
        1 => on("unforce", ".input"),
        1 => on("fail", ".stuck"),
        2 => on("unfail", ".stuck"),
        1 => on("call", ".step"),
        1 => Just(("call", json!({ "path": "/Top/A.scale", "arguments": { "factor": -1 } }))),
        1 => Just(("store", json!({ "name": "mark" }))),
        1 => Just(("restore", json!({ "name": "mark" }))),
        1 => Just(("record", json!({ "paths": ["/Top/A"], "every": "300ms" }))),
    ]
}

#[test]
fn any_operation_of_a_scripted_run_replays_exactly() {
    let mut runner = TestRunner::deterministic();
    for _ in 0..12 {
        let folder = counters();
        folder.write("in.csv", "time,/Top/A.input\n0,1\n2,2\n4.5,3\n");
        folder.write(
            "scenario.toml",
            "inputs = ['tutorial.wasm', 'counters.smpasb']
            series = [{ file = 'in.csv' }]
            action = [
                { at = '0s', set = { '/Top/B.count' = 3 } },
                { at = '2s', call = '/Top/B.scale', with.factor = 2 },
                { at = '5s', hold = true },
                { when = '/Top/A.count > 6', set = { '/Top/A.count' = 0 } },
            ]",
        );
        let served = Served::start(&folder, "--set /Top/B.period=1s --seed 7 --speed 500");
        served.ask("store", json!({ "name": "mark" }));
        for (method, parameters) in
            proptest::collection::vec(request(), 40).new_tree(&mut runner).unwrap().current()
        {
            served.ask(method, parameters);
        }
        assert_replays(&folder, served, "journal.toml");
    }
}

#[test]
fn a_journal_goes_on_from_a_file_and_from_another_journal() {
    let folder = counters();
    folder
        .wasmp(&format!("run {COUNTERS} --until 5.5s --set /Top/B.count=100 --store five.wbp"))
        .ok();
    let served = Served::start(&folder, COUNTERS);
    served.ask("step", json!({ "by": "9s" }));
    served.ask("restore", json!({ "file": "five.wbp" }));
    served.ask("step", json!({ "by": "1s" }));
    served.ask("set", json!({ "path": "/Top/A.period", "value": 5 }));
    assert_replays(&folder, served, "journal.toml");

    let served = Served::start(&folder, "journal.toml");
    assert_eq!(served.value("/Top/B.count"), 100 + 1 + 2 + 3 + 4 + 5 + 6);
    served.ask("step", json!({ "by": "event" }));
    assert_replays(&folder, served, "journal-2.toml");

    // Back to before this server's start, from a file that is then stored over.
    let served = Served::start(&folder, "journal-2.toml");
    served.ask("restore", json!({ "file": "five.wbp" }));
    served.ask("call", json!({ "path": "/Top/A.scale", "arguments": { "factor": 10 } }));
    served.ask("store", json!({ "file": "five.wbp" }));
    served.ask("step", json!({ "by": "event" }));
    assert_replays(&folder, served, "journal-3.toml");
    folder
        .wasmp("campaign journal-3.toml --vary /Top/A.increment=grid(1,2)")
        .fails(2, &["would undo what is varied"]);
}

#[test]
fn no_journal_replaces_a_file_or_stays_behind_empty() {
    let folder = counters();
    let [first, second, idle] = [(); 3].map(|()| Served::start(&folder, COUNTERS));
    for (served, by) in [(first, "1s"), (second, "2s")] {
        served.ask("step", json!({ "by": by }));
        served.end();
    }
    idle.end();
    assert!(
        folder.read("journal.toml").contains("until = \"1s\"")
            && folder.read("journal-2.toml").contains("until = \"2s\"")
    );
    assert!(!folder.path("journal-3.toml").exists());
    folder
        .wasmp(&format!("serve {COUNTERS} --journal journal.toml"))
        .fails(2, &["journal.toml", "exists"]);
}

#[test]
fn exceptions_that_the_operator_saw_do_not_end_the_replay() {
    let Some(folder) = rogue_project("") else { return };
    let served = Served::start(&folder, "--set /Top/Rogue.act=escape-throw --speed free");
    let call = json!({ "path": "/Top/Rogue.attempt", "arguments": { "act": "escape-throw" } });
    assert_eq!(served.post("call", &call).0, 422);
    assert_eq!(served.run(json!({ "until": "5s" }))["stopped"]["reason"], "error");
    assert_eq!(served.run(json!({ "until": "5s" }))["stopped"]["reason"], "reached");
    assert_replays(&folder, served, "journal.toml");
}

#[test]
fn a_journal_refuses_another_simulation() {
    let folder = counters();
    let served = Served::start(&folder, COUNTERS);
    served.ask("step", json!({ "by": "4s" }));
    served.end();
    folder
        .wasmp("run journal.toml --set /Top/A.period=2s")
        .fails(1, &["journal.toml:", "2 events have run by 4s, not 4"]);
}

#[test]
fn a_journal_says_its_format_and_a_later_one_is_refused() {
    let folder = counters();
    let served = Served::start(&folder, COUNTERS);
    served.ask("step", json!({}));
    served.end();
    let later = folder.read("journal.toml").replace("format = 1\n", "unheard-of = 1\nformat = 2\n");
    folder.write("later.toml", &later);
    folder.wasmp("run later.toml").fails(2, &["later.toml:4:10", "has format 2", "later release"]);
}
