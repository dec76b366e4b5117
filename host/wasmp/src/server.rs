//! The control API and the console, over HTTP and WebSocket on loopback.
//!
//! Clients are served on a thread of their own, so one that stalls or talks nonsense costs the
//! simulation nothing.

mod assets;
mod guard;
mod socket;

use std::future::Future;
use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::rejection::BytesRejection;
use axum::extract::{self, DefaultBodyLimit, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use serde_json::json;
use tokio::sync::{Semaphore, oneshot};

use crate::control::{Answer, Mail, Refusal, Request, Session};
use crate::run::Interrupter;
use crate::{Error, Log, Run, Simulation, Stop};

/// The largest request, in bytes.
const LARGEST: usize = 1 << 20;
/// How many requests may wait for the simulation.
const BACKLOG: usize = 256;
/// More connections wait to be accepted, so that they cannot use up the process's files.
const CONNECTIONS: usize = 256;
/// A connection that has not sent the head of a request after this long is closed.
const PATIENCE: Duration = Duration::from_secs(10);

/// Lets clients operate one simulation. `docs/control.md` has the API.
pub struct Server {
    address: SocketAddr,
    token: Arc<str>,
    remote: Remote,
    inbox: Receiver<Mail>,
    folder: PathBuf,
    journal: Option<PathBuf>,
    /// Dropping it ends the thread.
    _alive: oneshot::Sender<()>,
}

/// Reaches a [`Server`] from another thread.
#[derive(Clone)]
pub struct Remote {
    outbox: SyncSender<Mail>,
    interrupter: Interrupter,
}

impl Remote {
    /// Makes [`Server::serve`] hold the run and come back.
    pub fn end(&self) {
        self.interrupter.nudge();
        self.outbox.send(Mail::End).ok();
        self.interrupter.nudge();
    }

    /// Requests are served in the order of these calls, whenever their answers are awaited.
    fn ask(&self, request: Result<Request, Refusal>) -> impl Future<Output = Answer> + use<> {
        let unavailable = Refusal::unavailable;
        let (reply, answer) = oneshot::channel();
        let sent = request.and_then(|request| {
            let sent = self.outbox.try_send(Mail::Request(request, reply));
            self.interrupter.nudge();
            sent.map_err(|_| unavailable("the simulation has too many requests, or has ended"))
        });
        async move {
            sent?;
            answer.await.map_err(|_| unavailable("the simulation has ended"))?
        }
    }
}

impl Server {
    /// Listens on 127.0.0.1, at any free port if `port` is zero. Clients reach no file outside `folder`.
    pub fn bind(simulation: &Simulation, port: u16, folder: &Path) -> Result<Self, Error> {
        Self::start(simulation, port, folder)
            .map_err(|error| Error::Input(format!("cannot listen on port {port}: {error}")))
    }

    fn start(simulation: &Simulation, port: u16, folder: &Path) -> io::Result<Self> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let listener =
            runtime.block_on(tokio::net::TcpListener::bind((Ipv4Addr::LOCALHOST, port)))?;
        let mut secret = [0; 24];
        getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
        let ((outbox, inbox), (alive, ended)) = (mpsc::sync_channel(BACKLOG), oneshot::channel());
        let server = Self {
            address: listener.local_addr()?,
            token: hex::encode(secret).into(),
            remote: Remote { outbox, interrupter: simulation.interrupter() },
            inbox,
            folder: folder.into(),
            journal: None,
            _alive: alive,
        };
        runtime.spawn(accept(listener, server.router()));
        std::thread::Builder::new().name("server".into()).spawn(move || runtime.block_on(ended))?;
        Ok(server)
    }

    fn router(&self) -> Router {
        Router::new()
            .route("/api", get(status))
            .route("/api/socket", get(socket::open))
            .route("/api/{*method}", post(call))
            .merge(assets::routes())
            .method_not_allowed_fallback(async || {
                Refusal::invalid("a method is called with POST /api/METHOD")
                    .with_code(StatusCode::METHOD_NOT_ALLOWED)
            })
            .layer(DefaultBodyLimit::max(LARGEST))
            .layer(middleware::from_fn_with_state(self.token.clone(), guard::admit))
            .with_state(self.remote.clone())
    }

    /// Keeps what operators do in this file, as a scenario that does it again.
    #[must_use]
    pub fn with_journal(self, file: impl Into<PathBuf>) -> Self {
        Self { journal: Some(file.into()), ..self }
    }

    /// The console's address. It holds the token, which is all that a client needs.
    pub fn url(&self) -> String {
        format!("http://{}/?token={}", self.address, self.token)
    }

    /// A way to end the serving.
    pub fn remote(&self) -> Remote {
        self.remote.clone()
    }

    /// Leaves the run to the clients, who are shown `log`, until [`Remote::end`]. Then it completes
    /// the recordings and stores the scenario's breakpoint, as [`Run::finish`] does.
    pub fn serve(self, run: &mut Run, log: Log) -> Result<Stop, Error> {
        Session::new(run, log, &self.folder, self.journal.as_deref())?.serve(&self.inbox)
    }
}

async fn accept(listener: tokio::net::TcpListener, router: Router) {
    let slots = Arc::new(Semaphore::new(CONNECTIONS));
    while let Ok(slot) = slots.clone().acquire_owned().await {
        let Ok((stream, _)) = listener.accept().await else {
            tokio::time::sleep(Duration::from_millis(100)).await;
            continue;
        };
        stream.set_nodelay(true).ok();
        let connection = hyper::server::conn::http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(PATIENCE)
            .max_buf_size(64 << 10)
            .serve_connection(TokioIo::new(stream), TowerToHyperService::new(router.clone()))
            .with_upgrades();
        tokio::spawn(async move { (connection.await.ok(), drop(slot)) });
    }
}

type Reply = Result<Json<serde_json::Value>, Refusal>;

async fn status(State(remote): State<Remote>) -> Reply {
    remote.ask(Ok(Request::Status {})).await.map(Json)
}

async fn call(
    State(remote): State<Remote>,
    method: extract::Path<String>,
    body: Result<Bytes, BytesRejection>,
) -> Reply {
    let body = body.map_err(|it| Refusal::invalid(it.body_text()).with_code(it.status()))?;
    let parameters = match body.trim_ascii() {
        [] => json!({}),
        text => serde_json::from_slice(text)
            .map_err(|error| Refusal::invalid(format!("the body is not JSON: {error}")))?,
    };
    remote.ask(Request::parse(&method, parameters)).await.map(Json)
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.code).unwrap_or(StatusCode::BAD_REQUEST);
        (status, Json(json!({ "error": self }))).into_response()
    }
}
