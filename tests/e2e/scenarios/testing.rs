//! `wasmp test`.

use super::scenario;
use crate::support::Folder;

fn suite() -> Folder {
    let folder = scenario("until = '3s'");
    let case = |name, rest| folder.write(name, format!("inputs = ['../scenario.toml']\n{rest}"));
    case("cases/good.toml", "expect = [{ that = '/Top/A.count == 3' }]");
    case(
        "cases/bad.toml",
        "expect = [{ that = '/Top/A.count < 2', always = true, name = '<b> & \"c\"' }, { that = '/Top/B.count == 6' }]",
    );
    folder.write("Cargo.toml", "[package]\nname = 'not-a-scenario'");
    folder.write("target/CACHEDIR.TAG", "");
    folder.write("target/stale.toml", "until = 'never'");
    folder
}

#[test]
fn it_runs_each_scenario_in_a_folder_and_fails_if_one_does() {
    let folder = suite();
    let outcome = folder.wasmp("test").fails(1, &["2 passed, 1 failed"]);
    let lines = Vec::from_iter(outcome.stdout.lines().map(str::trim));
    assert_eq!(
        [lines[0], lines[2], lines[3]],
        ["FAILED cases/bad.toml", "ok     cases/good.toml", "ok     scenario.toml"]
    );
    assert!(lines[1].ends_with("failed at 2s, with /Top/A.count = 2"), "{}", lines[1]);
    folder.wasmp("test cases/good.toml").ok();
}

#[test]
fn a_broken_scenario_is_an_error_and_the_rest_still_run() {
    let folder = suite();
    folder.write("cases/broken.toml", "inputs = [");
    folder.write("cases/endless.toml", "inputs = ['../tutorial.wasm']");
    let outcome = folder.wasmp("test cases --junit results.xml").fails(2, &["1 passed, 3 failed"]);
    assert!(
        outcome.stdout.contains("cases/broken.toml:1:11")
            && outcome.stdout.contains("needs `until`")
    );

    let xml = folder.read("results.xml");
    assert!(
        xml.contains(r#"<testsuites name="wasmp" tests="7" failures="1" errors="2" skipped="0">"#),
        "{xml}"
    );
    assert!(
        xml.contains(r#"classname="cases/bad.toml" name="&lt;b&gt; &amp; &quot;c&quot;">"#),
        "{xml}"
    );
}

#[test]
fn having_nothing_to_run_or_writing_over_a_scenario_is_refused() {
    Folder::new().wasmp("test").fails(2, &["no scenario here"]);
    suite().wasmp("test --junit cases/good.toml").fails(2, &["uses this file"]);
}
