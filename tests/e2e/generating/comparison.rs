//! `wasmp check PACKAGE CATALOGUE`.

use std::fs;

use super::workspace::{generated, lab};
use crate::support::{Folder, Outcome, corpus, example};

/// Checks the package against its catalogue, with the first `old` in that replaced.
fn check(old: &str, new: &str, options: &str) -> Option<Outcome> {
    let (folder, catalogue) = (Folder::new(), fs::read_to_string(lab()).unwrap());
    assert!(catalogue.contains(old), "no `{old}` in the catalogue");
    folder.copy(&generated("lab")?);
    folder.write("lab.smpcat", catalogue.replacen(old, new, 1));
    Some(folder.wasmp(&format!("check generated-lab.wasm lab.smpcat {options}")))
}

#[test]
fn each_broken_promise_is_an_error_at_its_place_in_the_catalogue() {
    #[rustfmt::skip]
    let cases = [
        (r#"Unit="K""#, r#"Unit="degC""#, "the unit of `lab::heat::Kelvin` is `degC`, but `K` in the package `lab`"),
        (r#"Maximum="500""#, r#"Maximum="400""#, "the maximum of `lab::heat::Watts` is `400`, but `500`"),
        (r#"Name="MODE_OFF" Value="-1""#, r#"Name="MODE_OFF" Value="0""#, "the value of `lab::heat::Mode.MODE_OFF` is 0, but -1"),
        (r#"Value="20""#, r#"Value="21""#, "the default of `lab::heat::Booster.power` is `21`, but `20`"),
        (r#"Value="2" Literal="VK_Expert""#, r#"Value="1" Literal="VK_Debug""#, "the view of `lab::heat::Heater.history` is Debug, but Expert"),
        (r#"Name="gain""#, r#"Name="gains""#, "`lab::heat::Booster.gains` is missing"),
        (r#" Input="true""#, "", "the attribute Input of `lab::heat::Heater.power` is false, but true"),
        (r#"Direction="out""#, r#"Direction="inout""#, "the list of parameters of `lab::heat::Heater.Request`"),
        (r#" Access="readOnly""#, "", "the access of `lab::heat::Panel.energy` is readWrite, but readOnly"),
        (r#"Upper="2""#, r#"Upper="3""#, "the upper bound of `lab::heat::Panel.spare` is `3`, but `2`"),
        (r#"Attributes.Failure"#, "Attributes.Forcible", "`lab::heat::Heater.broken` is a field, but a failure"),
        ("907a70c3-1012", "907a70c3-0000", "`lab::heat::Heater` has the UUID 907a70c3-1012"),
        ("923a7369-94e3", "923a7369-0000", "`lab::heat::Heater` is no `lab::heat::IHeater`"),
        ("9531985d-5d9d", "9531985d-0000", "the type of `lab::heat::Heater.power` is 9531985d-0000"),
    ];
    for (old, new, message) in cases {
        let Some(outcome) = check(old, new, "") else { return };
        let is_reported = |line: &str| {
            line.starts_with("lab.smpcat:") && line.contains(&format!(": error: {message}"))
        };
        let outcome = outcome.fails(2, &[]);
        assert!(outcome.stderr.lines().any(is_reported), "no `{message}` in:\n{}", outcome.stderr);
    }
}

#[test]
fn what_the_catalogue_leaves_open_is_a_warning() {
    let default = r#"<Default xsi:type="Types:UInt16Value" Value="3"/>"#;
    let Some(outcome) = check(default, "", "") else { return };
    outcome.fails(0, &["warning: the default of `lab::heat::Booster.gain` is `0`, but `3`"]);
    check(default, "", "--strict").unwrap().fails(2, &["error: the default of"]);
}

#[test]
fn a_package_of_other_models_implements_nothing() {
    let folder = Folder::new();
    Outcome::of(folder.command().arg("check").args([example("tutorial"), lab()])).fails(
        2,
        &[
            "error: no package here implements `lab::heat::Panel`",
            "`Tutorial::Counter`, which no catalogue",
        ],
    );
}

/// Exports the package, with `old` in the documents that it carries replaced by as many bytes.
fn export_patched(old: &str, new: &str) -> Option<(Folder, Outcome)> {
    let mut bytes = fs::read(generated("lab")?).unwrap();
    let start = bytes.windows(old.len()).position(|it| it == old.as_bytes()).unwrap();
    bytes[start..][..old.len()].copy_from_slice(new.as_bytes());
    let folder = Folder::new();
    folder.write("patched.wasm", bytes);
    let outcome = folder.wasmp("export patched.wasm");
    Some((folder, outcome))
}

#[test]
fn a_package_that_has_strayed_exports_what_it_publishes() {
    let Some((folder, outcome)) = export_patched(r#"Maximum="500""#, r#"Maximum="400""#) else {
        return;
    };
    outcome.fails(0, &["the maximum of `lab::heat::Watts`", "does not keep to"]);
    assert!(folder.read("lab.smpcat").contains(r#"Maximum="500""#));
}

#[test]
fn a_carried_document_cannot_link_to_a_file_outside_the_package() {
    let Some((_, outcome)) = export_patched("lab.smpcat#Kelvin", "../.smpcat#Kelvin") else {
        return;
    };
    outcome.fails(0, &["does not carry this document", "does not keep to"]);
}

#[test]
fn the_orbital_packages_keep_to_their_documents() {
    let (Some(corpus), Some(avionics), Some(orbit)) =
        (corpus(), generated("avionics"), generated("orbit"))
    else {
        return;
    };
    let documents = ["avionics", "orbital"]
        .map(|it| corpus.join(format!("smp/mission-2025/{it}_catalogue.smppkg")));
    let folder = Folder::new();
    let both =
        Outcome::of(folder.command().arg("check").args([&avionics, &orbit]).args(&documents));
    assert!(both.status == 0 && !both.stderr.contains("in the package"), "{}", both.stderr);
    Outcome::of(folder.command().arg("check").arg(avionics).args(documents))
        .fails(2, &["error: no package here implements `demo::orbit::PowerRouter`"]);
}
