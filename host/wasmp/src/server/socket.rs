//! The API over a WebSocket, which can also watch values.

use std::time::Duration;

use axum::extract::State;
use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::response::Response;
use serde::Deserialize;
use serde_json::{Value as Json, json};
use tokio::task::JoinSet;
use tokio::time::{MissedTickBehavior, interval};

use super::{LARGEST, Remote};
use crate::control::{Answer, Refusal, Request};

const BETWEEN_UPDATES: Duration = Duration::from_millis(100);
/// With this many requests unanswered, a client's next is not read.
const IN_FLIGHT: usize = 64;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Call {
    #[serde(default)]
    id: Json,
    method: String,
    #[serde(default)]
    params: Json,
}

struct Client {
    remote: Remote,
    watched: Option<Vec<String>>,
    /// The id of each request, whether it starts a recording, and its answer.
    answers: JoinSet<(Json, bool, Answer)>,
    recordings: Vec<u64>,
}

pub(super) async fn open(State(remote): State<Remote>, upgrade: WebSocketUpgrade) -> Response {
    let client = Client { remote, watched: None, answers: JoinSet::new(), recordings: Vec::new() };
    upgrade
        .max_message_size(LARGEST)
        .max_frame_size(LARGEST)
        .on_upgrade(|socket| client.serve(socket))
}

impl Client {
    /// An update is made only when the last has been sent, so nothing piles up behind a stalled client.
    async fn serve(mut self, mut socket: WebSocket) {
        let mut ticks = interval(BETWEEN_UPDATES);
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        loop {
            let outgoing = tokio::select! {
                Some(Ok((id, records, answer))) = self.answers.join_next() => self.reply(id, records, answer),
                _ = ticks.tick(), if self.watched.is_some() => self.update().await,
                incoming = socket.recv(), if self.answers.len() < IN_FLIGHT => {
                    match incoming {
                        Some(Ok(message @ (Message::Text(_) | Message::Binary(_)))) => self.take(&message.into_data()),
                        Some(Ok(_)) => {}
                        _ => break,
                    }
                    continue;
                }
            };
            if socket.send(outgoing.to_string().into()).await.is_err() {
                break;
            }
        }
        // A page that is closed does not leave its plots recording.
        for id in self.recordings {
            self.remote.ask(Ok(Request::Discard { id })).await.ok();
        }
    }

    fn take(&mut self, message: &[u8]) {
        let (id, request) = match serde_json::from_slice(message) {
            Err(error) => (Json::Null, Err(Refusal::invalid(error))),
            Ok(Call { id, method, params }) if method == "watch" => {
                let request = Request::parse("read", params);
                if let Ok(Request::Read { paths }) = &request {
                    self.watched = Some(paths.clone());
                }
                (id, request)
            }
            Ok(Call { id, method, params }) => (id, Request::parse(&method, params)),
        };
        let (records, answer) =
            (matches!(request, Ok(Request::Record(_))), self.remote.ask(request));
        self.answers.spawn(async move { (id, records, answer.await) });
    }

    fn reply(&mut self, id: Json, records: bool, answer: Answer) -> Json {
        match answer {
            Ok(result) => {
                self.recordings.extend(result["id"].as_u64().filter(|_| records));
                json!({ "id": id, "result": result })
            }
            Err(error) => json!({ "id": id, "error": error }),
        }
    }

    async fn update(&mut self) -> Json {
        let paths = self.watched.clone().unwrap_or_default();
        match self.remote.ask(Ok(Request::Update { paths })).await {
            Ok(update) => json!({ "update": update }),
            Err(error) => json!({ "id": null, "error": error }),
        }
    }
}
