//! Which files are sheets, for a tool that gathers or packs them.

use std::fs;
use std::path::{Path, PathBuf};

use wasmp_xml::{Diagnostic, Position};

use super::include::{Files, is_xinclude, locate};

/// Whether a file is a data sheet, a package file or design parameters, going by its root element.
pub fn is_sheet(file: &Path) -> bool {
    Files::default().root(file).is_ok_and(|root| super::is_sheet(&root))
}

/// The `.xml` sheets in and below a folder, in order. It is an error if there are none.
///
/// Other XML, hidden files and links to folders are passed over. XML that cannot be read counts, so
/// that a broken sheet is reported rather than missed.
pub fn in_folder(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    find(folder, &mut Files::default())
}

/// The local files that a file's own XIncludes name, whether or not they exist. None is opened.
pub fn included_by(file: &Path) -> Vec<PathBuf> {
    let root = Files::default().root(file).ok();
    let (mut found, mut waiting) = (Vec::new(), Vec::from_iter(root.as_deref()));
    while let Some(element) = waiting.pop() {
        waiting.extend(&element.children);
        let href = element.attribute("href").filter(|_| is_xinclude(element, "include"));
        found.extend(href.and_then(|href| locate(element, href).ok()));
    }
    found
}

pub(super) fn find(top: &Path, files: &mut Files) -> Result<Vec<PathBuf>, Diagnostic> {
    let (mut folders, mut found) = (vec![top.to_owned()], Vec::new());
    while let Some(folder) = folders.pop() {
        let failed =
            |error| Position::file(&folder).error(format!("cannot read the folder: {error}"));
        for entry in fs::read_dir(&folder).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.file_type().map_err(failed)?.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|suffix| suffix.eq_ignore_ascii_case("xml"))
                && path.is_file()
                && !files.root(&path).is_ok_and(|root| !super::is_sheet(&root))
            {
                found.push(path);
            }
        }
    }
    if found.is_empty() {
        return Err(Position::file(top).error("this is a folder, and it holds no data sheet"));
    }
    found.sort();
    Ok(found)
}
