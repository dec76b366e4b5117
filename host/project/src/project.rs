//! A project's folder.

use std::fs;
use std::path::{Path, PathBuf};

use wasmp_xml::Diagnostics;

use crate::error::{InFile, shown};
use crate::files::{self, Files};
use crate::language::Built;
use crate::name::Name;
use crate::{Error, Language, Result, catalogue, component, sdk};

/// The sources of one package, with a scenario that runs it.
#[derive(Clone, Debug)]
pub struct Project {
    folder: PathBuf,
    language: Language,
}

impl Project {
    /// Makes a project with one working model, in a folder that is new or empty and names it.
    pub fn create(folder: &Path, language: Language) -> Result<Self> {
        let name = Name::of(folder)?;
        let mut files = language.support().starter(&name);
        files.extend(name.fill(&[
            ("scenario.toml", include_str!("../templates/common/scenario.toml")),
            ("{{name}}.smpasb", include_str!("../templates/common/assembly.smpasb")),
        ]));
        Self::write(folder, language, &name, files)
    }

    /// Like [`create`](Self::create), with the models of a catalogue or a package document, which
    /// may name others in the folders of `search`. It also gives the generator's warnings.
    pub fn create_from(
        folder: &Path,
        language: Language,
        document: &Path,
        search: &[PathBuf],
    ) -> Result<(Self, Diagnostics)> {
        let name = Name::of(folder)?;
        let generator = language.support().generator().ok_or_else(|| {
            Error::Input(format!("wasmp generates no {language} from a catalogue"))
        })?;
        let (files, warnings) = catalogue::files(&name, generator, document, search)?;
        Ok((Self::write(folder, language, &name, files)?, warnings))
    }

    fn write(folder: &Path, language: Language, name: &Name, mut files: Files) -> Result<Self> {
        let mut present = fs::read_dir(folder).into_iter().flatten().flatten();
        if present.any(|entry| entry.file_name() != ".git") {
            return Err(Error::in_file(folder, "this folder is not empty; name a new one"));
        }
        fs::create_dir_all(folder).in_file(folder)?;
        files.extend(language.support().scaffold(name));
        files::create(folder, &files)?;
        let project = Self { folder: folder.into(), language };
        project.update_sdk()?;
        Ok(project)
    }

    /// The project that `start` is in.
    pub fn find(start: &Path) -> Result<Self> {
        let whole = start.canonicalize().in_file(start)?;
        let project = |folder: &Path| {
            let is_used = |it: &Language| folder.join(it.support().manifest()).is_file();
            // Only the manifest of C++ is wasmp's own, so the others may be there for a tool.
            let mut languages = std::iter::once(Language::Cpp).chain(Language::ALL.iter().copied());
            Some(Self { folder: folder.into(), language: languages.find(is_used)? })
        };
        whole.ancestors().find_map(project).ok_or_else(|| {
            let manifests: Vec<_> =
                Language::ALL.iter().map(|it| it.support().manifest()).collect();
            Error::Input(format!(
                "there is no {} in {} or above it; `wasmp new NAME` makes a project",
                manifests.join(" or "),
                shown(&whole)
            ))
        })
    }

    /// The language of its models.
    pub fn language(&self) -> Language {
        self.language
    }

    /// Builds the package, and gives its file: `build/NAME.wasm`. Tools write to standard error.
    pub fn build(&self) -> Result<PathBuf> {
        let support = self.language.support();
        if support.uses_sdk_copy(&self.folder)? && !self.folder.join(sdk::FOLDER).exists() {
            self.update_sdk()?;
        }
        let Built { name, wasm } = support.build(&self.folder)?;
        let (component, folder) = (component::encode(wasm)?, self.folder.join("build"));
        let file = folder.join(format!("{name}.wasm"));
        if name.is_empty() || file.parent() != Some(&folder) {
            return Err(Error::in_file(&file, "a project's name cannot be empty, or a path"));
        }
        // A run that starts meanwhile must not find half a package.
        let draft = file.with_extension(format!("{}.partial", std::process::id()));
        fs::create_dir_all(&folder)
            .and_then(|()| fs::write(&draft, component))
            .and_then(|()| fs::rename(&draft, &file))
            .in_file(&file)?;
        Ok(file)
    }

    /// If the project's copy of the SDK is not this version's, the version that it came from.
    pub fn other_sdk(&self) -> Option<String> {
        sdk::other_version(&self.folder, self.language.support().sdk())
    }

    /// Replaces the project's copy of the SDK with this version's, unless it has been edited.
    pub fn update_sdk(&self) -> Result {
        let support = self.language.support();
        if !support.uses_sdk_copy(&self.folder)? {
            let problem = format!("the project does not take its SDK from {}", sdk::FOLDER);
            return Err(Error::in_file(&self.folder.join(support.manifest()), problem));
        }
        sdk::install(&self.folder, support.sdk())
    }
}
