//! `wasmp demo`.

mod account;
mod files;

use std::cell::RefCell;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::Context;
use wasmp::{Error, Recorder, Run, Scenario, Simulation, printable};

use super::terminal;

/// The name of the recording in the folder of `--out`.
const RECORDING: &str = "smallsat.csv";

#[derive(clap::Args)]
pub struct Args {
    /// Also write the recording, smallsat.csv, in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write the scenario, its documents, its packages and tutorial.wasm here, with no run
    #[arg(long, value_name = "DIR", conflicts_with = "out")]
    export: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let Some(folder) = args.export else { return fly(args.out.as_deref()) };
    files::export(&folder)?;
    let folder = folder.to_string_lossy();
    let folder = printable(&folder);
    Ok(writeln!(io::stdout(), "The example is in {folder}. Start it there with `wasmp run`.")?)
}

/// Runs the very files that `--export` writes, in the way that `wasmp run` would.
fn fly(out: Option<&Path>) -> anyhow::Result<()> {
    let scratch = tempfile::tempdir().context("cannot unpack the example")?;
    files::export(scratch.path())?;
    let scenario = Scenario::read(&scratch.path().join("scenario.toml"))?;
    let simulation = Simulation::new(&scenario)?;
    drop(scratch);

    let log = Rc::<RefCell<Vec<_>>>::default();
    let sink = log.clone();
    simulation.on_log(move |record| sink.borrow_mut().push(record));

    let mut run = Run::new(&simulation)?.reporting(terminal::progress(scenario.until));
    if let Some(folder) = out {
        fs::create_dir_all(folder).map_err(|error| Error::in_file(folder, error))?;
        run = run.recording(
            Recorder::new(&simulation, &scenario.record)?.to_file(&folder.join(RECORDING))?,
        );
    }
    run.finish()?;
    drop(run);

    let mut stdout = io::stdout().lock();
    account::write(&mut stdout, &simulation, &log.take())?;
    if let Some(folder) = out {
        let path = folder.join(RECORDING);
        writeln!(stdout, "The recording is in {}.", printable(&path.to_string_lossy()))?;
    }
    writeln!(stdout, "To make it your own: wasmp demo --export smallsat")?;
    Ok(simulation.exit()?)
}
