//! Models in C++. The probes, which check much of the SDK themselves, are in `tests/guests/cpp`.

mod bridge;
mod projects;
mod tutorial;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::support::{Folder, Outcome, lacks, repository};

/// Whether C++ can be built. Only `tests/run` downloads and builds its library.
pub fn toolchain() -> Option<()> {
    let is_ready = Folder::new().wasmp("doctor --lang cpp").stdout.contains("C++ library in");
    is_ready.then_some(()).or_else(|| lacks("clang and the C++ library"))
}

/// Builds a project of the repository, once, and gives its package.
fn built(package: &'static OnceLock<PathBuf>, project: &str) -> Option<&'static Path> {
    toolchain()?;
    Some(package.get_or_init(|| {
        let mut build = Folder::new().command();
        let said = Outcome::of(build.arg("build").current_dir(repository().join(project))).ok();
        let file = repository().join(project).join(said.trim_end());
        // This fills the compile cache, once.
        let here = Folder::new();
        Outcome::of(here.command().arg("inspect").arg(&file)).ok();
        file
    }))
}

fn tutorial() -> Option<&'static Path> {
    static PACKAGE: OnceLock<PathBuf> = OnceLock::new();
    built(&PACKAGE, "example-models/tutorial-cpp")
}

fn probes() -> Option<&'static Path> {
    static PACKAGE: OnceLock<PathBuf> = OnceLock::new();
    built(&PACKAGE, "tests/guests/cpp")
}
