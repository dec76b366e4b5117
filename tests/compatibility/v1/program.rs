//! A program written against the embedding API of the first release. It is never edited.

use std::io;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use wasmp::breakpoint::{self, Breakpoint, Matching};
use wasmp::campaign::{Campaign, Status};
use wasmp::compiler::{Compiler, Options};
use wasmp::documents::Input;
use wasmp::recorder::{Recorder, Sink};
use wasmp::scenario::{PackageEntry, Trust};
use wasmp::script::{Act, Action, Expectation, Moment, Outcome, Trigger};
use wasmp::smp::{Cycle, ExceptionKind, MemberKind, Simple, SimulatorState, When};
use wasmp::{Duration, Error, Report, Run, Scenario, Simulation, Stop};

type Any<T = ()> = Result<T, Box<dyn std::error::Error>>;

struct Counts<'a>(&'a mut Vec<String>);

impl Sink for Counts<'_> {
    fn write(&mut self, time: Duration, row: &[Simple]) -> io::Result<()> {
        self.0.push(format!("{time} {}", row[0]));
        Ok(())
    }
}

pub fn main(folder: &Path) -> Any {
    let mut package = PackageEntry::new(folder.join("tutorial.wasm"));
    package.grants.trust = Trust::Restricted;
    let mut scenario = Scenario::default();
    scenario.packages.push(package);
    operate(&scenario)?;

    scenario.add(Input::new(folder.join("counters.smpasb"), ""))?;
    scenario.until = Some(Duration::from_secs(3));
    script(scenario.clone())?;
    disperse(scenario)?;

    assert!(Scenario::read(&folder.join("absent.toml")).is_err_and(|it| it.is_bad_input()));
    Ok(())
}

fn operate(scenario: &Scenario) -> Result<(), Error> {
    let mut simulation = Simulation::load_with(&Compiler::new(Options::default())?, scenario)?;
    let [first, second] = ["A", "B"].map(|name| simulation.add_model("Tutorial::Counter", name));
    simulation.connect_fields(simulation.field("/A.output")?, simulation.field("/B.input")?)?;
    simulation.subscribe_sink(simulation.member("/A.stepped")?, simulation.member("/B.add")?)?;
    simulation.connect()?;
    assert_eq!(simulation.info(first?)?.factory.name, "Tutorial::Counter");
    let members = simulation.members(second?)?;
    let step = members.iter().find(|(_, it)| matches!(it.def.kind, MemberKind::EntryPoint));
    assert_eq!(step.map(|(member, _)| simulation.path(*member)).as_deref(), Some("/B.step"));

    let second = Duration::from_secs(1);
    simulation.add_event(
        simulation.member("/A.step")?,
        When::After(second),
        Cycle::every(second),
    )?;
    let before = simulation.snapshot()?;
    assert_eq!(simulation.run_for(Duration::from_secs(4))?, Stop::Reached);
    assert_eq!(simulation.value("/B.count")?.to::<i64>()?, 1 + 2 + 3 + 4);
    assert_eq!(wasmp::json::to_json(&simulation.value("/B.input")?), 1.0);
    assert_eq!(simulation.call("/A.scale", [("factor", 3.into())])?.result()?.to::<i64>()?, 12);
    let refused = simulation.run_until(second).unwrap_err();
    assert_eq!(*refused.kind(), ExceptionKind::InvalidSimulationTime);

    simulation.restore_snapshot(&Breakpoint::from_bytes(&before.to_bytes())?, Matching::Exact)?;
    assert_eq!(breakpoint::diff(&before, &simulation.snapshot()?), []);
    simulation.end()?;
    assert_eq!(simulation.state(), SimulatorState::Exiting);
    Ok(())
}

fn script(mut scenario: Scenario) -> Any {
    let faster = Act::Set("/Top/A.increment".into(), 10.into());
    scenario.actions.push(Action::new(Trigger::When("/Top/A.count == 2".parse()?), [faster]));
    scenario.expectations.push(Expectation::new("/Top/A.count < 5".parse()?, Moment::Always));
    scenario.record.paths.push("/Top/A.count".into());

    let simulation = Simulation::new(&scenario)?;
    let (log, mut report, mut counts) =
        (simulation.keep_log(false), Report::new(&scenario), vec![]);
    let recorder = Recorder::new(&simulation, &scenario.record)?.to(Counts(&mut counts));
    let mut run = Run::new(&simulation)?.with_recorder(report.plot(recorder));
    let outcome = run.finish();
    assert!(
        matches!(run.verdicts()[0].outcome, Outcome::Failed { time, .. } if Some(time) == scenario.until)
    );
    assert!(report.of_run(&run, &log, &outcome).contains("/Top/A.count"));
    drop(run);
    assert_eq!(counts, ["0s 0", "1s 1", "2s 2", "3s 12"]);
    Ok(())
}

fn disperse(mut scenario: Scenario) -> Any {
    scenario.campaign.vary.push(("/Top/A.increment".into(), "grid(5, 7)".parse()?));
    scenario.campaign.print.push("/Top/A.count".into());
    let campaign = Campaign::new(&scenario)?;
    let (mut results, stop) = (campaign.results(), AtomicBool::new(false));
    campaign.execute(0..campaign.runs(), NonZeroUsize::MIN, &stop, |row| results.add(row))?;
    assert!(results.rows().all(|row| row.status == Status::Passed));
    assert_eq!([0, 1].map(|run| results.cell(run, "/Top/A.count")), [Some("15"), Some("21")]);
    Ok(())
}
