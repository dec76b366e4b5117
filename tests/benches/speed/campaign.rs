//! A campaign on one thread and on two.

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicBool;

use wasmp::Scenario;
use wasmp::campaign::{Campaign, Status};

use crate::{Report, Workload, per_unit, repository};

const RUNS: u64 = 40;

fn days(jobs: usize) -> Workload {
    let scenario = Scenario::read(&repository().join("example-models/smallsat/scenario.toml"));
    let campaign = Campaign::new(&scenario.unwrap()).unwrap();
    let (jobs, stop) = (NonZeroUsize::new(jobs).unwrap(), AtomicBool::new(false));
    Box::new(move || {
        per_unit(|| {
            let mut rows = Vec::new();
            let take = |row| {
                rows.push(row);
                Ok(())
            };
            campaign.execute(0..RUNS, jobs, &stop, take).unwrap();
            assert!(rows.len() as u64 == RUNS && rows.iter().any(|it| it.status == Status::Passed));
            RUNS
        })
    })
}

/// The ratio of the second line is how many times as fast two jobs are.
pub fn jobs(report: &Report) {
    report.compare("campaign: dispersed days of the satellite, per run", || {
        [("2 jobs", days(2)), ("1 job", days(1))]
    });
}
