//! Runs on many threads. Each builds its own simulations, from code that all share.

use std::iter::repeat_n;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use tracing::subscriber::{DefaultGuard, NoSubscriber};

use super::{Campaign, Row};
use crate::run::Interrupter;
use crate::{Error, Run, Simulation};

/// Calls between packages nest on the stack, and each package may use a megabyte of it.
const STACK: usize = 128 << 20;
/// How soon a wish to stop is noticed.
const POLL: Duration = Duration::from_millis(50);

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
        let (runs, under_way) = (Mutex::new(runs), Mutex::new(vec![Interrupter::default(); jobs]));
        let is_stopped = || stop.load(Ordering::Relaxed);
        let next = || lock(&runs).next().filter(|_| !is_stopped());
        let work = |job: usize, rows: mpsc::Sender<_>| {
            let _silence = silence();
            while let Some(row) =
                next().and_then(|run| self.run(run, |it| lock(&under_way)[job] = it))
            {
                rows.send(self.files.check_unchanged().map(|()| row)).ok();
            }
        };
        thread::scope(|scope| {
            let (sender, rows) = mpsc::channel();
            let started = repeat_n(sender, jobs).enumerate().try_for_each(|(job, sender)| {
                let builder = thread::Builder::new().name("wasmp-job".into()).stack_size(STACK);
                builder.spawn_scoped(scope, move || work(job, sender)).map(drop)
            });
            let mut outcome = started
                .map_err(|error| Error::Output(format!("cannot start {jobs} jobs: {error}")));
            loop {
                if stop.fetch_or(outcome.is_err(), Ordering::Relaxed) {
                    lock(&under_way).iter().for_each(Interrupter::interrupt);
                }
                match rows.recv_timeout(POLL) {
                    Ok(row) => outcome = outcome.and_then(|()| take(row?)),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return outcome,
                }
            }
        })
    }

    /// The row of a run, unless it is interrupted by way of what it gives to `begin`.
    fn run(&self, run: u64, begin: impl FnOnce(Interrupter)) -> Option<Row> {
        let simulation = match Simulation::new(&self.scenario(run)) {
            Ok(simulation) => simulation,
            Err(error) => return Some(self.conclude(run, None, &[], Some(error))),
        };
        begin(simulation.interrupter());
        let (error, verdicts) = match Run::new(&simulation) {
            Ok(mut run) => (run.finish().err(), run.verdicts()),
            Err(error) => (Some(error), Vec::new()),
        };
        let is_whole = !simulation.interrupter().was_used();
        is_whole.then(|| self.conclude(run, Some(&simulation), &verdicts, error))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
