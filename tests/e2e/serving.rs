//! `wasmp serve`, as its clients meet it. Every test starts its own server on loopback.

mod answers;
mod client;
mod guards;
mod journal;
mod watching;

use serde_json::json;

use self::client::Served;
use crate::rogues::rogue_project;
use crate::support::counters;

const COUNTERS: &str = "tutorial.wasm counters.smpasb";

#[test]
fn it_steps_by_an_event_a_time_step_or_a_time() {
    let folder = counters();
    let served = Served::start(&folder, &format!("{COUNTERS} --set /Top/B.period=1s"));
    let step = |by| {
        let status = served.ask("step", json!({ "by": by }));
        assert_eq!((&status["state"], &status["running"]), (&json!("Standby"), &json!(false)));
        format!("{} {}", status["time"].as_str().unwrap(), status["events"])
    };
    let steps = ["event", "time-step", "time-step", "event", "1h", "500ms"].map(step);
    assert_eq!(steps, ["1s 1", "1s 2", "2s 4", "3s 5", "3603s 7206", "3603.5s 7206"]);
}

#[test]
fn it_holds_on_a_condition_and_before_an_entry_point() {
    let folder = counters();
    let served = Served::start(&folder, &format!("{COUNTERS} --set /Top/B.period=2s --speed free"));
    served.ask("hold-on", json!({ "when": ["/Top/A.count >= 3"], "before": ["/Top/B.step"] }));
    let stops = [(); 3].map(|()| {
        let status = served.run(json!({}));
        format!("{} {}", status["time"], status["stopped"]["on"]).replace('"', "")
    });
    assert_eq!(stops, ["2s /Top/B.step", "3s /Top/A.count >= 3", "4s /Top/B.step"]);
    assert_eq!(served.value("/Top/B.last"), json!(2_000_000_000));
}

#[test]
fn it_holds_before_the_task_that_has_an_entry_point() {
    let folder = counters();
    folder.wasmp("demo --export .").ok();
    let served = Served::start(&folder, "--speed free");
    let path = "/Satellite/Battery.step";
    assert_eq!(served.ask("describe", json!({ "path": path }))["scheduled"], true);
    served.ask("hold-on", json!({ "before": [path] }));
    let times = [(); 3].map(|()| served.run(json!({}))["time"].take());
    assert_eq!(times, ["0s", "10s", "20s"]);
}

#[test]
fn a_free_run_with_no_end_still_answers_and_changes_pace() {
    let folder = counters();
    let served = Served::start(&folder, &format!("{COUNTERS} --speed free"));
    served.ask("run", json!({}));
    while served.value("/Top/A.count").as_i64() < Some(10_000) {}
    let slowed = served.ask("speed", json!({ "factor": 1e-6 }));
    let held = served.ask("hold", json!({}));
    assert_eq!((&slowed["running"], &held["running"]), (&json!(true), &json!(false)));
    assert_eq!(
        (&held["events"], &held["stopped"]["reason"]),
        (&slowed["events"], &json!("operator"))
    );
}

#[test]
fn it_describes_the_models_their_links_and_the_queue() {
    let folder = counters();
    let served = Served::start(&folder, COUNTERS);
    let tree = served.ask("tree", json!({}));
    let last = tree["models"].as_array().unwrap().last().unwrap();
    assert_eq!((&last["path"], &last["parent"]), (&json!("/Top/B"), &json!("/Top")));
    let scale = served.ask("describe", json!({ "path": "/Top/A.scale" }));
    assert_eq!(scale["parameters"][0]["type"]["primitive"], "Int64");
    let links = served.ask("links", json!({ "path": "/Top/B", "limit": 1 }));
    assert_eq!((&links["count"], &links["links"][0]["to"]), (&json!(2), &json!("/Top/B.input")));
    let next = &served.ask("queue", json!({}))["events"][0];
    assert_eq!((&next["path"], &next["due_ns"]), (&json!("/Top/A.step"), &json!(1_000_000_000)));
}

#[test]
fn a_bad_request_says_what_is_wrong_and_changes_nothing() {
    let folder = counters();
    let served = Served::start(&folder, COUNTERS);
    served.ask("step", json!({ "by": "2s" }));
    for (method, parameters, status, words) in [
        ("stauts", json!({}), 400, "did you mean `status`"),
        ("run", json!({ "untill": "1s" }), 400, "did you mean `until`"),
        ("run", json!({ "until": "1s" }), 400, "already 2s"),
        ("run", json!({ "for": i64::MAX }), 400, "end of 64-bit time"),
        ("step", json!({ "by": -1 }), 400, "already 2s"),
        ("step", json!({ "by": "evnt" }), 400, "step by \"event\""),
        ("record", json!([["/Top/A"], null, false, null]), 400, "a JSON object"),
        ("read/more", json!({}), 400, "unknown method"),
        ("update", json!({ "paths": [] }), 400, "unknown method"),
        ("speed", json!({ "factor": 0 }), 400, "above zero"),
        ("hold-on", json!({ "before": ["/Top/A.scale"] }), 400, "not an entry point"),
        ("record", json!({ "paths": ["/Top/A"], "every": 0 }), 400, "longer than zero"),
        ("set", json!({ "path": "/Top/A.count", "value": 0.5 }), 422, "not a valid Int64"),
        ("force", json!({ "path": "/Top/A.stepSize", "value": 2 }), 422, "stepSize"),
        ("restore", json!({ "name": "none" }), 422, "no breakpoint"),
        ("restore", json!({ "file": "tutorial.wasm" }), 422, "breakpoint"),
    ] {
        let (code, answer) = served.post(method, &parameters);
        assert_eq!(code, status, "{answer}");
        assert!(answer["error"]["message"].as_str().unwrap().contains(words), "{answer}");
    }
    assert_eq!(served.ask("status", json!({}))["time"], "2s");
    assert_eq!(
        served.ask("journal", json!({}))["text"].as_str().unwrap().matches("[[journal]]").count(),
        1
    );
}

#[test]
fn a_fault_is_shown_with_its_backtrace_and_the_rest_can_still_be_read() {
    let Some(folder) = rogue_project("") else { return };
    let served = Served::start(&folder, "--set /Top/Rogue.act=panic --speed free");
    let status = served.run(json!({ "until": "9s" }));
    assert_eq!(
        (&status["time"], &status["stopped"]["error"]["kind"]),
        (&json!("3s"), &json!("Fault"))
    );
    assert!(status["faults"][0]["backtrace"].to_string().contains("give_up"), "{status}");
    assert_eq!(served.value("/Top/Clock.last"), json!(3_000_000_000_u64));
    assert_eq!(served.post("run", &json!({})).0, 422);
}
