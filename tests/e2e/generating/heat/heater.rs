//! A unit that demands its power.

use wasmp_sdk::prelude::*;

use crate::lab::heat::{Heater, HeaterBehaviour, IHeater, Overload, Trouble, Watts};

#[derive(Default)]
pub struct Private {}

impl HeaterBehaviour for Heater {
    fn reset(&self) -> Result {
        self.energy.set(0);
        Ok(())
    }

    fn follow(&self, power: Watts) -> Result {
        self.power.set(power);
        Ok(())
    }

    fn demand(&self) -> Result<Watts> {
        Ok(self.power.get())
    }

    fn request(&self, power: Watts, granted: &mut Watts) -> Result {
        if power > <dyn IHeater>::MAX_POWER {
            return Err(Overload { base: Trouble {}, asked: power }.into());
        }
        self.power.set(power);
        *granted = self.demand()?;
        Ok(())
    }
}

impl Lifecycle for Heater {
    fn connect(&self) -> Result {
        self.note("heater");
        Ok(())
    }

    fn disconnect(&self) -> Result {
        logger::info("heater leaves");
        Ok(())
    }
}
