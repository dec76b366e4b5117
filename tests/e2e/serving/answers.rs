//! The keys that clients rely on. Later releases may only add to them.

use serde_json::{Value, json};

use super::{COUNTERS, Served};
use crate::support::counters;

/// A line for each method: its parameters, a JSON pointer into its answer, and the keys there.
const PROMISED: &str = r#"
status | {} | | version state running stopped time_ns time mission_time_ns epoch_time zulu_time
status | {} | | until_ns events speed overruns hold_on breakpoints restores faults logged
status | {} | /hold_on | when before
step | {} | /stopped | reason on error
store | {} | | name time_ns time events
store | {"file": "a.wbp"} | | file time_ns time events
wait | {} | /breakpoints/0 | name time_ns time events
call | {"path": "/Top/A.step"} | | result outputs
call | {"path": "/Top/A.scale", "arguments": {"factor": 2}} | | result outputs
force | {"path": "/Top/A.input"} | |
forced | {} | /fields/0 | path value
read | {"paths": ["x"]} | | time_ns events values texts errors forced
read | {"paths": ["x"]} | /errors/x | kind smp message sender backtrace
tree | {} | /models/0 | path name parent type package service
tree | {} | /types/Tutorial::Counter/members/0 | name kind view
describe | {"path": "/Top"} | | kind path name description type state children members
describe | {"path": "/Top/A.count"} | | kind path name description view unit type state input output
describe | {"path": "/Top/A.count"} | /type | name unit primitive literals
describe | {"path": "/Top/A.stepSize"} | | access
describe | {"path": "/Top/A.stepped"} | | targets
describe | {"path": "/Top/A.scale"} | /parameters/0 | name description direction type
links | {} | /links/0 | kind from to from_model to_model
queue | {} | /events/0 | id path clock due_ns cycle_ns repeat
failures | {} | /failures/0 | path description failed
log | {} | | first end messages
expectations | {} | | expectations
journal | {} | | file text
record | {"paths": ["/Top/A"]} | /columns/0 | path unit primitive literals
rows | {"id": 1} | | first end time_ns values"#;

#[test]
fn every_answer_is_an_object_with_the_promised_keys() {
    let folder = counters();
    let served = Served::start(&folder, COUNTERS);
    for line in PROMISED.trim().lines() {
        let [method, parameters, pointer, keys] =
            Vec::from_iter(line.split('|').map(str::trim)).try_into().unwrap();
        let answer = served.ask(method, serde_json::from_str(parameters).unwrap());
        let object = answer.pointer(pointer).and_then(Value::as_object).expect(line);
        assert!(keys.split_whitespace().all(|key| object.contains_key(key)), "{line}: {answer}");
    }
    let version = served.ask("status", json!({}))["version"].take();
    assert_eq!(folder.wasmp("--version").stdout, format!("wasmp {}\n", version.as_str().unwrap()));
}

#[test]
fn read_has_all_that_run_prints_as_json() {
    let folder = counters();
    let paths = ["/Top/A.last", "/Top/B.count", "/Top/A.output"];
    let arguments =
        format!("run {COUNTERS} --until 2.5s --json --print {}", paths.join(" --print "));
    let printed: Value = serde_json::from_str(&folder.wasmp(&arguments).stdout).unwrap();
    let served = Served::start(&folder, COUNTERS);
    served.ask("step", json!({ "by": 2_500_000_000_u64 }));
    let read = served.ask("read", json!({ "paths": paths }));
    ["time_ns", "events", "values"].iter().for_each(|key| assert_eq!(read[key], printed[key]));
}

#[test]
fn the_wrong_verb_is_an_error_like_any_other() {
    let folder = counters();
    let served = Served::start(&folder, COUNTERS);
    let (status, body) = served.send(&served.head("status").replace("POST", "GET"), "");
    let error = serde_json::from_str::<Value>(&body).unwrap()["error"].take();
    assert_eq!(
        (status, &error["kind"], &error["smp"]),
        (405, &json!("InvalidRequest"), &json!(false))
    );
}
