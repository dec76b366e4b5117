//! `wasmp.toml`: what a C++ project is made of.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use heck::ToUpperCamelCase;
use serde::Deserialize;
use walkdir::WalkDir;

use crate::error::InFile;
use crate::{Error, Result, sdk};

pub(super) const FILE: &str = "wasmp.toml";

/// Paths start from the project's folder.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Manifest {
    /// That of the file in `build`.
    pub name: String,
    /// What the package calls itself.
    package: Option<String>,
    /// Files, and folders to search. The folders are on the include path too.
    #[serde(default = "default_sources")]
    sources: Vec<PathBuf>,
    #[serde(default)]
    include: Vec<PathBuf>,
    /// For the compiler, after the defaults.
    #[serde(default)]
    flags: Vec<String>,
    /// A folder with the user's own `Smp` folder in it.
    pub smp_headers: Option<PathBuf>,
    #[serde(default = "default_sdk")]
    pub sdk: PathBuf,
}

fn default_sources() -> Vec<PathBuf> {
    vec!["src".into()]
}

fn default_sdk() -> PathBuf {
    sdk::FOLDER.into()
}

fn has_extension(file: &Path, extensions: &[&str]) -> bool {
    extensions.iter().any(|extension| file.extension() == Some(extension.as_ref()))
}

impl Manifest {
    pub fn read(folder: &Path) -> Result<Self> {
        let file = folder.join(FILE);
        let text = fs::read_to_string(&file).in_file(&file)?;
        toml::from_str(&text).map_err(|error| Error::in_toml(&file, &text, &error))
    }

    pub fn package(&self) -> String {
        self.package.clone().unwrap_or_else(|| self.name.to_upper_camel_case())
    }

    /// Every file to compile, once, in an order that does not depend on the machine.
    pub fn sources(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let mut sources = Vec::new();
        for root in self.sources.iter().map(|root| folder.join(root)) {
            fs::metadata(&root).in_file(&root)?;
            for entry in WalkDir::new(&root).follow_links(true).sort_by_file_name() {
                let file = entry.in_file(&root)?.into_path();
                // The dot keeps a name such as `-o.cpp` from being an option.
                let short = Path::new(".").join(file.strip_prefix(folder).unwrap_or(&file));
                if has_extension(&file, &["cpp", "cc", "cxx", "c"]) && !sources.contains(&short) {
                    sources.push(short);
                }
            }
        }
        if sources.is_empty() {
            return Err("`sources` has no .cpp, .cc, .cxx or .c file").in_file(&folder.join(FILE));
        }
        Ok(sources)
    }

    /// The compiler's options for one file.
    pub fn flags(&self, source: &Path) -> Vec<OsString> {
        let is_c = has_extension(source, &["c"]);
        let defaults = ["-O2", "-Wall"].into_iter().chain((!is_c).then_some("-std=c++17"));
        let own = self.flags.iter().filter(|flag| !(is_c && flag.contains("++")));
        let folders = self.sources.iter().filter(|root| root.extension().is_none());
        let includes = folders.chain(&self.include).flat_map(|it| ["-I".into(), it.into()]);
        defaults.map(OsString::from).chain(includes).chain(own.map(OsString::from)).collect()
    }
}
