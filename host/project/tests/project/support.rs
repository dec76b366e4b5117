//! What the tests share.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use wasmp_project::{Language, Project};

/// A new Rust project called `name`, and its folder, which lasts as long as the first.
pub fn project(name: &str) -> (TempDir, PathBuf, Project) {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join(name);
    let project = Project::create(&folder, Language::Rust).unwrap();
    (scratch, folder, project)
}

pub fn read(file: impl AsRef<Path>) -> String {
    fs::read_to_string(file).unwrap()
}

pub fn edit(file: impl AsRef<Path>, change: impl FnOnce(String) -> String) {
    fs::write(&file, change(read(&file))).unwrap();
}

/// Every file below a folder.
pub fn files(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = walkdir::WalkDir::new(folder).into_iter().map(Result::unwrap);
    entries.filter(|entry| !entry.file_type().is_dir()).map(|entry| entry.into_path())
}
