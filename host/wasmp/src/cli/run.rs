//! `wasmp run`.

mod flight;
pub mod outputs;
mod profile;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::json;
use wasmp::{Duration, Error, Matching, Scenario, Simulation, Stop, printable, to_json};

pub use self::flight::{Flight, build, complaint, connect, exit, write_report};
use super::inputs::{Setup, time};
use super::{Exit, terminal};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  wasmp run tutorial.wasm counters.smpasb --until 10s --print /Top/A.count"
)]
pub struct Args {
    #[command(flatten)]
    setup: Setup,
    /// Print this value at the end
    #[arg(long, value_name = "PATH")]
    print: Vec<String>,
    /// Print the time, the number of events and the values as JSON
    #[arg(long)]
    json: bool,
    /// Record this field or property, or all fields of this model; * and ** are wildcards
    #[arg(long, value_name = "PATH")]
    record: Vec<String>,
    /// Record at this interval [default: after each time at which events ran]
    #[arg(long, value_name = "TIME", value_parser = time)]
    every: Option<Duration>,
    /// Record only rows that differ from the one before
    #[arg(long)]
    on_change: bool,
    /// Write the recording here, as Parquet if the name ends in .parquet [default: the report, or else CSV on standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write a report with plots of the recording, the log and the expectations, in HTML
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Store a breakpoint at the end; {time} in its name becomes the simulation time
    #[arg(long, value_name = "FILE")]
    store: Option<PathBuf>,
    /// Also store at this interval
    #[arg(long, value_name = "TIME", value_parser = time)]
    store_every: Option<Duration>,
    /// Start from this breakpoint
    #[arg(long, value_name = "FILE")]
    restore: Option<PathBuf>,
    /// Restore although models have gained or lost fields
    #[arg(long, requires = "restore")]
    allow_changes: bool,
    /// Write a line for each event: its time in nanoseconds, its id and its entry point
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Show the time and the sandbox crossings of each model and entry point
    #[arg(long)]
    profile: bool,
    /// Run at most this many times as fast as real time
    #[arg(long, value_name = "FACTOR", value_parser = speed)]
    speed: Option<f64>,
}

pub fn speed(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&factor: &f64| factor > 0.0 && factor.is_finite())
        .ok_or("write a number above zero")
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
        scenario.restore = self.restore.clone().or(scenario.restore);
        if self.allow_changes {
            scenario.matching = Matching::AllowChanges;
        }
        problem.map_or(Ok(scenario), |problem| Err(Error::Input(problem.into())))
    }
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn run(args: Args) -> anyhow::Result<()> {
    let scenario = args.scenario()?;
    outputs::check(&scenario, [args.trace.as_deref()])?;
    let (simulation, log) = build(&scenario, true)?;
    for path in &args.print {
        simulation.value(path).map_err(|exception| {
            Error::refused(&simulation, format!("cannot print {path}"), exception)
        })?;
    }
    let bridges = wasmp::Bridges::open(&simulation)?;
    let mut flight = Flight::new(&simulation, &log, scenario.report.is_none())?;
    flight.run.bridge(bridges);
    flight.run.set_speed(args.speed);
    let trace =
        args.trace.as_deref().map(|file| outputs::Trace::start(&simulation, file)).transpose()?;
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
    let traced = trace.map_or(Ok(()), outputs::Trace::finish);
    let printed = print(&simulation, &args);
    if outcome? == Stop::Held {
        terminal::say(format_args!("held at {}", simulation.simulation_time()));
    }
    traced?;
    printed?;
    exit(&simulation)?;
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

/// Prints what can be read, which after a fault is all but that package's values.
fn print(simulation: &Simulation, args: &Args) -> io::Result<()> {
    let mut out = io::stdout().lock();
    let values = args.print.iter().map(|path| (path, simulation.value(path).ok()));
    if args.json {
        let values: serde_json::Map<_, _> = values
            .map(|(path, value)| (path.clone(), value.as_ref().map(to_json).into()))
            .collect();
        let (time, events) =
            (simulation.simulation_time().as_nanos(), simulation.events_executed());
        let text = json!({ "time_ns": time, "events": events, "values": values }).to_string();
        // JSON leaves some control characters as they are, and a terminal would obey them.
        let escape =
            |c: char| if c.is_control() { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
        return writeln!(out, "{}", text.chars().map(escape).collect::<String>());
    }
    for (path, value) in values {
        let element = simulation.field(path).and_then(|field| simulation.element(field));
        let value = value.map_or("(unavailable)".into(), |value| {
            format!("{value} {}", element.as_ref().map_or("", |it| it.unit()))
        });
        writeln!(out, "{} = {}", printable(path), printable(value.trim_end()))?;
    }
    Ok(())
}
