//! Finds the files that documents name, and reads each once.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use wasmp_xml::{Diagnostic, Diagnostics, Position, Source, closest};

use crate::{File, Kind};

/// A search path, and the files that have been read.
#[derive(Debug, Default)]
pub struct Library {
    folders: Vec<PathBuf>,
    files: HashMap<PathBuf, Result<Arc<File>, Diagnostics>>,
    /// What a name means in a file. An assembly may name one file many thousand times.
    found: HashMap<(PathBuf, String), Arc<File>>,
}

impl Library {
    /// Adds a folder to the end of the search path.
    pub fn search(&mut self, folder: impl Into<PathBuf>) {
        let folder = folder.into();
        if !self.folders.contains(&folder) {
            self.folders.push(folder);
        }
    }

    /// Forgets the files that have been read, so that changes to them are seen.
    pub fn forget(&mut self) {
        self.files.clear();
        self.found.clear();
    }

    /// Reads a file as [`File::parse`] does. Two paths to one file give the same `Arc`.
    pub fn open(&mut self, path: &Path) -> Result<Arc<File>, Diagnostics> {
        let key = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let read = || File::parse(Source::read(path)?).map(Arc::new);
        self.files.entry(key).or_insert_with(read).clone()
    }

    /// Reads the file that is called `name` at `from`: beside that file, else on the search path.
    pub fn follow(&mut self, from: &Position, name: &str) -> Result<Arc<File>, Diagnostics> {
        let key = (from.path().map(Into::into).unwrap_or_default(), name.to_owned());
        if let Some(file) = self.found.get(&key) {
            return Ok(file.clone());
        }
        let file = self.open(&self.locate(from, name)?)?;
        self.found.insert(key, file.clone());
        Ok(file)
    }

    /// The files on the search path whose suffix is that of `kind`.
    pub fn list(&self, kind: Kind) -> Vec<PathBuf> {
        let files = self.folders.iter().flat_map(|folder| files_in(folder));
        files.filter(|path| Kind::from_path(path) == Some(kind)).collect()
    }

    fn locate(&self, from: &Position, name: &str) -> Result<PathBuf, Diagnostic> {
        let written = name.replace('\\', "/");
        let decoded = percent_decode_str(&written).decode_utf8_lossy().replace('\\', "/");
        let (Some(decoded), Some(written)) = (local(&decoded), local(&written)) else {
            let problem = from
                .error(format!("`{name}` is a network address, and nothing is loaded from one"));
            return Err(problem.help("copy the file, and name it by its path"));
        };
        let beside = from.path().and_then(Path::parent).unwrap_or(Path::new(""));
        let folders = || [beside].into_iter().chain(self.folders.iter().map(PathBuf::as_path));
        // A path from another machine or workspace still says which file is meant.
        let bare = decoded.rsplit('/').next().unwrap_or(decoded);
        let foreign = decoded.starts_with('/') || decoded.contains(":/");
        let whole = folders().flat_map(|folder| [folder.join(decoded), folder.join(written)]);
        let by_name = folders().filter(|_| foreign).map(|folder| folder.join(bare));
        whole.chain(by_name).find(|path| path.is_file()).ok_or_else(|| {
            let files: Vec<_> = folders().flat_map(files_in).collect();
            // A suffix that two names share says nothing about how alike they are.
            let (stem, suffix) = bare.split_at(bare.rfind('.').unwrap_or(bare.len()));
            let names = files.iter().filter_map(|path| path.file_name()?.to_str());
            let stems: Vec<_> = names.filter_map(|name| name.strip_suffix(suffix)).collect();
            let near = if stems.contains(&stem) { Some(stem) } else { closest(stem, stems) };
            from.error(format!("cannot find the file `{name}`")).help(match near {
                Some(near) => format!("did you mean `{near}{suffix}`?"),
                None => {
                    "put it beside this file, or add its folder to the search path with -I".into()
                }
            })
        })
    }
}

/// The path that a name or a `file:` address stands for, or `None` if it is on another machine.
fn local(name: &str) -> Option<&str> {
    let path = name.strip_prefix("file:").map_or(name, |rest| {
        let path = rest.strip_prefix("//localhost").or_else(|| rest.strip_prefix("//"));
        let path = path.filter(|path| path.starts_with('/')).unwrap_or(rest);
        if path.starts_with('/') && path.get(2..4) == Some(":/") { &path[1..] } else { path }
    });
    (!path.starts_with("//") && !path.contains("://")).then_some(path)
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
    let paths = entries.into_iter().flatten().flatten().map(|entry| folder.join(entry.file_name()));
    let mut files: Vec<_> = paths.filter(|path| path.is_file()).collect();
    files.sort();
    files
}
