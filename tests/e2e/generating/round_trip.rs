//! From a catalogue to Rust, to a component, and to a catalogue again.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use wasmp::smp::Simple;
use wasmp_smdl::types::TypeKind;
use wasmp_smdl::value::{Value, ValueKind};
use wasmp_smdl::{Catalogues, File, Library, Xlink};

use super::workspace::{catalogues, generated, lab, round_trip_catalogues};
use crate::support::{Folder, Outcome, corpus, example, validate};

/// Exports a package into a folder, checks the documents, and gives their files.
fn export(folder: &Folder, package: &Path, options: &str) -> Vec<PathBuf> {
    let exported =
        Outcome::of(folder.command().arg("export").arg(package).args(options.split_whitespace()));
    assert_eq!(exported.stderr, "");
    let files: Vec<_> = exported.ok().lines().map(|name| folder.path(name)).collect();
    let check = Outcome::of(folder.command().arg("check").arg(package).args(&files));
    assert!(check.status == 0 && !check.stderr.contains("in the package"), "{}", check.stderr);
    files.iter().for_each(|file| validate_edition(file));
    files
}

/// Checks a document against the ECSS schema of its edition.
fn validate_edition(file: &Path) {
    let root = File::read(file).unwrap().document.kind().root();
    let is_2025 = fs::read_to_string(file).unwrap().contains("smp/2025/Smdl");
    let edition = if is_2025 { "l1-2025" } else { "l1-2020/Smdl" };
    validate(file, &format!("smp/schemas/{edition}/{root}.xsd"));
}

/// What some catalogues say of names, UUIDs, types, units, views and defaults, a statement a line.
fn statements(files: &[PathBuf]) -> BTreeSet<String> {
    let (mut library, mut all) = (Library::default(), Catalogues::default());
    for file in files {
        let file = library.open(file).unwrap();
        all.add(&mut library, &file);
    }
    let name = |link: &Xlink| {
        let entry = &all[all.type_of(link).unwrap()];
        match &entry.ty.kind {
            TypeKind::Event(event) => {
                format!("{:?}", event.argument.as_ref().map(|it| all.resolve(it).unwrap().0))
            }
            kind if entry.is_standard && kind.is_reference() => "any".into(),
            _ => entry.name.clone(),
        }
    };
    let view = |named| {
        all.attribute(named, "View").and_then(Value::simple).cloned().unwrap_or(Simple::Int32(3))
    };
    let mut lines = BTreeSet::new();
    for (id, entry) in all.types().filter(|(_, entry)| !entry.is_standard) {
        let (kind, mut say) =
            (&entry.ty.kind, |text: String| _ = lines.insert(format!("{} {text}", entry.name)));
        if kind.is_reference() || kind.is_value() && !matches!(kind, TypeKind::Primitive(_)) {
            say(format!("{} {:?}", entry.ty.uuid, all.primitive(id)));
        }
        kind.bases()
            .into_iter()
            .map(name)
            .filter(|it| !it.starts_with("Smp::") && it != "any")
            .for_each(|it| say(format!("is {it}")));
        match kind {
            TypeKind::Integer(it) => say(format!("{:?}", (&it.unit, it.minimum, it.maximum))),
            TypeKind::Float(it) => say(format!(
                "{:?}",
                (&it.unit, it.minimum, it.maximum, it.min_inclusive, it.max_inclusive)
            )),
            TypeKind::String(it) => say(format!("length {}", it.length)),
            TypeKind::Array(it) => say(format!("{} of {}", it.size, name(&it.item))),
            TypeKind::Enumeration(it) => {
                it.literals.iter().for_each(|it| say(format!("{} = {}", it.named.name, it.value)))
            }
            _ => {}
        }
        for it in kind.fields() {
            let field = &it.named.name;
            say(format!(
                "{field}: {} {:?} view {}",
                name(&it.ty),
                (it.state, it.input, it.output),
                view(&it.named)
            ));
            let leaves = it.default.iter().filter(|_| kind.is_reference()).flat_map(leaves);
            leaves
                .filter(|leaf| *leaf != Simple::zero(leaf.kind()))
                .for_each(|leaf| say(format!("{field} starts with {leaf}")));
        }
        let (_, properties, operations) =
            if kind.is_reference() { kind.features() } else { Default::default() };
        properties.iter().for_each(|it| {
            say(format!(
                "{}: {} {} view {}",
                it.named.name,
                name(&it.ty),
                it.access,
                view(&it.named)
            ))
        });
        for operation in operations {
            say(format!("{}() view {}", operation.named.name, view(&operation.named)));
            operation.parameters.iter().for_each(|it| {
                say(format!("{}({} {})", operation.named.name, it.direction, name(&it.ty)))
            });
        }
        if let Some(it) = kind.component() {
            say(kind.name().into());
            it.entry_points
                .iter()
                .for_each(|it| say(format!("{} view {}", it.named.name, view(&it.named))));
            it.event_sinks
                .iter()
                .for_each(|it| say(format!("sink {}: {}", it.named.name, name(&it.ty))));
            it.event_sources
                .iter()
                .for_each(|it| say(format!("source {}: {}", it.named.name, name(&it.ty))));
            it.containers.iter().for_each(|it| {
                say(format!("holds {}: {} {}..{}", it.named.name, name(&it.ty), it.lower, it.upper))
            });
            it.references.iter().for_each(|it| {
                say(format!("uses {}: {} {}..{}", it.named.name, name(&it.ty), it.lower, it.upper))
            });
        }
    }
    lines
}

