//! SMP level 1 from inside the sandbox. The models, which check most of it themselves, are in
//! `tests/guests/level1`.

mod calls;
mod control;
mod fields;
mod imports;
mod objects;
mod services;

use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;

use wasmp::smp::{LogRecord, Result};
use wasmp::{Scenario, Simulation};

use crate::support::{Folder, building, guest, logs};

/// The factory of the peer in the model's own package, and in the other.
const PEERS: [&str; 2] = ["Near::Peer", "Far::Away::Peer"];

/// Both packages, if they are built.
pub fn packages() -> Option<Scenario> {
    Some(Scenario::of([guest("level1-near")?, guest("level1-far")?]).unwrap())
}

/// A connected simulation of `/Model`, `/Peer` and the service `/Router`.
struct Rig {
    simulation: Simulation,
    records: Rc<RefCell<Vec<LogRecord>>>,
    folder: Folder,
}

/// A rig with its peers in each package, each with and without the fast path.
fn rigs(model: &str) -> impl Iterator<Item = Rig> {
    rigs_of(model, &PEERS, |_| ())
}

fn rigs_of(model: &str, peers: &[&str], adjust: fn(&mut Scenario)) -> impl Iterator<Item = Rig> {
    let cases = peers.iter().flat_map(|&peer| [(peer, true), (peer, false)]);
    cases.map_while(move |(peer, fast_path)| {
        println!("with {peer}, and fast_path = {fast_path}");
        let (mut scenario, folder) = (packages()?, Folder::new());
        scenario.settings.fast_path = fast_path;
        scenario.model_breakpoints = Some(folder.path(""));
        adjust(&mut scenario);
        let mut simulation = building(&scenario, &[(peer, "Peer"), (model, "Model")]);
        simulation.add_service(peer, "Router").unwrap();
        simulation.connect().unwrap();
        Some(Rig { records: logs(&simulation), simulation, folder })
    })
}

/// Takes the [steps](Rig::take) in every rig, and expects this log.
#[track_caller]
fn passes(model: &str, steps: &str, log: &[&str]) {
    for rig in rigs(model) {
        assert_eq!(rig.take(steps), log);
    }
}

impl Rig {
    /// Each step is an entry point of the model, or a time to run for. Links get their direct
    /// routes only in a run, which is what `0s` is for.
    fn attempt(&self, steps: &str) -> Result {
        steps.split_whitespace().try_for_each(|step| match step.parse() {
            Ok(span) => self.run_for(span).map(drop),
            Err(_) => self.execute(self.member(&format!("/Model.{step}"))?),
        })
    }

    /// Takes steps that must succeed, and gives what was logged since the last time.
    #[track_caller]
    fn take(&self, steps: &str) -> Vec<String> {
        self.attempt(steps).unwrap();
        let line = |record: &LogRecord| format!("{} {}", record.time, record.message);
        self.records.take().iter().map(line).collect()
    }

    #[track_caller]
    fn show(&self, path: &str) -> String {
        self.value(path).unwrap().to_string()
    }
}

impl Deref for Rig {
    type Target = Simulation;

    fn deref(&self) -> &Simulation {
        &self.simulation
    }
}
