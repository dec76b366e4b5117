//! End-to-end tests.

mod breakpoints;
mod bundles;
mod cache;
mod campaigns;
mod command;
mod compatibility;
mod cpp;
mod demo;
mod devices;
mod fast_path;
mod faults;
mod generating;
mod help;
mod level1;
mod limits;
mod manual;
mod orbital;
mod pacing;
mod physics;
mod projects;
mod python;
mod reports;
mod rogues;
mod scenarios;
mod seds;
mod serving;
#[path = "../skipping.rs"]
mod skipping;
mod support;
mod toolchains;
mod trust;
mod wasi;
mod wit;
