//! The workloads in wasmp.

use std::fmt::Write;

use wasmp::documents::Input;
use wasmp::recorder::Recorder;
use wasmp::scenario::Recording;
use wasmp::{Duration, Scenario, Simulation};

use crate::{Workload, guest, per_unit};

const PERIOD: Duration = Duration::from_millis(10);
const EVENTS: u64 = 1_000_000;

pub fn load(package: &str, copies: usize, change: impl FnOnce(&mut Scenario)) -> Simulation {
    let mut scenario = Scenario::of([guest(package)]).unwrap();
    scenario.packages = vec![scenario.packages[0].clone(); copies];
    change(&mut scenario);
    Simulation::load(&scenario).unwrap()
}

fn integer(simulation: &Simulation, path: &str) -> u64 {
    simulation.value(path).unwrap().to().unwrap()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Cyclic {
    Plain,
    Linked,
    Recorded,
    Unbatched,
    /// The counter in C++, plain or linked.
    Cpp {
        linked: bool,
    },
    /// The counter in Python.
    Python,
    /// Driven by this many tasks of a schedule.
    Tasks(u64),
}

impl Cyclic {
    fn is_linked(self) -> bool {
        matches!(self, Self::Linked | Self::Cpp { linked: true })
    }
}

/// Tutorial counters called `C0`, `C1` and so on, connected.
pub fn counters(count: u64, kind: Cyclic) -> Simulation {
    let package = match kind {
        Cyclic::Cpp { .. } => "tutorial-cpp",
        Cyclic::Python => "tutorial-python",
        _ => "tutorial",
    };
    let mut simulation =
        load(package, 1, |scenario| scenario.settings.fast_path = kind != Cyclic::Unbatched);
    for index in 0..count {
        simulation.add_model("Tutorial::Counter", &format!("C{index}")).unwrap();
    }
    simulation.publish().unwrap();
    for index in 0..count {
        if !matches!(kind, Cyclic::Tasks(_)) {
            simulation.set_value(&format!("C{index}.period"), PERIOD).unwrap();
        }
        if kind.is_linked() && index > 0 {
            let [output, input] = [format!("C{}.output", index - 1), format!("C{index}.input")]
                .map(|path| simulation.field(&path).unwrap());
            simulation.connect_fields(output, input).unwrap();
        }
    }
    if let Cyclic::Tasks(tasks) = kind {
        let file = tempfile::Builder::new().suffix(".smpsed").tempfile().unwrap();
        std::fs::write(&file, schedule(count, tasks)).unwrap();
        simulation.load_documents(&[Input::new(file.path(), "")]).unwrap();
    }
    simulation.connect().unwrap();
    simulation
}

fn schedule(count: u64, tasks: u64) -> String {
    let mut xml = String::from(
        r#"<S:Schedule xmlns:S="http://www.ecss.nl/smp/2025/Smdl/Schedule" xmlns:xlink="http://www.w3.org/1999/xlink"
        xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" Id="S" Name="S">"#,
    );
    for task in 0..tasks {
        write!(xml, r#"<Task Id="T{task}" Name="T{task}">"#).unwrap();
        for i in (task..count).step_by(tasks as usize) {
            write!(xml, r#"<Activity Id="A{i}" Name="A{i}" xsi:type="S:Trigger"><EntryPoint>C{i}.step</EntryPoint></Activity>"#).unwrap();
        }
        xml += "</Task>";
    }
    for task in 0..tasks {
        let timing = r#"xsi:type="S:SimulationEvent" SimulationTime="PT0.01S" CycleTime="PT0.01S" RepeatCount="-1""#;
        write!(
            xml,
            r##"<Event Id="E{task}" Name="E{task}" {timing}><Task xlink:href="#T{task}"/></Event>"##
        )
        .unwrap();
    }
    xml + "</S:Schedule>"
}

pub fn cyclic(count: u64, kind: Cyclic) -> Workload {
    let simulation = counters(count, kind);
    let mut recorded = Recording::default();
    recorded.paths =
        (0..count.min(50)).flat_map(|i| [format!("C{i}.count"), format!("C{i}.output")]).collect();
    let mut recorder = Recorder::new(&simulation, &recorded)
        .unwrap()
        .to_csv(tempfile::tempfile().unwrap())
        .unwrap();
    let events = if kind == Cyclic::Python { EVENTS / 20 } else { EVENTS };
    let (cycles, last) = ((events / count) as i64, format!("C{}", count - 1));
    let mut done = 0;
    Box::new(move || {
        let time = per_unit(|| {
            for cycle in
                (done + 10..=done + cycles).step_by(10).filter(|_| kind == Cyclic::Recorded)
            {
                simulation.run_through(PERIOD.checked_mul(cycle).unwrap()).unwrap();
                recorder.sample(&simulation, simulation.simulation_time()).unwrap();
            }
            done += cycles;
            simulation.run_until(PERIOD.checked_mul(done).unwrap()).unwrap();
            events
        });
        assert_eq!(integer(&simulation, &format!("{last}.count")), done as u64);
        let output = if kind.is_linked() { count as f64 } else { 1.0 };
        assert_eq!(simulation.value(&format!("{last}.output")).unwrap(), output.into());
        time
    })
}

pub fn seed(index: u64) -> u64 {
    (index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

pub fn next_delay(x: &mut u64) -> u64 {
    *x ^= *x << 13;
    *x ^= *x >> 7;
    *x ^= *x << 17;
    *x % 2_000_000 + 1
}

/// Works out, with no scheduler, how many events the hold workload has.
pub struct Holders {
    /// Each generator, and when its model is next due.
    models: Vec<(u64, u64)>,
    now: u64,
}

impl Holders {
    pub fn new(count: u64) -> Self {
        let start = |mut state| {
            let due = next_delay(&mut state);
            (state, due)
        };
        Self { models: (0..count).map(seed).map(start).collect(), now: 0 }
    }

    pub fn events_in(&mut self, span: u64) -> u64 {
        self.now += span;
        let mut events = 0;
        for (state, due) in &mut self.models {
            while *due <= self.now {
                *due += next_delay(state);
                events += 1;
            }
        }
        events
    }
}

pub fn hold(count: u64) -> Workload {
    let mut simulation = load("workloads", 1, |_| {});
    for index in 0..count {
        simulation.add_model("Workloads::Holder", &format!("H{index}")).unwrap();
        simulation.set_value(&format!("H{index}.random"), seed(index)).unwrap();
    }
    simulation.connect().unwrap();
    let (span, mut expected) = (200_000 * 1_000_000 / count, Holders::new(count));
    Box::new(move || {
        let (before, events) = (simulation.events_executed(), expected.events_in(span));
        per_unit(|| {
            simulation.run_for(Duration::from_nanos(span as i64)).unwrap();
            assert_eq!(simulation.events_executed() - before, events);
            events
        })
    })
}

/// A driver, and a peer in the last of `packages`, linked both ways that they can be.
fn driver(packages: usize) -> Simulation {
    let mut simulation = load("workloads", packages, |_| {});
    simulation.add_model("Workloads::Driver", "Driver").unwrap();
    let peer = simulation.add_model(&format!("Workloads::Peer{}", packages - 1), "Peer").unwrap();
    simulation.add_reference(simulation.member("Driver.peer").unwrap(), peer).unwrap();
    simulation
        .subscribe_sink(
            simulation.member("Driver.out").unwrap(),
            simulation.member("Peer.add").unwrap(),
        )
        .unwrap();
    simulation.connect().unwrap();
    simulation.run_until(Duration::ZERO).unwrap();
    simulation
}

pub fn emit() -> Workload {
    let simulation = driver(1);
    Box::new(move || {
        let before = integer(&simulation, "Peer.count");
        per_unit(|| {
            simulation.call("Driver.emit", [("times", EVENTS.into())]).unwrap();
            assert_eq!(integer(&simulation, "Peer.count") - before, EVENTS);
            EVENTS
        })
    })
}

pub fn call() -> Workload {
    const CALLS: i64 = 100_000;
    let simulation = driver(2);
    Box::new(move || {
        per_unit(|| {
            assert_eq!(
                simulation
                    .call("Driver.call", [("times", CALLS.into())])
                    .unwrap()
                    .result()
                    .unwrap(),
                CALLS.into()
            );
            CALLS as u64
        })
    })
}

/// The result must be the native one, bit for bit.
pub fn gravitate(steps: i64, energy: f64) -> Workload {
    Box::new(move || {
        let simulation = driver(1);
        per_unit(|| {
            assert_eq!(
                simulation
                    .call("Driver.gravitate", [("times", steps.into())])
                    .unwrap()
                    .result()
                    .unwrap(),
                energy.into()
            );
            steps as u64
        })
    })
}

pub fn alternating() -> Workload {
    let mut simulation = load("workloads", 8, |_| {});
    for index in 0..1_000 {
        simulation
            .add_model(&format!("Workloads::Peer{}", index % 8), &format!("P{index}"))
            .unwrap();
    }
    simulation.connect().unwrap();
    Box::new(move || {
        let before = integer(&simulation, "P999.count");
        per_unit(|| {
            simulation.run_for(Duration::from_secs(1)).unwrap();
            assert_eq!(integer(&simulation, "P999.count") - before, 100);
            100_000
        })
    })
}
