//! The counter, on the native test bench.

use wasmp_bench::Bench;

use super::*;

const SECOND: Duration = Duration::from_secs(1);

#[test]
fn a_positive_period_steps_the_counter() {
    let bench = Bench::new(PACKAGE);
    let counter = bench.add::<Counter>("Counter");
    counter.period.set(Duration::from_millis(400));
    counter.set_step_size(3);
    let steps = bench.record(&counter.stepped);
    bench.run_for("1s");
    assert_eq!(steps.values(), [3, 6]);
    assert_eq!(counter.last.get(), Duration::from_millis(800));
}

#[test]
fn with_no_period_it_steps_only_when_told() {
    let bench = Bench::new(PACKAGE);
    let counter = bench.add::<Counter>("Counter");
    bench.run_for("1h");
    counter.step();
    assert_eq!(counter.scale(5), 5);
}

#[test]
fn a_stuck_counter_misses_its_steps() {
    let bench = Bench::new(PACKAGE);
    let counter = bench.add::<Counter>("Counter");
    counter.period.set(SECOND);
    counter.stuck.fail();
    bench.run_for("5s");
    counter.stuck.unfail();
    bench.run_for("2s");
    assert_eq!(counter.count.get(), 2);
}

#[test]
fn one_counter_drives_another() {
    let bench = Bench::new(PACKAGE);
    let group = bench.add::<Group>("Top");
    let [a, b] = ["A", "B"].map(|name| bench.add_to::<Counter>(&group.children, name));
    a.period.set(SECOND);
    bench.link(&a.output, &b.input);
    bench.subscribe(&a.stepped, &b, Counter::ADD);
    bench.run_for("4s");
    assert_eq!((b.input.get(), b.count.get()), (1.0, 1 + 2 + 3 + 4));
}
