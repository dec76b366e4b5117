use std::path::{Path, PathBuf};

use wasmp_bundle::{Documents, Layout, load_order};

use crate::{refused, write};

fn package(folder: &Path, name: &str, needs: &[&str]) -> PathBuf {
    let needs: String =
        needs.iter().map(|file| format!("\n<Dependency xlink:href=\"{file}\"/>")).collect();
    let text = format!(
        r#"<P:Package xmlns:P="http://www.ecss.nl/smp/2025/Smdl/Package" xmlns:xlink="http://www.w3.org/1999/xlink" Id="{name}" Name="{name}">{needs}</P:Package>"#
    );
    write(folder, &format!("{name}.smppkg"), text)
}

fn paths<const N: usize>(names: [&str; N]) -> [PathBuf; N] {
    names.map(PathBuf::from)
}

#[test]
fn a_package_loads_after_those_that_it_depends_on() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, far) = (folder.path(), folder.path().join("far"));
    let documents = [package(folder, "a_top", &["types.smppkg", "ecss.smp.smppkg"])];
    package(folder, "types", &["Base.smppkg#Base"]);
    package(&far, "Base", &[]);
    let (wanted, available) = (paths(["z.wasm", "a-top.wasm"]), paths(["base.wasm", "other.wasm"]));
    let order = load_order(&wanted, &available, &documents, std::slice::from_ref(&far)).unwrap();
    assert_eq!(order, paths(["z.wasm", "base.wasm", "a-top.wasm"]));

    let missing = load_order(&wanted, &available, &documents, &[]);
    refused(missing, "types.smppkg:2:1: cannot find the file `Base.smppkg`");
    package(&far, "Base", &["../a_top.smppkg"]);
    refused(load_order(&wanted, &[], &documents, &[far]), "a_top -> types -> Base -> a_top");
}

#[test]
fn every_file_that_a_document_names_is_reached_even_if_it_is_no_document() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let files = [package(folder, "a", &["b.smppkg"]), package(folder, "b", &["a.smppkg", "notes"])];
    refused(Documents::default().reach(&files[0]), "cannot find the file `notes`");
    let notes = write(folder, "notes", "plain text");
    let reached = Documents::default().reach(&files[0]).unwrap();
    assert_eq!(Vec::from_iter(reached), [&files[..], &[notes]].concat());
}

#[test]
fn a_layout_keeps_relative_paths_and_hides_the_folders_above() {
    let mut layout = Layout::default();
    layout.mount(["/home/sat", "/home/sat/../common/types"].map(Path::new), "");
    let files = ["/home/sat/a", "/home/common/types/b", "/opt/x/c", "/opt/y/c", "/opt/x/c"];
    assert_eq!(
        files.map(|file| layout.add(file.as_ref())),
        ["sat/a", "common/types/b", "external/c", "external/2/c", "external/c"]
    );
}
