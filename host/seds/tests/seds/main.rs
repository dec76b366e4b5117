//! Data sheets against the standard, EdsLib's vectors and published values.
//! docs/conformance/data-sheets.md has the sections.

mod behaviour;
mod calibration;
mod containers;
mod corpus;
mod documents;
mod draft;
mod error_control;
mod files;
mod json;
mod rules;
mod scalars;
#[path = "../../../../tests/skipping.rs"]
mod skipping;
mod support;
