//! Runs on many threads. Each builds its own simulations, from code that all share.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError, mpsc};
use std::thread;

use tracing::subscriber::{DefaultGuard, NoSubscriber};

use super::{Campaign, Row};
use crate::{Error, Run, Simulation, SimulatorState};

/// Calls between packages nest on the stack, and each package may use a megabyte of it.
const STACK: usize = 128 << 20;

/// Drops what this thread logs, while the guard lives.
pub(super) fn silence() -> DefaultGuard {
    tracing::subscriber::set_default(NoSubscriber::new())
}

impl Campaign {
    /// Does these runs on `jobs` threads, and gives each row to `take` as it is ready. Their logs
    /// are dropped.
    ///
    /// Setting `stop` ends it early, with no row for the runs that were under way. An error sets it.
    pub fn execute(
        &self,
        runs: impl Iterator<Item = u64> + Send,
        jobs: NonZeroUsize,
        stop: &AtomicBool,
        mut take: impl FnMut(Row) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let jobs = runs.size_hint().1.map_or(jobs.get(), |most| most.min(jobs.get()));
        let runs = Mutex::new(runs);
        let next = || runs.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = |rows: mpsc::Sender<_>| {
            let _silence = silence();
            while let Some(row) = next().and_then(|run| self.run(run, stop)) {
                rows.send(self.files.check_unchanged().map(|()| row)).ok();
            }
        };
        thread::scope(|scope| {
            let (sender, rows) = mpsc::channel();
            let started = std::iter::repeat_n(sender, jobs).try_for_each(|sender| {
                let builder = thread::Builder::new().name("wasmp-job".into()).stack_size(STACK);
                builder.spawn_scoped(scope, || work(sender)).map(drop)
            });
            started
                .map_err(|error| Error::Output(format!("cannot start {jobs} jobs: {error}")))
                .and_then(|()| rows.iter().try_for_each(|row| take(row?)))
                .inspect_err(|_| stop.store(true, Ordering::Relaxed))
        })
    }

    fn run(&self, run: u64, stop: &AtomicBool) -> Option<Row> {
        let is_stopped = || stop.load(Ordering::Relaxed);
        if is_stopped() {
            return None;
        }
        let simulation = match Simulation::new(&self.scenario(run)) {
            Ok(simulation) => simulation,
            Err(error) => return Some(self.row(run, None, &[], Some(&error))),
        };
        let (interrupter, mut verdicts) = (simulation.interrupter(), Vec::new());
        let outcome = Run::new(&simulation).and_then(|run| {
            let mut run = run.reporting(|_| {
                if is_stopped() {
                    interrupter.interrupt();
                }
            });
            let outcome = run.finish();
            verdicts = run.verdicts();
            outcome
        });
        let mut row = self.row(run, Some(&simulation), &verdicts, outcome.as_ref().err());
        if outcome.is_ok()
            && simulation.state() == SimulatorState::Standby
            && let Err(exception) = simulation.exit()
        {
            row.fail(&exception.to_string());
        }
        (!interrupter.was_used()).then_some(row)
    }
}
