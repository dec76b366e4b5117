//! How late the example satellite's steps begin at 100 Hz, with a client attached.

use std::thread;
use std::time::{Duration, Instant};

use wasmp::server::Server;
use wasmp::{Run, Scenario, Simulation};

use crate::repository;

/// The satellite steps every 10 s.
const SPEED: f64 = 1_000.0;
const PERIOD: Duration = Duration::from_millis(10);
const STEPS: u32 = 6_000;
const SHARES: [(&str, f64); 3] = [("median", 0.5), ("99th percentile", 0.99), ("maximum", 1.0)];

pub fn report() {
    let scenario =
        Scenario::of([repository().join("example-models/smallsat/scenario.toml")]).unwrap();
    let simulation = Simulation::new(&scenario).unwrap();
    let server = Server::bind(&simulation, 0, repository()).unwrap();
    let (url, remote) = (server.url(), server.remote());
    let client = thread::spawn(move || (watch(&url), remote.end()).0);
    let sleeper = thread::spawn(bare_sleeps);
    let mut run = Run::new(&simulation).unwrap().with_speed(SPEED);
    server.serve(&mut run, simulation.keep_log(false)).unwrap();

    let (lateness, updates, bare) =
        (run.lateness(), client.join().unwrap(), sleeper.join().unwrap());
    assert!(lateness.steps() > STEPS.into() && updates > 500);
    println!(
        "real time: {} steps, {} overruns, {updates} updates",
        lateness.steps(),
        lateness.overruns()
    );
    for (name, share) in SHARES {
        let (ours, floor) =
            (lateness.quantile(share), bare[(f64::from(STEPS - 1) * share) as usize]);
        println!(
            "  {name:<16} {ours:>10.1?} late, {:.1}x a thread that only sleeps",
            ours.div_duration_f64(floor)
        );
    }
}

/// Does what the console does: watches values, and fetches a plot's rows and the log with each update.
fn watch(url: &str) -> u32 {
    let url = url.replace("http:", "ws:").replace("/?", "/api/socket?");
    let mut socket = tungstenite::connect(url).unwrap().0;
    let send = |socket: &mut tungstenite::WebSocket<_>, method: &str, parameters: String| {
        socket
            .send(format!(r#"{{"method": "{method}", "params": {{{parameters}}}}}"#).into())
            .unwrap();
    };
    let paths = r#""paths": ["/Satellite/Battery.charge", "/Environment/Orbit.position", "/Satellite/Bay.temperature"]"#;
    send(&mut socket, "record", format!(r#"{paths}, "every": "10s""#));
    send(&mut socket, "run", format!(r#""until": "{}s""#, STEPS * 10));
    send(&mut socket, "watch", paths.into());
    let mut updates = 0;
    loop {
        let message = socket.read().unwrap().into_text().unwrap();
        assert!(!message.contains(r#""error":{"#), "{message}");
        if message.contains(r#""reason":"reached""#) {
            return updates;
        }
        if message.starts_with(r#"{"update""#) {
            send(&mut socket, "rows", format!(r#""id": 1, "since": {}"#, updates * 10));
            send(&mut socket, "log", String::new());
            updates += 1;
        }
    }
}

/// The lateness of each wake-up, in rising order.
fn bare_sleeps() -> Vec<Duration> {
    let start = Instant::now();
    let wake = |step| {
        thread::sleep((PERIOD * step).saturating_sub(start.elapsed()));
        start.elapsed() - PERIOD * step
    };
    let mut lateness = Vec::from_iter((1..=STEPS).map(wake));
    lateness.sort();
    lateness
}
