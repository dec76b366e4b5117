//! `wasmp campaign`.

mod dask;
mod ledger;
mod shard;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fs, thread};

use wasmp::campaign::{Campaign, Dispersion, Results, Status};
use wasmp::{Error, Report, Scenario};
use wasmp_bundle::numbered;
use wasmp_kernel::printable;

use self::ledger::Ledger;
use self::shard::{Shard, check_whole};
use super::inputs::{Restoring, Setup};
use super::run::{self, Flight, outputs};
use super::{Exit, terminal};

const SHARING: &str = "On several machines";

#[derive(clap::Args)]
#[command(after_help = "Each run's values and model seed follow from --seed and its number. \
    The exit status is 1 unless every run passes.\n\nExample:\n  \
    wasmp campaign --runs 1000 --vary '/Satellite/Battery.capacity=uniform(150,200)' \\\n    \
    --print /Satellite/Battery.lowest_charge --out runs.csv --report runs.html")]
pub struct Args {
    #[command(flatten)]
    setup: Setup,
    /// Do this many runs [default: one for each point of the grids]
    #[arg(long, value_name = "N")]
    runs: Option<u64>,
    /// Vary a value: uniform(LOW,HIGH), normal(MEAN,SIGMA[,LOW,HIGH]), choice(A,B,...),
    /// grid(A,B,...) or grid(FIRST..LAST,COUNT)
    #[arg(long, value_name = "PATH=DISPERSION", value_parser = variation)]
    vary: Vec<(String, Dispersion)>,
    /// Give a column to this field or property at the end, or to all fields of this model; * and ** are wildcards
    #[arg(long, value_name = "PATH")]
    print: Vec<String>,
    /// Do this many runs at a time [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Write the results here, and resume from what is there [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Replace what that file holds, and start afresh
    #[arg(long)]
    force: bool,
    /// Write a report with distributions and pass rates, in HTML
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    restoring: Restoring,
    /// Do only this run, with its log and the scenario's recording and report, and print its row
    #[arg(long, value_name = "RUN")]
    replay: Option<u64>,
    /// Do only part I of N. I counts from 0, and N stands for 0, so 1 to N works too
    #[arg(long, value_name = "I/N", conflicts_with = "report", help_heading = SHARING)]
    shard: Option<Shard>,
    /// Join the results of shards, with no run
    #[arg(long, value_name = "FILE", num_args = 1.., help_heading = SHARING, conflicts_with_all = [
        "files", "until", "values", "seed", "runs", "vary", "print", "report", "restore", "replay",
        "shard", "dask",
    ])]
    merge: Vec<PathBuf>,
    /// Do the runs on the workers of this Dask scheduler, such as tcp://head:8786
    #[arg(long, value_name = "ADDRESS", help_heading = SHARING)]
    dask: Option<String>,
}

fn variation(text: &str) -> Result<(String, Dispersion), String> {
    let (path, dispersion) =
        text.split_once('=').ok_or("write a path, then `=` and a dispersion")?;
    Ok((path.trim().into(), dispersion.parse()?))
}

impl Args {
    fn scenario(&self) -> Result<Scenario, Error> {
        let mut scenario = self.setup.scenario()?;
        self.restoring.apply(&mut scenario);
        let plan = &mut scenario.campaign;
        plan.runs = self.runs.or(plan.runs);
        if !self.vary.is_empty() {
            plan.vary.clone_from(&self.vary);
        }
        if !self.print.is_empty() {
            plan.print.clone_from(&self.print);
        }
        if let Some(shard) = self.shard {
            (plan.out, plan.report) =
                (plan.out.as_deref().map(|file| numbered(file, shard.index)), None);
        }
        plan.out = self.out.clone().or(plan.out.take());
        plan.report = self.report.clone().or(plan.report.take());
        Ok(scenario)
    }
}

static STOP: AtomicBool = AtomicBool::new(false);

pub fn run(args: Args) -> anyhow::Result<()> {
    if !args.merge.is_empty() {
        return merge(&args);
    }
    let scenario = args.scenario()?;
    let plan = &scenario.campaign;
    let mut claims = outputs::Claims::over(scenario.files());
    plan.out.iter().chain(&plan.report).try_for_each(|file| claims.claim(file))?;
    let campaign = Campaign::new(&scenario)?;
    if let Some(run) = args.replay {
        return replay(&campaign, run, &scenario, args.report);
    }
    warn(&campaign, &scenario);
    let job = args.dask.as_deref().map(|address| dask::Job::new(address, &scenario)).transpose()?;
    let report = plan.report.as_ref().map(|file| (file, Report::new(&scenario)));

    let mut ledger = Ledger::open(plan.out.as_deref(), campaign.results(), args.force)?;
    let share = args.shard.map_or(0..campaign.runs(), |shard| shard.runs(campaign.runs()));
    let missing = ledger.results.missing(share.clone());
    let (all, left) = (share.end - share.start, missing.iter().map(|it| it.end - it.start).sum());
    if left < all {
        terminal::say(format_args!("resuming: {} of {all} runs are done", all - left));
    }
    super::signals::on_stop(|| STOP.store(true, Ordering::Relaxed))?;
    let mut progress = terminal::tally(left);
    let take = |row: wasmp::campaign::Row| {
        progress(row.status == Status::Passed);
        ledger.add(row)
    };
    let outcome = match job {
        Some(job) => job.execute(&campaign, &missing, &STOP, take),
        None => {
            let jobs = args.jobs.or(thread::available_parallelism().ok());
            let runs = missing.into_iter().flatten().take(left as usize);
            campaign.execute(runs, jobs.unwrap_or(NonZeroUsize::MIN), &STOP, take)
        }
    };
    drop(progress);
    let results = ledger.close()?;
    outcome?;
    if STOP.load(Ordering::Relaxed) {
        let hint = if plan.out.is_some() { "; the same command resumes" } else { "" };
        terminal::say(format_args!("interrupted after {} runs{hint}", results.rows().len()));
        return Err(Exit(130).into());
    }
    check_whole(&results, share).map_err(Error::Output)?;
    if let Some((file, report)) = report {
        run::write_report(file, &report.of_campaign(&campaign, &results))?;
    }
    sum_up(&results, &[("table of runs", &plan.out), ("report", &plan.report)])
}

