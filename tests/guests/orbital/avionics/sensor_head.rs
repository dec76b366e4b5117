//! A thermometer with four channels.

use wasmp_sdk::prelude::*;

use crate::demo::avionics::{SensorHead, SensorHeadBehaviour};
use crate::demo::foundation::FloatSamples;

#[derive(Default)]
pub struct Private {}

impl SensorHeadBehaviour for SensorHead {
    fn sample(&self) -> Result {
        let temperature = self.sensor_temperature.get().0;
        self.samples.set(FloatSamples(self.bias.get().0.map(|bias| temperature + bias)));
        self.status_text.try_emit("sampled".into())
    }
}
