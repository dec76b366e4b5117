//! `wasmp new`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use wasmp::printable;
use wasmp_project::{Language, Project};

use super::terminal;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasmp new power && cd power && wasmp build && wasmp run")]
pub struct Args {
    /// A folder that is new or empty. Its name is the package's
    name: PathBuf,
    /// The language of the models
    #[arg(long, default_value_t, value_parser = language())]
    lang: Language,
}

pub fn language() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::NAMES).try_map(|name| name.parse())
}

/// Whatever stops a project is for its author to mend, so it counts as bad input.
pub fn refused(error: wasmp_project::Error) -> wasmp::Error {
    wasmp::Error::Input(error.to_string())
}

pub fn run(args: Args) -> anyhow::Result<()> {
    Project::create(&args.name, args.lang).map_err(refused)?;
    let folder = args.name.to_string_lossy();
    terminal::say(format_args!(
        "Made the project {}. In its folder, try `wasmp build` and then `wasmp run`.",
        printable(&folder)
    ));
    Ok(())
}
