//! Building, storing, starting, and memory.

use std::rc::Rc;

use wasmp::breakpoint::{Breakpoint, Matching};
use wasmp::compiler::{Compiler, Options};
use wasmp::smp::Member;
use wasmp::{Duration, Scenario, Simulation};

use crate::workloads::{Cyclic, counters, load};
use crate::{Report, Workload, per_unit, repository};

const MODELS: usize = 10_000;

/// The process's resident memory in MiB, where the system tells it.
fn resident() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.trim().trim_end_matches("kB").trim().parse::<f64>().ok()? / 1024.0)
}

fn build(mut simulation: Simulation) -> Simulation {
    let wide = simulation.factory("Workloads::Wide").unwrap().uuid;
    for index in 0..MODELS {
        simulation.create(wide, &format!("W{index}"), "", Member::MODELS).unwrap();
    }
    simulation.connect().unwrap();
    assert_eq!(simulation.value("W9999.f99").unwrap(), 0.0.into());
    simulation
}

/// This comes first, while the allocator has nothing to reuse but what compiling left.
pub fn memory() {
    let Some(_) = resident() else { return };
    let simulation = load("workloads", 1, |_| {});
    let before = resident().unwrap();
    let simulation = build(simulation);
    let after = resident().unwrap();
    println!(
        "memory: {MODELS} models of 100 Float64 fields add {:.1} MiB, and the process has {after:.1} MiB",
        after - before
    );
    drop(simulation);

    let simulation = counters(1_000, Cyclic::Linked);
    let [early, late] = [10, 1_000].map(|seconds| {
        simulation.run_until(Duration::from_secs(seconds)).unwrap();
        resident().unwrap()
    });
    assert_eq!(simulation.events_executed(), 100_000_000);
    println!(
        "memory: after 100 million events it is {:.3}x what it was after one million",
        late / early
    );
}

fn once(mut work: impl FnMut() + 'static) -> Workload {
    Box::new(move || {
        per_unit(|| {
            work();
            1
        })
    })
}

pub fn state(report: &Report) {
    report.compare("state: 10000 models of 100 Float64 fields", || {
        let simulation = Rc::new(build(load("workloads", 1, |_| {})));
        let (other, file) = (simulation.clone(), Rc::new(tempfile::NamedTempFile::new().unwrap()));
        let same_file = file.clone();
        let store = move || {
            simulation.set_value("W9999.f99", 1.5).unwrap();
            simulation.snapshot().unwrap().write_to(file.reopen().unwrap()).unwrap();
        };
        let restore = move || {
            other.set_value("W9999.f99", 0.0).unwrap();
            other
                .restore_snapshot(&Breakpoint::read(same_file.path()).unwrap(), Matching::Exact)
                .unwrap();
            assert_eq!(other.value("W9999.f99").unwrap(), 1.5.into());
        };
        let building = || {
            let empty = load("workloads", 1, |_| {});
            let start = std::time::Instant::now();
            let _built = build(empty);
            start.elapsed().as_nanos() as f64
        };
        [
            ("build", Box::new(building) as Workload),
            ("store to a file, before the disk sync", once(store)),
            ("restore from the file", once(restore)),
        ]
    });
    report.compare("start: the demo, up to its first event", || {
        let start = |warm: bool| {
            let cache = tempfile::tempdir().unwrap();
            once(move || {
                let empty = tempfile::tempdir().unwrap();
                let mut options = Options::default();
                options.cache = Some(if warm { cache.path() } else { empty.path() }.join("cache"));
                let demo =
                    Scenario::read(&repository().join("example-models/smallsat/scenario.toml"))
                        .unwrap();
                let mut simulation =
                    Simulation::load_with(&Compiler::new(options).unwrap(), &demo).unwrap();
                simulation.connect().unwrap();
                simulation.step().unwrap();
                assert_eq!(simulation.events_executed(), 1);
            })
        };
        [("with a warm compile cache", start(true)), ("with a cold one", start(false))]
    });
}
