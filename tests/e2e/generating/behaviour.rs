//! Generated models at work: inheritance, services, exceptions, constants and defaults.

use serde_json::json;
use wasmp::json::to_json;
use wasmp::{Scenario, Simulation};

use super::workspace::generated;
use crate::support::{building, logs, time};

/// A connected panel that holds a booster and then a heater.
fn panel() -> Option<Simulation> {
    let scenario = Scenario::of([generated("lab")?]).unwrap();
    let mut simulation =
        building(&scenario, &[("lab::heat::Panel", "Panel"), ("lab::mod::Field", "Odd")]);
    for name in ["Booster", "Heater"] {
        let factory = simulation.factory(&format!("lab::heat::{name}")).unwrap();
        simulation
            .create(factory.uuid, name, "", simulation.member("/Panel.units").unwrap())
            .unwrap();
    }
    simulation.connect().unwrap();
    Some(simulation)
}

fn value(simulation: &Simulation, path: &str) -> serde_json::Value {
    to_json(&simulation.value(path).unwrap())
}

#[test]
fn a_base_calls_what_a_derived_model_overrides() {
    let Some(simulation) = panel() else { return };
    simulation.run_until(time("2s")).unwrap();
    // The default power is 20 W, and the booster's gain is 3.
    assert_eq!(value(&simulation, "/Panel/Heater.energy"), 2 * 20);
    assert_eq!(value(&simulation, "/Panel/Booster.energy"), 2 * 60);
    assert_eq!(value(&simulation, "/Panel.energy"), 160);
    let demand = simulation.call("/Panel/Booster.demand", []).unwrap();
    assert_eq!(demand.result().unwrap().to::<u16>().unwrap(), 60);
}

#[test]
fn inherited_properties_failures_sinks_and_inputs_reach_the_right_member() {
    let Some(simulation) = panel() else { return };
    let member = |path| simulation.member(path).unwrap();
    simulation
        .subscribe_sink(member("/Panel/Booster.drawn"), member("/Panel/Heater.follow"))
        .unwrap();
    simulation.set_value("/Panel/Booster.power", 5).unwrap();
    simulation.run_until(time("1s")).unwrap();
    assert_eq!(value(&simulation, "/Panel/Heater.energy"), 15);

    simulation.set_value("/Panel/Booster.mode", "MODE_OFF").unwrap();
    simulation.set_value("/Panel/Heater.broken", true).unwrap();
    simulation.run_until(time("5s")).unwrap();
    assert_eq!(value(&simulation, "/Panel/Booster.state"), "MODE_OFF");
    assert_eq!(value(&simulation, "/Panel.energy"), 30);
    simulation.execute(member("/Panel/Booster.reset")).unwrap();
    assert_eq!(value(&simulation, "/Panel.energy"), 15);
}

#[test]
fn a_base_connects_first_and_disconnects_last() {
    let Some(simulation) = panel() else { return };
    assert_eq!(value(&simulation, "/Panel/Booster.history"), "unit heater ");
    let records = logs(&simulation);
    simulation.exit().unwrap();
    let messages: Vec<_> = records.borrow().iter().map(|record| record.message.clone()).collect();
    assert_eq!(messages, ["heater leaves", "unit leaves"].repeat(2));
}

#[test]
fn a_breakpoint_holds_the_fields_and_the_private_state_of_a_base() {
    let Some(simulation) = panel() else { return };
    simulation.run_until(time("1s")).unwrap();
    let breakpoint = simulation.snapshot().unwrap();
    simulation.set_value("/Panel/Booster.gain", 9).unwrap();
    simulation.run_until(time("3s")).unwrap();
    simulation.restore_snapshot(&breakpoint, Default::default()).unwrap();
    simulation.run_until(time("2s")).unwrap();
    assert_eq!(value(&simulation, "/Panel/Booster.history"), "unit heater 1 2 ");
    assert_eq!(value(&simulation, "/Panel/Booster.energy"), 120);
}

#[test]
fn an_exception_has_its_catalogues_name_and_description() {
    let Some(simulation) = panel() else { return };
    let ask = |watts: u16| {
        let request = simulation.call("/Panel.ask", [("power", watts.into())]).unwrap();
        to_json(&request.result().unwrap())
    };
    // The constant `maxPower` is 200.
    assert_eq!([ask(200), ask(201)], ["600 W", "More power is asked for than there is."]);
    let thrown = simulation.call("/Panel/Heater.Request", [("power", 300.into())]).err().unwrap();
    assert_eq!(thrown.kind().to_string(), "Overload");
    assert!(thrown.message().contains("300"), "{thrown}");
}

#[test]
fn a_package_adds_its_services_and_offers_no_abstract_model() {
    let Some(simulation) = panel() else { return };
    let services = simulation.collection(wasmp::smp::Member::SERVICES).unwrap();
    assert_eq!(simulation.path(*services.last().unwrap()), "/Weather");
    assert_eq!(value(&simulation, "/Weather.outside"), 3.0);
    assert!(
        simulation.factory("lab::heat::Unit").is_err()
            && simulation.factory("lab::heat::IHeater").is_err()
    );
}

#[test]
fn fields_start_with_their_defaults_and_those_of_their_parts() {
    let Some(simulation) = panel() else { return };
    let zone = |target| json!({"target": target, "label": "bay", "noise": 0.0});
    assert_eq!(value(&simulation, "/Panel/Booster.zones"), json!([zone(280.0), zone(310.25)]));
    assert_eq!(value(&simulation, "/Panel/Heater.period"), 1_500_000_000);
    assert_eq!(value(&simulation, "/Odd.mean"), json!({"total": 0, "count": 1}));
    assert_eq!(value(&simulation, "/Odd.foo_bar"), "aB");
    assert_eq!(value(&simulation, "/Odd.clock"), "TK_EpochTime");
    assert_eq!(simulation.value("/Odd.since").unwrap().to_string(), "2031-05-04T03:02:01Z");
    assert_eq!(simulation.value("/Odd.far").unwrap().to::<f64>().unwrap(), f64::NEG_INFINITY);
}
