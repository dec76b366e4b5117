//! What `wasmp generate` writes, keeps and refuses.

use std::fs;
use std::process::Command;

use walkdir::WalkDir;

use super::workspace::{INVALID, lab};
use crate::support::{Folder, Outcome, corpus, skipped};

const HEATER: &str = "src/models/lab/heat/heater.rs";

/// A project with the catalogue in its `smdl` folder, and the code generated once.
fn project() -> Folder {
    let folder = Folder::new();
    folder.write("smdl/lab.smpcat", fs::read(lab()).unwrap());
    folder.wasmp("generate").ok();
    folder
}

fn edit(folder: &Folder, file: &str, old: &str, new: &str) {
    let text = folder.read(file);
    assert!(text.contains(old), "no `{old}` in {file}");
    folder.write(file, text.replace(old, new));
}

/// A catalogue with these types in one namespace, from line 2 on.
fn catalogue(name: &str, types: &str) -> String {
    let lab = fs::read_to_string(lab()).unwrap();
    let root = lab.lines().nth(1).unwrap().replace("lab\"", &format!("{name}\""));
    format!(
        "{root}<Namespace Id=\"{name}\" Name=\"{name}\">\n{types}</Namespace></Catalogue:Catalogue>"
    )
}

fn model(name: &str, number: u8, members: &str) -> String {
    let uuid = format!("00000000-0000-4000-8000-0000000000{number:02x}");
    format!(
        r#"<Type xsi:type="Catalogue:Model" Id="{name}" Name="{name}" Uuid="{uuid}">{members}</Type>"#
    )
}

