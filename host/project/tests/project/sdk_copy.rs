//! What becomes of a project's SDK when wasmp is upgraded.

use std::fs;
use std::path::Path;

use sha2::{Digest, Sha256};
use wasmp_project::{Language, Project};

use crate::support::{edit, files, project, read};

/// Makes the copy one that wasmp 0.0.7 wrote, with a file that is no longer in the SDK.
fn age(project: &Path) {
    fs::write(project.join(".wasmp/old.rs"), "old").unwrap();
    edit(project.join(".wasmp/SHA256SUMS"), |list| {
        let list = list.replacen(env!("CARGO_PKG_VERSION"), "0.0.7", 1);
        format!("{list}{}  old.rs\n", hex::encode(Sha256::digest("old")))
    });
}

#[test]
fn an_older_copy_is_noticed_and_replaced_whole() {
    let (_scratch, folder, project) = project("power");
    let before = files(&folder).count();
    assert_eq!(project.other_sdk(), None);
    age(&folder);
    assert_eq!(project.other_sdk().as_deref(), Some("0.0.7"));

    project.update_sdk().unwrap();
    assert_eq!((project.other_sdk(), files(&folder).count()), (None, before));
}

#[test]
fn an_update_loses_neither_an_edit_nor_an_added_file() {
    for name in ["sdk/rust/src/lib.rs", "notes.txt"] {
        let (_scratch, folder, project) = project("power");
        age(&folder);
        let file = folder.join(".wasmp").join(name);
        fs::write(&file, "mine").unwrap();
        let before = files(&folder).count();
        let error = project.update_sdk().unwrap_err().to_string();
        assert!(error.contains(&format!("{name}: wasmp did not write this")), "{error}");
        assert_eq!((&*read(file), files(&folder).count()), ("mine", before));
    }
}

#[test]
fn the_line_endings_of_a_checkout_on_windows_are_no_edit() {
    let (_scratch, folder, project) = project("power");
    files(&folder).for_each(|file| edit(file, |text| text.replace('\n', "\r\n")));
    assert_eq!(project.other_sdk(), None);
    project.update_sdk().unwrap();
}

#[test]
fn a_crate_with_an_sdk_from_elsewhere_gets_no_copy() {
    let (_scratch, folder, project) = project("power");
    fs::remove_dir_all(folder.join(".wasmp")).unwrap();
    edit(folder.join("Cargo.toml"), |text| text.replace(".wasmp/", "../wasmp/"));
    assert!(project.update_sdk().is_err());
    assert!(!folder.join(".wasmp").exists());
}

#[test]
fn a_copy_for_cpp_has_the_bindings_that_its_bridge_was_written_for() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("power");
    Project::create(&folder, Language::Cpp).unwrap();
    assert!(read(folder.join(".wasmp/bindings/wit.h")).contains("wit_scheduler_add_event"));
    assert!(files(&folder).all(|file| fs::read_to_string(file).is_ok()), "all of it is text");
}
