use std::path::PathBuf;

use tempfile::TempDir;
use wasmp_bundle::{Archive, Error, Format, Manifest, resolve};

use crate::{refused, write};

struct Shelf(TempDir);

impl Shelf {
    /// Bundles by file, name and version, and requirements.
    fn with(bundles: &[(&str, &str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (file, label, required) in bundles {
            let (name, version) = label.split_once(' ').unwrap();
            let mut manifest = Manifest::new(name);
            manifest.set("Bundle-Version", version).unwrap();
            manifest.set("Require-Bundle", &required.replace('@', ";bundle-version=")).unwrap();
            let format = Format::named(file.as_ref()).unwrap();
            write(folder.path(), file, Archive::new(&manifest).unwrap().to_bytes(format).unwrap());
        }
        Self(folder)
    }

    fn resolve(&self, named: &[&str], folders: &[&str]) -> Result<Vec<String>, Error> {
        let paths = |names: &[&str]| {
            names.iter().map(|it| self.0.path().join(it)).collect::<Vec<PathBuf>>()
        };
        let bundles = resolve(&paths(named), &paths(folders))?;
        Ok(bundles.iter().map(|bundle| bundle.manifest().to_label()).collect())
    }
}

#[test]
fn required_bundles_are_found_among_the_inputs_beside_and_in_folders() {
    let shelf = Shelf::with(&[
        ("top.zip", "top 1", "near, far, given, absent;resolution:=optional"),
        ("near.tar", "near 1", "far, top"),
        ("lib/far.tgz", "far 1", ""),
        ("other/given.zip", "given 1", ""),
        ("given.zip", "given 2", ""),
    ]);
    let order = shelf.resolve(&["top.zip", "other/given.zip"], &["lib"]).unwrap();
    assert_eq!(order, ["far 1.0.0", "near 1.0.0", "given 1.0.0", "top 1.0.0"]);
    refused(shelf.resolve(&["top.zip"], &[]), "top.zip: it requires far, which is not beside it");
}

#[test]
fn the_named_version_is_taken_or_else_the_highest_that_fits_everybody() {
    let shelf = Shelf::with(&[
        ("1.zip", "lib 1.2", ""),
        ("2.zip", "lib 1.10", ""),
        ("3.zip", "lib 2", ""),
        ("exact.zip", "a 1", "lib@1.2"),
        ("least.zip", "b 1", "lib@1.3"),
        ("range.zip", "c 1", "lib@\"[1,2)\""),
        ("both.zip", "d 1", "lib, c"),
        ("none.zip", "e 1", "lib@3"),
    ]);
    for (file, chosen) in [
        ("exact.zip", "lib 1.2.0"),
        ("least.zip", "lib 2.0.0"),
        ("range.zip", "lib 1.10.0"),
        ("both.zip", "lib 1.10.0"),
    ] {
        assert_eq!(shelf.resolve(&[file], &[]).unwrap()[0], chosen, "{file}");
    }
    refused(shelf.resolve(&["none.zip"], &[]), "there is lib 2.0.0 in");
    refused(shelf.resolve(&["range.zip", "3.zip"], &[]), "but the run has lib 2.0.0");
}

#[test]
fn duplicate_versions_are_refused() {
    let shelf = Shelf::with(&[
        ("a.zip", "lib 1", ""),
        ("copy.zip", "lib 1", ""),
        ("newer.zip", "lib 2", ""),
        ("more/rival.zip", "lib 1.0.0", ""),
        ("top.zip", "top 1", "lib@1"),
    ]);
    refused(shelf.resolve(&["a.zip", "copy.zip"], &[]), "there twice: lib 1.0.0 in");
    refused(shelf.resolve(&["a.zip", "newer.zip"], &[]), "and lib 2.0.0 in");
    assert_eq!(shelf.resolve(&["a.zip", "more/../a.zip"], &[]).unwrap(), ["lib 1.0.0"]);
    // Equal bytes leave no doubt about which is meant.
    assert_eq!(shelf.resolve(&["top.zip"], &[]).unwrap(), ["lib 1.0.0", "top 1.0.0"]);
    refused(shelf.resolve(&["top.zip"], &["more"]), "rival.zip; keep one");
}
