//! Models in Python. One project serves all tests, since it takes long to build and to compile.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use serde_json::{Value, json};
use walkdir::WalkDir;
use wasmp::compiler::{Compiler, Options};
use wasmp::smp::{ExceptionKind, Simple};
use wasmp::{Scenario, Simulation};

use crate::support::{Folder, Outcome, example, logs, repository, time, tool};

/// What `wasmp new` makes, with the probes added to its package, and built. It is kept until a
/// source changes, because no two builds are the same and so each would be compiled anew.
fn project() -> Option<&'static Path> {
    static PROJECT: OnceLock<PathBuf> = OnceLock::new();
    tool("componentize-py")?;
    Some(PROJECT.get_or_init(|| {
        let sources =
            ["sdk/python/wasmp_sdk", "wit", "tests/guests/python", "tests/requirements.txt"];
        let sources = sources.iter().chain(&[
            "host/project/src/python.rs",
            "host/project/templates/python",
            "host/project/templates/common",
        ]);
        let mut hasher = DefaultHasher::new();
        for entry in sources.flat_map(|it| WalkDir::new(repository().join(it)).sort_by_file_name())
        {
            fs::read(entry.unwrap().path()).ok().hash(&mut hasher);
        }
        let top = Path::new(env!("CARGO_TARGET_TMPDIR")).join("python");
        let project = top.join(format!("{:x}/my models", hasher.finish()));
        let here = Folder::new();
        let wasmp = |arguments: &[&str], path: &Path| {
            Outcome::of(here.command().args(arguments).arg(path)).ok()
        };
        if !project.join("build/my-models.wasm").exists() {
            fs::remove_dir_all(&top).ok();
            wasmp(&["new", "--lang", "python"], &project);
            let (probes, models) = ("tests/guests/python/probes.py", project.join("src/models.py"));
            fs::copy(repository().join(probes), project.join("src/probes.py")).unwrap();
            let listed = ", Battery, *__import__(\"probes\").MODELS)";
            let text = fs::read_to_string(&models).unwrap().replace(", Battery)", listed);
            fs::write(models, text).unwrap();
            wasmp(&["build"], &project);
        }
        // This fills the compile cache, once.
        wasmp(&["inspect"], &project.join("build/my-models.wasm"));
        project
    }))
}

