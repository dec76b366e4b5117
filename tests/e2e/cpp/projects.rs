//! Making and building C++ projects, with `wasmp` and with CMake.

use std::fs;
use std::process::Command;

use super::toolchain;
use crate::support::{Folder, Outcome, counters, repository, tool};

#[test]
fn a_new_project_builds_and_runs_and_then_rebuilds_only_what_has_changed() {
    let Some(()) = toolchain() else { return };
    let folder = Folder::new();
    folder.wasmp("new power --lang cpp").ok();
    folder.write("power/src/extra.c", "int extra(void) { return 1; }\n");
    let first = folder.wasmp("build power");
    assert!(!first.stderr.contains("warning"), "{}", first.stderr);
    first.ok();
    let printed = folder.wasmp("run power/scenario.toml --print /Battery.energy").ok();
    assert_eq!(printed, format!("/Battery.energy = {:?}\n", 288e3 - 70.0 * 3600.0));

    folder.write("power/src/extra.c", "int extra(void) { return 2; }\n");
    assert_eq!(folder.wasmp("build power").stderr, "Compiling ./src/extra.c\n");
    folder.write("power/src/extra.c", "int extra(void) { return }\n");
    folder.wasmp("build power").fails(2, &["src/extra.c:1:26: error", "does not compile"]);
}

#[test]
fn a_package_with_no_entry_or_a_wrong_one_is_refused_at_the_link() {
    let Some(()) = toolchain() else { return };
    let folder = Folder::new();
    folder.write("wasmp.toml", "name = \"old\"");
    folder.write("src/old.c", "int Finalise(void) { return 1; }");
    folder.wasmp("build").fails(2, &["undefined symbol: Initialise", "could not be linked"]);
    folder.write("src/more.c", "int Initialise(void) { return 1; }");
    folder.wasmp("build").fails(2, &["signature mismatch: Initialise"]);
}

#[test]
fn a_wrong_manifest_or_a_missing_compiler_is_explained() {
    let folder = Folder::new();
    folder.wasmp("new power --lang cpp").ok();
    let without = |arguments: &[&str]| {
        Outcome::of(folder.command().args(arguments).env("WASI_SDK_PATH", folder.path("absent")))
    };
    without(&["build", "power"]).fails(2, &["no bin/clang in", "apt-get install"]);
    let doctor = without(&["doctor", "--lang", "cpp"]).fails(1, &[]);
    assert!(doctor.stdout.starts_with("cpp: not ready"), "{}", doctor.stdout);

    folder.write("power/wasmp.toml", "name = \"power\"\nsource = []\n");
    folder.wasmp("build power").fails(2, &["wasmp.toml:2:1", "unknown field `source`"]);
    folder.write("power/wasmp.toml", "name = \"power\"\nsources = [\"gone\"]\n");
    folder.wasmp("build power").fails(2, &["gone"]);
    folder.wasmp("cpp link --sdk power --out a.wasm -- a.o").fails(2, &["power"]);
}

#[test]
fn cmake_builds_a_project_of_shared_libraries_that_knows_nothing_of_wasmp() {
    let Some(()) = toolchain() else { return };
    let Some(_) = tool("cmake") else { return };
    let folder = counters();
    for file in fs::read_dir(repository().join("example-models/tutorial-cpp/src")).unwrap() {
        folder.copy(&file.unwrap().path());
    }
    folder.write("hello.cpp", "#include <cstdio>\nconst int said = std::puts(\"hello\");\n");
    let lists = "cmake_minimum_required(VERSION 3.14)\nproject(tutorial CXX)\n\
        add_library(counters SHARED Tutorial.cpp hello.cpp)\n";
    folder.write("CMakeLists.txt", lists);
    let file = folder.wasmp("cpp toolchain").ok();
    let cmake = |arguments: &[&str]| {
        Outcome::of(Command::new("cmake").args(arguments).current_dir(folder.path(""))).ok()
    };
    let settings = ["-DWASMP_PACKAGES=counters", "-DCMAKE_BUILD_TYPE=MinSizeRel"];
    cmake(&[&["-B", "build", "--toolchain", file.trim_end()], &settings[..]].concat());
    cmake(&["--build", "build"]);

    let run =
        folder.wasmp("run build/counters.wasm counters.smpasb --until 4s --print /Top/B.count");
    assert!(run.stderr.contains("hello"), "{}", run.stderr);
    assert_eq!(run.ok(), "/Top/B.count = 10\n");
}
