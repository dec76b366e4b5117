//! A box with a thermostat, which reports its mode at each step.

use wasmp_sdk::prelude::*;

use crate::demo::avionics::{AvionicsUnit, AvionicsUnitBehaviour};
use crate::demo::foundation::{ILogger, Mode, Percentage, ThermalLoop};

#[derive(Default)]
pub struct Private {}

impl AvionicsUnitBehaviour for AvionicsUnit {
    fn step(&self) -> Result {
        self.thermal.update(regulated);
        let mode = self.mode()?;
        self.published_mode.emit(mode);
        self.logger.get().map_or(Ok(()), |logger| logger.log(&format!("avionics is {mode:?}")))
    }

    fn commanded_mode(&self, mode: Mode) -> Result {
        self.apply(mode)
    }

    fn apply(&self, mode: Mode) -> Result {
        self.set_mode(mode)?;
        self.published_mode.try_emit(mode)
    }
}

/// The loop with a heater duty of 10% for each degree that is missing.
fn regulated(thermal: ThermalLoop) -> ThermalLoop {
    let missing = if thermal.enabled { thermal.target.0 - thermal.sensor.0 } else { 0.0 };
    ThermalLoop { heater: Percentage((10.0 * missing).clamp(0.0, 100.0) as u8), ..thermal }
}
