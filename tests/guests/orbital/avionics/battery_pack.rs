//! A battery that loses 1% of its charge, and half a volt, each time that it is balanced.

use wasmp_sdk::prelude::*;

use crate::demo::avionics::{BatteryPack, BatteryPackBehaviour};
use crate::demo::foundation::{Mode, Percentage, Voltage};

#[derive(Default)]
pub struct Private {}

impl BatteryPackBehaviour for BatteryPack {
    fn balance(&self) -> Result {
        self.state_of_charge.update(|charge| Percentage(charge.0.saturating_sub(1)));
        self.line_voltage.update(|voltage| Voltage((voltage.0 - 0.5).max(0.0)));
        Ok(())
    }

    fn apply(&self, mode: Mode) -> Result {
        self.set_mode(mode)?;
        self.mode_changed.try_emit(mode)
    }
}
