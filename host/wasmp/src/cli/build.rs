//! `wasmp build`.

use std::env;
use std::io::Write;
use std::path::PathBuf;

use wasmp_project::Project;

use super::new::refused;
use super::terminal;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasmp build && wasmp inspect build/power.wasm")]
pub struct Args {
    /// A folder in the project
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// First replace the project's copy of the SDK with that of this wasmp
    #[arg(long)]
    update_sdk: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let project = Project::find(&args.folder).map_err(refused)?;
    if args.update_sdk {
        project.update_sdk().map_err(refused)?;
    } else if let Some(version) = project.other_sdk() {
        terminal::say(format_args!(
            "note: the project keeps the SDK of another wasmp ({version}); \
             `wasmp build --update-sdk` moves it to that of this one ({})",
            env!("CARGO_PKG_VERSION")
        ));
    }
    let file = project.build().map_err(refused)?;
    let file = file.strip_prefix(env::current_dir()?).unwrap_or(&file);
    Ok(writeln!(terminal::stdout(), "{}", terminal::shown(file))?)
}
