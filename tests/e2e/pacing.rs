//! Pacing, against a clock that only sleeping moves.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration as Wall;

use wasmp::run::Clock;
use wasmp::smp::LogKind;
use wasmp::{Duration, Run, Scenario, Simulation};

use crate::support::{building, example, logs, time};

const MILLISECOND: Wall = Wall::from_millis(1);

/// Each sleep takes 3 ms too long.
#[derive(Clone, Default)]
struct Sleepy(Rc<Cell<Wall>>);

impl Clock for Sleepy {
    fn now(&self) -> Wall {
        self.0.get()
    }

    fn sleep(&self, span: Wall) {
        self.0.update(|now| now + span + 3 * MILLISECOND);
    }
}

fn at_100_hertz() -> Simulation {
    let scenario = Scenario::of([example("tutorial")]).unwrap();
    let mut simulation = building(&scenario, &[("Tutorial::Counter", "Clock")]);
    simulation.set_value("/Clock.period", "10ms").unwrap();
    simulation.connect().unwrap();
    simulation
}

#[test]
fn oversleeping_does_not_add_up() {
    let (simulation, clock) = (at_100_hertz(), Sleepy::default());
    let mut run = Run::new(&simulation).unwrap().with_clock(clock.clone()).with_speed(1.0);
    run.until(time("6min")).unwrap();
    assert_eq!(clock.now(), Wall::from_secs(360) + 3 * MILLISECOND);
    let lateness = run.lateness();
    assert_eq!((lateness.steps(), lateness.overruns()), (36_000, 0));
    assert!(lateness.quantile(1.0).abs_diff(3 * MILLISECOND) < MILLISECOND / 16);
}

#[test]
fn holds_and_changes_of_speed_cause_no_drift() {
    let (simulation, clock) = (at_100_hertz(), Sleepy::default());
    let mut run = Run::new(&simulation).unwrap().with_clock(clock.clone());
    // The simulation time that the speeds call for, over the real time spent running.
    let mut due = 0.0;
    for (leg, speed) in (1..=600).zip([1.0, 4.0, 0.5].into_iter().cycle()) {
        run.set_speed(Some(speed));
        let (start, end) = (clock.now(), Duration::from_millis(leg * 105));
        run.until(end).unwrap();
        due += (clock.now() - start).as_secs_f64() * speed;
        let behind = due - end.as_secs_f64();
        assert!((-1e-6..0.0121).contains(&behind), "{behind} s behind after {leg} legs");
        clock.sleep(Wall::from_secs(7));
    }
}

#[test]
fn a_slow_step_is_counted_logged_and_made_up() {
    let (simulation, clock) = (at_100_hertz(), Sleepy::default());
    let (log, slow) = (logs(&simulation), clock.clone());
    simulation.on_event(move |event| {
        if event.time == time("1s") {
            slow.0.update(|now| now + 52 * MILLISECOND);
        }
    });
    let mut run = Run::new(&simulation).unwrap().with_clock(clock.clone()).with_speed(1.0);
    run.until(time("2s")).unwrap();
    // The next four steps begin 45, 35, 25 and 15 ms late.
    assert_eq!(run.lateness().overruns(), 4);
    assert_eq!(clock.now(), Wall::from_secs(2) + 3 * MILLISECOND);
    let logged = Vec::from_iter(log.borrow().iter().map(|it| (it.kind, it.message.clone())));
    assert_eq!(
        logged,
        [(LogKind::WARNING, "overrun 1: the step at 1.01s begins 45 ms late".into())]
    );
}

#[test]
fn a_speed_that_was_too_high_is_not_made_up_later() {
    let (simulation, clock) = (at_100_hertz(), Sleepy::default());
    let slow = clock.clone();
    simulation.on_event(move |_| slow.0.update(|now| now + 2 * MILLISECOND));
    let mut run = Run::new(&simulation).unwrap().with_clock(clock.clone()).with_speed(1e6);
    run.until(time("1s")).unwrap();
    let start = clock.now();
    run.set_speed(Some(1.0));
    run.until(time("2s")).unwrap();
    assert_eq!(clock.now() - start, Wall::from_secs(1) + 5 * MILLISECOND);
}
