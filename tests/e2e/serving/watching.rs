//! No client that only looks, stalls or talks nonsense changes a run.

use std::io::Write;

use serde_json::json;

use super::{COUNTERS, Served};
use crate::rogues::rogue_project;
use crate::support::{Folder, counters};

/// Serves the counters for 300 s at 200 times real time, with `bother` going on meanwhile, and
/// compares the trace and the recording with those of a plain run.
fn assert_undisturbed<T>(bother: impl FnOnce(&Served) -> T) {
    let folder = scripted();
    folder.wasmp("run --trace plain.txt --out plain.csv").ok();
    let served = Served::start(&folder, "--trace served.txt --speed 200");
    served.ask("run", json!({}));
    let still_connected = bother(&served);
    assert_eq!(served.ask("wait", json!({}))["time"], "5min");
    served.end();
    drop(still_connected);
    assert_eq!(folder.read("served.txt"), folder.read("plain.txt"));
    assert_eq!(folder.read("served.csv"), folder.read("plain.csv"));
}

fn scripted() -> Folder {
    let folder = counters();
    folder.write(
        "scenario.toml",
        "inputs = ['tutorial.wasm', 'counters.smpasb']
        until = '300s'
        set = { '/Top/B.period' = '700ms' }
        record = { paths = '/Top/*', every = '7.2s', out = 'served.csv' }",
    );
    folder
}

#[test]
fn watchers_leave_the_trace_unchanged() {
    assert_undisturbed(|served| {
        let mut socket = served.socket();
        socket.ask("watch", json!({ "paths": ["/Top/A.count", "/Top/A.last"] }));
        socket.ask("record", json!({ "paths": ["/**"], "every": "130ms", "rows": 50 }));
        loop {
            ["tree", "links", "queue", "failures", "log"]
                .into_iter()
                .for_each(|it| drop(socket.ask(it, json!({}))));
            let update = socket.until(|message| message["update"].is_object())["update"].take();
            // What comes together was read together.
            let [count, last] =
                ["/Top/A.count", "/Top/A.last"].map(|it| update["values"][it].as_i64().unwrap());
            assert_eq!(count * 1_000_000_000, last);
            if update["status"]["running"] == false {
                return socket;
            }
        }
    });
}

#[test]
fn stalled_clients_leave_the_trace_unchanged() {
    assert_undisturbed(|served| {
        let beginnings = [
            String::new(),
            "GET /api HT".into(),
            served.head("read") + "\r\nContent-Length: 99\r\n\r\n{",
        ];
        let halves = Vec::from_iter(beginnings.iter().cycle().take(60).map(|beginning| {
            let mut stream = served.connect();
            stream.write_all(beginning.as_bytes()).map(|()| stream).unwrap()
        }));
        // These answers are more than the connection's buffers hold, and nobody reads them.
        let mut deaf = served.socket();
        deaf.send("watch", json!({ "paths": ["/Top/A.count"] }));
        let paths = Vec::from_iter((0..40).map(|n| format!("/Top/{}A.count", "/".repeat(n))));
        (0..20).for_each(|_| deaf.send("read", json!({ "paths": paths })));
        (0..2_000).for_each(|_| deaf.send("describe", json!({ "path": "/Top/A" })));
        (halves, deaf)
    });
}

#[test]
fn garbage_leaves_the_trace_unchanged() {
    assert_undisturbed(|served| {
        let noise =
            Vec::from_iter((0..70_000_u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 13) as u8));
        for start in
            [&b""[..], b"\x16\x03\x01", b"GET /", b"SSH-2.0-x\r\n", b"PRI * HTTP/2.0\r\n\r\n"]
        {
            served.connect().write_all(&[start, &noise].concat()).ok();
        }
        let mut socket = served.socket();
        for text in [
            "",
            "{",
            "[]",
            r#"{"method": 3}"#,
            r#"{"method": "set", "params": [1]}"#,
            &"[".repeat(9_999),
        ] {
            assert_eq!(served.send(&served.head("set"), text).0, 400, "{text}");
            socket.0.send(text.into()).unwrap();
            assert_eq!(socket.until(|_| true)["error"]["kind"], "InvalidRequest");
        }
        socket.0.get_mut().write_all(&noise).ok();
    });
}

