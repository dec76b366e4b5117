//! `wasmp bundle`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use tracing::subscriber::NoSubscriber;
use wasmp::compiler::Compiler;
use wasmp::documents::Input;
use wasmp::scenario::{Grants, Trust};
use wasmp::{Error, Scenario, Simulation};
use wasmp_bundle::{Archive, Bundle, Format, MANIFEST, Manifest, Requirement};
use wasmp_codegen::Binary;
use wasmp_kernel::printable;

use super::inputs::Inputs;
use super::run::outputs::folder_of;
use super::{refused, terminal};

#[derive(clap::Args)]
#[command(after_help = "The manifest starts from ./SMP.MF, if there is one.\n\n\
    Example:\n  wasmp bundle --name power --version 1.2 --vendor 'Example Space' && wasmp run power.zip")]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// The file to write: .zip, .tar, .tar.gz or .tgz [default: NAME.zip]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The bundle's symbolic name [default: that of the scenario's folder, or of the first input]
    #[arg(long)]
    name: Option<String>,
    /// Its version, such as 1.4.0
    #[arg(long)]
    version: Option<String>,
    /// What it holds
    #[arg(long, value_name = "TEXT")]
    description: Option<String>,
    /// Who supplies it
    #[arg(long, value_name = "TEXT")]
    vendor: Option<String>,
    /// Its copyright statement
    #[arg(long, value_name = "TEXT")]
    copyright: Option<String>,
    /// A bundle that it needs, such as 'cells' or 'cells;bundle-version="[1.2,2)"'
    #[arg(long, value_name = "BUNDLE")]
    require: Vec<Requirement>,
    /// Copy the files of the bundles among the inputs, rather than require those
    #[arg(long)]
    self_contained: bool,
}

impl Args {
    fn default_name(&self) -> io::Result<String> {
        let first = self.inputs.files.first().map(|name| Input::parse(name).file);
        let named = match first {
            Some(file) if file.ends_with("scenario.toml") => {
                file.canonicalize()?.with_file_name("")
            }
            Some(file) => file.with_extension(""),
            None => env::current_dir()?,
        };
        Ok(named.file_name().unwrap_or_default().to_string_lossy().into())
    }

