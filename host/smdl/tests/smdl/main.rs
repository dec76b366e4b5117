//! SMP documents, with no simulator.

mod building;
mod corpus;
mod files;
mod outlines;
mod plans;
mod reading;
mod rules;
#[path = "../../../../tests/skipping.rs"]
mod skipping;
mod support;
mod values;
mod writing;