#[test]
fn generating_again_follows_the_catalogue_and_keeps_what_the_author_wrote() {
    let folder = project();
    folder.write(HEATER, "my work");
    folder.write("src/lib.rs", "my root");
    edit(&folder, "smdl/lab.smpcat", r#"Name="gain""#, r#"Name="boostFactor""#);
    // The project is found from any folder in it.
    Outcome::of(folder.command().current_dir(folder.path("src/generated")).arg("generate")).ok();
    assert!(folder.read("src/generated/lab/heat/booster.rs").contains("boost_factor: Field<u16>"));
    assert_eq!([folder.read(HEATER), folder.read("src/lib.rs")], ["my work", "my root"]);
    folder.wasmp("generate").fails(0, &["up to date", "lib.rs does not use it yet"]);
}

#[test]
fn a_renamed_model_loses_its_generated_file_and_no_other() {
    let folder = project();
    folder.write("src/generated/notes.txt", "mine");
    edit(&folder, "smdl/lab.smpcat", r#"Name="Weather""#, r#"Name="Climate""#);
    folder
        .wasmp("generate")
        .fails(0, &["removed src/generated/lab/heat/weather.rs", "models/lab/heat/climate.rs"]);
    assert!(!folder.path("src/generated/lab/heat/weather.rs").exists());
    assert!(folder.path("src/models/lab/heat/weather.rs").exists());
    assert_eq!(folder.read("src/generated/notes.txt"), "mine");
}

#[test]
fn a_persons_file_in_the_way_stops_all_writing() {
    let folder = Folder::new();
    folder.copy(&lab());
    folder.write("src/models.rs", "my models");
    folder.wasmp("generate lab.smpcat").fails(2, &["models.rs", "not generated"]);
    assert_eq!(folder.read("src/models.rs"), "my models");
    assert_eq!(fs::read_dir(folder.path("src")).unwrap().count(), 1);
}

#[test]
fn a_generator_with_nothing_to_write_says_so_and_fails() {
    let folder = Folder::new();
    folder.wasmp("generate").fails(2, &["no smdl folder"]);
    folder.write("smdl/notes.txt", "");
    folder.wasmp("generate").fails(2, &["no catalogue"]);
    folder.write("smdl/bare.smpcat", catalogue("bare", ""));
    folder.wasmp("generate").fails(2, &["bare.smpcat:1:1", "nothing to generate"]);
    assert!(!folder.path("src").exists());
}

#[test]
fn what_cannot_leave_a_package_is_named_in_a_warning() {
    let folder = Folder::new();
    folder.copy(&lab());
    let words = ["`lab::heat::Heater.attach` is left out", "`lab::mod::Field.receive` is left out"];
    folder.wasmp("generate lab.smpcat").fails(0, &words);
}

#[test]
fn a_catalogue_that_cannot_become_code_is_refused_at_its_line() {
    let operation = |id: &str, parameters: &str| {
        format!(r#"<Operation Id="{id}" Name="go">{parameters}</Operation>"#)
    };
    let bool = r##"xlink:href="http://www.ecss.nl/smp/2019/Smdl#Smp.Bool""##;
    let parameter = format!(r#"<Parameter Id="p" Name="p"><Type {bool}/></Parameter>"#);
    let derived = operation("b", &parameter) + r##"<Base xlink:href="#A"/>"##;
    let huge = format!(
        r#"<Type xsi:type="Types:Array" Id="H" Name="H" Size="9000000000" Uuid="00000000-0000-4000-8000-000000000001"><ItemType {bool}/></Type>"#
    );
    for (types, words) in [
        (model("A", 1, r##"<Base xlink:href="#Missing"/>"##), "Missing"),
        (model("A", 1, &operation("a", "")) + &model("B", 2, &derived), "two signatures for `go`"),
        (model("A", 1, r#"<EntryPoint Id="e" Name="delete"/>"#), "keyword"),
        (
            model("A", 1, r#"<EntryPoint Id="e" Name="go"/>"#) + &model("B", 2, &derived),
            "two members `go`",
        ),
        (huge, "more than 4194304 elements"),
    ] {
        let folder = Folder::new();
        folder.write("bad.smpcat", catalogue("bad", &types));
        folder.wasmp("generate bad.smpcat").fails(2, &["bad.smpcat:2:", words]);
        assert!(!folder.path("src").exists());
    }
}

#[test]
fn the_invalid_catalogue_of_the_corpus_is_refused() {
    let Some(corpus) = corpus() else { return };
    let folder = Folder::new();
    Outcome::of(folder.command().arg("generate").arg(corpus.join(INVALID)))
        .fails(2, &["test.smpcat:", "Uuid"]);
}

#[test]
fn documents_from_other_folders_are_carried_side_by_side() {
    let folder = Folder::new();
    let holder = r#"<Container Id="c" Name="parts"><Type xlink:href="../their%20stuff/a.smpcat#Part"/></Container>"#;
    folder.write("ours/a.smpcat", catalogue("ours", &model("Whole", 1, holder)));
    folder.write("their stuff/a.smpcat", catalogue("theirs", &model("Part", 2, "")));
    folder.wasmp("generate ours/a.smpcat").ok();
    assert!(
        folder.path("src/models/ours/whole.rs").exists()
            && !folder.path("src/models/theirs").exists()
    );
    assert!(folder.read("src/generated/smdl/a.smpcat").contains(r#"href="a_2.smpcat#Part""#));
    folder.wasmp("check src/generated/smdl/a.smppkg").ok();
}

#[test]
fn rustfmt_finds_nothing_to_change() {
    if !Command::new("rustfmt").arg("--version").output().is_ok_and(|it| it.status.success()) {
        return skipped("rustfmt is not installed").unwrap_or(());
    }
    let folder = project();
    let files = WalkDir::new(folder.path("src")).into_iter().map(|it| it.unwrap().into_path());
    let files = files.filter(|file| file.extension().is_some_and(|it| it == "rs"));
    let check =
        Outcome::of(Command::new("rustfmt").args(["--check", "--edition", "2024"]).args(files));
    assert_eq!((check.status, &*check.stdout), (0, ""));
}
