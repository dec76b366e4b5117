//! What the end-to-end tests share.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::rc::Rc;
use std::{env, fs};

use wasmp::recorder::Recorder;
use wasmp::smp::LogRecord;
use wasmp::{Duration, Scenario, Simulation};

pub use crate::skipping::{corpus, skipped};

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap()
}

/// A package that is committed, such as `tutorial`.
pub fn example(name: &str) -> PathBuf {
    repository().join(format!("example-models/packages/{name}.wasm"))
}

/// Skips a test that lacks what `tests/run` installs. With `WASMP_REQUIRE_GUESTS` it fails instead.
pub fn lacks<T>(what: &str) -> Option<T> {
    assert!(env::var_os("WASMP_REQUIRE_GUESTS").is_none(), "this test needs {what}");
    skipped(&format!("it needs {what}; use tests/run"))
}

/// A package that `tests/build-guests` has built.
pub fn guest(name: &str) -> Option<PathBuf> {
    let file = repository().join(format!("target/guests/{name}.wasm"));
    file.exists().then_some(file).or_else(|| lacks(&format!("the package {name}")))
}

/// Builds crates of the source in `root`, with this manifest, for [`guest`] to find.
pub fn build_guests(root: &Path, manifest: &str, crates: &[String]) -> Outcome {
    fs::write(root.join("Cargo.toml"), manifest).unwrap();
    // With the repository's versions, the SDK is not built again.
    fs::copy(repository().join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
    Outcome::of(Command::new(repository().join("tests/build-guests")).arg(root).args(crates))
}

/// A program on `PATH`.
pub fn tool(name: &str) -> Option<PathBuf> {
    which::which(name).ok().or_else(|| lacks(name))
}

/// Whether `wasmp build` can build Rust.
pub fn rust_compiler() -> Option<()> {
    let doctor = Folder::new().wasmp("doctor --lang rust");
    (doctor.status == 0).then_some(()).or_else(|| lacks("a wasm compiler"))
}

/// Checks a file against a schema of the corpus.
pub fn validate(file: &Path, schema: &str) -> Option<()> {
    let (corpus, mut xmllint) = (corpus()?, Command::new(tool("xmllint")?));
    // The XLink schema imports xml.xsd from the network, and the path has a copy.
    xmllint.args(["--noout", "--nonet", "--path"]).arg(corpus.join("smp/schemas/l1-2025"));
    Outcome::of(xmllint.arg("--schema").arg(corpus.join(schema)).arg(file)).ok();
    Some(())
}

/// Puts `wasmp` on a command's `PATH`, and has it share compiled code and cargo's work with others.
pub fn as_installed(command: &mut Command) -> &mut Command {
    let installed = Path::new(env!("CARGO_BIN_EXE_wasmp")).with_file_name("");
    let path = env::var_os("PATH").unwrap();
    let path = env::join_paths([installed].into_iter().chain(env::split_paths(&path))).unwrap();
    let shared = Path::new(env!("CARGO_TARGET_TMPDIR"));
    command.env("PATH", path).env("WASMP_CACHE", shared.join("compiled"));
    command.env("CARGO_TARGET_DIR", shared.join("projects")).env("CARGO_TERM_COLOR", "never")
}

pub fn time(text: &str) -> Duration {
    text.parse().unwrap()
}

/// A simulation in Building, with these packages and top-level models by factory and name.
pub fn building(scenario: &Scenario, models: &[(&str, &str)]) -> Simulation {
    let simulation = Simulation::load(scenario).unwrap();
    for (factory, name) in models {
        simulation.add_model(factory, name).unwrap();
    }
    simulation
}

/// A recorder of these paths, at the scenario's interval.
pub fn recorder<'a>(simulation: &Simulation, paths: &[&str]) -> Recorder<'a> {
    let mut recording = simulation.scenario().record.clone();
    recording.paths = paths.iter().map(|&path| path.into()).collect();
    Recorder::new(simulation, &recording).unwrap()
}

/// Collects what is logged from now on.
pub fn logs(simulation: &Simulation) -> Rc<RefCell<Vec<LogRecord>>> {
    let records = Rc::<RefCell<Vec<_>>>::default();
    let shared = records.clone();
    simulation.on_log(move |record| shared.borrow_mut().push(record));
    records
}

/// Collects the events that run from now on, as `time id path`.
pub fn trace(simulation: &Simulation) -> Rc<RefCell<Vec<String>>> {
    let lines = Rc::<RefCell<Vec<_>>>::default();
    let shared = lines.clone();
    simulation.on_event(move |event| {
        shared.borrow_mut().push(format!("{} {} {}", event.time, event.id.0, event.path))
    });
    lines
}

/// A folder with `tutorial.wasm` and `counters.smpasb`, in which `/Top/A` steps each second. Its
/// output feeds `/Top/B`'s input, and its count is added to that one's.
pub fn counters() -> Folder {
    let folder = Folder::new();
    folder.copy(&example("tutorial"));
    folder.write("counters.smpasb", include_str!("counters.smpasb"));
    folder
}

/// A temporary folder, with a name as awkward as real ones, in which to run the command.
pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("wasmp 100% ä+ö ").tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    pub fn copy(&self, file: &Path) {
        fs::copy(file, self.0.path().join(file.file_name().unwrap())).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The command, to be run in this folder, with a compile cache that all tests share.
    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wasmp"));
        command
            .current_dir(self.0.path())
            .env("WASMP_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("compiled"));
        command
    }

    /// Runs the command with arguments that are divided by spaces.
    pub fn wasmp(&self, arguments: &str) -> Outcome {
        Outcome::of(self.command().args(arguments.split_whitespace()))
    }
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap_or(-1),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// Standard output, of a command that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    /// Checks the exit status, and that standard error says each of `words`.
    #[track_caller]
    pub fn fails(self, status: i32, words: &[&str]) -> Self {
        assert_eq!(self.status, status, "{self:#?}");
        for word in words {
            assert!(self.stderr.contains(word), "no `{word}` in:\n{}", self.stderr);
        }
        self
    }
}
