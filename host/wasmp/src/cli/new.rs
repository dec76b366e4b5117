//! `wasmp new`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use wasmp_project::{Language, Project};

use super::terminal;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  wasmp new power && cd power && wasmp build && wasmp run\n  \
    wasmp new avionics --from avionics.smpcat")]
pub struct Args {
    /// A folder that is new or empty. Its name is the package's
    name: PathBuf,
    /// The language of the models
    #[arg(long, default_value_t, value_parser = language())]
    lang: Language,
    /// Generate the models from a catalogue or a package document
    #[arg(long, value_name = "CATALOGUE")]
    from: Option<PathBuf>,
    /// Look in this folder too for the files that documents name
    #[arg(short = 'I', value_name = "DIR", requires = "from")]
    search: Vec<PathBuf>,
}

pub fn language() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::NAMES).try_map(|name| name.parse())
}

/// Whatever stops a project is for its author to mend, so it counts as bad input.
pub fn refused(error: wasmp_project::Error) -> anyhow::Error {
    match error {
        wasmp_project::Error::Documents(problems) => super::refused(problems),
        _ => wasmp::Error::Input(error.to_string()).into(),
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    if let Some(document) = &args.from {
        let made = Project::create_from(&args.name, args.lang, document, &args.search);
        let (_, warnings) = made.map_err(refused)?;
        terminal::tell(&warnings);
    } else {
        Project::create(&args.name, args.lang).map_err(refused)?;
    }

    terminal::say(format_args!(
        "Made the project {}. In its folder, try `wasmp build` and then `wasmp run`.",
        terminal::shown(&args.name)
    ));
    Ok(())
}
