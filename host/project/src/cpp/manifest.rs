//! `wasmp.toml`: what a C++ project is made of.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use heck::ToUpperCamelCase;
use serde::Deserialize;
use walkdir::WalkDir;

use crate::error::InFile;
use crate::{Result, manifest, sdk};

pub(super) const FILE: &str = "wasmp.toml";
const EXTENSIONS: &[&str] = &["cpp", "cc", "cxx", "c"];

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
        manifest::read(&folder.join(FILE))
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
                if has_extension(&file, EXTENSIONS) && !sources.contains(&short) {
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
        // The compiler refuses a standard of the other language.
        let applies = |flag: &&String| !flag.starts_with("-std=") || flag.contains("++") != is_c;
        let own = self.flags.iter().filter(applies);
        let folders = self.sources.iter().filter(|root| !has_extension(root, EXTENSIONS));
        let includes = folders.chain(&self.include).flat_map(|it| ["-I".into(), it.into()]);
        defaults.map(OsString::from).chain(includes).chain(own.map(OsString::from)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flags(manifest: &str, source: &str) -> String {
        let manifest: Manifest = toml::from_str(&format!("name = 'a'\n{manifest}")).unwrap();
        manifest.flags(source.as_ref()).join(" ".as_ref()).into_string().unwrap()
    }

    #[test]
    fn a_folder_of_sources_is_on_the_include_path_even_with_a_dot_in_its_name() {
        assert_eq!(flags("sources = ['kit-1.2', 'a.c']", "a.c"), "-O2 -Wall -I kit-1.2");
    }

    #[test]
    fn each_language_gets_its_own_standard_and_every_other_flag() {
        let manifest = "flags = ['-std=c11', '-std=c++20', '-Ic++']";
        assert_eq!(flags(manifest, "a.c"), "-O2 -Wall -I src -std=c11 -Ic++");
        assert_eq!(flags(manifest, "a.cpp"), "-O2 -Wall -std=c++17 -I src -std=c++20 -Ic++");
    }
}
