//! The Rust SDK and its test bench, as a workspace of their own.
//!
//! `sdk/rust` holds links to their sources, laid out as in the repository. Cargo would not package
//! a folder that has a `Cargo.toml`, so there each manifest has another name.

use std::collections::BTreeSet;

use include_dir::{Dir, include_dir};
use toml::{Table, Value};

use crate::files::{self, Files};

static SOURCES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/sdk/rust");
const WORKSPACE: &str = include_str!("../../sdk/cargo/workspace.toml");
const LOCK: &str = include_str!("../../sdk/cargo/lock.toml");

pub(super) fn files() -> Files {
    let (mut files, mut members, mut used) = (Files::new(), Vec::new(), BTreeSet::new());
    for (path, contents) in files::embedded(&SOURCES) {
        let Some(member) = path.strip_suffix("/manifest.toml") else {
            files.insert(path, contents);
            continue;
        };
        let mut manifest = parse(&String::from_utf8_lossy(&contents));
        // Tests stay behind, and a newer compiler's lints are not the author's concern.
        manifest.retain(|key, _| ["package", "lib", "dependencies", "features"].contains(&key));
        used.extend(table(&mut manifest, "dependencies").keys().cloned());
        members.push(member.to_owned());
        files.insert(format!("{member}/Cargo.toml"), manifest.to_string().into());
    }

    let mut root = parse(WORKSPACE);
    root.retain(|key, _| key == "workspace");
    let workspace = table(&mut root, "workspace");
    workspace.retain(|key, _| ["resolver", "package", "dependencies"].contains(&key));
    workspace.insert("members".into(), members.into());
    table(workspace, "dependencies").retain(|name, _| used.contains(name));
    files.insert("Cargo.toml".into(), root.to_string().into());
    files
}

/// A first lock file, with the versions that the SDK was tested with. Whoever has built wasmp has
/// them all already. Cargo trims it at the first build.
pub(super) fn lock() -> String {
    let mut lock = parse(LOCK);
    if let Some(Value::Array(packages)) = lock.get_mut("package") {
        let mut needed = BTreeSet::from(["wasmp-sdk".to_owned(), "wasmp-bench".to_owned()]);
        let is_among = |package: &Value, names: &BTreeSet<String>| {
            let [name, version] =
                ["name", "version"].map(|key| package[key].as_str().unwrap_or(""));
            names.contains(name) || names.contains(&format!("{name} {version}"))
        };
        let mut count = 0;
        while std::mem::replace(&mut count, needed.len()) < needed.len() {
            let found = packages.iter().filter(|package| is_among(package, &needed));
            let names = found.filter_map(|package| package.get("dependencies")?.as_array());
            let names: Vec<_> = names.flatten().filter_map(Value::as_str).collect();
            needed.extend(names.into_iter().map(String::from));
        }
        packages.retain(|package| is_among(package, &needed));
    }
    lock.to_string()
}

fn parse(text: &str) -> Table {
    text.parse().expect("cargo has read this file")
}

fn table<'a>(parent: &'a mut Table, key: &str) -> &'a mut Table {
    parent.entry(key).or_insert(Table::new().into()).as_table_mut().expect("cargo needs a table")
}
