//! `wasmp generate`, `wasmp export`, and the comparison of a package with its catalogue.

mod behaviour;
mod comparison;
mod cpp;
mod files;
mod round_trip;
mod workspace;

pub use workspace::generated;
