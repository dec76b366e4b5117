use smallsat_interfaces::Equipment;
use wasmp_sdk::prelude::*;

use crate::packets;
use crate::sheets::attitude::{WheelLink, WheelLinkUser};

/// What the computer lets the satellite do.
#[derive(Clone, Copy, PartialEq, Data)]
#[smp(uuid = "71b068dd-6119-4f7f-9c05-e21e051b3dc9")]
pub enum Mode {
    /// The payload works in daylight.
    Nominal,
    /// The payload is shed until the battery has recovered.
    LowPower,
}

/// The on-board computer. It guards the battery, holds the temperature and serves the passes.
#[derive(Model)]
#[smp(uuid = "f109c3a7-ec4d-484b-b196-1f314b9ce991", implements(WheelLinkUser))]
pub struct Computer {
    /// The charge below which it sheds the payload.
    #[smp(unit = "%", default = 55.0)]
    shed_below: Field<f64>,
    /// The charge above which it resumes the payload.
    #[smp(unit = "%", default = 85.0)]
    resume_above: Field<f64>,
    /// The temperature below which it switches the heater on.
    #[smp(unit = "degC", default = 2.0)]
    heat_below: Field<f64>,
    /// The temperature above which it switches the heater off.
    #[smp(unit = "degC", default = 6.0)]
    heat_until: Field<f64>,
    /// The wheel's speed between passes.
    #[smp(unit = "rpm", default = 1000)]
    cruise_speed: Field<i16>,
    /// The wheel's speed in a pass, when the antenna must be held more stiffly.
    #[smp(unit = "rpm", default = 3000)]
    pass_speed: Field<i16>,
    /// The battery's charge.
    #[smp(unit = "%")]
    charge: Input<f64>,
    /// The equipment bay's temperature.
    #[smp(unit = "degC")]
    temperature: Input<f64>,
    /// The present mode.
    mode: Field<Mode>,
    /// Whether the satellite is in sunlight.
    sunlit: Field<bool>,
    /// Whether the heater is commanded on.
    heating: Field<bool>,
    /// The wheel's speed, from its last packet.
    #[smp(unit = "rpm")]
    wheel_speed: Field<i16>,
    /// How many packets have been sent to the wheel.
    #[smp(view = "expert")]
    telecommands: Field<u32>,
    /// The instruments.
    payloads: Reference<dyn Equipment>,
    /// The equipment bay's heaters.
    heaters: Reference<dyn Equipment>,
    /// The transmitters.
    transmitters: Reference<dyn Equipment>,
    /// The reaction wheel.
    #[smp(upper = 1)]
    wheel: Reference<dyn WheelLink>,
}

#[methods]
impl Computer {
    /// Runs the flight software once.
    #[entry_point]
    fn step(&self) -> Result {
        self.guard_battery()?;
        self.hold_temperature()
    }

    /// The Sun has risen or set.
    #[event_sink]
    fn daylight(&self, sunlit: bool) -> Result {
        self.sunlit.set(sunlit);
        self.command_payloads()
    }

    /// A ground station has come into view, or gone.
    #[event_sink]
    fn contact(&self, in_view: bool) -> Result {
        self.command_wheel(if in_view { &self.pass_speed } else { &self.cruise_speed })?;
        switch(&self.transmitters, in_view)
    }

    fn command_wheel(&self, speed: &Field<i16>) -> Result {
        let Some(wheel) = self.wheel.get() else { return Ok(()) };
        let packet = packets::set_speed(self.telecommands.get(), speed.get());
        self.telecommands.update(|count| count + 1);
        wheel.telecommand(&packet)
    }

    fn guard_battery(&self) -> Result {
        let charge = self.charge.get();
        match self.mode.get() {
            Mode::Nominal if charge < self.shed_below.get() => {
                logger::warning(format!("the battery is down to {charge:.0}%: payload shed"));
                self.mode.set(Mode::LowPower);
            }
            Mode::LowPower if charge > self.resume_above.get() => {
                logger::event(format!("the battery is back at {charge:.0}%: payload resumed"));
                self.mode.set(Mode::Nominal);
            }
            _ => return Ok(()),
        }
        self.command_payloads()
    }

    fn command_payloads(&self) -> Result {
        switch(&self.payloads, self.sunlit.get() && self.mode.get() == Mode::Nominal)
    }

    fn hold_temperature(&self) -> Result {
        let (celsius, heating) = (self.temperature.get(), self.heating.get());
        let limit = if heating { &self.heat_until } else { &self.heat_below };
        let cold = celsius < limit.get();
        if cold == heating {
            return Ok(());
        }
        let state = if cold { "on" } else { "off" };
        logger::event(format!("the equipment bay is at {celsius:.0} °C: heater {state}"));
        self.heating.set(cold);
        switch(&self.heaters, cold)
    }
}

impl Lifecycle for Computer {
    fn connect(&self) -> Result {
        self.command_wheel(&self.cruise_speed)
    }
}

impl WheelLinkUser for Computer {
    fn on_telemetry(&self, packet: &[u8]) -> Result {
        match packets::reported_speed(packet) {
            Some(speed) => self.wheel_speed.set(speed),
            None => logger::warning("a packet from the wheel is damaged"),
        }
        Ok(())
    }
}

fn switch(units: &Reference<dyn Equipment>, on: bool) -> Result {
    units.all().iter().try_for_each(|unit| unit.switch_power(on))
}
