//! A server, and the plainest of clients.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};
use tungstenite::WebSocket;

use crate::support::Folder;

pub struct Served {
    child: Child,
    pub address: String,
    pub token: String,
}

pub struct Socket(pub WebSocket<TcpStream>);

impl Served {
    pub fn start(folder: &Folder, arguments: &str) -> Self {
        let mut command = folder.command();
        command.args(["serve", "--supervised"]).args(arguments.split_whitespace());
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut url = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut url).unwrap();
        let (address, token) =
            url.trim().strip_prefix("http://").unwrap().split_once("/?token=").unwrap();
        Self { child, address: address.into(), token: token.into() }
    }

    /// Waits until it has written its files.
    pub fn end(mut self) {
        assert!(self.child.wait().unwrap().success());
    }

    pub fn connect(&self) -> TcpStream {
        TcpStream::connect(&self.address).unwrap()
    }

    /// The status and the body that answer a request with this first line and these headers.
    pub fn send(&self, head: &str, body: &str) -> (u16, String) {
        let (mut stream, mut response) = (self.connect(), Vec::new());
        let request =
            format!("{head}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        // The server may answer and hang up before it has read everything.
        stream.write_all(request.as_bytes()).ok();
        stream.read_to_end(&mut response).ok();
        let response = String::from_utf8(response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.into())
    }

    pub fn head(&self, method: &str) -> String {
        format!(
            "POST /api/{method} HTTP/1.1\r\nHost: {}\r\nAuthorization: Bearer {}",
            self.address, self.token
        )
    }

    pub fn post(&self, method: &str, parameters: &Value) -> (u16, Value) {
        let (status, body) = self.send(&self.head(method), &parameters.to_string());
        (status, serde_json::from_str(&body).unwrap())
    }

    #[track_caller]
    pub fn ask(&self, method: &str, parameters: Value) -> Value {
        let (status, answer) = self.post(method, &parameters);
        assert_eq!(status, 200, "{method}: {answer}");
        answer
    }

    pub fn run(&self, parameters: Value) -> Value {
        self.ask("run", parameters);
        self.ask("wait", json!({}))
    }

    pub fn value(&self, path: &str) -> Value {
        self.ask("read", json!({ "paths": [path] }))["values"][path].take()
    }

    pub fn socket(&self) -> Socket {
        let url = format!("ws://{}/api/socket?token={}", self.address, self.token);
        Socket(tungstenite::client(url, self.connect()).unwrap().0)
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).unwrap();
    }
}

impl Socket {
    pub fn send(&mut self, method: &str, parameters: Value) {
        let call = json!({ "id": 1, "method": method, "params": parameters });
        self.0.send(call.to_string().into()).unwrap();
    }

    /// The next message that `is_wanted`.
    pub fn until(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let next = || serde_json::from_slice(&self.0.read().unwrap().into_data()).unwrap();
        std::iter::repeat_with(next).find(is_wanted).unwrap()
    }

    pub fn ask(&mut self, method: &str, parameters: Value) -> Value {
        self.send(method, parameters);
        self.until(|message| message["id"] == 1)
    }
}
