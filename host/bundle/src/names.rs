//! File names that mean the same, and nothing special, on every system.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::limits;

fn is_portable(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let is_port = |port| {
        stem.strip_prefix(port)
            .is_some_and(|n| n.chars().count() == 1 && n.starts_with(char::is_numeric))
    };
    let is_device = ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&&*stem)
        || is_port("COM")
        || is_port("LPT");
    (1..=255).contains(&name.len())
        && !is_device
        && !name.ends_with(['.', ' '])
        && !name.contains(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c))
}

/// Whether a name is that of an ordinary, visible file in the current folder.
pub fn is_plain_name(name: &str) -> bool {
    is_portable(name) && !name.starts_with(['.', '-', '~'])
}

/// `runs.csv` with the number 3 is `runs-3.csv`. The number comes after any placeholder.
pub fn numbered(file: &Path, number: u64) -> PathBuf {
    let suffix = file.extension().filter(|it| !it.as_encoded_bytes().contains(&b'}'));
    let mut name = suffix.and(file.file_stem()).or(file.file_name()).unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    file.with_file_name(name).with_added_extension(suffix.unwrap_or_default())
}

/// `name`, or else the first of `stem-2.suffix`, `stem-3.suffix`, … that nothing in `folder` has
/// in any letter case. A placeholder such as `{time}` stands for any text.
pub fn unused_name(folder: &Path, name: &str) -> std::io::Result<String> {
    let lower = |entry: std::fs::DirEntry| entry.file_name().to_string_lossy().to_lowercase();
    let taken = folder.read_dir()?.map(|entry| entry.map(lower)).collect::<Result<Vec<_>, _>>()?;
    let is_taken = |name: &str| {
        let lower = name.to_lowercase();
        match lower.split_once('{').zip(lower.rsplit_once('}')) {
            Some(((start, _), (_, end))) => {
                taken.iter().any(|it| it.starts_with(start) && it.ends_with(end))
            }
            None => taken.contains(&lower) || folder.join(name).symlink_metadata().is_ok(),
        }
    };
    let others = (2..).map(|number| numbered(name.as_ref(), number).display().to_string());
    let free = [name.to_owned()].into_iter().chain(others).find(|it| !is_taken(it));
    Ok(free.expect("a folder has fewer files than there are numbers"))
}

/// The paths in one archive, by their lower case, and whether each is a folder.
#[derive(Default)]
pub(crate) struct Names(BTreeMap<String, (String, bool)>);

impl Names {
    /// Checks a path, and gives it with `/` between its parts.
    pub fn admit(&mut self, written: &str, is_folder: bool) -> Result<String, String> {
        if written.len() > limits::PATH_BYTES {
            return Err(format!("a path in it is longer than {} bytes", limits::PATH_BYTES));
        }
        // Some Windows tools write backslashes.
        let parts: Vec<_> =
            written.split(['/', '\\']).filter(|it| !matches!(*it, "" | ".")).collect();
        if written.starts_with(['/', '\\']) || parts.contains(&"..") {
            return Err(format!("`{written}` leads outside the bundle"));
        }
        if !parts.iter().all(|part| is_portable(part)) || parts.is_empty() && !is_folder {
            return Err(format!("`{written}` is not a file name on every system"));
        }
        for length in 1..=parts.len() {
            let (path, is_folder) = (parts[..length].join("/"), is_folder || length < parts.len());
            match self.0.insert(path.to_lowercase(), (path.clone(), is_folder)) {
                Some((other, _)) if other != path => {
                    return Err(format!("`{other}` and `{path}` differ only in letter case"));
                }
                Some((_, was_folder)) if !(was_folder && is_folder) => {
                    return Err(format!("`{path}` is there twice"));
                }
                _ => {}
            }
        }
        if self.0.len() > limits::ENTRIES {
            return Err(too_many());
        }
        Ok(parts.join("/"))
    }
}

pub(crate) fn too_many() -> String {
    format!("it has more than {} files and folders", limits::ENTRIES)
}
