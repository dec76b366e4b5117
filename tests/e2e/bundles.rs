//! Bundles, from their author to their customer.

use std::fs;

use wasmp::scenario::Trust;
use wasmp::{Scenario, Simulation};
use wasmp_bundle::{Archive, Bundle, Format, Manifest};

use crate::support::{Folder, example};

const COUNTERS: &str = include_str!("counters.smpasb");
const RUN: &str = "inputs = ['tutorial.wasm', 'counters.smpasb']\nuntil = '3s'\n";

/// An assembly with a group `name`, whose child `Part` is the assembly in `file`.
fn nesting(name: &str, file: &str) -> String {
    format!(
        r#"<A:Assembly xmlns:A="http://www.ecss.nl/smp/2025/Smdl/Assembly" Id="a" Name="a">
  <Model Name="{name}" Implementation="Tutorial::Group">
    <Assembly Container="children" Name="Part"><Assembly>{file}</Assembly></Assembly>
  </Model>
</A:Assembly>"#
    )
}

fn package_document(name: &str, needs: &str) -> String {
    let needs = if needs.is_empty() {
        String::new()
    } else {
        format!(r#"<Dependency xlink:href="{needs}"/>"#)
    };
    format!(
        r#"<P:Package xmlns:P="http://www.ecss.nl/smp/2025/Smdl/Package" xmlns:xlink="http://www.w3.org/1999/xlink" Id="{name}" Name="{name}">{needs}</P:Package>"#
    )
}

fn author() -> Folder {
    let folder = Folder::new();
    folder.copy(&example("tutorial"));
    folder.write("counters.smpasb", COUNTERS);
    folder
}

/// Writes `NAME.tar` as a stranger might, with the tutorial's package and these files.
fn by_hand(folder: &Folder, name: &str, files: &[(&str, &str)]) {
    let mut archive = Archive::new(&Manifest::new(name)).unwrap();
    archive.add("tutorial.wasm", fs::read(example("tutorial")).unwrap()).unwrap();
    files.iter().for_each(|(name, text)| archive.add(name, text.as_bytes().into()).unwrap());
    folder.write(&format!("{name}.tar"), archive.to_bytes(Format::Tar).unwrap());
}

fn with_scenario(scenario: &str) -> Folder {
    let folder = Folder::new();
    by_hand(&folder, "b", &[("scenario.toml", scenario), ("counters.smpasb", COUNTERS)]);
    folder
}

#[test]
fn a_customer_gets_the_authors_result_from_every_format() {
    let (author, customer) = (Folder::new(), Folder::new());
    author.wasmp("demo --export .").ok();
    let result = author.wasmp("run --until 10min --json --store end.wbp").ok();
    let recording = Scenario::of([author.path("scenario.toml")]).unwrap().record.out.unwrap();
    for (file, recorded) in [("sat.zip", ""), ("sat.tar", "-2"), ("sat.tar.gz", "-3")] {
        assert_eq!(author.wasmp(&format!("bundle --out {file}")).ok(), format!("{file}\n"));
        customer.copy(&author.path(file));
        assert_eq!(
            customer.wasmp(&format!("run {file} --until 10min --json --store end.wbp")).ok(),
            result
        );
        assert_eq!(
            fs::read(customer.path("end.wbp")).unwrap(),
            fs::read(author.path("end.wbp")).unwrap()
        );
        let name = format!("{}{recorded}.csv", recording.file_stem().unwrap().display());
        assert_eq!(customer.read(&name), fs::read_to_string(&recording).unwrap());
    }
    customer.wasmp("check sat.zip").ok();
}

#[test]
fn the_same_inputs_give_the_same_bytes_wherever_they_are() {
    let bytes = || {
        let folder = author();
        folder.write("scenario.toml", RUN);
        folder.wasmp("bundle --name counters").ok();
        fs::read(folder.path("counters.zip")).unwrap()
    };
    assert_eq!(bytes(), bytes());
}

#[test]
fn a_bundle_holds_what_its_documents_pull_in_and_nothing_else() {
    let (author, customer) = (author(), Folder::new());
    author.write("sat/top.smpasb", nesting("Sat", "../common/middle.smpasb"));
    author.write("common/middle.smpasb", nesting("Middle", "leaf.smpasb"));
    author.write("library/leaf.smpasb", COUNTERS);
    author.write("library/unused.smpasb", COUNTERS);
    let package = example("tutorial").display().to_string();
    let scenario = format!(
        "inputs = ['{package}', 'top.smpasb']\nsearch = ['../library']\nuntil = '3s'\n\
         set.'/Sat/Part/Part/A.increment' = 5\n\
         record = {{ paths = ['/Sat/Part/Part/A.count'], out = '../results/a.csv' }}"
    );
    author.write("sat/scenario.toml", scenario);
    author.wasmp("bundle sat/scenario.toml").ok();

    let bundle = Bundle::unpack(&author.path("sat.zip")).unwrap();
    let held = [
        "SMP.MF",
        "common/middle.smpasb",
        "external/tutorial.wasm",
        "library/leaf.smpasb",
        "sat/top.smpasb",
        "scenario.toml",
        "smdl/1/Tutorial.smpcat",
        "smdl/1/Tutorial.smppkg",
    ];
    assert_eq!(bundle.files(), held.map(|name| bundle.folder().join(name)));
    customer.copy(&author.path("sat.zip"));
    customer.wasmp("run sat.zip").ok();
    assert!(customer.read("a.csv").ends_with("3,15\n"), "{}", customer.read("a.csv"));
}

#[test]
fn a_bundle_keeps_the_base_the_series_the_actions_and_the_start_of_its_scenario() {
    let (author, customer) = (author(), Folder::new());
    author.wasmp("run tutorial.wasm counters.smpasb --until 1s --store start.wbp").ok();
    author.write("data/steps.csv", "time,/Top/A.increment\n1.5,10\n");
    author.write(
        "base.toml",
        format!("{RUN}restore = 'start.wbp'\nseries = [{{ file = 'data/steps.csv' }}]"),
    );
    let script = "inputs = ['../base.toml']\n\
        action = [{ at = '2500ms', set.'/Top/A.increment' = 100, store = '../data/middle.wbp' }]\n\
        expect = [{ that = '/Top/A.count == 111' }]";
    author.write("case/scenario.toml", script);
    author.wasmp("bundle case/scenario.toml").ok();
    customer.copy(&author.path("case.zip"));
    assert_eq!(customer.wasmp("run case.zip --print /Top/A.count").ok(), "/Top/A.count = 111\n");
    assert!(customer.path("middle.wbp").exists());
    customer.wasmp("run case.zip --until 4s").fails(1, &["/Top/A.count == 111"]);
    customer.wasmp("run case.zip --store case.zip").fails(2, &["the run uses this file already"]);

    // A scenario that builds on it takes what happens, but not what is kept or checked.
    fs::remove_file(customer.path("middle.wbp")).unwrap();
    customer.write("scenario.toml", "inputs = ['case.zip']\nuntil = '4s'");
    assert_eq!(customer.wasmp("run --print /Top/A.count").ok(), "/Top/A.count = 211\n");
    assert!(!customer.path("middle.wbp").exists());
}

#[test]
fn the_manifest_comes_from_a_file_and_from_options_and_is_shown() {
    let folder = author();
    folder.write(
        "SMP.MF",
        "Bundle-SymbolicName: org.example.counters\nBundle-Version: 1\nOS-Name: any",
    );
    folder.wasmp("bundle tutorial.wasm counters.smpasb --version 1.2 --vendor Example").ok();
    let shown = folder.wasmp("inspect org.example.counters.zip").ok();
    for line in [
        "bundle org.example.counters 1.2.0",
        "Bundle-Vendor: Example",
        "OS-Name: any",
        "counters.smpasb",
        "model Tutorial::Counter",
    ] {
        assert!(shown.contains(line), "no `{line}` in:\n{shown}");
    }
    let diagram = folder.wasmp("inspect org.example.counters.zip --format dot").ok();
    assert_eq!(diagram, folder.wasmp("inspect counters.smpasb --format dot").ok());
    folder.write("SMP.MF", "Bundle-Version: one");
    folder.wasmp("bundle tutorial.wasm").fails(2, &["SMP.MF:1:17: `one` is not a version"]);
}

#[test]
fn only_an_earlier_build_is_replaced_and_only_by_a_bundle_that_works() {
    let folder = author();
    folder.wasmp("bundle tutorial.wasm").ok();
    folder.wasmp("bundle tutorial.wasm --version 2").ok();
    let built = fs::read(folder.path("tutorial.zip")).unwrap();
    folder.write("notes.zip", "mine");
    for arguments in [
        "tutorial.wasm --out notes.zip",
        "tutorial.wasm --name other --out tutorial.zip",
        "tutorial.zip",
    ] {
        folder.wasmp(&format!("bundle {arguments}")).fails(2, &["no earlier build"]);
    }
    folder.write("wrong.smpasb", COUNTERS.replace("A.output", "A.outptu"));
    folder.wasmp("bundle tutorial.wasm wrong.smpasb").fails(2, &["wrong.smpasb:9:"]);
    folder.write("scenario.toml", "[[package]]\nfile = 'tutorial.wasm'\nlimits.memory = '2GiB'");
    folder
        .wasmp("bundle --name tutorial")
        .fails(2, &["scenario.toml: a bundle cannot raise `memory`"]);
    assert_eq!(
        (folder.read("notes.zip"), fs::read(folder.path("tutorial.zip")).unwrap()),
        ("mine".into(), built)
    );
}

#[test]
fn a_bundle_among_the_inputs_is_required_or_else_copied() {
    let (author, customer) = (author(), Folder::new());
    author.wasmp("bundle tutorial.wasm counters.smpasb --name parts --version 1.5").ok();
    fs::remove_file(author.path("counters.smpasb")).unwrap();
    author.write("sat.smpasb", nesting("Sat", "counters.smpasb"));
    author.wasmp("bundle sat.smpasb parts.zip").fails(0, &["also needs the bundle parts"]);
    author.wasmp("bundle sat.smpasb parts.zip --name whole --self-contained").ok();
    let run =
        |inputs| customer.wasmp(&format!("run {inputs} --until 2s --print /Sat/Part/B.count"));
    let expected = "/Sat/Part/B.count = 3\n";

    ["sat.zip", "whole.zip"].iter().for_each(|name| customer.copy(&author.path(name)));
    assert_eq!(run("whole.zip").ok(), expected);
    run("sat.zip").fails(2, &["sat.zip: it requires parts;bundle-version=\"1.5.0\""]);
    customer.write("lib/parts.zip", fs::read(author.path("parts.zip")).unwrap());
    assert_eq!(run("sat.zip lib/parts.zip").ok(), expected);
    let mut scenario = Scenario::gather([customer.path("sat.zip")]).unwrap();
    scenario.search.push(customer.path("lib"));
    assert_eq!(scenario.open_bundles().unwrap().bundles().count(), 2);
    customer.copy(&author.path("parts.zip"));
    assert_eq!(run("sat.zip").ok(), expected);
    run("sat.zip parts.zip lib/parts.zip").fails(2, &["a bundle is there twice: parts 1.5.0"]);
    // The example assembly of a required bundle is not part of the run.
    customer.wasmp("run sat.zip --until 1s --print /Top/A.count").fails(2, &["/Top"]);
}

#[test]
fn packages_load_in_the_order_of_their_dependencies() {
    let folder = author();
    folder.copy(&example("environment"));
    folder.write("tutorial.smppkg", package_document("tutorial", "environment.smppkg"));
    folder.wasmp("bundle tutorial.wasm").fails(2, &["cannot find the file `environment.smppkg`"]);
    folder.write("environment.smppkg", package_document("environment", ""));
    folder.wasmp("bundle tutorial.wasm environment.wasm").ok();
    let simulation =
        Simulation::load(&Scenario::of([folder.path("tutorial.zip")]).unwrap()).unwrap();
    let names: Vec<_> = simulation.packages().into_iter().map(|(_, name)| name).collect();
    assert!(names.ends_with(&["Environment".into(), "Tutorial".into()]), "{names:?}");
}

#[test]
fn a_bundle_with_no_scenario_runs_its_outermost_documents() {
    let folder = Folder::new();
    by_hand(
        &folder,
        "b",
        &[("sat.smpasb", &nesting("Sat", "counters.smpasb")), ("parts/counters.smpasb", COUNTERS)],
    );
    let run = |path| folder.wasmp(&format!("run b.tar --until 2s --print {path}"));
    assert_eq!(run("/Sat/Part/A.count").ok(), "/Sat/Part/A.count = 2\n");
    run("/Top/A.count").fails(2, &["/Top"]);
}

#[test]
fn a_bundle_cannot_grant_itself_anything() {
    let package = "[[package]]\nfile = 'tutorial.wasm'\n";
    let mut cases = vec![
        ("model-breakpoints = 'stored'".to_owned(), "model-breakpoints"),
        ("events-per-instant = 10_000_001".into(), "events-per-instant"),
        (format!("{package}folders = [{{ path = '.', mount = '/' }}]"), "folders"),
        (format!("{package}limits.time = '11s'"), "time"),
    ];
    let counted = ["memory", "objects", "log", "state", "call-depth", "pending-events"];
    cases.extend(counted.map(|key| (format!("{package}limits.{key} = 2_000_000_000"), key)));
    for (scenario, key) in cases {
        let words = ["b.tar/scenario.toml: a bundle cannot", &format!("`{key}`")];
        with_scenario(&scenario).wasmp("run b.tar").fails(2, &words);
    }
}

#[test]
fn the_user_grants_and_restricts_a_whole_bundle() {
    let folder = with_scenario(&format!(
        "{RUN}[[package]]\nfile = 'tutorial.wasm'\ntrust = 'full'\nlimits.log = 1000"
    ));
    let own = "[[package]]\nfile = 'b.tar'\ntrust = 'restricted'\nlimits.memory = '2GiB'\n";
    let scenario = Scenario::of([folder.write("scenario.toml", own)]).unwrap();
    let grants = &scenario.packages[0].grants;
    assert_eq!(
        (grants.trust, grants.limits.memory, grants.limits.log),
        (Trust::Restricted, 2 << 30, 1000)
    );
    assert_eq!(folder.wasmp("run --print /Top/A.count").ok(), "/Top/A.count = 3\n");
    folder.write("scenario.toml", format!("{own}sha256 = '00'"));
    folder.wasmp("run").fails(2, &["b.tar: its SHA-256 is"]);

    let mut manifest = Manifest::new("shell");
    manifest.set("Require-Bundle", "b").unwrap();
    folder.write("shell.tar", Archive::new(&manifest).unwrap().to_bytes(Format::Tar).unwrap());
    let scenario =
        Scenario::of([folder.write("scenario.toml", own.replace("b.tar", "shell.tar"))]).unwrap();
    assert_eq!(scenario.packages[0].grants.trust, Trust::Restricted);
}

#[test]
fn a_bundle_cannot_name_a_file_outside_it() {
    let other = author();
    let path = |name| other.path(name).display().to_string();
    for scenario in [
        format!("inputs = ['{}']", path("counters.smpasb")),
        format!("search = ['{}']", path("")),
        format!("[[package]]\nfile = '{}'", path("tutorial.wasm")),
        format!("series = [{{ file = '{}' }}]", path("tutorial.wasm")),
        format!("restore = '{}'", path("tutorial.wasm")),
        "inputs = ['..\\b.tar\\counters.smpasb']".into(),
    ] {
        with_scenario(&scenario).wasmp("run b.tar").fails(2, &["is not in the bundle"]);
    }
    let (folder, secret) = (author(), other.write("secret", "<hidden words"));
    for (name, text, words) in [
        ("a.smpasb", nesting("A", &path("counters.smpasb")), "is not in the bundle"),
        ("a.smppkg", package_document("a", secret.to_str().unwrap()), "is not in the bundle"),
        ("a.smpasb", nesting("A", "counters.smpasb"), "cannot find the file"),
    ] {
        by_hand(&folder, "b", &[(name, &text)]);
        assert!(!folder.wasmp("check b.tar").fails(2, &[words]).stderr.contains("hidden words"));
    }
    let base = format!("inputs = ['{}']", other.write("secret.toml", "hidden words").display());
    by_hand(&folder, "b", &[("scenario.toml", "inputs = ['base.toml']"), ("base.toml", &base)]);
    folder.wasmp("run b.tar").fails(2, &["base.toml: `", "is not in the bundle"]);
    by_hand(
        &folder,
        "b",
        &[("scenario.toml", "inputs = ['inner.zip']"), ("inner.zip", "PK\x03\x04")],
    );
    folder.wasmp("run b.tar").fails(2, &["a bundle cannot hold another"]);
}

#[test]
fn a_bundle_writes_only_new_plain_files_in_the_current_folder() {
    let record =
        |out: &str| format!("{RUN}record = {{ paths = ['/Top/A.count'], out = '{out}' }}\n");
    let other = Folder::new();
    for out in ["../a.csv", "sub/a.csv", ".profile", other.path("a.csv").to_str().unwrap()] {
        with_scenario(&record(out)).wasmp("run b.tar").fails(2, &["only to plain file names"]);
    }
    for key in ["report = '../a.html'", "action = [{ at = '1s', store = '../a.wbp' }]"] {
        with_scenario(key).wasmp("run b.tar").fails(2, &["only to plain file names"]);
    }
    let folder = with_scenario(&(record("a.csv") + "store.file = '{time}.wbp'"));
    let mine = ["a.csv", "3s.wbp"].map(|name| folder.write(name, "mine"));
    folder.wasmp("run b.tar").fails(0, &["a.csv exists", "a-2.csv"]);
    assert_eq!(mine.map(|file| fs::read_to_string(file).unwrap()), ["mine", "mine"]);
    assert!(folder.read("a-2.csv").ends_with("3,3\n") && folder.path("3s-2.wbp").exists());
}

#[test]
fn a_scenario_packs_as_it_stands_in_memory() {
    let folder = author();
    let inputs = ["tutorial.wasm", "counters.smpasb"].map(|name| folder.path(name));
    let mut scenario = Scenario::of(inputs).unwrap();
    scenario.values.push(("/Top/A.increment".into(), 7.into()));
    (scenario.until, scenario.settings.seed) = (Some("2000000001ns".parse().unwrap()), 9);
    scenario.packages[0].grants.limits.objects = 5000;
    let bytes = scenario.pack(&Manifest::new("shipped"), Format::Zip).unwrap();

    let shipped = Scenario::of([folder.write("shipped", bytes)]).unwrap();
    let limit = shipped.packages[0].grants.limits.objects;
    assert_eq!((shipped.until, shipped.settings.seed, limit), (scenario.until, 9, 5000));
    assert_eq!(folder.wasmp("run shipped --print /Top/A.count").ok(), "/Top/A.count = 14\n");
}
