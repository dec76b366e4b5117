//! `wasmp export`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use wasmp::Error;
use wasmp::compiler::Compiler;
use wasmp::documents::Diagnostics;
use wasmp::scenario::Grants;
use wasmp::smp::ExceptionKind;
use wasmp_codegen::{Binary, Design};

use super::refused;
use super::terminal::{self, shown};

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
    let documents = design.documents().map_err(refused)?;
    let files: Vec<_> = documents.into_iter().map(|(name, xml)| (folder.join(name), xml)).collect();
    fs::create_dir_all(&folder).map_err(|error| Error::in_file(&folder, error))?;
    save(&files, args.force)?;
    Ok(files.iter().try_for_each(|(file, _)| writeln!(terminal::stdout(), "{}", shown(file)))?)
}

/// Writes all these files, or none if one has other contents and there is no `force`.
pub fn save(files: &[(PathBuf, String)], force: bool) -> Result<(), Error> {
    for (file, text) in files {
        if !force && file.exists() && !fs::read(file).is_ok_and(|old| old == text.as_bytes()) {
            let problem = "this file differs and is kept; choose another --out, or add --force";
            return Err(Error::in_file(file, problem));
        }
    }
    files.iter().try_for_each(|(file, text)| {
        fs::write(file, text)
            .map_err(|error| Error::in_file(file, format_args!("cannot write the file: {error}")))
    })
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
        terminal::say(format_args!("warning: {}", wasmp_kernel::printable(&problem.message)));
    }
}

/// Loads a package on its own, to see what it has.
pub fn observe(file: &Path, sha256: Option<&str>, grants: Grants) -> Result<Binary, Error> {
    let compiled = Compiler::shared()?.compile(file, sha256)?;
    Binary::observe(compiled.instantiate(grants)).map_err(|exception| match exception.kind() {
        ExceptionKind::Fault => exception.into(),
        _ => Error::in_file(file, wasmp_kernel::printable(exception.message())),
    })
}
