//! A catalogue's interface between generated C++ and generated Rust.

use wasmp::json::to_json;
use wasmp::{Scenario, Simulation};

use super::workspace::generated;
use crate::support::{building, time};

/// In Rust, a panel and a heater. In C++, a lamp in that panel and a tester of that heater.
fn bench() -> Option<Simulation> {
    let scenario =
        Scenario::of([crate::generating::generated("lab")?, generated("bench")?]).unwrap();
    let models = [
        ("lab::heat::Panel", "Panel"),
        ("lab::heat::Heater", "Heater"),
        ("lab::bench::Tester", "Tester"),
    ];
    let simulation = building(&scenario, &models);
    let member = |path| simulation.member(path).unwrap();
    let lamp = simulation.factory("lab::bench::Lamp").unwrap().uuid;
    simulation.create(lamp, "Lamp", "", member("/Panel.units")).unwrap();
    simulation
        .add_reference(member("/Tester.heater"), simulation.component("/Heater").unwrap())
        .unwrap();
    let mut simulation = simulation;
    simulation.connect().unwrap();
    Some(simulation)
}

fn ask(simulation: &Simulation, model: &str, watts: u16) -> serde_json::Value {
    let request = simulation.call(&format!("/{model}.ask"), [("power", watts.into())]).unwrap();
    to_json(&request.result().unwrap())
}

#[test]
fn cpp_calls_rust_through_a_proxy_and_catches_its_exception_by_a_base_class() {
    let Some(simulation) = bench() else { return };
    assert_eq!(ask(&simulation, "Tester", 150), "150 W");
    assert_eq!(ask(&simulation, "Tester", 201), "Overload in Request");
    for mode in ["MODE_OFF", "MODE_ON"] {
        simulation.call("/Tester.toggle", []).unwrap();
        assert_eq!(to_json(&simulation.value("/Heater.state").unwrap()), mode);
    }
}

#[test]
fn rust_calls_cpp_and_knows_its_exception() {
    let Some(simulation) = bench() else { return };
    assert_eq!(ask(&simulation, "Panel", 70), "70 W");
    assert_eq!(ask(&simulation, "Panel", 201), "More power is asked for than there is.");
}

#[test]
fn an_event_with_a_catalogues_type_goes_from_cpp_to_rust() {
    let Some(simulation) = bench() else { return };
    let member = |path| simulation.member(path).unwrap();
    simulation.subscribe_sink(member("/Panel/Lamp.drawn"), member("/Heater.follow")).unwrap();
    simulation.set_value("/Panel/Lamp.power", 7).unwrap();
    simulation.run_until(time("1s")).unwrap();
    assert_eq!(to_json(&simulation.value("/Heater.power").unwrap()), 7);
}
