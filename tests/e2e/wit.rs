//! The WIT's reference, and packages of its later versions.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{Outcome, counters, repository};

#[test]
fn the_reference_lists_exactly_the_functions_of_each_interface_with_its_file() {
    let mut defined = BTreeSet::new();
    for entry in fs::read_dir(repository().join("wit")).unwrap().map(Result::unwrap) {
        let (file, mut interface) = (entry.file_name().into_string().unwrap(), "");
        for line in fs::read_to_string(entry.path()).unwrap().lines() {
            interface =
                line.strip_prefix("interface ").map_or(interface, |it| it.trim_end_matches(" {"));
            if let Some((function, _)) = line.split_once(": func(") {
                let function = function.trim_start_matches([' ', '%']);
                defined.insert(format!("[`{interface}`](../wit/{file}) `{function}`"));
            }
        }
    }

    let mut listed = BTreeSet::new();
    for row in include_str!("../../docs/wit.md").lines().filter(|line| line.starts_with("| [`")) {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        listed.extend(cells[3].split(' ').map(|function| format!("{} {function}", cells[1])));
    }
    assert!(!defined.is_empty());
    assert_eq!(defined.symmetric_difference(&listed).collect::<Vec<_>>(), [] as [&String; 0]);
}

/// Runs the tutorial's package with some names in it replaced by others of the same length.
fn run_renamed(names: &[(&str, &str)]) -> Outcome {
    let folder = counters();
    let mut wasm = fs::read(folder.path("tutorial.wasm")).unwrap();
    for (old, new) in names {
        let is_old = |&at: &usize| wasm[at..].starts_with(old.as_bytes());
        let places: Vec<_> = (0..wasm.len()).filter(is_old).collect();
        assert!(!places.is_empty(), "{old}");
        places.into_iter().for_each(|at| wasm[at..][..old.len()].copy_from_slice(new.as_bytes()));
    }
    folder.write("tutorial.wasm", wasm);
    folder.wasmp("run tutorial.wasm counters.smpasb --until 3s --print /Top/B.count")
}

#[test]
fn a_package_of_a_later_version_runs_even_with_an_export_that_is_unknown() {
    let printed = run_renamed(&[("@1.0.0", "@1.7.3"), ("smp/dispatch", "smp/newcomer")]).ok();
    assert_eq!(printed, "/Top/B.count = 6\n");
}

#[test]
fn a_package_that_imports_a_later_function_is_refused_with_its_name() {
    run_renamed(&[("@1.0.0", "@1.7.3"), ("report-panic", "report-later")]).fails(
        2,
        &["tutorial.wasm", "wasmp:smp/simulator@1.7.3", "report-later", "for a later one"],
    );
}
