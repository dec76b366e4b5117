//! Documents that other tools wrote, read in place.

use std::cell::RefCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use wasmp_kernel::Kernel;
use wasmp_level2::{Error, Input, Kind, Loader};

use crate::rig::{Rig, assert_says};
use crate::xml::{child_of, root};

fn corpus() -> Option<PathBuf> {
    Some(crate::skipping::corpus()?.join("smp"))
}

fn missions() -> Vec<PathBuf> {
    corpus()
        .into_iter()
        .flat_map(|corpus| ["mission-2020", "mission-2025"].map(|name| corpus.join(name)))
        .collect()
}

/// Loads and connects the inputs on stand-ins, with the real time at `zulu`.
fn start(
    folder: &Path,
    inputs: &str,
    root: Option<&str>,
    zulu: &'static str,
) -> Result<(Kernel, Loader), Error> {
    let kernel = Kernel::default();
    kernel.set_zulu_clock(|| zulu.parse().unwrap());
    let mut loader = Loader::new(&kernel);
    root.iter().for_each(|root| _ = loader.argument("root", *root));
    let inputs: Vec<_> = inputs.split(' ').map(|input| Input::parse(folder.join(input))).collect();
    loader.stand_ins(true).search(folder).load_all(&kernel, &inputs)?;
    kernel.connect().map_err(|_| loader.take_failure().unwrap())?;
    Ok((kernel, loader))
}

const THEN: &str = "2025-01-01T00:00:00Z";
const LATER: &str = "2026-01-01T00:00:00Z";

fn events(kernel: &Kernel, until: &str) -> Vec<String> {
    let seen = Rc::new(RefCell::new(Vec::new()));
    let sink = seen.clone();
    kernel.on_event(move |event| sink.borrow_mut().push(format!("{} {}", event.time, event.path)));
    kernel.run_until(until.parse().unwrap()).unwrap();
    seen.take()
}

fn get(kernel: &Kernel, path: &str) -> String {
    kernel.get(kernel.field(path).unwrap()).unwrap().to_string()
}

#[test]
fn the_orbital_segment_runs_once_its_clipped_root_is_overridden() {
    let inputs = "orbital_schedule.smpsed orbital_links.smplnk@/OrbitalPlatform orbital_segment.smpasb orbital_nominal.smpcfg";
    for folder in missions() {
        let clipped = start(&folder, inputs, None, LATER).err().unwrap();
        assert_says(
            &clipped,
            &[
                "orbital_schedule.smpsed:5:",
                "no component `OrbitalPlatfor`",
                "did you mean `OrbitalPlatform`?",
            ],
        );
        let (kernel, _) = start(&folder, inputs, Some("OrbitalPlatform"), LATER).unwrap();
        let expected = [
            "10s /SmpSchedule.Bootstrap",
            "10s /OrbitalPlatform/AvionicsUnit.step",
            "10s /SmpSchedule.start_GlobalEventTriggeredEvent1",
            "15s /SmpSchedule.Observe",
            "45s /SmpSchedule.PowerBalance",
            "45s /SmpSchedule.Observe",
            "75s /SmpSchedule.Observe",
            "105s /SmpSchedule.Observe",
        ];
        assert_eq!(events(&kernel, "1h"), expected);
    }
}

#[test]
fn the_payload_schedule_has_a_clipped_root_and_a_real_time_that_has_passed() {
    let inputs = "payload_segment.smpasb payload_segment_schedule.smpsed";
    for folder in missions() {
        assert_says(
            &start(&folder, inputs, None, THEN).err().unwrap(),
            &["did you mean `PayloadPlatform`?"],
        );
        assert_says(
            &start(&folder, inputs, Some("PayloadPlatform"), LATER).err().unwrap(),
            &["`ZuluEvent1` lies in the past"],
        );
        let (kernel, _) = start(&folder, inputs, Some("PayloadPlatform"), THEN).unwrap();
        assert_eq!(events(&kernel, "1h"), ["20s /SmpSchedule.Flush"]);
    }
}

