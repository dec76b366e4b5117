//! Tests that say why they do nothing. The tests of several crates include this file.

use std::io::{self, Write};
use std::path::PathBuf;
use std::{env, thread};

/// Says why a test does nothing, past the harness that would hide it.
pub fn skipped<T>(reason: &str) -> Option<T> {
    let line = format!("skipped {}: {reason}\n", thread::current().name().unwrap_or_default());
    io::stderr().write_all(line.as_bytes()).unwrap();
    None
}

/// The folder of public SMP and SEDS files.
pub fn corpus() -> Option<PathBuf> {
    env::var_os("WASMP_CORPUS").map(PathBuf::from).or_else(|| skipped("WASMP_CORPUS is not set"))
}
