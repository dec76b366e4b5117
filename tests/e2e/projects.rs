//! An author's routes from nothing to a package, with the real compiler.

mod ecosystem;
mod tutorial;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Folder, Outcome, as_installed, repository, rust_compiler};

/// Works in a folder below an awkward one, with `wasmp` on `PATH`.
struct Author {
    folder: Folder,
    place: PathBuf,
}

impl Author {
    fn new() -> Option<Self> {
        rust_compiler()?;
        let folder = Folder::new();
        Some(Self { place: folder.path(""), folder })
    }

    /// An author in a new project. Projects share a target folder, so each needs its own name.
    fn of(name: &str) -> Option<Self> {
        let mut author = Self::new()?;
        author.run(&format!("wasmp new {name}")).ok();
        author.place.push(name);
        Some(author)
    }

    fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let mut command = Command::new(words.next().unwrap());
        as_installed(&mut command).args(words).current_dir(&self.place);
        command
    }

    fn run(&self, line: &str) -> Outcome {
        Outcome::of(&mut self.command(line))
    }

    fn edit(&self, file: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.place.join(file)).unwrap();
        assert!(text.contains(old), "no `{old}` in {file}");
        fs::write(self.place.join(file), text.replacen(old, new, 1)).unwrap();
    }

    /// Checks that the starter's battery runs: 70 W for an hour take 252 kJ of its 288.
    #[track_caller]
    fn runs(&self, inputs: &str) {
        let printed = self.run(&format!("wasmp run {inputs} --json --print /Battery.energy")).ok();
        let printed: serde_json::Value = serde_json::from_str(&printed).unwrap();
        assert_eq!(printed["values"]["/Battery.energy"], 36e3);
    }
}

#[test]
fn new_build_run_bundle_and_run_the_bundle() {
    let Some(mut author) = Author::of("power") else { return };
    let built = author.run("wasmp build");
    assert!(!built.stderr.contains("warning") && !built.stderr.contains("note:"), "{built:#?}");
    assert_eq!(Path::new(built.ok().trim_end()), Path::new("build/power.wasm"));
    author.run("wasmp run").fails(0, &["/Battery: only 49930 J are left"]);
    author.runs("");
    author.run("wasmp bundle").ok();

    let (project, customer) = (author.place.clone(), Folder::new());
    customer.copy(&project.join("power.zip"));
    let package = fs::read(project.join("build/power.wasm")).unwrap();
    fs::remove_dir_all(project).unwrap();
    author.place = customer.path("");
    author.runs("power.zip");

    let package = String::from_utf8_lossy(&package);
    assert!(!package.contains("wasmp 100%") && !package.contains(".cargo/registry"));
}

#[test]
fn a_project_outlives_a_move_an_upgrade_and_the_loss_of_its_sdk() {
    let Some(mut author) = Author::of("moved") else { return };
    let elsewhere = author.folder.path("other name");
    fs::rename(&author.place, &elsewhere).unwrap();
    author.place = elsewhere;
    author.edit(".wasmp/SHA256SUMS", env!("CARGO_PKG_VERSION"), "0.0.7");
    author.run("wasmp build src").fails(0, &["another wasmp (0.0.7)", "--update-sdk"]);
    author.runs("");

    fs::remove_dir_all(author.place.join(".wasmp")).unwrap();
    fs::remove_dir_all(author.place.join("build")).unwrap();
    author.run("wasmp build").ok();
    author.runs("");
}

#[test]
fn a_crate_that_is_no_package_or_does_not_compile_is_bad_input() {
    let Some(author) = Author::of("broken") else { return };
    author.edit("src/lib.rs", "package!(Broken: Battery);", "");
    author.run("wasmp build").fails(2, &["the crate is no package", "package!("]);
    author.edit("src/lib.rs", "self.load.get()", "self.lode.get()");
    author.run("wasmp build").fails(2, &["src/lib.rs:", "no field `lode`"]);
    assert!(!author.place.join("build").exists());
}

#[test]
fn a_project_from_a_catalogue_builds_and_runs_with_no_edits() {
    let Some(mut author) = Author::new() else { return };
    author.folder.copy(&repository().join("host/project/tests/project/plant.smpcat"));
    author.run("wasmp new plant --from plant.smpcat").ok();
    fs::remove_file(author.folder.path("plant.smpcat")).unwrap();
    author.place.push("plant");
    author.run("wasmp generate").ok();
    author.run("wasmp build").ok();
    let printed = author.run("wasmp run --print /Station1/Screw1.speed").ok();
    assert!(printed.contains("1500"), "{printed}");
}

#[test]
fn what_new_and_build_cannot_use_is_bad_input() {
    let folder = Folder::new();
    folder.wasmp("build").fails(2, &["wasmp new NAME"]);
    folder.wasmp("build nowhere").fails(2, &["nowhere: "]);
    folder.wasmp("new power --lang cobol").fails(2, &["rust"]);
    folder.write("power.smpcat", "<a>\n</b>");
    folder.wasmp("new power --from power.smpcat").fails(2, &["power.smpcat:2:"]);
    folder.wasmp("new power.smpcat").fails(2, &["power.smpcat: "]);
    assert_eq!(folder.read("power.smpcat"), "<a>\n</b>");
    assert!(!folder.path("power").exists());
}