#[test]
fn the_mission_builds_on_stand_ins_despite_configurations_that_name_containers() {
    for folder in missions() {
        let inputs = "mission_demo.smpasb mission_links.smplnk@/System mission_integration.smpcfg mission_template_example.smpasb";
        let (kernel, mut loader) = start(&folder, inputs, None, LATER).unwrap();
        assert_eq!(kernel.subtree(kernel.component("/System").unwrap()).len(), 15);
        let values = [
            ("/System/OrbitalPlatform/AvionicsUnit/BatteryPack.stateOfCharge", "82"),
            ("/System/OrbitalPlatform/AvionicsUnit/SensorHead.sensorTemperature", "18.5"),
            (
                "/System/PayloadPlatform/PayloadUnit/CameraHead.lineCalibration",
                "[0.9, 1.0, 1.1, 1.0]",
            ),
            ("/System/PayloadPlatform/PayloadUnit/CameraHead.modeState", "Standby"),
            ("/System/GroundConsole.consoleMessage", "integration ready"),
            ("/Systemp.integrated", "false"),
        ];
        values.iter().for_each(|(path, value)| assert_eq!(get(&kernel, path), *value, "{path}"));
        let warnings = [
            "`power` is a container",
            "did you mean `BatteryPack`?",
            "`/` already means `AvionicsUnit` here, so `avionics` is left out",
        ];
        assert_says(&loader.take_warnings(), &warnings);
    }
}

#[test]
fn the_mission_runs_once_a_copy_of_its_schedule_is_corrected() {
    for folder in missions() {
        // Two events run a task with no `Root`, so its `run` is looked for in the system, which has
        // none.
        let wrong =
            start(&folder, "mission_demo.smpasb mission_schedule.smpsed", Some("System"), THEN)
                .err()
                .unwrap();
        assert_eq!(
            (
                wrong.problems().errors(),
                wrong.to_string().matches("`/System` has no entry point `run`").count()
            ),
            (2, 2)
        );

        let mut text = fs::read_to_string(folder.join("mission_schedule.smpsed")).unwrap();
        text = text.replace(r#"Value="Syste""#, r#"Value="System""#);
        for platform in ["OrbitalPlatform", "PayloadPlatform"] {
            text = text.replace(&format!(r#" Root="{platform}""#), "").replacen(
                ">run<",
                &format!(">{platform}.run<"),
                1,
            );
        }
        let copy = tempfile::tempdir().unwrap();
        fs::write(copy.path().join("a.smpsed"), text).unwrap();
        let (kernel, mut loader) =
            start(&folder, "mission_demo.smpasb mission_links.smplnk@/System", None, THEN).unwrap();
        loader.load_schedule(&kernel, copy.path().join("a.smpsed")).unwrap();
        kernel.reconnect(wasmp_kernel::Component::SIMULATOR).unwrap();
        let expected = [
            "15s /SmpSchedule.Dispatch",
            "15s /System/GroundConsole.dispatch",
            "15s /SmpSchedule.start_GlobalEventTriggeredEvent1",
            "20s /System/OrbitalPlatform.run",
            "25s /System.supervise",
            "85s /System.supervise",
            "145s /System.supervise",
        ];
        assert_eq!(events(&kernel, "1h"), expected);
    }
}

#[test]
fn the_modeler_s_fragments_name_models_that_no_catalogue_has() {
    let Some(folder) = corpus().map(|corpus| corpus.join("modeler-tests")) else { return };
    assert_says(
        &start(&folder, "test.smpasb", None, THEN).err().unwrap(),
        &["has the model `demo::Root`"],
    );
    assert_says(
        &start(&folder, "test.smplnk", None, THEN).err().unwrap(),
        &["has no field `outValue`"],
    );
}

#[test]
fn every_model_of_every_sound_catalogue_can_stand_in() {
    let Some(corpus) = corpus() else { return };
    let mut made = 0;
    for folder in ["sdk-catalogues", "counter-example", "mission-2020", "mission-2025"]
        .map(|name| corpus.join(name))
    {
        let files = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
        for file in files.filter(|file| Kind::from_path(file) == Some(Kind::Catalogue)) {
            let mut all = wasmp_smdl::Catalogues::default();
            let mut library = wasmp_smdl::Library::default();
            let opened = library.open(&file).unwrap();
            all.add(&mut library, &opened);
            let models: Vec<_> =
                all.types().filter(|(_, it)| it.ty.kind.component().is_some()).collect();
            let children: String = models
                .iter()
                .enumerate()
                .map(|(n, (_, it))| child_of(&format!("M{n}"), &it.name, ""))
                .collect();
            let mut rig = Rig::new();
            rig.loader.stand_ins(true).search(&folder);
            rig.load("a.smpasb", &root(&children)).unwrap();
            rig.run("1s");
            rig.kernel
                .restore_snapshot(&rig.kernel.snapshot().unwrap(), Default::default())
                .unwrap();
            made += models.len();
        }
    }
    assert!(made > 50, "only {made} models");
}
