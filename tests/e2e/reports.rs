//! What reports hold. `tests/console/test_reports.py` looks at them in a browser.

use serde_json::{Value, json};
use wasmp_sandbox::sha256;

use crate::campaigns::counters;
use crate::rogues::{project, rogue_project};
use crate::support::{Folder, Outcome, example};

/// The JSON in a report, as far as a browser would take it to go.
fn data(folder: &Folder, name: &str) -> Value {
    let page = folder.read(name);
    let (_, rest) = page.split_once(r#"id="data">"#).unwrap();
    serde_json::from_str(rest.split_once('<').unwrap().0).unwrap()
}

#[test]
fn a_report_has_the_recording_the_verdicts_and_the_provenance() {
    let folder = counters("expect = [{ name = '</script><!--', that = '/Top/A.count == 4' }]");
    let command = "run --until 3s --seed 42 --record /Top/A.count --report run.html";
    assert_eq!(folder.wasmp(command).fails(1, &[]).stdout, "");
    let Value::Object(report) = data(&folder, "run.html") else { panic!() };
    let (body, provenance) = (&report["body"], &report["provenance"]);
    assert_eq!(body["recording"]["curves"][0]["values"], json!([0.0, 1.0, 2.0, 3.0]));
    assert_eq!(body["expectations"][0]["name"], "</script><!--");
    assert_eq!(body["expectations"][0]["detail"], "failed at 3s, with /Top/A.count = 3");
    assert_eq!(body["end"]["seed"], "42");
    let digest = sha256(&std::fs::read(example("tutorial")).unwrap());
    assert!(provenance["files"].as_array().unwrap().contains(&json!(["tutorial.wasm", digest])));
    assert_eq!(provenance["facts"][0][1], folder.wasmp("--version").ok().trim());
}

#[test]
fn a_long_recording_is_thinned_and_keeps_a_spike_of_one_row() {
    let folder = counters(
        "report = 'run.html'\nrecord = { paths = '/Top/B.increment', every = '500us' }\n\
         action = [{ at = '3.2105s', set = { '/Top/B.increment' = 99 } },\n\
                   { at = '3.2106s', set = { '/Top/B.increment' = 1 } }]",
    );
    folder.wasmp("test scenario.toml").ok();
    let recording = &data(&folder, "run.html")["body"]["recording"];
    let [times, values] =
        ["times", "values"].map(|key| recording["curves"][0][key].as_array().unwrap());
    assert!(recording["rows"] == 20_001 && values.len() < 4_100, "{}", values.len());
    assert_eq!(times[values.iter().position(|value| value == 99.0).unwrap()], 3.2105);
}

#[test]
fn a_failure_in_a_run_or_before_it_is_reported() {
    let Some(folder) = rogue_project("") else { return };
    let command = "run --until 9s --report run.html --record /Top/Clock.count";
    folder.wasmp(&format!("{command} --set /Top/Rogue.act=panic")).fails(1, &[]);
    let body = &data(&folder, "run.html")["body"];
    assert!(body["error"].as_str().unwrap().contains("in rogue::abuse::give_up"));
    assert_eq!(body["recording"]["rows"], 3);

    let folder = project("rogue", "", &[("Rogues::Rogue", "Connect")]).unwrap();
    folder.wasmp(command).fails(1, &[]);
    assert!(
        data(&folder, "run.html")["body"]["error"].as_str().unwrap().contains("no Connect today")
    );
}

#[test]
fn a_report_never_replaces_an_input() {
    counters("").wasmp("run --report counters.smpasb").fails(2, &["uses this file already"]);
}

#[test]
fn a_campaigns_statistics_are_those_of_the_closed_forms() {
    let folder = counters("expect = [{ that = '/Top/A.count <= 150' }]");
    let command =
        "campaign --vary /Top/A.increment=grid(1..21,21) --print /Top/A.count --report all.html";
    folder.wasmp(command).fails(1, &[]);
    let body = &data(&folder, "all.html")["body"];
    assert_eq!([&body["counts"], &body["expectations"][0]["counts"]], [&json!([15, 6, 0]); 2]);
    // Of 1 to n, the variance as a sample is n(n + 1) / 12.
    let sigma = 10.0 * f64::sqrt(21.0 * 22.0 / 12.0);
    for (name, expected) in [("mean", 110.0), ("sigma", sigma), ("5%", 20.0), ("max", 210.0)] {
        let found = body["columns"][1]["statistics"][name].as_f64().unwrap();
        assert!((found - expected).abs() < 1e-9, "{name}: {found}");
    }
    let bins = &body["columns"][0]["bins"];
    assert_eq!([&bins[0], &bins[3]], [&json!([2.5, [4, 0, 0]]), &json!([14.5, [3, 1, 0]])]);
}

#[test]
fn the_demo_says_where_its_report_is_and_keeps_it() {
    let folder = Folder::new();
    let mut demo = folder.command();
    let said = Outcome::of(demo.arg("demo").env("TMPDIR", folder.path(""))).ok();
    let (_, file) =
        said.lines().find(|line| line.ends_with(".html")).unwrap().split_once(": ").unwrap();
    let report = data(&folder, file);
    assert_eq!(report["title"], "smallsat");
    assert_eq!(report["body"]["recording"]["rows"], 24 * 60 + 1);
    assert!(report["body"]["log"].to_string().contains("payload shed"));
}
