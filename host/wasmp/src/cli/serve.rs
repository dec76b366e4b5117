//! `wasmp serve`.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use wasmp::server::Server;
use wasmp::{Error, Scenario};

use super::inputs::{Pace, Restoring, Setup, pace};
use super::run::{self, Flight, Trace, outputs};
use super::{signals, terminal};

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
    #[command(flatten)]
    restoring: Restoring,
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

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut scenario = args.setup.scenario()?;
    args.restoring.apply(&mut scenario);
    serve(&scenario, &args.options, &args.folder, args.trace.as_deref())
}

pub fn serve(
    scenario: &Scenario,
    options: &Options,
    folder: &Path,
    trace: Option<&Path>,
) -> anyhow::Result<()> {
    std::fs::read_dir(folder).map_err(|error| Error::in_file(folder, error))?;
    let journal =
        (!options.no_journal).then(|| reserve(options.journal.as_deref(), folder)).transpose()?;
    outputs::check(scenario, [trace, journal.as_ref().map(|file| &*file.0)])?;

    let (simulation, log) = run::build(scenario, true)?;
    let mut server = Server::bind(&simulation, options.port.unwrap_or(0), folder)?;
    let bridges = wasmp::run::Bridges::open(&simulation)?;
    let mut flight = Flight::new(&simulation, &log, None)?;
    flight.run.set_bridges(bridges);
    flight.run.set_speed(options.speed.map_or(Some(1.0), |pace| pace.0));
    let trace = trace.map(|file| Trace::start(&simulation, file)).transpose()?;
    if let Some(file) = &journal {
        server = server.with_journal(&file.0);
    }
    end_on_request(&server, options.supervised)?;

    writeln!(io::stdout(), "{}", server.url())?;
    if !options.supervised {
        terminal::say("Open that address in a browser. Ctrl-C ends the simulation.");
    }
    flight.finish_with(|run| server.serve(run, log))?;
    trace.map_or(Ok(()), Trace::finish)?;
    if let Some(file) = journal.filter(Reserved::is_used) {
        terminal::say(format_args!("The journal is in {}.", terminal::shown(&file.0)));
    }
    Ok(simulation.end()?)
}

/// Makes the journal's file, which must be new, so that no other server can take its name.
fn reserve(named: Option<&Path>, folder: &Path) -> Result<Reserved, Error> {
    let unused = || wasmp_bundle::unused_name(folder, "journal.toml").map(|name| folder.join(name));
    loop {
        let file = named.map_or_else(unused, |file| Ok(file.into()));
        let file = file.map_err(|error| Error::in_file(folder, error))?;
        match File::create_new(&file) {
            Ok(_) => return Ok(Reserved(file)),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists && named.is_none() => {}
            Err(error) => return Err(Error::in_file(&file, error)),
        }
    }
}

/// A file that goes away again if nothing is written to it.
struct Reserved(PathBuf);

impl Reserved {
    fn is_used(&self) -> bool {
        !self.0.metadata().is_ok_and(|it| it.len() == 0)
    }
}

impl Drop for Reserved {
    fn drop(&mut self) {
        if !self.is_used() {
            std::fs::remove_file(&self.0).ok();
        }
    }
}

fn end_on_request(server: &Server, supervised: bool) -> anyhow::Result<()> {
    let remote = server.remote();
    let end = move || remote.end();
    if !supervised {
        return signals::on_stop(end);
    }
    signals::on_termination(end.clone())?;
    std::thread::spawn(move || {
        io::copy(&mut io::stdin(), &mut io::sink()).ok();
        end();
    });
    // A terminal sends Ctrl-C to the supervisor too, which decides what it means.
    Ok(ctrlc::set_handler(|| {})?)
}
