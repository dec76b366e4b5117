//! The routes that need tools which are slow to get. Run them with
//! `cargo test --workspace --test e2e ecosystem -- --ignored`.

use std::fs;
use std::path::Path;

use super::Author;
use crate::support::Outcome;

/// Builds a new project with `command` alone, and runs what that leaves in the target folder.
fn builds(name: &str, command: &str, target: &str) {
    let author = Author::of(name).expect("this test was asked for");
    author.run(command).ok();
    let built = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("projects/{target}/release"));
    let file = format!("{name}.wasm");
    fs::create_dir(author.place.join("build")).unwrap();
    fs::copy(built.join(&file), author.place.join("build").join(&file)).unwrap();
    author.runs("");
}

#[test]
#[ignore = "it needs `cargo install cargo-component`, which has rustup add wasm32-wasip1"]
fn cargo_component_builds_a_package() {
    builds("by_cargo_component", "cargo component build --release", "wasm32-wasip1");
}

#[test]
#[ignore = "it needs `rustup target add wasm32-wasip2`"]
fn cargo_alone_builds_a_package_for_wasip2() {
    builds("by_cargo", "cargo build --release --target wasm32-wasip2", "wasm32-wasip2");
}

/// Builds a project that prints, with these changes to the environment.
fn builds_with_wasi(name: &str, environment: &[(&str, &str)]) {
    let author = Author::of(name).expect("this test was asked for");
    author.edit("Cargo.toml", "[lib]", "[package.metadata.wasmp]\nwasi = true\n\n[lib]");
    author.edit("src/lib.rs", "self.low.emit(after);", "println!(\"through WASI\");");
    Outcome::of(author.command("wasmp build").envs(environment.iter().copied())).ok();
    author.run("wasmp run").fails(0, &["through WASI"]);
}

#[test]
#[ignore = "it needs a compiler with WASI"]
fn a_project_that_asks_for_wasi_can_print() {
    builds_with_wasi("printing", &[]);
}

#[test]
#[ignore = "it needs Debian's rustc-web, cargo-web, rust-web-src, wasi-libc and lld-22"]
fn debian_s_packages_alone_build_a_package_with_wasi_and_without() {
    builds_with_wasi("debian_wasi", &[("RUSTC", "/usr/bin/rustc")]);
    let author = Author::of("debian").expect("this test was asked for");
    Outcome::of(author.command("wasmp build").env("RUSTC", "/usr/bin/rustc")).ok();
    author.runs("");
}
