//! `wasmp doctor`.

use std::io::Write;

use wasmp_project::{Diagnosis, Language};

use super::new::language;
use super::{Exit, terminal};

#[derive(clap::Args)]
#[command(after_help = "The exit status is 1 if none of the languages can be built.\n\n\
    Example:\n  wasmp doctor --lang rust")]
pub struct Args {
    /// Look at this language alone
    #[arg(long, value_parser = language())]
    lang: Option<Language>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (mut out, mut any_is_ready) = (terminal::stdout(), false);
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
