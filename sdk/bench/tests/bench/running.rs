//! Building a simulation, and running it.

use wasmp_bench::Bench;
use wasmp_sdk::LogKind;
use wasmp_sdk::prelude::*;

use crate::models::{Gauge, PACKAGE, Plant, StuckGauge, Tank};

#[test]
fn a_run_includes_the_events_at_its_end_and_goes_on_from_there() {
    let bench = Bench::new(PACKAGE);
    let tank = bench.add::<Tank>("Tank");
    tank.inflow.set(2.0);
    bench.run_for("3s");
    assert_eq!(tank.level.get(), 6.0);
    tank.inflow.set(10.0);
    bench.run_for(Duration::from_millis(1500));
    assert_eq!((tank.level.get(), bench.now()), (16.0, Duration::from_millis(4500)));
}

#[test]
fn links_carry_what_a_model_or_the_test_writes() {
    let bench = Bench::new(PACKAGE);
    let [a, b, c] = ["A", "B", "C"].map(|name| bench.add::<Tank>(name));
    bench.link(&a.level, &b.inflow);
    bench.subscribe(&a.filled, &c, Tank::POUR);
    a.level.set(0.5);
    assert_eq!(b.inflow.get(), 0.5);
    a.inflow.set(1.0);
    bench.run_for("3s");
    assert_eq!([b.level.get(), c.level.get()], [1.5 + 2.5 + 3.5; 2]);
}

#[test]
fn a_recording_has_the_events_since_it_began() {
    let bench = Bench::new(PACKAGE);
    let tank = bench.add::<Tank>("Tank");
    tank.inflow.set(1.0);
    let all = bench.record(&tank.filled);
    bench.run_for("1s");
    let later = bench.record(&tank.filled);
    bench.run_for("2s");
    assert_eq!(all.values(), [1.0, 2.0, 3.0]);
    assert_eq!(later.times(), [2, 3].map(Duration::from_secs));
}

#[test]
fn a_method_that_the_test_calls_acts_as_its_own_model() {
    let bench = Bench::new(PACKAGE);
    let [a, b] = ["A", "B"].map(|name| bench.add::<Tank>(name));
    a.level.set(1.0);
    b.level.set(1.0);
    a.drain_after(Duration::from_millis(300)).unwrap();
    bench.run_for("500ms");
    assert_eq!([a.level.get(), b.level.get()], [0.0, 1.0]);
    let [log] = &bench.logs()[..] else { panic!("one message was logged") };
    assert_eq!(
        (&*log.path, log.kind, log.time),
        ("/A", LogKind::WARNING, Duration::from_millis(300))
    );
}

#[test]
fn a_test_can_define_a_stand_in_and_refer_to_it() {
    let bench = Bench::new(PACKAGE);
    let (plant, gauge) = (bench.add::<Plant>("Plant"), bench.add_service::<StuckGauge>("Gauge"));
    plant.gauge.add(&gauge).unwrap();
    bench.run_for("1s");
    assert_eq!(plant.reading.get(), 42.0);
}

#[test]
fn children_are_found_by_path_and_can_be_added_between_runs() {
    let bench = Bench::new(PACKAGE);
    let plant = bench.add::<Plant>("Plant");
    plant.size.set(1);
    bench.run_for("1s");
    let tanks = [bench.find::<Tank>("/Plant/T0"), bench.add_to(&plant.tanks, "Late")];
    tanks.iter().for_each(|tank| tank.inflow.set(1.0));
    bench.run_for("2s");
    assert_eq!(tanks.map(|tank| tank.read()), [Ok(2.0), Ok(2.0)]);
}

#[test]
fn a_breakpoint_brings_back_fields_persisted_state_and_the_schedule() {
    let bench = Bench::new(PACKAGE);
    let tank = bench.add::<Tank>("Tank");
    tank.inflow.set(1.0);
    bench.run_for("2s");
    let breakpoint = bench.store();
    bench.run_for("3s");
    let unbroken = tank.noise.take();

    let bench = Bench::new(PACKAGE);
    let tank = bench.add::<Tank>("Tank");
    bench.restore(&breakpoint);
    bench.run_for("3s");
    assert_eq!((tank.level.get(), tank.noise.take()), (5.0, unbroken));
}
