//! The catalogue of a sheet is that of its running devices.

use std::fs;
use std::path::Path;

use serde_json::json;
use wasmp_codegen::{Binary, Design};
use wasmp_devices::Devices;
use wasmp_seds::{Dialect, Loader};

use super::{build, values, wheel};
use crate::support::{Folder, Outcome, corpus, guest, repository};

/// The Id and the UUID of each type in a catalogue.
fn types(xml: &str) -> Vec<(&str, &str)> {
    fn attribute<'a>(tag: &'a str, start: &str) -> &'a str {
        tag.split(start).nth(1).unwrap().split('"').next().unwrap()
    }
    let tags = xml.split("<Type xsi:type").skip(1);
    tags.map(|tag| (attribute(tag, " Id=\""), attribute(tag, " Uuid=\""))).collect()
}

#[test]
fn a_model_that_is_generated_from_it_links_to_the_device() {
    // Where other packages have been built, there is a compiler.
    let Some(_) = guest("tutorial") else { return };
    let (folder, ground) = (wheel(), repository().join("tests/e2e/devices/ground"));
    ["ground.smpcat", "ground.smpasb"].iter().for_each(|it| folder.copy(&ground.join(it)));
    folder.wasmp("seds catalogue wheel.xml --out wheel.smpcat").ok();

    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ground");
    fs::remove_dir_all(&root).ok();
    let mut generate = folder.command();
    Outcome::of(generate.args(["generate", "ground.smpcat", "--out"]).arg(root.join("src"))).ok();
    fs::copy(ground.join("station.rs"), root.join("src/models/ground/station.rs")).unwrap();
    build(&root, "ground-station").ok();
    folder.copy(&guest("ground-station").unwrap());

    let run =
        "ground-station.wasm wheel.xml ground.smpasb --print /Station.speed --print /Station.mode";
    assert_eq!(values(&folder, &format!("{run} --until 1s")), [json!(250), json!("Slewing")]);
    assert_eq!(values(&folder, &format!("{run} --until 3s")), [json!(600), json!("Holding")]);
}

#[test]
fn its_models_and_types_are_those_that_run() {
    let mut all = vec![repository().join("example-models/smallsat/wheel.xml")];
    let folders = ["cfs", "edslib-validation", "demo-sat-2"];
    all.extend(corpus().iter().flat_map(|corpus| folders.map(|it| corpus.join("seds").join(it))));
    for sheets in all {
        let folder = Folder::new();
        let mut command = folder.command();
        Outcome::of(command.args(["seds", "catalogue", "--out", "it.smpcat"]).arg(&sheets)).ok();
        let design = Design::read(&[folder.path("it.smpcat")], &[]).unwrap();
        let devices = Devices::new(Loader::new().path(&sheets).load().unwrap(), Dialect::Standard);
        let running = [Binary::observe(devices).unwrap()];
        let problems = [design.differences(&running[0]), design.gaps(&running)];
        assert_eq!(problems.map(|it| it.to_string()), ["", ""], "{sheets:?}");
        assert!(folder.read("it.smpcat").contains("Catalogue:Model"));
    }
}

/// Built packages hold these. They are from Python's `uuid.uuid5`.
#[test]
fn its_names_and_uuids_never_change() {
    let xml = wheel().wasmp("seds catalogue wheel.xml").ok();
    for pinned in [
        ("Attitude.Speed", "2a6d8b76-9547-50c9-ae61-2c594ddaa6db"),
        ("Attitude.SetSpeed", "dcef7ad5-f704-5e34-b70a-61e477bf5423"),
        ("Attitude.WheelLink", "e7319bfd-7aed-59d0-af8c-b80fe808c40a"),
        ("Attitude.WheelLinkUser", "fcb94572-3135-5d9d-8f13-edb6aa635404"),
        ("Attitude.WheelLinkAnswers", "97e7c302-cb31-53f3-b3dd-32a507f5ddfb"),
        ("Attitude.Wheel", "dbf42848-c816-5db9-af65-99a95d086928"),
        ("Attitude.Wheel_mode", "2d5c7a6e-b31f-53c3-9499-d2dc8e08e90b"),
    ] {
        assert!(types(&xml).contains(&pinned), "{pinned:?}\n{xml}");
    }
}

#[test]
fn it_may_keep_to_one_type_but_not_be_empty() {
    let folder = wheel();
    let xml = folder.wasmp("seds catalogue wheel.xml --type Speed").ok();
    assert_eq!(types(&xml), [("Attitude.Speed", "2a6d8b76-9547-50c9-ae61-2c594ddaa6db")]);
    folder.write("empty.xml", "<DataSheet/>");
    folder.wasmp("seds catalogue empty.xml").fails(2, &["nothing to put in a catalogue"]);
}

/// Checks the Ids that come of packages `a` and `a/b` which both hold this declaration of `b`.
fn assert_gives_way(declaration: &str) {
    let folder = Folder::new();
    let package = |name| format!("<Package name='{name}'>{declaration}</Package>");
    folder.write("it.xml", format!("<DataSheet>{}{}</DataSheet>", package("a"), package("a/b")));
    folder.wasmp("seds catalogue it.xml --out it.smpcat").ok();
    folder.wasmp("check --strict it.smpcat").ok();
    let xml = folder.read("it.smpcat");
    assert_eq!(Vec::from_iter(types(&xml).iter().map(|it| it.0)), ["a.b.b", "a.b_2"]);
}

#[test]
fn a_type_gives_way_to_a_package_of_its_name() {
    assert_gives_way("<DataTypeSet><StringDataType name='b' length='1'/></DataTypeSet>");
}

#[test]
fn a_model_gives_way_to_a_package_of_its_name() {
    assert_gives_way("<ComponentSet><Component name='b'/></ComponentSet>");
}
