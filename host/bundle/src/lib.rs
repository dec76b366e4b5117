//! SMP bundles (ECSS-E-ST-40-07 6.2.5 and annex D): zip or tar archives with an `SMP.MF`.
//!
//! ```
//! use wasmp_bundle::{Archive, Bundle, Format, Manifest};
//!
//! let mut archive = Archive::new(&Manifest::new("org.example.power"))?;
//! archive.add("notes/cells.txt", b"28 V".to_vec())?;
//! let file = tempfile::NamedTempFile::new()?;
//! std::fs::write(&file, archive.to_bytes(Format::Zip)?)?;
//!
//! let bundle = Bundle::unpack(file.path())?;
//! assert_eq!(bundle.manifest().to_label(), "org.example.power 0.0.0");
//! assert_eq!(std::fs::read(bundle.folder().join("notes/cells.txt"))?, b"28 V");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod archive;
mod bundle;
mod dependencies;
mod documents;
mod entries;
mod layout;
pub mod limits;
mod manifest;
mod names;
mod requirements;
mod version;

use std::fmt::Display;
use std::path::Path;

pub use archive::{Archive, Format};
pub use bundle::Bundle;
pub use dependencies::load_order;
pub use documents::Documents;
pub use layout::Layout;
pub use manifest::{MANIFEST, Manifest};
pub use names::{is_plain_name, numbered, unused_name};
pub use requirements::{Requirement, resolve};
pub use version::{Range, Version};

/// Why a bundle cannot be made or used. The message names the file, and is safe to print.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    fn new(problem: impl Display) -> Self {
        Self(wasmp_xml::printable(&problem.to_string()))
    }

    fn in_file(file: &Path, problem: impl Display) -> Self {
        Self::new(format_args!("{}: {problem}", file.display()))
    }
}
