//! End-to-end tests.

mod breakpoints;
mod bundles;
mod cache;
mod command;
mod compatibility;
mod demo;
mod fast_path;
mod faults;
mod generating;
mod level1;
mod limits;
mod orbital;
mod pacing;
mod physics;
mod projects;
mod python;
mod rogues;
mod scenarios;
mod serving;
mod support;
mod toolchains;
mod trust;
mod wasi;
mod wit;