fn warn(campaign: &Campaign, scenario: &Scenario) {
    if let Some(points) = campaign.grid_points().filter(|&it| !campaign.runs().is_multiple_of(it)) {
        let runs = campaign.runs();
        terminal::say(format_args!("warning: {runs} runs cover {points} grid points unevenly"));
    }
    let folders = scenario.packages.iter().flat_map(|package| &package.grants.folders);
    let writable = folders.filter(|folder| folder.writable).map(|folder| &folder.path);
    for folder in writable.chain(&scenario.model_breakpoints) {
        let problem = "every run may write here, so one can change the result of another";
        terminal::say(format_args!("warning: {}", Error::in_file(folder, problem)));
    }
}

fn sum_up(results: &Results, files: &[(&str, &Option<PathBuf>)]) -> anyhow::Result<()> {
    let count = |status| results.rows().filter(|row| row.status == status).count();
    let unmet = || results.rows().filter(|row| row.status != Status::Passed);
    unmet().take(3).for_each(|row| {
        terminal::say(format_args!("run {}: {}", row.run, printable(&row.message)));
    });
    let [passed, failed, errors] = [Status::Passed, Status::Failed, Status::Error].map(count);
    terminal::say(format_args!("{passed} passed, {failed} failed, {errors} ended in an error"));
    for (what, file) in files.iter().filter_map(|&(what, file)| Some((what, file.as_ref()?))) {
        terminal::say(format_args!("The {what} is in {}.", terminal::shown(file)));
    }
    if failed + errors == 0 { Ok(()) } else { Err(Exit(1).into()) }
}

/// It stores no breakpoint, as that may be the one that the campaign branches from.
fn replay(
    campaign: &Campaign,
    run: u64,
    original: &Scenario,
    report: Option<PathBuf>,
) -> anyhow::Result<()> {
    if run >= campaign.runs() {
        let last = campaign.runs() - 1;
        return Err(Error::Input(format!("there is no run {run}; they go from 0 to {last}")).into());
    }
    let mut scenario = campaign.scenario(run);
    // A report that is there already is likely to be the campaign's own.
    let report = report.map(|file| if file.exists() { numbered(&file, run) } else { file });
    (scenario.record, scenario.report) =
        (original.record.clone(), report.or(original.report.clone()));
    outputs::check(&scenario, [original.campaign.out.as_deref()])?;
    let row = match run::build(&scenario, true) {
        Err(error) => campaign.conclude(run, None, &[], Some(error)),
        Ok((simulation, log)) => {
            let mut flight = Flight::new(&simulation, &log, None)?;
            let (error, verdicts) = (flight.finish().err(), flight.run.verdicts());
            drop(flight);
            campaign.conclude(run, Some(&simulation), &verdicts, error)
        }
    };
    let mut results = campaign.results();
    results.add(row).map_err(|it| Error::Unexpected(it.to_string()))?;
    let results = Ledger::open(None, results, false)?.close()?;
    sum_up(&results, &[("recording", &scenario.record.out), ("report", &scenario.report)])
}

fn merge(args: &Args) -> anyhow::Result<()> {
    let mut parts = Vec::new();
    for file in &args.merge {
        let bytes = fs::read(file).map_err(|error| Error::in_file(file, error))?;
        parts.extend(Results::parse(file, &bytes)?.map(|part| (file, part)));
    }
    // A campaign may have been extended since some of its shards ran.
    parts.sort_by_key(|(_, part)| std::cmp::Reverse(part.runs()));
    let mut parts = parts.into_iter();
    let (_, mut results) = parts.next().ok_or(Error::Input("these files have no rows".into()))?;
    for (file, part) in parts {
        results.merge(part).map_err(|problem| Error::in_file(file, problem))?;
    }
    check_whole(&results, 0..results.runs()).map_err(Error::Input)?;
    let results = Ledger::open(args.out.as_deref(), results, args.force)?.close()?;
    sum_up(&results, &[("table of runs", &args.out)])
}
