//! Projects in Python, which componentize-py builds.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use include_dir::{Dir, include_dir};
use serde::Deserialize;
use wasmp_types::printable;

use crate::error::{InFile, shown};
use crate::files::{self, Files};
use crate::language::{Built, Support};
use crate::name::Name;
use crate::{Diagnosis, Error, Result, manifest, sdk};

static SDK: Dir = include_dir!("$CARGO_MANIFEST_DIR/sdk/python");

const TOOL: &str = "componentize-py";
/// The bindings that it generates change from one minor version to the next.
const SERIES: &str = "0.25.";
const INSTALL: &str = "in the project's folder, run\n  \
    python3 -m venv .venv && .venv/bin/pip install 'componentize-py~=0.25.1'";

pub(crate) struct Python;

/// What a build needs of `pyproject.toml`.
#[derive(Deserialize)]
struct Manifest {
    project: Metadata,
    #[serde(default)]
    tool: Tools,
}

#[derive(Deserialize)]
struct Metadata {
    name: String,
}

#[derive(Default, Deserialize)]
struct Tools {
    wasmp: Option<Options>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Options {
    /// The module in `src` that declares the package.
    module: String,
}

impl Python {
    /// The project's name, and its module.
    fn read(&self, folder: &Path) -> Result<(String, String)> {
        let file = folder.join(self.manifest());
        let Manifest { project, tool } = manifest::read(&file)?;
        let is_name = |it: &str| it.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.'));
        let module = (tool.wasmp.map(|it| it.module).filter(|module| is_name(module)))
            .ok_or("name the module with the models, as in `[tool.wasmp] module = \"models\"`")
            .in_file(&file)?;
        Ok((project.name, module))
    }
}

impl Support for Python {
    fn manifest(&self) -> &'static str {
        "pyproject.toml"
    }

    fn scaffold(&self, name: &Name) -> Files {
        name.fill(&[
            (self.manifest(), include_str!("../templates/python/manifest.toml")),
            (".gitignore", "/build\n/.venv\n__pycache__\n"),
        ])
    }

    fn starter(&self, name: &Name) -> Files {
        name.fill(&[
            ("src/models.py", include_str!("../templates/python/models.py.in")),
            ("tests/test_models.py", include_str!("../templates/python/test_models.py.in")),
        ])
    }

    fn sdk(&self) -> Files {
        let mut files = files::embedded(&SDK);
        files.retain(|name, _| !name.contains("__pycache__"));
        files
    }

    fn uses_sdk_copy(&self, folder: &Path) -> Result<bool> {
        self.read(folder).map(|_| true)
    }

    fn build(&self, folder: &Path) -> Result<Built> {
        let (name, module) = self.read(folder)?;
        let (tool, _) = find_tool(folder).map_err(Error::Toolchain)?;
        Ok(Built { name, wasm: componentize(&tool, folder, &module)? })
    }

    fn diagnose(&self) -> Diagnosis {
        match find_tool(Path::new(".")) {
            Ok((tool, version)) => {
                Diagnosis { found: vec![format!("{version} ({})", shown(&tool))], missing: None }
            }
            Err(missing) => Diagnosis { found: Vec::new(), missing: Some(missing) },
        }
    }
}

/// componentize-py and its version, from the project's virtual environment or else from `PATH`.
fn find_tool(folder: &Path) -> std::result::Result<(PathBuf, String), String> {
    let scripts = folder.join(if cfg!(windows) { ".venv/Scripts" } else { ".venv/bin" });
    let tool = (which::which(scripts.join(TOOL)).or_else(|_| which::which(TOOL)))
        .map_err(|_| format!("{TOOL} is not installed; {INSTALL}"))?;
    let output = Command::new(&tool).arg("--version").output().map(|output| output.stdout);
    let version =
        printable(String::from_utf8_lossy(&output.unwrap_or_default()).trim()).into_owned();
    if version.starts_with(&format!("{TOOL} {SERIES}")) {
        return Ok((tool, version));
    }
    Err(format!("{} is not {TOOL} {SERIES}x, or does not start; {INSTALL}", shown(&tool)))
}

fn componentize(tool: &Path, folder: &Path, module: &str) -> Result<Vec<u8>> {
    let (sources, sdk) = (folder.join("src"), folder.join(sdk::FOLDER));
    fs::read_dir(&sources).in_file(&sources)?;
    let scratch = tempfile::tempdir().in_file(&env::temp_dir())?;
    let (entry, out) = (scratch.path().join("wasmp_entry.py"), scratch.path().join("out.wasm"));
    let code = format!(
        "import sys\nsys.dont_write_bytecode = True\n\
         from wasmp_sdk._exports import *\nload(\"{module}\")\n"
    );
    fs::write(&entry, code).in_file(&entry)?;

    let mut command = Command::new(tool);
    command.arg("--quiet").arg("--wit-path").arg(sdk.join("wit"));
    command.args(["--world", "model-package", "componentize", "wasmp_entry", "--output"]).arg(&out);
    // The SDK takes the first of these for the author's.
    for path in [&sources, &sdk, scratch.path()] {
        command.arg("--python-path").arg(path);
    }
    if tool.starts_with(folder.join(".venv")) {
        command.env("VIRTUAL_ENV", folder.join(".venv"));
    }
    let output = command.current_dir(folder).env("RUST_BACKTRACE", "0").output();
    let output =
        output.map_err(|error| Error::Toolchain(format!("{TOOL} cannot be run: {error}")))?;
    if !output.status.success() {
        let said = explain(&String::from_utf8_lossy(&output.stderr));
        return Err(Error::Build(format!("{TOOL} could not build the package\n{said}")));
    }
    fs::read(&out).in_file(&out)
}

/// Keeps the traceback of the author's code, out of those of the tool and of the SDK around it.
fn explain(stderr: &str) -> String {
    let said = stderr.split_once("AssertionError: ").map_or(stderr, |(_, rest)| rest);
    let traceback = said.split_once("\nCaused by:").filter(|_| said.contains("  File \""));
    let mut is_foreign = false;
    let is_kept = |line: &&str| {
        if !line.starts_with("    ") {
            is_foreign = line.starts_with("  File \"") && !line.starts_with("  File \"/0/");
        }
        !is_foreign
    };
    let lines =
        traceback.map_or(said, |(traceback, _)| traceback).trim_end().lines().filter(is_kept);
    let lines =
        lines.map(|line| printable(&line.replace("File \"/0/", "File \"src/")).into_owned());
    lines.collect::<Vec<_>>().join("\n")
}
