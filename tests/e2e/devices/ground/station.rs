//! Orders 600 rpm, and keeps the speed that each status packet gives.

use wasmp_sdk::prelude::*;

use crate::generated::attitude::{Speed, WheelLink};
use crate::generated::ground::{Station, StationBehaviour};

#[derive(Default)]
pub struct Private {}

impl StationBehaviour for Station {
    fn on_telemetry(&self, packet: &[u8]) -> Result {
        self.speed.set(Speed(i16::from_be_bytes([packet[6], packet[7]])));
        Ok(())
    }
}

impl Lifecycle for Station {
    fn connect(&self) -> Result {
        let order = [0x10, 0x42, 0xc0, 0x00, 0x00, 0x04, 0x01, 0x02, 0x58, 0x04, 0xb1];
        self.wheel.all().iter().try_for_each(|wheel| wheel.telecommand(&order))
    }
}
