//! What a compiler and `wasmp check` make of generated C++.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::workspace::{as_one_file, catalogue, generated};
use crate::cpp::toolchain;
use crate::generating::workspace::{INVALID, catalogues};
use crate::support::{Folder, Outcome, corpus};

/// Generates from each catalogue, and has clang read all of it with any warning an error.
fn compile_each(catalogues: &[impl AsRef<Path>], more: &str) {
    let folder = Folder::new();
    let toolchain = folder.wasmp("cpp toolchain").ok();
    let toolchain = Path::new(toolchain.trim_end());
    let settings = fs::read_to_string(toolchain).unwrap();
    let program = settings.split("WASMP_CLANG [==[").nth(1).unwrap().split("]==]").next().unwrap();
    let clang = |arguments: &str| {
        let mut clang = Command::new(program);
        clang.arg("--config").arg(toolchain.with_file_name("compile.cfg"));
        clang.args(["-std=c++17", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]);
        Outcome::of(clang.args(arguments.split(' ')).current_dir(folder.path(""))).ok();
    };
    folder.write("kit.h", "#include <wasmp/Kit.h>\n");
    clang("-xc++-header -fpch-instantiate-templates kit.h -o kit.pch");
    for (index, catalogue) in catalogues.iter().enumerate() {
        let name = format!("{index}-{}", catalogue.as_ref().file_stem().unwrap().display());
        let mut generate = folder.command();
        Outcome::of(
            generate.args(["generate", "--lang", "cpp", "--out", &name]).arg(catalogue.as_ref()),
        )
        .ok();
        folder.write(&format!("{name}.cpp"), as_one_file(&folder.path(&name)) + more);
        clang(&format!("-include-pch kit.pch -fsyntax-only -I{name} {name}.cpp"));
    }
}

#[test]
fn every_valid_catalogue_of_the_corpus_compiles_without_warnings() {
    let (Some(corpus), Some(())) = (corpus(), toolchain()) else { return };
    let mut valid = catalogues(&corpus.join("smp"));
    valid.retain(|file| !file.ends_with(INVALID));
    assert!(valid.len() > 20, "the corpus is incomplete");
    compile_each(&valid, "");
}

#[test]
fn attributes_and_visibility_give_the_declarations_of_the_standard() {
    let Some(()) = toolchain() else { return };
    compile_each(&[catalogue("attributes")], include_str!("attributes.h"));
}

#[test]
fn a_package_differs_in_nothing_from_its_catalogue_and_exports_that() {
    let Some(package) = generated("lab") else { return };
    let folder = Folder::new();
    let check = Outcome::of(folder.command().arg("check").arg(&package).arg(catalogue("lab")));
    assert!(!check.stderr.contains("package"), "{}", check.stderr);
    check.ok();
    Outcome::of(folder.command().arg("export").arg(package)).ok();
    assert!(folder.read("lab.smpcat").contains(r#"Id="IHeater.maxPower""#));
}

#[test]
fn a_new_project_from_a_catalogue_builds_and_runs_with_no_edits() {
    let Some(()) = toolchain() else { return };
    let folder = Folder::new();
    Outcome::of(
        folder
            .command()
            .args(["new", "odd", "--lang", "cpp", "--from"])
            .arg(catalogue("attributes")),
    )
    .ok();
    let build = folder.wasmp("build odd");
    assert!(!build.stderr.contains("warning"), "{}", build.stderr);
    build.ok();
    let paths = [
        "/Sensor1.motto",
        "/Sensor1.stuck",
        "/Sensor1.receiver.origin.y",
        "/Sensor1.receiver.orders[1]",
        "/Hub.down",
    ];
    let printed =
        folder.wasmp(&format!("run odd/scenario.toml --print {}", paths.join(" --print "))).ok();
    let values: Vec<_> = printed.lines().map(|line| line.split_once(" = ").unwrap().1).collect();
    assert_eq!(values, [r#"*/ "a" \"#, "true", "2.0", "BIG_ENDIAN", "false"]);
}
