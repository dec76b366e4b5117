//! Projects that start from a catalogue.

use std::path::Path;

use wasmp_codegen::Design;
use wasmp_project::{Error, Language, Project};

use crate::support::{files, read};

const PLANT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/project/plant.smpcat");

fn create(folder: &Path, catalogue: impl AsRef<Path>) -> Result<(), Error> {
    Project::create_from(folder, Language::Rust, catalogue.as_ref(), &[]).map(drop)
}

#[test]
fn each_model_that_can_be_made_is_placed_once_and_no_container_overflows() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("plant");
    create(&folder, PLANT).unwrap();
    let (scenario, mut models) = (read(folder.join("scenario.toml")), Vec::new());
    for file in files(&folder.join("assemblies")) {
        assert!(scenario.contains(file.file_name().unwrap().to_str().unwrap()));
        let text = read(file);
        let tags = text.lines().filter_map(|line| line.trim().strip_prefix("<Model "));
        models.extend(tags.map(|tag| tag.trim_end_matches(['/', '>']).replace('"', "")));
    }
    models.sort();
    assert_eq!(
        models,
        [
            "Container=pump Name=Screw1 Implementation=water::Screw",
            "Name=Logger1 Implementation=water::Logger",
            "Name=Piston1 Implementation=water::Piston",
            "Name=Station1 Implementation=water::Station",
        ]
    );
}

#[test]
fn generating_again_from_the_project_s_documents_changes_nothing() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("plant");
    create(&folder, PLANT).unwrap();
    let design = Design::read_folder(&folder.join("smdl"), &[]).unwrap();
    let generated = design.generate(wasmp_codegen::Language::Rust).unwrap();
    let written = generated.write(&folder.join("src")).unwrap();
    assert_eq!([written.changed, written.started, written.removed].concat(), [] as [&Path; 0]);
}

#[test]
fn a_broken_catalogue_makes_no_project() {
    let scratch = tempfile::tempdir().unwrap();
    let (folder, catalogue) = (scratch.path().join("plant"), scratch.path().join("plant.smpcat"));
    std::fs::write(&catalogue, read(PLANT).replace("#water.Station", "#water.Stadium")).unwrap();
    let error = create(&folder, catalogue).unwrap_err().to_string();
    assert!(error.contains("plant.smpcat:29:"), "{error}");
    assert!(!folder.exists());
}
