//! `wasmp diff`.

use std::io::Write;
use std::path::{Path, PathBuf};

use wasmp::Error;
use wasmp::breakpoint::Breakpoint;

use super::{Exit, terminal};

#[derive(clap::Args)]
#[command(
    after_help = "The exit status is 1 if they differ.\n\nExample:\n  wasmp diff before.wbp after.wbp"
)]
pub struct Args {
    /// A breakpoint
    first: PathBuf,
    /// The breakpoint to compare it with
    second: PathBuf,
}

pub fn read(file: &Path) -> Result<Breakpoint, Error> {
    Breakpoint::read(file).map_err(|exception| Error::Input(exception.message().into()))
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let differences = wasmp::breakpoint::diff(&read(&args.first)?, &read(&args.second)?);
    let mut out = terminal::stdout();
    differences.iter().try_for_each(|difference| writeln!(out, "{difference}"))?;
    if differences.is_empty() {
        Ok(writeln!(out, "the two states are the same")?)
    } else {
        Err(Exit(1).into())
    }
}
