//! `wasmp export`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use wasmp::{Compiler, Diagnostics, Error, ExceptionKind, Grants};
use wasmp_codegen::{Binary, Design};

use super::generate::{refused, shown};
use super::terminal;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasmp export build/power.wasm --out delivery")]
pub struct Args {
    /// A built package
    package: PathBuf,
    /// The folder for its catalogue and package documents [default: this one]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Describe what the package publishes, even if it carries the documents that it came from
    #[arg(long)]
    observed: bool,
    /// Replace files that differ
    #[arg(long)]
    force: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let binary = observe(&args.package, None, Grants::default())?;
    let design = match if args.observed { None } else { claim(&binary) } {
        Some(design) => design,
        None => binary.design().map_err(refused)?,
    };
    let folder = args.out.unwrap_or_default();
    let documents = design.documents().map_err(|problem| refused(problem.into()))?;
    let files: Vec<_> = documents.into_iter().map(|(name, xml)| (folder.join(name), xml)).collect();
    for (file, xml) in &files {
        if !args.force && file.exists() && !fs::read(file).is_ok_and(|old| old == xml.as_bytes()) {
            let problem = "this file differs and is kept; choose another --out, or add --force";
            return Err(Error::in_file(file, problem).into());
        }
    }
    for (file, xml) in &files {
        let written = fs::create_dir_all(&folder).and_then(|()| fs::write(file, xml));
        written.map_err(|error| Error::Output(format!("{}: {error}", shown(file))))?;
    }
    Ok(files.iter().try_for_each(|(file, _)| writeln!(io::stdout(), "{}", shown(file)))?)
}

/// The design that a package carries, if the package keeps to it.
fn claim(binary: &Binary) -> Option<Design> {
    let (design, problems) = match binary.claim() {
        Ok(design) => {
            let design = design?;
            let mut problems = design.differences(binary);
            problems.append(&design.gaps(std::slice::from_ref(binary)));
            (Some(design).filter(|_| problems.errors() == 0), problems)
        }
        Err(problems) => (None, problems),
    };
    tell(&problems);
    if design.is_none() {
        terminal::say(
            "note: the package does not keep to the documents that it carries, so these describe what it publishes",
        );
    }
    design
}

/// The carried documents are in no file that the user could open, so a position would not help.
fn tell(problems: &Diagnostics) {
    for problem in problems.iter() {
        terminal::say(format_args!("warning: {}", wasmp::printable(&problem.message)));
    }
}

/// Loads a package on its own, to see what it has.
pub fn observe(file: &Path, sha256: Option<&str>, grants: Grants) -> Result<Binary, Error> {
    let compiled = Compiler::shared()?.compile(file, sha256)?;
    Binary::observe(compiled.instantiate(grants)).map_err(|exception| match exception.kind() {
        ExceptionKind::Fault => Error::Failed { exception, backtrace: Vec::new() },
        _ => Error::in_file(file, wasmp::printable(exception.message())),
    })
}
