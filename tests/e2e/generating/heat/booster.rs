//! A heater that multiplies what its base demands.

use wasmp_sdk::prelude::*;

use crate::lab::heat::{Booster, BoosterBehaviour, HeaterBehaviour, Watts};

#[derive(Default)]
pub struct Private {}

impl BoosterBehaviour for Booster {
    fn demand(&self) -> Result<Watts> {
        Ok(Watts(HeaterBehaviour::demand(&self.base)?.0 * self.gain.get()))
    }
}
