//! `wasmp doctor`.

use std::io::{self, Write};

use wasmp_project::{Diagnosis, Language};

use super::Exit;
use super::new::language;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasmp doctor --lang rust\n\n\
    The exit status is 1 if none of the languages can be built.")]
pub struct Args {
    /// Look at this language alone
    #[arg(long, value_parser = language())]
    lang: Option<Language>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (mut out, mut any_is_ready) = (io::stdout().lock(), false);
    for language in args.lang.as_ref().map_or(Language::ALL, std::slice::from_ref) {
        let Diagnosis { found, missing, .. } = language.diagnose();
        any_is_ready |= missing.is_none();
        writeln!(out, "{language}: {}", if missing.is_none() { "ready" } else { "not ready" })?;
        for line in found.iter().chain(&missing).flat_map(|text| text.lines()) {
            writeln!(out, "  {line}")?;
        }
    }
    if any_is_ready { Ok(()) } else { Err(Exit(1).into()) }
}
