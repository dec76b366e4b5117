//! The languages that models are written in, and what each must provide.

use std::path::Path;

use crate::files::Files;
use crate::name::Name;
use crate::{Result, cpp, python, rust};

/// A language that models are written in. As text it is in lower case.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::VariantArray,
    strum::VariantNames,
)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Language {
    /// Rust, with `wasmp-sdk`.
    #[default]
    Rust,
    /// C++, with the standard's mapping.
    Cpp,
    /// Python, with `wasmp_sdk` and componentize-py.
    Python,
}

impl Language {
    /// Every language.
    pub const ALL: &[Self] = <Self as strum::VariantArray>::VARIANTS;
    /// The name of every language.
    pub const NAMES: &[&str] = <Self as strum::VariantNames>::VARIANTS;

    /// Looks for the tools that build this language's packages. It changes nothing.
    pub fn diagnose(self) -> Diagnosis {
        self.support().diagnose()
    }

    pub(crate) fn support(self) -> &'static dyn Support {
        match self {
            Self::Rust => &rust::Rust,
            Self::Cpp => &cpp::Cpp,
            Self::Python => &python::Python,
        }
    }
}

/// What a machine has and lacks for one language.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Diagnosis {
    /// What was found, a line each.
    pub found: Vec<String>,
    /// Why no package can be built, with the commands that would mend that.
    pub missing: Option<String>,
}

/// What a language provides.
pub(crate) trait Support {
    /// The file by which the folder of such a project is known.
    fn manifest(&self) -> &'static str;

    /// What every project has besides its models: the manifest, and `.gitignore`.
    fn scaffold(&self, name: &Name) -> Files;

    /// The model that `templates/common` runs, `{{Namespace}}::Battery`, and its test.
    fn starter(&self, name: &Name) -> Files;

    /// What writes the folder `src` of a project that starts from a catalogue.
    fn generator(&self) -> Option<wasmp_codegen::Language> {
        None
    }

    /// The SDK, of which a project keeps a copy in [`FOLDER`](crate::sdk::FOLDER).
    fn sdk(&self) -> Files;

    /// Whether the project builds with such a copy, rather than with an SDK from elsewhere.
    fn uses_sdk_copy(&self, folder: &Path) -> Result<bool>;

    /// Builds the project. Tools write to standard error as they go.
    fn build(&self, folder: &Path) -> Result<Built>;

    fn diagnose(&self) -> Diagnosis;
}

/// What a build gives.
pub(crate) struct Built {
    /// The name in the project's manifest. Its folder may have been renamed since it was made.
    pub name: String,
    /// A component, or a core module that is yet to be made one.
    pub wasm: Vec<u8>,
}
