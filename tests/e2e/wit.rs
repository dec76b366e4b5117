//! The WIT's reference, against the WIT.

use std::collections::BTreeSet;
use std::fs;

use crate::support::repository;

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
