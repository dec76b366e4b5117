//! Other people's sheets, unedited.

use std::cell::Cell;
use std::rc::Rc;

use wasmp_kernel::{Duration, Simple, Value};
use wasmp_seds::{Loader, Sheets};

use crate::rig::{Rig, record};
use crate::skipping::corpus;

fn load(folder: &str) -> Option<Sheets> {
    let loaded = Loader::new().path(corpus()?.join("seds").join(folder)).load();
    Some(loaded.unwrap_or_else(|problems| panic!("{problems}")))
}

/// Demo-Sat-2's drivers by their short names, and a peer with interfaces such as `Hwas::RawMemoryAccess`.
fn drivers(drivers: &[&str], interfaces: &[&str], links: &[(&str, &str)]) -> Option<Rig> {
    let models: Vec<_> =
        drivers.iter().map(|it| format!("com::n7space::{it}Component::{it}Driver")).collect();
    let interfaces: Vec<_> =
        interfaces.iter().map(|it| format!("com::n7space::{it}InterfaceType")).collect();
    let [models, interfaces] =
        [&models, &interfaces].map(|all| all.iter().map(String::as_str).collect::<Vec<_>>());
    let rig = Rig::build(load("demo-sat-2")?, &models, &interfaces);
    links.iter().for_each(|(reference, back)| rig.link(reference, back));
    rig.connect().unwrap();
    Some(rig)
}

fn output(pin: u8) -> Value {
    record([("mPinConfig", pin.into()), ("mDirectionConfig", "PioHwas_Direction_Output".into())])
}

/// A driver above a peer that is its pins, and the levels of those, a bit each.
fn above_pins(driver: &str) -> Option<(Rig, Rc<Cell<u32>>)> {
    let port = format!("/{driver}Driver.PioHwas");
    let (rig, levels) = (
        drivers(&[driver], &["PioHwas::PioHwas"], &[(&port, "/Peer.other")])?,
        Rc::new(Cell::new(0)),
    );
    let pins = levels.clone();
    rig.peer.answer(move |_, call| {
        let (command, pin) = pin_of(call);
        match command {
            "InitPin" => return Ok(Some((0..20).map(|_| Simple::Uint32(pin)).collect())),
            "GetPin" => return Ok(Some(vec![Simple::Uint32(pins.get() & 1 << pin)])),
            "SetPin" => pins.set(pins.get() | 1 << pin),
            _ => pins.set(pins.get() & !(1 << pin)),
        }
        Ok(None)
    });
    Some((rig, levels))
}

/// A pin's number is the second value of both its configuration and its descriptor.
fn pin_of(call: &str) -> (&str, u32) {
    (call.split('(').next().unwrap(), call.split(", ").nth(1).unwrap().parse().unwrap())
}

#[test]
fn every_component_instantiates_and_is_stored_and_restored() {
    for (folder, count) in [("demo-sat-2", 9), ("cfs", 14), ("edslib-validation", 1)] {
        let Some(sheets) = load(folder) else { return };
        let name = |it: &wasmp_seds::model::Component| {
            format!("{}::{}", sheets[it.package].about.name.replace('/', "::"), it.about.name)
        };
        let names: Vec<_> = sheets.components().map(|(_, it)| name(it)).collect();
        assert_eq!(names.len(), count, "{folder}");
        let rig = Rig::build(sheets, &[], &[]);
        (0..)
            .zip(&names)
            .for_each(|(n, name)| _ = rig.add_model(name, &format!("Device{n}")).unwrap());
        rig.connect().unwrap();
        rig.run_to(1);
        rig.restore_snapshot(&rig.snapshot().unwrap(), Default::default()).unwrap();
        rig.assert_nominal();
    }
}

#[test]
fn the_lidar_decodes_a_frame_and_reports_a_wrong_checksum() {
    let links =
        [("/TfLunaDriver.UartHwas", "/Peer.other"), ("/TfLunaDriver.TfLunaReturn", "/Peer.other")];
    let Some(rig) = drivers(&["TfLuna"], &["UartHwas::UartHwas", "TfLuna::TfLunaReturn"], &links)
    else {
        return;
    };
    rig.call("/TfLunaDriver.InitTfLunaCmd", &[]).unwrap();
    assert_eq!(rig.peer.calls()[0], "InitUartCmd(2, 0)");
    for last in [0xE3, 0xE4] {
        for byte in [0x59, 0x59, 0x2C, 0x01, 0xE8, 0x03, 0x10, 0x09, last] {
            rig.call(
                "/TfLunaDriver.on_ReadByteAsyncCmd",
                &[("byteToRead", Simple::Uint8(byte).into())],
            )
            .unwrap();
        }
    }
    assert_eq!(rig.peer.calls(), ["ReadDataCmd(300, 1000, 2320)", "ErrorReadDataCmd(2)"]);
    rig.assert_nominal();
}