#[test]
fn a_live_run_rewinds_with_a_recorder_a_watcher_and_pacing_on() {
    let folder = scripted();
    folder.wasmp("run --trace plain.txt --out plain.csv --store plain.wbp").ok();
    let served = Served::start(&folder, "--trace served.txt --speed 200");
    let mut socket = served.socket();
    socket.ask("watch", json!({ "paths": ["/Top/A.count"] }));
    served.run(json!({ "until": "50.5s" }));
    served.ask("store", json!({ "name": "early" }));
    served.ask("set", json!({ "path": "/Top/A.increment", "value": 1_000 }));
    served.ask("run", json!({}));
    socket.until(|message| message["update"]["values"]["/Top/A.count"].as_i64() > Some(1_000));
    served.ask("restore", json!({ "name": "early" }));
    socket.until(|message| message["update"]["values"]["/Top/A.count"] == 50);
    served.run(json!({}));
    served.ask("store", json!({ "file": "served.wbp" }));
    served.end();

    folder.wasmp("diff plain.wbp served.wbp").ok();
    // The files keep what was undone, and then have all that follows the breakpoint.
    for (served, plain, first) in
        [("served.txt", "plain.txt", "\n51000000000 "), ("served.csv", "plain.csv", "\n57.6,")]
    {
        let plain = folder.read(plain);
        assert!(folder.read(served).ends_with(&plain[plain.find(first).unwrap()..]), "{served}");
    }
}

#[test]
fn a_watcher_of_what_a_restore_removes_gets_an_error_and_the_run_goes_on() {
    let Some(folder) = rogue_project("") else { return };
    let served = Served::start(&folder, "--speed free");
    served.ask("store", json!({ "name": "childless" }));
    served
        .ask("call", json!({ "path": "/Top/Rogue.attempt", "arguments": { "act": "add-child" } }));
    let path = "/Top/Rogue/Child.value";

    let mut socket = served.socket();
    let watched = socket.ask("watch", json!({ "paths": [path, "/Top/Clock.count"] }));
    assert_eq!(watched["result"]["errors"], json!({}));
    let id = socket.ask("record", json!({ "paths": [path], "every": "1s" }))["result"]["id"].take();
    served.ask("restore", json!({ "name": "childless" }));
    assert_eq!(served.run(json!({ "until": "2s" }))["stopped"]["reason"], "reached");
    let update = socket.until(|message| message["update"]["values"]["/Top/Clock.count"] == 2);
    assert_eq!(update["update"]["errors"][path]["kind"], "NotFound");
    assert_eq!(served.ask("rows", json!({ "id": id }))["values"], json!([[null, null]]));
}

#[test]
fn a_socket_that_closes_leaves_no_recording_behind() {
    let folder = counters();
    let served = Served::start(&folder, COUNTERS);
    let id = served.socket().ask("record", json!({ "paths": ["/Top/A"] }))["result"]["id"].take();
    while served.post("rows", &json!({ "id": id })).0 == 200 {}
    assert_eq!(served.post("rows", &json!({ "id": id })).1["error"]["kind"], "NotFound");
}

#[test]
fn a_recording_keeps_no_row_of_another_branch() {
    let folder = counters();
    let served = Served::start(&folder, COUNTERS);
    let id = served.ask("record", json!({ "paths": ["/Top/A.count"] }))["id"].take();
    for (name, by) in [("one", "1s"), ("five", "4s")] {
        served.ask("step", json!({ "by": by }));
        served.ask("store", json!({ "name": name }));
    }
    served.ask("restore", json!({ "name": "one" }));
    served.ask("set", json!({ "path": "/Top/A.increment", "value": 100 }));
    served.ask("step", json!({ "by": "2s" }));
    served.ask("restore", json!({ "name": "five" }));
    served.ask("step", json!({ "by": "1s" }));
    assert_eq!(served.ask("rows", json!({ "id": id }))["values"], json!([[0, 1, 6]]));
}
