//! The tutorial's counter in C++, beside the one in Rust and linked to it.

use std::path::Path;

use serde_json::{Value, json};
use wasmp::breakpoint::Matching;
use wasmp::compiler::Compiler;
use wasmp::{Scenario, Simulation};

use super::{probes, tutorial};
use crate::support::{Folder, building, counters, example, guest, repository, time, trace};

fn values(folder: &Folder, arguments: &str) -> Value {
    let output = folder.wasmp(&format!("run --json {arguments}")).ok();
    serde_json::from_str::<Value>(&output).unwrap()["values"].take()
}

#[test]
fn either_counter_runs_the_scenario_and_continues_from_the_others_breakpoint() {
    let Some(package) = tutorial() else { return };
    let folder = counters();
    folder.copy(package);
    let packages = ["tutorial.wasm", "tutorial-cpp.wasm"];
    let show = "--print /Top/A.count --print /Top/A.last --print /Top/B.count --print /Top/B.input";
    for (first, second) in [(packages[0], packages[1]), (packages[1], packages[0])] {
        let start = "counters.smpasb --set /Top/A.stepSize=2 --set /Top/A.input=0.5";
        folder.wasmp(&format!("run {first} {start} --until 4s --store {first}.wbp")).ok();
        let rest = format!("{second} counters.smpasb --restore {first}.wbp --until 10s {show}");
        let expected = json!({
            "/Top/A.count": 20, "/Top/A.last": 10_000_000_000_i64,
            "/Top/B.count": 2 * 55, "/Top/B.input": 1.5,
        });
        assert_eq!(values(&folder, &rest), expected);
    }
}

/// Every event and value of a chain of counters that is meddled with between runs.
fn story(package: &Path, fast_path: bool) -> Vec<String> {
    let mut scenario = Scenario::of([package]).unwrap();
    scenario.settings.fast_path = fast_path;
    let names = ["A", "B", "C"];
    let mut simulation = building(&scenario, &names.map(|name| ("Tutorial::Counter", name)));
    simulation.publish().unwrap();
    for (name, period) in names.into_iter().zip(["1s", "1s", "3s"]) {
        simulation.set_value(&format!("{name}.period"), time(period)).unwrap();
    }
    simulation.connect().unwrap();
    let (simulation, lines) = (&simulation, trace(&simulation));
    let (field, member) =
        (|path| simulation.field(path).unwrap(), |path| simulation.member(path).unwrap());
    let go_on = |step: wasmp::smp::Result| {
        step.and_then(|()| simulation.run_for(time("20s"))).unwrap();
        for part in ["count", "last", "input", "output", "stuck", "stepSize"] {
            let value = |name| simulation.value(&format!("{name}.{part}")).unwrap().to_string();
            lines.borrow_mut().push(format!("{part} {:?}", names.map(value)));
        }
    };
    go_on(simulation.connect_fields(field("A.output"), field("B.input")));
    go_on(simulation.connect_fields(field("B.output"), field("A.input")));
    go_on(simulation.subscribe_sink(member("B.stepped"), member("C.add")));
    let earlier = simulation.snapshot().unwrap();
    go_on(simulation.set_value("B.stuck", true));
    go_on(simulation.call("C.scale", [("factor", i64::MAX.into())]).map(drop));
    go_on(simulation.restore_snapshot(&earlier, Matching::Exact));
    go_on(simulation.force(field("A.output"), -7.0));
    go_on(simulation.unforce(field("A.output")));
    go_on(simulation.force(field("A.input"), 9.0));
    go_on(simulation.unsubscribe_sink(member("B.stepped"), member("C.add")));
    lines.take()
}

#[test]
fn both_counters_do_the_same_with_and_without_the_fast_path() {
    let Some(package) = tutorial() else { return };
    let expected = story(&example("tutorial"), false);
    assert_eq!(story(package, true), expected);
    assert_eq!(story(package, false), expected);
}

#[test]
fn it_takes_batches_and_needs_no_wasi() {
    let Some(package) = tutorial() else { return };
    let compiled = Compiler::shared().unwrap().compile(package, None).unwrap();
    assert!(compiled.has_fast_path());
    assert!(compiled.imports().iter().all(|name| name.starts_with("wasmp:")));
}

#[test]
fn it_links_to_rust_by_field_event_and_interface_across_a_breakpoint() {
    let (Some(package), Some(workloads)) = (probes(), guest("workloads")) else { return };
    let folder = Folder::new();
    let assembly = repository().join("tests/guests/cpp/mixed.smpasb");
    let inputs = [package, &workloads, &example("tutorial"), &assembly];
    inputs.iter().for_each(|file| folder.copy(file));
    folder.wasmp("run probes-cpp.wasm workloads.wasm tutorial.wasm mixed.smpasb --until 4s --store 4.wbp").ok();

    let mut simulation = Simulation::load(&Scenario::of(inputs).unwrap()).unwrap();
    simulation.connect().unwrap();
    simulation.restore(&folder.path("4.wbp"), Matching::Exact).unwrap();
    simulation.run_until(time("10s")).unwrap();

    // At second n, the C++ counter gets n from the first, adds 1, and passes its count on.
    let count = |n: i64| n * (n + 1) / 2 + n;
    let value = |path| simulation.value(path).unwrap();
    assert_eq!(value("Top/Cpp.count"), count(10).into());
    assert_eq!(value("Top/Last.count"), (1..=10).map(count).sum::<i64>().into());
    assert_eq!(value("Top/Last.input"), 2.0.into());
    let call = |path, name, n: i64| simulation.call(path, [(name, n.into())]).unwrap().result();
    // Its peer in C++ adds 100 and the one in Rust 1.
    assert_eq!(call("Top/Cpp.call", "n", 5), Ok(106_i64.into()));
    assert_eq!(call("Top/Driver.call", "times", 3), Ok(300_i64.into()));
}
