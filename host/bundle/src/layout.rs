//! Where files go in a bundle.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::{Archive, Error};

/// Names for files in a bundle, which keep the relative paths between documents true.
#[derive(Default)]
pub struct Layout {
    /// Folders, each with its path in the bundle. The first that holds a file places it.
    roots: Vec<(PathBuf, PathBuf)>,
    files: BTreeMap<String, PathBuf>,
}

impl Layout {
    /// Puts the smallest folder that holds all of `folders` at this path in the bundle.
    pub fn mount<'a>(&mut self, folders: impl IntoIterator<Item = &'a Path>, at: &str) {
        let common = |a: PathBuf, b: PathBuf| {
            a.components().zip(b.components()).take_while(|(a, b)| a == b).map(|it| it.0).collect()
        };
        self.roots.extend(folders.into_iter().map(normal).reduce(common).map(|it| (it, at.into())));
    }

    /// The path in the bundle of something in a folder that is mounted.
    pub fn name(&self, path: &Path) -> Option<String> {
        let path = normal(path);
        let name = self
            .roots
            .iter()
            .find_map(|(root, at)| Some(at.join(path.strip_prefix(root).ok()?)))?;
        let parts: Vec<_> = name.iter().map(|part| part.to_string_lossy()).collect();
        Some(if parts.is_empty() { ".".into() } else { parts.join("/") })
    }

    /// Adds a file, and gives its path in the bundle. One from elsewhere keeps only its name.
    pub fn add(&mut self, file: &Path) -> String {
        let file = normal(file);
        let own = file.file_name().unwrap_or_default().to_string_lossy();
        let has_top = self.roots.iter().any(|(_, at)| at.as_os_str().is_empty());
        let folder = if has_top { "external/" } else { "" };
        let mut name = self.name(&file).unwrap_or_else(|| format!("{folder}{own}"));
        for number in 2.. {
            if *self.files.entry(name.clone()).or_insert_with(|| file.clone()) == file {
                break;
            }
            name = format!("external/{number}/{own}");
        }
        name
    }

    /// Whether a folder of the bundle has a file.
    pub fn has_folder(&self, name: &str) -> bool {
        name == "." || self.files.keys().any(|file| Path::new(file).starts_with(name))
    }

    /// Reads the files into an archive.
    pub fn fill(&self, archive: &mut Archive) -> Result<(), Error> {
        self.files.iter().try_for_each(|(name, file)| {
            archive.add(name, fs::read(file).map_err(|error| Error::in_file(file, error))?)
        })
    }
}

/// An absolute path with no `..`. Symbolic links stay, so that a file is where its author sees it.
fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in std::path::absolute(Path::new(".").join(path)).unwrap_or_default().components() {
        if part == Component::ParentDir {
            normal.pop();
        } else {
            normal.push(part);
        }
    }
    normal
}
