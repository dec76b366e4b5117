//! `wasmp run`.

mod flight;
pub mod outputs;
mod profile;
mod trace;
mod values;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use wasmp::{Duration, Error, Scenario, Simulation, Stop};

pub use self::flight::{Flight, build, complaint, connect, write_report};
pub use self::trace::Trace;
use super::Exit;
use super::inputs::{BREAKPOINTS, Pace, Restoring, Setup, pace, time};
use super::terminal::{self, Stdout};

const RECORDING: &str = "Recording";

#[derive(clap::Args)]
#[command(after_help = "Examples:
  \
    wasmp run --until 3h --set /Satellite/Array.strings=3 --print /Satellite/Battery.charge
  \
    wasmp run power.wasm power.smpasb --until 1h --record /Battery --every 1min --out power.csv")]
pub struct Args {
    #[command(flatten)]
    setup: Setup,
    /// Print this field or property at the end, or all fields of this model; * and ** are wildcards
    #[arg(long, value_name = "PATH")]
    print: Vec<String>,
    /// Print the time, the number of events and the values as JSON
    #[arg(long)]
    json: bool,
    /// Run at most this many times as fast as real time [default: free]
    #[arg(long, value_name = "FACTOR", value_parser = pace)]
    speed: Option<Pace>,
    /// Show the time and the sandbox crossings of each model and entry point
    #[arg(long)]
    profile: bool,
    /// Record this field or property, or all fields of this model; * and ** are wildcards
    #[arg(long, value_name = "PATH", help_heading = RECORDING)]
    record: Vec<String>,
    /// Record at this interval [default: after each time at which events ran]
    #[arg(long, value_name = "TIME", value_parser = time, help_heading = RECORDING)]
    every: Option<Duration>,
    /// Record only rows that differ from the one before
    #[arg(long, help_heading = RECORDING)]
    on_change: bool,
    /// Write the recording here, as Parquet if the name ends in .parquet [default: the report, or else CSV on standard output]
    #[arg(long, value_name = "FILE", help_heading = RECORDING)]
    out: Option<PathBuf>,
    /// Write a report with plots of the recording, the log and the expectations, in HTML
    #[arg(long, value_name = "FILE", help_heading = RECORDING)]
    report: Option<PathBuf>,
    /// Write a line for each event: its time in nanoseconds, its id and its entry point
    #[arg(long, value_name = "FILE", help_heading = RECORDING)]
    trace: Option<PathBuf>,
    /// Store a breakpoint at the end; {time} in its name becomes the simulation time
    #[arg(long, value_name = "FILE", help_heading = BREAKPOINTS)]
    store: Option<PathBuf>,
    /// Also store at this interval
    #[arg(long, value_name = "TIME", value_parser = time, help_heading = BREAKPOINTS)]
    store_every: Option<Duration>,
    #[command(flatten)]
    restoring: Restoring,
}

impl Args {
    fn scenario(&self) -> Result<Scenario, Error> {
        let mut scenario = self.setup.scenario()?;
        let Scenario { record, store, report, .. } = &mut scenario;
        *report = self.report.clone().or(report.take());
        if !self.record.is_empty() {
            record.paths.clone_from(&self.record);
        }
        (record.every, record.out) =
            (self.every.or(record.every), self.out.clone().or(record.out.take()));
        (store.every, store.file) =
            (self.store_every.or(store.every), self.store.clone().or(store.file.take()));
        record.on_change |= self.on_change;
        let prints = self.json || !self.print.is_empty();
        let problem = match () {
            () if [record.every, store.every].contains(&Some(Duration::ZERO)) => {
                Some("an interval must be longer than zero")
            }
            () if record.paths.is_empty() && (record.every.is_some() || record.out.is_some()) => {
                Some("say what to record, with --record PATH")
            }
            () if !record.paths.is_empty()
                && record.out.is_none()
                && report.is_none()
                && prints =>
            {
                Some("the recording and the values would share standard output; give --out FILE")
            }
            () if store.every.is_some() && store.file.is_none() => {
                Some("say where to store, with --store FILE")
            }
            () => None,
        };
        self.restoring.apply(&mut scenario);
        problem.map_or(Ok(scenario), |problem| Err(Error::Input(problem.into())))
    }

    /// Where a recording with no file goes. If its reader leaves, the run holds, unless it has an
    /// end to reach and more to give there.
    fn stdout(&self, simulation: &Simulation) -> Option<Stdout> {
        let scenario = simulation.scenario();
        let gives_more = self.trace.is_some()
            || self.profile
            || !scenario.expectations.is_empty()
            || !outputs::breakpoints(scenario).is_empty();
        let goes_on = gives_more && scenario.until.is_some();
        let holds = (!goes_on).then(|| simulation.interrupter());
        scenario.report.is_none().then_some(Stdout { holds })
    }
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn run(args: Args) -> anyhow::Result<()> {
    let scenario = args.scenario()?;
    outputs::check(&scenario, [args.trace.as_deref()])?;
    let (simulation, log) = build(&scenario, true)?;
    let paths = values::expand(&simulation, &args.print)?;
    let bridges = wasmp::run::Bridges::open(&simulation)?;
    let mut flight = Flight::new(&simulation, &log, args.stdout(&simulation))?;
    flight.run.set_bridges(bridges);
    flight.run.set_speed(args.speed.and_then(|pace| pace.0));
    let trace = args.trace.as_deref().map(|file| Trace::start(&simulation, file)).transpose()?;
    let interrupter = simulation.interrupter();
    super::signals::on_stop(move || {
        INTERRUPTED.store(true, Ordering::Relaxed);
        interrupter.interrupt();
    })?;

    if args.profile {
        simulation.start_profile();
    }
    let outcome = flight.finish();
    let verdicts = flight.run.verdicts();
    drop(flight);
    if args.profile {
        terminal::say(profile::table(&simulation));
    }
    let traced = trace.map_or(Ok(()), Trace::finish);
    let print = if args.json { values::print_json } else { values::print };
    let printed = print(&simulation, &paths);
    if outcome? == Stop::Held && !Stdout::is_unread() {
        terminal::say(format_args!("held at {}", simulation.simulation_time()));
    }
    traced?;
    printed?;
    simulation.end()?;
    if INTERRUPTED.load(Ordering::Relaxed) {
        return Err(Exit(130).into());
    }
    let unmet: Vec<_> = verdicts.iter().filter(|verdict| verdict.outcome.is_failure()).collect();
    unmet.iter().for_each(|verdict| terminal::say(complaint(verdict)));
    if !verdicts.is_empty() {
        terminal::say(format_args!("{} of {} expectations failed", unmet.len(), verdicts.len()));
    }
    if unmet.is_empty() { Ok(()) } else { Err(Exit(1).into()) }
}
