//! Benches side by side on threads, and one after another.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Barrier;
use std::thread;

use wasmp_bench::Bench;

use crate::models::{PACKAGE, Plant, StuckGauge, Tank};

#[test]
fn benches_on_threads_keep_to_themselves() {
    let barrier = Barrier::new(4);
    let run = |inflow: f64| {
        let bench = Bench::new(PACKAGE);
        let tank = bench.add::<Tank>("Tank");
        tank.inflow.set(inflow);
        barrier.wait();
        bench.run_for("1000s");
        tank.level.get()
    };
    let levels = thread::scope(|scope| {
        [1.0, 2.0, 3.0, 4.0]
            .map(|inflow| scope.spawn(move || run(inflow)))
            .map(|it| it.join().unwrap())
    });
    assert_eq!(levels, [1000.0, 2000.0, 3000.0, 4000.0]);
}

#[test]
fn a_new_bench_remembers_nothing_of_the_last_even_after_a_panic() {
    let bench = Bench::new(PACKAGE);
    let (plant, tank) = (bench.add::<Plant>("Plant"), bench.add::<Tank>("Gauge"));
    plant.gauge.add(&tank).unwrap();
    tank.bursts.fail();
    assert!(catch_unwind(AssertUnwindSafe(|| bench.run_for("1s"))).is_err());

    let newer = Bench::new(PACKAGE);
    drop(bench);
    let (plant, gauge) = (newer.add::<Plant>("Plant"), newer.add::<StuckGauge>("Gauge"));
    plant.gauge.add(&gauge).unwrap();
    newer.run_for("1s");
    assert_eq!(plant.reading.get(), 42.0);
}

#[test]
fn randomness_follows_from_the_seed() {
    let noise = |seed| {
        let bench = Bench::with_seed(PACKAGE, seed);
        let tank = bench.add::<Tank>("Tank");
        bench.run_for("3s");
        tank.noise.take()
    };
    assert_eq!(noise(1), noise(1));
    assert_ne!(noise(1), noise(2));
}

#[test]
#[should_panic(expected = "this model is gone")]
fn a_handle_cannot_reach_into_a_newer_bench() {
    let [old, new] = [(); 2].map(|()| {
        let bench = Bench::new(PACKAGE);
        (bench.add::<Tank>("Tank"), bench)
    });
    new.0.level.set(1.0);
    old.0.level.set(1.0);
}

#[test]
#[should_panic(expected = "a newer bench has replaced this one")]
fn a_replaced_bench_does_not_run() {
    let [old, _new] = [(); 2].map(|()| Bench::new(PACKAGE));
    old.run_for("1s");
}
