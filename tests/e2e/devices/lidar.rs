//! Demo-Sat-2's unedited lidar driver, between Rust models that use its generated interfaces.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde_json::json;

use super::{assembly, values};
use crate::support::{Folder, Outcome, corpus, guest, repository};

const PRINT: &str =
    "--until 20ms --print /Top.data --print /Top.errors --print /Top/Driver.off_nominal";

fn generate(sheets: &Path, source: &Path) {
    Outcome::of(Folder::new().command().arg("generate").arg(sheets).arg("--out").arg(source)).ok();
}

/// Builds the models. The crate also has the interfaces of the other sheets, to show that they compile.
fn build(seds: &Path) -> Outcome {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lidar");
    generate(&seds.join("demo-sat-2"), &root.join("src"));
    let mut source =
        fs::read_to_string(repository().join("tests/e2e/devices/lidar/src/lib.rs")).unwrap();
    for (module, sheets) in [("cfs", "cfs"), ("sana", "sana-2020"), ("edslib", "edslib-validation")]
    {
        generate(&seds.join(sheets), &root.join(module));
        let text = fs::read_to_string(root.join(module).join("sheets.rs")).unwrap();
        fs::write(
            root.join(format!("src/{module}.rs")),
            text.replace("crate::sheets", &format!("crate::{module}")),
        )
        .unwrap();
        source += &format!("mod {module};\n");
    }
    fs::write(root.join("src/lib.rs"), source).unwrap();
    super::build(&root, "lidar-bench")
}

fn bench() -> Option<Folder> {
    static BUILT: OnceLock<Outcome> = OnceLock::new();
    let seds: PathBuf = corpus()?.join("seds");
    // Where other packages have been built, there is a compiler.
    guest("tutorial")?;
    let built = BUILT.get_or_init(|| build(&seds));
    assert_eq!(built.status, 0, "{}", built.stderr);
    let folder = Folder::new();
    let inputs = [
        seds.join("demo-sat-2/TfLunaComponent.xml"),
        guest("lidar-bench")?,
        repository().join("tests/e2e/devices/lidar/lidar.smpasb"),
    ];
    folder.write("scenario.toml", format!("inputs = {inputs:?}"));
    Some(folder)
}

#[test]
fn a_frame_gives_its_readings_and_a_wrong_last_byte_gives_the_checksum_error() {
    let Some(folder) = bench() else { return };
    let reading = |[distance, strength, temperature]: [u32; 3]| json!({ "mDistance": distance, "mStrength": strength, "mTemp": temperature });
    for (last, expected) in [
        ("E3", [reading([300, 1000, 2320]), json!(""), json!(false)]),
        ("E4", [reading([0; 3]), json!("TfLunaDataFrameErrWrongCrc;"), json!(false)]),
    ] {
        let line = format!("--set /Top/Uart.line=59592C01E8031009{last}");
        assert_eq!(values(&folder, &format!("{line} {PRINT}")), expected);

        let stored = values(
            &folder,
            &format!("{line} --until 5ms --store {last}.wbp --print /Top/Driver.readStateVar"),
        );
        assert_eq!(stored, ["TfLuna_ReadSM_StrengthHigh"]);
        assert_eq!(values(&folder, &format!("--restore {last}.wbp {PRINT}")), expected);
    }
}

#[test]
fn the_driver_and_the_port_exchange_arguments_both_ways() {
    let Some(folder) = bench() else { return };
    let print = "--until 0s --print /Top/Uart.instance --print /Top/Driver.uartVar.mIrqNumber --print /Top/Driver.TfLunaDriver";
    assert_eq!(values(&folder, print), [json!(2), json!(44), json!("Idle")]);
}

#[test]
fn all_nine_components_of_the_folder_run() {
    let Some(corpus) = corpus() else { return };
    let (folder, drivers) =
        (Folder::new(), "AfecHwas Lidar MP6500 PioHwas Propulsion SunSensor TfLuna UartHwas");
    let models = drivers.split(' ').map(|it| (it, format!("{it}Component::{it}Driver")));
    let mut run = folder.command();
    run.arg("run").arg(corpus.join("seds/demo-sat-2")).args(["--until", "1s"]);
    for (name, model) in models.chain([("Hwas", "HwasComponent::HWAS".into())]) {
        run.arg(
            folder.write(
                &format!("{name}.smpasb"),
                assembly(name, &format!("com::n7space::{model}")),
            ),
        );
        run.args(["--print", &format!("/{name}.off_nominal")]);
    }
    let outcome = Outcome::of(&mut run);
    assert_eq!((outcome.stderr.as_str(), outcome.stdout.matches("false").count()), ("", 9));
}
