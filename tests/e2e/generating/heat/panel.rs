//! Holds units, and asks the first for power.

use wasmp_sdk::prelude::*;

use crate::lab::heat::{IHeater, Overload, Panel, PanelBehaviour, Watts};

#[derive(Default)]
pub struct Private {}

impl PanelBehaviour for Panel {
    fn energy(&self) -> Result<i64> {
        self.units.all().iter().map(|unit| unit.with(|unit| unit.energy.get())).sum()
    }

    fn ask(&self, power: Watts) -> Result<String> {
        let heater = self.units.all().iter().find_map(|unit| unit.cast::<dyn IHeater>());
        self.favourite.replace(heater);
        let mut granted = Watts(0);
        match heater.map(|heater| heater.request(power, &mut granted)).transpose() {
            Err(exception) if Overload::is(&exception) => Ok(exception.description().into()),
            other => other.map(|_| format!("{} W", granted.0)),
        }
    }
}
