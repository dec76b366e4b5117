//! A project's own copy of the SDK.
//!
//! With it the project builds wherever it is moved or cloned, and goes on building the same way
//! when wasmp is upgraded. A list of checksums tells whether the copy can be replaced with no loss.
//!
//! Every later wasmp must build with a copy that was written today. So what a language's build uses
//! of the copy is fixed: the paths, and the names that it calls. The list's heading has the version,
//! for a build that has to tell copies apart.

use std::fs;
use std::path::Path;

use sha2::{Digest, Sha256};
use walkdir::WalkDir;
use wasmp_types::printable;

use crate::error::InFile;
use crate::files::{self, Files};
use crate::{Error, Result};

/// Where the copy lies in a project.
pub(crate) const FOLDER: &str = ".wasmp";
const LIST: &str = "SHA256SUMS";
const HEADING: &str = "# The SDK of wasmp ";
/// What tools leave behind, and nobody would miss.
const LITTER: &[&str] = &["__pycache__", ".DS_Store"];

/// Makes or replaces the copy.
pub(crate) fn install(project: &Path, sdk: Files) -> Result {
    let folder = project.join(FOLDER);
    // The old copy stays until the new one is whole.
    let draft = tempfile::Builder::new().prefix(FOLDER).tempdir_in(project).in_file(project)?;
    let new = draft.path().join("new");
    files::create(&new, &complete(sdk))?;
    if folder.exists() {
        refuse_edits(&folder)?;
        fs::rename(&folder, draft.path().join("old")).in_file(&folder)?;
    }
    fs::rename(new, &folder).in_file(&folder)
}

/// The version of wasmp that wrote the copy, if it wrote other files than `sdk`.
pub(crate) fn other_version(project: &Path, sdk: Files) -> Option<String> {
    let theirs = fs::read_to_string(project.join(FOLDER).join(LIST)).ok()?;
    let ours = String::from_utf8(complete(sdk).remove(LIST)?).ok()?;
    let version = theirs.lines().next()?.strip_prefix(HEADING)?;
    theirs.lines().ne(ours.lines()).then(|| printable(version).into())
}

fn complete(mut sdk: Files) -> Files {
    sdk.insert("README.md".into(), include_bytes!("../templates/common/sdk.md").into());
    let lines: String = sdk.iter().map(|(path, contents)| line(path, contents) + "\n").collect();
    sdk.insert(LIST.into(), format!("{HEADING}{}\n{lines}", env!("CARGO_PKG_VERSION")).into());
    sdk
}

/// A file's line in the list. Git may change line endings, which is no edit.
fn line(path: &str, contents: &[u8]) -> String {
    let bytes: Vec<_> = contents.iter().copied().filter(|&byte| byte != b'\r').collect();
    format!("{}  {path}", hex::encode(Sha256::digest(bytes)))
}

fn refuse_edits(folder: &Path) -> Result {
    let list = fs::read_to_string(folder.join(LIST)).unwrap_or_default();
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    for entry in entries.filter_entry(|entry| !LITTER.iter().any(|name| entry.file_name() == *name))
    {
        let entry = entry.in_file(folder)?;
        let path = entry.path();
        let name = files::slashed(path.strip_prefix(folder).unwrap_or(path));
        if entry.file_type().is_dir() || name == LIST {
            continue;
        }
        let found = line(&name, &fs::read(path).in_file(path)?);
        if !list.lines().any(|listed| listed == found) {
            let problem = format!(
                "wasmp did not write this, and an update would lose it; \
                 move {FOLDER} away, and `wasmp build` writes a new one"
            );
            return Err(Error::in_file(path, problem));
        }
    }
    Ok(())
}
