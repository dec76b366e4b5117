//! Projects in Rust.

mod sdk;
mod toolchain;

use std::fs;
use std::io::{self, BufReader, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use cargo_metadata::Message;
use serde::Deserialize;

use self::toolchain::Survey;
use crate::error::InFile;
use crate::files::Files;
use crate::language::{Built, Support};
use crate::name::Name;
use crate::{Diagnosis, Error, Result, manifest};

pub(crate) struct Rust;

/// What a build needs of `Cargo.toml`.
#[derive(Deserialize)]
struct Manifest {
    package: Option<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    #[serde(default)]
    metadata: Metadata,
}

#[derive(Default, Deserialize)]
struct Metadata {
    #[serde(default)]
    wasmp: Options,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Options {
    /// Whether the models use files, standard output or the standard library's clocks.
    wasi: bool,
}

impl Support for Rust {
    fn manifest(&self) -> &'static str {
        "Cargo.toml"
    }

    fn scaffold(&self, name: &Name) -> Files {
        let mut files = name.fill(&[
            ("Cargo.toml", include_str!("../templates/rust/manifest.toml")),
            (".gitignore", "/build\n/target\n"),
        ]);
        files.insert("Cargo.lock".into(), sdk::lock().into());
        files
    }

    fn starter(&self, name: &Name) -> Files {
        name.fill(&[("src/lib.rs", include_str!("../templates/rust/lib.rs"))])
    }

    fn generator(&self) -> Option<wasmp_codegen::Language> {
        Some(wasmp_codegen::Language::Rust)
    }

    fn sdk(&self) -> Files {
        sdk::files()
    }

    fn uses_sdk_copy(&self, folder: &Path) -> Result<bool> {
        let copy = format!("\"{}/", crate::sdk::FOLDER);
        let manifest: toml::Table = manifest::read(&folder.join(self.manifest()))?;
        Ok(manifest.to_string().contains(&copy))
    }

    fn build(&self, folder: &Path) -> Result<Built> {
        let file = folder.join(self.manifest());
        let Manifest { package } = manifest::read(&file)?;
        let Package { name, metadata } = package
            .ok_or("this is a workspace; build in the folder of one of its packages")
            .in_file(&file)?;
        let toolchain =
            Survey::take(folder).choose(metadata.wasmp.wasi).map_err(Error::Toolchain)?;
        let module = compile(toolchain.command().current_dir(folder))?;
        let wasm = fs::read(&module).in_file(&module)?;
        let export = b"wasmp:smp/factory@";
        if !wasm.windows(export.len()).any(|bytes| bytes == export) {
            let problem =
                "the crate is no package; list its models, as in `package!(Name: Model);`";
            return Err(Error::in_file(&file, problem));
        }
        Ok(Built { name, wasm })
    }

    fn diagnose(&self) -> Diagnosis {
        Survey::take(Path::new(".")).diagnose()
    }
}

/// Runs cargo, and gives the WebAssembly file that it made.
fn compile(cargo: &mut Command) -> Result<PathBuf> {
    let broken = |error| Error::Toolchain(format!("cargo cannot be run: {error}"));
    // Cargo fails if it cannot write there, so it has nothing but a terminal to itself.
    cargo.stderr(if io::stderr().is_terminal() { Stdio::inherit() } else { Stdio::piped() });
    let mut child = cargo.stdout(Stdio::piped()).spawn().map_err(broken)?;
    let relay = child.stderr.take().map(|said| std::thread::spawn(|| crate::terminal::relay(said)));
    let output = BufReader::new(child.stdout.take().expect("it is piped"));
    let files = Message::parse_stream(output).map_while(|it| it.ok()).flat_map(|it| match it {
        Message::CompilerArtifact(artifact) => artifact.filenames,
        _ => Vec::new(),
    });
    // A dependency may be a module too, and is built first.
    let module = files.filter(|file| file.extension() == Some("wasm")).last();
    relay.map(std::thread::JoinHandle::join);
    match (child.wait().map_err(broken)?.success(), module) {
        (true, Some(module)) => Ok(module.into()),
        _ => Err(Error::Build("cargo could not build the package".into())),
    }
}
