//! A computer that turns a gain and three values into rates.

use wasmp_sdk::prelude::*;

use crate::demo::avionics::{AttitudeComputer, AttitudeComputerBehaviour};
use crate::demo::foundation::{ILogger, Mode, Vector3};

#[derive(Default)]
pub struct Private {}

impl AttitudeComputerBehaviour for AttitudeComputer {
    fn control(&self) -> Result {
        let [gain, x, y, z] = self.tuning.get().0.map(f64::from);
        self.estimated_rates.set(Vector3 { x: gain * x, y: gain * y, z: gain * z });
        self.logger.get().map_or(Ok(()), |logger| logger.log("rates estimated"))
    }

    fn power_mode(&self, mode: Mode) -> Result {
        self.apply(mode)
    }

    fn apply(&self, mode: Mode) -> Result {
        self.set_mode(mode)?;
        self.state_published.try_emit(mode)
    }
}
