//! Files on their way to a project.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use include_dir::Dir;

use crate::Result;
use crate::error::InFile;

/// Contents by relative path, which has `/` between its parts.
pub(crate) type Files = BTreeMap<String, Vec<u8>>;

/// Every file at or below an embedded folder.
pub(crate) fn embedded(folder: &Dir<'_>) -> Files {
    let own = folder.files().map(|file| (slashed(file.path()), file.contents().to_vec()));
    own.chain(folder.dirs().flat_map(embedded)).collect()
}

pub(crate) fn slashed(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// Writes files below `folder`, and fails at one that is there already.
pub(crate) fn create(folder: &Path, files: &Files) -> Result {
    files.iter().try_for_each(|(name, contents)| {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))
            .and_then(|()| File::create_new(&path)?.write_all(contents))
            .in_file(&path)
    })
}
