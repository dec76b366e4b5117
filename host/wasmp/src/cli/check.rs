//! `wasmp check`.

use wasmp::documents::Diagnostics;
use wasmp::{Error, Scenario, Simulation};
use wasmp_codegen::Design;
use wasmp_smdl::{Kind, Library};

use super::export::observe;
use super::inputs::Inputs;
use super::{Exit, terminal};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  wasmp check mission.smpasb links.smplnk@/Mission -I catalogues\n  \
    wasmp check power.wasm power.smpcat"
)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let scenario = args.inputs.scenario()?;
    let mut problems = Simulation::check(&scenario, args.strict)?;
    problems.append(&compare(&scenario, &problems)?);
    judge(problems, args.strict)
}

/// Shows the problems in order, and counts them. Any error is bad input.
pub fn judge(mut problems: Diagnostics, strict: bool) -> anyhow::Result<()> {
    if strict {
        problems.make_strict();
    }
    problems.sort();
    let (errors, warnings) = (problems.errors(), problems.warnings());
    terminal::tell(&problems);
    let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    terminal::say(format_args!("{}, {}", counted(errors, "error"), counted(warnings, "warning")));
    if errors > 0 { Err(Exit(2).into()) } else { Ok(()) }
}

/// Where a scenario's packages differ from its catalogues, given the problems that are `known`.
fn compare(scenario: &Scenario, known: &Diagnostics) -> Result<Diagnostics, Error> {
    let mut library = Library::default();
    let files = scenario.documents.iter().map(|input| input.file.clone());
    let (documents, others): (Vec<_>, Vec<_>) = files.partition(|file| {
        library
            .open(file)
            .is_ok_and(|it| matches!(it.document.kind(), Kind::Catalogue | Kind::Package))
    });
    let mut problems = Diagnostics::default();
    if documents.is_empty() || scenario.packages.is_empty() {
        return Ok(problems);
    }
    let beside = others.iter().filter_map(|file| file.parent().map(Into::into));
    let search: Vec<_> = beside.chain(scenario.search.iter().cloned()).collect();
    let design = match Design::read(&documents, &search) {
        Ok(design) => design,
        Err(_) if known.errors() > 0 => return Ok(problems),
        Err(errors) => return Ok(errors),
    };
    let binaries = scenario
        .packages
        .iter()
        .map(|it| observe(&it.file, it.sha256.as_deref(), it.grants.clone()));
    let binaries = binaries.collect::<Result<Vec<_>, _>>()?;
    binaries.iter().for_each(|binary| problems.append(&design.differences(binary)));
    // Other documents say themselves which models they need, and stand-ins may serve for those.
    if others.is_empty() {
        problems.append(&design.gaps(&binaries));
    }
    Ok(problems)
}
