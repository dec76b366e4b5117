//! What generating C++ does to a project's files. These need no compiler.

use std::fs;

use super::workspace::catalogue;
use crate::support::{Folder, Outcome};

fn edited(name: &str, old: &str, new: &str) -> String {
    let text = fs::read_to_string(catalogue(name)).unwrap();
    assert!(text.contains(old), "{old}");
    text.replace(old, new)
}

#[test]
fn generating_again_follows_the_catalogue_and_keeps_what_a_person_wrote() {
    let folder = Folder::new();
    Outcome::of(
        folder.command().args(["new", "lab", "--lang", "cpp", "--from"]).arg(catalogue("lab")),
    )
    .ok();
    let generate = || Outcome::of(folder.command().arg("generate").current_dir(folder.path("lab")));
    assert!(generate().stderr.contains("is up to date"));

    let (heater, weather) =
        ("lab/src/models/lab/heat/Heater.cpp", "lab/src/models/lab/heat/Weather.cpp");
    folder.write(heater, "// mine\n");
    folder.write(weather, "// mine too\n");
    let changed = edited("lab", r#"Name="reset""#, r#"Name="clear""#)
        .replace(r#"Name="Weather""#, r#"Name="Climate""#);
    folder.write("lab/smdl/lab.smpcat", changed);
    generate().ok();
    assert_eq!([folder.read(heater), folder.read(weather)], ["// mine\n", "// mine too\n"]);
    assert!(folder.read("lab/src/generated/lab/heat/Heater.h").contains("void OnClear();"));
    assert!(folder.path("lab/src/models/lab/heat/Climate.cpp").exists());
    assert!(!folder.path("lab/src/generated/lab/heat/Weather.h").exists());

    folder.write("lab/src/generated/lab/heat/Zone.h", "// taken over\n");
    generate().fails(2, &["Zone.h", "is not generated, so it is kept"]);
}

#[test]
fn a_native_type_that_is_more_than_a_name_is_refused() {
    let folder = Folder::new();
    for (old, new, what) in [
        (r#"Type="long""#, r#"Type="long; int stolen""#, "a C++ type"),
        (r#"Location="cstdint""#, r#"Location="a&quot;&#10;#define b""#, "a header"),
        (r#"Name="cppWIDE""#, r#"Name="cppA) || (1""#, "a C++ platform"),
    ] {
        folder.write("odd.smpcat", edited("attributes", old, new));
        folder.wasmp("generate odd.smpcat --lang cpp").fails(2, &["odd.smpcat:", what]);
        assert!(!folder.path("src").exists());
    }
}

#[test]
fn what_cpp_cannot_have_or_publish_gets_a_warning() {
    let folder = Folder::new();
    folder.copy(&catalogue("attributes"));
    let words = [
        "Sensor.send` is left out: C++ has no `time::namespace::Elsewhere`",
        "ISensor.pair` is not published",
        "Sensor.tune` has no default for `tune`",
        "Vector.made` is static",
    ];
    folder.wasmp("generate attributes.smpcat --lang cpp").fails(0, &words);
    assert!(!folder.read("src/generated/time_/namespace_/Sensor.h").contains("rand"));
}
