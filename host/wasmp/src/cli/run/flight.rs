//! A run with the outputs that its scenario asks for.

use std::path::Path;

use wasmp::recorder::Recorder;
use wasmp::script::Verdict;
use wasmp::{Error, Log, Report, Run, Scenario, Simulation, Stop};

use crate::cli::terminal::{self, Stdout};

pub struct Flight<'a> {
    pub run: Run<'a>,
    report: Option<(&'a Path, Report)>,
    log: Log,
}

impl<'a> Flight<'a> {
    /// A recording with no file goes to `stdout`, if that is given. No output is touched
    /// until all the input is known to be good.
    pub fn new(
        simulation: &'a Simulation,
        log: &Log,
        stdout: Option<Stdout>,
    ) -> Result<Self, Error> {
        let scenario = simulation.scenario();
        let mut run = Run::new(simulation)?.with_progress(terminal::progress(scenario.until));
        let mut recorder = Recorder::new(simulation, &scenario.record)?;
        let mut report = scenario.report.as_deref().map(|file| (file, Report::new(scenario)));
        if let Some((_, report)) = &mut report {
            recorder = report.plot(recorder);
        }
        match (&scenario.record.out, stdout) {
            _ if scenario.record.paths.is_empty() => {}
            (Some(file), _) => run = run.with_recorder(recorder.to_file(file)?),
            (None, Some(stdout)) => run = run.with_recorder(recorder.to_csv(stdout)?),
            _ if report.is_some() => run = run.with_recorder(recorder),
            _ => {}
        }
        Ok(Self { run, report, log: log.clone() })
    }

    pub fn finish(&mut self) -> Result<Stop, Error> {
        self.finish_with(|run| run.finish())
    }

    /// Lets `fly` take the run to its end, and writes the report however that was.
    pub fn finish_with(
        &mut self,
        fly: impl FnOnce(&mut Run) -> Result<Stop, Error>,
    ) -> Result<Stop, Error> {
        let outcome = fly(&mut self.run);
        let written = self.report.iter().try_for_each(|(file, report)| {
            write_report(file, &report.of_run(&self.run, &self.log, &outcome))
        });
        outcome.and_then(|stop| written.map(|()| stop))
    }
}

/// Builds a simulation that keeps its log, and with `echo` shows it too. It prints the warnings
/// about the documents.
pub fn build(scenario: &Scenario, echo: bool) -> Result<(Simulation, Log), Error> {
    let mut simulation = Simulation::load(scenario)
        .inspect_err(|error| report_failure(scenario, &Log::default(), error))?;
    let log = simulation.keep_log(echo);
    connect(&mut simulation, &log)?;
    terminal::tell(&simulation.take_warnings());
    Ok((simulation, log))
}

/// Connects the models. If they fail in that, the report says so.
pub fn connect(simulation: &mut Simulation, log: &Log) -> Result<(), Error> {
    simulation.connect().inspect_err(|error| report_failure(simulation.scenario(), log, error))
}

fn report_failure(scenario: &Scenario, log: &Log, error: &Error) {
    if let Some(file) = scenario.report.as_ref().filter(|_| !error.is_bad_input()) {
        let written = write_report(file, &Report::new(scenario).of_failure(log, error));
        written.unwrap_or_else(|error| terminal::say(format_args!("error: {error}")));
    }
}

pub fn write_report(file: &Path, page: &str) -> Result<(), Error> {
    std::fs::write(file, page).map_err(|error| {
        Error::Output(format!("cannot write the report: {}", Error::in_file(file, error)))
    })
}

/// A line for an expectation that was not met.
pub fn complaint(Verdict { expectation, outcome, .. }: &Verdict) -> String {
    format!("{}: {expectation}: {outcome}", expectation.origin)
}
