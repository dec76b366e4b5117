//! The satellite's platform: power, thermal control, the radio and the on-board computer.

mod battery;
mod computer;
mod distribution;
mod packets;
mod sheets;
mod solar_array;
mod thermal;
mod transmitter;

use wasmp_sdk::prelude::*;

/// The seconds in an hour, since energy is counted in watt-hours.
const HOUR: f64 = 3600.0;

/// Holds the units of a satellite.
#[derive(Model)]
#[smp(uuid = "daa9cafb-1312-4567-9fee-fb53e744d51e")]
pub struct Spacecraft {
    /// The platform's own equipment.
    units: Container,
    /// The instruments that it carries.
    payloads: Container<dyn smallsat_interfaces::Equipment>,
}

package!(
    Platform: Spacecraft,
    solar_array::SolarArray,
    distribution::PowerDistribution,
    battery::Battery,
    thermal::ThermalNode,
    thermal::Heater,
    transmitter::Transmitter,
    computer::Computer,
);
