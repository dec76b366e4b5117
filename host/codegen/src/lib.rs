//! From SMP catalogues to source code, and from packages back to catalogues.
//!
//! ```no_run
//! use wasmp_codegen::{Design, Language};
//!
//! let design = Design::read(&["smdl/power.smpcat".into()], &[])?;
//! let generated = design.generate(Language::Rust)?;
//! generated.write("src".as_ref())?;
//! # Ok::<(), wasmp_xml::Diagnostics>(())
//! ```
//!
//! A [`Design`] and the [`Generated`] files know no language. Each language is one module between them.
//! In the other direction, a [`Binary`] gives a design, or is compared with one.

mod binary;
mod cpp;
mod design;
mod files;
mod rust;
mod source;

pub use binary::Binary;
pub use design::Design;
pub use files::{Generated, Origin, SourceFile, Written};
use wasmp_xml::Diagnostics;

/// A language that code can be generated in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Rust, for a crate that depends on `wasmp-sdk`.
    #[default]
    Rust,
    /// C++ by the standard's mapping, on the model kit of the C++ SDK.
    Cpp,
}

impl Design {
    /// The files of a package's source folder. Nothing is written yet.
    pub fn generate(&self, language: Language) -> Result<Generated, Diagnostics> {
        self.check_signatures()?;
        self.check_names()?;
        let mut generated = match language {
            Language::Rust => rust::generate(self)?,
            Language::Cpp => cpp::generate(self)?,
        };
        generated.warnings.sort();
        Ok(generated)
    }
}
