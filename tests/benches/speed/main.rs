//! wasmp beside NeXosim and bare wasmtime crossings, with the default sandbox and limits.
//!
//! Run it with `tests/bench [FILTER]`. Every workload checks its result. Times depend on the
//! machine and the moment, so only the ratios mean anything.

mod campaign;
mod floor;
#[path = "../../guests/workloads/src/nbody.rs"]
mod nbody;
mod nexosim;
mod real_time;
mod resources;
mod workloads;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use floor::Floor;
use wasmp_project::{Language, Project};
use workloads::Cyclic;

const ROUNDS: usize = 9;

/// Does some work and checks it, and gives the nanoseconds for each unit of it.
type Workload = Box<dyn FnMut() -> f64>;

fn repository() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

fn guest(name: &str) -> PathBuf {
    repository().join(format!("target/guests/{name}.wasm"))
}

/// The nanoseconds that `work` takes, for each of the units that it counts.
fn per_unit(work: impl FnOnce() -> u64) -> f64 {
    let start = Instant::now();
    let units = work();
    start.elapsed().as_nanos() as f64 / units as f64
}

struct Report(Option<String>);

impl Report {
    fn wants(&self, name: &str) -> bool {
        self.0.as_ref().is_none_or(|filter| name.contains(filter))
    }

    /// Runs the contenders in turn, so that all meet the same noise, and compares the rest with the first.
    fn compare<const N: usize>(
        &self,
        name: &str,
        contenders: impl FnOnce() -> [(&'static str, Workload); N],
    ) {
        if !self.wants(name) {
            return;
        }
        let mut contenders = contenders();
        let rounds: Vec<[f64; N]> =
            (0..ROUNDS).map(|_| contenders.each_mut().map(|(_, work)| work())).collect();
        let median = |of: &dyn Fn(&[f64; N]) -> f64| {
            let mut values: Vec<_> = rounds.iter().map(of).collect();
            values.sort_by(f64::total_cmp);
            values[ROUNDS / 2]
        };
        println!("{name}");
        for (index, (label, _)) in contenders.iter().enumerate() {
            let (time, ratio) =
                (median(&|round| round[index]), median(&|round| round[index] / round[0]));
            println!("  {label:<44}{time:>14.1} ns{ratio:>9.2}x");
        }
    }
}

fn main() {
    let report = Report(std::env::args().skip(1).find(|argument| !argument.starts_with('-')));
    if report.wants("memory") {
        resources::memory();
    }
    events(&report);
    crossings(&report);
    numbers(&report);
    if report.wants("real time") {
        real_time::report();
    }
    resources::state(&report);
    campaign::jobs(&report);
}

fn events(report: &Report) {
    for count in [1_000, 10_000, 1] {
        report.compare(&format!("cyclic: {count} counters at 100 Hz, per event"), || {
            [
                ("wasmp", workloads::cyclic(count, Cyclic::Plain)),
                ("NeXosim", nexosim::cyclic(count, false)),
                ("one bare wasmtime call", Floor::call()),
            ]
        });
    }
    report.compare("flow: 1000 counters, each output linked to the next input, per event", || {
        [
            ("wasmp", workloads::cyclic(1_000, Cyclic::Linked)),
            ("NeXosim", nexosim::cyclic(1_000, true)),
        ]
    });
    report.compare("C++: 1000 cyclic counters, per event", || {
        let project = Project::find(&repository().join("example-models/tutorial-cpp"));
        fs::copy(project.and_then(|it| it.build()).unwrap(), guest("tutorial-cpp")).unwrap();
        [
            ("Rust", workloads::cyclic(1_000, Cyclic::Plain)),
            ("C++", workloads::cyclic(1_000, Cyclic::Cpp { linked: false })),
            ("Rust, linked", workloads::cyclic(1_000, Cyclic::Linked)),
            ("C++, linked", workloads::cyclic(1_000, Cyclic::Cpp { linked: true })),
        ]
    });
    report.compare("Python: 1000 cyclic counters, per event", || {
        let folder = tempfile::tempdir().unwrap();
        let project = Project::create(&folder.path().join("tutorial"), Language::Python).unwrap();
        let counter = repository().join("tests/guests/python/counter.py");
        fs::copy(counter, folder.path().join("tutorial/src/models.py")).unwrap();
        fs::copy(project.build().unwrap(), guest("tutorial-python")).unwrap();
        [
            ("Rust", workloads::cyclic(1_000, Cyclic::Plain)),
            ("Python", workloads::cyclic(1_000, Cyclic::Python)),
        ]
    });
    for count in [1_000, 100_000] {
        report.compare(&format!("hold: {count} pending, each posting its next, per event"), || {
            [("wasmp", workloads::hold(count)), ("NeXosim", nexosim::hold(count))]
        });
    }
    report.compare("emit: to a sink in the same package", || [("wasmp", workloads::emit())]);
    report.compare("variants: of 1000 cyclic counters, per event", || {
        [
            ("self-scheduled", workloads::cyclic(1_000, Cyclic::Plain)),
            ("one task of a schedule triggers all", workloads::cyclic(1_000, Cyclic::Tasks(1))),
            ("a task of a schedule for each", workloads::cyclic(1_000, Cyclic::Tasks(1_000))),
            ("recording 100 fields at 10 Hz", workloads::cyclic(1_000, Cyclic::Recorded)),
            ("without the fast path", workloads::cyclic(1_000, Cyclic::Unbatched)),
        ]
    });
}

fn crossings(report: &Report) {
    report.compare("worst: events that alternate among 8 packages, per event", || {
        [("bare calls into 8 stores", Floor::alternating()), ("wasmp", workloads::alternating())]
    });
    report.compare("worst: a call across packages", || {
        [
            ("bare, with lists as the WIT has", Floor::across(true)),
            ("bare, with one integer", Floor::across(false)),
            ("wasmp", workloads::call()),
        ]
    });
}

fn numbers(report: &Report) {
    const STEPS: i64 = 2_000;
    report.compare("numeric: one step of 64 bodies", || {
        let run = || {
            let mut bodies = nbody::Bodies::default();
            (0..STEPS).fold(0.0, |_, _| std::hint::black_box(&mut bodies).step())
        };
        let energy = run();
        let native = move || {
            per_unit(|| {
                assert_eq!(run(), energy);
                STEPS as u64
            })
        };
        [
            ("native", Box::new(native) as Workload),
            ("wasmp", workloads::gravitate(STEPS, energy)),
            (
                "wasm with no NaN canonicalisation",
                Floor::gravitate(STEPS, energy, |c| c.cranelift_nan_canonicalization(false)),
            ),
            (
                "wasm with no interruption",
                Floor::gravitate(STEPS, energy, |c| c.epoch_interruption(false)),
            ),
            (
                "wasm with neither",
                Floor::gravitate(STEPS, energy, |c| {
                    c.cranelift_nan_canonicalization(false).epoch_interruption(false)
                }),
            ),
        ]
    });
}
