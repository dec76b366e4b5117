use std::path::Path;

use wasmp_bundle::{Archive, Error, Manifest, Range, Version};

use crate::refused;

const COMPLETE: &str = "Bundle-ManifestVersion: 2
Bundle-SymbolicName: org.example.power; singleton:=true
Bundle-Name: Power models
Bundle-Description:   Cells: and
  arrays
Bundle-Vendor: Example
Bundle-Copyright: (c) Example
";

fn parse(text: &str) -> Result<Manifest, Error> {
    Manifest::parse(Path::new("SMP.MF"), text.as_bytes())
}

#[test]
fn keys_and_values_are_read_as_annex_d_and_osgi_write_them() {
    let more = "require-bundle: a; Bundle-Version=\"1.2\", b;bundle-version=\"[1,\n 2)\", c\n";
    let text = format!("\u{feff}{COMPLETE}{more}\nName: x\nBundle-Name: y").replace('\n', "\r\n");
    let manifest = parse(&text).unwrap();
    assert_eq!(manifest.to_label(), "org.example.power 0.0.0");
    assert_eq!(manifest.get("bundle-description"), Some("Cells: and arrays"));
    let required: Vec<_> = manifest.requirements().iter().map(ToString::to_string).collect();
    assert_eq!(required, ["a;bundle-version=\"1.2.0\"", "b;bundle-version=\"[1.0.0,2.0.0)\"", "c"]);
    assert_eq!(parse(&manifest.to_string()).unwrap(), manifest);
}

#[test]
fn every_mandatory_key_must_be_there() {
    refused(
        parse("Bundle-Name: x"),
        "missing: Bundle-ManifestVersion, Bundle-SymbolicName, Bundle-Description, Bundle-Vendor, \
         Bundle-Copyright",
    );
    let made = Manifest::new("my sat (copy)..ä");
    assert_eq!(parse(&made.to_string()).unwrap().name(), "my-sat-copy");
}

#[test]
fn a_mistake_is_shown_with_its_place() {
    for (line, words) in [
        ("Bundle-Version: 1.x", "SMP.MF:8:17: `1.x` is not a version"),
        ("Bundle Version: 1", "SMP.MF:8:1: write each line as"),
        ("BUNDLE-NAME: again", "SMP.MF:8:1: BUNDLE-NAME is given twice"),
        ("Require-Bundle: a;version=1", "not `version=1`"),
        ("Require-Bundle: a;bundle-version=[1,2)", "is not a range"),
        ("Require-Bundle: ../a", "not a symbolic name"),
        ("OS-Name: \u{1b}[2J", "is not one line"),
    ] {
        refused(parse(&format!("{COMPLETE}{line}")), words);
    }
    refused(parse(&COMPLETE.replace("Version: 2", "Version: 1")), "must be 2");
}

#[test]
fn a_later_format_is_refused_before_its_keys_are_judged() {
    assert_eq!(Manifest::new("a").get("Wasmp-Format"), Some("1"));
    let with = |lines: &str| parse(&format!("{COMPLETE}{lines}"));
    assert_eq!(with("Wasmp-Format: 1\nWasmp-New: x").unwrap().get("Wasmp-New"), Some("x"));
    refused(with("Bundle-Version: x\nWasmp-Format: 2"), "SMP.MF:9:15: this bundle has format 2");
    refused(with("Wasmp-Format: 1.0"), "is a number from 1 on");
}

#[test]
fn only_ascii_lines_are_written() {
    let mut manifest = Manifest::new("a");
    refused(manifest.set("Bundle-Vendor", "x\nRequire-Bundle: y"), "is not one line");
    manifest.set("Bundle-Vendor", "Müller").unwrap();
    refused(Archive::new(&manifest).map(drop), "`Bundle-Vendor: Müller` is not");
}

#[test]
fn versions_compare_by_number_and_ranges_keep_their_ends() {
    let version = |text: &str| text.parse::<Version>().unwrap();
    assert!(version("1.10") > version("1.9.7"));
    assert_eq!(version("2"), version("2.0.0.beta-1"));
    for wrong in ["", "1.", "-1", "+1", "1.2.3.", "1.2.3.a.b", "99999999999"] {
        assert!(wrong.parse::<Version>().is_err(), "{wrong}");
    }
    for (range, expected) in [
        ("1", [false, true, true, true]),
        ("[1, 2)", [false, true, true, false]),
        ("(1,2]", [false, false, true, true]),
        ("[1.5,1.5]", [false, false, true, false]),
    ] {
        let range: Range = range.parse().unwrap();
        assert_eq!(["0.9", "1", "1.5", "2"].map(|it| range.contains(version(it))), expected);
        assert_eq!(range.to_string().parse::<Range>().unwrap(), range);
    }
}
