//! `wasmp inspect`.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use wasmp::breakpoint::Breakpoint;
use wasmp::compiler::Compiler;
use wasmp::documents::Input;
use wasmp::scenario::{FileKind, Grants, Policy};
use wasmp::smp::{Access, Declared, Direction, Kernel, MemberKind};
use wasmp::{Error, Simulation};
use wasmp_bundle::Bundle;
use wasmp_kernel::printable;
use wasmp_sandbox::sha256;

use super::inputs::Inputs;
use super::terminal;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  wasmp inspect tutorial.wasm\n  wasmp inspect power.zip\n  wasmp inspect mission.smpasb links.smplnk@/Mission --format mermaid"
)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// How to show assemblies and their links
    #[arg(long, value_enum, default_value = "tree")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Tree,
    Mermaid,
    Dot,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let out = &mut terminal::stdout();
    let kinds = args
        .inputs
        .files
        .iter()
        .map(|name| FileKind::of(&Input::parse(name).file))
        .collect::<Result<Vec<_>, _>>()?;
    let has = |kind| kinds.contains(&kind);
    let wants_diagram = !matches!(args.format, Format::Tree);
    if kinds.is_empty() || has(FileKind::Document) || has(FileKind::Scenario) || wants_diagram {
        let text = assemblies(&args)?.ok_or_else(|| {
            Error::Input("there is no assembly to show; `wasmp check` reads other documents".into())
        })?;
        return Ok(out.write_all(text.as_bytes())?);
    }
    for (file, kind) in args.inputs.files.iter().zip(&kinds) {
        match kind {
            FileKind::Package => package(file, out)?,
            FileKind::Bundle => bundle(file, out)?,
            FileKind::Sheet => {}
            _ => breakpoint(&super::diff::read(file)?, out)?,
        }
    }
    if has(FileKind::Sheet) {
        let mut scenario = wasmp::Scenario::default();
        scenario.sheets = args.inputs.scenario()?.sheets;
        writeln!(out, "data sheets")?;
        models(&*Simulation::load(&scenario)?, out)?;
    }
    if has(FileKind::Bundle) && !has(FileKind::Breakpoint) {
        assemblies(&args)?.iter().try_for_each(|tree| write!(out, "\n{tree}"))?;
    }
    Ok(())
}

fn assemblies(args: &Args) -> Result<Option<String>, Error> {
    let outline = Simulation::outline(&args.inputs.scenario()?)?;
    Ok((!outline.tree().is_empty()).then(|| match args.format {
        Format::Tree => outline.tree(),
        Format::Mermaid => outline.mermaid(),
        Format::Dot => outline.dot(),
    }))
}

fn bundle(file: &Path, out: &mut impl Write) -> anyhow::Result<()> {
    let bundle = Bundle::unpack(file).map_err(Error::from)?;
    writeln!(out, "bundle {}", bundle.manifest().to_label())?;
    writeln!(out, "sha256 {}\n", sha256(&fs::read(file)?))?;
    bundle
        .manifest()
        .to_string()
        .lines()
        .try_for_each(|line| writeln!(out, "{}", printable(line)))?;
    writeln!(out, "\nfiles")?;
    for file in bundle.files() {
        let name = file.strip_prefix(bundle.folder())?.to_string_lossy();
        writeln!(out, "  {:>10} B  {}", file.metadata()?.len(), printable(&name))?;
    }
    for file in bundle.files() {
        if FileKind::of(file)? == FileKind::Package {
            writeln!(out)?;
            package(file, out)?;
        }
    }
    Ok(())
}

fn package(file: &Path, out: &mut impl Write) -> anyhow::Result<()> {
    let compiled = Compiler::shared()?.compile(file, None)?;
    let kernel = Kernel::default();
    let mut grants = Grants::default();
    grants.trust = wasmp::scenario::Trust::Restricted;
    let loaded = kernel.load(compiled.instantiate(grants), Policy::default());
    let name = kernel.packages().pop().filter(|_| loaded.is_ok()).map(|(_, name)| name);
    writeln!(out, "package {}", name.as_deref().unwrap_or("(it does not start)"))?;
    writeln!(out, "sha256  {}", compiled.sha256())?;
    writeln!(out, "batches {}\n\nimports", if compiled.has_fast_path() { "yes" } else { "no" })?;
    compiled.imports().iter().try_for_each(|import| writeln!(out, "  {import}"))?;
    loaded.map_err(|exception| Error::refused(&kernel, file.display(), exception))?;
    models(&kernel, out)
}

