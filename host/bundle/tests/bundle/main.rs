//! Bundles, with no simulator.

mod archives;
mod documents;
mod manifests;
mod requirements;

use std::fs;
use std::path::{Path, PathBuf};

use wasmp_bundle::Error;

fn write(folder: &Path, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
    let file = folder.join(name);
    fs::create_dir_all(file.parent().unwrap()).unwrap();
    fs::write(&file, contents).unwrap();
    file
}

#[track_caller]
fn refused<T: std::fmt::Debug>(outcome: Result<T, Error>, words: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(words), "no `{words}` in: {message}");
}