/// A folder whose scenario links the probes to the tutorial's counter.
fn mixed() -> Option<Folder> {
    let (package, folder) = (project()?.join("build/my-models.wasm"), Folder::new());
    folder.copy(&package);
    folder.copy(&example("tutorial"));
    folder.copy(&repository().join("tests/guests/python/mixed.smpasb"));
    folder
        .write("scenario.toml", r#"inputs = ["my-models.wasm", "tutorial.wasm", "mixed.smpasb"]"#);
    Some(folder)
}

fn values(folder: &Folder, options: &str, paths: &[&str]) -> Vec<Value> {
    let prints: String = paths.iter().map(|path| format!(" --print /Top/{path}")).collect();
    let json = folder.wasmp(&format!("run --json {options}{prints}")).ok();
    let json: Value = serde_json::from_str(&json).unwrap();
    json["values"].as_object().unwrap().values().cloned().collect()
}

/// A simulation in Standby with one sampler, `/S`.
fn sampler() -> Option<Simulation> {
    sampler_with(&[], &[])
}

/// The same, with example packages and their models, each under its own name.
fn sampler_with(packages: &[&str], models: &[&str]) -> Option<Simulation> {
    static COMPILER: OnceLock<Compiler> = OnceLock::new();
    let scenario = Scenario::of(
        packages.iter().map(|it| example(it)).chain([project()?.join("build/my-models.wasm")]),
    )
    .unwrap();
    let compiler = COMPILER.get_or_init(|| {
        let mut options = Options::default();
        options.cache = Some(Path::new(env!("CARGO_TARGET_TMPDIR")).join("compiled"));
        Compiler::new(options).unwrap()
    });
    let mut simulation = Simulation::load_with(compiler, &scenario).unwrap();
    simulation.add_model("MyModels::Sampler", "S").unwrap();
    for model in models {
        simulation.add_model(model, model.rsplit("::").next().unwrap()).unwrap();
    }
    simulation.connect().unwrap();
    Some(simulation)
}

fn act(simulation: &Simulation, name: &str) -> wasmp::smp::Result<String> {
    simulation.call("/S.act", [("name", name.into())])?.result()?.to()
}

fn shown(simulation: &Simulation, member: &str) -> String {
    simulation.value(&format!("/S.{member}")).unwrap().to_string()
}

#[test]
fn a_new_project_passes_its_test_runs_and_ships_as_a_bundle() {
    let (Some(project), Some(pytest)) = (project(), tool("pytest")) else { return };
    assert!(Outcome::of(Command::new(pytest).current_dir(project)).ok().contains("1 passed"));
    let customer = Folder::new();
    let author = |arguments: &[&str]| {
        Outcome::of(customer.command().current_dir(project).args(arguments)).ok()
    };
    // 288 kJ, less 70 W for an hour.
    let expected = "/Battery.energy = 36000.0 J\n";
    assert_eq!(author(&["run", "--print", "/Battery.energy"]), expected);
    author(&["bundle", "--out", customer.path("models.tar").to_str().unwrap()]);
    assert_eq!(customer.wasmp("run models.tar --print /Battery.energy").ok(), expected);
}

#[test]
fn a_build_says_what_is_wrong_or_what_to_install() {
    let folder = Folder::new();
    folder.wasmp("new --lang python power").ok();
    Outcome::of(folder.command().args(["build", "power"]).env("PATH", ""))
        .fails(2, &["componentize-py is not installed", "pip install"]);
    let Some(_) = tool("componentize-py") else { return };
    let source = folder.read("power/src/models.py").replace("load: float", "load: list[float]");
    folder.write("power/src/models.py", source);
    let words = ["File \"src/models.py\", line 29", "Battery.load: list is not an SMP type"];
    let outcome = folder.wasmp("build power").fails(2, &words);
    assert!(!outcome.stderr.contains("importlib"), "{}", outcome.stderr);
}

#[test]
fn python_and_rust_run_linked_and_continue_across_a_breakpoint() {
    let Some(folder) = mixed() else { return };
    // The two models, in half seconds. At one time the counter's event is the earlier.
    let (mut count, mut increment, mut input, mut scaled, mut heard) = (0, 1, 0.0, 0, Vec::new());
    for tick in 1..=24 {
        if tick % 2 == 0 {
            heard.push(count + increment);
            (count, input) = (count + increment + 10, 2.0 * (input + 1.0));
        }
        if tick % 5 == 0 {
            (count, scaled, increment) = (2 * count, 2 * count, increment + 1);
        }
    }
    let window: i64 = heard[9..].iter().sum();
    let expected = [json!(count), json!(input), json!(scaled), json!(window)];
    let paths = ["Rust.count", "Rust.input", "Python.scaled", "Python.window_sum"];
    assert_eq!(values(&folder, "--until 12s --store whole.wbp", &paths), expected);

    folder.wasmp("run --until 6200ms --store a.wbp").ok();
    // The window then holds counts from before and after a breakpoint.
    folder.wasmp("run --restore a.wbp --until 11s --store b.wbp").ok();
    assert_eq!(values(&folder, "--restore b.wbp --until 12s --store c.wbp", &paths), expected);
    folder.wasmp("diff whole.wbp c.wbp").ok();
}

#[test]
fn randomness_follows_the_seed_and_the_clocks_are_simulated_across_a_breakpoint() {
    let Some(folder) = mixed() else { return };
    let random = ["Dice.uniform", "Dice.normal", "Dice.entropy", "Dice.own"];
    let whole = values(&folder, "--until 4s", &random);
    // After three rolls, the usual `gauss` would be keeping a number for the fourth.
    folder.wasmp("run --until 3s --store a.wbp").ok();
    assert_eq!(values(&folder, "--until 4s --restore a.wbp", &random), whole);
    let other = values(&folder, "--until 4s --seed 1", &random);
    assert!(whole[..3].iter().zip(&other).all(|(one, other)| one != other));
    // CPython's fourth number from the seed 7.
    assert_eq!(other[3], json!(0.07243628666754276));

    let clocks = ["Dice.wall", "Dice.steady", "Dice.counter"];
    let expected = [946_728_004.0, 4.0, 4.0].map(Value::from);
    assert_eq!(values(&folder, "--until 4s --restore a.wbp", &clocks), expected);
}

#[test]
fn fields_have_their_types_defaults_and_ranges() {
    let Some(simulation) = sampler() else { return };
    assert_eq!(
        ["samples", "delay", "date", "label"].map(|field| shown(&simulation, field)),
        ["[0.1, 0.0, 0.0]", "90min", "2000-01-02T12:00:00Z", "héllo"]
    );
    let unit = |path| {
        let element = simulation.element(simulation.field(path).unwrap()).unwrap();
        element.unit().to_owned()
    };
    assert_eq!(["/S.samples", "/S.zone.target", "/S.zone.duties[0]"].map(unit), ["V", "K", "%"]);
    simulation.set_value("/S.zone.duties[1]", 100).unwrap();
    simulation.set_value("/S.zone.duties[0]", 101).unwrap_err();
    simulation.set_value("/S.target", 300.0).unwrap();
    assert_eq!(shown(&simulation, "target"), "300.0");
    act(&simulation, "wire").unwrap();
    assert_eq!(shown(&simulation, "copy"), "{mode: Nominal, duties: [0, 100], target: 301.0}");
    assert_eq!(act(&simulation, "force").unwrap(), "(7, 3)");
}

#[test]
fn the_services_are_at_hand() {
    let Some(simulation) = sampler() else { return };
    assert_eq!(act(&simulation, "schedule").unwrap(), "(True, 2s)");
    simulation.run_until(time("1d")).unwrap();
    assert_eq!(shown(&simulation, "ticks"), "4");
    assert_eq!(act(&simulation, "clocks").unwrap(), "(2030-01-01T00:00:00+00:00, 3h, 'Standby')");
    assert_eq!(act(&simulation, "child").unwrap(), "(b'cba', '/S/Child.exchange', '/S/Child', 0)");
    let logs = logs(&simulation);
    act(&simulation, "speak").unwrap();
    let said: Vec<_> =
        logs.borrow().iter().map(|it| format!("{} {}", it.path, it.message)).collect();
    assert_eq!(said, ["/S too warm", "/ [MyModels] printed"]);
}

#[test]
fn exceptions_cross_both_ways_and_leave_the_package_running() {
    let Some(simulation) = sampler() else { return };
    let exchange = || simulation.call("/S.exchange", [("request", Simple::Bytes(vec![]).into())]);
    simulation.set_value("/S.silent", true).unwrap();
    let timeout = exchange().unwrap_err();
    assert_eq!(timeout.to_string(), "Timeout in /S.exchange: the sampler is silent");
    assert_eq!(timeout.description(), "A terminal did not answer.");
    let refusal = simulation.set_value("/S.target", -1.0).unwrap_err();
    assert_eq!(*refusal.kind(), ExceptionKind::InvalidPropertyValue);
    assert_eq!(act(&simulation, "past").unwrap(), "caught InvalidEventTime");
    assert_eq!(*act(&simulation, "recurse").unwrap_err().kind(), ExceptionKind::LimitExceeded);
    let overflow = act(&simulation, "overflow").unwrap_err();
    assert!(
        overflow.message().contains("cannot set small: 128 does not fit in Int8"),
        "{overflow}"
    );
    let late = act(&simulation, "late_import").unwrap_err();
    assert_eq!(late.kind().to_string(), "ModuleNotFoundError");

    simulation.snapshot().unwrap();
    act(&simulation, "hoard").unwrap();
    let unstored = simulation.snapshot().map(drop).unwrap_err();
    assert!(unstored.message().contains("override store_state"), "{unstored}");
}

#[test]
fn types_calls_and_exceptions_pass_between_python_and_rust() {
    let models =
        ["Environment::Sun", "Platform::Battery", "Platform::Computer", "Platform::Transmitter"];
    let Some(simulation) = sampler_with(&["environment", "platform"], &models) else { return };
    assert_eq!(act(&simulation, "foreign").unwrap(), "(7000.0, 'Mode', '/Battery.step')");
    assert_eq!(
        simulation.value("/Sun.position").unwrap().to_string(),
        "{x: 0.0, y: 7000.0, z: 0.0}"
    );
    assert_eq!(act(&simulation, "downlink").unwrap(), "(3, '/S.read')");
}

#[test]
fn an_uncaught_exception_ends_the_run_with_a_traceback() {
    let Some(folder) = mixed() else { return };
    let words = [
        "Traceback (most recent call last):",
        "File \"probes.py\", line",
        "self._share(self.ticks)",
        "return 1 / parts",
        "error: ZeroDivisionError in /Top/Sampler.divide: division by zero (probes.py:",
    ];
    let outcome = folder.wasmp("run --until 2s --set /Top/Sampler.delay=1s").fails(1, &words);
    assert!(!outcome.stderr.contains("wasmp_sdk"), "{}", outcome.stderr);
}

#[test]
fn an_export_names_interfaces_and_bases_and_is_a_valid_catalogue_of_the_package() {
    let Some(folder) = mixed() else { return };
    folder.wasmp("export my-models.wasm --out delivery").ok();
    let catalogue = folder.read("delivery/MyModels.smpcat");
    for id in ["MyModels.Terminal.exchange", "MyModels.Counter.stepSize", "Interfaces.DataSource"] {
        assert!(catalogue.contains(&format!("Id=\"{id}\"")), "no {id} in {catalogue}");
    }
    for wanted in ["MyModels.Powered.watts", "MyModels.Radio.kelvin", "#Elsewhere.Antenna"] {
        assert!(catalogue.contains(wanted), "no {wanted} in {catalogue}");
    }
    assert!(!catalogue.contains("Interface_"), "{catalogue}");
    folder.wasmp("check my-models.wasm delivery/MyModels.smppkg").ok();
}

#[test]
fn the_sdk_passes_its_own_tests_and_a_strict_type_check() {
    let [Some(componentize), Some(mypy), Some(pytest)] =
        ["componentize-py", "mypy", "pytest"].map(tool)
    else {
        return;
    };
    let (folder, sdk) = (Folder::new(), repository().join("sdk/python"));
    let run = |command: &mut Command| {
        let outcome = Outcome::of(command.current_dir(&sdk).env("PYTHONDONTWRITEBYTECODE", "1"));
        assert_eq!(outcome.status, 0, "{}{}", outcome.stdout, outcome.stderr);
    };
    run(&mut Command::new(pytest));
    let bindings = ["--wit-path", "../../wit", "--world", "model-package", "bindings"];
    run(Command::new(componentize).args(bindings).arg(folder.path("bindings")));
    folder.wasmp("new --lang python power").ok();
    let manual = fs::read_to_string(repository().join("docs/python-models.md")).unwrap();
    let examples = manual.split("```python\n").skip(1).map(|it| it.split("```").next().unwrap());
    let manual = folder.write("manual.py", examples.collect::<String>());
    run(Command::new(mypy)
        .args(["--strict", "--follow-imports=silent", "wasmp_sdk"])
        .arg("../../tests/guests/python/probes.py")
        .args([&manual, &folder.path("power/src"), &folder.path("power/tests")])
        .env("MYPYPATH", folder.path("bindings")));
    run(Command::new("python3").arg(manual).env("PYTHONPATH", &sdk));
}
