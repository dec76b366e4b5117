//! Batches and direct links cannot be observed.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use wasmp::{Duration, Scenario, Simulation, Stop};

use crate::level1::packages;
use crate::support::{logs, trace};

#[derive(Clone, Debug)]
struct Actor {
    is_far: bool,
    /// Whom it feeds, notifies and meddles with.
    others: [prop::sample::Index; 3],
}

#[derive(Clone, Debug)]
struct Case {
    seed: u64,
    calm: u64,
    actors: Vec<Actor>,
}

fn cases() -> impl Strategy<Value = Case> {
    // Mostly one package, as only its neighbouring events make a batch.
    let actor = (prop::bool::weighted(0.25), any::<[prop::sample::Index; 3]>())
        .prop_map(|(is_far, others)| Actor { is_far, others });
    (any::<u64>(), prop::sample::select(&[30, 200, 2000][..]), vec(actor, 1..10))
        .prop_map(|(seed, calm, actors)| Case { seed, calm, actors })
}

fn build(case: &Case, scenario: &Scenario) -> wasmp::smp::Result<Simulation> {
    let mut simulation = Simulation::load(scenario).unwrap();
    for (index, actor) in case.actors.iter().enumerate() {
        let factory = if actor.is_far { "Far::Away::Actor" } else { "Near::Actor" };
        simulation.add_model(factory, &format!("A{index}"))?;
        simulation.set_value(&format!("/A{index}.calm"), case.calm)?;
    }
    let field = |index, name| simulation.field(&format!("/A{index}.{name}"));
    let member = |index, name| simulation.member(&format!("/A{index}.{name}"));
    for (index, actor) in case.actors.iter().enumerate() {
        let [fed, notified, known] = actor.others.map(|other| other.index(case.actors.len()));
        simulation.connect_fields(field(index, "output")?, field(fed, "input")?)?;
        simulation.connect_fields(field(index, "through")?, field(known, "input")?)?;
        simulation.subscribe_sink(member(index, "emitted")?, member(notified, "hear")?)?;
        simulation.add_reference(member(index, "other")?, member(known, "other")?.component)?;
    }
    simulation.connect().unwrap();
    Ok(simulation)
}

/// Every event, log message, hold and exception in order, and then the breakpoint.
fn observe(case: &Case, mut scenario: Scenario, fast_path: bool) -> (Vec<String>, Vec<u8>) {
    (scenario.settings.seed, scenario.settings.fast_path) = (case.seed, fast_path);
    let simulation = build(case, &scenario).unwrap();
    let (events, records) = (trace(&simulation), logs(&simulation));
    let mut seen = Vec::new();
    for end in [5, 10, 15].map(Duration::from_millis) {
        loop {
            let outcome = simulation.run_until(end);
            seen.extend(events.take());
            seen.extend(records.take().iter().map(|record| format!("{record:?}")));
            seen.push(format!("{outcome:?} at {}", simulation.simulation_time()));
            if outcome == Ok(Stop::Reached) {
                break;
            }
        }
    }
    (seen, simulation.snapshot().unwrap().to_bytes())
}

#[test]
fn random_models_give_the_same_run_with_and_without_the_fast_path() {
    let Some(scenario) = packages() else { return };
    let deeds = "added hurried moved removed held forced unforced linked unlinked resubscribed \
        watched dated read peeked Held Tantrum";
    let missing = RefCell::new(BTreeSet::from_iter(deeds.split(' ')));
    let config = Config {
        cases: 30,
        rng_seed: RngSeed::Fixed(6),
        max_shrink_iters: 50,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&cases(), |case| {
        let [(fast, fast_end), (plain, plain_end)] =
            [true, false].map(|fast_path| observe(&case, scenario.clone(), fast_path));
        prop_assert_eq!(fast.iter().zip(&plain).find(|(fast, plain)| fast != plain), None);
        prop_assert_eq!(fast.len(), plain.len());
        prop_assert!(fast_end == plain_end, "the breakpoints differ");
        for word in fast.iter().flat_map(|line| line.split(|c: char| !c.is_alphabetic())) {
            missing.borrow_mut().remove(word);
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(missing.borrow().is_empty(), "no model did {missing:?}");
}
