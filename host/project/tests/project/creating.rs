//! Making a project, and finding it again.

use std::fs;

use wasmp_project::{Language, Project};

use crate::support::{edit, files, project, read};

#[test]
fn the_folder_names_the_package_and_the_namespace() {
    for (folder, package, namespace) in [
        ("power", "power", "Power"),
        ("reaction_wheel-2", "reaction_wheel-2", "ReactionWheel2"),
        ("Star \"Tracker\" <100%>", "Star-Tracker-100", "StarTracker100"),
    ] {
        let (_scratch, folder, _) = project(folder);
        assert!(read(folder.join("Cargo.toml")).contains(&format!("name = \"{package}\"")));
        assert!(read(folder.join("scenario.toml")).contains(&format!("build/{package}.wasm")));
        assert!(read(folder.join("src/lib.rs")).contains(&format!("package!({namespace}: ")));
        let assembly = read(folder.join(format!("{package}.smpasb")));
        assert!(assembly.contains(&format!("\"{namespace}::Battery\"")));
    }
}

#[test]
fn a_name_that_cannot_work_makes_nothing() {
    let scratch = tempfile::tempdir().unwrap();
    for name in ["3axis", "_", "衛星", "self", "wasmp-sdk", "wasmp_types"] {
        let error = Project::create(&scratch.path().join(name), Language::Rust).unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
    }
    assert_eq!(fs::read_dir(&scratch).unwrap().count(), 0);
}

#[test]
fn each_project_has_a_uuid_of_its_own() {
    let [a, b] = [(); 2].map(|()| read(project("power").1.join("src/lib.rs")));
    assert_ne!(a, b);
}

#[test]
fn a_folder_with_work_in_it_is_left_alone_but_a_fresh_repository_will_do() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("power");
    fs::create_dir_all(folder.join(".git")).unwrap();
    fs::write(folder.join("notes.txt"), "mine").unwrap();
    let error = Project::create(&folder, Language::Rust).unwrap_err();
    assert!(error.to_string().contains("not empty"), "{error}");
    assert_eq!(files(&folder).count(), 1);

    fs::remove_file(folder.join("notes.txt")).unwrap();
    Project::create(&folder, Language::Rust).unwrap();
}

#[test]
fn no_file_leads_back_to_where_the_project_or_wasmp_was_made() {
    let (scratch, folder, _) = project("power");
    let checkout = env!("CARGO_MANIFEST_DIR").trim_end_matches("host/project");
    for file in files(&folder) {
        let text = read(&file);
        assert!(!file.is_symlink(), "{file:?}");
        assert!(!text.contains(scratch.path().to_str().unwrap()), "{file:?}");
        assert!(!text.contains(&format!("\"{checkout}")), "{file:?}");
    }
}

#[test]
fn the_lock_file_starts_with_what_the_sdk_needs_and_no_more() {
    let lock = read(project("power").1.join("Cargo.lock"));
    assert!(lock.contains("name = \"wit-bindgen-rust-macro\"") && !lock.contains("wasmtime"));
}

#[test]
fn a_project_is_found_from_inside_and_a_mistake_in_its_manifest_has_a_place() {
    let (scratch, folder, _) = project("power");
    edit(folder.join("Cargo.toml"), |text| {
        format!("[package.metadata.wasmp]\n  wasy = true\n{text}")
    });
    let error = Project::find(&folder.join("src")).unwrap().build().unwrap_err().to_string();
    assert!(error.contains("Cargo.toml:2:3: unknown field `wasy`, expected `wasi`"), "{error}");

    let error = Project::find(scratch.path()).unwrap_err().to_string();
    assert!(error.contains("`wasmp new NAME` makes a project"), "{error}");
}

#[test]
fn a_project_of_cpp_stays_one_beside_the_manifests_of_other_tools() {
    let scratch = tempfile::tempdir().unwrap();
    for file in ["Cargo.toml", "pyproject.toml", "wasmp.toml"] {
        fs::write(scratch.path().join(file), "").unwrap();
    }
    assert_eq!(Project::find(scratch.path()).unwrap().language(), Language::Cpp);
}

#[test]
fn a_build_leaves_nothing_in_a_python_project_that_has_no_models() {
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("pyproject.toml"), "[project]\nname = 'other'").unwrap();
    let error = Project::find(scratch.path()).unwrap().build().unwrap_err().to_string();
    assert!(error.contains("[tool.wasmp]"), "{error}");
    assert_eq!(files(scratch.path()).count(), 1);
}

#[test]
fn a_manifest_is_read_by_its_byte_order_mark_and_refused_in_a_code_page() {
    let scratch = tempfile::tempdir().unwrap();
    let update = |manifest: Vec<u8>| {
        fs::write(scratch.path().join("wasmp.toml"), manifest).unwrap();
        Project::find(scratch.path()).unwrap().update_sdk().map_err(|error| error.to_string())
    };
    update("\u{feff}name = 'a'".encode_utf16().flat_map(u16::to_le_bytes).collect()).unwrap();
    let error = update(b"name = 'a'\n# caf\xe9".into()).unwrap_err();
    assert!(error.contains("wasmp.toml:2:6: this is not UTF-8"), "{error}");
}
