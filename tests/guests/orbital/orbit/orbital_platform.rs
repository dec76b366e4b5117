//! The whole spacecraft, which follows the mode of a unit.

use wasmp_sdk::prelude::*;

use crate::demo::foundation::{ILogger, Mode, Percentage, ThermalLoop};
use crate::demo::orbit::{OrbitalPlatform, OrbitalPlatformBehaviour};

#[derive(Default)]
pub struct Private {}

impl OrbitalPlatformBehaviour for OrbitalPlatform {
    fn run(&self) -> Result {
        self.thermal.update(|thermal| {
            let is_cold = thermal.enabled && thermal.sensor < thermal.target;
            ThermalLoop { heater: Percentage(if is_cold { 100 } else { 0 }), ..thermal }
        });
        self.upstream_logger.get().map_or(Ok(()), |logger| logger.log("platform ran"))
    }

    fn inbound_mode(&self, mode: Mode) -> Result {
        logger::event(format!("platform follows {mode:?}"));
        self.apply(mode)
    }

    fn apply(&self, mode: Mode) -> Result {
        self.set_mode(mode)?;
        self.published_mode.try_emit(mode)
    }
}
