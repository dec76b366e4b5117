//! `wasmp demo`.

mod account;
mod files;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Context;
use wasmp::{Error, Scenario};

use super::inputs::Pace;
use super::run::{self, Flight, outputs};
use super::serve;
use super::terminal::{self, shown};

/// At this speed an orbit takes 20 seconds, and the day 5 minutes.
const WATCHABLE: Pace = Pace(Some(300.0));

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  wasmp demo --out day\n  wasmp demo --serve\n  wasmp demo --export smallsat",
    mut_group("serving", |group| group.requires("serve"))
)]
pub struct Args {
    /// Write the report and the recording in this folder [default: a new temporary one]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write the scenario, its documents, its packages and tutorial.wasm here, with no run
    #[arg(long, value_name = "DIR", conflicts_with_all = ["out", "serve"])]
    export: Option<PathBuf>,
    /// Export the example to the folder of --out, and operate it from the console
    #[arg(long)]
    serve: bool,
    #[command(flatten, next_help_heading = "With --serve")]
    options: serve::Options,
}

pub fn run(mut args: Args) -> anyhow::Result<()> {
    if let Some(folder) = &args.export {
        files::export(folder)?;
        let said = format!("The example is in {}. Start it there with `wasmp run`.", shown(folder));
        return Ok(writeln!(terminal::stdout(), "{said}")?);
    }
    let folder = match args.out {
        Some(folder) => folder,
        None => {
            tempfile::TempDir::with_prefix("wasmp-demo-").context("cannot make a folder")?.keep()
        }
    };
    fs::create_dir_all(&folder).map_err(|error| Error::in_file(&folder, error))?;
    if !args.serve {
        return fly(&folder);
    }
    files::export(&folder)?;
    terminal::say(format_args!("The example is in {}, and its report will be.", shown(&folder)));
    args.options.speed.get_or_insert(WATCHABLE);
    serve::serve(&Scenario::of([folder.join("scenario.toml")])?, &args.options, &folder, None)
}

/// Runs the very files that `--export` writes, in the way that `wasmp run` would.
fn fly(out: &Path) -> anyhow::Result<()> {
    let scratch = tempfile::tempdir().context("cannot unpack the example")?;
    let example = scratch.path().join("smallsat");
    files::export(&example)?;
    let mut scenario = Scenario::read(&example.join("scenario.toml"))?;
    let (recording, report) = (out.join("smallsat.csv"), out.join("smallsat.html"));
    (scenario.record.out, scenario.report) = (Some(recording.clone()), Some(report.clone()));
    outputs::check(&scenario, [])?;

    let (simulation, log) = run::build(&scenario, false)?;
    Flight::new(&simulation, &log, None)?.finish()?;

    let mut stdout = terminal::stdout();
    account::write(&mut stdout, &simulation, &log.since(0, usize::MAX))?;
    writeln!(stdout, "Plots, the log and the expectations: {}", shown(&report))?;
    writeln!(stdout, "The recording: {}", shown(&recording))?;
    writeln!(stdout, "To watch and operate it: wasmp demo --serve")?;
    writeln!(stdout, "To make it your own: wasmp demo --export smallsat")?;
    Ok(simulation.end()?)
}
