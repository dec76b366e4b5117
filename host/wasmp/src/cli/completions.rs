//! `wasmp completions`.

use std::io::Write;

use clap::CommandFactory;

use super::{Cli, terminal};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(wasmp completions bash)")]
pub struct Args {
    /// The shell to write the script for
    shell: clap_complete::Shell,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    // The generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "wasmp", &mut script);
    Ok(terminal::stdout().write_all(&script)?)
}
