//! Data sheets as models, on a real kernel with no WebAssembly.

mod activities;
mod breakpoints;
mod corpus;
mod data_units;
mod interfaces;
mod limits;
mod mapping;
mod operators;
mod parameters;
mod peer;
mod rig;
mod sheet;
#[path = "../../../../tests/skipping.rs"]
mod skipping;
mod state_machines;
mod timers;
mod transactions;
