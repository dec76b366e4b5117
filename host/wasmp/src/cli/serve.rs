//! `wasmp serve`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use wasmp::{Error, Scenario, Server, printable};

use super::inputs::Setup;
use super::run::{self, Flight, outputs};
use super::terminal;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasmp serve scenario.toml --port 8080 --speed 60")]
pub struct Args {
    #[command(flatten)]
    setup: Setup,
    #[command(flatten)]
    options: Options,
    /// The only folder in which clients may store and restore breakpoints
    #[arg(long, value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// Start from this breakpoint
    #[arg(long, value_name = "FILE")]
    restore: Option<PathBuf>,
    /// Write a line for each event: its time in nanoseconds, its id and its entry point
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
}

/// What `wasmp demo --serve` takes too.
#[derive(clap::Args)]
#[group(id = "serving")]
pub struct Options {
    /// Listen on this port of 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Start at this many times real time; `free` is as fast as possible
    #[arg(long, value_name = "FACTOR", value_parser = pace)]
    pub speed: Option<Pace>,
    /// Keep what is done as this scenario [default: journal.toml, or journal-N.toml, in the folder]
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    /// Keep no journal
    #[arg(long, conflicts_with = "journal")]
    no_journal: bool,
    /// End when standard input closes, for a program that starts the server
    #[arg(long)]
    supervised: bool,
}

#[derive(Clone, Copy)]
pub struct Pace(pub Option<f64>);

fn pace(text: &str) -> Result<Pace, &'static str> {
    (text != "free").then(|| run::speed(text)).transpose().map(Pace)
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut scenario = args.setup.scenario()?;
    scenario.restore = args.restore.or(scenario.restore);
    serve(&scenario, &args.options, &args.folder, args.trace.as_deref())
}

pub fn serve(
    scenario: &Scenario,
    options: &Options,
    folder: &Path,
    trace: Option<&Path>,
) -> anyhow::Result<()> {
    std::fs::read_dir(folder).map_err(|error| Error::in_file(folder, error))?;
    let numbered = (1..).map(|n| {
        folder.join(if n == 1 { "journal.toml".into() } else { format!("journal-{n}.toml") })
    });
    let journal =
        options.journal.clone().or_else(|| numbered.into_iter().find(|file| !file.exists()));
    let journal = journal.filter(|_| !options.no_journal);
    outputs::check(scenario, [trace, journal.as_deref()])?;

    let (simulation, log) = run::build(scenario, true)?;
    let mut server = Server::bind(&simulation, options.port.unwrap_or(0), folder)?;
    let bridges = wasmp::Bridges::open(&simulation)?;
    let mut flight = Flight::new(&simulation, &log, false)?;
    flight.run.bridge(bridges);
    flight.run.set_speed(options.speed.map_or(Some(1.0), |pace| pace.0));
    let trace = trace.map(|file| outputs::Trace::start(&simulation, file)).transpose()?;
    if let Some(file) = &journal {
        server = server.journalling(file);
    }
    end_on_request(&server, options.supervised)?;

    writeln!(io::stdout(), "{}", server.url())?;
    if !options.supervised {
        terminal::say("Open that address in a browser. Ctrl-C ends the simulation.");
    }
    flight.finish_with(|run| server.serve(run, log))?;
    trace.map_or(Ok(()), outputs::Trace::finish)?;
    if let Some(file) = journal.filter(|file| file.exists()) {
        terminal::say(format_args!("The journal is in {}.", printable(&file.to_string_lossy())));
    }
    Ok(run::exit(&simulation)?)
}

fn end_on_request(server: &Server, supervised: bool) -> anyhow::Result<()> {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    let (by_key, by_parent) = (server.remote(), server.remote());
    if supervised {
        std::thread::spawn(move || {
            io::copy(&mut io::stdin(), &mut io::sink()).ok();
            by_parent.end();
        });
    }
    Ok(ctrlc::set_handler(move || match (supervised, IS_ENDING.swap(true, Ordering::Relaxed)) {
        // A terminal sends Ctrl-C to the supervisor too, which decides what it means.
        (true, _) => {}
        (false, false) => by_key.end(),
        (false, true) => std::process::exit(130),
    })?)
}