    fn manifest(&self) -> anyhow::Result<Manifest> {
        let name = self.name.clone().map_or_else(|| self.default_name(), Ok)?;
        let (mut manifest, file) = (Manifest::new(&name), Path::new(MANIFEST));
        if file.exists() {
            let bytes = fs::read(file).map_err(|error| Error::in_file(file, error))?;
            manifest.merge(file, &bytes).map_err(Error::from)?;
        }
        for (key, value) in [
            ("Bundle-SymbolicName", &self.name),
            ("Bundle-Version", &self.version),
            ("Bundle-Description", &self.description),
            ("Bundle-Vendor", &self.vendor),
            ("Bundle-Copyright", &self.copyright),
        ] {
            value.iter().try_for_each(|value| manifest.set(key, value)).map_err(Error::from)?;
        }
        self.require.iter().try_for_each(|it| manifest.require(it.clone())).map_err(Error::from)?;
        Ok(manifest)
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (mut manifest, scenario) = (args.manifest()?, args.inputs.scenario()?);
    for used in scenario.bundles().map(Bundle::manifest).filter(|_| !args.self_contained) {
        if manifest.requirements().iter().all(|known| known.name != used.name()) {
            manifest.require(Requirement::of(used)).map_err(Error::from)?;
        }
    }
    let out = args.out.unwrap_or_else(|| format!("{}.zip", manifest.name()).into());
    let format = Format::named(&out)
        .ok_or_else(|| Error::in_file(&out, "end the name with .zip, .tar, .tar.gz or .tgz"))?;
    let is_input =
        scenario.bundles().any(|it| it.file().canonicalize().ok() == out.canonicalize().ok());
    let is_earlier_build =
        || Bundle::read_manifest(&out).is_ok_and(|it| it.name() == manifest.name());
    if out.symlink_metadata().is_ok() && (is_input || !is_earlier_build()) {
        let problem =
            "this exists, and is no earlier build of this bundle; name another with --out";
        return Err(Error::in_file(&out, problem).into());
    }
    check(&scenario)?;
    let mut archive = scenario.to_archive(&manifest)?;
    add_descriptions(&mut archive, &scenario, &manifest)?;
    let bytes = archive.to_bytes(format).map_err(Error::from)?;

    let failed = |error| Error::in_file(&out, error);
    let folder = folder_of(&out);
    let scratch = tempfile::Builder::new().prefix(".wasmp").tempdir_in(folder).map_err(failed)?;
    let draft = scratch.path().join(out.file_name().unwrap_or_default());
    fs::write(&draft, bytes).map_err(failed)?;
    check(&reopen(&draft, &scenario, &manifest, folder)?)?;
    fs::rename(draft, &out).map_err(failed)?;
    for required in manifest.requirements() {
        terminal::say(format_args!("note: whoever runs it also needs the bundle {required}"));
    }
    Ok(writeln!(terminal::stdout(), "{}", terminal::shown(&out))?)
}

/// Adds the catalogues and the package document of each package that has none (6.2.5a and d).
fn add_descriptions(
    archive: &mut Archive,
    scenario: &Scenario,
    manifest: &Manifest,
) -> Result<(), Error> {
    if scenario.documents.iter().any(|it| it.file.extension() == Some("smppkg".as_ref())) {
        return Ok(());
    }
    let is_left_out = |file: &Path| required(scenario, manifest).any(|bundle| bundle.holds(file));
    let files = scenario.packages.iter().map(|package| &package.file);
    let files = files.filter(|it| !is_left_out(it) && !it.with_extension("smppkg").exists());
    for (file, number) in files.zip(1..) {
        let mut grants = Grants::default();
        grants.trust = Trust::Restricted;
        let package = Compiler::shared()?.compile(file, None)?.instantiate(grants);
        let describe = || -> Result<_, Box<dyn std::error::Error>> {
            let binary = Binary::observe(package)?;
            Ok(binary.claim()?.map_or_else(|| binary.design(), Ok)?.documents()?)
        };
        match describe() {
            Ok(documents) => documents.into_iter().try_for_each(|(name, xml)| {
                archive.add(&format!("smdl/{number}/{name}"), xml.into_bytes())
            })?,
            Err(why) => terminal::say(format_args!(
                "warning: {}",
                Error::in_file(
                    file,
                    format!(
                        "the bundle gets no catalogue of this: {}",
                        printable(&why.to_string())
                    )
                )
            )),
        }
    }
    Ok(())
}

fn required<'a>(scenario: &'a Scenario, manifest: &Manifest) -> impl Iterator<Item = &'a Bundle> {
    let is_named = |name: &str| manifest.requirements().iter().any(|wanted| wanted.name == name);
    scenario.bundles().filter(move |bundle| is_named(bundle.manifest().name()))
}

/// Opens the bundle as its customer would, so that its author is the one to learn of a problem.
fn reopen(
    bundle: &Path,
    original: &Scenario,
    manifest: &Manifest,
    folder: &Path,
) -> Result<Scenario, Error> {
    let required = required(original, manifest).map(Bundle::file);
    let mut scenario = Scenario::gather([bundle].into_iter().chain(required))?;
    // Only other bundles are looked for here, as a bundle's documents cannot leave them.
    scenario.search = [&original.search[..], &[folder.into()]].concat();
    // What it says about the outputs of a run is not about this folder.
    tracing::subscriber::with_default(NoSubscriber::new(), || scenario.open_bundles())
}

fn check(scenario: &Scenario) -> anyhow::Result<()> {
    let problems = Simulation::check(scenario, false)?;
    if problems.errors() > 0 { Err(refused(problems)) } else { Ok(()) }
}
