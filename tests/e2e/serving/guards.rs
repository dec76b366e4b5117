//! What the server refuses.

use serde_json::json;

use super::{COUNTERS, Served};
use crate::support::counters;

#[test]
fn the_api_needs_the_token_and_the_servers_own_host_and_origin() {
    let folder = counters();
    let served = Served::start(&folder, COUNTERS);
    let Served { address, token, .. } = &served;
    assert!(address.starts_with("127.0.0.1:"));
    assert_ne!(*token, Served::start(&folder, COUNTERS).token);
    let (own, key) = (format!("Host: {address}"), format!("Authorization: Bearer {token}"));
    for (target, headers, status) in [
        ("/api", vec![&*own], 401),
        ("/api/anything", vec![&own], 401),
        ("/api/socket", vec![&own], 401),
        ("/api?token=", vec![&own], 401),
        ("/api", vec![&own, &key[..key.len() - 1]], 401),
        ("/api", vec![&own, &key], 200),
        (&format!("/api?token={token}"), vec![&own], 200),
        ("/api", vec!["Host: localhost:9", &key, "Origin: http://localhost:9"], 200),
        ("/api", vec!["Host: rebound.example", &key], 403),
        ("/", vec!["Host: localhost.example"], 403),
        ("/api", vec![&own, &key, "Origin: http://other.example"], 403),
        ("/api/socket", vec![&own, &key, "Origin: http://127.0.0.1:9"], 403),
        ("/api", vec![&own, &key, "Origin: null"], 403),
    ] {
        let head = format!("GET {target} HTTP/1.1\r\n{}", headers.join("\r\n"));
        assert_eq!(served.send(&head, "").0, status, "{head}");
    }
}

#[test]
fn a_request_has_a_size_limit() {
    let folder = counters();
    let served = Served::start(&folder, COUNTERS);
    let padded = |bytes: usize| format!("{{}}{}", " ".repeat(bytes - 2));
    assert_eq!(served.send(&served.head("status"), &padded(1 << 20)).0, 200);
    let (status, body) = served.send(&served.head("status"), &padded((1 << 20) + 1));
    assert!(status == 413 && body.starts_with(r#"{"error":"#), "{status} {body}");
    let mut socket = served.socket();
    socket.0.send(padded((1 << 20) + 1).into()).ok();
    assert!(!socket.0.read().is_ok_and(|message| message.is_text()));
}

#[test]
fn files_stay_in_the_folder_and_replace_only_breakpoints() {
    let folder = counters();
    folder.write("run/notes.txt", "mine");
    folder.wasmp(&format!("run {COUNTERS} --until 1s --store outside.wbp")).ok();
    let outside = std::fs::read(folder.path("outside.wbp")).unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path("run/up")).unwrap();
    let served = Served::start(&folder, &format!("{COUNTERS} --folder run"));
    for file in [
        "../outside.wbp",
        "up/outside.wbp",
        folder.path("outside.wbp").to_str().unwrap(),
        "notes.txt",
        "",
    ] {
        for method in ["store", "restore"] {
            assert_eq!(served.post(method, &json!({ "file": file })).0, 422, "{method} {file}");
        }
    }
    assert_eq!(std::fs::read(folder.path("outside.wbp")).unwrap(), outside);
    assert_eq!(folder.read("run/notes.txt"), "mine");
    for method in ["store", "store", "restore"] {
        served.ask(method, json!({ "file": "inside.wbp" }));
    }
}

#[test]
fn a_port_that_is_taken_is_bad_input() {
    let folder = counters();
    let served = Served::start(&folder, COUNTERS);
    let port = served.address.rsplit(':').next().unwrap();
    folder.wasmp(&format!("serve {COUNTERS} --port {port}")).fails(2, &["cannot listen"]);
}
