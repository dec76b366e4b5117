use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use wasmp_smdl::{Edition, File, Kind};
use wasmp_xml::Element;

use crate::skipping::skipped;
use crate::support::{corpus, documents, parse};

/// Our own documents, which use the constructs that the corpus lacks.
fn samples() -> Vec<PathBuf> {
    let seeds = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fuzz/seeds/xml");
    fs::read_dir(seeds).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// A document, with the two departures from the schema in the corpus's `test.smpcat` corrected.
fn read(path: &Path) -> File {
    let mut text = fs::read_to_string(path).unwrap();
    if path.ends_with("modeler-tests/test.smpcat") {
        let default = r#"<Default xsi:type="Types:BoolValue" Value="true"/><Usage>"#;
        text = text.replacen("<Usage>", default, 1);
        text = text.replace(r#"Uuid="""#, r#"Uuid="00000000-0000-0000-0000-000000000001""#);
    }
    parse(&text).unwrap()
}

/// Every element by its path, with its text and the attributes that identify or link it.
fn facts(element: &Element, outer: &str, found: &mut BTreeSet<String>) {
    let kept = element.attributes.iter().filter(|it| {
        ["Id", "Name", "Uuid", "href", "title", "Unit", "Field", "Literal", "Visibility"]
            .contains(&&*it.name.local)
    });
    let kept: BTreeSet<_> = kept.map(|it| format!("{}={}", it.name.local, it.value)).collect();
    let path = format!(
        "{outer}/{}{kept:?}{:?}",
        element.name.local,
        element.kind.as_ref().map(|kind| &kind.local)
    );
    let time = element.text.parse::<wasmp_types::DateTime>().map(|time| time.to_string());
    found.insert(format!("{path} {}", time.as_deref().unwrap_or(element.text.trim())));
    element.children.iter().for_each(|child| facts(child, &path, found));
}

fn assert_round_trip(path: &Path) {
    let first = read(path);
    let written = first.document.to_xml(first.edition).unwrap();
    let second = parse(&written).unwrap();
    assert_eq!((&second.document, second.edition), (&first.document, first.edition), "{path:?}");
    assert_eq!(second.problems.to_string(), "", "{path:?}");
    // The typed documents would also agree if the reader dropped something.
    let [before, after] = [first, second].map(|file| {
        let mut found = BTreeSet::new();
        facts(&Element::parse(&file.source).unwrap(), "", &mut found);
        found
    });
    assert_eq!(before.difference(&after).collect::<Vec<_>>(), Vec::<&String>::new(), "{path:?}");
}

#[test]
fn every_construct_survives_a_round_trip() {
    let kinds: BTreeSet<_> = samples().iter().map(|path| read(path).document.kind()).collect();
    assert_eq!(kinds.len(), 6);
    samples().iter().for_each(|path| assert_round_trip(path));
}

#[test]
fn the_corpus_survives_a_round_trip() {
    let Some(corpus) = corpus() else { return };
    documents(&corpus).iter().for_each(|path| assert_round_trip(path));
}

#[test]
fn a_catalogue_converts_between_editions() {
    let Some(corpus) = corpus() else { return };
    let [old, new] = ["2020", "2025"]
        .map(|year| read(&corpus.join(format!("mission-{year}/orbital_catalogue.smpcat"))));
    assert_eq!((old.edition, new.edition), (Edition::Ecss2020, Edition::Ecss2025));
    assert_eq!(
        old.document.to_xml(new.edition).unwrap(),
        new.document.to_xml(new.edition).unwrap()
    );
    assert_eq!(old.document, new.document);
}

/// Copies the level 2 schemas beside those that they import, and adds the type that they miss.
fn level_2_schemas(schemas: &Path, to: &Path) {
    let duration = r#"<xsd:simpleType name="DayTimeDuration"><xsd:restriction base="xsd:duration"/></xsd:simpleType></xsd:schema>"#;
    let copy = |from: &str| {
        let text = fs::read_to_string(schemas.join(from))
            .unwrap()
            .replace("../Core/", "")
            .replace("../xlink", "xlink");
        let text = if from.ends_with("Elements.xsd") {
            text.replace("</xsd:schema>", duration)
        } else {
            text
        };
        fs::write(to.join(Path::new(from).file_name().unwrap()), text).unwrap();
    };
    ["l1-2020/xlink.xsd", "l1-2020/Core/Elements.xsd", "l1-2020/Core/Types.xsd"]
        .into_iter()
        .for_each(copy);
    ["l2/Smdl/Assembly.xsd", "l2/Smdl/LinkBase.xsd", "l2/Smdl/Schedule.xsd"]
        .into_iter()
        .for_each(copy);
    // The XLink schema imports xml.xsd from the network, which xmllint is told to leave alone.
    fs::copy(schemas.join("l1-2025/xml.xsd"), to.join("xml.xsd")).unwrap();
    fs::copy(schemas.join("l1-2025/xlink.xsd"), to.join("xlink.xsd")).unwrap();
}

#[test]
fn what_is_written_passes_xmllint() {
    let Some(corpus) = corpus() else { return };
    if Command::new("xmllint").arg("--version").output().is_err() {
        return skipped("it needs xmllint").unwrap_or(());
    }
    let (schemas, scratch) = (corpus.join("schemas"), tempfile::tempdir().unwrap());
    level_2_schemas(&schemas, scratch.path());
    for name in ["Catalogue", "Package", "Configuration"] {
        let text = fs::read_to_string(schemas.join(format!("l1-2020/Smdl/{name}.xsd"))).unwrap();
        let text =
            text.replace("../Core/", "").replace("../Smdl/", "").replace("../xlink", "xlink");
        fs::write(scratch.path().join(format!("{name}.xsd")), text).unwrap();
    }
    for path in documents(&corpus).into_iter().chain(samples()) {
        let file = read(&path);
        let kind: Kind = file.document.kind();
        let is_2025 = !kind.is_level_2() && file.edition == Edition::Ecss2025;
        let folder = if is_2025 { schemas.join("l1-2025") } else { scratch.path().into() };
        let written = scratch.path().join("written.xml");
        fs::write(&written, file.document.to_xml(file.edition).unwrap()).unwrap();
        let mut xmllint = Command::new("xmllint");
        xmllint
            .args(["--noout", "--nonet", "--schema"])
            .arg(folder.join(format!("{}.xsd", kind.root())));
        let output = xmllint.arg(&written).output().unwrap();
        assert!(output.status.success(), "{path:?}: {}", String::from_utf8_lossy(&output.stderr));
    }
}