#[test]
fn the_sun_sensor_reports_a_conversion_as_a_percentage() {
    let links = [
        ("/SunSensorDriver.AfecHwas", "/AfecHwasDriver.AfecHwas"),
        ("/SunSensorDriver.SunSensorReturn", "/Peer.other"),
        ("/AfecHwasDriver.RawMemoryAccess", "/Peer.other"),
    ];
    let Some(rig) = drivers(
        &["SunSensor", "AfecHwas"],
        &["Hwas::RawMemoryAccess", "SunSensor::SunSensorReturn"],
        &links,
    ) else {
        return;
    };
    let started = rig
        .call(
            "/SunSensorDriver.InitSunSensorCmd",
            &[("sunSensorConfig", record([("mChannel", 8.into())]))],
        )
        .unwrap();
    rig.peer.calls();
    rig.call(
        "/SunSensorDriver.RequestDataCmd",
        &[("sunSensor", started.get("sunSensor").unwrap())],
    )
    .unwrap();
    assert_eq!(
        rig.peer.calls()[0],
        format!("WriteWord({}, 256, 256)", 0x4003_C014),
        "channel 8 is enabled"
    );

    rig.peer.answer(|_, call| {
        Ok(call.starts_with("ReadWord").then(|| vec![Simple::Uint32(8 << 24 | 3072)]))
    });
    rig.call("/AfecHwasDriver.Interrupt", &[("interrupt", 29.into())]).unwrap();
    assert_eq!(rig.peer.calls().pop().unwrap(), "ReturnDataCmd(0, 75, 8)");
    rig.assert_nominal();
}

#[test]
fn the_stepper_sets_its_direction_and_pulses_its_step_pin() {
    let Some((rig, _)) = above_pins("MP6500") else { return };
    let config = record([("mStepPioConfig", output(3)), ("mDirPioConfig", output(4))]);
    let motor = rig
        .call("/MP6500Driver.InitMP6500Cmd", &[("mp6500Config", config)])
        .unwrap()
        .get("mp6500")
        .unwrap();
    for command in ["SetDirectionRightCmd", "StepCmd", "SetDirectionLeftCmd"] {
        rig.call(&format!("/MP6500Driver.{command}"), &[("mp6500", motor.clone())]).unwrap();
    }
    let expected = [
        ("InitPin", 3),
        ("InitPin", 4),
        ("SetPin", 4),
        ("SetPin", 3),
        ("ResetPin", 3),
        ("ResetPin", 4),
    ];
    assert_eq!(rig.peer.calls().iter().map(|it| pin_of(it)).collect::<Vec<_>>(), expected);
    rig.assert_nominal();
}

#[test]
fn the_thrusters_are_off_on_or_blink_at_two_rates() {
    let Some((rig, levels)) = above_pins("Propulsion") else { return };
    let config = Value::Array((0..4).map(output).collect());
    rig.call("/PropulsionDriver.InitPropulsionCmd", &[("propulsionConfig", config)]).unwrap();
    for (index, state) in (0..).zip(["BlinkHigh", "BlinkLow", "On", "Off"]) {
        let state = format!("Propulsion_ThrusterState_{state}");
        rig.call(
            "/PropulsionDriver.ChangeStateCmd",
            &[("index", Value::from(index)), ("thrusterState", state.into())],
        )
        .unwrap();
    }
    let tick = |_| rig.run_for(Duration::from_nanos(200_000)).map(|_| levels.get()).unwrap();
    assert_eq!([(); 5].map(tick), [0b0111, 0b0110, 0b0101, 0b0100, 0b0111]);
    rig.assert_nominal();
}

#[test]
fn the_pin_driver_writes_the_register_that_sets_an_output() {
    let links = [("/PioHwasDriver.RawMemoryAccess", "/Peer.other")];
    let Some(rig) = drivers(&["PioHwas"], &["Hwas::RawMemoryAccess"], &links) else { return };
    let pin =
        rig.call("/PioHwasDriver.InitPin", &[("config", output(5))]).unwrap().get("pio").unwrap();
    rig.call("/PioHwasDriver.SetPin", &[("pio", pin)]).unwrap();
    assert_eq!(rig.peer.calls().pop().unwrap(), format!("WriteWord({}, 32, 32)", 0x400E_0E30));
    rig.assert_nominal();
}
