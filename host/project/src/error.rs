//! Why a project could not be made or built.

use std::fmt::Display;
use std::path::Path;

use wasmp_types::printable;
use wasmp_xml::Diagnostics;

/// Why a project could not be made or built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or a name is wrong. The message names it.
    #[error("{0}")]
    Input(String),
    /// SMP documents are wrong.
    #[error(transparent)]
    Documents(#[from] Diagnostics),
    /// A tool is missing. The message says what to install.
    #[error("{0}")]
    Toolchain(String),
    /// A tool has failed, and has said why on standard error.
    #[error("{0}")]
    Build(String),
}

impl Error {
    pub(crate) fn in_file(file: &Path, problem: impl Display) -> Self {
        Self::Input(format!("{}: {problem}", shown(file)))
    }
}

/// A path as a terminal may show it.
pub(crate) fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy()).into()
}

/// Names the file that an error is about.
pub(crate) trait InFile<T> {
    fn in_file(self, file: &Path) -> Result<T, Error>;
}

impl<T, E: Display> InFile<T> for Result<T, E> {
    fn in_file(self, file: &Path) -> Result<T, Error> {
        self.map_err(|problem| Error::in_file(file, problem))
    }
}
