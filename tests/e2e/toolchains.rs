//! Which Rust compiler `wasmp build` takes, and what it and `wasmp doctor` say if none will do.
//!
//! The compilers are stand-ins, whose cargo says how it was called and fails.
#![cfg(unix)]

use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::{env, fs};

use crate::support::{Folder, Outcome, repository};

const BARE: &str = "lib/rustlib/wasm32-unknown-unknown/lib/libstd.rlib";
const WASI_2: &str = "lib/rustlib/wasm32-wasip2/lib/libstd.rlib";
const SOURCE: &str = "lib/rustlib/src/rust/library/Cargo.toml";
const LINKER: &str = "lib/rustlib/here/bin/rust-lld";
const LIBC: &str = "lib/wasm32-wasi/libc.a";
const RUSTUP: &str = "bin/rustup";

/// A machine with a crate, and with nothing on `PATH` but what is installed.
struct Machine {
    folder: Folder,
    path: Vec<PathBuf>,
}

impl Machine {
    fn new() -> Self {
        let folder = Folder::new();
        folder.write("Cargo.toml", "[package]\nname = \"power\"\n");
        Self { folder, path: Vec::new() }
    }

    fn with(mut self, name: &str, version: &str, parts: &[&str]) -> Self {
        self.folder.write(&format!("{name}/version"), format!("{version}\n"));
        for part in ["bin/rustc", "bin/cargo"].iter().chain(parts) {
            let link = self.folder.path(name).join(part);
            fs::create_dir_all(link.parent().unwrap()).unwrap();
            symlink(repository().join("tests/e2e/toolchains/stand-in"), link).unwrap();
        }
        self.path.push(self.folder.path(name).join("bin"));
        self
    }

    fn needing_wasi(self) -> Self {
        let manifest = self.folder.read("Cargo.toml") + "metadata.wasmp.wasi = true\n";
        self.folder.write("Cargo.toml", manifest);
        self
    }

    fn wasmp(&self, arguments: &str) -> Outcome {
        let mut command = self.folder.command();
        command.env("PATH", env::join_paths(&self.path).unwrap());
        command.env_remove("RUSTC").env_remove("RUSTC_BOOTSTRAP");
        Outcome::of(command.args(arguments.split(' ')))
    }

    /// What a build says, which must include `words`.
    #[track_caller]
    fn build(&self, words: &[&str]) -> String {
        self.wasmp("build").fails(2, words).stderr
    }
}

#[test]
fn an_installed_target_comes_before_building_the_library_and_no_wasi_before_wasi() {
    let machine = Machine::new().with("debian", "1.96.0", &[SOURCE]);
    let machine = machine.with("rustup", "1.95.0", &[WASI_2, BARE, LINKER]);
    let said = machine.build(&["rustup: ", "rustup/bin/rustc", "--target wasm32-unknown-unknown"]);
    assert!(said.contains("RUSTC_BOOTSTRAP= ") && !said.contains("build-std"), "{said}");
    machine.needing_wasi().build(&["rustup: ", "--target wasm32-wasip2"]);
}

#[test]
fn a_target_with_wasi_serves_a_crate_that_needs_none() {
    Machine::new().with("rustup", "1.95.0", &[WASI_2]).build(&["--target wasm32-wasip2"]);
}

#[test]
fn debian_s_compiler_builds_the_library_and_borrows_a_linker() {
    let machine = Machine::new().with("rustup", "1.95.0", &[LINKER]);
    let machine = machine.with("debian", "1.96.0", &[SOURCE, LIBC]);
    let linker = format!("rustup/{LINKER}");
    machine.build(&["debian: ", "debian/bin/rustc RUSTC_BOOTSTRAP=1", "-Zbuild-std", &linker]);
    machine.needing_wasi().build(&["--target wasm32-wasip1", "debian/lib/wasm32-wasi"]);

    let alone = Machine::new().with("debian", "1.96.0", &[SOURCE, "bin/wasm-ld-22"]);
    alone.build(&["-Zbuild-std", "debian/bin/wasm-ld-22"]);
}

#[test]
fn a_compiler_that_is_too_old_or_does_not_answer_is_passed_over() {
    let machine = Machine::new().with("old", "1.94.9", &[BARE]).with("broken", "?", &[BARE]);
    machine.with("nightly", "1.100.0-nightly", &[BARE]).build(&["nightly: "]);
}

#[test]
fn what_to_install_depends_on_what_is_there() {
    let add = "rustup target add wasm32-unknown-unknown";
    let debian = "apt-get install rustc-web cargo-web rust-web-src";
    Machine::new().build(&["no Rust compiler", "https://rustup.rs", add, &format!("{debian} lld")]);

    let machine = Machine::new().with("rustup", "1.80.1", &[RUSTUP, BARE]);
    machine.build(&["Rust 1.80.1 is older than 1.95", "rustup update", add]);

    let machine = Machine::new().with("rustup", "1.95.0", &[RUSTUP, LINKER]);
    machine.build(&[&format!("Run:\n    {add}\n"), &format!("{debian}\n")]);

    let machine = Machine::new().with("rustup", "1.95.0", &[RUSTUP, LINKER, BARE]).needing_wasi();
    machine.build(&["rustup target add wasm32-wasip2", &format!("{debian} wasi-libc\n")]);

    let machine = Machine::new().with("debian", "1.96.0", &[SOURCE]);
    machine.build(&["no linker for WebAssembly", "apt-get install lld"]);
}

#[test]
fn the_doctor_lists_each_compiler_and_the_one_that_a_build_would_take() {
    let machine = Machine::new().with("old", "1.80.1", &[BARE]);
    let outcome = machine.wasmp("doctor --lang rust").fails(1, &[]);
    assert!(outcome.stdout.starts_with("rust: not ready\n"), "{outcome:#?}");
    assert!(outcome.stdout.contains("rustup target add wasm32-unknown-unknown"), "{outcome:#?}");

    let machine = machine.with("new", "1.95.0", &[BARE]);
    let home = machine.folder.path("");
    assert_eq!(
        machine.wasmp("doctor --lang rust").ok().replace(home.to_str().unwrap(), ""),
        "rust: ready\n  \
         Rust 1.80.1 (old/bin/rustc) is older than 1.95\n  \
         Rust 1.95.0 (new/bin/rustc) has wasm32-unknown-unknown\n  \
         packages are built for wasm32-unknown-unknown by Rust 1.95.0\n  \
         those that need WASI need `rustup target add wasm32-wasip2`\n"
    );
}

#[test]
fn with_an_empty_path_the_doctor_says_what_to_install_for_each_language() {
    let machine = Machine::new();
    let mut doctor = machine.folder.command();
    doctor.arg("doctor").env_clear().env("PATH", "").env("WASI_SDK_PATH", "absent");
    let outcome = Outcome::of(&mut doctor).fails(1, &[]);
    let mut rest = &*outcome.stdout;
    for words in [
        "rust: not ready",
        "rustup target add",
        "cpp: not ready",
        "apt-get install",
        "python: not ready",
        "pip install",
    ] {
        rest = rest.split_once(words).unwrap_or_else(|| panic!("no `{words}`: {outcome:#?}")).1;
    }
    assert_eq!(outcome.stderr, "");
}
