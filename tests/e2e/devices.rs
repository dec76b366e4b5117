//! Data sheets as devices, through the command.

mod bridge;
mod catalogue;
mod inputs;
mod lidar;
mod wheel;

use std::path::Path;

use crate::support::{Folder, Outcome, build_guests, repository};

/// A folder with the example's wheel, alone in an assembly as `/Wheel`.
fn wheel() -> Folder {
    let folder = Folder::new();
    folder.copy(&repository().join("example-models/smallsat/wheel.xml"));
    folder.write("wheel.smpasb", assembly("Wheel", "Attitude::Wheel"));
    folder
}

fn assembly(name: &str, model: &str) -> String {
    format!(
        r#"<A:Assembly xmlns:A="http://www.ecss.nl/smp/2025/Smdl/Assembly" Id="A" Name="A">
        <Model Name="{name}" Implementation="{model}"/></A:Assembly>"#
    )
}

/// Builds the source in `root` as the package `name`.
fn build(root: &Path, name: &str) -> Outcome {
    let manifest = format!(
        "package = {{ name = \"{name}\", edition = \"2024\" }}\nlib.crate-type = [\"cdylib\"]\n\
         dependencies.wasmp-sdk.path = {:?}\nlints.rust.warnings = \"deny\"\n\
         [workspace]\n[profile.guest]\npackage.{name}.opt-level = 0\n",
        repository().join("sdk/rust"),
    );
    build_guests(root, &manifest, &[name.into()])
}

/// The values that a run prints with `--json`.
fn values(folder: &Folder, arguments: &str) -> Vec<serde_json::Value> {
    let printed = folder.wasmp(&format!("run --json {arguments}")).ok();
    let json: serde_json::Value = serde_json::from_str(&printed).unwrap();
    json["values"].as_object().unwrap().values().cloned().collect()
}

/// `SetSpeed` to 600 rpm, as `spacepackets` makes it.
const SET_600: &str = "1042c000000401025804b1";
