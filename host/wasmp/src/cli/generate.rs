//! `wasmp generate`.

mod sheets;

use std::fs;
use std::path::{Path, PathBuf};

use wasmp::Error;
use wasmp::scenario::FileKind;
use wasmp_codegen::{Design, Language};
use wasmp_project::Project;

use super::inputs::READING;
use super::refused;
use super::terminal::{self, shown};

/// The folders of a project that hold its documents and its source.
const DOCUMENTS: &str = "smdl";
const SOURCE: &str = "src";

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  wasmp generate\n  \
    wasmp generate power.smppkg --lang cpp -I catalogues --out power/src\n  \
    wasmp generate wheel.xml")]
pub struct Args {
    /// Catalogues and package documents, or data sheets [default: those in the project's smdl folder]
    #[arg(value_name = "DOCUMENT")]
    documents: Vec<PathBuf>,
    /// The source folder [default: src]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The language of the models [default: cpp in a C++ project, or else rust]
    #[arg(long, value_enum)]
    lang: Option<Lang>,
    /// Look in this folder too for the files that documents name
    #[arg(short = 'I', value_name = "DIR", help_heading = READING)]
    search: Vec<PathBuf>,
    #[command(flatten)]
    sheets: super::inputs::SheetOptions,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Lang {
    Rust,
    Cpp,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    if args.documents.iter().any(|it| FileKind::of(it).ok() == Some(FileKind::Sheet)) {
        if args.lang == Some(Lang::Cpp) {
            return Err(Error::Input("wasmp generates only Rust from data sheets".into()).into());
        }
        return sheets::run(&args.documents, &args.sheets, &args.out.unwrap_or(SOURCE.into()));
    }
    let (project, design) = if args.documents.is_empty() {
        let project = project()?;
        let design = Design::read_folder(&project.join(DOCUMENTS), &args.search);
        (project, design)
    } else {
        (PathBuf::new(), Design::read(&args.documents, &args.search))
    };
    let folder = args.out.unwrap_or(project.join(SOURCE));
    let language = match args.lang.unwrap_or_else(|| language_of(&folder)) {
        Lang::Rust => Language::Rust,
        Lang::Cpp => Language::Cpp,
    };
    let generated = design.and_then(|design| design.generate(language)).map_err(refused)?;
    terminal::tell(&generated.warnings);
    let written = generated.write(&folder).map_err(refused)?;

    written.started.iter().for_each(|file| terminal::say(format_args!("yours   {}", shown(file))));
    written.removed.iter().for_each(|file| terminal::say(format_args!("removed {}", shown(file))));
    terminal::say(match written.changed.len() {
        0 => format!("The generated code in {} is up to date.", shown(&folder)),
        1 => format!("Generated 1 file in {}.", shown(&folder)),
        count => format!("Generated {count} files in {}.", shown(&folder)),
    });
    let root = folder.join("lib.rs");
    if language == Language::Rust
        && fs::read_to_string(&root).is_ok_and(|text| !text.contains("mod generated"))
    {
        terminal::say(format_args!(
            "note: {} does not use it yet; replace its `package!` with `mod generated; mod models; pub use generated::*;`",
            shown(&root)
        ));
    }
    Ok(())
}

/// That of the project that a source folder is in, or will be in.
fn language_of(folder: &Path) -> Lang {
    let nearest = folder.ancestors().find(|it| it.exists()).unwrap_or(".".as_ref());
    match Project::find(nearest).map(|project| project.language()) {
        Ok(wasmp_project::Language::Cpp) => Lang::Cpp,
        _ => Lang::Rust,
    }
}

/// The nearest folder that has documents, as a path from here.
fn project() -> anyhow::Result<PathBuf> {
    let here = std::env::current_dir()?;
    // Generated code has a folder of that name too, for the copies that a package carries.
    let levels = here
        .ancestors()
        .position(|folder| folder.join(DOCUMENTS).is_dir() && !folder.ends_with("generated"));
    let levels = levels.ok_or_else(|| {
        Error::Input(format!("there is no {DOCUMENTS} folder here or above; name a catalogue"))
    })?;
    Ok(std::iter::repeat_n("..", levels).collect())
}
