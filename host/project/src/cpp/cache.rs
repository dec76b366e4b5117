//! What is built once and kept, in folders that are named after all that went into them.

use std::env;
use std::fs::{self, File};
use std::path::{self, Path, PathBuf};

use sha2::{Digest, Sha256};
use walkdir::WalkDir;

use crate::error::InFile;
use crate::files::{Files, slashed};
use crate::{Error, Result};

/// Written last, so that a build that was interrupted starts again.
const FINISHED: &str = "finished";

pub(super) fn digest<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> String {
    let mut hash = Sha256::new();
    for part in parts {
        hash.update((part.len() as u64).to_le_bytes());
        hash.update(part);
    }
    hex::encode(&hash.finalize()[..10])
}

/// Where the thing of this kind lies that is made from `files` in the way that `recipe` says.
pub(super) fn place(kind: &str, recipe: &str, files: &Files) -> Result<PathBuf> {
    let root = match env::var_os("WASMP_CACHE") {
        Some(folder) => path::absolute(folder).ok(),
        None => dirs::cache_dir().map(|folder| folder.join("wasmp")),
    };
    let root = root.ok_or_else(|| {
        Error::Toolchain("a C++ build needs a cache; set WASMP_CACHE to a folder".into())
    })?;
    let contents = files.iter().flat_map(|(name, contents)| [name.as_bytes(), contents]);
    let recipe = [env!("CARGO_PKG_VERSION").as_bytes(), recipe.as_bytes()];
    Ok(root.join("cpp").join(format!("{kind}-{}", digest(recipe.into_iter().chain(contents)))))
}

pub(super) fn is_finished(folder: &Path) -> bool {
    folder.join(FINISHED).is_file()
}

/// Has `make` fill the folder, unless that has been done. Other processes wait meanwhile.
pub(super) fn fill(folder: &Path, make: impl FnOnce() -> Result) -> Result {
    if is_finished(folder) {
        return Ok(());
    }
    fs::create_dir_all(folder).in_file(folder)?;
    let _turn = lock(folder)?;
    if !is_finished(folder) {
        fs::remove_dir_all(folder).and_then(|()| fs::create_dir(folder)).in_file(folder)?;
        make()?;
        fs::write(folder.join(FINISHED), "").in_file(folder)?;
    }
    Ok(())
}

/// Keeps other processes out of a folder until the result is dropped.
pub(super) fn lock(folder: &Path) -> Result<File> {
    let path = folder.with_extension("lock");
    File::create(&path).and_then(|file| file.lock().map(|()| file)).in_file(&path)
}

/// Every file at or below a folder.
pub(super) fn read_tree(folder: &Path) -> Result<Files> {
    fs::read_dir(folder).in_file(folder)?;
    let mut files = Files::new();
    for entry in WalkDir::new(folder).follow_links(true) {
        let path = entry.in_file(folder)?.into_path();
        if path.is_file() {
            let name = slashed(path.strip_prefix(folder).unwrap_or(&path));
            files.insert(name, fs::read(&path).in_file(&path)?);
        }
    }
    Ok(files)
}