fn models(kernel: &Kernel, out: &mut impl Write) -> anyhow::Result<()> {
    let summary = |text: &str| printable(text.lines().next().unwrap_or_default()).into_owned();
    for (_, factory) in kernel.factories() {
        writeln!(out, "\nmodel {}  {}", factory.name, factory.uuid)?;
        let members = kernel.factory_members(factory.uuid)?;
        let rows: Vec<_> = members
            .iter()
            .map(|member| (signature(kernel, member), summary(&member.def.description)))
            .collect();
        let own_state = factory.persistent.then_some("It stores state of its own.".into());
        [summary(&factory.description)]
            .into_iter()
            .chain(own_state)
            .filter(|line| !line.is_empty())
            .try_for_each(|line| writeln!(out, "  {line}"))?;
        let width = rows
            .iter()
            .map(|(signature, _)| signature.chars().count())
            .filter(|&width| width < 64)
            .max()
            .unwrap_or(0);
        rows.iter().try_for_each(|(signature, about)| {
            writeln!(out, "{}", format!("    {signature:width$}  {about}").trim_end())
        })?;
    }
    Ok(())
}

fn signature(kernel: &Kernel, member: &Declared) -> String {
    let unit = [member.unit(), member.ty.unit()].into_iter().find(|unit| !unit.is_empty());
    let typed = format!(
        ": {}{}",
        member.ty,
        unit.map(|unit| format!(" [{}]", printable(unit))).unwrap_or_default()
    );
    let argument = if member.ty.is_void() { String::new() } else { format!("({})", member.ty) };
    let (kind, rest) = match &member.def.kind {
        MemberKind::Field(spec) if spec.input && spec.output => ("in-out", typed),
        MemberKind::Field(spec) if spec.input => ("input", typed),
        MemberKind::Field(spec) if spec.output => ("output", typed),
        MemberKind::Field(_) => ("field", typed),
        MemberKind::Failure => ("failure", String::new()),
        MemberKind::EntryPoint => ("entry point", String::new()),
        MemberKind::EventSource(_) => ("event source", argument),
        MemberKind::EventSink(_) => ("event sink", argument),
        MemberKind::Property(_, Access::ReadWrite) => ("property", typed),
        MemberKind::Property(_, access) => ("property", format!("{typed}, {access}")),
        MemberKind::Operation(parameters) => {
            let (mut list, mut result) = (Vec::new(), String::new());
            for (parameter, ty) in parameters.iter().zip(&member.parameter_types) {
                match parameter.direction {
                    Direction::Return => result = format!(" -> {ty}"),
                    Direction::In => list.push(format!("{}: {ty}", parameter.name)),
                    way => list.push(format!("{}: {way} {ty}", parameter.name)),
                }
            }
            ("operation", format!("({}){result}", list.join(", ")))
        }
        MemberKind::Container(bounds) | MemberKind::Reference(bounds) => {
            let named = |uuid: wasmp::smp::Uuid| {
                kernel.factory(&uuid.to_string()).map_or(uuid.to_string(), |it| it.name.clone())
            };
            let (wanted, upper) = (
                bounds.interface.map_or("any model".into(), named),
                bounds.upper.map(|n| n.to_string()),
            );
            (
                &member.def.kind.noun()[2..],
                format!(": {wanted} [{}..{}]", bounds.lower, upper.unwrap_or_default()),
            )
        }
    };
    format!("{kind:<13}{}{rest}", member.def.name)
}

fn breakpoint(breakpoint: &Breakpoint, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "breakpoint at {}", breakpoint.simulation_time())?;
    for (name, digest) in breakpoint.packages().filter(|(_, digest)| !digest.is_empty()) {
        let fault = breakpoint.fault_of(name).map(|fault| format!("  {fault}")).unwrap_or_default();
        writeln!(out, "  {}", printable(&format!("package {name}  {digest}{fault}")))?;
    }
    for model in breakpoint.models() {
        writeln!(out, "\n{}  {}", model.path, printable(model.factory))?;
        model.fields.iter().try_for_each(|(name, value)| writeln!(out, "  {name} = {value}"))?;
        for storage in model.storage.iter() {
            writeln!(out, "  its own state: {} bytes", storage.data.len())?;
            storage.files.iter().try_for_each(|(name, file)| {
                writeln!(out, "  its file {}: {} bytes", printable(name), file.len())
            })?;
        }
    }
    writeln!(out, "\nservices")?;
    breakpoint.services().iter().try_for_each(|(what, state)| writeln!(out, "  {what}: {state}"))
}