fn leaves(value: &Value) -> Vec<Simple> {
    match &value.kind {
        ValueKind::Simple { .. } => value.simple().cloned().into_iter().collect(),
        ValueKind::Array { items, .. } | ValueKind::Structure(items) => {
            items.iter().flat_map(leaves).collect()
        }
        other => panic!("{other:?}"),
    }
}

/// What is lost from some catalogues when only the package's published members are looked at.
fn lost(package: &Path, catalogues: &[PathBuf], at_least: usize) -> Vec<String> {
    let (folder, before) = (Folder::new(), statements(catalogues));
    assert!(before.len() >= at_least, "only {} statements", before.len());
    before.difference(&statements(&export(&folder, package, "--observed"))).cloned().collect()
}

#[test]
fn a_package_shows_the_views_units_and_defaults_of_its_catalogue() {
    let Some(package) = generated("lab") else { return };
    let expected = [
        // An override looks the same as what is inherited, so only the base declares it.
        "lab::heat::Booster demand() view 3",
        "lab::heat::Booster demand(Return lab::heat::Watts)",
        // The generator has warned of this one, whose parameter is a native type.
        "lab::heat::Heater attach() view 3",
        "lab::heat::Heater attach(In lab::heat::Socket)",
        "lab::heat::Heater demand() view 3",
        "lab::heat::Heater demand(Return lab::heat::Watts)",
    ];
    assert_eq!(lost(&package, &[lab()], 100), expected);
}

#[test]
fn so_does_one_of_all_the_corpus_catalogues() {
    let (Some(package), Some(corpus)) = (generated("corpus"), corpus()) else { return };
    assert_eq!(lost(&package, &round_trip_catalogues(&corpus), 800), [""; 0]);
}

#[test]
fn the_code_of_every_valid_corpus_catalogue_compiles_with_no_warning() {
    let Some(package) = generated("each") else { return };
    assert!(
        Outcome::of(Folder::new().command().arg("inspect").arg(package))
            .ok()
            .starts_with("package each")
    );
}

#[test]
fn an_export_keeps_every_id_uuid_and_attribute() {
    let Some(package) = generated("lab") else { return };
    let folder = Folder::new();
    assert_eq!(
        export(&folder, &package, ""),
        ["lab.smppkg", "lab.smpcat"].map(|it| folder.path(it))
    );
    assert_eq!(
        File::read(folder.path("lab.smpcat")).unwrap().document,
        File::read(lab()).unwrap().document
    );
}

#[test]
fn catalogues_that_depend_on_an_exported_one_still_resolve() {
    let (Some(package), Some(corpus)) = (generated("avionics"), corpus()) else { return };
    let folder = Folder::new();
    export(&folder, &package, "");
    assert_eq!(catalogues(&folder.path("")).len(), 2);
    folder.copy(&corpus.join("smp/mission-2025/orbital_catalogue.smpcat"));
    folder.wasmp("check orbital_catalogue.smpcat").ok();
}

#[test]
fn a_package_that_was_written_by_hand_exports_a_catalogue_to_generate_from() {
    for (name, expected) in [
        (
            "tutorial",
            ["Tutorial::Counter increment starts with 1", "Tutorial::Counter scale(In Smp::Int64)"],
        ),
        (
            "platform",
            ["::Equipment switch_power(In Smp::Bool)", "::DataSource read(Return Smp::UInt64)"],
        ),
    ] {
        let folder = Folder::new();
        let said = statements(&export(&folder, &example(name), "--out smdl"));
        assert!(expected.iter().all(|it| said.iter().any(|line| line.ends_with(it))), "{said:#?}");
        folder.wasmp("generate").ok();
    }
}

#[test]
fn the_unit_of_a_field_survives_export_and_generation() {
    let folder = Folder::new();
    export(&folder, &example("platform"), "--out smdl");
    folder.wasmp("generate").ok();
    let files = walkdir::WalkDir::new(folder.path("src/generated")).into_iter().map(Result::unwrap);
    let battery = files.into_iter().find(|file| file.file_name() == "battery.rs").unwrap();
    assert!(fs::read_to_string(battery.path()).unwrap().contains(r#"unit = "W""#));
}

#[test]
fn an_export_replaces_a_different_file_only_if_forced() {
    let folder = Folder::new();
    folder.copy(&example("tutorial"));
    folder.write("Tutorial.smpcat", "mine");
    folder.wasmp("export tutorial.wasm").fails(2, &["Tutorial.smpcat", "--force"]);
    assert!(folder.read("Tutorial.smpcat") == "mine" && !folder.path("Tutorial.smppkg").exists());
    folder.wasmp("export tutorial.wasm --force").ok();
    folder.wasmp("export tutorial.wasm").ok();
    folder.wasmp("export Tutorial.smpcat").fails(2, &["Tutorial.smpcat"]);
}
