//! A model author's project: making one, building its package, and finding the tools for that.
//!
//! ```no_run
//! use wasmp_project::{Language, Project};
//!
//! let project = Project::create("power".as_ref(), Language::Rust)?;
//! assert!(project.build()?.ends_with("build/power.wasm"));
//! # Ok::<(), wasmp_project::Error>(())
//! ```

mod catalogue;
mod component;
pub mod cpp;
mod error;
mod files;
mod language;
mod manifest;
mod name;
mod project;
mod python;
mod rust;
mod sdk;
mod terminal;

pub use error::Error;
pub use language::{Diagnosis, Language};
pub use project::Project;

type Result<T = ()> = std::result::Result<T, Error>;
