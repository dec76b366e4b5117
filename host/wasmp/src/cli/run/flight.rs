//! A run with the outputs that its scenario asks for.

use wasmp::{Error, Recorder, Run, Simulation, SimulatorState, Stop, Verdict};

use super::outputs::Pipe;
use crate::cli::terminal;

pub struct Flight<'a> {
    pub run: Run<'a>,
}

impl<'a> Flight<'a> {
    /// A recording with no file goes to standard output if it `may_print`. No output is touched
    /// until all the input is known to be good.
    pub fn new(simulation: &'a Simulation, may_print: bool) -> Result<Self, Error> {
        let scenario = simulation.scenario();
        let mut run = Run::new(simulation)?.reporting(terminal::progress(scenario.until));
        let recorder = Recorder::new(simulation, &scenario.record)?;
        match &scenario.record.out {
            _ if scenario.record.paths.is_empty() => {}
            Some(file) => run = run.recording(recorder.to_file(file)?),
            None if may_print => {
                run = run.recording(recorder.to_csv(Pipe(simulation.interrupter()))?)
            }
            None => {}
        }
        Ok(Self { run })
    }

    pub fn finish(&mut self) -> Result<Stop, Error> {
        self.finish_with(|run| run.finish())
    }

    /// Lets `fly` take the run to its end.
    pub fn finish_with(
        &mut self,
        fly: impl FnOnce(&mut Run) -> Result<Stop, Error>,
    ) -> Result<Stop, Error> {
        fly(&mut self.run)
    }
}

/// Lets the models know that the simulation is over, unless it has ended already.
pub fn exit(simulation: &Simulation) -> Result<(), Error> {
    match simulation.state() {
        SimulatorState::Standby => simulation.exit().map_err(|it| Error::failed(simulation, it)),
        _ => Ok(()),
    }
}

/// A line for an expectation that was not met.
pub fn complaint(Verdict { expectation, outcome, .. }: &Verdict) -> String {
    format!("{}: {expectation}: {outcome}", expectation.origin)
}
