//! The UDP bridge, on loopback sockets of the tests' own.

use std::net::UdpSocket;

use wasmp::run::Bridges;
use wasmp::smp::Simple;
use wasmp::{Run, Scenario, Simulation};

use super::{SET_600, wheel};
use crate::support::{Folder, time};

fn bridged(keys: &str) -> Folder {
    let folder = wheel();
    let scenario =
        format!("inputs = ['wheel.xml', 'wheel.smpasb']\nuntil = '10s'\n[[bridge]]\n{keys}");
    folder.write("scenario.toml", scenario);
    folder
}

fn ground() -> (UdpSocket, u16) {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
    let port = socket.local_addr().unwrap().port();
    (socket, port)
}

#[test]
fn telemetry_goes_to_the_named_port_or_else_to_the_sender() {
    let ((commander, _), (listener, port)) = (ground(), ground());
    for (keys, receiver) in [(String::new(), &commander), (format!("send-to = {port}"), &listener)]
    {
        let folder = bridged(&format!("device = '/Wheel'\n{keys}"));
        let simulation =
            Simulation::new(&Scenario::read(&folder.path("scenario.toml")).unwrap()).unwrap();
        let bridges = Bridges::open(&simulation).unwrap();
        let address = bridges.addresses()[0];
        assert!(address.ip().is_loopback());
        let Ok(Simple::Bytes(packet)) = Simple::parse(wasmp::smp::Primitive::Bytes, SET_600) else {
            panic!()
        };
        [&b"noise"[..], &packet].iter().for_each(|it| _ = commander.send_to(it, address).unwrap());

        let mut run = Run::new(&simulation).unwrap();
        run.set_bridges(bridges);
        while simulation.value("/Wheel.speed").unwrap().to_string() != "600" {
            run.until(simulation.simulation_time().checked_add(time("1s")).unwrap()).unwrap();
        }
        let speed = |()| {
            let mut status = [0; 64];
            assert_eq!(receiver.recv(&mut status).unwrap(), 13);
            i16::from_be_bytes([status[6], status[7]])
        };
        assert_eq!([(); 4].map(speed), [0, 250, 500, 600]);
        assert_eq!(
            simulation.value("/Wheel.off_nominal").unwrap().to_string(),
            "true",
            "the noise"
        );
    }
}

/// The port is taken, so whatever tried to open the bridge would fail.
#[test]
fn only_a_run_of_the_scenario_itself_opens_it() {
    let (_taken, port) = ground();
    let folder = bridged(&format!("device = '/Wheel'\nlisten = {port}"));
    folder.wasmp("run").fails(2, &["scenario.toml:3:1", "cannot listen on 127.0.0.1:"]);
    folder.write("derived.toml", "inputs = ['scenario.toml']");
    for command in [
        "check",
        "test scenario.toml",
        "campaign --runs 2 --print /Wheel.speed",
        "run derived.toml",
    ] {
        folder.wasmp(command).ok();
    }
}

#[test]
fn a_bundle_cannot_have_one() {
    bridged("device = '/Wheel'")
        .wasmp("bundle --name wheel --out wheel.zip")
        .fails(2, &["a bundle cannot open a `bridge`"]);
}

#[test]
fn a_wrong_bridge_is_refused_with_its_place() {
    for (keys, words) in [
        ("device = '/Wheal'", "Wheel"),
        ("device = '/Wheel'\ninterface = 'lnk'", "did you mean `link`?"),
        ("device = '/Wheel'\nlisten = 70000", "write a port such as 5010"),
        ("device = '/Wheel'\nsend-to = 0", "needs the port"),
        ("device = '/Wheel'\nsendto = 1", "did you mean `send-to`?"),
    ] {
        bridged(keys).wasmp("run").fails(2, &["scenario.toml:", words]);
    }
}
